//! Writes runs of cells.

use super::shape::{Scrolling, TerminalShape};
use crate::blocks::ports::MemoryMaster;
use crate::hdl::prelude::*;

/// Writes a run of cells in one row, or starts the fast erase, while the sequencer continues.
///
/// A fill takes two clocks a cell. No strobe may come while `busy`.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct CellWriter {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The framebuffer.
    pub memory: MemoryMaster,
    /// The value that a strobe loads.
    pub data: Input<Word>,
    /// The framebuffer row to write. Hold it while `busy`.
    pub row: Input<Word>,
    /// Sets the framebuffer row that a copy reads.
    pub set_source: Input<Bit>,
    /// Sets the first column.
    pub set_column: Input<Bit>,
    /// Sets the cell's glyph.
    pub set_glyph: Input<Bit>,
    /// Sets the cell's foreground colour.
    pub set_ink: Input<Bit>,
    /// Sets the cell's background colour.
    pub set_paper: Input<Bit>,
    /// Fills from the first column to column `data` with the cell.
    pub fill: Input<Bit>,
    /// Copies from the first column to column `data`. This overwrites the cell register.
    pub copy: Input<Bit>,
    /// Sets the column that a shift reads first.
    pub set_from: Input<Bit>,
    /// As `copy`, but from further right in the same row.
    pub shift_left: Input<Bit>,
    /// The same from further left. It works leftwards, so `data` is the lowest column.
    pub shift_right: Input<Bit>,
    /// Fills the whole framebuffer with the cell.
    pub erase: Input<Bit>,
    /// High from the clock after a command until its last access completes.
    pub busy: Output<Bit>,
    sparing: Const<Bit>,
    copies: Const<Bit>,
    shifts: Const<Bit>,
    minus_one: Const<Word>,
    /// A copy or a shift begins.
    moves: Node<Bit>,
    /// From one column to the next.
    stride: Node<Word>,
    /// The copy is a shift along one row.
    shifting: Reg<Bit>,
    leftwards: Reg<Bit>,
    /// The column that a shift reads.
    from: Reg<Word>,
    /// This clock finishes a cell.
    cell_done: Node<Bit>,
    /// The next clock begins a cell.
    cell_starts: Node<Bit>,
    /// A command is in progress.
    working: Reg<Bit>,
    erasing: Reg<Bit>,
    copying: Reg<Bit>,
    /// The cell to copy is being read.
    fetching: Reg<Bit>,
    /// The cell to overwrite is being read. If it would not change, the write is skipped, so that
    /// its lines do not become dirty.
    checking: Reg<Bit>,
    /// The cell to overwrite has been read, and `unchanged` tells whether to write it.
    deciding: Reg<Bit>,
    /// The cell read equals the one to write.
    unchanged: Reg<Bit>,
    source: Reg<Word>,
    column: Reg<Word>,
    last_column: Reg<Word>,
    /// The column is the run's last. This lags by a clock, which is less than any access takes.
    at_last: Reg<Bit>,
    glyph: Reg<Word>,
    ink: Reg<Word>,
    paper: Reg<Word>,
    /// The access was stalled in the last clock.
    was_waiting: Reg<Bit>,
    /// A request is held until the framebuffer accepts it.
    access_is_never_dropped: Assertion,
}

impl CellWriter {
    pub(super) fn new(shape: &TerminalShape) -> Self {
        let column = || Reg::up_to(shape.columns - 1).no_reset();
        let flag = || Reg::default().no_reset();
        Self {
            sparing: Const::new(shape.sparing),
            copies: Const::new(shape.scrolling == Scrolling::Copy),
            shifts: Const::new(shape.is_xterm()),
            minus_one: Const::hex(low_bits(bits_for(shape.columns - 1).max(1))),
            shifting: flag(),
            leftwards: flag(),
            from: column(),
            erasing: flag(),
            copying: flag(),
            unchanged: flag(),
            at_last: flag(),
            source: Reg::up_to(shape.rows - 1).no_reset(),
            column: column(),
            last_column: column(),
            glyph: Reg::bits(8).no_reset(),
            ink: Reg::bits(4).no_reset(),
            paper: Reg::bits(4).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for CellWriter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, working, erasing, copying, fetching, checking, deciding
        );
        dff_setup!(self, clock, unchanged, source, column, last_column, at_last);
        dff_setup!(self, clock, glyph, ink, paper, was_waiting);
        dff_setup!(self, clock, shifting, leftwards, from);

        self.busy.next = self.working.q.val();
        self.memory.valid.next = self.working.q.val() & !self.deciding.q.val();
        self.memory.write.next = !self.fetching.q.val() & !self.checking.q.val();
        self.memory.erase.next = self.erasing.q.val();
        self.memory.row.next = self.row.val();
        self.memory.column.next = self.column.q.val();
        if self.fetching.q.val() {
            if self.shifts.val() & (self.shifting.q.val() | !self.copies.val()) {
                self.memory.column.next = self.from.q.val();
            } else {
                self.memory.row.next = self.source.q.val();
            }
        }
        self.memory.lanes.next = 0xf.into();
        self.memory.write_data.next =
            (self.paper.q.val() << 12) | (self.ink.q.val() << 8) | self.glyph.q.val();

        if self.set_source.val() {
            self.source.d.next = self.data.val();
        }
        if self.set_glyph.val() {
            self.glyph.d.next = self.data.val();
        }
        if self.set_ink.val() {
            self.ink.d.next = self.data.val();
        }
        if self.set_paper.val() {
            self.paper.d.next = self.data.val();
        }
        if self.fetching.q.val() {
            self.glyph.d.next = self.memory.read_data.val();
            self.ink.d.next = self.memory.read_data.val() >> 8;
            self.paper.d.next = self.memory.read_data.val() >> 12;
        }

        self.at_last.d.next =
            (self.column.q.val() == self.last_column.q.val()) | self.erasing.q.val();
        self.unchanged.d.next = self.memory.read_data.val() == self.memory.write_data.val();
        self.deciding.d.next = self.checking.q.val() & self.memory.ready.val();
        self.cell_done.next = (self.memory.ready.val() & self.memory.write.val())
            | (self.deciding.q.val() & self.unchanged.q.val());
        self.stride.next = 1.into();
        if self.shifts.val() & self.leftwards.q.val() {
            self.stride.next = self.minus_one.val();
        }
        if self.cell_done.val() {
            self.column.d.next = self.column.q.val() + self.stride.val();
            self.from.d.next = self.from.q.val() + self.stride.val();
            self.working.d.next = !self.at_last.q.val();
        }
        if self.set_column.val() {
            self.column.d.next = self.data.val();
        }
        if self.set_from.val() {
            self.from.d.next = self.data.val();
        }
        self.moves.next = self.copy.val() | self.shift_left.val() | self.shift_right.val();
        if !self.working.q.val() {
            self.working.d.next = self.fill.val() | self.moves.val() | self.erase.val();
            self.erasing.d.next = self.erase.val();
            self.copying.d.next = self.moves.val();
            self.shifting.d.next = !self.copy.val();
            self.leftwards.d.next = self.shift_right.val();
            self.last_column.d.next = self.data.val();
        }

        self.cell_starts.next = self.cell_done.val() & !self.at_last.q.val();
        self.fetching.d.next = (self.copies.val() | self.shifts.val())
            & (self.moves.val()
                | (self.cell_starts.val() & self.copying.q.val())
                | (self.fetching.q.val() & !self.memory.ready.val()));
        self.checking.d.next = self.sparing.val()
            & (self.fill.val()
                | (self.cell_starts.val() & !self.copying.q.val())
                | (self.fetching.q.val() & self.memory.ready.val())
                | (self.checking.q.val() & !self.memory.ready.val()));

        self.was_waiting.d.next = self.memory.valid.val() & !self.memory.ready.val();
        self.access_is_never_dropped.when.next = self.was_waiting.q.val();
        self.access_is_never_dropped.holds.next = self.memory.valid.val();
    }
}
