//! Why a `PwmCounter` gives every level its on-time. It is all assertions, so it costs no logic.

use crate::hdl::prelude::*;

/// Watches one group's count against one level. Each assertion ties together only a few numbers, which
/// keeps the induction quick.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub(super) struct CountWitness {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// A valid period begins.
    pub start: Input<Bit>,
    /// The counts go on to their next values.
    pub advance: Input<Bit>,
    /// The valid period is running.
    pub valid: Input<Bit>,
    /// The valid period is that of uniform mode.
    pub uniform: Input<Bit>,
    /// The first group's count, which ends the valid period.
    pub leader: Input<Word>,
    /// The first group's count runs down.
    pub leader_falls: Input<Bit>,
    /// The watched group's count.
    pub count: Input<Word>,
    /// The watched group's count runs down.
    pub falls: Input<Bit>,
    /// How far on the watched group's count begins, if it is staggered.
    pub offset: Input<Word>,
    /// The level. It differs from one valid period to the next, so that a simulation meets all.
    pub level: Output<Word>,
    /// The steps that the valid period has left, with the present one. Outside it, zero.
    pub steps_left: Output<Word>,
    /// How many earlier counts of this valid period were within the level.
    pub on_time: Output<Word>,
    top: Const<Word>,
    /// The bits that any sum here needs.
    mask: Const<Word>,
    watched_level: Reg<Word>,
    /// The steps that are past, and those of them whose count was within the level.
    past: Reg<Word>,
    past_lit: Reg<Word>,
    past_lit_now: Node<Word>,
    is_lit: Node<Word>,
    lowest: Node<Word>,
    /// The steps of the valid period, and those whose count is within the level.
    steps: Node<Word>,
    lit_steps: Node<Word>,
    dark_steps: Node<Word>,
    /// How far the count is from the end that it runs away from: now, and in the first step.
    place: Vec<Node<Word>>,
    origin: Reg<Word>,
    first_place: Node<Word>,
    /// How many counts within the level lie between that end and each of those places.
    lit_behind: Vec<Node<Word>>,
    /// The second of those numbers, as it was in the first step.
    head_start: Reg<Word>,
    /// The head start, plus the steps since whose count was within the level.
    tally: Reg<Word>,
    /// The count has gone from one end to the other.
    wrapped: Reg<Bit>,
    /// The first group's count has come from one end, one value in each step.
    leader_counts_the_steps: Assertion,
    /// A count stays between its lowest and highest values.
    count_is_in_range: Assertion,
    /// A count begins at its end, or at its offset.
    count_begins_at_its_offset: Assertion,
    /// A count is as many places from its origin as steps are past.
    count_moves_one_place: Assertion,
    /// The tally is the head start of the origin, plus the steps that were within the level.
    tally_is_a_sum: Assertion,
    /// The tally is that of a count which has come all the way from its end.
    tally_follows_the_place: Assertion,
    /// As many counts are within a level as the level says, and one more in uniform mode.
    counts_add_up_to_the_level: Assertion,
}

impl CountWitness {
    /// For levels of `bits` bits.
    pub fn new(bits: u32) -> Self {
        Self {
            top: Const::of(low_bits(bits)),
            mask: Const::of(low_bits(bits + 2)),
            watched_level: Reg::bits(bits),
            past: Reg::bits(bits + 1),
            past_lit: Reg::bits(bits + 2),
            place: signals(2),
            origin: Reg::bits(bits + 1),
            lit_behind: signals(2),
            head_start: Reg::bits(bits + 1),
            tally: Reg::bits(bits + 2),
            ..Self::default()
        }
    }
}

impl Logic for CountWitness {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, watched_level, past, past_lit);
        dff_setup!(self, clock, origin, head_start, tally, wrapped);
        self.level.next = self.watched_level.q.val();
        self.on_time.next = self.past_lit.q.val();
        self.is_lit.next = 0.into();
        if self.count.val() <= self.level.val() {
            self.is_lit.next = 1.into();
        }
        self.past_lit_now.next = self.past_lit.q.val() + self.is_lit.val();
        if self.advance.val() {
            self.past.d.next = self.past.q.val() + 1;
            self.past_lit.d.next = self.past_lit_now.val();
        }
        if self.start.val() {
            self.watched_level.d.next = self.watched_level.q.val() + 1;
            self.past.d.next = 0.into();
            self.past_lit.d.next = 0.into();
        }
        self.lowest.next = 1.into();
        self.steps.next = self.top.val();
        self.lit_steps.next = self.level.val();
        if self.uniform.val() {
            self.lowest.next = 0.into();
            self.steps.next = self.top.val() + 2;
            self.lit_steps.next = self.level.val() + 1;
        }
        self.dark_steps.next = (self.steps.val() - self.lit_steps.val()) & self.mask.val();
        self.steps_left.next = 0.into();
        if self.valid.val() {
            self.steps_left.next = (self.steps.val() - self.past.q.val()) & self.mask.val();
        }

        self.place[0].next = (self.count.val() - self.lowest.val()) & self.mask.val();
        if self.falls.val() {
            self.place[0].next =
                (self.top.val() + 1 - self.lowest.val() - self.count.val()) & self.mask.val();
        }
        self.place[1].next = self.origin.q.val();
        for k in 0..self.place.len() {
            self.lit_behind[k].next = self.place[k].val();
            if self.falls.val() {
                self.lit_behind[k].next = 0.into();
                if self.place[k].val() > self.dark_steps.val() {
                    self.lit_behind[k].next =
                        (self.place[k].val() - self.dark_steps.val()) & self.mask.val();
                }
            } else if self.place[k].val() > self.lit_steps.val() {
                self.lit_behind[k].next = self.lit_steps.val();
            }
        }
        if self.advance.val() {
            self.tally.d.next = self.tally.q.val() + self.is_lit.val();
            if self.place[0].val() + 1 == self.steps.val() {
                self.wrapped.d.next = true;
            }
        }
        if !self.past.q.val().any() {
            self.origin.d.next = self.place[0].val();
            self.head_start.d.next = self.lit_behind[0].val();
            self.tally.d.next = self.lit_behind[0].val() + self.is_lit.val();
        }
        if self.start.val() {
            self.wrapped.d.next = false;
        }

        self.leader_counts_the_steps.when.next = self.valid.val();
        self.leader_counts_the_steps.holds.next = (self.past.q.val() < self.steps.val())
            & (self.leader.val() == self.lowest.val() + self.past.q.val());
        if self.leader_falls.val() {
            self.leader_counts_the_steps.holds.next = (self.past.q.val() < self.steps.val())
                & (self.leader.val() + 1 == self.lowest.val() + self.steps_left.val());
        }
        self.count_is_in_range.when.next = self.valid.val();
        self.count_is_in_range.holds.next = (self.count.val() >= self.lowest.val())
            & (self.count.val() < self.lowest.val() + self.steps.val());
        self.first_place.next = self.place[0].val();
        if self.past.q.val().any() {
            self.first_place.next = self.origin.q.val();
        }
        self.count_begins_at_its_offset.when.next = self.valid.val();
        self.count_begins_at_its_offset.holds.next = !self.first_place.val().any()
            | (!self.falls.val() & (self.first_place.val() == self.offset.val()))
            | (self.falls.val() & (self.first_place.val() + self.offset.val() == self.steps.val()));
        self.count_moves_one_place.when.next = self.valid.val();
        self.count_moves_one_place.holds.next =
            self.origin.q.val() + self.past.q.val() == self.place[0].val();
        self.tally_follows_the_place.when.next = self.valid.val() & self.past.q.val().any();
        self.tally_follows_the_place.holds.next = self.tally.q.val() == self.lit_behind[0].val();
        if self.wrapped.q.val() {
            self.count_moves_one_place.holds.next = (self.origin.q.val() < self.steps.val())
                & (self.origin.q.val() + self.past.q.val()
                    == self.place[0].val() + self.steps.val());
            self.tally_follows_the_place.holds.next =
                self.tally.q.val() == self.lit_behind[0].val() + self.lit_steps.val();
        }
        if !self.past.q.val().any() {
            self.count_moves_one_place.holds.next =
                !self.wrapped.q.val() & !self.past_lit.q.val().any();
        }
        self.tally_is_a_sum.when.next = self.valid.val() & self.past.q.val().any();
        self.tally_is_a_sum.holds.next = (self.head_start.q.val() == self.lit_behind[1].val())
            & (((self.head_start.q.val() + self.past_lit.q.val()) & self.mask.val())
                == self.tally.q.val());
        self.counts_add_up_to_the_level.when.next = self.steps_left.val() == 1;
        self.counts_add_up_to_the_level.holds.next =
            self.past_lit_now.val() == self.lit_steps.val();
    }
}
