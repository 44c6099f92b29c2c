//! The two-flop synchroniser.

use crate::hdl::prelude::*;

/// Brings asynchronous inputs into the clock's domain, two clocks late.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Synchroniser {
    about: About<Self>,
    pinout: Pinout,
    /// Clock and reset.
    pub clock: ClockIn,
    /// May change at any time. Bits that change together may arrive a clock apart.
    pub raw: Input<Word>,
    /// Safe to use.
    pub settled: Output<Word>,
    /// May be metastable: only `second` reads it.
    first: Reg<Word>,
    second: Reg<Word>,
}

impl Synchroniser {
    /// For `width` bits, which read as `idle` during reset.
    pub fn new(width: u32, idle: u32) -> Self {
        Self {
            pinout: Pinout::default().port("raw", width),
            first: Reg::bits(width).reset_to(idle).synchronising(),
            second: Reg::bits(width).reset_to(idle).synchronising(),
            ..Self::default()
        }
    }

    /// One that no reset disturbs. It powers up as zero.
    pub(crate) fn without_reset(width: u32) -> Self {
        let stage = || Reg::bits(width).no_reset().synchronising();
        Self {
            first: stage(),
            second: stage(),
            ..Self::new(width, 0)
        }
    }
}

impl Logic for Synchroniser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, first, second);
        self.first.d.next = self.raw.val();
        self.second.d.next = self.first.q.val();
        self.settled.next = self.second.q.val();
    }
}
