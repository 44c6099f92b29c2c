//! Where rows from the host's memory wait for scan-out.

use super::ports::{FillSink, LineOrder};
use crate::blocks::WrapCounter;
use crate::blocks::ports::ScanSlave;
use crate::hdl::prelude::*;

/// Holds rows that the bus has read, and serves them to scan-out in place of a framebuffer.
///
/// A slot is read only after the bus has finished with it. A blank line reads nothing.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct LineBuffer {
    about: About<Self>,
    /// The core's clock and reset.
    pub clock: ClockIn,
    /// The bus's clock and reset.
    pub host_clock: ClockIn,
    /// The bus reader.
    pub fill: FillSink,
    /// Which row the line shows.
    pub line: LineOrder,
    /// Scan-out's reads.
    pub scan: ScanSlave,
    column_bits: Const<Word>,
    /// The word of a blank line.
    blank_word: Const<Word>,
    columns: WrapCounter,
    /// The line buffer.
    cdc_rows: TwoClockRam,
    reading: Reg<Bit>,
    reading_last: Reg<Bit>,
    done: Reg<Bit>,
    done_last: Reg<Bit>,
    word: Reg<Word>,
}

impl LineBuffer {
    /// For `slots` rows of `words` words, each of `width` bits.
    pub fn new(slots: u32, words: u32, width: u32, blank: u32) -> Self {
        let pitch = words.next_power_of_two();
        Self {
            column_bits: Const::of(pitch.ilog2()),
            blank_word: Const::hex(blank),
            columns: WrapCounter::new(words),
            cdc_rows: TwoClockRam::new(width, slots * pitch),
            reading_last: Reg::default().no_reset(),
            done_last: Reg::default().no_reset(),
            word: Reg::bits(width).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for LineBuffer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, reading, reading_last, done, done_last, word);
        clock!(self, clock, columns, cdc_rows);
        self.cdc_rows.host_clock.next = self.host_clock.val();
        self.cdc_rows.write.next = self.fill.valid.val();
        self.cdc_rows.write_address.next =
            (self.fill.slot.val() << self.column_bits.val()) | self.fill.column.val();
        self.cdc_rows.write_data.next = self.fill.data.val();

        self.columns.step.next = self.scan.request.val();
        self.columns.clear.next = false;
        self.cdc_rows.read.next = self.scan.request.val() & !self.line.blank.val();
        self.cdc_rows.read_address.next =
            (self.line.slot.val() << self.column_bits.val()) | self.columns.value.val();
        self.reading.d.next = self.scan.request.val();
        self.reading_last.d.next = self.columns.last.val();
        self.done.d.next = self.reading.q.val();
        self.done_last.d.next = self.reading_last.q.val();
        self.word.d.next = self.cdc_rows.read_data.val();
        if self.line.blank.val() {
            self.word.d.next = self.blank_word.val();
        }
        self.scan.ending.next = self.columns.last.val();
        self.scan.valid.next = self.done.q.val();
        self.scan.last.next = self.done_last.q.val();
        self.scan.data.next = self.word.q.val();
    }
}
