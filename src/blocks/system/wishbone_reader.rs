//! Reads rows over Wishbone.

use super::ports::{FetchSlave, FillSource};
use super::{ADDRESS_BITS, BURST_WORDS};
use crate::blocks::WrapCounter;
use crate::blocks::host::HandshakeChecker;
use crate::hdl::prelude::*;

/// A Wishbone B4 master that reads a row in incrementing bursts.
///
/// The bus is released for a clock after each burst. A slave that ignores `cti` serves it too, a
/// word at a time. An error ends the row.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct WishboneReader {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The row to read.
    pub fetch: FetchSlave,
    /// The line buffer.
    pub fill: FillSource,
    /// Both `cyc` and `stb`.
    pub strobe: Output<Bit>,
    /// The word address.
    pub adr: Output<Word>,
    /// 2 within a burst, and 7 with its last word.
    pub cti: Output<Word>,
    /// With `ack`: read data.
    pub dat_r: Input<Word>,
    /// Ends a read.
    pub ack: Input<Bit>,
    /// Ends a read that failed.
    pub err: Input<Bit>,
    /// The low address bits of a burst's last word.
    burst_end: Const<Word>,
    /// Words of the row remain to be read.
    busy: Reg<Bit>,
    reading: Reg<Bit>,
    done: Reg<Bit>,
    failed: Reg<Bit>,
    address: Reg<Word>,
    columns: WrapCounter,
    ends_burst: Node<Bit>,
    ends_row: Node<Bit>,
    slave: HandshakeChecker,
}

impl WishboneReader {
    /// For rows of `words` words.
    pub fn new(words: u32) -> Self {
        Self {
            burst_end: Const::hex(BURST_WORDS - 1),
            reading: Reg::default().pin(),
            failed: Reg::default().no_reset(),
            address: Reg::bits(ADDRESS_BITS).no_reset(),
            columns: WrapCounter::new(words),
            slave: HandshakeChecker::of_core(&[ADDRESS_BITS, 3]),
            ..Self::default()
        }
    }
}

impl Logic for WishboneReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, busy, reading, done, failed, address);
        clock!(self, clock, columns, slave);
        self.fill.valid.next = self.reading.q.val() & self.ack.val();
        self.ends_burst.next = self.columns.last.val()
            | ((self.address.q.val() & self.burst_end.val()) == self.burst_end.val());
        self.ends_row.next = (self.fill.valid.val() & self.columns.last.val())
            | (self.reading.q.val() & self.err.val());
        self.columns.step.next = self.fill.valid.val();
        self.columns.clear.next = self.done.q.val();
        if self.busy.q.val() {
            self.busy.d.next = !self.ends_row.val();
        } else {
            self.busy.d.next = self.fetch.valid.val() & !self.done.q.val();
            self.address.d.next = self.fetch.address.val();
        }
        if self.fill.valid.val() {
            self.address.d.next = self.address.q.val() + 1;
        }
        self.reading.d.next = self.busy.q.val()
            & !self.ends_row.val()
            & !(self.fill.valid.val() & self.ends_burst.val());
        self.done.d.next = self.ends_row.val();
        self.failed.d.next = self.err.val();

        self.strobe.next = self.reading.q.val();
        self.adr.next = self.address.q.val();
        self.cti.next = 2.into();
        if self.ends_burst.val() {
            self.cti.next = 7.into();
        }
        self.fill.slot.next = self.fetch.slot.val();
        self.fill.column.next = self.columns.value.val();
        self.fill.data.next = self.dat_r.val();
        self.fetch.ready.next = self.done.q.val();
        self.fetch.error.next = self.failed.q.val();

        self.slave.valid.next = self.reading.q.val();
        self.slave.ready.next = self.ack.val() | self.err.val();
        self.slave.payload[0].next = self.adr.val();
        self.slave.payload[1].next = self.cti.val();
    }
}
