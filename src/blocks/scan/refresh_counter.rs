//! The refresh counter, with the fast erase of JPS585434B2.

use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

interface! {
    /// The refresh counter's end of its link to the address selector.
    SweepLeader =>
    /// The address selector's end of its link to the refresh counter.
    SweepFollower,
    forward {
        /// The word that scan-out reads next.
        column: Word,
        /// That is its row's last.
        column_last: Bit,
        /// An erase is running.
        erasing: Bit,
        /// The row that the erase writes next.
        erase_row: Word,
        /// The word that the erase writes next.
        erase_column: Word,
        /// The erase's next step completes a row's worth of words.
        erase_row_ends: Bit,
        /// This clock's step completes the erase's lap.
        lap_ends: Bit,
    }
    backward {
        /// Scan-out takes its word.
        scan_step: Bit,
        /// The erase takes its word. Only while `erasing`, and never with `scan_step`.
        erase_step: Bit,
        /// Begin an erase. Never while `erasing`.
        erase_start: Bit,
        /// With `lap_ends`: go round once more.
        erase_again: Bit,
    }
}

/// Numbers the words of display memory for refresh, and sweeps them all for a fast erase.
///
/// An erase is one extra lap of rows x columns steps, and one runs after reset. Where rows are
/// read once each and in order, the erase borrows the counter itself: every step, refresh's or its
/// own, writes the fill value, and the lap ends where refresh alone would have left the counter.
/// Where a panel picks its lines, refresh needs its place meanwhile, so the lap's count is the
/// erase's address.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct RefreshCounter {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The address selector.
    pub sweep: SweepLeader,
    /// Go on to the next row. Ignored if the erase borrows the counter: rows then follow columns.
    pub next_row: Input<Bit>,
    /// Go back to the first row. Ignored if the erase borrows the counter.
    pub restart: Input<Bit>,
    /// The row that refresh has reached.
    pub row: Output<Word>,
    /// That is the last.
    pub row_last: Output<Bit>,
    /// An erase is running.
    pub erasing: Output<Bit>,
    borrows: Const<Bit>,
    column_step: Node<Bit>,
    running: Reg<Bit>,
    columns: WrapCounter,
    rows: WrapCounter,
    lap_columns: WrapCounter,
    lap_rows: WrapCounter,
}

impl RefreshCounter {
    /// For `rows` rows of `columns` words. An erase that does not borrow the counter writes
    /// `erase_columns` words of each row, so it can clear padding too.
    pub fn new(rows: u32, columns: u32, erase_columns: u32, borrows: bool) -> Self {
        Self {
            borrows: Const::new(borrows),
            running: Reg::high(),
            columns: WrapCounter::new(columns),
            rows: WrapCounter::new(rows),
            lap_columns: WrapCounter::new(if borrows { columns } else { erase_columns }),
            lap_rows: WrapCounter::new(rows),
            ..Self::default()
        }
    }
}

impl Logic for RefreshCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, running);
        clock!(self, clock, columns, rows, lap_columns, lap_rows);

        self.column_step.next =
            self.sweep.scan_step.val() | (self.sweep.erase_step.val() & self.borrows.val());
        self.columns.step.next = self.column_step.val();
        self.columns.clear.next = false;
        self.rows.step.next = self.next_row.val();
        self.rows.clear.next = self.restart.val() & !self.borrows.val();
        self.sweep.erase_row.next = self.lap_rows.value.val();
        self.sweep.erase_column.next = self.lap_columns.value.val();
        if self.borrows.val() {
            self.rows.step.next = self.column_step.val() & self.columns.last.val();
            self.sweep.erase_row.next = self.rows.value.val();
            self.sweep.erase_column.next = self.columns.value.val();
        }

        self.lap_columns.step.next = self.sweep.erase_step.val();
        self.lap_columns.clear.next = false;
        self.lap_rows.step.next = self.sweep.erase_step.val() & self.lap_columns.last.val();
        self.lap_rows.clear.next = false;
        self.sweep.lap_ends.next =
            self.sweep.erase_step.val() & self.lap_columns.last.val() & self.lap_rows.last.val();
        if self.sweep.lap_ends.val() {
            self.running.d.next = self.sweep.erase_again.val();
        }
        if self.sweep.erase_start.val() {
            self.running.d.next = true;
        }

        self.sweep.column.next = self.columns.value.val();
        self.sweep.column_last.next = self.columns.last.val();
        self.sweep.erasing.next = self.running.q.val();
        self.sweep.erase_row_ends.next = self.lap_columns.last.val();
        self.row.next = self.rows.value.val();
        self.row_last.next = self.rows.last.val();
        self.erasing.next = self.running.q.val();
    }
}
