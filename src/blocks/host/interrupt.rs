//! The interrupt.

use crate::hdl::prelude::*;

/// Finds the events that can interrupt the host, and raises `irq` for those that it has enabled.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Interrupt {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The erase after reset is over. That one is no event.
    pub started: Input<Bit>,
    /// An erase is running.
    pub erasing: Input<Bit>,
    /// A change has yet to reach the glass.
    pub busy: Input<Bit>,
    /// High for one clock after an erase.
    pub erase_done: Output<Bit>,
    /// High for one clock when `erasing` and `busy` have both been low for a few.
    pub idle: Output<Bit>,
    /// For each event: it has happened, and the host has not cleared it.
    pub pending: Vec<Input<Bit>>,
    /// For each event: the host wants to know.
    pub enabled: Vec<Input<Bit>>,
    /// High from the clock after an event is both.
    pub irq: Output<Bit>,
    wanted: Node<Bit>,
    was_erasing: Reg<Bit>,
    /// Whether there was work in each of the last clocks. An erase's last line takes a moment to
    /// show in `busy`.
    worked: Reg<Word>,
    raised: Reg<Bit>,
}

impl Interrupt {
    /// For `events` pairs of `pending` and `enabled`.
    pub fn new(events: usize) -> Self {
        Self {
            pending: signals(events),
            enabled: signals(events),
            worked: Reg::bits(4),
            raised: Reg::default().pin(),
            ..Self::default()
        }
    }
}

impl Logic for Interrupt {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_erasing, worked, raised);
        self.was_erasing.d.next = self.erasing.val() & self.started.val();
        self.erase_done.next = self.was_erasing.q.val() & !self.erasing.val();
        self.worked.d.next = (self.worked.q.val() << 1)
            | bit_cast::<32, 1>((self.was_erasing.q.val() | self.busy.val()).into());
        self.idle.next = self.worked.q.val() == 8;

        self.wanted.next = false;
        for k in 0..self.pending.len() {
            if self.pending[k].val() & self.enabled[k].val() {
                self.wanted.next = true;
            }
        }
        self.raised.d.next = self.wanted.val();
        self.irq.next = self.raised.q.val();
    }
}
