//! Gamma correction, one bit plane at a time.

use super::Channel;
use crate::hdl::prelude::*;

/// Gives one bit of the light that a colour's value stands for.
///
/// The table is one bit wide and the plane is part of its address, so a block RAM does both the
/// correction and the choice of bit. Values that are already linear need no table.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct GammaPlanes {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Take `value` and `plane` at the next clock.
    pub read: Input<Bit>,
    /// The colour's value.
    pub value: Input<Word>,
    /// The bit wanted, from 0 for the lowest.
    pub plane: Input<Word>,
    /// The bit wanted of the value last taken.
    pub lit: Output<Bit>,
    value_bits: Const<Word>,
    chosen: Reg<Bit>,
    /// Each plane's bit for every value.
    planes: Vec<Rom>,
}

impl GammaPlanes {
    /// For a `channel` whose levels have `planes` bits.
    pub fn new(channel: &Channel, planes: u32) -> Self {
        let plane = |k| channel.levels.iter().map(move |level| level >> k);
        let table = || Rom::new(1, &(0..planes).flat_map(plane).collect::<Vec<_>>());
        Self {
            value_bits: Const::of(bits_for(channel.mask())),
            chosen: Reg::default().no_reset(),
            planes: (!channel.is_linear()).then(table).into_iter().collect(),
            ..Self::default()
        }
    }
}

impl Logic for GammaPlanes {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, chosen);
        if self.read.val() {
            self.chosen.d.next = ((self.value.val() >> self.plane.val()) & 1).any();
        }
        self.lit.next = self.chosen.q.val();
        for k in 0..self.planes.len() {
            self.planes[k].clock.next = self.clock.val();
            self.planes[k].read.next = self.read.val();
            self.planes[k].read_address.next =
                (self.plane.val() << self.value_bits.val()) | self.value.val();
            self.lit.next = self.planes[k].read_data.val().any();
        }
    }
}
