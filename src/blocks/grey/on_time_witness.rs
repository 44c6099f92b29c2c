//! What pulse-width modulation promises. It is all assertions, so it costs no logic.

use super::CountWatch;
use crate::hdl::prelude::*;

/// Adds up the steps of a valid period in which the real output is on, for dots of any one level.
///
/// A valid period is judged if each of its steps shows a dot of that level.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct OnTimeWitness {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The counter.
    pub counter: CountWatch,
    /// The output shows a dot of the watched group.
    pub shown: Input<Bit>,
    /// With `shown`: the dot's level.
    pub level: Input<Word>,
    /// With `shown`: the output is on.
    pub on: Input<Bit>,
    /// Black and white are to be steady in this valid period.
    pub steady_extremes: Input<Bit>,
    white: Const<Word>,
    /// One bit for each clock by which the output trails the count: the count changed then.
    changes: Reg<Word>,
    valid: Node<Bit>,
    /// The output shows a dot that was made from the present count.
    settled: Node<Bit>,
    /// That dot is steady black or white.
    steady: Node<Bit>,
    /// It is any other.
    current: Node<Bit>,
    /// A dot of the watched level has been shown in this step: before this clock, and by its end.
    seen: Reg<Bit>,
    seen_now: Node<Bit>,
    /// The last such dot was on.
    lit: Reg<Bit>,
    lit_now: Node<Bit>,
    /// Every earlier step of this valid period has shown such a dot.
    unbroken: Reg<Bit>,
    /// The steps in which it was on: before this one, and with it.
    on_time: Reg<Word>,
    on_time_now: Node<Word>,
    /// A dot of any level is on just while the count is within that level. With `steady_extremes`,
    /// black is never on and white always.
    dots_follow_the_count: Assertion,
    /// The output has been on in as many steps as the counter reckons.
    on_time_so_far: Assertion,
    /// A dot is on for as many steps as its level, and for one more in uniform mode.
    on_time_is_the_level: Assertion,
}

impl OnTimeWitness {
    /// For levels of `bits` bits, and an output that trails the count by `lag` clocks, 1 to 3.
    pub fn new(bits: u32, lag: u32) -> Self {
        Self {
            white: Const::of(low_bits(bits)),
            changes: Reg::bits(lag),
            on_time: Reg::bits(bits + 2),
            ..Self::default()
        }
    }
}

impl Logic for OnTimeWitness {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, changes, seen, lit, unbroken, on_time);
        self.changes.d.next = (self.changes.q.val() << 1)
            | bit_cast::<32, 1>((self.counter.start.val() | self.counter.step.val()).into());
        self.valid.next = self.counter.steps_left.val().any();
        self.settled.next = self.shown.val() & self.valid.val() & !self.changes.q.val().any();
        self.steady.next = self.steady_extremes.val()
            & (!self.level.val().any() | (self.level.val() == self.white.val()));
        self.current.next = self.settled.val() & !self.steady.val();
        self.seen_now.next = self.seen.q.val();
        self.lit_now.next = self.lit.q.val();
        if self.current.val() & (self.level.val() == self.counter.level.val()) {
            self.seen_now.next = true;
            self.lit_now.next = self.on.val();
        }
        self.on_time_now.next = self.on_time.q.val() + bit_cast::<32, 1>(self.lit_now.val().into());
        self.seen.d.next = self.seen_now.val();
        self.lit.d.next = self.lit_now.val();
        if self.counter.step.val() {
            self.seen.d.next = false;
            self.unbroken.d.next = self.unbroken.q.val() & self.seen_now.val();
            self.on_time.d.next = self.on_time_now.val();
        }
        if self.counter.start.val() {
            self.seen.d.next = false;
            self.unbroken.d.next = true;
            self.on_time.d.next = 0.into();
        }

        self.dots_follow_the_count.when.next = self.settled.val();
        self.dots_follow_the_count.holds.next =
            self.on.val() == (self.counter.count.val() <= self.level.val());
        if self.steady.val() {
            self.dots_follow_the_count.holds.next = self.on.val() == self.level.val().any();
        }
        self.on_time_so_far.when.next = self.valid.val() & self.unbroken.q.val();
        self.on_time_so_far.holds.next = (self.on_time.q.val() == self.counter.on_time.val())
            & (!self.seen.q.val()
                | (self.lit.q.val() == (self.counter.count.val() <= self.counter.level.val())));
        self.on_time_is_the_level.when.next =
            (self.counter.steps_left.val() == 1) & self.unbroken.q.val() & self.seen_now.val();
        self.on_time_is_the_level.holds.next = self.on_time_now.val()
            == self.counter.level.val() + bit_cast::<32, 1>(self.counter.uniform.val().into());
    }
}
