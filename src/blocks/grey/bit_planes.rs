//! Binary-coded modulation.

use super::{GammaPlanes, Slicer};
use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

/// One colour of a pixel, and the lamps that show it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Channel {
    /// Its lowest bit in a pixel.
    pub lsb: u32,
    /// The light for each of its values, whose number is a power of two.
    pub levels: Vec<u32>,
    /// The bits of the output that it drives.
    pub lamps: u32,
}

impl Channel {
    /// A channel from bit `lsb` of a pixel, with a level for each value, that drives `lamps`.
    pub fn new(lsb: u32, levels: Vec<u32>, lamps: u32) -> Self {
        Self { lsb, levels, lamps }
    }

    pub(super) fn mask(&self) -> u32 {
        self.levels.len() as u32 - 1
    }

    /// Whether every value is its own level, so that no table is needed.
    pub(super) fn is_linear(&self) -> bool {
        self.levels.iter().copied().eq(0..=self.mask())
    }
}

/// Slices pixels into bit planes, lowest first. Each plane is to be lit twice as long as the last.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct BitPlanes {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The LED driver.
    pub pass: Slicer,
    lsb: Vec<Const<Word>>,
    mask: Vec<Const<Word>>,
    drives: Vec<Const<Word>>,
    plane: WrapCounter,
    channel: Vec<GammaPlanes>,
    lit: Node<Word>,
}

impl BitPlanes {
    /// For `channels` whose levels have `planes` bits.
    pub fn new(channels: &[Channel], planes: u32) -> Self {
        let each = |of: fn(&Channel) -> u32| channels.iter().map(|c| Const::of(of(c))).collect();
        let slicer = |channel| GammaPlanes::new(channel, planes);
        Self {
            lsb: each(|channel| channel.lsb),
            mask: each(Channel::mask),
            drives: each(|channel| channel.lamps),
            plane: WrapCounter::new(planes),
            channel: channels.iter().map(slicer).collect(),
            ..Self::default()
        }
    }
}

impl Logic for BitPlanes {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, plane);
        self.plane.step.next = self.pass.step.val();
        self.plane.clear.next = false;
        self.pass.last.next = self.plane.last.val();
        self.lit.next = 0.into();
        for k in 0..self.channel.len() {
            self.channel[k].clock.next = self.clock.val();
            self.channel[k].read.next = self.pass.read.val();
            self.channel[k].plane.next = self.plane.value.val();
            self.channel[k].value.next =
                (self.pass.pixel.val() >> self.lsb[k].val()) & self.mask[k].val();
            if self.channel[k].lit.val() {
                self.lit.next = self.lit.val() | self.drives[k].val();
            }
        }
        self.pass.lamps.next = self.lit.val();
    }
}
