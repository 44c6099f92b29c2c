//! The `video` protocol, from AXI4-Stream to the framebuffer.

use super::bytes;
use crate::blocks::host::{StreamPort, VideoShape, VideoWriter};
use crate::blocks::ports::MemorySlave;
use crate::controller::role::Role;
use crate::controller::wiring::Wiring;
use crate::end;
use crate::hdl::End;
use crate::hdl::prelude::low_bits;

const BUS: Role = Role::ON_CHIP_BUS;
const MARKS: [(&str, &str); 2] = [
    ("is_first", "It is a frame's first pixel."),
    ("is_last", "It is a line's last pixel."),
];

pub fn add(wiring: &mut Wiring, memory: End<MemorySlave>) {
    let (design, top) = (wiring.design, &mut wiring.top);
    let bitmap = design
        .bitmap()
        .expect("the rules refuse video without a bitmap");
    let bits = bitmap.format.bits();
    let port = top.add_for_host("stream", StreamPort::new(bits, &MARKS), |b| &mut b.clock);
    let doc = format!("One `{}` pixel, in the low bits.", bitmap.format.name());
    let data = top.input(BUS, "s_axis_tdata", bits.next_multiple_of(8), &doc);
    let pixel = top.field(data, 0, bits);
    top.feed(end!(port.data), pixel);
    top.input_to(BUS, "s_axis_tvalid", 1, "It is on offer.", end!(port.valid));
    top.output_from(BUS, "s_axis_tready", 1, "It is taken.", end!(port.ready));
    top.input_to(BUS, "s_axis_tuser", 1, MARKS[0].1, end!(port.marks[0]));
    top.input_to(BUS, "s_axis_tlast", 1, MARKS[1].1, end!(port.marks[1]));
    let stream = bytes::on_core_clock(wiring, end!(port.bytes), bits + 2);

    let writer = VideoWriter::new(VideoShape {
        size: (bitmap.width, bitmap.height),
        pixel_bits: bits,
        per_word: bitmap.per_word(),
        first_bit: bits,
        blank: design.memory.contents.blank & low_bits(bits),
    });
    let top = &mut wiring.top;
    let writer = top.add("video", writer, |b| &mut b.clock);
    top.join(stream, end!(writer.stream));
    top.join(end!(writer.memory), memory);
    let doc = "On clk: a line or a frame had the wrong length. It falls as a frame begins on time.";
    top.output_from(
        Role::CIRCUIT.optional(),
        "misframed",
        1,
        doc,
        end!(writer.misframed),
    );
    wiring.shared.flip = Some(top.wire(end!(writer.frame_done)));
    top.tie_low(&wiring.text.glyph_port());
    top.tie_low(&[wiring.text.mapped_row]);
}
