//! The cursor's blink, and the limits of the other controls.

use super::ViewSender;
use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

/// Turns the host's display controls into the view to render.
///
/// A `top_row` beyond the framebuffer counts as row 0.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct TextModes {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// One unit of the blink period has passed.
    pub tick: Input<Bit>,
    /// The cursor's row on the screen.
    pub cursor_row: Input<Word>,
    /// The cursor's column.
    pub cursor_column: Input<Word>,
    /// Show the cursor as an underline.
    pub underline: Input<Bit>,
    /// Show the cursor as a block.
    pub block: Input<Bit>,
    /// Make the cursor blink. A `block` blinks in preference to an `underline`.
    pub blink: Input<Bit>,
    /// The framebuffer row to show at the top.
    pub top_row: Input<Word>,
    /// Show `tall_row` at twice its height.
    pub double_height: Input<Bit>,
    /// The upper of the two rows that the tall row covers.
    /// Double height is ignored unless there is a row below it.
    pub tall_row: Input<Word>,
    /// The view to render.
    pub view: ViewSender,
    last_row: Const<Word>,
    timer: WrapCounter,
    /// The cursor is in the off half of its blink.
    dark: Reg<Bit>,
    top: Reg<Word>,
    tall: Reg<Word>,
    doubled: Reg<Bit>,
    /// The view's row numbers are in range.
    rows_exist: Assertion,
}

impl TextModes {
    /// For a screen of `rows`, and a blink that toggles every `ticks`.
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
