//! The grey-scale counter of JP2002108308A.

use crate::hdl::prelude::*;

/// Counts through the valid period of pulse-width modulation, for each group of columns.
///
/// For m levels the valid period is m - 1 steps, in which a count takes each value from 1 to
/// m - 1 once. It then holds. A column that is on while `count <= level` is therefore on for
/// exactly `level` steps of the valid period, whichever way the count runs and wherever it begins.
/// The options are read with `start`, and the outputs change in the clock after `start` or `step`.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct PwmCounter {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Begin a valid period, whatever `step` is.
    pub start: Input<Bit>,
    /// Go on to the next count. It may be high in every clock.
    pub step: Input<Bit>,
    /// Count down, so that pulses end with the valid period rather than begin with it.
    pub down: Input<Bit>,
    /// Odd groups count the other way.
    pub odd_even: Input<Bit>,
    /// Each group begins one count further on than the one before, and wraps.
    pub staggered: Input<Bit>,
    /// Count from 0 to m, so that every level is on for one step more and off for at least one.
    pub uniform: Input<Bit>,
    /// The count of each group.
    pub count: Vec<Output<Word>>,
    /// The valid period is running.
    pub valid: Output<Bit>,
    /// The valid period goes on past the next step.
    pub unfinished: Output<Bit>,
    /// The counts are new in this clock.
    pub fresh: Output<Bit>,
    levels: Const<Word>,
    offset: Vec<Const<Word>>,
    is_odd: Vec<Const<Bit>>,
    running: Reg<Bit>,
    moved: Reg<Bit>,
    stretched: Reg<Bit>,
    lowest: Node<Word>,
    highest: Node<Word>,
    first: Vec<Node<Word>>,
    starts_down: Vec<Node<Bit>>,
    wraps: Vec<Node<Bit>>,
    falling: Vec<Reg<Bit>>,
    ramp: Vec<Reg<Word>>,
    opening: Vec<Node<Word>>,
    /// Any level.
    level: Reg<Word>,
    /// The steps of the valid period, and those in which that level is on.
    steps: Node<Word>,
    lit_steps: Node<Word>,
    /// The steps of this valid period for which a column at that level has been on.
    on_time: Vec<Reg<Word>>,
    on_time_now: Vec<Node<Word>>,
    /// The border between the counts that are past and the others, now and at the start.
    border: Vec<Node<Word>>,
    first_border: Vec<Reg<Word>>,
    /// Those borders, but no further up than just above the level.
    lit_border: Vec<Node<Word>>,
    first_lit_border: Vec<Node<Word>>,
    /// How many counts are past, and how many of those the level reaches.
    past: Vec<Node<Word>>,
    past_lit: Vec<Node<Word>>,
    /// Every group is as far on as the first, and has been on for the past counts up to the level.
    on_time_so_far: Vec<Claim>,
    /// The first group starts at one end.
    first_group_is_not_offset: Claim,
    /// A column is on for as many steps as its level, and for one more in uniform mode.
    on_time_is_the_level: Vec<Claim>,
    /// A count stays between its lowest and highest values.
    count_is_in_range: Vec<Claim>,
}

impl PwmCounter {
    /// For levels of `bits` bits, from 1 to 16, and at least one group of columns.
    pub fn new(bits: u32, groups: u32) -> Self {
        let (levels, count) = (1 << bits, groups as usize);
        let numbers = || (0..groups).map(|_| Reg::up_to(levels).no_reset()).collect();
        Self {
            count: signals(count),
            levels: Const::of(levels),
            offset: (0..groups).map(|k| Const::of(k % (levels - 1))).collect(),
            is_odd: (0..groups).map(|k| Const::new(k % 2 == 1)).collect(),
            first: signals(count),
            starts_down: signals(count),
            wraps: signals(count),
            falling: signals(count),
            ramp: numbers(),
            level: Reg::arbitrary(bits, levels / 3),
            on_time: numbers(),
            on_time_now: signals(count),
            border: signals(count),
            first_border: (0..groups)
                .map(|_| Reg::up_to(levels + 1).no_reset())
                .collect(),
            lit_border: signals(count),
            first_lit_border: signals(count),
            past: signals(count),
            past_lit: signals(count),
            opening: signals(count),
            on_time_so_far: signals(count),
            on_time_is_the_level: signals(count),
            count_is_in_range: signals(count),
            ..Self::default()
        }
    }
}

impl Logic for PwmCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, running, moved, stretched, level);
        self.lowest.next = 1.into();
        self.highest.next = self.levels.val() - 1;
        if self.stretched.q.val() {
            self.lowest.next = 0.into();
            self.highest.next = self.levels.val();
        }
        for k in 0..self.ramp.len() {
            self.wraps[k].next = self.ramp[k].q.val() == self.highest.val();
            if self.falling[k].q.val() {
                self.wraps[k].next = self.ramp[k].q.val() == self.lowest.val();
            }
        }
        self.valid.next = self.running.q.val();
        self.unfinished.next = self.running.q.val() & !self.wraps[0].val();
        self.fresh.next = self.moved.q.val();

        self.moved.d.next = self.start.val() | (self.step.val() & self.unfinished.val());
        if self.step.val() {
            self.running.d.next = self.unfinished.val();
        }
        if self.start.val() {
            self.running.d.next = true;
            self.stretched.d.next = self.uniform.val();
        }

        for k in 0..self.ramp.len() {
            self.ramp[k].clock.next = self.clock.val();
            self.falling[k].clock.next = self.clock.val();
            self.ramp[k].d.next = self.ramp[k].q.val();
            self.falling[k].d.next = self.falling[k].q.val();
            self.count[k].next = self.ramp[k].q.val();
            if self.step.val() & self.unfinished.val() {
                if self.falling[k].q.val() {
                    self.ramp[k].d.next = self.ramp[k].q.val() - 1;
                    if self.wraps[k].val() & (self.offset[k].val() != 0) {
                        self.ramp[k].d.next = self.highest.val();
                    }
                } else {
                    self.ramp[k].d.next = self.ramp[k].q.val() + 1;
                    if self.wraps[k].val() & (self.offset[k].val() != 0) {
                        self.ramp[k].d.next = self.lowest.val();
                    }
                }
            }

            self.starts_down[k].next =
                self.down.val() ^ (self.odd_even.val() & self.is_odd[k].val());
            self.first[k].next = bit_cast::<32, 1>((!self.uniform.val()).into());
            if self.staggered.val() {
                self.first[k].next =
                    self.offset[k].val() + bit_cast::<32, 1>((!self.uniform.val()).into());
            }
            self.opening[k].next = self.first[k].val();
            if self.starts_down[k].val() {
                // The same counts backwards, so that pulses join across lines.
                self.opening[k].next = self.levels.val() - 1;
                if self.uniform.val() {
                    self.opening[k].next = self.levels.val();
                }
                if self.staggered.val() & (self.offset[k].val() != 0) {
                    self.opening[k].next = self.first[k].val() - 1;
                }
            }
            if self.start.val() {
                self.falling[k].d.next = self.starts_down[k].val();
                self.ramp[k].d.next = self.opening[k].val();
            }
        }

        // The properties.
        self.steps.next = self.highest.val() + 1 - self.lowest.val();
        self.lit_steps.next = self.level.q.val() + 1 - self.lowest.val();
        for k in 0..self.ramp.len() {
            self.on_time_now[k].next = self.on_time[k].q.val();
            if self.ramp[k].q.val() <= self.level.q.val() {
                self.on_time_now[k].next = self.on_time[k].q.val() + 1;
            }
            self.on_time[k].clock.next = self.clock.val();
            self.on_time[k].d.next = self.on_time[k].q.val();
            if self.step.val() & self.unfinished.val() {
                self.on_time[k].d.next = self.on_time_now[k].val();
            }
            if self.start.val() {
                self.on_time[k].d.next = 0.into();
            }
            self.on_time_is_the_level[k].when.next = self.running.q.val() & self.wraps[0].val();
            self.on_time_is_the_level[k].holds.next = self.on_time_now[k].val()
                == self.level.q.val() + bit_cast::<32, 1>(self.stretched.q.val().into());
            self.count_is_in_range[k].when.next = self.running.q.val();
            self.count_is_in_range[k].holds.next = (self.ramp[k].q.val() >= self.lowest.val())
                & (self.ramp[k].q.val() <= self.highest.val());

            self.first_border[k].clock.next = self.clock.val();
            self.first_border[k].d.next = self.first_border[k].q.val();
            if self.start.val() {
                self.first_border[k].d.next = self.opening[k].val();
                if self.starts_down[k].val() {
                    self.first_border[k].d.next = self.opening[k].val() + 1;
                }
            }
            self.border[k].next = self.ramp[k].q.val();
            if self.falling[k].q.val() {
                self.border[k].next = self.ramp[k].q.val() + 1;
            }
            self.lit_border[k].next = self.border[k].val();
            if self.border[k].val() > self.level.q.val() {
                self.lit_border[k].next = self.level.q.val() + 1;
            }
            self.first_lit_border[k].next = self.first_border[k].q.val();
            if self.first_border[k].q.val() > self.level.q.val() {
                self.first_lit_border[k].next = self.level.q.val() + 1;
            }
            if self.falling[k].q.val() {
                self.past[k].next = self.first_border[k].q.val() - self.border[k].val();
                self.past_lit[k].next = self.first_lit_border[k].val() - self.lit_border[k].val();
                if self.border[k].val() > self.first_border[k].q.val() {
                    self.past[k].next =
                        self.first_border[k].q.val() + self.steps.val() - self.border[k].val();
                    self.past_lit[k].next = self.first_lit_border[k].val() + self.lit_steps.val()
                        - self.lit_border[k].val();
                }
            } else {
                self.past[k].next = self.border[k].val() - self.first_border[k].q.val();
                self.past_lit[k].next = self.lit_border[k].val() - self.first_lit_border[k].val();
                if self.border[k].val() < self.first_border[k].q.val() {
                    self.past[k].next =
                        self.border[k].val() + self.steps.val() - self.first_border[k].q.val();
                    self.past_lit[k].next = self.lit_border[k].val() + self.lit_steps.val()
                        - self.first_lit_border[k].val();
                }
            }
            self.on_time_so_far[k].when.next = self.running.q.val();
            self.on_time_so_far[k].holds.next = (self.past[k].val() == self.past[0].val())
                & (self.past[k].val() < self.steps.val())
                & (self.on_time[k].q.val() == self.past_lit[k].val())
                & (self.first_border[k].q.val() >= self.lowest.val())
                & (self.first_border[k].q.val() <= self.highest.val() + 1);
        }
        self.first_group_is_not_offset.when.next = self.running.q.val();
        self.first_group_is_not_offset.holds.next =
            self.first_border[0].q.val() == self.lowest.val();
        if self.falling[0].q.val() {
            self.first_group_is_not_offset.holds.next =
                self.first_border[0].q.val() == self.highest.val() + 1;
        }
    }
}
