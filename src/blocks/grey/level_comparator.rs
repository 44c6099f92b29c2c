//! From levels to dots, for pixels that pass one at a time.

use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

/// Turns on each channel of a pixel whose level reaches a threshold. It takes a clock.
///
/// With the counts of a `PwmCounter` as thresholds, that is pulse-width modulation, and with that
/// of a `FrameRateControl` it is frame-rate control. Pixels take the thresholds in turn.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct LevelComparator {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// A line begins: the next pixel takes the first threshold. Never with `valid`.
    pub restart: Input<Bit>,
    /// The threshold of each group of columns.
    pub threshold: Vec<Input<Word>>,
    /// `levels` is new in this clock. It cannot be made to wait.
    pub valid: Input<Bit>,
    /// A pixel's levels.
    pub levels: Input<Word>,
    /// `dots` is new in this clock.
    pub dots_valid: Output<Bit>,
    /// One bit for each level, in the same order.
    pub dots: Output<Word>,
    /// For properties: the group of the next pixel.
    pub turn: Output<Word>,
    mask: Const<Word>,
    number: Vec<Const<Word>>,
    lsb: Vec<Const<Word>>,
    place: Vec<Const<Word>>,
    chosen: Node<Word>,
    reached: Vec<Node<Word>>,
    group: WrapCounter,
    on: Reg<Word>,
    /// A pixel came at the last clock.
    full: Reg<Bit>,
}

impl LevelComparator {
    /// For one or three `channels` of `bits` bits, and at least one group.
    pub fn new(bits: u32, channels: u32, groups: u32) -> Self {
        let place = |k: u32| u32::from(k < channels) << k;
        Self {
            threshold: signals(groups as usize),
            mask: Const::of(low_bits(bits)),
            number: (0..groups).map(Const::of).collect(),
            lsb: (0..3).map(|k| Const::of(k * bits)).collect(),
            place: (0..3).map(|k| Const::of(place(k))).collect(),
            reached: signals(3),
            group: WrapCounter::new(groups),
            on: Reg::bits(channels).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for LevelComparator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, on, full);
        clock!(self, clock, group);
        self.group.step.next = self.valid.val();
        self.group.clear.next = self.restart.val();
        self.chosen.next = self.threshold[0].val();
        for k in 0..self.threshold.len() {
            if self.group.value.val() == self.number[k].val() {
                self.chosen.next = self.threshold[k].val();
            }
        }
        for k in 0..self.reached.len() {
            self.reached[k].next = 0.into();
            if self.chosen.val() <= ((self.levels.val() >> self.lsb[k].val()) & self.mask.val()) {
                self.reached[k].next = self.place[k].val();
            }
        }
        self.on.d.next = self.reached[0].val() | self.reached[1].val() | self.reached[2].val();
        self.full.d.next = self.valid.val();
        self.turn.next = self.group.value.val();
        self.dots_valid.next = self.full.q.val();
        self.dots.next = self.on.q.val();
    }
}
