//! The line buffers of a HUB75 driver.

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
    /// The pixel last read.
    pub pixel: Output<Word>,
    row_bits: Const<Word>,
    last_row: Const<Word>,
    /// `started` was high a clock ago.
    begun: Reg<Bit>,
    start: Reg<Bit>,
    /// The pair being fetched. Its lowest bit picks the half of the buffer.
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
    buffer: Ram,
    /// No pixel arrives for a pair that is complete.
    nothing_is_overwritten: Assertion,
    /// Only a complete pair is shown.
    only_whole_rows_are_shown: Assertion,
}

impl RowBuffer {
    /// For `pairs` pairs of rows, a power of two from 2 up, of `width` pixels of `pixel_bits` bits.
    pub fn new(width: u32, pairs: u32, pixel_bits: u32) -> Self {
        Self {
            row_bits: Const::of(pairs.ilog2()),
            last_row: Const::of(pairs - 1),
            next_row: Reg::up_to(pairs - 1),
            column: Reg::up_to(width - 1).no_reset(),
            shown_row: Reg::up_to(pairs - 1).no_reset(),
            buffer: Ram::new(pixel_bits, 4 * width),
            ..Self::default()
        }
    }
}

impl Logic for RowBuffer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, begun, start, next_row, lower, column);
        dff_setup!(self, clock, fetched, frame_fetched, shown_row);

        self.pixels.start.next = self.start.q.val();
        self.pixels.line.next = (bit_cast::<32, 1>(self.lower.q.val().into())
            << self.row_bits.val())
            | self.next_row.q.val();
        self.pixels.ready.next = true;
        self.line_ends.next = self.pixels.valid.val() & self.pixels.last.val();
        self.begun.d.next = self.started.val();
        self.start.d.next = (self.started.val() & !self.begun.q.val())
            | (self.line_ends.val() & !self.lower.q.val())
            | self.advance.val();
        self.lower.d.next = self.lower.q.val() ^ self.line_ends.val();
        self.fetched.d.next = (self.fetched.q.val() & !self.advance.val())
            | (self.line_ends.val() & self.lower.q.val());
        self.frame_fetched.d.next = self.line_ends.val()
            & self.lower.q.val()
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
        }
        self.full.next = self.fetched.q.val();
        self.frame_done.next = self.frame_fetched.q.val();
        self.row.next = self.shown_row.q.val();

        self.buffer.clock.next = self.clock.val();
        self.buffer.write.next = self.pixels.valid.val();
        self.buffer.write_address.next = (self.column.q.val() << 2)
            | (bit_cast::<32, 1>(self.lower.q.val().into()) << 1)
            | (self.next_row.q.val() & 1);
        self.buffer.write_data.next = self.pixels.pixel.val();
        self.buffer.read.next = self.read.val();
        self.buffer.read_address.next = (self.read_column.val() << 2)
            | (bit_cast::<32, 1>(self.read_lower.val().into()) << 1)
            | (!self.next_row.q.val() & 1);
        self.pixel.next = self.buffer.read_data.val();

        self.nothing_is_overwritten.when.next = self.fetched.q.val();
        self.nothing_is_overwritten.holds.next =
            !self.pixels.valid.val() & !self.start.q.val() & !self.lower.q.val();
        self.only_whole_rows_are_shown.when.next = self.advance.val();
        self.only_whole_rows_are_shown.holds.next = self.fetched.q.val();
    }
}
