//! The refresh counter, with the fast erase of JPS585434B2.

use super::erase_witness::EraseWitness;
use crate::blocks::size::{SizeError, index_bits};
use crate::blocks::{Framebuffer, WrapCounter};
use crate::hdl::prelude::*;

interface! {
    /// The refresh counter's end of its link to the address selector.
    SweepLeader =>
    /// The address selector's end of its link to the refresh counter.
    SweepFollower,
    forward {
        /// The word that scan-out reads next.
        column: Word,
        /// `column` is the last word of its row.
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

/// The widths of the link between the counter and the selector, for a field called `sweep`.
pub(crate) fn sweep_pinout(buffer: &Framebuffer) -> Pinout {
    let column_bits = buffer.column_bits().max(1);
    Pinout::exact()
        .port("sweep.column", column_bits)
        .port("sweep.erase_row", index_bits(buffer.rows))
        .port("sweep.erase_column", column_bits)
        .port("sweep.erase_again", buffer.paged.into())
}

/// Numbers the words of the framebuffer for refresh, and sweeps them all for a fast erase.
///
/// An erase is one extra lap of rows x columns steps, and one runs after reset.
///
/// # Example
///
/// ```
/// use rowscan::Simulator;
/// use rowscan::blocks::{Framebuffer, scan::RefreshCounter};
///
/// let buffer = Framebuffer::new(4, 20, 8);
/// let mut counter = Simulator::new(&RefreshCounter::for_framebuffer(&buffer)?)?;
/// counter.set("sweep.erase_step", 1)?;
/// counter.step(4 * 20 - 1)?;
/// assert_eq!(counter.get("sweep.lap_ends")?, 1);
/// counter.step(1)?;
/// assert_eq!(counter.get("erasing")?, 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Timing
///
/// Three rows of three words, in `Sequential` order. The erase adds nine steps, so the counter ends
/// where the two steps of scan-out alone would have left it. A dot repeats a value.
///
/// ```text
/// clock              0  1  2  3  4  5  6  7  8  9  10 11 12 13
/// sweep.scan_step    ‾‾‾______‾‾‾______________________________
/// sweep.erase_start  ___‾‾‾____________________________________
/// sweep.erase_step   ______‾‾‾___‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾______
/// row                1  .  .  .  2  .  .  0  .  .  1  .  .  .
/// sweep.column       0  1  .  2  0  1  2  0  1  2  0  1  2  .
/// sweep.lap_ends     _________________________________‾‾‾______
/// erasing            ______‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾______
/// ```
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct RefreshCounter {
    about: About<Self>,
    pinout: Pinout,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The address selector.
    pub sweep: SweepLeader,
    /// Go on to the next row.
    pub next_row: Input<Bit>,
    /// Go to `first_row`.
    pub restart: Input<Bit>,
    /// The row to go to.
    pub first_row: Input<Word>,
    /// The row that refresh has reached.
    pub row: Output<Word>,
    /// `row` is the last.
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
    /// The row is the last. Only the 1 bits of BEFORE_LAST are compared: no lower row has them all.
    at_last_row: Reg<Bit>,
    one_row: Const<Bit>,
    /// The erase's steps within a row.
    lap_columns: WrapCounter,
    /// The rows that the erase has finished.
    lap_rows: WrapCounter,
    witness: EraseWitness,
}

impl RefreshCounter {
    /// For the [`AddressSelector`](crate::blocks::memory::AddressSelector) of the same `buffer`.
    ///
    /// The scan order decides how `row` moves:
    ///
    /// | Order | `row` | `restart` |
    /// |---|---|---|
    /// | `Random` | Absent | Absent |
    /// | `Sequential` | Steps after each row's last word | Keeps the column. Ignored in an erase |
    /// | `Addressed` | Counts the panel's lines, on `next_row` | At any time |
    pub fn for_framebuffer(buffer: &Framebuffer) -> Result<Self, SizeError> {
        buffer.check()?;
        let (lines, shared) = (buffer.addressed_lines(), buffer.shares_counter());
        let first = u32::from(shared && buffer.reads_ahead);
        let mut counter = Self::starting_at(
            first,
            buffer.rows,
            buffer.words,
            buffer.padded_words,
            shared,
        );
        if let Some(lines) = lines {
            counter = counter.over_lines(lines);
        } else {
            counter.next_row.connect();
        }
        let counted = lines.or(shared.then_some(buffer.rows));
        let width = counted.map_or(0, index_bits);
        counter.pinout = sweep_pinout(buffer)
            .port("next_row", lines.is_some().into())
            .port("restart", width.min(1))
            .port("first_row", width)
            .port("row", width)
            .port("row_last", width.min(1));
        if counted.is_none() {
            counter.restart.connect();
            counter.first_row.connect();
        }
        if !buffer.paged {
            counter.sweep.erase_again.connect();
        }
        Ok(counter)
    }

    /// For `rows` rows of `columns` words. With `borrows`, the erase shares the counter with
    /// scan-out. Otherwise it writes `erase_columns` words of each row.
    #[doc(hidden)]
    pub fn new(rows: u32, columns: u32, erase_columns: u32, borrows: bool) -> Self {
        Self::starting_at(borrows.into(), rows, columns, erase_columns, borrows)
    }

    fn starting_at(first: u32, rows: u32, columns: u32, erase_columns: u32, borrows: bool) -> Self {
        let swept = if borrows { columns } else { erase_columns };
        let first = first % rows;
        let note = match borrows {
            true => {
                "Scan-out and the erase share the counter. During an erase every step of either \
                 writes the fill value, and the lap ends where scan-out alone would have left it. \
                 `restart` leaves the column as it is, and is ignored during an erase."
            }
            false => "The erase has an address counter of its own, so refresh keeps its place.",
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

    /// Makes `row` count `lines` pixel lines rather than rows of memory. Not with `borrows`.
    #[doc(hidden)]
    #[must_use]
    pub fn over_lines(self, lines: u32) -> Self {
        self.with_rows(lines, 0)
    }

    /// Only numbers `lines` refresh lines, for a core that has no framebuffer to erase.
    pub(crate) fn of_lines(lines: u32) -> Self {
        Self {
            about: About::with_note("This core has no framebuffer, so it only counts lines."),
            running: Reg::default(),
            ..Self::new(1, 1, 1, false).over_lines(lines)
        }
    }

    fn with_rows(self, rows: u32, first: u32) -> Self {
        Self {
            last_row: Const::of(rows - 1),
            witness: self.witness.counting(rows),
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
        // As one expression, since a clock enable would lengthen this path.
        self.running.d.next = self.sweep.erase_start.val()
            | (self.sweep.lap_ends.val() & self.sweep.erase_again.val())
            | (self.running.q.val() & !self.sweep.lap_ends.val());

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
        self.witness.row.next = self.row_count.q.val();
        self.witness.row_last.next = self.at_last_row.q.val();
    }
}
