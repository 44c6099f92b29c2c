//! The interrupt.

use crate::hdl::prelude::*;

/// Detects the interrupt events, and raises `irq` for those that are pending and enabled.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Interrupt {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The erase after reset is over. That erase raises no event.
    pub started: Input<Bit>,
    /// An erase is running.
    pub erasing: Input<Bit>,
    /// The glass has yet to show all that it should.
    pub busy: Input<Bit>,
    /// High for one clock after an erase.
    pub erase_done: Output<Bit>,
    /// High for one clock, a few clocks after the last work has finished, unless more has begun.
    pub idle: Output<Bit>,
    /// One bit an event: it has happened, and the host has not cleared it.
    pub pending: Vec<Input<Bit>>,
    /// One bit an event: its interrupt is enabled.
    pub enabled: Vec<Input<Bit>>,
    /// High from the clock after an event is both pending and enabled.
    pub irq: Output<Bit>,
    wanted: Node<Bit>,
    was_erasing: Reg<Bit>,
    /// A shift register of recent activity, which bridges the gap between one job and the next.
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
        self.idle.next = (self.worked.q.val() == 8) & !self.busy.val();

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
