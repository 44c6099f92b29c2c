//! From lines of pixels to the bytes of a page.

use crate::blocks::WrapCounter;
use crate::blocks::ports::{ChangeReceiver, ChangeSender, PixelSink, PixelSource};
use crate::hdl::prelude::*;

/// Gathers the eight lines of a page, and hands out each column as a byte, with the top in bit 0.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct PageBuffer {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The pixel source, by lines.
    pub source: PixelSink,
    /// The sequencer, by pages.
    pub columns: PixelSource,
    /// The dirty lines.
    pub lines: ChangeReceiver,
    /// Their pages.
    pub pages: ChangeSender,
    /// The page buffer. Each line is shifted into the top of every byte.
    bytes: Ram,
    page: Reg<Word>,
    row: WrapCounter,
    column: WrapCounter,
    begins: Reg<Bit>,
    line_ends: Node<Bit>,
    /// The byte of the last pixel has been read, and is written back with it.
    storing: Reg<Bit>,
    stored_column: Reg<Word>,
    stored_pixel: Reg<Word>,
    /// That pixel is the page's last.
    completes: Reg<Bit>,
    /// The page is whole, and bytes of it remain to be handed out.
    draining: Reg<Bit>,
    /// A byte is on offer.
    full: Reg<Bit>,
    is_taken: Node<Bit>,
    /// Each line ends at the last column.
    lines_fill_the_width: Assertion,
}

impl PageBuffer {
    /// For `pages` pages of `width` columns.
    pub fn new(width: u32, pages: u32) -> Self {
        Self {
            bytes: Ram::new(8, width),
            page: Reg::up_to(pages - 1).no_reset(),
            row: WrapCounter::new(8),
            column: WrapCounter::new(width),
            stored_column: Reg::up_to(width - 1).no_reset(),
            stored_pixel: Reg::bits(1).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for PageBuffer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            page,
            begins,
            storing,
            stored_column,
            stored_pixel
        );
        dff_setup!(self, clock, completes, draining, full);
        clock!(self, clock, bytes, row, column);
        self.pages.valid.next = self.lines.valid.val();
        self.pages.row.next = self.lines.row.val() >> 3;
        self.lines.hold.next = self.pages.hold.val();

        // Gathering.
        if self.columns.start.val() {
            self.page.d.next = self.columns.line.val();
        }
        self.line_ends.next = self.source.valid.val() & self.source.last.val();
        self.begins.d.next =
            self.columns.start.val() | (self.line_ends.val() & !self.row.last.val());
        self.completes.d.next = self.line_ends.val() & self.row.last.val();
        self.row.step.next = self.line_ends.val();
        self.row.clear.next = false;
        self.source.start.next = self.begins.q.val();
        self.source.line.next = (self.page.q.val() << 3) | self.row.value.val();
        self.source.ready.next = true;
        self.storing.d.next = self.source.valid.val();
        self.stored_column.d.next = self.column.value.val();
        self.stored_pixel.d.next = self.source.pixel.val();
        self.bytes.read.next = self.source.valid.val() | self.draining.q.val();
        self.bytes.read_address.next = self.column.value.val();
        self.bytes.write.next = self.storing.q.val();
        self.bytes.write_address.next = self.stored_column.q.val();
        self.bytes.write_data.next =
            (self.stored_pixel.q.val() << 7) | (self.bytes.read_data.val() >> 1);

        // Handing out.
        self.is_taken.next = self.full.q.val() & self.columns.ready.val();
        self.column.step.next = self.source.valid.val() | self.is_taken.val();
        self.column.clear.next = false;
        self.full.d.next = self.draining.q.val() & !self.is_taken.val();
        self.draining.d.next = self.completes.q.val()
            | (self.draining.q.val() & !(self.is_taken.val() & self.column.last.val()));
        self.columns.valid.next = self.full.q.val();
        self.columns.pixel.next = self.bytes.read_data.val();
        self.columns.last.next = self.column.last.val();

        self.lines_fill_the_width.when.next = self.source.valid.val();
        self.lines_fill_the_width.holds.next =
            !self.draining.q.val() & (self.source.last.val() == self.column.last.val());
    }
}
