//! The HD44780's display shift.

use crate::hdl::prelude::*;

/// Counts the display's shift to the left, modulo 80, as a count modulo 40 and a high bit.
///
/// A step must come at least two clocks after the last change.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct DisplayShift {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Undo the shift.
    pub home: Input<Bit>,
    /// Move by one cell.
    pub step: Input<Bit>,
    /// With `step`: to the left, which raises the count.
    pub upward: Input<Bit>,
    /// The count modulo 40.
    pub offset: Output<Word>,
    /// The count is 40 or more.
    pub far: Output<Bit>,
    count: Reg<Word>,
    second_lap: Reg<Bit>,
    at_start: Reg<Bit>,
    at_end: Reg<Bit>,
    moved: Node<Word>,
    /// The offset is within a line.
    stays_in_line: Assertion,
}

impl DisplayShift {
    /// A shift that resets to none.
    pub fn new() -> Self {
        Self {
            count: Reg::bits(6),
            at_start: Reg::default().no_reset(),
            at_end: Reg::default().no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for DisplayShift {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, second_lap, at_start, at_end);
        self.at_start.d.next = self.count.q.val() == 0;
        self.at_end.d.next = (self.count.q.val() & 39) == 39;
        self.moved.next = 0x3f.into();
        if self.upward.val() {
            self.moved.next = 1.into();
        }
        if self.step.val() {
            self.count.d.next = self.count.q.val() + self.moved.val();
            if self.upward.val() & self.at_end.q.val() {
                self.count.d.next = 0.into();
                self.second_lap.d.next = !self.second_lap.q.val();
            }
            if !self.upward.val() & self.at_start.q.val() {
                self.count.d.next = 39.into();
                self.second_lap.d.next = !self.second_lap.q.val();
            }
        }
        if self.home.val() {
            self.count.d.next = 0.into();
            self.second_lap.d.next = false;
        }
        self.offset.next = self.count.q.val();
        self.far.next = self.second_lap.q.val();
        self.stays_in_line.holds.next = self.count.q.val() < 40;
    }
}
