//! The `memory` protocol on a link without back-pressure.

use super::{ByteCursor, LinkBuffer};
use crate::blocks::host::ports::NativeMaster;
use crate::hdl::prelude::*;

interface! {
    /// Steps, which are a byte cursor's commands, from the side of a link without back-pressure.
    StepSender =>
    /// Steps for a byte cursor, from the queue's side.
    StepReceiver,
    forward {
        /// Queue `step`. Never high in consecutive clocks.
        push: Bit,
        /// A command for the byte cursor: an address byte, a write, or an increment.
        step: Word,
        /// The host has read `value` while `busy` was high.
        early: Bit,
        /// The host has made a protocol error.
        invalid: Bit,
    }
    backward {
        /// A command is queued, or `value` has yet to be prefetched.
        busy: Bit,
        /// The byte at the address.
        value: Word,
        /// Bit 7 busy, 6 overrun, 5 bus error, 0 erasing.
        status: Word,
    }
}

/// Queues a host's commands while the framebuffer is busy, and prefetches read data when idle.
///
/// After an overrun it drops every command up to the next address, so that no byte is written to
/// the wrong place.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct StepQueue {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The link.
    pub link: StepReceiver,
    /// The bridge.
    pub core: NativeMaster,
    /// High for one clock: a command was lost, or the host read too soon.
    pub overran: Output<Bit>,
    /// High for one clock: an unmapped address, or a protocol error.
    pub failed: Output<Bit>,
    /// The sticky status bit that `overran` sets.
    pub overrun: Input<Bit>,
    /// The sticky status bit that `failed` sets.
    pub bus_error: Input<Bit>,
    /// An erase is running.
    pub erasing: Input<Bit>,
    admitted: Node<Bit>,
    /// The last command was dropped.
    losing: Reg<Bit>,
    queue: LinkBuffer,
    cursor: ByteCursor,
}

impl StepQueue {
    /// Holds `depth` steps for `cursor`.
    pub fn new(depth: u32, cursor: ByteCursor) -> Self {
        Self {
            queue: LinkBuffer::new(10, depth),
            cursor,
            ..Self::default()
        }
    }
}

impl Logic for StepQueue {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, losing);
        clock!(self, clock, queue, cursor);
        self.admitted.next = !self.losing.q.val() | ((self.link.step.val() >> 8) == 1);
        self.queue.push.next = self.link.push.val() & self.admitted.val();
        self.queue.data.next = self.link.step.val();
        if self.link.push.val() {
            self.losing.d.next = self.queue.lost.val() | !self.admitted.val();
        }
        self.overran.next = self.queue.lost.val() | self.link.early.val();
        self.failed.next = self.cursor.refused.val() | self.link.invalid.val();

        self.cursor.steps.valid.next = self.queue.oldest.valid.val();
        self.cursor.steps.data.next = self.queue.oldest.data.val();
        self.queue.oldest.ready.next = self.cursor.steps.ready.val();
        self.cursor.look.next = self.queue.empty.val();
        self.link.busy.next = !self.queue.empty.val() | !self.cursor.fresh.val();
        self.link.value.next = self.cursor.value.val();
        self.link.status.next = (bit_cast::<32, 1>(self.link.busy.val().into()) << 7)
            | (bit_cast::<32, 1>(self.overrun.val().into()) << 6)
            | (bit_cast::<32, 1>(self.bus_error.val().into()) << 5)
            | bit_cast::<32, 1>(self.erasing.val().into());

        self.core.valid.next = self.cursor.core.valid.val();
        self.core.write.next = self.cursor.core.write.val();
        self.core.address.next = self.cursor.core.address.val();
        self.core.lanes.next = self.cursor.core.lanes.val();
        self.core.write_data.next = self.cursor.core.write_data.val();
        self.cursor.core.ready.next = self.core.ready.val();
        self.cursor.core.error.next = self.core.error.val();
        self.cursor.core.read_data.next = self.core.read_data.val();
    }
}
