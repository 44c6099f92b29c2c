//! A sensor's reading, once it has stopped changing.

use crate::hdl::prelude::*;

/// Passes on an 8-bit reading once it has held for three clocks, so one whose bits change a clock
/// apart is never seen half changed.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub(crate) struct SteadyReading {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The reading as it arrives.
    pub raw: Input<Word>,
    /// The reading that counts.
    pub steady: Output<Word>,
    sample: Reg<Word>,
    /// The last two samples are the same.
    agreed: Reg<Bit>,
    /// So were the two before.
    agreed_twice: Reg<Bit>,
    candidate: Reg<Word>,
    held: Reg<Word>,
}

impl SteadyReading {
    /// Gives `first` until a reading counts.
    pub fn new(first: u8) -> Self {
        Self {
            sample: Reg::bits(8).no_reset(),
            candidate: Reg::bits(8).no_reset(),
            held: Reg::bits(8).reset_to(first.into()),
            ..Self::default()
        }
    }
}

impl Logic for SteadyReading {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sample, agreed, agreed_twice, candidate, held);
        self.sample.d.next = self.raw.val();
        self.candidate.d.next = self.sample.q.val();
        self.agreed.d.next = self.sample.q.val() == (self.raw.val() & 0xff);
        self.agreed_twice.d.next = self.agreed.q.val();
        if self.agreed.q.val() & self.agreed_twice.q.val() {
            self.held.d.next = self.candidate.q.val();
        }
        self.steady.next = self.held.q.val();
    }
}
