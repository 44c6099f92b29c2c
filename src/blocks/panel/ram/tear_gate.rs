//! The tearing-effect input.

use crate::blocks::{Synchroniser, WrapCounter};
use crate::hdl::prelude::*;

/// Holds a burst of written lines back until TE rises, so that it begins in the panel's blanking.
///
/// If TE does not come, the burst goes without it.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct TearGate {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// High while the panel is not scanning its glass. Asynchronous.
    pub te: Input<Bit>,
    /// Written lines are queued, or on their way.
    pub pending: Input<Bit>,
    /// High for one clock, at a steady rate.
    pub tick: Input<Bit>,
    /// No line may begin.
    pub held: Output<Bit>,
    level: Synchroniser,
    was_high: Reg<Bit>,
    patience: WrapCounter,
    /// This burst has been let go.
    released: Reg<Bit>,
}

impl TearGate {
    /// It gives up after `ticks`.
    pub fn new(ticks: u32) -> Self {
        Self {
            level: Synchroniser::new(1, 0),
            patience: WrapCounter::new(ticks),
            ..Self::default()
        }
    }
}

impl Logic for TearGate {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_high, released);
        clock!(self, clock, level, patience);
        self.level.raw.next = bit_cast::<32, 1>(self.te.val().into());
        self.was_high.d.next = self.level.settled.val().any();
        self.patience.step.next = self.tick.val();
        self.patience.clear.next = !self.pending.val();
        self.released.d.next = self.pending.val()
            & (self.released.q.val()
                | (self.level.settled.val().any() & !self.was_high.q.val())
                | (self.tick.val() & self.patience.last.val()));
        self.held.next = self.pending.val() & !self.released.q.val();
    }
}
