//! The segment driver's shift register and latch, inside the core.

use crate::blocks::panel::words::word_widths;
use crate::hdl::prelude::*;

/// Collects the dots of the next common line, and holds those of the selected one.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct SegmentLatch {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Take `data` as the next dot to the right.
    pub shift: Input<Bit>,
    /// The dot.
    pub data: Input<Bit>,
    /// Show the collected dots from the next clock.
    pub turn: Input<Bit>,
    /// With `turn`: if low, show none.
    pub lights: Input<Bit>,
    /// One bit for each segment line from the left: 1 is dark.
    pub segments: Vec<Output<Word>>,
    top_bit: Vec<Const<Word>>,
    /// What each word shifts out, and finally `data`.
    carry: Vec<Node<Word>>,
    collected: Vec<Reg<Word>>,
    held: Vec<Reg<Word>>,
}

impl SegmentLatch {
    /// For `segments` segment lines, 32 to a word.
    pub fn new(segments: u32) -> Self {
        let widths = || word_widths(segments);
        Self {
            segments: signals(widths().count()),
            top_bit: widths().map(|bits| Const::of(bits - 1)).collect(),
            carry: signals(widths().count() + 1),
            collected: widths().map(|bits| Reg::bits(bits).no_reset()).collect(),
            held: widths().map(|bits| Reg::bits(bits).pin()).collect(),
            ..Self::default()
        }
    }
}

impl Logic for SegmentLatch {
    #[hdl_gen]
    fn update(&mut self) {
        for k in 0..self.carry.len() {
            self.carry[k].next = bit_cast::<32, 1>(self.data.val().into());
        }
        for k in 0..self.collected.len() {
            self.carry[k].next = self.collected[k].q.val() & 1;
        }
        for k in 0..self.collected.len() {
            dff_setup!(self, clock, collected[k], held[k]);
            if self.shift.val() {
                self.collected[k].d.next = (self.collected[k].q.val() >> 1)
                    | (self.carry[k + 1].val() << self.top_bit[k].val());
            }
            if self.turn.val() {
                self.held[k].d.next = 0.into();
                if self.lights.val() {
                    self.held[k].d.next = self.collected[k].q.val();
                }
            }
            self.segments[k].next = self.held[k].q.val();
        }
    }
}
