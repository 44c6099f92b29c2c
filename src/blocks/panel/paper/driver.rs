//! The source and gate drivers of parallel e-paper.

use crate::blocks::panel::storage::SliceTaker;
use crate::blocks::{PeriodTimer, WrapCounter};
use crate::hdl::prelude::*;

/// The gate clocks after the last row.
const TAIL: u32 = 5;

/// A [`PaperDriver`]'s times, in clocks.
#[derive(Clone, Copy, Debug)]
pub struct PaperTiming {
    /// A dot, which is a quarter of CL's period.
    pub dot: u32,
    /// The periods of CL between a row's last byte and LE.
    pub latch_periods: u32,
    /// LE's high time, and the waits before and after it.
    pub latch: u32,
    /// CKV's high time on a row that is skipped, and its low time. Both are at least 4.
    pub gate: [u32; 2],
    /// Its longest high time on a row that is driven.
    pub longest_drive: u32,
    /// The edge of CKV that selects the top row, from 2.
    pub first_edge: u32,
    pub frame: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Row {
    Shift,
    /// CL runs on.
    Trail,
    Setup,
    /// The gate has yet to finish the row before.
    Wait,
    Latch,
    Hold,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Part {
    Rest,
    Lead,
    Rows,
    Tail,
}

/// Shifts each row in while the one before is driven, and clocks the gate past the rows that have
/// nothing to drive. Frames start at a steady rate, since a dot keeps its voltage until the next.
///
/// If the supply fails, the pins go low at once and stay low until the glass is cleared afresh.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct PaperDriver {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The writer. A row of no cycles is skipped.
    pub slice: SliceTaker,
    /// With a column that is driven: it is driven towards white.
    pub lightens: Input<Bit>,
    /// The frame's last row has been given.
    pub pass_done: Input<Bit>,
    /// The clocks for which a row is driven, less two.
    pub row_clocks: Input<Word>,
    /// The frame is the first of the clear of unknown glass.
    pub afresh: Input<Bit>,
    /// The rails are up, so the pins may be high.
    pub live: Input<Bit>,
    /// They will stay up, so a frame may begin.
    pub ready: Input<Bit>,
    /// The supply has failed.
    pub lost: Input<Bit>,
    /// The writer has work left.
    pub writing: Input<Bit>,
    /// It has, or a frame is under way.
    pub busy: Output<Bit>,
    /// Four dots, with the first in the top bits.
    pub data: Output<Word>,
    /// The source driver's clock.
    pub cl: Output<Bit>,
    /// Its latch.
    pub le: Output<Bit>,
    /// Its output enable.
    pub oe: Output<Bit>,
    /// Low while a row's bytes are shifted.
    pub sth: Output<Bit>,
    /// The gate driver's clock.
    pub ckv: Output<Bit>,
    /// Low to start a frame.
    pub spv: Output<Bit>,
    /// The gate driver's output enable.
    pub mode: Output<Bit>,
    /// CKV's times, less two.
    gate_high: Const<Word>,
    gate_low: Const<Word>,
    row: Reg<Row>,
    part: Reg<Part>,
    pace: WrapCounter,
    takes: Reg<Bit>,
    /// A dot of nothing, which keeps CL running. It comes when a real one would.
    idling: Reg<Word>,
    has_dot: Node<Bit>,
    dots: WrapCounter,
    gathered: Reg<Word>,
    code: Node<Word>,
    trail: WrapCounter,
    latch: WrapCounter,
    driven: Reg<Bit>,
    asked: Reg<Bit>,
    closing: Reg<Bit>,
    period: PeriodTimer,
    /// The last frame's period has yet to end.
    timing: Reg<Bit>,
    /// The frame's `row_clocks`, as the next frame's come before its last row is over.
    drive_clocks: Reg<Word>,
    timer: Reg<Word>,
    expired: Reg<Bit>,
    /// The time that is running is that of a driven row.
    long: Reg<Bit>,
    is_free: Node<Bit>,
    /// A frame begins.
    opens: Node<Bit>,
    restarts: Node<Bit>,
    pulses: Node<Bit>,
    lead: WrapCounter,
    tail: WrapCounter,
    muted: Reg<Bit>,
    shows: Node<Bit>,
    shifted: Reg<Word>,
    shifting: Reg<Bit>,
    outputs_on: Reg<Bit>,
    gate_clock: Reg<Bit>,
    starting: Reg<Bit>,
    gate_on: Reg<Bit>,
    working: Reg<Bit>,
    data_pins: Reg<Word>,
    cl_pin: Reg<Bit>,
    le_pin: Reg<Bit>,
    oe_pin: Reg<Bit>,
    sth_pin: Reg<Bit>,
    ckv_pin: Reg<Bit>,
    spv_pin: Reg<Bit>,
    mode_pin: Reg<Bit>,
    /// No row is selected between frames.
    no_row_is_left_on: Assertion,
}

impl PaperDriver {
    pub fn new(timing: PaperTiming) -> Self {
        let ([high, low], pin) = (timing.gate, || Reg::default().pin());
        Self {
            gate_high: Const::of(high - 2),
            gate_low: Const::of(low - 2),
            pace: WrapCounter::new(timing.dot),
            idling: Reg::bits(3),
            dots: WrapCounter::new(4),
            gathered: Reg::bits(6).no_reset(),
            trail: WrapCounter::new(timing.latch_periods + 1),
            latch: WrapCounter::new(timing.latch),
            period: PeriodTimer::new(timing.frame - 1),
            drive_clocks: Reg::up_to(timing.longest_drive - 2).reset_to(timing.longest_drive - 2),
            timer: Reg::up_to(high.max(low).max(timing.longest_drive) - 2),
            lead: WrapCounter::new(timing.first_edge - 1),
            tail: WrapCounter::new(TAIL),
            shifted: Reg::bits(8),
            working: pin(),
            data_pins: Reg::bits(8).pin(),
            cl_pin: pin(),
            le_pin: pin(),
            oe_pin: pin(),
            sth_pin: pin(),
            ckv_pin: pin(),
            spv_pin: pin(),
            mode_pin: pin(),
            ..Self::default()
        }
    }
}

impl Logic for PaperDriver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, row, part, takes, idling, gathered, driven);
        dff_setup!(
            self,
            clock,
            asked,
            closing,
            timing,
            timer,
            expired,
            long,
            drive_clocks
        );
        dff_setup!(
            self, clock, muted, shifted, shifting, outputs_on, gate_clock
        );
        dff_setup!(self, clock, starting, gate_on, working, data_pins, cl_pin);
        dff_setup!(
            self, clock, le_pin, oe_pin, sth_pin, ckv_pin, spv_pin, mode_pin
        );
        clock!(self, clock, pace, dots, trail, latch, period, lead, tail);

        // Dots become bytes. CL rises half way through each.
        self.pace.step.next = true;
        self.pace.clear.next = false;
        self.takes.d.next = self.pace.last.val()
            & (self.part.q.val() == Part::Rows)
            & !self.closing.q.val()
            & !self.pass_done.val();
        self.slice.column_ready.next = self.takes.q.val();
        self.idling.d.next =
            (self.idling.q.val() << 1) | bit_cast::<32, 1>(self.takes.q.val().into());
        self.has_dot.next = self.slice.column_valid.val()
            | (self.idling.q.val().get_bit(2) & (self.row.q.val() == Row::Trail));
        self.code.next = 0.into();
        if self.slice.column_valid.val() & self.slice.column.val() {
            self.code.next = 1.into();
            if self.lightens.val() {
                self.code.next = 2.into();
            }
        }
        self.dots.step.next = self.has_dot.val();
        self.dots.clear.next = false;
        if self.has_dot.val() {
            self.gathered.d.next = (self.gathered.q.val() << 2) | self.code.val();
            if self.dots.last.val() {
                self.shifted.d.next = (self.gathered.q.val() << 2) | self.code.val();
                self.shifting.d.next = self.slice.column_valid.val();
            }
        }
        self.trail.step.next = self.idling.q.val().get_bit(2)
            & (self.row.q.val() == Row::Trail)
            & self.dots.last.val();
        self.trail.clear.next = false;

        // The gate.
        self.is_free.next = self.expired.q.val() & !self.gate_clock.q.val();
        self.pulses.next = false;
        self.restarts.next = self.expired.q.val() & self.gate_clock.q.val();
        self.lead.step.next = self.is_free.val() & (self.part.q.val() == Part::Lead);
        self.lead.clear.next = false;
        self.tail.step.next = self.is_free.val() & (self.part.q.val() == Part::Tail);
        self.tail.clear.next = false;
        self.period.run.next = self.timing.q.val();
        self.opens.next = self.is_free.val()
            & (self.part.q.val() == Part::Rest)
            & self.asked.q.val()
            & !self.timing.q.val()
            & (self.ready.val() | (self.muted.q.val() & !self.afresh.val()));
        // As one expression, since a clock enable would lengthen this path.
        self.timing.d.next = self.opens.val() | (self.timing.q.val() & !self.period.tick.val());
        if self.expired.q.val() {
            self.long.d.next = false;
        }
        if self.expired.q.val() & self.gate_clock.q.val() {
            self.gate_clock.d.next = false;
            self.starting.d.next = false;
        }
        match self.part.q.val() {
            Part::Rest => {
                if self.opens.val() {
                    self.part.d.next = Part::Lead;
                    self.restarts.next = true;
                    self.starting.d.next = true;
                    self.gate_on.d.next = true;
                    self.muted.d.next = self.muted.q.val() & !self.afresh.val();
                }
            }
            Part::Lead => {
                self.drive_clocks.d.next = self.row_clocks.val();
                self.pulses.next = self.is_free.val();
                if self.is_free.val() & self.lead.last.val() {
                    self.part.d.next = Part::Rows;
                }
            }
            Part::Rows => {
                if self.is_free.val() & (self.row.q.val() == Row::Wait) {
                    self.pulses.next = true;
                    self.long.d.next = self.driven.q.val();
                    self.outputs_on.d.next = true;
                }
                if self.is_free.val() & self.closing.q.val() {
                    self.part.d.next = Part::Tail;
                    self.restarts.next = true;
                    self.closing.d.next = false;
                    self.gate_on.d.next = false;
                    self.outputs_on.d.next = false;
                }
            }
            Part::Tail => {
                self.pulses.next = self.is_free.val();
                if self.is_free.val() & self.tail.last.val() {
                    self.part.d.next = Part::Rest;
                }
            }
        }
        if !self.expired.q.val() {
            self.timer.d.next = self.timer.q.val() + 1;
        }
        if self.long.q.val() {
            self.expired.d.next =
                self.expired.q.val() | (self.timer.q.val() == self.drive_clocks.q.val());
        } else if self.gate_clock.q.val() {
            self.expired.d.next =
                self.expired.q.val() | (self.timer.q.val() == self.gate_high.val());
        } else {
            self.expired.d.next =
                self.expired.q.val() | (self.timer.q.val() == self.gate_low.val());
        }
        if self.pulses.val() {
            self.gate_clock.d.next = true;
        }
        if self.pulses.val() | self.restarts.val() {
            self.expired.d.next = false;
        }
        if self.expired.q.val() {
            self.timer.d.next = 0.into();
        }
        if self.slice.select.val() {
            self.asked.d.next = true;
        }
        if self.pass_done.val() {
            self.asked.d.next = false;
            self.closing.d.next = true;
        }

        // The row.
        self.latch.step.next = (self.row.q.val() == Row::Setup)
            | (self.row.q.val() == Row::Latch)
            | (self.row.q.val() == Row::Hold);
        self.latch.clear.next = false;
        match self.row.q.val() {
            Row::Shift => {
                self.driven.d.next = self.slice.cycles.val().get_bit(0);
                if self.slice.drive.val() & self.slice.cycles.val().get_bit(0) {
                    self.row.d.next = Row::Trail;
                } else if self.slice.drive.val() {
                    self.row.d.next = Row::Wait;
                }
            }
            Row::Trail => {
                if self.idling.q.val().get_bit(2) & self.dots.last.val() & self.trail.last.val() {
                    self.row.d.next = Row::Setup;
                }
            }
            Row::Setup => {
                if self.latch.last.val() {
                    self.row.d.next = Row::Wait;
                }
            }
            Row::Wait => {
                if self.is_free.val() & self.driven.q.val() {
                    self.row.d.next = Row::Latch;
                } else if self.is_free.val() {
                    self.row.d.next = Row::Shift;
                }
            }
            Row::Latch => {
                if self.latch.last.val() {
                    self.row.d.next = Row::Hold;
                }
            }
            Row::Hold => {
                if self.latch.last.val() {
                    self.row.d.next = Row::Shift;
                }
            }
            _ => self.row.d.next = Row::Shift,
        }
        self.slice.busy.next = self.row.q.val() != Row::Shift;
        self.working.d.next =
            self.writing.val() | (self.part.q.val() != Part::Rest) | self.gate_clock.q.val();
        self.busy.next = self.working.q.val();

        // The pins.
        if self.lost.val() {
            self.muted.d.next = true;
        }
        self.shows.next = self.live.val() & !self.muted.q.val();
        self.data_pins.d.next = 0.into();
        if self.shows.val() {
            self.data_pins.d.next = self.shifted.q.val();
        }
        self.cl_pin.d.next = self.shows.val() & self.dots.value.val().get_bit(1);
        self.le_pin.d.next = self.shows.val() & (self.row.q.val() == Row::Latch);
        self.oe_pin.d.next = self.shows.val() & self.outputs_on.q.val();
        self.sth_pin.d.next = self.live.val() & (self.muted.q.val() | !self.shifting.q.val());
        self.ckv_pin.d.next = self.shows.val() & self.gate_clock.q.val();
        self.spv_pin.d.next = self.live.val() & (self.muted.q.val() | !self.starting.q.val());
        self.mode_pin.d.next = self.shows.val() & self.gate_on.q.val();
        self.data.next = self.data_pins.q.val();
        self.cl.next = self.cl_pin.q.val();
        self.le.next = self.le_pin.q.val();
        self.oe.next = self.oe_pin.q.val();
        self.sth.next = self.sth_pin.q.val();
        self.ckv.next = self.ckv_pin.q.val();
        self.spv.next = self.spv_pin.q.val();
        self.mode.next = self.mode_pin.q.val();

        self.no_row_is_left_on.when.next = self.part.q.val() == Part::Rest;
        self.no_row_is_left_on.holds.next = !self.gate_on.q.val() & !self.outputs_on.q.val();
    }
}
