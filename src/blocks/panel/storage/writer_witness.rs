//! The staged writer's assertions. They cost no logic.

use crate::hdl::prelude::*;

/// Counts the drive cycles that one arbitrary pixel gets.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub(super) struct WriterWitness {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Work on `line` begins.
    pub line_begins: Input<Bit>,
    /// The line.
    pub line: Input<Word>,
    /// A column is on offer.
    pub column_valid: Input<Bit>,
    /// The driver takes it.
    pub column_ready: Input<Bit>,
    /// Its pixel is to be driven.
    pub column: Input<Bit>,
    /// A drive of the glass starts.
    pub drive: Input<Bit>,
    /// Its cycles.
    pub stage_cycles: Input<Word>,
    /// It is an erase.
    pub clearing: Input<Bit>,
    /// It erases the whole panel.
    pub wiping: Input<Bit>,
    /// The writer goes on to another band.
    pub band_is_left: Input<Bit>,
    /// The column of the pixel that the dose memory's witness follows.
    pub watched_x: Input<Word>,
    /// Its line.
    pub watched_y: Input<Word>,
    cycles: Const<Word>,
    slice_count: Const<Word>,
    x: Reg<Word>,
    watched_column: Reg<Bit>,
    /// The cycles that the watched pixel has had since its erase.
    dose: Reg<Word>,
    /// No pixel gets more than M cycles.
    no_pixel_is_overdriven: Assertion,
    /// When a band is left, each pixel has had M cycles or none.
    every_pixel_is_completed: Assertion,
}

impl WriterWitness {
    pub fn new(width: u32, slices: u32, cycles: u32) -> Self {
        Self {
            cycles: Const::of(cycles),
            slice_count: Const::of(slices),
            x: Reg::up_to(2 * width),
            dose: Reg::up_to(2 * cycles),
            ..Self::default()
        }
    }
}

impl Logic for WriterWitness {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, x, watched_column, dose);

        if self.column_ready.val() & self.column_valid.val() {
            self.x.d.next = self.x.q.val() + 1;
            if self.x.q.val() == self.watched_x.val() {
                self.watched_column.d.next = self.column.val();
            }
        }
        if self.line_begins.val() {
            self.x.d.next = 0.into();
            self.watched_column.d.next = false;
        }
        if self.drive.val() {
            if self.watched_column.q.val() & (self.line.val() == self.watched_y.val()) {
                self.dose.d.next = self.dose.q.val() + self.stage_cycles.val();
            }
            if self.wiping.val()
                | (self.clearing.val()
                    & (self.watched_y.val() - self.line.val() < self.slice_count.val()))
            {
                self.dose.d.next = 0.into();
            }
        }
        self.no_pixel_is_overdriven.when.next = self.dose.q.val() != 0;
        self.no_pixel_is_overdriven.holds.next = self.dose.q.val() <= self.cycles.val();
        self.every_pixel_is_completed.when.next =
            self.band_is_left.val() & (self.dose.q.val() != 0);
        self.every_pixel_is_completed.holds.next = self.dose.q.val() == self.cycles.val();
    }
}
