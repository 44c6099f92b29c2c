//! The staged writer of JPH0415476B2.

use super::writer_witness::WriterWitness;
use super::{BandWorker, DoseClient, SliceMaker};
use crate::blocks::size::{LARGEST_SIDE, SizeError, index_bits, within};
use crate::blocks::{PeriodTimer, WrapCounter};
use crate::hdl::prelude::*;

/// How a [`StagedWriter`] splits its work.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Staging {
    /// M: the cycles that write a pixel.
    pub cycles: u32,
    /// P: the stages that they are split into, from 1 to M.
    pub stages: u32,
    /// T: the clocks to wait for another character, at least 2.
    pub idle_delay: u32,
    /// Whether a pass begins only one character, as in the patent.
    #[doc(hidden)]
    pub singly: bool,
    /// Whether the glass is an active matrix, so that every pass is a frame.
    pub(crate) framed: bool,
}

impl Staging {
    /// With every waiting character joining each pass.
    pub fn new(cycles: u32, stages: u32, idle_delay: u32) -> Self {
        Self {
            cycles,
            stages,
            idle_delay,
            singly: false,
            framed: false,
        }
    }

    /// For e-paper: the band is the whole panel, and a pass gives each moving dot one frame.
    pub(crate) fn by_frames() -> Self {
        Self {
            framed: true,
            ..Self::new(1, 1, 2)
        }
    }

    /// Each pass begins only one new character, as in the patent. The [`DoseMemory`] must be given
    /// the `cells`.
    ///
    /// [`DoseMemory`]: super::DoseMemory
    #[must_use]
    pub fn one_character_per_pass(self) -> Self {
        Self {
            singly: true,
            ..self
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Step {
    Idle,
    Take,
    Open,
    Begin,
    Load,
    Fire,
    Drive,
    Advance,
}

/// Writes a band of lines in passes, each of which gives every unfinished pixel its next stage.
///
/// A new character shows after one pass, while those before it grow complete. Any P passes in a row
/// have M cycles between them, so the band is not left until all of it is complete. If a pixel
/// that has been driven must go dark, the band is erased and written whole, a line at a time.
/// Reset and the memory's erase also erase the whole panel.
///
/// # Example
///
/// ```
/// use rowscan::Simulator;
/// use rowscan::blocks::panel::storage::{StagedWriter, Staging};
///
/// // 12 cycles in 2 stages, with an idle delay of 1,000 clocks.
/// let writer = StagedWriter::for_panel(240, 64, 8, Staging::new(12, 2, 1000))?;
/// let mut writer = Simulator::new(&writer)?;
/// for port in ["display_on", "band.changed", "doses.inked"] {
///     writer.set(port, 1)?;
/// }
/// // The erase after reset comes first.
/// while writer.get("slice.drive")? == 0 || writer.get("slice.erase")? == 1 {
///     writer.step(1)?;
/// }
/// assert_eq!(writer.get("slice.cycles")?, 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Timing
///
/// One pass over a band of two lines, with 12 cycles in 2 stages. A real dose memory and driver are
/// busy for much longer. A dot repeats a value.
///
/// ```text
/// clock         0  1  2  3  4  5  6  7  8  9  10 11 12 13 14 15 16 17 18
/// band.changed  ‾‾‾______________________________________________________
/// doses.open    ___‾‾‾___________________________________________________
/// doses.start   ______‾‾‾_____________________‾‾‾________________________
/// slice.select  ______‾‾‾_____________________‾‾‾________________________
/// slice.line    1  .  4  .  .  .  .  .  .  .  5  .  .  .  .  .  .  .  6
/// slice.drive   ____________‾‾‾_____________________‾‾‾__________________
/// slice.cycles  6  .  .  .  .  .  .  .  .  .  .  .  .  .  .  .  .  .  .
/// slice.busy    _______________‾‾‾‾‾‾‾‾‾_______________‾‾‾‾‾‾‾‾‾_________
/// pass_done     ___________________________________________________‾‾‾___
/// ```
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct StagedWriter {
    about: About<Self>,
    pinout: Pinout,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The lines to work on.
    pub band: BandWorker,
    /// What their pixels need.
    pub doses: DoseClient,
    /// The panel driver.
    pub slice: SliceMaker,
    /// The memory's erase is running.
    pub erasing: Input<Bit>,
    /// The host wants the picture shown. A change erases the whole panel.
    pub display_on: Input<Bit>,
    /// The band queue has work.
    pub queued: Input<Bit>,
    /// The unfinished character is its row's last, so it is completed with no idle delay.
    pub row_is_full: Input<Bit>,
    /// This erase or rewrite needs another frame.
    #[doc(hidden)]
    pub repeats: Input<Bit>,
    /// Asks for an erase of the whole panel.
    #[doc(hidden)]
    pub wipe: Input<Bit>,
    /// Such an erase is waiting for the moving dots to stop.
    #[doc(hidden)]
    pub wipe_waits: Output<Bit>,
    /// A pass is under way.
    pub passing: Output<Bit>,
    /// The line that it has reached, from the band's first.
    pub band_line: Output<Word>,
    /// The glass does not yet equal memory.
    pub busy: Output<Bit>,
    /// High for one clock as a pass ends.
    pub pass_done: Output<Bit>,
    cycles: Const<Word>,
    short_stage: Const<Word>,
    /// M modulo P: how many of P stages take a cycle more.
    spare: Const<Word>,
    unspared: Const<Word>,
    singly: Const<Bit>,
    /// Every pass is a frame of an active matrix, which must run to the last line. A dot that has
    /// begun to move must finish before an erase, and the erase and the rewrite take many frames.
    framed: Const<Bit>,
    last_line: Const<Word>,
    bridges: Const<Bit>,
    step: Reg<Step>,
    /// This pass only looks for work. A pass of no special kind gives a stage.
    surveying: Reg<Bit>,
    /// This pass erases.
    clearing: Reg<Bit>,
    /// The erase is of the whole panel.
    wiping: Reg<Bit>,
    /// This pass gives an erased band all its cycles at once.
    rewriting: Reg<Bit>,
    wipe_due: Reg<Bit>,
    was_on: Reg<Bit>,
    line: Reg<Word>,
    slices: WrapCounter,
    pass_ends: Reg<Bit>,
    /// Shares the spare cycles out evenly.
    carried: Reg<Word>,
    long_stage: Reg<Bit>,
    stage_cycles: Reg<Word>,
    /// No further character is waited for, so the band is being completed.
    flushing: Reg<Bit>,
    delay: PeriodTimer,
    pass_due: Node<Bit>,
    unfinished: Reg<Bit>,
    witness: WriterWitness,
}

impl StagedWriter {
    /// For a panel of `width` by `height`, in bands of `band_lines` lines.
    pub fn for_panel(
        width: u32,
        height: u32,
        band_lines: u32,
        staging: Staging,
    ) -> Result<Self, SizeError> {
        within("the panel's width", width, 1..=LARGEST_SIDE)?;
        within("the panel's height", height, 1..=LARGEST_SIDE)?;
        within("the lines of a band", band_lines, 1..=height)?;
        within("the number of cycles", staging.cycles, 1..=255)?;
        within("the number of stages", staging.stages, 1..=staging.cycles)?;
        within("the idle delay", staging.idle_delay, 2..=u32::MAX)?;
        let line_bits = index_bits(height);
        let mut writer = Self::new(width, height, band_lines, staging);
        writer.pinout = pinout()
            .port("band.first", line_bits)
            .port("doses.line", line_bits)
            .omit("doses.watched_x")
            .omit("doses.watched_y")
            .port("slice.line", line_bits)
            .port("slice.cycles", bits_for(staging.cycles));
        writer.bridges = Const::new(true);
        writer.doses.watched_x.connect();
        writer.doses.watched_y.connect();
        Ok(writer)
    }

    /// With ports of 32 bits, and no check of the sizes. It keeps release 0.1's timing, in which
    /// `busy` falls for one clock as an erase of the whole panel begins.
    #[doc(hidden)]
    pub fn new(width: u32, height: u32, slices: u32, staging: Staging) -> Self {
        let Staging { cycles, stages, .. } = staging;
        let mut writer = Self {
            pinout: pinout(),
            cycles: Const::of(cycles),
            short_stage: Const::of(cycles / stages),
            spare: Const::of(cycles % stages),
            unspared: Const::of(stages - cycles % stages),
            singly: Const::new(staging.singly),
            framed: Const::new(staging.framed),
            last_line: Const::of(height - 1),
            bridges: Const::new(false),
            wipe_due: Reg::high(),
            was_on: Reg::high(),
            line: Reg::up_to(height - 1).no_reset(),
            slices: WrapCounter::new(slices),
            carried: Reg::up_to(if cycles % stages == 0 { 0 } else { stages - 1 }),
            stage_cycles: Reg::up_to(cycles).no_reset(),
            delay: PeriodTimer::new(staging.idle_delay),
            witness: WriterWitness::new(width, slices, cycles),
            ..Self::default()
        };
        writer.row_is_full.connect();
        writer.repeats.connect();
        writer.wipe.connect();
        writer
    }
}

/// Omits the ports that a parent may leave open.
fn pinout() -> Pinout {
    Pinout::exact()
        .omit("row_is_full")
        .omit("repeats")
        .omit("wipe")
        .omit("wipe_waits")
        .omit("passing")
        .omit("band_line")
}

impl Logic for StagedWriter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, surveying, clearing, wiping, rewriting);
        dff_setup!(self, clock, wipe_due, was_on, line, pass_ends, unfinished);
        dff_setup!(self, clock, carried, long_stage, stage_cycles, flushing);
        clock!(self, clock, slices, delay);

        self.band.take.next = self.step.q.val() == Step::Take;
        self.band.seen.next = self.step.q.val() == Step::Open;
        self.passing.next = self.step.q.val() != Step::Idle;
        self.band_line.next = self.slices.value.val();
        self.band.engaged.next = self.passing.val() | self.doses.staged.val();
        self.band.sweep.next = (self.step.q.val() == Step::Advance) & self.wiping.q.val();
        self.doses.open.next = self.step.q.val() == Step::Open;
        self.doses.start.next =
            (self.step.q.val() == Step::Begin) & (self.framed.val() | !self.clearing.q.val());
        self.doses.wipe.next = (self.step.q.val() == Step::Begin) & self.wiping.q.val();
        self.doses.line.next = self.line.q.val();
        self.doses.survey.next = self.surveying.q.val();
        self.doses.whole.next = self.rewriting.q.val();
        self.doses.column_ready.next = self.slice.column_ready.val();
        self.slice.select.next = (self.step.q.val() == Step::Begin) & !self.surveying.q.val();
        self.slice.line.next = self.line.q.val();
        self.slice.erase.next = self.clearing.q.val();
        self.slice.all.next = self.wiping.q.val();
        self.slice.column_valid.next = self.doses.column_valid.val();
        self.slice.column.next = self.doses.column.val();
        self.slice.drive.next = self.step.q.val() == Step::Fire;
        self.slice.cycles.next = self.stage_cycles.q.val();

        self.long_stage.d.next = self.carried.q.val() >= self.unspared.val();
        self.stage_cycles.d.next = self.short_stage.val();
        if self.long_stage.q.val() {
            self.stage_cycles.d.next = self.short_stage.val() + 1;
        }
        if self.rewriting.q.val() {
            self.stage_cycles.d.next = self.cycles.val();
        }
        if self.clearing.q.val() {
            self.stage_cycles.d.next = 1.into();
        }
        if self.framed.val() & !self.doses.inked.val() {
            self.stage_cycles.d.next = 0.into();
        }

        self.slices.step.next = self.step.q.val() == Step::Advance;
        self.slices.clear.next = self.step.q.val() == Step::Open;
        self.pass_ends.d.next = (self.line.q.val() == self.last_line.val())
            | (!self.framed.val() & (self.slices.last.val() | self.clearing.q.val()));
        self.delay.run.next = (self.step.q.val() == Step::Idle) & self.doses.staged.val();
        if self.delay.tick.val() | self.row_is_full.val() {
            self.flushing.d.next = true;
        }
        if self.band.changed.val() | self.band.take.val() {
            self.flushing.d.next = false;
        }
        self.pass_due.next = self.band.changed.val()
            | self.doses.unbegun.val()
            | (self.doses.staged.val()
                & !self.framed.val()
                & (self.band.waiting.val() | self.flushing.q.val()));
        self.wipe_waits.next = self.wipe_due.q.val();
        self.pass_done.next = false;

        match self.step.q.val() {
            Step::Idle => {
                self.surveying.d.next = false;
                self.clearing.d.next = false;
                self.wiping.d.next = false;
                self.rewriting.d.next = false;
                if self.framed.val() & self.doses.staged.val() {
                    self.step.d.next = Step::Open;
                } else if self.wipe_due.q.val() {
                    if !self.erasing.val() {
                        self.wipe_due.d.next = false;
                        self.clearing.d.next = true;
                        self.wiping.d.next = true;
                        self.step.d.next = Step::Open;
                    }
                } else if self.framed.val() & self.doses.conflict.val() {
                    self.clearing.d.next = true;
                    self.step.d.next = Step::Open;
                } else if self.pass_due.val() {
                    self.surveying.d.next = self.singly.val();
                    self.step.d.next = Step::Open;
                } else if self.band.waiting.val() {
                    self.surveying.d.next = true;
                    self.step.d.next = Step::Take;
                }
            }
            Step::Take => self.step.d.next = Step::Open,
            Step::Open => {
                self.line.d.next = self.band.first.val();
                self.step.d.next = Step::Begin;
            }
            Step::Begin => self.step.d.next = Step::Load,
            Step::Load => {
                if !self.doses.busy.val() & !self.slice.busy.val() {
                    self.step.d.next = Step::Advance;
                    if self.framed.val() {
                        self.step.d.next = Step::Fire;
                    } else if self.doses.conflict.val() {
                        self.surveying.d.next = false;
                        self.clearing.d.next = true;
                        self.step.d.next = Step::Open;
                    } else if self.clearing.q.val() | self.doses.inked.val() {
                        self.step.d.next = Step::Fire;
                    }
                }
            }
            Step::Fire => self.step.d.next = Step::Drive,
            Step::Drive => {
                if !self.slice.busy.val() {
                    self.step.d.next = Step::Advance;
                }
            }
            Step::Advance => {
                self.line.d.next = self.line.q.val() + 1;
                self.step.d.next = Step::Idle;
                if !self.pass_ends.q.val() {
                    self.step.d.next = Step::Begin;
                } else if self.framed.val() & self.repeats.val() {
                    self.step.d.next = Step::Open;
                } else if self.clearing.q.val() {
                    self.clearing.d.next = false;
                    if self.framed.val() | !self.wiping.q.val() {
                        self.rewriting.d.next = true;
                        self.step.d.next = Step::Open;
                    }
                } else if self.surveying.q.val() {
                    self.surveying.d.next = false;
                    if self.doses.staged.val() | self.doses.unbegun.val() {
                        self.step.d.next = Step::Open;
                    }
                } else {
                    self.pass_done.next = true;
                    self.carried.d.next = self.carried.q.val() + self.spare.val();
                    if self.long_stage.q.val() {
                        self.carried.d.next = self.carried.q.val() - self.unspared.val();
                    }
                }
            }
        }

        self.was_on.d.next = self.display_on.val();
        if self.erasing.val() | (self.was_on.q.val() != self.display_on.val()) {
            self.wipe_due.d.next = true;
        }
        if self.framed.val() {
            self.pass_done.next = (self.step.q.val() == Step::Advance) & self.pass_ends.q.val();
            if self.wipe.val() {
                self.wipe_due.d.next = true;
            }
        }
        self.unfinished.d.next = self.band.engaged.val()
            | self.doses.unbegun.val()
            | self.queued.val()
            | (self.wipe_due.q.val() & self.bridges.val());
        self.busy.next = self.unfinished.q.val() | self.queued.val() | self.wipe_due.q.val();

        clock!(self, clock, witness);
        self.witness.line_begins.next = self.step.q.val() == Step::Begin;
        self.witness.line.next = self.line.q.val();
        self.witness.column_valid.next = self.doses.column_valid.val();
        self.witness.column_ready.next = self.slice.column_ready.val();
        self.witness.column.next = self.doses.column.val();
        self.witness.drive.next = self.slice.drive.val() & !self.framed.val();
        self.witness.stage_cycles.next = self.stage_cycles.q.val();
        self.witness.clearing.next = self.clearing.q.val();
        self.witness.wiping.next = self.wiping.q.val();
        self.witness.watched_x.next = self.doses.watched_x.val();
        self.witness.watched_y.next = self.doses.watched_y.val();
        self.witness.band_is_left.next = self.band.take.val();
    }
}
