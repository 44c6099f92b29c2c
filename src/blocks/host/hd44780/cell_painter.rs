//! From DDRAM to the framebuffer.

use super::CodeReader;
use crate::blocks::WrapCounter;
use crate::blocks::ports::MemoryMaster;
use crate::hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Step {
    Idle,
    Seek,
    Locate,
    Fetch,
    Receive,
    Read,
    Compare,
    Decide,
    Write,
    Advance,
}

/// After each transfer, scans the visible cells of DDRAM and copies changes to the framebuffer.
///
/// The scan follows DDRAM's order, and also finds the cursor's cell.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct CellPainter {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// DDRAM.
    pub codes: CodeReader,
    /// The framebuffer, whose cells have the character code in their low byte.
    pub memory: MemoryMaster,
    /// The host is using DDRAM, so the other inputs may change. A full scan follows.
    pub busy: Input<Bit>,
    /// The display is on. Otherwise every cell is blank.
    pub display: Input<Bit>,
    /// Two-line mode. Otherwise only the rows of DDRAM's first line are shown.
    pub two_lines: Input<Bit>,
    /// A line of DDRAM has 40 cells, not 80.
    pub short_lines: Input<Bit>,
    /// The display shift modulo 40.
    pub offset: Input<Word>,
    /// The display shift is 40 or more.
    pub far: Input<Bit>,
    /// The address counter.
    pub address: Input<Word>,
    /// The address counter points into CGRAM, so the cursor is hidden.
    pub in_glyphs: Input<Bit>,
    /// The host has enabled the underline cursor.
    pub wants_underline: Input<Bit>,
    /// The host has enabled the blinking cursor.
    pub wants_blink: Input<Bit>,
    /// The row in which the cursor was last visible.
    pub cursor_row: Output<Word>,
    /// The column in which the cursor was last visible.
    pub cursor_column: Output<Word>,
    /// The cursor is visible as an underline.
    pub underline: Output<Bit>,
    /// The cursor is visible, and its cell blinks.
    pub blink: Output<Bit>,
    three_rows: Const<Bit>,
    four_rows: Const<Bit>,
    /// Where the second line of DDRAM starts on a screen of one split row, and otherwise zero.
    half: Const<Word>,
    /// The cell's place on the screen.
    screen_row: Node<Word>,
    screen_column: Node<Word>,
    state: Reg<Step>,
    /// The scan moves to the next cell.
    advancing: Reg<Bit>,
    accessing: Reg<Bit>,
    writing: Reg<Bit>,
    columns: WrapCounter,
    visits: WrapCounter,
    row: Node<Word>,
    /// The row shows DDRAM's line at 0x40.
    second_line: Node<Bit>,
    /// The next row continues the same line of DDRAM.
    carries_on: Node<Bit>,
    /// A transfer has come since this scan began, so another scan must follow.
    stale: Reg<Bit>,
    /// The cell's position in its DDRAM line, modulo 40.
    place: Reg<Word>,
    /// The cell is in the second half of an 80-cell line.
    beyond: Reg<Bit>,
    /// The cell is the last of a group of 40.
    at_lap_end: Reg<Bit>,
    lap_start: Node<Word>,
    /// The cell's DDRAM address.
    source: Reg<Word>,
    /// The display modes blank this cell.
    hidden: Reg<Bit>,
    code: Reg<Word>,
    shown: Reg<Word>,
    /// The framebuffer holds a different code for this cell.
    differs: Reg<Bit>,
    /// The address counter points at this cell.
    under_cursor: Reg<Bit>,
    /// This scan has found the cursor.
    found: Reg<Bit>,
    found_row: Reg<Word>,
    found_column: Reg<Word>,
    underlines: Reg<Bit>,
    blinks: Reg<Bit>,
    /// The registered flags agree with the state that they decode.
    flags_follow_the_state: Assertion,
}

impl CellPainter {
    /// For 1 to 4 `rows` of `columns` cells. Three rows are one line of DDRAM. Four are two lines,
    /// and are scanned in the order 0, 2, 1, 3.
    pub fn new(columns: u32, rows: u32) -> Self {
        let flag = || Reg::default().no_reset();
        Self {
            three_rows: Const::new(rows == 3),
            four_rows: Const::new(rows == 4),
            half: Const::of(0),
            columns: WrapCounter::new(columns),
            visits: WrapCounter::new(rows),
            place: Reg::bits(6).no_reset(),
            beyond: flag(),
            at_lap_end: flag(),
            source: Reg::bits(7).no_reset(),
            hidden: flag(),
            code: Reg::bits(8).no_reset(),
            shown: Reg::bits(8).no_reset(),
            differs: flag(),
            under_cursor: flag(),
            found_row: Reg::up_to(rows - 1),
            found_column: Reg::up_to(columns - 1),
            ..Self::default()
        }
    }

    /// For one row, whose two halves of `half` cells each are the two lines of DDRAM.
    pub fn split(half: u32) -> Self {
        Self {
            half: Const::of(half),
            found_row: Reg::up_to(0),
            found_column: Reg::up_to(2 * half - 1),
            ..Self::new(half, 2)
        }
    }
}

impl Logic for CellPainter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, advancing, accessing, writing, stale);
        dff_setup!(self, clock, place, beyond, at_lap_end);
        dff_setup!(
            self,
            clock,
            source,
            hidden,
            code,
            shown,
            differs,
            under_cursor
        );
        dff_setup!(
            self,
            clock,
            found,
            found_row,
            found_column,
            underlines,
            blinks
        );
        clock!(self, clock, columns, visits);

        // Which cell, and where it is in DDRAM.
        self.columns.step.next = self.advancing.q.val();
        self.columns.clear.next = false;
        self.visits.step.next = self.advancing.q.val() & self.columns.last.val();
        self.visits.clear.next = false;
        self.row.next = self.visits.value.val();
        self.carries_on.next = self.three_rows.val();
        if self.four_rows.val() {
            self.row.next = ((self.visits.value.val() & 1) << 1) | (self.visits.value.val() >> 1);
            self.carries_on.next = !self.visits.value.val().get_bit(0);
        }
        self.second_line.next = self.row.val().get_bit(0) & !self.three_rows.val();
        self.screen_row.next = self.row.val();
        self.screen_column.next = self.columns.value.val();
        if self.half.val().any() {
            self.screen_row.next = 0.into();
            if self.second_line.val() {
                self.screen_column.next = self.columns.value.val() + self.half.val();
            }
        }
        self.at_lap_end.d.next = (self.place.q.val() & 39) == 39;
        if self.advancing.q.val() {
            self.place.d.next = self.place.q.val() + 1;
            if self.at_lap_end.q.val() {
                self.place.d.next = 0.into();
                self.beyond.d.next = !self.beyond.q.val() & !self.short_lines.val();
            }
        }
        self.lap_start.next = 0.into();
        if self.beyond.q.val() {
            self.lap_start.next = 40.into();
        }
        self.source.d.next = (self.place.q.val() + self.lap_start.val())
            | (bit_cast::<32, 1>(self.second_line.val().into()) << 6);
        self.hidden.d.next = !self.display.val()
            | (!self.two_lines.val()
                & (self.second_line.val() | (self.three_rows.val() & (self.row.val() != 0))));

        // What it should show, and what it does.
        self.codes.address.next = self.source.q.val();
        self.codes.request.next = (self.state.q.val() == Step::Fetch) & !self.busy.val();
        self.shown.d.next = self.memory.read_data.val();
        self.differs.d.next = self.code.q.val() != self.shown.q.val();
        self.under_cursor.d.next = (self.source.q.val() == self.address.val())
            & !self.in_glyphs.val()
            & !self.hidden.q.val();
        if self.advancing.q.val() & self.under_cursor.q.val() {
            self.found.d.next = true;
            self.found_row.d.next = self.screen_row.val();
            self.found_column.d.next = self.screen_column.val();
        }

        self.advancing.d.next = false;
        match self.state.q.val() {
            Step::Idle => {
                self.underlines.d.next = self.found.q.val() & self.wants_underline.val();
                self.blinks.d.next = self.found.q.val() & self.wants_blink.val();
                if self.stale.q.val() {
                    self.stale.d.next = false;
                    self.found.d.next = false;
                    self.state.d.next = Step::Seek;
                }
            }
            Step::Seek => {
                self.place.d.next = self.offset.val();
                self.beyond.d.next = self.far.val() & !self.short_lines.val();
                self.state.d.next = Step::Locate;
            }
            Step::Locate => {
                self.state.d.next = Step::Fetch;
            }
            Step::Fetch => {
                if !self.busy.val() {
                    self.state.d.next = Step::Receive;
                }
            }
            Step::Receive => {
                self.code.d.next = self.codes.code.val();
                if self.hidden.q.val() {
                    self.code.d.next = 0x20.into();
                }
                self.accessing.d.next = true;
                self.state.d.next = Step::Read;
            }
            Step::Read => {
                if self.memory.ready.val() {
                    self.accessing.d.next = false;
                    self.state.d.next = Step::Compare;
                }
            }
            Step::Compare => {
                self.state.d.next = Step::Decide;
            }
            Step::Decide => {
                self.accessing.d.next = self.differs.q.val();
                self.writing.d.next = self.differs.q.val();
                self.advancing.d.next = !self.differs.q.val();
                self.state.d.next = Step::Advance;
                if self.differs.q.val() {
                    self.state.d.next = Step::Write;
                }
            }
            Step::Write => {
                if self.memory.ready.val() {
                    self.accessing.d.next = false;
                    self.writing.d.next = false;
                    self.advancing.d.next = true;
                    self.state.d.next = Step::Advance;
                }
            }
            Step::Advance => {
                self.state.d.next = Step::Locate;
                if self.columns.last.val() & !self.carries_on.val() {
                    self.state.d.next = Step::Seek;
                }
                if self.columns.last.val() & self.visits.last.val() {
                    self.state.d.next = Step::Idle;
                }
            }
            _ => {
                self.state.d.next = Step::Idle;
            }
        }
        if self.busy.val() {
            self.stale.d.next = true;
        }

        self.memory.valid.next = self.accessing.q.val();
        self.memory.write.next = self.writing.q.val();
        self.memory.erase.next = false;
        self.memory.row.next = self.screen_row.val();
        self.memory.column.next = self.screen_column.val();
        self.memory.lanes.next = 1.into();
        self.memory.write_data.next = self.code.q.val();
        self.cursor_row.next = self.found_row.q.val();
        self.cursor_column.next = self.found_column.q.val();
        self.underline.next = self.underlines.q.val();
        self.blink.next = self.blinks.q.val();

        self.flags_follow_the_state.holds.next = (self.advancing.q.val()
            == (self.state.q.val() == Step::Advance))
            & (self.writing.q.val() == (self.state.q.val() == Step::Write))
            & (self.accessing.q.val()
                == (self.writing.q.val() | (self.state.q.val() == Step::Read)));
    }
}
