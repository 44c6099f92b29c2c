//! A stream from the bus's clock to the core's.

use super::gray_pointer::GrayPointer;
use crate::blocks::host::ports::{ByteReceiver, ByteSender};
use crate::hdl::prelude::*;

/// Sixteen words cover the pointers' round trip, so the slower clock can move one at every edge.
const ADDRESS_BITS: u32 = 4;

/// A FIFO from the bus's clock to the core's. It keeps what it holds through either reset.
///
/// Only the two pointers cross, in Gray code and through synchronisers. A word is read only after
/// its pointer has arrived.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct StreamFifo {
    about: About<Self>,
    /// The core's clock and reset.
    pub clock: ClockIn,
    /// The bus's clock and reset.
    pub host_clock: ClockIn,
    /// The stream, on the bus's clock.
    pub host: ByteReceiver,
    /// The stream, on the core's clock.
    pub core: ByteSender,
    depth: Const<Word>,
    mask: Const<Word>,
    tail: GrayPointer,
    head: GrayPointer,
    /// The stream's FIFO.
    cdc_words: TwoClockRam,
    /// Reset is over.
    running: Reg<Bit>,
    /// The word last read has not been taken.
    holding: Reg<Bit>,
    pushes: Node<Bit>,
    is_free: Node<Bit>,
    pops: Node<Bit>,
    level: Node<Word>,
    /// No word is overwritten before it has been read.
    nothing_is_lost: Assertion,
    /// No word is read twice, or before it has been written.
    nothing_is_doubled: Assertion,
}

impl StreamFifo {
    /// For words of `width` bits.
    pub fn new(width: u32) -> Self {
        Self {
            depth: Const::of(1 << ADDRESS_BITS),
            mask: Const::hex(low_bits(ADDRESS_BITS + 1)),
            tail: GrayPointer::new(ADDRESS_BITS, true),
            head: GrayPointer::new(ADDRESS_BITS, false),
            cdc_words: TwoClockRam::new(width, 1 << ADDRESS_BITS),
            running: Reg::default().pin(),
            holding: Reg::default().no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for StreamFifo {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, running, holding);
        clock!(self, clock, head, cdc_words);
        self.tail.clock.next = self.host_clock.val();
        self.cdc_words.host_clock.next = self.host_clock.val();
        self.tail.other.next = self.head.cdc_count.val();
        self.head.other.next = self.tail.cdc_count.val();

        self.host.ready.next = self.tail.may_step.val();
        self.pushes.next = self.host.valid.val() & self.tail.may_step.val();
        self.tail.step.next = self.pushes.val();
        self.cdc_words.write.next = self.pushes.val();
        self.cdc_words.write_address.next = self.tail.value.val();
        self.cdc_words.write_data.next = self.host.data.val();

        self.running.d.next = true;
        self.is_free.next = !self.holding.q.val() | (self.running.q.val() & self.core.ready.val());
        self.pops.next = self.is_free.val() & self.head.may_step.val();
        self.head.step.next = self.pops.val();
        self.holding.d.next = self.pops.val() | !self.is_free.val();
        self.cdc_words.read.next = self.pops.val();
        self.cdc_words.read_address.next = self.head.value.val();
        self.core.valid.next = self.holding.q.val() & self.running.q.val();
        self.core.data.next = self.cdc_words.read_data.val();

        self.level.next = (self.tail.value.val() - self.head.value.val()) & self.mask.val();
        self.nothing_is_lost.when.next = self.tail.may_step.val();
        self.nothing_is_lost.holds.next = self.level.val() < self.depth.val();
        self.nothing_is_doubled.when.next = self.head.may_step.val();
        self.nothing_is_doubled.holds.next =
            self.level.val().any() & (self.level.val() <= self.depth.val());
    }
}
