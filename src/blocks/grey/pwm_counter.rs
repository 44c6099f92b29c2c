//! The grey-scale counter of JP2002108308A.

use super::CountReport;
use super::count_witness::CountWitness;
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
    /// For properties: the counts of any one group, against any one level.
    pub(crate) report: CountReport,
    levels: Const<Word>,
    number: Vec<Const<Word>>,
    offset: Vec<Const<Word>>,
    is_odd: Vec<Const<Bit>>,
    running: Reg<Bit>,
    /// The counts changed at the last clock.
    moved: Reg<Bit>,
    /// This valid period is in uniform mode.
    stretched: Reg<Bit>,
    lowest: Node<Word>,
    highest: Node<Word>,
    first: Vec<Node<Word>>,
    starts_down: Vec<Node<Bit>>,
    /// The count is at the end that it runs towards.
    wraps: Vec<Node<Bit>>,
    /// The count runs down.
    falling: Vec<Reg<Bit>>,
    ramp: Vec<Reg<Word>>,
    opening: Vec<Node<Word>>,
    /// Any group.
    group: Reg<Word>,
    witness: CountWitness,
}

impl PwmCounter {
    /// For levels of `bits` bits, from 1 to 16, and at least one group of columns.
    pub fn new(bits: u32, groups: u32) -> Self {
        let (levels, count) = (1 << bits, groups as usize);
        Self {
            count: signals(count),
            levels: Const::of(levels),
            number: (0..groups).map(Const::of).collect(),
            offset: (0..groups).map(|k| Const::of(k % (levels - 1))).collect(),
            is_odd: (0..groups).map(|k| Const::new(k % 2 == 1)).collect(),
            first: signals(count),
            starts_down: signals(count),
            wraps: signals(count),
            falling: signals(count),
            ramp: (0..groups).map(|_| Reg::up_to(levels).no_reset()).collect(),
            opening: signals(count),
            group: Reg::arbitrary(bits_for(groups - 1), groups - 1),
            witness: CountWitness::new(bits),
            ..Self::default()
        }
    }
}

impl Logic for PwmCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, running, moved, stretched, group);
        clock!(self, clock, witness);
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
        self.report.group.next = 0.into();
        self.report.count.next = self.ramp[0].q.val();
        self.witness.falls.next = self.falling[0].q.val();
        self.witness.offset.next = 0.into();
        for k in 0..self.ramp.len() {
            if self.group.q.val() == self.number[k].val() {
                self.report.group.next = self.number[k].val();
                self.report.count.next = self.ramp[k].q.val();
                self.witness.falls.next = self.falling[k].q.val();
                self.witness.offset.next = self.offset[k].val();
            }
        }
        self.witness.start.next = self.start.val();
        self.witness.advance.next = self.step.val() & self.unfinished.val();
        self.witness.valid.next = self.running.q.val();
        self.witness.uniform.next = self.stretched.q.val();
        self.witness.leader.next = self.ramp[0].q.val();
        self.witness.leader_falls.next = self.falling[0].q.val();
        self.witness.count.next = self.report.count.val();
        self.report.start.next = self.start.val();
        self.report.step.next = self.step.val();
        self.report.uniform.next = self.stretched.q.val();
        self.report.level.next = self.witness.level.val();
        self.report.steps_left.next = self.witness.steps_left.val();
        self.report.on_time.next = self.witness.on_time.val();
    }
}
