//! Scaling and centring, across a line.

use super::TextShape;
use crate::blocks::WrapCounter;
use crate::blocks::ports::{PixelSink, PixelSource};
use crate::hdl::prelude::*;

/// Fits a line of text to the panel's width.
///
/// `copies` repeats each pixel to scale the text.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct TextFrame {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The text source.
    pub source: PixelSink,
    /// The panel driver.
    pub pixels: PixelSource,
    has_left: Const<Bit>,
    has_right: Const<Bit>,
    left_end: Const<Word>,
    border: Const<Word>,
    across: WrapCounter,
    copies: WrapCounter,
    /// The left margin has been sent.
    entered: Reg<Bit>,
    /// The text has been sent, and the right margin follows.
    in_right: Reg<Bit>,
    in_text: Node<Bit>,
    taken: Node<Bit>,
    text_ends: Node<Bit>,
}

impl TextFrame {
    /// For the screen `shape`, with margins of the pixel `border`.
    pub fn new(shape: &TextShape, border: u32) -> Self {
        Self {
            has_left: Const::new(shape.origin.0 > 0),
            has_right: Const::new(shape.columns * shape.pitch().0 < shape.panel.0),
            left_end: Const::of(shape.origin.0.saturating_sub(1)),
            border: Const::of(border),
            across: WrapCounter::new(shape.panel.0),
            copies: WrapCounter::new(shape.scale),
            ..Self::default()
        }
    }
}

impl Logic for TextFrame {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, entered, in_right);
        clock!(self, clock, across, copies);
        self.source.start.next = self.pixels.start.val();
        self.source.line.next = self.pixels.line.val();

        // The left margin waits for the text, so that no gap can follow it.
        self.pixels.valid.next = self.source.valid.val() | self.in_right.q.val();
        self.taken.next =
            self.pixels.ready.val() & (self.source.valid.val() | self.in_right.q.val());
        self.in_text.next = (self.entered.q.val() | !self.has_left.val()) & !self.in_right.q.val();
        self.across.step.next = self.taken.val();
        self.across.clear.next = false;
        self.copies.step.next =
            self.pixels.ready.val() & self.source.valid.val() & self.in_text.val();
        self.copies.clear.next = false;
        self.source.ready.next =
            self.pixels.ready.val() & self.in_text.val() & self.copies.last.val();
        self.text_ends.next = self.source.last.val() & self.copies.last.val();

        if self.taken.val() {
            if (self.across.value.val() & self.left_end.val()) == self.left_end.val() {
                self.entered.d.next = true;
            }
            if self.in_text.val() & self.text_ends.val() {
                self.in_right.d.next = self.has_right.val();
            }
            if self.across.last.val() {
                self.entered.d.next = false;
                self.in_right.d.next = false;
            }
        }

        self.pixels.last.next = self.text_ends.val();
        if self.has_right.val() {
            self.pixels.last.next = self.across.last.val();
        }
        self.pixels.pixel.next = self.border.val();
        if self.in_text.val() {
            self.pixels.pixel.next = self.source.pixel.val();
        }
    }
}
