//! The frame check.

use crate::hdl::prelude::*;

/// The CRC-16 of X.25 and PPP, a byte a clock.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Crc16 {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Restart the CRC. This overrides `step`.
    pub clear: Input<Bit>,
    /// Add `data` to the CRC.
    pub step: Input<Bit>,
    /// The byte.
    pub data: Input<Word>,
    /// The CRC of the bytes so far, to send low byte first. Adding those two bytes gives 0x0f47.
    pub check: Output<Word>,
    mixed: Node<Word>,
    folded: Node<Word>,
    remainder: Reg<Word>,
}

impl Crc16 {
    /// Starts cleared.
    pub fn new() -> Self {
        Self {
            remainder: Reg::bits(16).reset_to(0xffff),
            ..Self::default()
        }
    }
}

impl Logic for Crc16 {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, remainder);
        self.mixed.next = (self.remainder.q.val() ^ self.data.val()) & 0xff;
        self.folded.next = (self.mixed.val() ^ (self.mixed.val() << 4)) & 0xff;
        if self.clear.val() {
            self.remainder.d.next = 0xffff.into();
        } else if self.step.val() {
            self.remainder.d.next = (self.remainder.q.val() >> 8)
                ^ (self.folded.val() << 8)
                ^ (self.folded.val() << 3)
                ^ (self.folded.val() >> 4);
        }
        self.check.next = self.remainder.q.val() ^ 0xffff;
    }
}
