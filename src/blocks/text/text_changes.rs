//! Which pixel lines a change to the text affects.

use super::{LineRun, TextShape, ViewReceiver, ViewSender};
use crate::blocks::ports::{ChangeReceiver, ChangeSender};
use crate::hdl::prelude::*;

/// Turns changes to the text into reports of dirty pixel lines.
///
/// A written cell dirties the lines of its row. When `cursor_differs`, the rows that the cursor
/// leaves and enters are dirtied. The text source gets a registered copy of the view, which changes
/// only as its lines are queued, so no transient value can stay on the panel.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct TextChanges {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The framebuffer rows that have been written.
    pub cells: ChangeReceiver,
    /// The dirty pixel lines.
    pub lines: ChangeSender,
    /// The view that the host has requested.
    pub wanted: ViewReceiver,
    /// The view that the text source renders.
    pub view: ViewSender,
    /// A user glyph is being written, which dirties every line.
    pub glyph_write: Input<Bit>,
    /// A reported line has yet to reach the panel.
    pub panel_busy: Input<Bit>,
    /// The framebuffer is being erased.
    pub erasing: Input<Bit>,
    /// The panel is busy, or some lines have yet to be reported.
    pub busy: Output<Bit>,
    rows: Const<Word>,
    paces: Const<Bit>,
    cursor_row: Reg<Word>,
    cursor_column: Reg<Word>,
    underline: Reg<Bit>,
    block: Reg<Bit>,
    top_row: Reg<Word>,
    doubled: Reg<Bit>,
    tall_row: Reg<Word>,
    /// The requested cursor differs from the one shown.
    cursor_differs: Reg<Bit>,
    /// The cursor changed in the last clock.
    cursor_moved: Reg<Bit>,
    cursor_shows: Node<Bit>,
    left_row: Reg<Word>,
    /// The row that the cursor left has yet to be reported.
    left_due: Reg<Bit>,
    /// The row that the cursor entered has yet to be reported.
    entered_due: Reg<Bit>,
    /// The written row on the screen.
    written_row: Reg<Word>,
    /// `written_row` has yet to be reported.
    written_due: Reg<Bit>,
    /// `written_row` has wrapped below zero, and needs the number of rows added.
    behind: Reg<Bit>,
    /// The cursor has priority next time, so that neither it nor the host is starved.
    cursor_first: Reg<Bit>,
    offered_row: Reg<Word>,
    /// `offered_row` is on its way to `waiting_row`.
    offered: Reg<Bit>,
    /// The next row to report. Further changes to that row merge with this report.
    waiting_row: Reg<Word>,
    /// `waiting_row` holds a row.
    waiting: Reg<Bit>,
    /// Every line must be sent.
    all_due: Reg<Bit>,
    run: LineRun,
    /// A change to the whole screen has yet to reach the panel.
    repainting: Reg<Bit>,
    /// The host is ahead of the panel, and is stalled.
    ahead: Reg<Bit>,
    /// A shift register of recent activity, which covers the delay until the panel reports busy.
    working: Reg<Word>,
    has_work: Node<Bit>,
    /// A write is never reported while the previous one is still pending.
    no_write_is_lost: Assertion,
}

impl TextChanges {
    /// With `paints`, every line is reported after reset, as blank cells differ from a blank panel.
    /// With `paces`, the host is stalled for each report and scroll, so no text scrolls away
    /// unseen.
    pub fn new(shape: &TextShape, paints: bool, paces: bool) -> Self {
        let row = || Reg::up_to(shape.rows - 1);
        Self {
            rows: Const::of(shape.rows),
            paces: Const::new(paces),
            top_row: row(),
            tall_row: row(),
            left_row: row().no_reset(),
            written_row: row().no_reset(),
            offered_row: row().no_reset(),
            waiting_row: row().no_reset(),
            all_due: if paints { Reg::high() } else { Reg::default() },
            run: LineRun::new(shape),
            working: Reg::bits(3),
            ..Self::default()
        }
    }
}

impl Logic for TextChanges {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, cursor_row, cursor_column, underline, block);
        dff_setup!(self, clock, top_row, doubled, tall_row, cursor_differs);
        dff_setup!(self, clock, cursor_moved, left_row, left_due, entered_due);
        dff_setup!(self, clock, written_row, written_due, behind, cursor_first);
        dff_setup!(self, clock, offered_row, offered, waiting_row, waiting);
        dff_setup!(self, clock, all_due, working, repainting, ahead);
        clock!(self, clock, run);
        self.view.cursor_row.next = self.cursor_row.q.val();
        self.view.cursor_column.next = self.cursor_column.q.val();
        self.view.underline.next = self.underline.q.val();
        self.view.block.next = self.block.q.val();
        self.view.top_row.next = self.top_row.q.val();
        self.view.doubled.next = self.doubled.q.val();
        self.view.tall_row.next = self.tall_row.q.val();

        // Rows become lines.
        self.run.start.next = self.waiting.q.val() | self.all_due.q.val();
        self.run.all.next = self.all_due.q.val();
        self.run.row.next = self.waiting_row.q.val();
        self.run.tall.next =
            self.doubled.q.val() & (self.waiting_row.q.val() == self.tall_row.q.val());
        self.run.hold.next = self.lines.hold.val();
        self.lines.valid.next = self.run.valid.val();
        self.lines.row.next = self.run.line.val();
        if self.run.idle.val() {
            self.waiting.d.next = false;
            self.all_due.d.next = false;
        }
        if self.offered.q.val()
            & (!self.waiting.q.val() | (self.offered_row.q.val() == self.waiting_row.q.val()))
        {
            self.waiting.d.next = true;
            self.offered.d.next = false;
        }
        if !self.waiting.q.val() {
            self.waiting_row.d.next = self.offered_row.q.val();
        }

        // The host and the cursor take turns.
        if !self.offered.q.val() {
            if self.written_due.q.val()
                & !self.behind.q.val()
                & !(self.cursor_first.q.val() & (self.left_due.q.val() | self.entered_due.q.val()))
            {
                self.offered.d.next = true;
                self.offered_row.d.next = self.written_row.q.val();
                self.written_due.d.next = false;
                self.cursor_first.d.next = true;
            } else {
                self.offered.d.next = self.left_due.q.val() | self.entered_due.q.val();
                self.offered_row.d.next = self.cursor_row.q.val();
                if self.left_due.q.val() {
                    self.offered_row.d.next = self.left_row.q.val();
                }
                self.left_due.d.next = false;
                self.entered_due.d.next = self.entered_due.q.val() & self.left_due.q.val();
                self.cursor_first.d.next = false;
            }
        }

        // Writes.
        self.cells.hold.next = self.written_due.q.val() | self.ahead.q.val();
        self.behind.d.next = false;
        if self.behind.q.val() {
            self.written_row.d.next = self.written_row.q.val() + self.rows.val();
        }
        if self.cells.valid.val() {
            self.written_due.d.next = true;
            self.written_row.d.next = self.cells.row.val() - self.top_row.q.val();
            self.behind.d.next = self.cells.row.val() < self.top_row.q.val();
        }

        // The cursor.
        self.cursor_shows.next = (self.underline.q.val() | self.block.q.val())
            & (self.cursor_row.q.val() < self.rows.val());
        self.cursor_differs.d.next = (self.wanted.cursor_row.val() != self.cursor_row.q.val())
            | (self.wanted.cursor_column.val() != self.cursor_column.q.val())
            | (self.wanted.underline.val() != self.underline.q.val())
            | (self.wanted.block.val() != self.block.q.val());
        self.cursor_moved.d.next = false;
        if self.cursor_moved.q.val() {
            self.entered_due.d.next = self.cursor_shows.val();
        } else if self.cursor_differs.q.val() & !self.left_due.q.val() & !self.entered_due.q.val() {
            self.cursor_moved.d.next = true;
            self.left_row.d.next = self.cursor_row.q.val();
            self.left_due.d.next = self.cursor_shows.val();
            self.cursor_row.d.next = self.wanted.cursor_row.val();
            self.cursor_column.d.next = self.wanted.cursor_column.val();
            self.underline.d.next = self.wanted.underline.val();
            self.block.d.next = self.wanted.block.val();
        }

        // The whole screen.
        self.top_row.d.next = self.wanted.top_row.val();
        self.doubled.d.next = self.wanted.doubled.val();
        self.tall_row.d.next = self.wanted.tall_row.val();
        if self.glyph_write.val()
            | (self.wanted.top_row.val() != self.top_row.q.val())
            | (self.wanted.doubled.val() != self.doubled.q.val())
            | (self.doubled.q.val() & (self.wanted.tall_row.val() != self.tall_row.q.val()))
        {
            self.all_due.d.next = true;
        }

        self.has_work.next = self.cells.valid.val()
            | self.written_due.q.val()
            | self.cursor_differs.q.val()
            | self.cursor_moved.q.val()
            | self.left_due.q.val()
            | self.entered_due.q.val()
            | self.offered.q.val()
            | self.waiting.q.val()
            | self.all_due.q.val()
            | !self.run.idle.val();
        self.working.d.next =
            (self.working.q.val() << 1) | bit_cast::<32, 1>(self.has_work.val().into());
        // A scroll takes a clock longer to get here than other changes, so it skips the register.
        self.busy.next = self.working.q.val().any() | self.all_due.q.val() | self.panel_busy.val();
        self.repainting.d.next = !self.erasing.val()
            & (self.all_due.q.val() | (self.repainting.q.val() & self.busy.val()));
        self.ahead.d.next = self.paces.val() & (self.has_work.val() | self.repainting.q.val());
        self.no_write_is_lost.when.next = self.cells.valid.val();
        self.no_write_is_lost.holds.next = !self.written_due.q.val();
    }
}
