//! The cursor's blink, and the limits of the other controls.

use super::ViewSender;
use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

/// Turns what a host asks for into what is to be shown now.
///
/// A top row beyond the memory counts as row 0, and double height needs a row below the tall one.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct TextModes {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The blink's unit of time has passed.
    pub tick: Input<Bit>,
    /// The cursor's row on the screen.
    pub cursor_row: Input<Word>,
    /// The cursor's column.
    pub cursor_column: Input<Word>,
    /// Show the cursor as an underline.
    pub underline: Input<Bit>,
    /// Show the cursor as a block.
    pub block: Input<Bit>,
    /// Blink the block, or if that is off, the underline.
    pub blink: Input<Bit>,
    /// The row of memory to show at the top.
    pub top_row: Input<Word>,
    /// Show `tall_row` at twice its height.
    pub double_height: Input<Bit>,
    /// The upper of the two rows that it takes.
    pub tall_row: Input<Word>,
    /// What is to be shown.
    pub view: ViewSender,
    last_row: Const<Word>,
    timer: WrapCounter,
    /// The blink is in its dark half.
    dark: Reg<Bit>,
    top: Reg<Word>,
    tall: Reg<Word>,
    doubled: Reg<Bit>,
    /// The top row exists, and so does the row below a tall one.
    rows_exist: Assertion,
}

impl TextModes {
    /// For a screen of `rows`, and a blink that turns every `ticks`.
    pub fn new(rows: u32, ticks: u32) -> Self {
        Self {
            last_row: Const::of(rows - 1),
            timer: WrapCounter::new(ticks),
            top: Reg::up_to(rows - 1),
            tall: Reg::up_to(rows - 1).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for TextModes {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, dark, top, tall, doubled);
        clock!(self, clock, timer);
        self.timer.step.next = self.tick.val();
        self.timer.clear.next = false;
        if self.tick.val() & self.timer.last.val() {
            self.dark.d.next = !self.dark.q.val();
        }
        self.top.d.next = self.top_row.val();
        if self.top_row.val() > self.last_row.val() {
            self.top.d.next = 0.into();
        }
        self.tall.d.next = self.tall_row.val();
        self.doubled.d.next =
            self.double_height.val() & (self.tall_row.val() < self.last_row.val());

        self.view.cursor_row.next = self.cursor_row.val();
        self.view.cursor_column.next = self.cursor_column.val();
        self.view.block.next = self.block.val() & !(self.blink.val() & self.dark.q.val());
        self.view.underline.next =
            self.underline.val() & !(self.blink.val() & self.dark.q.val() & !self.block.val());
        self.view.top_row.next = self.top.q.val();
        self.view.doubled.next = self.doubled.q.val();
        self.view.tall_row.next = self.tall.q.val();

        self.rows_exist.holds.next = (self.top.q.val() <= self.last_row.val())
            & (!self.doubled.q.val() | (self.tall.q.val() < self.last_row.val()));
    }
}
