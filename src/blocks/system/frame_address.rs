//! Where the picture is in the host's memory.

use super::ADDRESS_BITS;
use super::ports::RowLocator;
use crate::hdl::prelude::*;

/// Keeps the address of the frame that is being shown, and gives that of each row.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct FrameAddress {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The byte address that the host has set. Its low two bits are ignored.
    pub framebuffer: Input<Word>,
    /// The host writes `framebuffer` in this clock.
    pub written: Input<Bit>,
    /// The host's address is not yet in use.
    pub pending: Output<Bit>,
    /// The block that chooses the rows.
    pub rows: RowLocator,
    /// A row starts every 2 to this power words.
    stride_bits: Const<Word>,
    mask: Const<Word>,
    /// The word address of the top row.
    shown: Reg<Word>,
    waiting: Reg<Bit>,
    /// Unless a change is pending, the frame's address is the host's.
    shows_what_was_set: Assertion,
}

impl FrameAddress {
    /// For rows that start every `stride` words, a power of two.
    pub fn new(stride: u32) -> Self {
        Self {
            stride_bits: Const::of(stride.ilog2()),
            mask: Const::hex(low_bits(ADDRESS_BITS)),
            shown: Reg::bits(ADDRESS_BITS),
            ..Self::default()
        }
    }
}

impl Logic for FrameAddress {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, shown, waiting);
        if self.rows.renew.val() {
            self.shown.d.next = self.framebuffer.val() >> 2;
        }
        self.waiting.d.next = self.written.val() | (self.waiting.q.val() & !self.rows.renew.val());
        self.pending.next = self.waiting.q.val();
        self.rows.address.next = (self.shown.q.val()
            + (self.rows.row.val() << self.stride_bits.val()))
            & self.mask.val();

        self.shows_what_was_set.when.next = !self.waiting.q.val();
        self.shows_what_was_set.holds.next = self.shown.q.val() == (self.framebuffer.val() >> 2);
    }
}
