//! The pins of directly driven columns.

use crate::hdl::prelude::*;

/// Up to 32 column electrodes. All are low in reset and while the display is off.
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
    /// The pins, with the leftmost column in bit 0.
    pub segments: Output<Word>,
    invert: Const<Word>,
    place: Vec<Const<Word>>,
    gathered: Node<Word>,
    pins: Reg<Word>,
}

impl SegmentDriver {
    /// For `count` columns. With `invert`, a bright one is driven as 0.
    pub fn new(count: u32, invert: bool) -> Self {
        Self {
            bright: signals(count as usize),
            invert: Const::of(if invert { low_bits(count) } else { 0 }),
            place: (0..count).map(Const::of).collect(),
            pins: Reg::bits(count).pin(),
            ..Self::default()
        }
    }
}

impl Logic for SegmentDriver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, pins);
        self.gathered.next = 0.into();
        for k in 0..self.bright.len() {
            self.gathered.next =
                self.gathered.val() | ((self.bright[k].val() & 1) << self.place[k].val());
        }
        if self.commit.val() {
            self.pins.d.next = 0.into();
            if self.lit.val() {
                self.pins.d.next = self.gathered.val() ^ self.invert.val();
            }
        }
        self.segments.next = self.pins.q.val();
    }
}
