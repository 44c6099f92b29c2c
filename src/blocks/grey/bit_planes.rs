//! Binary-coded modulation.

use super::ports::Slicer;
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

    /// Names the members of each of `rows` after the colours of `channels`.
    pub(super) fn titles(channels: &[Channel], rows: &[&str]) -> Titles {
        let mut titles = Titles::default();
        let colours = ["red", "green", "blue"].into_iter().enumerate();
        for (k, colour) in colours.filter(|_| channels.len() == 3) {
            for row in rows {
                titles.give(row, k, &format!("{colour}_{row}"), "");
            }
        }
        titles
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
    titles: Titles,
    lsb: Vec<Const<Word>>,
    mask: Vec<Const<Word>>,
    value_bits: Vec<Const<Word>>,
    is_linear: Vec<Const<Bit>>,
    drives: Vec<Const<Word>>,
    plane: WrapCounter,
    value: Vec<Node<Word>>,
    chosen: Vec<Reg<Bit>>,
    /// Gamma correction. Each table is one bit wide and has the plane in its address, so a block
    /// RAM both corrects the value and picks the bit.
    gamma: Vec<Rom>,
    lit: Node<Word>,
}

impl BitPlanes {
    /// For `channels` whose levels have `planes` bits.
    pub fn new(channels: &[Channel], planes: u32) -> Self {
        let each = |of: fn(&Channel) -> u32| channels.iter().map(|c| Const::of(of(c))).collect();
        let table = |channel: &Channel| {
            let plane = |k| channel.levels.iter().map(move |level| level >> k);
            Rom::new(1, &(0..planes).flat_map(plane).collect::<Vec<_>>())
        };
        Self {
            titles: Channel::titles(channels, &["value", "chosen", "gamma"]),
            lsb: each(|channel| channel.lsb),
            mask: each(Channel::mask),
            value_bits: each(|channel| bits_for(channel.mask())),
            is_linear: channels.iter().map(|c| Const::new(c.is_linear())).collect(),
            drives: each(|channel| channel.lamps),
            plane: WrapCounter::new(planes),
            value: signals(channels.len()),
            chosen: channels.iter().map(|_| Reg::default().no_reset()).collect(),
            gamma: channels.iter().map(table).collect(),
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
        for k in 0..self.value.len() {
            dff_setup!(self, clock, chosen[k]);
            self.value[k].next = (self.pass.pixel.val() >> self.lsb[k].val()) & self.mask[k].val();
            if self.pass.read.val() {
                self.chosen[k].d.next = ((self.value[k].val() >> self.plane.value.val()) & 1).any();
            }
            self.gamma[k].clock.next = self.clock.val();
            self.gamma[k].read.next = self.pass.read.val();
            self.gamma[k].read_address.next =
                (self.plane.value.val() << self.value_bits[k].val()) | self.value[k].val();
            if (self.is_linear[k].val() & self.chosen[k].q.val())
                | (!self.is_linear[k].val() & self.gamma[k].read_data.val().any())
            {
                self.lit.next = self.lit.val() | self.drives[k].val();
            }
        }
        self.pass.lamps.next = self.lit.val();
    }
}
