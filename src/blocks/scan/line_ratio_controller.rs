//! The line-ratio controller (JP2931363B2).

use super::fifo_pair::QueueReader;
use crate::hdl::prelude::*;

interface! {
    /// The choice of lines, from the side of a driver whose panel takes them in any order.
    LineTaker =>
    /// The choice of lines, from the line-ratio controller's side.
    LineChooser,
    forward {
        /// For one clock, soon after `available`: choose a line. `start` follows within 12 clocks.
        request: Bit,
        /// A chosen line reaches the glass at the second of these after its `start`.
        progress: Bit,
        /// For one clock: the low-power setting may refresh one line.
        upkeep: Bit,
        /// For one clock: the panel's frame is over, so refresh returns to the top.
        restart: Bit,
    }
    backward {
        /// There is a reason to send a line.
        available: Bit,
        /// For one clock: `line` has been chosen.
        start: Bit,
        /// The line, from `start` until the next `request`.
        line: Word,
        /// With `start`: the partial phase has nothing for this slot, and `line` is the one before.
        spare: Bit,
    }
}

/// The fixed choices of a [`LineRatioController`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RatioRules {
    /// The panel's lines.
    pub lines: u32,
    /// The bits of M and of N.
    pub bits: u32,
    /// Whether the partial phase ends as soon as its FIFO is empty.
    pub early_end: bool,
    /// Whether a new ratio waits for the frame's end.
    pub deferred: bool,
    /// The M and N for which the FIFO pair claims its bound.
    pub nominal: (u32, u32),
}

impl RatioRules {
    /// The partial phase ends early, and a new ratio applies at once.
    pub fn new(lines: u32, bits: u32, nominal: (u32, u32)) -> Self {
        Self {
            lines,
            bits,
            early_end: true,
            deferred: false,
            nominal,
        }
    }
}

/// Alternates M lines from the refresh counter with N lines from the draining FIFO.
///
/// It chooses only when the driver asks, so no choice goes stale. If a whole turn of both phases
/// yields nothing, as at 0:0, it gives a refresh line. After reset it runs the refresh counter
/// once round, to wipe the FIFO pair.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct LineRatioController {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The panel driver.
    pub driver: LineChooser,
    /// The FIFO pair.
    pub queue: QueueReader,
    /// M. With 0, only written lines are sent.
    pub refresh_lines: Input<Word>,
    /// N. With 0, only refresh shows what is written.
    pub partial_lines: Input<Word>,
    /// With nothing queued, refresh only one line for each `upkeep`.
    pub low_power: Input<Bit>,
    /// The line that the refresh counter has reached.
    pub refresh_row: Input<Word>,
    /// That is the last.
    pub refresh_row_last: Input<Bit>,
    /// Steps the refresh counter.
    pub refresh_next: Output<Bit>,
    /// Sends the refresh counter back to the top.
    pub refresh_restart: Output<Bit>,
    /// High for one clock when refresh returns to the top.
    pub frame_done: Output<Bit>,
    /// A written line is queued, or on its way to the glass.
    pub busy: Output<Bit>,
    /// The M in force.
    pub m: Output<Word>,
    /// The N in force.
    pub n: Output<Word>,
    bits: Const<Word>,
    full: Const<Word>,
    last_line: Const<Word>,
    early_end: Const<Bit>,
    deferred: Const<Bit>,
    nominal_m: Const<Word>,
    nominal_n: Const<Word>,
    held_m: Reg<Word>,
    held_n: Reg<Word>,
    /// A line has been sent since reset.
    running: Reg<Bit>,
    /// Refresh has just returned to the top.
    wrapped: Reg<Bit>,
    /// Every line is being named to the FIFO pair, as after reset.
    wiping: Reg<Bit>,
    /// The phase: partial rewrite, or else refresh.
    partial: Reg<Bit>,
    /// The lines sent in this phase, inverted: adding M carries while fewer than M have gone.
    countdown: Reg<Word>,
    /// Fewer than M lines, and fewer than N, have gone in this phase.
    below_m: Reg<Bit>,
    below_n: Reg<Bit>,
    /// No line has gone since the last swap.
    dry: Reg<Bit>,
    /// A line is chosen, or the phase turns, in the next clock.
    decide: Reg<Bit>,
    may_refresh: Node<Bit>,
    may_rewrite: Node<Bit>,
    /// The choice is the next refresh line.
    advance: Reg<Bit>,
    /// The choice is the oldest written line.
    take: Reg<Bit>,
    /// The partial phase has nothing for this slot.
    skip: Reg<Bit>,
    /// The phase changes.
    turn: Reg<Bit>,
    turned: Reg<Bit>,
    start: Reg<Bit>,
    spare: Reg<Bit>,
    line: Reg<Word>,
    /// Refresh may send a line.
    refresh_due: Reg<Bit>,
    refreshes: Reg<Bit>,
    available: Reg<Bit>,
    /// A written line has been chosen, and then is being sent.
    chosen: Reg<Bit>,
    sending: Reg<Bit>,
    /// The ratio a clock ago, and whether it has held since this phase began.
    past_m: Reg<Word>,
    past_n: Reg<Word>,
    steady: Reg<Bit>,
    slots: Reg<Word>,
    expected_row: Reg<Word>,
    /// At a steady ratio, a refresh phase has exactly M lines.
    refresh_phase_is_m_lines: Assertion,
    /// At a steady ratio, a partial phase has exactly N slots, unless it may end early and is empty.
    partial_phase_is_n_lines: Assertion,
    /// The driver asks only when the last choice, and the wipe, are over.
    requests_are_spaced: Assertion,
    /// The steps of a choice, and the wipe, never overlap.
    one_step_at_a_time: Assertion,
    /// The countdown mirrors the slots of this phase.
    countdown_is_exact: Assertion,
    /// Refresh visits every line in order, and returns to the top after the last or on `restart`.
    refresh_is_in_order: Assertion,
}

impl LineRatioController {
    /// Follows `rules`.
    pub fn new(rules: RatioRules) -> Self {
        let number = || Reg::bits(rules.bits);
        Self {
            bits: Const::of(rules.bits),
            full: Const::of(low_bits(rules.bits)),
            last_line: Const::of(rules.lines - 1),
            early_end: Const::new(rules.early_end),
            deferred: Const::new(rules.deferred),
            nominal_m: Const::of(rules.nominal.0),
            nominal_n: Const::of(rules.nominal.1),
            held_m: number(),
            held_n: number(),
            wiping: Reg::high(),
            advance: Reg::high(),
            countdown: number().reset_to(u32::MAX),
            line: Reg::up_to(rules.lines - 1).no_reset(),
            past_m: number(),
            past_n: number(),
            slots: number(),
            expected_row: Reg::up_to(rules.lines - 1),
            ..Self::default()
        }
    }
}

impl Logic for LineRatioController {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held_m, held_n, running, wrapped, wiping);
        dff_setup!(self, clock, partial, countdown, below_m, below_n, dry);
        dff_setup!(self, clock, decide, advance, take, skip, turn, turned);
        dff_setup!(self, clock, start, spare, line, refresh_due, refreshes);
        dff_setup!(self, clock, available, chosen, sending);
        dff_setup!(self, clock, past_m, past_n, steady, slots, expected_row);

        // The ratio. With no refresh a frame never ends, so a change cannot wait for that.
        self.m.next = self.refresh_lines.val() & self.full.val();
        self.n.next = self.partial_lines.val() & self.full.val();
        if self.deferred.val() {
            self.m.next = self.held_m.q.val();
            self.n.next = self.held_n.q.val();
        }
        if self.wrapped.q.val() | !self.running.q.val() | !self.refreshes.q.val() {
            self.held_m.d.next = self.refresh_lines.val();
            self.held_n.d.next = self.partial_lines.val();
        }
        self.refreshes.d.next = self.m.val().any();
        self.below_m.d.next = ((self.countdown.q.val() + self.m.val()) >> self.bits.val()).any();
        self.below_n.d.next = ((self.countdown.q.val() + self.n.val()) >> self.bits.val()).any();

        // The choice.
        self.decide.d.next = self.driver.request.val() | self.turned.q.val();
        self.may_refresh.next = !self.partial.q.val() & (self.below_m.q.val() | self.dry.q.val());
        self.may_rewrite.next = self.partial.q.val()
            & self.below_n.q.val()
            & (self.queue.draining.val() | !self.early_end.val());
        self.wiping.d.next = self.wiping.q.val() & !self.refresh_row_last.val();
        self.advance.d.next = (self.decide.q.val() & self.may_refresh.val())
            | (self.wiping.q.val() & !self.refresh_row_last.val());
        self.take.d.next = self.decide.q.val() & self.may_rewrite.val() & self.queue.draining.val();
        self.skip.d.next = self.decide.q.val()
            & self.may_rewrite.val()
            & !self.queue.draining.val()
            & !self.early_end.val();
        self.turn.d.next = self.decide.q.val() & !self.may_refresh.val() & !self.may_rewrite.val();

        // Acting on it.
        if self.take.q.val() {
            self.line.d.next = self.queue.oldest.val();
        }
        if self.advance.q.val() {
            self.line.d.next = self.refresh_row.val();
        }
        self.start.d.next =
            (self.advance.q.val() & !self.wiping.q.val()) | self.take.q.val() | self.skip.q.val();
        self.spare.d.next = self.skip.q.val();
        if self.start.q.val() {
            self.countdown.d.next = self.countdown.q.val() - 1;
            self.running.d.next = true;
        }
        if self.turn.q.val() {
            self.countdown.d.next = self.full.val();
        }
        self.partial.d.next = self.partial.q.val() ^ self.turn.q.val();
        self.turned.d.next = self.turn.q.val();
        self.dry.d.next =
            (self.dry.q.val() & !self.start.q.val()) | (self.turn.q.val() & !self.partial.q.val());
        self.wrapped.d.next = !self.wiping.q.val()
            & ((self.advance.q.val() & self.refresh_row_last.val()) | self.driver.restart.val());

        // Whether to send at all.
        self.refresh_due.d.next = !self.low_power.val()
            | self.driver.upkeep.val()
            | (self.refresh_due.q.val() & !self.start.q.val());
        self.available.d.next = self.queue.collecting.val()
            | self.queue.draining.val()
            | (self.refresh_due.q.val() & self.refreshes.q.val() & !self.wiping.q.val());
        self.chosen.d.next =
            self.take.q.val() | (self.chosen.q.val() & !self.driver.progress.val());
        if self.driver.progress.val() {
            self.sending.d.next = self.chosen.q.val();
        }
        self.busy.next = self.queue.collecting.val()
            | self.queue.draining.val()
            | self.chosen.q.val()
            | self.sending.q.val();

        self.driver.available.next = self.available.q.val();
        self.driver.start.next = self.start.q.val();
        self.driver.spare.next = self.spare.q.val();
        self.driver.line.next = self.line.q.val();
        self.queue.swap.next = self.turn.q.val() & !self.partial.q.val();
        self.queue.take.next = self.take.q.val();
        self.queue.line.next = self.line.q.val();
        self.queue.wiping.next = self.wiping.q.val();
        self.refresh_next.next = self.advance.q.val();
        self.refresh_restart.next = self.driver.restart.val() & !self.wiping.q.val();
        self.frame_done.next = self.wrapped.q.val();

        // The properties.
        self.queue.restarted.next = self.driver.restart.val();
        self.queue.sent.next = self.start.q.val();
        self.queue.nominal.next = (self.m.val() == self.nominal_m.val())
            & (self.n.val() == self.nominal_n.val())
            & (self.nominal_n.val().any() | !self.driver.restart.val());
        self.past_m.d.next = self.m.val();
        self.past_n.d.next = self.n.val();
        if self.start.q.val() {
            self.slots.d.next = self.slots.q.val() + 1;
        }
        if self.turn.q.val() {
            self.slots.d.next = 0.into();
            self.steady.d.next = true;
        }
        if (self.m.val() != self.past_m.q.val()) | (self.n.val() != self.past_n.q.val()) {
            self.steady.d.next = false;
        }
        if self.advance.q.val() {
            self.expected_row.d.next = self.expected_row.q.val() + 1;
            if self.expected_row.q.val() == self.last_line.val() {
                self.expected_row.d.next = 0.into();
            }
        }
        if self.refresh_restart.val() {
            self.expected_row.d.next = 0.into();
        }
        self.refresh_phase_is_m_lines.when.next = self.turn.q.val()
            & !self.partial.q.val()
            & self.steady.q.val()
            & self.past_m.q.val().any();
        self.refresh_phase_is_m_lines.holds.next = self.slots.q.val() == self.past_m.q.val();
        self.partial_phase_is_n_lines.when.next =
            self.turn.q.val() & self.partial.q.val() & self.steady.q.val();
        self.partial_phase_is_n_lines.holds.next = (self.slots.q.val() == self.past_n.q.val())
            | (self.early_end.val()
                & !self.queue.draining.val()
                & (self.slots.q.val() < self.past_n.q.val()));
        self.requests_are_spaced.when.next = self.driver.request.val();
        self.requests_are_spaced.holds.next = !(self.decide.q.val()
            | self.advance.q.val()
            | self.take.q.val()
            | self.skip.q.val()
            | self.turn.q.val()
            | self.turned.q.val()
            | self.start.q.val()
            | self.wiping.q.val());
        self.one_step_at_a_time.holds.next = !(self.advance.q.val() & self.take.q.val())
            & !((self.advance.q.val() | self.take.q.val()) & self.skip.q.val())
            & !((self.advance.q.val() | self.take.q.val() | self.skip.q.val())
                & (self.decide.q.val()
                    | self.turn.q.val()
                    | self.turned.q.val()
                    | self.start.q.val()))
            & !(self.decide.q.val() & (self.turn.q.val() | self.turned.q.val()))
            & !(self.start.q.val()
                & (self.decide.q.val() | self.turn.q.val() | self.turned.q.val()))
            & !(self.turn.q.val() & self.turned.q.val())
            & (self.advance.q.val() | !self.wiping.q.val());
        self.countdown_is_exact.holds.next =
            (self.countdown.q.val() ^ self.full.val()) == self.slots.q.val();
        self.refresh_is_in_order.holds.next = self.refresh_row.val() == self.expected_row.q.val();
    }
}
