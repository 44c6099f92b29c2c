//! The pace of the erase in JPS585434B2.

use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

/// Paces the erase: the refresh counter takes n' steps a raster, one each character time.
///
/// In a text row's last raster, refresh uses N of those steps, one for each column, and the erase
/// gets the rest. The erase after reset runs at full speed.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct ErasePacer {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// A raster begins.
    pub raster: Input<Bit>,
    /// In the clock after `raster`: the raster has visible pixels.
    pub line_begun: Input<Bit>,
    /// From two clocks after `raster`: this line refills the row buffer.
    pub refreshing: Input<Bit>,
    /// Scan-out has the framebuffer in this clock.
    pub scan_request: Input<Bit>,
    /// The erase after reset is over.
    pub started: Input<Bit>,
    /// Stalls the erase for this clock.
    pub waits: Output<Bit>,
    last_column: Const<Word>,
    character_time: WrapCounter,
    steps: WrapCounter,
    /// This raster has steps left.
    stepping: Reg<Bit>,
    /// This raster is visible, and fewer than N of its steps have passed.
    early: Reg<Bit>,
    step: Node<Bit>,
    /// The erase may take the next free clock.
    owed: Reg<Bit>,
}

impl ErasePacer {
    /// For rows of `columns` (N), `steps` (n') to a raster and character times of `clocks`.
    pub fn new(columns: u32, steps: u32, clocks: u32) -> Self {
        Self {
            last_column: Const::of(columns - 1),
            character_time: WrapCounter::new(clocks),
            steps: WrapCounter::new(steps),
            ..Self::default()
        }
    }
}

impl Logic for ErasePacer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stepping, early, owed);
        clock!(self, clock, character_time, steps);
        self.character_time.step.next = true;
        self.character_time.clear.next = self.raster.val();
        self.step.next = self.stepping.q.val() & self.character_time.last.val();
        self.steps.step.next = self.step.val();
        self.steps.clear.next = false;
        if self.step.val() & self.steps.last.val() {
            self.stepping.d.next = false;
        }
        if self.step.val() & (self.steps.value.val() == self.last_column.val()) {
            self.early.d.next = false;
        }
        if self.raster.val() {
            self.stepping.d.next = true;
        }
        if self.line_begun.val() {
            self.early.d.next = true;
        }
        self.owed.d.next = (self.step.val() & !(self.early.q.val() & self.refreshing.val()))
            | (self.owed.q.val() & self.scan_request.val());
        self.waits.next = self.started.val() & !self.owed.q.val();
    }
}
