//! One end's pointer into a FIFO between two clocks.

use crate::blocks::Synchroniser;
use crate::hdl::prelude::*;

/// Counts one end's words, and compares the count with the other end's in Gray code.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct GrayPointer {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Count at the next clock. Only while `may_step`.
    pub step: Input<Bit>,
    /// There is a word to read, or room to write one. Low in reset.
    pub may_step: Output<Bit>,
    /// The count. It has one bit more than an address.
    pub value: Output<Word>,
    /// To the other end: the count in Gray code.
    pub cdc_count: Output<Word>,
    /// From the other end: its count in Gray code.
    pub other: Input<Word>,
    /// The bits in which the two codes differ when this end must stop.
    limit: Const<Word>,
    mask: Const<Word>,
    /// Reset is over.
    running: Reg<Bit>,
    count: Reg<Word>,
    following: Node<Word>,
    gray: Reg<Word>,
    seen: Synchroniser,
    /// The code is the count's, so it changes in one bit at a time.
    code_is_gray: Assertion,
}

impl GrayPointer {
    /// For the end that `writes`, or else reads, a FIFO with `address_bits`.
    pub fn new(address_bits: u32, writes: bool) -> Self {
        let bits = address_bits + 1;
        Self {
            limit: Const::hex((3 * u32::from(writes)) << (address_bits - 1)),
            mask: Const::hex(low_bits(bits)),
            running: Reg::default().pin(),
            count: Reg::bits(bits).no_reset(),
            gray: Reg::bits(bits).no_reset(),
            seen: Synchroniser::without_reset(bits),
            ..Self::default()
        }
    }
}

impl Logic for GrayPointer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, running, count, gray);
        clock!(self, clock, seen);
        self.running.d.next = true;
        self.seen.raw.next = self.other.val();
        self.following.next = (self.count.q.val() + 1) & self.mask.val();
        if self.step.val() {
            self.count.d.next = self.following.val();
            self.gray.d.next = self.following.val() ^ (self.following.val() >> 1);
        }
        self.may_step.next = self.running.q.val()
            & ((self.gray.q.val() ^ self.seen.settled.val()) != self.limit.val());
        self.value.next = self.count.q.val();
        self.cdc_count.next = self.gray.q.val();
        self.code_is_gray.holds.next =
            self.gray.q.val() == (self.count.q.val() ^ (self.count.q.val() >> 1));
    }
}
