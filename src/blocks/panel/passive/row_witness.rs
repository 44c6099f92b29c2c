//! When a row may be selected. It is all assertions, so it costs no logic.

use crate::hdl::prelude::*;

/// Watches the pins that select rows, and times the valid period with counters of its own.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct RowWitness {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The row electrodes, or the pin that enables the row driver.
    pub rows: Vec<Input<Word>>,
    /// The pin that turns the display on.
    pub disp: Input<Bit>,
    /// A line clock begins.
    pub step: Input<Bit>,
    /// With `step`: so does a line.
    pub line_start: Input<Bit>,
    /// With `line_start`: the line is in uniform mode.
    pub uniform: Input<Bit>,
    /// The clocks since the oscillator's cycle began.
    pub phase: Input<Word>,
    /// The steps that the `PwmCounter` has left.
    pub counter_left: Input<Word>,
    /// The clocks that the `LineStrobe` has left.
    pub strobe_left: Input<Word>,
    is_pwm: Const<Bit>,
    period: Const<Word>,
    prescale: Const<Word>,
    latency: Const<Word>,
    selected: Node<Bit>,
    /// The clocks since `step`, counted as far as one more than a cycle of the oscillator.
    age: Reg<Word>,
    /// The line clocks that the valid period has left, with the present one.
    steps_left: Reg<Word>,
    /// The valid period, as late as the pins are.
    in_valid_period: Reg<Bit>,
    /// No row is selected while the display is off.
    no_row_with_display_off: Assertion,
    /// A row is selected only in the first m - 1 line clocks of a line, or m + 1 in uniform mode.
    row_only_in_valid_period: Assertion,
    /// With the display on, a row is selected for all of those.
    row_throughout_valid_period: Assertion,
    /// The counter's valid period is that long.
    counter_keeps_step: Assertion,
    /// A line clock lasts at least a cycle of the oscillator, and the strobe follows it in that time.
    strobe_keeps_time: Assertion,
}

impl RowWitness {
    /// For `words` words of pins, and a cycle of `prescale` clocks. PWM has a valid `period` of that
    /// many steps outside uniform mode, and pins that change `latency` + 1 clocks after each.
    pub fn new(words: usize, prescale: u32, period: Option<u32>, latency: u32) -> Self {
        Self {
            rows: signals(words),
            is_pwm: Const::new(period.is_some()),
            period: Const::of(period.unwrap_or(0)),
            prescale: Const::of(prescale),
            latency: Const::of(latency),
            age: Reg::up_to(prescale + 1).reset_to(prescale + 1),
            steps_left: Reg::up_to(period.unwrap_or(0) + 2),
            ..Self::default()
        }
    }
}

impl Logic for RowWitness {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, age, steps_left, in_valid_period);
        if self.age.q.val() <= self.prescale.val() {
            self.age.d.next = self.age.q.val() + 1;
        }
        if self.step.val() {
            self.age.d.next = 1.into();
            if self.steps_left.q.val().any() {
                self.steps_left.d.next = self.steps_left.q.val() - 1;
            }
        }
        if self.line_start.val() {
            self.steps_left.d.next =
                self.period.val() + (bit_cast::<32, 1>(self.uniform.val().into()) << 1);
        }
        if self.age.q.val() == self.latency.val() {
            self.in_valid_period.d.next = self.steps_left.q.val().any();
        }
        self.selected.next = false;
        for k in 0..self.rows.len() {
            self.selected.next = self.selected.val() | self.rows[k].val().any();
        }

        self.no_row_with_display_off.when.next = self.selected.val();
        self.no_row_with_display_off.holds.next = self.disp.val();
        self.row_only_in_valid_period.when.next = self.is_pwm.val() & self.selected.val();
        self.row_only_in_valid_period.holds.next = self.in_valid_period.q.val();
        self.row_throughout_valid_period.when.next =
            self.is_pwm.val() & self.disp.val() & self.in_valid_period.q.val();
        self.row_throughout_valid_period.holds.next = self.selected.val();
        self.counter_keeps_step.when.next = self.is_pwm.val();
        self.counter_keeps_step.holds.next = self.counter_left.val() == self.steps_left.q.val();
        self.strobe_keeps_time.when.next = self.is_pwm.val();
        self.strobe_keeps_time.holds.next = !self.strobe_left.val().any();
        if self.age.q.val() < self.latency.val() {
            self.strobe_keeps_time.holds.next =
                (self.strobe_left.val() + self.age.q.val()) == self.latency.val();
        }
        if (self.age.q.val() < self.prescale.val()) & (self.phase.val() != self.age.q.val()) {
            self.strobe_keeps_time.holds.next = false;
        }
    }
}
