//! The pins of a storage LCD's row and column drivers, after JPH0415476B2.

use crate::blocks::{PeriodTimer, WrapCounter};
use crate::hdl::prelude::*;

interface! {
    /// One drive of the glass, from the writer's side: select, give the columns, then drive.
    ///
    /// Hold `line`, `erase` and `all` from `select` until the drive is over.
    SliceMaker =>
    /// One drive of the glass, from the driver's side.
    SliceTaker,
    forward {
        /// Shift in the rows. Not while `busy`.
        select: Bit,
        /// The row to write, or the first to erase.
        line: Word,
        /// Erase a band of rows, rather than write one.
        erase: Bit,
        /// With `erase`: every row.
        all: Bit,
        /// A column is on offer, from left to right. An erase needs none.
        column_valid: Bit,
        /// Write its pixel.
        column: Bit,
        /// Drive the glass. Not while `busy`.
        drive: Bit,
        /// With `drive`: for this many cycles, at least one.
        cycles: Word,
    }
    backward {
        /// Take the column, if it is valid.
        column_ready: Bit,
        /// High from the clock after `select`, `drive` or a column, until the pins are at rest.
        busy: Bit,
    }
}

/// The timing of a [`StorageDriver`], in clocks.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct StorageTiming {
    /// Half a period of the shift clocks, at least 1.
    pub shift: u32,
    /// Half a write cycle, at least 2.
    pub write: u32,
    /// Half an erase cycle, at least 2.
    pub erase: u32,
}

impl StorageTiming {
    /// From the three half periods.
    pub fn new(shift: u32, write: u32, erase: u32) -> Self {
        Self {
            shift,
            write,
            erase,
        }
    }
}

/// Loads the row and column shift registers, and then drives the glass for whole cycles.
///
/// Both registers shift at once, on rising clocks, and never while `enable` is high. The first bit
/// in ends at the top or the left. Each cycle is a low and then a high `phase`, equally long.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct StorageDriver {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The writer.
    pub slice: SliceTaker,
    /// 1 selects a row.
    pub row_data: Output<Bit>,
    /// Shifts the rows.
    pub row_clock: Output<Bit>,
    /// 1 drives a column against the row's phase.
    pub column_data: Output<Bit>,
    /// Shifts the columns.
    pub column_clock: Output<Bit>,
    /// The high voltages are on.
    pub enable: Output<Bit>,
    /// Their polarity.
    pub phase: Output<Bit>,
    /// Erase, rather than write.
    pub erase: Output<Bit>,
    pace: WrapCounter,
    /// The half of a shift period in which the clocks are high.
    second_half: Reg<Bit>,
    present: Node<Bit>,
    rows: WrapCounter,
    band: WrapCounter,
    selecting: Reg<Bit>,
    /// The next row to be presented is `line`.
    at_line: Reg<Bit>,
    in_band: Reg<Bit>,
    chosen: Node<Bit>,
    row_loaded: Reg<Bit>,
    column_loaded: Reg<Bit>,
    write_timer: PeriodTimer,
    erase_timer: PeriodTimer,
    cycles_left: Reg<Word>,
    row_data_pin: Reg<Bit>,
    row_clock_pin: Reg<Bit>,
    column_data_pin: Reg<Bit>,
    column_clock_pin: Reg<Bit>,
    enable_pin: Reg<Bit>,
    phase_pin: Reg<Bit>,
    erase_pin: Reg<Bit>,
    /// The shift registers are still while the high voltages are on.
    no_shift_while_driving: Assertion,
}

impl StorageDriver {
    /// For `height` rows, erased `slices` at a time, and drives of at most `cycles`.
    pub fn new(height: u32, slices: u32, cycles: u32, timing: StorageTiming) -> Self {
        let pin = || Reg::default().pin();
        Self {
            pace: WrapCounter::new(timing.shift),
            rows: WrapCounter::new(height),
            band: WrapCounter::new(slices),
            write_timer: PeriodTimer::new(timing.write),
            erase_timer: PeriodTimer::new(timing.erase),
            cycles_left: Reg::up_to(cycles).no_reset(),
            row_data_pin: pin(),
            row_clock_pin: pin(),
            column_data_pin: pin(),
            column_clock_pin: pin(),
            enable_pin: pin(),
            phase_pin: pin(),
            erase_pin: pin(),
            ..Self::default()
        }
    }
}

impl Logic for StorageDriver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, second_half, selecting, at_line, in_band);
        dff_setup!(self, clock, row_loaded, column_loaded, cycles_left);
        dff_setup!(self, clock, row_data_pin, row_clock_pin);
        dff_setup!(self, clock, column_data_pin, column_clock_pin);
        dff_setup!(self, clock, enable_pin, phase_pin, erase_pin);
        clock!(self, clock, pace, rows, band, write_timer, erase_timer);

        // Data is presented as the clocks fall, and they rise half a period later.
        self.pace.step.next = true;
        self.pace.clear.next = false;
        self.present.next = self.pace.last.val() & self.second_half.q.val();
        if self.pace.last.val() {
            self.second_half.d.next = !self.second_half.q.val();
            self.row_clock_pin.d.next = self.row_loaded.q.val() & !self.second_half.q.val();
            self.column_clock_pin.d.next = self.column_loaded.q.val() & !self.second_half.q.val();
        }
        self.at_line.d.next = self.rows.value.val() == self.slice.line.val();
        self.chosen.next = self.at_line.q.val() | self.in_band.q.val();
        self.slice.column_ready.next = self.present.val();
        self.rows.step.next = self.present.val() & self.selecting.q.val();
        self.rows.clear.next = false;
        self.band.step.next = self.present.val() & self.selecting.q.val() & self.chosen.val();
        self.band.clear.next = !self.selecting.q.val();
        if self.present.val() {
            self.column_loaded.d.next = self.slice.column_valid.val();
            self.column_data_pin.d.next = self.slice.column_valid.val() & self.slice.column.val();
            self.row_loaded.d.next = self.selecting.q.val();
            self.row_data_pin.d.next =
                self.selecting.q.val() & (self.chosen.val() | self.slice.all.val());
            self.in_band.d.next =
                self.chosen.val() & self.slice.erase.val() & !self.band.last.val();
            if self.rows.last.val() {
                self.selecting.d.next = false;
            }
        }
        if self.slice.select.val() {
            self.selecting.d.next = true;
            self.in_band.d.next = false;
            self.erase_pin.d.next = self.slice.erase.val();
        }

        self.write_timer.run.next = self.enable_pin.q.val() & !self.erase_pin.q.val();
        self.erase_timer.run.next = self.enable_pin.q.val() & self.erase_pin.q.val();
        if self.write_timer.tick.val() | self.erase_timer.tick.val() {
            self.phase_pin.d.next = !self.phase_pin.q.val();
            if self.phase_pin.q.val() {
                self.cycles_left.d.next = self.cycles_left.q.val() - 1;
                self.enable_pin.d.next = self.cycles_left.q.val() != 1;
            }
        }
        if self.slice.drive.val() {
            self.enable_pin.d.next = true;
            self.cycles_left.d.next = self.slice.cycles.val();
        }

        self.slice.busy.next = self.selecting.q.val()
            | self.row_loaded.q.val()
            | self.column_loaded.q.val()
            | self.enable_pin.q.val();
        self.row_data.next = self.row_data_pin.q.val();
        self.row_clock.next = self.row_clock_pin.q.val();
        self.column_data.next = self.column_data_pin.q.val();
        self.column_clock.next = self.column_clock_pin.q.val();
        self.enable.next = self.enable_pin.q.val();
        self.phase.next = self.phase_pin.q.val();
        self.erase.next = self.erase_pin.q.val();

        self.no_shift_while_driving.when.next = self.enable_pin.q.val();
        self.no_shift_while_driving.holds.next =
            !self.row_clock_pin.q.val() & !self.column_clock_pin.q.val();
    }
}
