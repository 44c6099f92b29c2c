//! Reads rows over AXI4.

use super::ports::{FetchSlave, FillSource};
use super::{ADDRESS_BITS, BURST_WORDS};
use crate::blocks::WrapCounter;
use crate::blocks::host::HandshakeChecker;
use crate::hdl::prelude::*;

/// An AXI4 master that reads a row in incrementing bursts.
///
/// It asks for all of a row's bursts without waiting for their data, so the memory's latency counts
/// once a row. It is always ready for data.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct AxiReader {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The row to read.
    pub fetch: FetchSlave,
    /// The line buffer.
    pub fill: FillSource,
    /// The byte address of a burst.
    pub araddr: Output<Word>,
    /// Its words, less one.
    pub arlen: Output<Word>,
    /// The burst is on offer.
    pub arvalid: Output<Bit>,
    /// The burst is accepted.
    pub arready: Input<Bit>,
    /// Read data.
    pub rdata: Input<Word>,
    /// The read response.
    pub rresp: Input<Word>,
    /// The data and the response are valid.
    pub rvalid: Input<Bit>,
    /// The low address bits of a burst's last word.
    burst_end: Const<Word>,
    last_column: Const<Word>,
    /// Words of the row have yet to come.
    busy: Reg<Bit>,
    /// Words of the row have yet to be asked for.
    asking: Reg<Bit>,
    offering: Reg<Bit>,
    address: Reg<Word>,
    /// Those words, less one.
    left: Reg<Word>,
    length: Reg<Word>,
    /// The burst is the row's last.
    is_final: Reg<Bit>,
    done: Reg<Bit>,
    failed: Reg<Bit>,
    columns: WrapCounter,
    /// The words after the burst's first, up to the next boundary.
    room: Node<Word>,
    begins: Node<Bit>,
    ar_channel: HandshakeChecker,
    /// No burst crosses a boundary, and so none crosses a 4 KiB page.
    bursts_stay_in_their_page: Assertion,
}

impl AxiReader {
    /// For rows of `words` words.
    pub fn new(words: u32) -> Self {
        Self {
            burst_end: Const::hex(BURST_WORDS - 1),
            last_column: Const::of(words - 1),
            offering: Reg::default().pin(),
            address: Reg::bits(ADDRESS_BITS).no_reset(),
            left: Reg::up_to(words - 1).no_reset(),
            length: Reg::up_to(BURST_WORDS - 1).no_reset(),
            is_final: Reg::default().no_reset(),
            failed: Reg::default().no_reset(),
            columns: WrapCounter::new(words),
            ar_channel: HandshakeChecker::of_core(&[32, 8]),
            ..Self::default()
        }
    }
}

impl Logic for AxiReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, busy, asking, offering, address, left);
        dff_setup!(self, clock, length, is_final, done, failed);
        clock!(self, clock, columns, ar_channel);
        self.begins.next =
            self.fetch.valid.val() & !self.busy.q.val() & !self.asking.q.val() & !self.done.q.val();

        // The bursts.
        self.room.next = !self.address.q.val() & self.burst_end.val();
        if !self.offering.q.val() {
            self.offering.d.next = self.asking.q.val();
            self.is_final.d.next = self.left.q.val() <= self.room.val();
            self.length.d.next = self.room.val();
            if self.left.q.val() <= self.room.val() {
                self.length.d.next = self.left.q.val();
            }
        } else if self.arready.val() {
            self.offering.d.next = false;
            self.asking.d.next = !self.is_final.q.val();
            self.address.d.next = (self.address.q.val() | self.burst_end.val()) + 1;
            self.left.d.next = self.left.q.val() + !self.length.q.val();
        }
        if !self.asking.q.val() {
            self.asking.d.next = self.begins.val();
            self.address.d.next = self.fetch.address.val();
            self.left.d.next = self.last_column.val();
        }
        self.arvalid.next = self.offering.q.val();
        self.araddr.next = self.address.q.val() << 2;
        self.arlen.next = self.length.q.val();

        // The data.
        self.fill.valid.next = self.rvalid.val() & self.busy.q.val();
        self.columns.step.next = self.fill.valid.val();
        self.columns.clear.next = false;
        self.done.d.next = self.fill.valid.val() & self.columns.last.val();
        self.busy.d.next = self.begins.val()
            | (self.busy.q.val() & !(self.rvalid.val() & self.columns.last.val()));
        self.failed.d.next = self.busy.q.val()
            & (self.failed.q.val() | (self.rvalid.val() & self.rresp.val().get_bit(1)));
        self.fill.slot.next = self.fetch.slot.val();
        self.fill.column.next = self.columns.value.val();
        self.fill.data.next = self.rdata.val();
        self.fetch.ready.next = self.done.q.val();
        self.fetch.error.next = self.failed.q.val();

        self.ar_channel.valid.next = self.offering.q.val();
        self.ar_channel.ready.next = self.arready.val();
        self.ar_channel.payload[0].next = self.araddr.val();
        self.ar_channel.payload[1].next = self.arlen.val();
        self.bursts_stay_in_their_page.when.next = self.offering.q.val();
        self.bursts_stay_in_their_page.holds.next =
            self.asking.q.val() & (self.length.q.val() <= self.room.val());
    }
}
