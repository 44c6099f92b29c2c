//! The low-power form of the uniform mode of JP2002108308A.

use crate::hdl::prelude::*;

/// Keeps black and white from switching in the long valid period of uniform mode.
///
/// It turns the count 0 into 1, and the count m into m - 1. Black is then never on and white always,
/// and every other level compares as it did. The thresholds trail the counts by a clock.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct SteadyExtremes {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// A valid period begins.
    pub start: Input<Bit>,
    /// With `start`: black and white are to be steady in it.
    pub wanted: Input<Bit>,
    /// The count of each group.
    pub count: Vec<Input<Word>>,
    /// The count that each group's levels are compared with.
    pub threshold: Vec<Output<Word>>,
    /// Black and white are steady in this valid period.
    pub active: Output<Bit>,
    bits: Const<Word>,
    white: Const<Word>,
    /// Black and white are steady in this valid period.
    steady: Reg<Bit>,
    limited: Vec<Reg<Word>>,
}

impl SteadyExtremes {
    /// For levels of `bits` bits.
    pub fn new(bits: u32, groups: u32) -> Self {
        Self {
            count: signals(groups as usize),
            threshold: signals(groups as usize),
            limited: (0..groups)
                .map(|_| Reg::bits(bits + 1).no_reset())
                .collect(),
            bits: Const::of(bits),
            white: Const::of(low_bits(bits)),
            ..Self::default()
        }
    }
}

impl Logic for SteadyExtremes {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, steady);
        if self.start.val() {
            self.steady.d.next = self.wanted.val();
        }
        self.active.next = self.steady.q.val();
        for k in 0..self.count.len() {
            dff_setup!(self, clock, limited[k]);
            self.threshold[k].next = self.limited[k].q.val();
            self.limited[k].d.next = self.count[k].val();
            if self.steady.q.val() & !self.count[k].val().any() {
                self.limited[k].d.next = 1.into();
            }
            if self.steady.q.val() & (self.count[k].val() >> self.bits.val()).any() {
                self.limited[k].d.next = self.white.val();
            }
        }
    }
}
