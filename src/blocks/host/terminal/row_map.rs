//! Scrolls any range of rows without moving a cell.

use crate::hdl::prelude::*;

/// Maps each screen row to a framebuffer row, so that scrolling moves no cells.
///
/// A scroll rotates a range of entries, at two clocks each. The table is duplicated to give
/// scan-out its own read port. After reset, `busy` is high while each row is mapped to itself. No
/// strobe may come while `busy`, or in the clock after `select`.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct RowMap {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The screen row that a strobe refers to.
    pub data: Input<Word>,
    /// Selects a row. Each rotation needs one before it.
    pub select: Input<Bit>,
    /// Moves the selected row down to row `data`, and those between up by one.
    pub rotate_up: Input<Bit>,
    /// Moves the selected row up to row `data`, and those between down by one.
    pub rotate_down: Input<Bit>,
    /// The selected row's framebuffer row, from three clocks after `select`. Rotation leaves it
    /// unchanged.
    pub selected: Output<Word>,
    /// The table is being rewritten.
    pub busy: Output<Bit>,
    /// The screen row that scan-out will read.
    pub scan_row: Input<Word>,
    /// The framebuffer row for `scan_row`, within three clocks.
    pub scan_place: Output<Word>,
    minus_one: Const<Word>,
    /// The entry to write.
    entry: Node<Word>,
    /// A rotation is under way.
    walking: Reg<Bit>,
    /// The table is being initialised after reset.
    fresh: Reg<Bit>,
    /// The rotation steps towards row 0.
    backwards: Reg<Bit>,
    /// The read phase of a step.
    reading: Reg<Bit>,
    /// The entry read in the last clock moves to its new place.
    writing: Reg<Bit>,
    /// The entry being read.
    ahead: Reg<Word>,
    /// The entry that receives the one read.
    behind: Reg<Word>,
    last_row: Reg<Word>,
    /// `behind` is the rotation's last entry.
    ending: Reg<Bit>,
    looking: Reg<Bit>,
    found: Reg<Bit>,
    place: Reg<Word>,
    shown: Reg<Word>,
    /// The row map: the editor's copy.
    edit_table: Ram,
    /// The row map: scan-out's copy.
    scan_table: Ram,
    /// Writes never block scan-out's reads for two consecutive clocks.
    scan_is_not_starved: Assertion,
    /// The map is busy until its last entry has been written.
    busy_until_written: Assertion,
}

impl RowMap {
    pub(super) fn new(rows: u32) -> Self {
        let bits = bits_for(rows - 1).max(1);
        let row = || Reg::bits(bits).no_reset();
        let table = || Ram::new(bits, 1 << bits);
        Self {
            minus_one: Const::hex(low_bits(bits)),
            walking: Reg::high(),
            fresh: Reg::high(),
            ahead: Reg::bits(bits),
            behind: row(),
            last_row: Reg::bits(bits).reset_to(rows - 1),
            place: row(),
            shown: row(),
            edit_table: table(),
            scan_table: table(),
            ..Self::default()
        }
    }
}

impl Logic for RowMap {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, walking, fresh, backwards, reading, writing, ahead, behind
        );
        dff_setup!(self, clock, last_row, ending, looking, found, place, shown);
        clock!(self, clock, edit_table, scan_table);

        self.busy.next = self.walking.q.val();
        self.reading.d.next = false;
        self.writing.d.next = self.reading.q.val();
        if self.walking.q.val() & !self.reading.q.val() {
            self.behind.d.next = self.ahead.q.val();
            if self.backwards.q.val() {
                self.ahead.d.next = self.ahead.q.val() + self.minus_one.val();
            } else {
                self.ahead.d.next = self.ahead.q.val() + 1;
            }
            self.ending.d.next = self.ahead.q.val() == self.last_row.q.val();
            self.reading.d.next = !self.ending.q.val();
            self.walking.d.next = !self.ending.q.val();
        }
        if !self.walking.q.val() {
            self.walking.d.next = self.rotate_up.val() | self.rotate_down.val();
            self.backwards.d.next = self.rotate_down.val();
            self.last_row.d.next = self.data.val();
            self.ending.d.next = false;
            self.fresh.d.next = false;
        }

        if self.select.val() {
            self.ahead.d.next = self.data.val();
        }
        self.looking.d.next = self.select.val();
        self.found.d.next = self.looking.q.val();
        if self.found.q.val() {
            self.place.d.next = self.edit_table.read_data.val();
        }
        self.selected.next = self.place.q.val();

        self.entry.next = self.edit_table.read_data.val();
        if self.ending.q.val() {
            self.entry.next = self.place.q.val();
        }
        if self.fresh.q.val() {
            self.entry.next = self.behind.q.val();
        }
        self.edit_table.read.next = !self.writing.q.val();
        self.edit_table.read_address.next = self.ahead.q.val();
        self.edit_table.write.next = self.writing.q.val();
        self.edit_table.write_address.next = self.behind.q.val();
        self.edit_table.write_data.next = self.entry.val();
        self.scan_table.read.next = !self.writing.q.val();
        self.scan_table.read_address.next = self.scan_row.val();
        self.scan_table.write.next = self.writing.q.val();
        self.scan_table.write_address.next = self.behind.q.val();
        self.scan_table.write_data.next = self.entry.val();
        self.shown.d.next = self.scan_table.read_data.val();
        self.scan_place.next = self.shown.q.val();

        self.busy_until_written.when.next = self.writing.q.val();
        self.busy_until_written.holds.next = self.walking.q.val();
        self.scan_is_not_starved.when.next = self.writing.q.val();
        self.scan_is_not_starved.holds.next = !self.reading.q.val();
    }
}
