//! A counter of fixed length.

use crate::hdl::prelude::*;

/// Counts up from zero and wraps, with its last value flagged by a flip-flop.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct WrapCounter {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Count at the next clock.
    pub step: Input<Bit>,
    /// Return to zero at the next clock, whatever `step` is.
    pub clear: Input<Bit>,
    /// The count.
    pub value: Output<Word>,
    /// The next step wraps.
    pub last: Output<Bit>,
    /// The last count, for the assertion. The hardware goes by `before_top`.
    top: Const<Word>,
    /// The last count, less one.
    before_top: Const<Word>,
    counts: Const<Bit>,
    count: Reg<Word>,
    /// The count is at its last value. It is set from the value before, of which only the 1 bits
    /// are tested: on the way up, no smaller count has them all.
    at_top: Reg<Bit>,
    /// The count stays in range, and the flag marks its last value.
    flag_is_exact: Invariant,
}

impl WrapCounter {
    /// Counts `length` values, at least one.
    pub fn new(length: u32) -> Self {
        Self {
            about: About::with_note(format!(
                "It counts from 0 to {}, so it wraps every {length} steps.",
                length.saturating_sub(1)
            )),
            top: Const::of(length.saturating_sub(1)),
            before_top: Const::of(length.saturating_sub(2)),
            counts: Const::new(length > 1),
            count: Reg::up_to(length.saturating_sub(1)),
            ..Self::default()
        }
    }
}

impl Logic for WrapCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, at_top);
        self.value.next = self.count.q.val();
        self.last.next = self.at_top.q.val() | !self.counts.val();
        if self.step.val() & self.counts.val() {
            self.count.d.next = self.count.q.val() + 1;
            self.at_top.d.next =
                (self.count.q.val() & self.before_top.val()) == self.before_top.val();
        }
        if self.clear.val() | (self.step.val() & self.at_top.q.val()) {
            self.count.d.next = 0.into();
            self.at_top.d.next = false;
        }
        self.flag_is_exact.holds.next = (self.count.q.val() <= self.top.val())
            & (self.last.val() == (self.count.q.val() == self.top.val()));
    }
}
