//! The pins that step the rows and latch the columns.

use crate::hdl::prelude::*;

/// Makes CL1, FLM, M and DISP, and for separately latched drivers the column latch and row enable.
///
/// A pulse rises and falls a fixed time after `step`. All that the glass sees changes as it falls.
/// Every pin is low in reset.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct LineStrobe {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Begin a pulse. Not until the clock in which the one before has `commit`.
    pub step: Input<Bit>,
    /// With `step`: a line begins, so the pulse is on CL1 too.
    pub line_start: Input<Bit>,
    /// With `step`: a row is passed by, so the pulse is on CL1 and only the marker is taken.
    pub skip: Input<Bit>,
    /// With `line_start`: the line is a frame's first.
    pub marker: Input<Bit>,
    /// With `line_start`: the line's polarity.
    pub polarity: Input<Bit>,
    /// With `line_start`: the line is lit.
    pub lit: Input<Bit>,
    /// From the clock after `step` until `commit`: this is the valid period.
    pub valid: Input<Bit>,
    /// The columns are still being shifted.
    pub shifting: Input<Bit>,
    /// Turn the display off at once. The pulses go on, and the first after this falls lights it.
    pub blank: Input<Bit>,
    /// The rows and columns change at the next clock, as the pulse falls or the display is blanked.
    pub commit: Output<Bit>,
    /// With `commit`: select the row.
    pub select: Output<Bit>,
    /// With `commit`: the line is lit.
    pub line_lit: Output<Bit>,
    /// The line pulse.
    pub cl1: Output<Bit>,
    /// The first-line marker, from one rise of CL1 to the next.
    pub flm: Output<Bit>,
    /// The polarity.
    pub m: Output<Bit>,
    /// The display is on.
    pub disp: Output<Bit>,
    /// A pulse for each step of the valid period.
    pub load: Output<Bit>,
    /// High for the valid period.
    pub row_enable: Output<Bit>,
    /// For properties: the clocks until the pulse has `commit`, or zero if none is under way.
    pub clocks_left: Output<Word>,
    length: Const<Word>,
    before_rise: Const<Word>,
    rises_at_once: Const<Bit>,
    /// The clocks until `falling`.
    left: Reg<Word>,
    /// A pulse has been begun, and `left` is counting.
    timing: Reg<Bit>,
    /// The pulse rises at the next clock.
    rising: Reg<Bit>,
    /// The pulse falls at the next clock.
    falling: Reg<Bit>,
    /// The pulse begins a line.
    new_line: Reg<Bit>,
    line_marker: Reg<Bit>,
    line_polarity: Reg<Bit>,
    /// The line is to be lit.
    showing: Reg<Bit>,
    cl1_pin: Reg<Bit>,
    flm_pin: Reg<Bit>,
    m_pin: Reg<Bit>,
    disp_pin: Reg<Bit>,
    load_pin: Reg<Bit>,
    row_enable_pin: Reg<Bit>,
    /// The columns are complete before they are latched.
    columns_are_ready: Assertion,
    /// One pulse is over before the next begins.
    pulses_do_not_overlap: Assertion,
}

impl LineStrobe {
    /// The pulse rises `delay` + 2 clocks after `step`, and is high for `high`, at least one.
    pub fn new(delay: u32, high: u32) -> Self {
        let pin = || Reg::default().pin();
        Self {
            length: Const::of(delay + high),
            before_rise: Const::of(high + 1),
            rises_at_once: Const::new(delay == 0),
            left: Reg::up_to(delay + high).no_reset(),
            cl1_pin: pin(),
            flm_pin: pin(),
            m_pin: pin(),
            disp_pin: pin(),
            load_pin: pin(),
            row_enable_pin: pin(),
            ..Self::default()
        }
    }
}

impl Logic for LineStrobe {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, left, timing, rising, falling);
        dff_setup!(self, clock, new_line, line_marker, line_polarity, showing);
        dff_setup!(self, clock, cl1_pin, flm_pin, m_pin, disp_pin);
        dff_setup!(self, clock, load_pin, row_enable_pin);

        self.rising.d.next = self.timing.q.val() & (self.left.q.val() == self.before_rise.val());
        if self.rises_at_once.val() {
            self.rising.d.next = self.step.val();
        }
        self.falling.d.next = self.timing.q.val() & (self.left.q.val() == 1);
        if self.timing.q.val() {
            self.left.d.next = self.left.q.val() - 1;
            self.timing.d.next = self.left.q.val() != 1;
        }
        if self.step.val() {
            self.left.d.next = self.length.val();
            self.timing.d.next = true;
            self.new_line.d.next = self.line_start.val() | self.skip.val();
        }
        if self.line_start.val() | self.skip.val() {
            self.line_marker.d.next = self.marker.val();
        }
        if self.line_start.val() {
            self.line_polarity.d.next = self.polarity.val();
            self.showing.d.next = self.lit.val();
        }

        self.commit.next = self.falling.q.val() | self.blank.val();
        self.line_lit.next = self.showing.q.val() & !self.blank.val();
        self.select.next = self.valid.val() & self.line_lit.val();
        if self.rising.q.val() {
            self.cl1_pin.d.next = self.new_line.q.val();
            self.load_pin.d.next = self.valid.val();
            self.flm_pin.d.next = self.line_marker.q.val();
        }
        if self.falling.q.val() {
            self.cl1_pin.d.next = false;
            self.load_pin.d.next = false;
            self.m_pin.d.next = self.line_polarity.q.val();
        }
        if self.commit.val() {
            self.disp_pin.d.next = self.line_lit.val();
            self.row_enable_pin.d.next = self.select.val();
        }

        self.cl1.next = self.cl1_pin.q.val();
        self.flm.next = self.flm_pin.q.val();
        self.m.next = self.m_pin.q.val();
        self.disp.next = self.disp_pin.q.val();
        self.load.next = self.load_pin.q.val();
        self.row_enable.next = self.row_enable_pin.q.val();

        self.clocks_left.next = 0.into();
        if self.timing.q.val() {
            self.clocks_left.next = self.left.q.val();
        }
        self.columns_are_ready.when.next = self.rising.q.val();
        self.columns_are_ready.holds.next = !self.shifting.val();
        self.pulses_do_not_overlap.when.next = self.step.val();
        self.pulses_do_not_overlap.holds.next = !self.timing.q.val();
    }
}
