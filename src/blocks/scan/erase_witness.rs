//! The refresh counter's assertions. They cost no logic.

use crate::hdl::prelude::*;

/// Checks the refresh counter and its erase. A place is a row times 65536 plus a column.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub(super) struct EraseWitness {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// An erase is running.
    pub erasing: Input<Bit>,
    /// The fill value goes to `target` in this clock.
    pub writes: Input<Bit>,
    /// The place that the erase writes next.
    pub target: Input<Word>,
    /// The steps that the erase has taken itself, as a place.
    pub lap: Input<Word>,
    /// This clock's step completes the lap.
    pub lap_ends: Input<Bit>,
    /// Refresh takes a step.
    pub scan_step: Input<Bit>,
    /// Refresh goes to `jump_row`, and keeps its column.
    pub jumps: Input<Bit>,
    /// The row.
    pub jump_row: Input<Word>,
    /// The row that refresh has reached.
    pub row: Input<Word>,
    /// The flag that marks the last.
    pub row_last: Input<Bit>,
    last_row: Const<Word>,
    borrows: Const<Bit>,
    /// The last place.
    end: Const<Word>,
    /// What, added to a column that has run past its row, carries it into the next.
    carry: Const<Word>,
    /// All the rows, as a place.
    whole: Const<Word>,
    /// Any one place.
    probe: Reg<Word>,
    probe_exists: Node<Bit>,
    probe_written: Reg<Bit>,
    /// The steps from `target` to the probe.
    distance: Node<Word>,
    /// Where refresh alone would have taken the counter.
    expected: Reg<Word>,
    stepped: Node<Word>,
    /// That, plus the lap.
    displaced: Node<Word>,
    /// When a lap ends, it has stepped on every word. The selector asserts that each step writes.
    every_word_is_written: Assertion,
    /// A word not yet written is no further off than the erase has steps left.
    unwritten_words_lie_ahead: Assertion,
    /// Outside an erase, the shared counter is where refresh alone would have left it.
    refresh_keeps_its_place: Assertion,
    /// The shared counter is ahead of where refresh alone would be by just the erase's own steps.
    erase_adds_one_lap: Assertion,
    /// The row stays in range, and the flag marks the last.
    row_flag_is_exact: Assertion,
}

impl EraseWitness {
    /// For an erase of `rows` by `columns`, and a counter that starts at `first_row`.
    pub fn new(rows: u32, columns: u32, borrows: bool, first_row: u32) -> Self {
        Self {
            borrows: Const::new(borrows),
            end: Const::of(((rows - 1) << 16) | (columns - 1)),
            carry: Const::of(0x1_0000 - columns),
            whole: Const::of(rows << 16),
            probe: Reg::arbitrary(30, ((rows / 2) << 16) | (columns / 2)),
            expected: Reg::bits(30).reset_to(first_row << 16),
            ..Self::default()
        }
    }

    /// Gives the number of values that `row` takes.
    pub fn counting(self, rows: u32) -> Self {
        Self {
            last_row: Const::of(rows - 1),
            ..self
        }
    }
}

impl Logic for EraseWitness {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, probe, probe_written, expected);
        self.probe_exists.next = (self.probe.q.val() <= self.end.val())
            & ((self.probe.q.val() & 0xffff) <= (self.end.val() & 0xffff));
        if self.writes.val() & (self.target.val() == self.probe.q.val()) {
            self.probe_written.d.next = true;
        }
        if self.lap_ends.val() | !self.erasing.val() {
            self.probe_written.d.next = false;
        }
        self.distance.next = self.probe.q.val() - self.target.val();
        if self.probe.q.val() < self.target.val() {
            self.distance.next = self.distance.val() + self.whole.val();
        }
        if (self.probe.q.val() & 0xffff) < (self.target.val() & 0xffff) {
            self.distance.next = self.distance.val() - self.carry.val();
        }
        self.every_word_is_written.when.next = self.lap_ends.val() & self.probe_exists.val();
        self.every_word_is_written.holds.next = self.probe_written.q.val()
            | (self.writes.val() & (self.target.val() == self.probe.q.val()));
        self.unwritten_words_lie_ahead.when.next =
            self.probe_exists.val() & !self.probe_written.q.val();
        self.unwritten_words_lie_ahead.holds.next = (self.distance.val()
            <= (self.end.val() - self.lap.val()))
            & (self.erasing.val() | (self.lap.val() == 0));

        self.stepped.next = self.expected.q.val();
        if self.scan_step.val() {
            self.stepped.next = self.expected.q.val() + 1;
            if (self.expected.q.val() & 0xffff) == (self.end.val() & 0xffff) {
                self.stepped.next = self.expected.q.val() + 1 + self.carry.val();
            }
            if self.expected.q.val() == self.end.val() {
                self.stepped.next = 0.into();
            }
        }
        self.expected.d.next = self.stepped.val();
        if self.jumps.val() {
            self.expected.d.next = (self.jump_row.val() << 16) | (self.stepped.val() & 0xffff);
        }
        self.displaced.next = self.expected.q.val() + self.lap.val();
        if (self.displaced.val() & 0xffff) > (self.end.val() & 0xffff) {
            self.displaced.next = self.displaced.val() + self.carry.val();
        }
        if self.displaced.val() > self.end.val() {
            self.displaced.next = self.displaced.val() - self.whole.val();
        }
        self.refresh_keeps_its_place.when.next = self.borrows.val() & !self.erasing.val();
        self.refresh_keeps_its_place.holds.next = self.target.val() == self.expected.q.val();
        self.erase_adds_one_lap.when.next = self.borrows.val();
        self.erase_adds_one_lap.holds.next = (self.target.val() == self.displaced.val())
            & (self.expected.q.val() <= self.end.val())
            & ((self.expected.q.val() & 0xffff) <= (self.end.val() & 0xffff));
        self.row_flag_is_exact.holds.next = (self.row.val() <= self.last_row.val())
            & (self.row_last.val() == (self.row.val() == self.last_row.val()));
    }
}
