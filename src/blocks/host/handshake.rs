//! Checkers of bus handshakes. They hold only properties, so they cost nothing in an FPGA.

use crate::hdl::prelude::*;

/// Watches one valid/ready channel: what is on offer stays so, unchanged, until it is taken.
///
/// Of a channel that the core drives this is an assertion. Of the host's it is an assumption.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct HandshakeChecker {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Something is on offer.
    pub valid: Input<Bit>,
    /// It is taken.
    pub ready: Input<Bit>,
    /// What is on offer.
    pub payload: Vec<Input<Word>>,
    /// The last clock's offer was not taken.
    pub waiting: Output<Bit>,
    may_abandon: Const<Bit>,
    stalled: Reg<Bit>,
    offered: Vec<Reg<Word>>,
    changed: Node<Bit>,
    applies: Node<Bit>,
    /// The core holds its offer until it is taken.
    core_holds_its_offer: Vec<Assertion>,
    /// The host holds its offer until it is taken.
    host_holds_its_offer: Vec<Assumption>,
}

impl HandshakeChecker {
    /// For a channel that the core drives, with a payload of these widths.
    pub fn of_core(widths: &[u32]) -> Self {
        Self {
            core_holds_its_offer: signals(1),
            ..Self::watching(widths, false)
        }
    }

    /// For a channel that the host drives. With `may_abandon` it may withdraw an offer.
    pub fn of_host(widths: &[u32], may_abandon: bool) -> Self {
        Self {
            host_holds_its_offer: signals(1),
            ..Self::watching(widths, may_abandon)
        }
    }

    fn watching(widths: &[u32], may_abandon: bool) -> Self {
        Self {
            payload: signals(widths.len()),
            may_abandon: Const::new(may_abandon),
            offered: widths.iter().map(|&width| Reg::bits(width)).collect(),
            ..Self::default()
        }
    }
}

impl Logic for HandshakeChecker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stalled);
        self.stalled.d.next = self.valid.val() & !self.ready.val();
        self.waiting.next = self.stalled.q.val();
        self.changed.next = !self.valid.val();
        for k in 0..self.offered.len() {
            self.offered[k].clock.next = self.clock.val();
            self.offered[k].d.next = self.payload[k].val();
            if self.offered[k].q.val() != self.payload[k].val() {
                self.changed.next = true;
            }
        }
        self.applies.next = self.stalled.q.val() & (self.valid.val() | !self.may_abandon.val());
        for k in 0..self.core_holds_its_offer.len() {
            self.core_holds_its_offer[k].when.next = self.applies.val();
            self.core_holds_its_offer[k].holds.next = !self.changed.val();
        }
        for k in 0..self.host_holds_its_offer.len() {
            self.host_holds_its_offer[k].when.next = self.applies.val();
            self.host_holds_its_offer[k].holds.next = !self.changed.val();
        }
    }
}
