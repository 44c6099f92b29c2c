//! The pins of directly driven columns.

use crate::blocks::panel::words::word_widths;
use crate::hdl::prelude::*;

/// The column electrodes. All are low in reset and while the display is off.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct SegmentDriver {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Change the pins at the next clock.
    pub commit: Input<Bit>,
    /// With `commit`: the display is on.
    pub lit: Input<Bit>,
    /// With `commit`: 1 for each column that is bright.
    pub bright: Vec<Input<Word>>,
    /// The pins, with the leftmost column in the lowest bit.
    pub segments: Vec<Output<Word>>,
    invert: Vec<Const<Word>>,
    place: Vec<Const<Word>>,
    /// `bright`, made up to a whole number of words.
    padded: Vec<Node<Word>>,
    gathered: Vec<Node<Word>>,
    pins: Vec<Reg<Word>>,
}

impl SegmentDriver {
    /// For `count` columns, 32 to a word. With `invert`, a bright one is driven as 0.
    pub fn new(count: u32, invert: bool) -> Self {
        let words = count.div_ceil(32) as usize;
        let flipped = |bits| Const::of(if invert { low_bits(bits) } else { 0 });
        Self {
            bright: signals(count as usize),
            segments: signals(words),
            invert: word_widths(count).map(flipped).collect(),
            place: (0..32).map(Const::of).collect(),
            padded: signals(32 * words),
            gathered: signals(words),
            pins: word_widths(count)
                .map(|bits| Reg::bits(bits).pin())
                .collect(),
            ..Self::default()
        }
    }
}

impl Logic for SegmentDriver {
    #[hdl_gen]
    fn update(&mut self) {
        for k in 0..self.padded.len() {
            self.padded[k].next = 0.into();
        }
        for k in 0..self.bright.len() {
            self.padded[k].next = self.bright[k].val() & 1;
        }
        for w in 0..self.pins.len() {
            self.gathered[w].next = 0.into();
            for k in 0..self.place.len() {
                self.gathered[w].next = self.gathered[w].val()
                    | ((self.padded[32 * w + k].val() & 1) << self.place[k].val());
            }
        }
        for w in 0..self.pins.len() {
            dff_setup!(self, clock, pins[w]);
            if self.commit.val() {
                self.pins[w].d.next = 0.into();
                if self.lit.val() {
                    self.pins[w].d.next = self.gathered[w].val() ^ self.invert[w].val();
                }
            }
            self.segments[w].next = self.pins[w].q.val();
        }
    }
}
