//! The line that directly driven columns show.

use crate::hdl::prelude::*;

/// Holds the line on show while the next is shifted in behind it.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct LineLatch {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Shift `pixel` in. A line is a whole width of them, from left to right.
    pub valid: Input<Bit>,
    /// The pixel.
    pub pixel: Input<Word>,
    /// Show the line that has been shifted in.
    pub latch: Input<Bit>,
    /// The pixel of each column, from the right.
    pub column: Vec<Output<Word>>,
    offered: Vec<Node<Word>>,
    /// The next line, as it is shifted in.
    coming: Vec<Reg<Word>>,
    /// The line on show.
    shown: Vec<Reg<Word>>,
}

impl LineLatch {
    /// For `width` pixels of `bits` bits.
    pub fn new(width: u32, bits: u32) -> Self {
        let line = || (0..width).map(|_| Reg::bits(bits).no_reset()).collect();
        Self {
            column: signals(width as usize),
            offered: signals(width as usize + 1),
            coming: line(),
            shown: line(),
            ..Self::default()
        }
    }
}

impl Logic for LineLatch {
    #[hdl_gen]
    fn update(&mut self) {
        self.offered[0].next = self.pixel.val();
        for k in 0..self.shown.len() {
            self.coming[k].clock.next = self.clock.val();
            self.shown[k].clock.next = self.clock.val();
            self.coming[k].d.next = self.coming[k].q.val();
            self.shown[k].d.next = self.shown[k].q.val();
            self.offered[k + 1].next = self.coming[k].q.val();
            self.column[k].next = self.shown[k].q.val();
        }
        if self.valid.val() {
            for k in 0..self.coming.len() {
                self.coming[k].d.next = self.offered[k].val();
            }
        }
        if self.latch.val() {
            for k in 0..self.shown.len() {
                self.shown[k].d.next = self.coming[k].q.val();
            }
        }
    }
}
