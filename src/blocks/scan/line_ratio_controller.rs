//! The line-ratio controller (JP2931363B2).

use super::fifo_pair::QueueReader;
use super::line_ratio::{LineRatio, RatioRules};
use super::ratio_state::RatioState;
use super::ratio_witness::RatioWitness;
use crate::blocks::size::{LARGEST_SIDE, SizeError, index_bits, require, within};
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

/// Alternates M lines from the refresh counter with N lines from the draining FIFO.
///
/// It chooses only when the driver asks, so no choice goes stale. If a whole turn of both phases
/// yields nothing, it gives a refresh line. After reset it runs the refresh counter
/// through every line, to clear the FIFO pair's dirty flags.
///
/// # Example
///
/// ```
/// use rowscan::Simulator;
/// use rowscan::blocks::scan::{LineRatio, LineRatioController};
///
/// let mut ratio = Simulator::new(&LineRatioController::with_ratio(240, LineRatio::fixed(4, 2))?)?;
/// ratio.set("refresh_row", 239)?;
/// ratio.set("refresh_row_last", 1)?;
/// ratio.step(2)?;
/// assert_eq!(ratio.get("driver.available")?, 1);
/// ratio.set("driver.request", 1)?;
/// ratio.step(1)?;
/// ratio.set("driver.request", 0)?;
/// ratio.step(2)?;
/// assert_eq!((ratio.get("driver.start")?, ratio.get("driver.line")?), (1, 239));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Timing
///
/// At 1:1, with line 7 written. Each change of phase adds three clocks. A dot repeats a value.
///
/// ```text
/// clock           0  1  2  3  4  5  6  7  8  9  10 11 12 13 14 15 16 17 18
/// driver.request  ___‾‾‾_________‾‾‾__________________‾‾‾__________________
/// refresh_next    _________‾‾‾_______________________________________‾‾‾___
/// refresh_row     0  .  .  .  1  .  .  .  .  .  .  .  .  .  .  .  .  .  2
/// queue.swap      _____________________‾‾‾_________________________________
/// queue.draining  ________________________‾‾‾‾‾‾‾‾‾________________________
/// queue.take      ______________________________‾‾‾________________________
/// driver.start    ____________‾‾‾__________________‾‾‾__________________‾‾‾
/// driver.line     9  .  .  .  0  .  .  .  .  .  .  7  .  .  .  .  .  .  1
/// ```
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct LineRatioController {
    about: About<Self>,
    pinout: Pinout,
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
    /// `refresh_row` is the last line.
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
    /// Refresh has chosen every line since the blanking began.
    pub(crate) filled: Output<Bit>,
    bits: Const<Word>,
    full: Const<Word>,
    early_end: Const<Bit>,
    deferred: Const<Bit>,
    fixed: Const<Bit>,
    blanks: Const<Bit>,
    guards_laps: Const<Bit>,
    refills: Const<Bit>,
    preempts: Const<Bit>,
    /// The design's own ratio.
    ratio_m: Const<Word>,
    ratio_n: Const<Word>,
    state: Reg<RatioState>,
    held_m: Reg<Word>,
    held_n: Reg<Word>,
    /// A line has been sent since reset.
    running: Reg<Bit>,
    /// Refresh has just returned to the top.
    wrapped: Reg<Bit>,
    /// Refresh takes the last line.
    lap_ends: Node<Bit>,
    /// Refresh has taken the last line since reset.
    lapped: Reg<Bit>,
    /// The glass may hold an old picture, so refresh runs whatever M and the power setting are.
    blanking: Node<Bit>,
    /// The lines of a refresh phase.
    quota: Node<Word>,
    /// This lap has been restarted once. It now runs to its end, so that no line starves.
    restarted: Reg<Bit>,
    /// Refresh is sent back to the top.
    restarts: Node<Bit>,
    /// The phase: partial rewrite, or else refresh.
    partial: Reg<Bit>,
    /// The lines sent in this phase, inverted: adding M carries while fewer than M have gone.
    countdown: Reg<Word>,
    /// Minus one for each line sent, and otherwise zero. It costs less than a clock enable.
    count_step: Node<Word>,
    /// Fewer than M lines, and fewer than N, have gone in this phase.
    below_m: Reg<Bit>,
    below_n: Reg<Bit>,
    /// No line has gone since the last swap.
    dry: Reg<Bit>,
    /// The last partial phase had no line to send, so this refresh phase owes it nothing.
    rested: Reg<Bit>,
    /// A write ends this refresh phase.
    urgent: Reg<Bit>,
    /// The dirty flags are being cleared.
    wiping: Node<Bit>,
    /// The refresh counter steps.
    advance: Node<Bit>,
    take: Node<Bit>,
    turn: Node<Bit>,
    start: Node<Bit>,
    spare: Reg<Bit>,
    line: Reg<Word>,
    /// Refresh may send a line.
    refresh_due: Reg<Bit>,
    refreshes: Reg<Bit>,
    available: Reg<Bit>,
    /// A written line has been chosen, and then is being sent.
    chosen: Reg<Bit>,
    sending: Reg<Bit>,
    witness: RatioWitness,
}

impl LineRatioController {
    /// For a panel of 1 to 16,384 `lines`.
    pub fn with_ratio(lines: u32, ratio: LineRatio) -> Result<Self, SizeError> {
        let (m, n) = ratio.lines;
        within("the number of lines", lines, 1..=LARGEST_SIDE)?;
        if ratio.fixed {
            within("M", m, 0..=255)?;
            within("N", n, 0..=255)?;
            require(m + n > 0, "a ratio of 0:0 sends no line")?;
        } else {
            within("the largest M or N", m, 1..=255)?;
        }
        require(
            !(ratio.preempts && ratio.padded),
            "a padded partial phase cannot preempt",
        )?;
        let bits = bits_for(m.max(n));
        let mut block = Self::new(RatioRules {
            early_end: !ratio.padded,
            deferred: ratio.deferred && !ratio.fixed,
            ..RatioRules::new(lines, bits, ratio.lines)
        });
        block.fixed = Const::new(ratio.fixed);
        block.blanks = Const::new(ratio.blanks);
        block.guards_laps = Const::new(ratio.restarts);
        block.refills = Const::new(ratio.refills);
        block.preempts = Const::new(ratio.preempts);
        if ratio.restarts {
            block.witness.limit_laps(lines);
        }
        if ratio.preempts {
            block.witness.allow_preemption();
        }
        let restarts = ratio.restarts || ratio.refills;

        let ratio_bits = if ratio.fixed { 0 } else { bits };
        let width = index_bits(lines);
        block.pinout = Pinout::exact()
            .port("driver.line", width)
            .port("driver.spare", ratio.padded.into())
            .port("driver.upkeep", ratio.low_power.into())
            .port("driver.restart", restarts.into())
            .port("queue.line", width)
            .port("queue.oldest", width)
            .omit("queue.sent")
            .omit("queue.nominal")
            .omit("queue.restarted")
            .port("refresh_lines", ratio_bits)
            .port("partial_lines", ratio_bits)
            .port("low_power", ratio.low_power.into())
            .port("refresh_row", width)
            .port("refresh_restart", restarts.into())
            .omit("filled")
            .port("m", ratio_bits)
            .port("n", ratio_bits);
        if ratio.fixed {
            block.refresh_lines.connect();
            block.partial_lines.connect();
        }
        if !ratio.low_power {
            block.low_power.connect();
            block.driver.upkeep.connect();
        }
        if !restarts {
            block.driver.restart.connect();
        }
        Ok(block)
    }

    /// With every port, each 32 bits wide. It obeys every restart.
    #[doc(hidden)]
    pub fn new(rules: RatioRules) -> Self {
        let number = || Reg::bits(rules.bits);
        Self {
            bits: Const::of(rules.bits),
            full: Const::of(low_bits(rules.bits)),
            fixed: Const::new(false),
            blanks: Const::new(false),
            guards_laps: Const::new(false),
            refills: Const::new(false),
            preempts: Const::new(false),
            pinout: Pinout::default().omit("filled"),
            early_end: Const::new(rules.early_end),
            deferred: Const::new(rules.deferred),
            ratio_m: Const::of(rules.nominal.0),
            ratio_n: Const::of(rules.nominal.1),
            held_m: number(),
            held_n: number(),
            countdown: number().reset_to(u32::MAX),
            line: Reg::up_to(rules.lines - 1).no_reset(),
            witness: RatioWitness::new(rules),
            ..Self::default()
        }
    }
}

impl Logic for LineRatioController {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held_m, held_n, running, wrapped, state);
        dff_setup!(self, clock, partial, countdown, below_m, below_n, dry);
        dff_setup!(self, clock, spare, line, refresh_due, refreshes);
        dff_setup!(self, clock, available, chosen, sending, lapped, restarted);
        dff_setup!(self, clock, rested, urgent);

        // The ratio. With no refresh a frame never ends, so a change cannot wait for that.
        self.m.next = self.refresh_lines.val() & self.full.val();
        self.n.next = self.partial_lines.val() & self.full.val();
        if self.deferred.val() {
            self.m.next = self.held_m.q.val();
            self.n.next = self.held_n.q.val();
        }
        if self.fixed.val() {
            self.m.next = self.ratio_m.val();
            self.n.next = self.ratio_n.val();
        }
        if self.wrapped.q.val() | !self.running.q.val() | !self.refreshes.q.val() {
            self.held_m.d.next = self.refresh_lines.val();
            self.held_n.d.next = self.partial_lines.val();
        }
        self.refreshes.d.next = self.m.val().any();
        self.blanking.next = self.blanks.val() & !self.lapped.q.val();
        self.quota.next = self.m.val();
        if self.blanking.val() & !self.refreshes.q.val() {
            self.quota.next = self.m.val() | 1;
        }
        self.below_m.d.next =
            ((self.countdown.q.val() + self.quota.val()) >> self.bits.val()).any();
        self.below_n.d.next = ((self.countdown.q.val() + self.n.val()) >> self.bits.val()).any();

        // The choice.
        match self.state.q.val() {
            RatioState::Wipe => {
                if self.refresh_row_last.val() {
                    self.state.d.next = RatioState::Idle;
                }
            }
            RatioState::Idle => {}
            RatioState::Decide => {
                if !self.partial.q.val()
                    & ((self.below_m.q.val() & !self.urgent.q.val()) | self.dry.q.val())
                {
                    self.state.d.next = RatioState::Advance;
                } else if self.partial.q.val() & self.below_n.q.val() & self.queue.draining.val() {
                    self.state.d.next = RatioState::Take;
                } else if self.partial.q.val() & self.below_n.q.val() & !self.early_end.val() {
                    self.state.d.next = RatioState::Skip;
                } else {
                    self.state.d.next = RatioState::Turn;
                }
            }
            RatioState::Advance => self.state.d.next = RatioState::Start,
            RatioState::Take => self.state.d.next = RatioState::Start,
            RatioState::Skip => self.state.d.next = RatioState::Start,
            RatioState::Turn => self.state.d.next = RatioState::Turned,
            RatioState::Turned => self.state.d.next = RatioState::Decide,
            RatioState::Start => self.state.d.next = RatioState::Idle,
        }
        if self.driver.request.val() {
            self.state.d.next = RatioState::Decide;
        }
        self.wiping.next = self.state.q.val() == RatioState::Wipe;
        self.advance.next = self.wiping.val() | (self.state.q.val() == RatioState::Advance);
        self.take.next = self.state.q.val() == RatioState::Take;
        self.turn.next = self.state.q.val() == RatioState::Turn;
        self.start.next = self.state.q.val() == RatioState::Start;

        // Acting on it.
        if self.take.val() {
            self.line.d.next = self.queue.oldest.val();
        }
        if self.advance.val() {
            self.line.d.next = self.refresh_row.val();
        }
        self.spare.d.next = (self.state.q.val() == RatioState::Skip) & !self.early_end.val();
        self.count_step.next = 0.into();
        if self.start.val() {
            self.count_step.next = self.full.val();
            self.running.d.next = true;
        }
        self.countdown.d.next = self.countdown.q.val() + self.count_step.val();
        if self.turn.val() {
            self.countdown.d.next = self.full.val();
            self.partial.d.next = !self.partial.q.val();
        }
        self.dry.d.next =
            (self.dry.q.val() & !self.start.val()) | (self.turn.val() & !self.partial.q.val());
        if self.turn.val() {
            self.rested.d.next = self.dry.q.val();
        }
        self.urgent.d.next =
            self.preempts.val() & self.rested.q.val() & self.queue.collecting.val();

        // The laps of refresh.
        self.lap_ends.next = !self.wiping.val() & self.advance.val() & self.refresh_row_last.val();
        self.restarts.next = self.driver.restart.val()
            & !self.wiping.val()
            & !(self.guards_laps.val() & self.restarted.q.val());
        self.wrapped.d.next = self.lap_ends.val() | (self.restarts.val() & !self.refills.val());
        self.restarted.d.next =
            (self.restarted.q.val() | self.restarts.val()) & !self.lap_ends.val();
        self.lapped.d.next = (self.lapped.q.val() | self.lap_ends.val())
            & !(self.restarts.val() & self.refills.val());
        self.filled.next = self.lapped.q.val();

        // Whether to send at all.
        self.refresh_due.d.next = !self.low_power.val()
            | self.driver.upkeep.val()
            | (self.refresh_due.q.val() & !self.start.val());
        self.available.d.next = self.queue.collecting.val()
            | self.queue.draining.val()
            | (((self.refresh_due.q.val() & self.refreshes.q.val()) | self.blanking.val())
                & !self.wiping.val());
        self.chosen.d.next = self.take.val()
            | self.blanking.val()
            | (self.chosen.q.val() & !self.driver.progress.val());
        if self.driver.progress.val() {
            self.sending.d.next = self.chosen.q.val();
        }
        self.busy.next = self.queue.collecting.val()
            | self.queue.draining.val()
            | self.chosen.q.val()
            | self.sending.q.val();

        self.driver.available.next = self.available.q.val();
        self.driver.start.next = self.start.val();
        self.driver.spare.next = self.spare.q.val();
        self.driver.line.next = self.line.q.val();
        self.queue.swap.next = self.turn.val() & !self.partial.q.val();
        self.queue.take.next = self.take.val();
        self.queue.line.next = self.line.q.val();
        self.queue.wiping.next = self.wiping.val();
        self.refresh_next.next = self.advance.val();
        self.refresh_restart.next = self.restarts.val();
        self.frame_done.next = self.wrapped.q.val();

        // For a FIFO pair that holds its own latency assertions.
        self.queue.restarted.next = self.driver.restart.val();
        self.queue.sent.next = self.start.val();
        self.queue.nominal.next = (self.m.val() == self.ratio_m.val())
            & (self.n.val() == self.ratio_n.val())
            & (self.ratio_n.val().any() | !self.driver.restart.val());

        clock!(self, clock, witness);
        self.witness.state.next = self.state.q.val();
        self.witness.request.next = self.driver.request.val();
        self.witness.start.next = self.start.val();
        self.witness.advance.next = self.advance.val();
        self.witness.restart.next = self.refresh_restart.val();
        self.witness.refresh_row.next = self.refresh_row.val();
        self.witness.turn.next = self.turn.val();
        self.witness.partial.next = self.partial.q.val();
        self.witness.draining.next = self.queue.draining.val();
        self.witness.dry.next = self.dry.q.val();
        self.witness.rested.next = self.rested.q.val() & self.preempts.val();
        self.witness.countdown.next = self.countdown.q.val();
        self.witness.m.next = self.quota.val();
        self.witness.n.next = self.n.val();
    }
}
