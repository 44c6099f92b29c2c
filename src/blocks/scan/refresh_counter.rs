//! The refresh counter, with the fast erase of JPS585434B2.

use super::erase_witness::EraseWitness;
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
/// An erase is one extra lap of rows x columns steps, and one runs after reset.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct RefreshCounter {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The address selector.
    pub sweep: SweepLeader,
    /// Go on to the next row. Ignored if the erase borrows the counter: rows then follow columns.
    pub next_row: Input<Bit>,
    /// Go to `first_row`. A borrowed counter takes this only between rows, and not in an erase.
    pub restart: Input<Bit>,
    /// The row with which a frame begins.
    pub first_row: Input<Word>,
    /// The row that refresh has reached.
    pub row: Output<Word>,
    /// That is the last.
    pub row_last: Output<Bit>,
    /// An erase is running.
    pub erasing: Output<Bit>,
    borrows: Const<Bit>,
    last_row: Const<Word>,
    before_last: Const<Word>,
    column_step: Node<Bit>,
    row_step: Node<Bit>,
    jumps: Node<Bit>,
    /// An erase is running.
    running: Reg<Bit>,
    /// The word within the row that refresh has reached.
    columns: WrapCounter,
    row_count: Reg<Word>,
    /// Set a step early, from the 1 bits of BEFORE_LAST alone: no smaller row has them all.
    at_last_row: Reg<Bit>,
    one_row: Const<Bit>,
    /// The erase's steps within a row.
    lap_columns: WrapCounter,
    /// The rows that the erase has finished.
    lap_rows: WrapCounter,
    witness: EraseWitness,
    /// The row stays in range, and the flag marks the last.
    row_flag_is_exact: Assertion,
}

impl RefreshCounter {
    /// For `rows` rows of `columns` words. An erase that does not borrow the counter writes
    /// `erase_columns` words of each row, so it can clear padding too.
    ///
    /// Where rows are read once each and in order, the erase may borrow the counter itself. That
    /// starts at the second row, which is read while the first is shown.
    pub fn new(rows: u32, columns: u32, erase_columns: u32, borrows: bool) -> Self {
        let swept = if borrows { columns } else { erase_columns };
        let first = u32::from(borrows) % rows;
        let note = match borrows {
            true => {
                "Here the erase borrows the counter itself: every step, refresh's or its own, writes \
                 the fill value, and the lap ends where refresh alone would have left the counter."
            }
            false => {
                "Here refresh keeps its place meanwhile, and the lap's count is the erase's address."
            }
        };
        let counter = Self {
            about: About::with_note(note),
            borrows: Const::new(borrows),
            running: Reg::high(),
            columns: WrapCounter::new(columns),
            lap_columns: WrapCounter::new(swept),
            lap_rows: WrapCounter::new(rows),
            witness: EraseWitness::new(rows, swept, borrows, first),
            ..Self::default()
        };
        counter.with_rows(rows, first)
    }

    /// Makes `row` count `lines` pixel lines rather than rows of memory. Not if it is borrowed.
    #[must_use]
    pub fn over_lines(self, lines: u32) -> Self {
        self.with_rows(lines, 0)
    }

    fn with_rows(self, rows: u32, first: u32) -> Self {
        Self {
            last_row: Const::of(rows - 1),
            before_last: Const::of(rows.saturating_sub(2)),
            one_row: Const::new(rows == 1),
            row_count: Reg::up_to(rows - 1).reset_to(first),
            at_last_row: match first == rows - 1 {
                true => Reg::high(),
                false => Reg::default(),
            },
            ..self
        }
    }
}

impl Logic for RefreshCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, running, row_count, at_last_row);
        clock!(self, clock, columns, lap_columns, lap_rows, witness);

        self.column_step.next =
            self.sweep.scan_step.val() | (self.sweep.erase_step.val() & self.borrows.val());
        self.columns.step.next = self.column_step.val();
        self.columns.clear.next = false;
        self.row_step.next = self.next_row.val();
        self.sweep.erase_row.next = self.lap_rows.value.val();
        self.sweep.erase_column.next = self.lap_columns.value.val();
        if self.borrows.val() {
            self.row_step.next = self.column_step.val() & self.columns.last.val();
            self.sweep.erase_row.next = self.row_count.q.val();
            self.sweep.erase_column.next = self.columns.value.val();
        }
        if self.row_step.val() & !self.one_row.val() {
            self.row_count.d.next = self.row_count.q.val() + 1;
            self.at_last_row.d.next =
                (self.row_count.q.val() & self.before_last.val()) == self.before_last.val();
            if self.at_last_row.q.val() {
                self.row_count.d.next = 0.into();
                self.at_last_row.d.next = false;
            }
        }
        self.jumps.next = self.restart.val() & !(self.borrows.val() & self.running.q.val());
        if self.jumps.val() {
            self.row_count.d.next = self.first_row.val();
            self.at_last_row.d.next = self.first_row.val() == self.last_row.val();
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
        self.row.next = self.row_count.q.val();
        self.row_last.next = self.at_last_row.q.val();
        self.erasing.next = self.running.q.val();

        self.witness.erasing.next = self.running.q.val();
        self.witness.writes.next =
            self.sweep.erase_step.val() | (self.sweep.scan_step.val() & self.borrows.val());
        self.witness.target.next =
            (self.sweep.erase_row.val() << 16) | self.sweep.erase_column.val();
        self.witness.lap.next = (self.lap_rows.value.val() << 16) | self.lap_columns.value.val();
        self.witness.lap_ends.next = self.sweep.lap_ends.val();
        self.witness.scan_step.next = self.sweep.scan_step.val();
        self.witness.jumps.next = self.jumps.val();
        self.witness.jump_row.next = self.first_row.val();
        self.row_flag_is_exact.holds.next = (self.row_count.q.val() <= self.last_row.val())
            & (self.at_last_row.q.val() == (self.row_count.q.val() == self.last_row.val()));
    }
}
