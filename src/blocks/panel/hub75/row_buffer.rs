//! The line buffers of a HUB75 driver.

use super::wall_map::{WallMap, WallShape};
use crate::blocks::ports::PixelSink;
use crate::hdl::prelude::*;

/// A double line buffer: holds the pair of rows being shifted out, and fetches the next pair.
///
/// The framebuffer is thus read once a frame, however many passes a row takes.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct RowBuffer {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The pixel source, which may stall for any time.
    pub pixels: PixelSink,
    /// The framebuffer is initialised. Nothing is fetched before that.
    pub started: Input<Bit>,
    /// The next pair has been fetched.
    pub full: Output<Bit>,
    /// Switch to the next pair, and fetch the one after. Allowed only while `full`.
    pub advance: Input<Bit>,
    /// The row address of the pair being read.
    pub row: Output<Word>,
    /// High for one clock after a frame's last pixel has been fetched.
    pub frame_done: Output<Bit>,
    /// Read a pixel at the next clock.
    pub read: Input<Bit>,
    /// The column to read.
    pub read_column: Input<Word>,
    /// Read from the lower row of the pair.
    pub read_lower: Input<Bit>,
    /// The pixel last read, for each port.
    pub pixel: Vec<Output<Word>>,
    row_bits: Const<Word>,
    last_row: Const<Word>,
    /// The row addresses are no power of two.
    wraps: Const<Bit>,
    port_number: Vec<Const<Word>>,
    /// Any wall but one plain row of panels has a map.
    map: Vec<WallMap>,
    /// The map has had its clock to name the line.
    mapped_start: Reg<Bit>,
    /// The half of the buffer that is being filled.
    odd: Reg<Bit>,
    half: Node<Word>,
    is_last_line: Node<Bit>,
    write_port: Node<Word>,
    write_place: Node<Word>,
    read_place: Node<Word>,
    /// `started` was high a clock ago.
    begun: Reg<Bit>,
    start: Reg<Bit>,
    /// The pair being fetched.
    next_row: Reg<Word>,
    /// The lower row of the pair is being fetched.
    lower: Reg<Bit>,
    column: Reg<Word>,
    line_ends: Node<Bit>,
    /// Both rows of the next pair are in the buffer.
    fetched: Reg<Bit>,
    frame_fetched: Reg<Bit>,
    shown_row: Reg<Word>,
    /// The line buffers: two pairs of rows, addressed by column, upper or lower, and pair.
    buffer: Vec<Ram>,
    titles: Titles,
    /// No pixel arrives for a pair that is complete.
    nothing_is_overwritten: Assertion,
    /// Only a complete pair is shown.
    only_whole_rows_are_shown: Assertion,
}

impl RowBuffer {
    /// For pixels of `pixel_bits` bits.
    pub fn new(shape: &WallShape, pixel_bits: u32) -> Self {
        let (pairs, ports) = (shape.scan, 0..shape.ports);
        let mut titles = Titles::default();
        for k in ports.clone().filter(|_| ports.len() > 1) {
            titles.give("buffer", k as usize, &format!("port{k}"), "");
        }
        Self {
            pixel: signals(ports.len()),
            row_bits: Const::of(pairs.ilog2()),
            last_row: Const::of(pairs - 1),
            wraps: Const::new(!pairs.is_power_of_two()),
            port_number: ports.clone().map(Const::of).collect(),
            map: Vec::from_iter((!shape.is_plain()).then(|| WallMap::new(shape))),
            next_row: Reg::up_to(pairs - 1),
            column: Reg::up_to(shape.places() - 1).no_reset(),
            shown_row: Reg::up_to(pairs - 1).no_reset(),
            titles,
            buffer: ports
                .map(|_| Ram::new(pixel_bits, 4 * shape.places()))
                .collect(),
            ..Self::default()
        }
    }
}

impl Logic for RowBuffer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, begun, start, next_row, lower, column);
        dff_setup!(
            self,
            clock,
            fetched,
            frame_fetched,
            shown_row,
            mapped_start,
            odd
        );

        self.pixels.start.next = self.start.q.val();
        self.pixels.line.next = (bit_cast::<32, 1>(self.lower.q.val().into())
            << self.row_bits.val())
            | self.next_row.q.val();
        self.pixels.ready.next = true;
        self.line_ends.next = self.pixels.valid.val() & self.pixels.last.val();
        self.is_last_line.next = self.lower.q.val();
        self.write_port.next = 0.into();
        self.write_place.next =
            (self.column.q.val() << 1) | bit_cast::<32, 1>(self.lower.q.val().into());
        self.read_place.next = self.read_column.val();
        self.mapped_start.d.next = self.start.q.val();
        for k in 0..self.map.len() {
            self.map[k].clock.next = self.clock.val();
            self.map[k].row.next = self.next_row.q.val();
            self.map[k].valid.next = self.pixels.valid.val();
            self.map[k].line_ends.next = self.line_ends.val();
            self.map[k].read_column.next = self.read_column.val();
            self.map[k].read_step.next = self.read.val() & self.read_lower.val();
            self.pixels.start.next = self.mapped_start.q.val();
            self.pixels.line.next = self.map[k].line.val();
            self.is_last_line.next = self.map[k].last_line.val();
            self.write_port.next = self.map[k].port.val();
            self.write_place.next = self.map[k].place.val() << 1;
            if self.map[k].lower.val() {
                self.write_place.next = self.write_place.val() | 1;
            }
            self.read_place.next = self.map[k].read_place.val();
        }
        self.begun.d.next = self.started.val();
        self.start.d.next = (self.started.val() & !self.begun.q.val())
            | (self.line_ends.val() & !self.is_last_line.val())
            | self.advance.val();
        self.lower.d.next = self.lower.q.val() ^ self.line_ends.val();
        self.fetched.d.next = (self.fetched.q.val() & !self.advance.val())
            | (self.line_ends.val() & self.is_last_line.val());
        self.frame_fetched.d.next = self.line_ends.val()
            & self.is_last_line.val()
            & (self.next_row.q.val() == self.last_row.val());
        if self.pixels.valid.val() {
            self.column.d.next = self.column.q.val() + 1;
        }
        if self.start.q.val() {
            self.column.d.next = 0.into();
        }
        if self.advance.val() {
            self.shown_row.d.next = self.next_row.q.val();
            self.next_row.d.next = self.next_row.q.val() + 1;
            if self.wraps.val() & (self.next_row.q.val() == self.last_row.val()) {
                self.next_row.d.next = 0.into();
            }
            self.odd.d.next = !self.odd.q.val();
        }
        self.full.next = self.fetched.q.val();
        self.frame_done.next = self.frame_fetched.q.val();
        self.row.next = self.shown_row.q.val();

        self.half.next = self.next_row.q.val() & 1;
        if self.wraps.val() {
            self.half.next = bit_cast::<32, 1>(self.odd.q.val().into());
        }
        for k in 0..self.buffer.len() {
            self.buffer[k].clock.next = self.clock.val();
            self.buffer[k].write.next =
                self.pixels.valid.val() & (self.write_port.val() == self.port_number[k].val());
            self.buffer[k].write_address.next = (self.write_place.val() << 1) | self.half.val();
            self.buffer[k].write_data.next = self.pixels.pixel.val();
            self.buffer[k].read.next = self.read.val();
            self.buffer[k].read_address.next = (self.read_place.val() << 2)
                | (bit_cast::<32, 1>(self.read_lower.val().into()) << 1)
                | (self.half.val() ^ 1);
            self.pixel[k].next = self.buffer[k].read_data.val();
        }

        self.nothing_is_overwritten.when.next = self.fetched.q.val();
        self.nothing_is_overwritten.holds.next =
            !self.pixels.valid.val() & !self.start.q.val() & !self.lower.q.val();
        self.only_whole_rows_are_shown.when.next = self.advance.val();
        self.only_whole_rows_are_shown.holds.next = self.fetched.q.val();
    }
}
