//! What keeps a slow scan off passive glass.

use crate::hdl::prelude::*;

/// Turns the display off as soon as a frame has lasted too long, as the glass would take a slow
/// drive for DC. It stays off until a whole frame has been scanned in time.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct FrameWatchdog {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// High for one clock in each cycle of the oscillator.
    pub tick: Input<Bit>,
    /// With `tick`: a frame begins.
    pub frame_start: Input<Bit>,
    /// This frame has lasted too long, so the rest of it may be hurried.
    pub overdue: Output<Bit>,
    /// Keep the display off. It falls only in the clock after `frame_start`.
    pub blank: Output<Bit>,
    allowance: Const<Word>,
    borrow: Const<Word>,
    /// The further cycles that this frame may begin. It stops once it has borrowed.
    cycles_left: Reg<Word>,
    /// This frame or the one before is overdue.
    blanking: Reg<Bit>,
    /// The whole cycles of this frame, counted as far as one too many.
    cycles: Reg<Word>,
    was_too_long: Reg<Bit>,
    /// The two counts agree.
    allowance_is_counted_down: Assertion,
    /// The display is off from the clock after a frame has outlasted its allowance.
    slow_frames_are_dark: Assertion,
}

impl FrameWatchdog {
    /// Allows frames of up to `cycles` cycles of the oscillator, from 1 to 2^31.
    pub fn new(cycles: u32) -> Self {
        let bits = bits_for(cycles - 1);
        Self {
            allowance: Const::of(cycles - 1),
            borrow: Const::of(bits),
            cycles_left: Reg::bits(bits + 1).reset_to(cycles - 1),
            cycles: Reg::up_to(cycles),
            ..Self::default()
        }
    }
}

impl Logic for FrameWatchdog {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, cycles_left, blanking, cycles, was_too_long);
        self.overdue.next = (self.cycles_left.q.val() >> self.borrow.val()).any();
        if self.tick.val() & !self.overdue.val() {
            self.cycles_left.d.next = self.cycles_left.q.val() - 1;
        }
        if self.frame_start.val() {
            self.cycles_left.d.next = self.allowance.val();
        }
        self.blanking.d.next =
            self.overdue.val() | (self.blanking.q.val() & !self.frame_start.val());
        self.blank.next = self.blanking.q.val();

        // The properties.
        if self.tick.val() & (self.cycles.q.val() <= self.allowance.val()) {
            self.cycles.d.next = self.cycles.q.val() + 1;
        }
        if self.frame_start.val() {
            self.cycles.d.next = 0.into();
        }
        self.was_too_long.d.next = self.cycles.q.val() > self.allowance.val();
        self.allowance_is_counted_down.holds.next =
            (self.cycles_left.q.val() + self.cycles.q.val()) == self.allowance.val();
        if self.overdue.val() {
            self.allowance_is_counted_down.holds.next = self.cycles.q.val() > self.allowance.val();
        }
        self.slow_frames_are_dark.holds.next = self.blank.val() | !self.was_too_long.q.val();
    }
}
