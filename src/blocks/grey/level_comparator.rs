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
    /// For each threshold and channel: the pixel's turn in which the two meet.
    meeting: Vec<Const<Word>>,
    lsb: Vec<Const<Word>>,
    place: Vec<Const<Word>>,
    /// The threshold of each channel.
    chosen: Vec<Node<Word>>,
    reached: Vec<Node<Word>>,
    group: WrapCounter,
    on: Reg<Word>,
    /// A pixel came at the last clock.
    full: Reg<Bit>,
}

/// The pixel, modulo `groups`, whose `channel` is in `group`. Channels count from the lowest.
fn turn_of(group: u32, channel: u32, groups: u32, by_dot: bool) -> u32 {
    let is_in_group = |x: &u32| (3 * x + 2 - channel) % groups == group;
    (0..groups)
        .find(|x| by_dot && is_in_group(x))
        .unwrap_or(group)
}

impl LevelComparator {
    /// For one or three `channels` of `bits` bits, and up to 8 groups. With `by_dot` the three
    /// channels take the thresholds in turn too, from the top one.
    pub fn new(bits: u32, channels: u32, groups: u32, by_dot: bool) -> Self {
        let meeting = |k: u32| Const::of(turn_of(k / 3, k % 3, groups, by_dot));
        let place = |k: u32| u32::from(k < channels) << k;
        Self {
            threshold: signals(groups as usize),
            mask: Const::of(low_bits(bits)),
            meeting: (0..3 * groups).map(meeting).collect(),
            chosen: signals(3),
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
        for k in 0..self.reached.len() {
            self.chosen[k].next = self.threshold[0].val();
            for j in 0..self.threshold.len() {
                if self.group.value.val() == self.meeting[j * 3 + k].val() {
                    self.chosen[k].next = self.threshold[j].val();
                }
            }
            self.reached[k].next = 0.into();
            if self.chosen[k].val() <= ((self.levels.val() >> self.lsb[k].val()) & self.mask.val())
            {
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
