//! The `hd44780` protocol, between the 6800 bus and the text source.

use super::parallel;
use crate::blocks::host::hd44780::{
    AddressCounter, ByteAssembler, CellPainter, CharacterRam, DisplayShift, InstructionDecoder,
};
use crate::blocks::ports::MemorySlave;
use crate::controller::wiring::Wiring;
use crate::design::hd44780::Hd44780;
use crate::design::host::Strobes;
use crate::end;
use crate::hdl::End;

pub fn add(wiring: &mut Wiring, module: &Hd44780, memory: End<MemorySlave>) {
    let cycles = parallel::add(wiring, Strobes::Enable, module.data_lines);
    let Wiring { top, text, .. } = wiring;
    let bytes = top.add("bytes", ByteAssembler::new(module.data_lines), |b| {
        &mut b.clock
    });
    let decoder = InstructionDecoder::new(module.rows, module.chip.table_bits());
    let decoder = top.add("decoder", decoder, |b| &mut b.clock);
    let counter = top.add("address_counter", AddressCounter::new(), |b| &mut b.clock);
    let shift = top.add("display_shift", DisplayShift::new(), |b| &mut b.clock);
    let ram = top.add("character_ram", CharacterRam::new(), |b| &mut b.clock);
    let painter = match module.split {
        true => CellPainter::split(module.run()),
        false => CellPainter::new(module.columns, module.rows),
    };
    let painter = top.add("painter", painter, |b| &mut b.clock);

    top.join(cycles, end!(bytes.cycles));
    top.join(end!(counter.address), end!(bytes.address));
    top.join(end!(ram.addressed), end!(bytes.addressed));

    top.join(end!(bytes.transfer), end!(decoder.transfer));
    top.join(end!(ram.wiping), end!(decoder.wiping));
    top.join(end!(counter.in_glyphs), end!(decoder.in_glyphs));

    top.join(end!(decoder.home), end!(counter.home));
    top.join(end!(decoder.set_address), end!(counter.load));
    top.join(end!(decoder.value), end!(counter.instruction));
    top.join(end!(decoder.step), end!(counter.step));
    top.join(end!(decoder.upward), end!(counter.upward));
    top.join(end!(decoder.split), end!(counter.split));
    top.join(end!(decoder.short_lines), end!(counter.short_lines));

    top.join(end!(decoder.home), end!(shift.home));
    top.join(end!(decoder.scroll), end!(shift.step));
    top.join(end!(decoder.upward), end!(shift.upward));

    top.join(end!(counter.address), end!(ram.address));
    top.join(end!(counter.in_glyphs), end!(ram.in_glyphs));
    top.join(end!(decoder.store), end!(ram.store));
    top.join(end!(decoder.value), end!(ram.value));
    top.join(end!(decoder.prefetch), end!(ram.prefetch));
    top.join(end!(decoder.clear), end!(ram.clear));

    top.join(end!(ram.codes), end!(painter.codes));
    top.join(end!(decoder.busy), end!(painter.busy));
    top.join(end!(decoder.display), end!(painter.display));
    top.join(end!(decoder.two_lines), end!(painter.two_lines));
    top.join(end!(decoder.short_lines), end!(painter.short_lines));
    top.join(end!(decoder.underline), end!(painter.wants_underline));
    top.join(end!(decoder.blink), end!(painter.wants_blink));
    top.join(end!(shift.offset), end!(painter.offset));
    top.join(end!(shift.far), end!(painter.far));
    top.join(end!(counter.address), end!(painter.address));
    top.join(end!(counter.in_glyphs), end!(painter.in_glyphs));
    top.join(end!(painter.memory), memory);

    top.drive(text.cursor_row, end!(painter.cursor_row));
    top.drive(text.cursor_column, end!(painter.cursor_column));
    top.drive(text.cursor_underline, end!(painter.underline));
    top.drive(text.cursor_block, end!(painter.blink));
    top.drive(text.cursor_blink, end!(painter.blink));
    top.drive(text.double_height, end!(decoder.tall));
    top.drive(text.tall_row, end!(decoder.tall_row));
    top.drive(text.glyph_write, end!(ram.glyph_write));
    top.drive(text.glyph_address, end!(ram.glyph_address));
    top.drive(text.glyph_data, end!(ram.glyph_dots));
    top.tie_low(&[text.top_row, text.mapped_row]);
}
