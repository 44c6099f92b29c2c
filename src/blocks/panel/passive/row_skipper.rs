//! Partial display through a row driver that is a shift register.

use crate::hdl::prelude::*;

/// Follows the 1 in the row driver, and has it stepped past the rows that are not driven.
///
/// Between a frame's last line and the next one's first, the 1 goes off the bottom of the glass, and
/// a new one comes down from the top. It does so however the window moves, so every frame has a marker.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct RowSkipper {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The row driver steps to a line that is driven.
    pub line_start: Input<Bit>,
    /// The row driver steps to a row that is not. Steps are at least four clocks apart.
    pub skip: Input<Bit>,
    /// The next line to be driven.
    pub next_line: Input<Word>,
    /// That line is a frame's first.
    pub next_first: Input<Bit>,
    /// That frame is to have a first-line marker.
    pub marked: Input<Bit>,
    /// The next step must be a skip. It follows `next_line` a clock later.
    pub behind: Output<Bit>,
    /// The row driver steps, either way.
    pub step: Output<Bit>,
    /// With `step`: it is at the top row, where a frame begins for the glass.
    pub top: Output<Bit>,
    /// With `step`: it takes the first-line marker.
    pub marker: Output<Bit>,
    /// The last step was to a line that is driven.
    pub driving: Output<Bit>,
    last_row: Const<Word>,
    /// The row that the next step reaches.
    row: Reg<Word>,
    /// That row is the last.
    at_bottom: Reg<Bit>,
    /// That row is the first.
    at_top: Reg<Bit>,
    /// It has gone back to the top since the last line that was driven.
    wrapped: Reg<Bit>,
    /// The next step must be a skip.
    lagging: Reg<Bit>,
    /// The last step was to a line that is driven.
    on_line: Reg<Bit>,
}

impl RowSkipper {
    /// For `rows` rows. Like the frame timing, it begins at the last.
    pub fn new(rows: u32) -> Self {
        Self {
            last_row: Const::of(rows - 1),
            row: Reg::up_to(rows - 1).reset_to(rows - 1),
            ..Self::default()
        }
    }
}

impl Logic for RowSkipper {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, row, at_bottom, at_top);
        dff_setup!(self, clock, wrapped, lagging, on_line);
        self.step.next = self.line_start.val() | self.skip.val();
        self.at_bottom.d.next = self.row.q.val() == self.last_row.val();
        if self.step.val() {
            self.on_line.d.next = self.line_start.val();
            self.at_top.d.next = self.at_bottom.q.val();
            self.wrapped.d.next = self.at_bottom.q.val() | (self.wrapped.q.val() & self.skip.val());
            self.row.d.next = self.row.q.val() + 1;
            if self.at_bottom.q.val() {
                self.row.d.next = 0.into();
            }
        }
        self.lagging.d.next = self.next_first.val()
            & !(self.wrapped.q.val() & (self.row.q.val() == self.next_line.val()));
        self.behind.next = self.lagging.q.val();
        self.top.next = self.step.val() & self.at_top.q.val();
        self.marker.next = self.marked.val() & self.at_top.q.val();
        self.driving.next = self.on_line.q.val();
    }
}
