//! The line-ratio controller's assertions. They cost no logic.

use super::line_ratio::RatioRules;
use super::ratio_state::RatioState;
use crate::hdl::prelude::*;

/// Counts the lines of each phase, and follows the order of refresh.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub(super) struct RatioWitness {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The controller's state.
    pub state: Input<RatioState>,
    /// The driver asks for a line.
    pub request: Input<Bit>,
    /// It is given one.
    pub start: Input<Bit>,
    /// The refresh counter steps.
    pub advance: Input<Bit>,
    /// It returns to the top.
    pub restart: Input<Bit>,
    /// Its line.
    pub refresh_row: Input<Word>,
    /// The phase changes.
    pub turn: Input<Bit>,
    /// The phase is partial rewrite.
    pub partial: Input<Bit>,
    /// The draining FIFO holds a line.
    pub draining: Input<Bit>,
    /// The controller takes this phase to have sent no line.
    pub dry: Input<Bit>,
    /// It takes the phase before to have sent none.
    pub rested: Input<Bit>,
    /// The lines sent in this phase, inverted.
    pub countdown: Input<Word>,
    /// The M in force.
    pub m: Input<Word>,
    /// The N in force.
    pub n: Input<Word>,
    full: Const<Word>,
    last_line: Const<Word>,
    early_end: Const<Bit>,
    /// The ratio a clock ago, and whether it has held since this phase began.
    past_m: Reg<Word>,
    past_n: Reg<Word>,
    steady: Reg<Bit>,
    slots: Reg<Word>,
    expected_row: Reg<Word>,
    limits_laps: Const<Bit>,
    /// The lines that refresh has taken since it took the last one, and how many of them came
    /// before a restart.
    lap: Reg<Word>,
    wasted: Reg<Word>,
    preempts: Const<Bit>,
    /// The phase before this one sent no line.
    followed_none: Reg<Bit>,
    /// A line has been chosen, and is not yet among the slots.
    choosing: Node<Bit>,
    quota: Node<Word>,
    /// At a steady ratio, no phase is given more lines than its own.
    phase_is_not_overrun: Assertion,
    /// A phase that the controller takes to be empty is so.
    empty_phases_are_known: Assertion,
    /// At a steady ratio, a refresh phase has exactly M lines. A write may cut it short if
    /// `followed_none`.
    refresh_phase_is_m_lines: Assertion,
    /// At a steady ratio, a partial phase has exactly N slots, unless it may end early and is empty.
    partial_phase_is_n_lines: Assertion,
    /// The driver asks only when the last choice, and the wipe, are over.
    requests_are_spaced: Assertion,
    /// The state register holds exactly one of the states.
    one_step_at_a_time: Assertion,
    /// The countdown mirrors the slots of this phase.
    countdown_is_exact: Assertion,
    /// Refresh visits every line in order, and returns to the top after the last or on `restart`.
    refresh_is_in_order: Assertion,
    /// Whenever restarts come, refresh repeats less than one frame before it reaches the last line.
    no_line_starves: Assertion,
}

impl RatioWitness {
    pub fn new(rules: RatioRules) -> Self {
        let number = || Reg::bits(rules.bits);
        Self {
            full: Const::of(low_bits(rules.bits)),
            last_line: Const::of(rules.lines - 1),
            early_end: Const::new(rules.early_end),
            past_m: number(),
            past_n: number(),
            slots: number(),
            expected_row: Reg::up_to(rules.lines - 1),
            limits_laps: Const::new(false),
            preempts: Const::new(false),
            ..Self::default()
        }
    }

    /// Lets a write end a refresh phase that follows an empty partial phase.
    pub fn allow_preemption(&mut self) {
        self.preempts = Const::new(true);
    }

    /// Also asserts that restarts cannot keep refresh from any of the `lines`.
    pub fn limit_laps(&mut self, lines: u32) {
        self.limits_laps = Const::new(true);
        self.lap = Reg::up_to(2 * lines);
        self.wasted = Reg::up_to(2 * lines);
    }
}

impl Logic for RatioWitness {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, past_m, past_n, steady, slots, expected_row);
        dff_setup!(self, clock, lap, wasted, followed_none);

        self.past_m.d.next = self.m.val();
        self.past_n.d.next = self.n.val();
        if self.start.val() {
            self.slots.d.next = self.slots.q.val() + 1;
        }
        if self.turn.val() {
            self.slots.d.next = 0.into();
            self.steady.d.next = true;
            self.followed_none.d.next = self.slots.q.val() == 0;
        }
        if (self.m.val() != self.past_m.q.val()) | (self.n.val() != self.past_n.q.val()) {
            self.steady.d.next = false;
        }
        if self.advance.val() {
            self.expected_row.d.next = self.expected_row.q.val() + 1;
            if self.expected_row.q.val() == self.last_line.val() {
                self.expected_row.d.next = 0.into();
            }
        }
        if self.advance.val() {
            self.lap.d.next = self.lap.q.val() + 1;
        }
        if self.restart.val() {
            self.expected_row.d.next = 0.into();
            self.wasted.d.next = self.lap.q.val() + bit_cast::<32, 1>(self.advance.val().into());
        }
        if self.advance.val() & (self.expected_row.q.val() == self.last_line.val()) {
            self.lap.d.next = 0.into();
            self.wasted.d.next = 0.into();
        }
        self.no_line_starves.holds.next = !self.limits_laps.val()
            | ((self.wasted.q.val() <= self.last_line.val())
                & (self.lap.q.val() == self.wasted.q.val() + self.refresh_row.val()));
        self.choosing.next = (self.state.val() == RatioState::Advance)
            | (self.state.val() == RatioState::Take)
            | (self.state.val() == RatioState::Skip)
            | self.start.val();
        self.quota.next = self.past_m.q.val();
        if self.partial.val() {
            self.quota.next = self.past_n.q.val();
        }
        self.phase_is_not_overrun.when.next =
            self.steady.q.val() & (self.partial.val() | self.past_m.q.val().any());
        self.phase_is_not_overrun.holds.next = (self.slots.q.val() < self.quota.val())
            | ((self.slots.q.val() == self.quota.val()) & !self.choosing.val());
        self.empty_phases_are_known.holds.next = !(self.dry.val() & self.slots.q.val().any())
            & (self.followed_none.q.val() | !self.rested.val());
        self.refresh_phase_is_m_lines.when.next =
            self.turn.val() & !self.partial.val() & self.steady.q.val() & self.past_m.q.val().any();
        self.refresh_phase_is_m_lines.holds.next = (self.slots.q.val() == self.past_m.q.val())
            | (self.preempts.val()
                & self.followed_none.q.val()
                & (self.slots.q.val() < self.past_m.q.val()));
        self.partial_phase_is_n_lines.when.next =
            self.turn.val() & self.partial.val() & self.steady.q.val();
        self.partial_phase_is_n_lines.holds.next = (self.slots.q.val() == self.past_n.q.val())
            | (self.early_end.val()
                & !self.draining.val()
                & (self.slots.q.val() < self.past_n.q.val()));
        self.requests_are_spaced.when.next = self.request.val();
        self.requests_are_spaced.holds.next = self.state.val() == RatioState::Idle;
        self.one_step_at_a_time.holds.next = (self.state.val() == RatioState::Wipe)
            | (self.state.val() == RatioState::Idle)
            | (self.state.val() == RatioState::Decide)
            | (self.state.val() == RatioState::Advance)
            | (self.state.val() == RatioState::Take)
            | (self.state.val() == RatioState::Skip)
            | (self.state.val() == RatioState::Turn)
            | (self.state.val() == RatioState::Turned)
            | (self.state.val() == RatioState::Start);
        self.countdown_is_exact.holds.next =
            (self.countdown.val() ^ self.full.val()) == self.slots.q.val();
        self.refresh_is_in_order.holds.next = self.refresh_row.val() == self.expected_row.q.val();
    }
}
