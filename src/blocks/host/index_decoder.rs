//! The index/data protocol of the 6800 and 8080 buses.

use super::{CycleReceiver, StepSender};
use crate::hdl::prelude::*;

/// Turns the cycles of an index/data bus into commands for the byte cursor.
///
/// With RS low, consecutive writes give a byte address, top byte first, and a read gives the
/// status. With RS high, a cycle writes or reads the addressed byte, and increments the address.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct IndexDecoder {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The pins.
    pub cycles: CycleReceiver,
    /// The queue.
    pub link: StepSender,
    /// The last cycle wrote part of an address.
    in_index: Reg<Bit>,
}

impl Logic for IndexDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, in_index);
        if self.cycles.write.val() | self.cycles.read.val() {
            self.in_index.d.next = self.cycles.write.val() & !self.cycles.rs.val();
        }
        self.link.push.next =
            self.cycles.write.val() | (self.cycles.read.val() & self.cycles.rs.val());
        self.link.step.next = self.cycles.data.val() | 0x100;
        if self.cycles.rs.val() {
            self.link.step.next = self.cycles.data.val() | 0x300;
            if self.cycles.read.val() {
                self.link.step.next = self.cycles.data.val() | 0x200;
            }
        } else if self.in_index.q.val() {
            self.link.step.next = self.cycles.data.val();
        }
        self.link.invalid.next = false;

        // The ninth bit reaches no pin: it records whether the byte was ready.
        self.cycles.read_data.next = self.link.status.val();
        if self.cycles.live_rs.val() {
            self.cycles.read_data.next =
                self.link.value.val() | (bit_cast::<32, 1>(self.link.busy.val().into()) << 8);
        }
        self.link.early.next = self.cycles.read.val() & self.cycles.given.val().get_bit(8);
    }
}
