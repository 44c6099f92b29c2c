//! The order in which passive glass is brought up.

use crate::hdl::prelude::*;

/// After reset, withholds the first-line marker for a frame, which empties the row driver, and then
/// scans some frames dark. The display goes on and off only between frames.
///
/// The outputs are new in the clock after `next_line`.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct PowerSequence {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Go on to the next line.
    pub next_line: Input<Bit>,
    /// With `next_line`: it is a frame's first.
    pub first: Input<Bit>,
    /// The host wants the panel lit.
    pub display_on: Input<Bit>,
    /// The line carries the first-line marker.
    pub marker: Output<Bit>,
    /// The line is lit.
    pub lit: Output<Bit>,
    /// The frames that have yet to be scanned dark.
    dark_frames: Reg<Word>,
    /// The frame that empties the row driver has begun.
    flushed: Reg<Bit>,
    /// The line carries the first-line marker.
    marked: Reg<Bit>,
    /// The frame is lit.
    showing: Reg<Bit>,
    /// The display is never on before the row driver has been emptied.
    lit_comes_last: Assertion,
}

impl PowerSequence {
    /// Stays dark for `dark_frames` frames, at least two, of which the first has no marker.
    pub fn new(dark_frames: u32) -> Self {
        Self {
            dark_frames: Reg::up_to(dark_frames).reset_to(dark_frames),
            ..Self::default()
        }
    }
}

impl Logic for PowerSequence {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, dark_frames, flushed, marked, showing);
        if self.next_line.val() {
            self.marked.d.next = self.first.val() & self.flushed.q.val();
        }
        if self.next_line.val() & self.first.val() {
            self.flushed.d.next = true;
            self.showing.d.next = self.display_on.val() & !self.dark_frames.q.val().any();
            if self.dark_frames.q.val().any() {
                self.dark_frames.d.next = self.dark_frames.q.val() - 1;
            }
        }
        self.marker.next = self.marked.q.val();
        self.lit.next = self.showing.q.val();
        self.lit_comes_last.when.next = self.showing.q.val();
        self.lit_comes_last.holds.next = self.flushed.q.val() & !self.dark_frames.q.val().any();
    }
}
