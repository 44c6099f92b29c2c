//! When e-paper gets a full refresh.

use crate::blocks::{PeriodTimer, WrapCounter};
use crate::hdl::prelude::*;

/// Asks for a full refresh: at once on the host's word or after a fault, and otherwise only once the
/// glass has been still for a while.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct RefreshPolicy {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The host asks for one.
    pub commanded: Input<Bit>,
    /// The supply has failed.
    pub lost: Input<Bit>,
    /// The glass was written for another temperature.
    pub stale: Input<Bit>,
    /// The writer has work left.
    pub writing: Input<Bit>,
    /// A full refresh is under way.
    pub wiping: Input<Bit>,
    /// A pass ends.
    pub pass_done: Input<Bit>,
    /// It has found a change to show.
    pub updated: Input<Bit>,
    /// High for one clock.
    pub wipe: Output<Bit>,
    stillness: PeriodTimer,
    /// Counts the updates since the last full refresh, and stops at the limit.
    updates: Vec<WrapCounter>,
    worn: Node<Bit>,
    asking: Reg<Bit>,
}

impl RefreshPolicy {
    /// For a refresh after so many `updates`, unless that is 0, and `still` clocks.
    pub fn new(updates: u32, still: u32) -> Self {
        Self {
            stillness: PeriodTimer::new(still),
            updates: Vec::from_iter((updates > 0).then(|| WrapCounter::new(updates + 1))),
            ..Self::default()
        }
    }
}

impl Logic for RefreshPolicy {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, asking);
        clock!(self, clock, stillness);
        self.stillness.run.next = !self.writing.val();
        self.worn.next = false;
        for k in 0..self.updates.len() {
            self.updates[k].clock.next = self.clock.val();
            self.worn.next = self.updates[k].last.val();
            self.updates[k].step.next =
                self.pass_done.val() & self.updated.val() & !self.worn.val();
            self.updates[k].clear.next = self.wiping.val();
        }
        self.asking.d.next = self.commanded.val()
            | self.lost.val()
            | (self.stillness.tick.val() & (self.worn.val() | self.stale.val()));
        self.wipe.next = self.asking.q.val();
    }
}
