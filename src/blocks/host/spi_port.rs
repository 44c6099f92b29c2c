//! The SPI slave.

use super::StepSender;
use crate::blocks::Synchroniser;
use crate::hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Ignore,
    Command,
    Address,
    Dummy,
    Read,
    Write,
}

/// An SPI slave in mode 0 or 3, MSB first. SCK may be up to an eighth of the clock.
///
/// A write is 0x02, four address bytes and data. A read is 0x0b, four address bytes, a dummy byte
/// and data. 0x05 only reads the status, which is sent whenever read data is not. SCK and chip
/// select are deglitched: a level counts after two equal samples.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct SpiPort {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Low for the length of a transfer.
    pub cs_n: Input<Bit>,
    /// Both sides sample on its rising edge.
    pub sck: Input<Bit>,
    /// From the host.
    pub mosi: Input<Bit>,
    /// To the host. It changes four to five clocks after `sck` rises.
    pub miso: Output<Bit>,
    /// The queue.
    pub link: StepSender,
    rises: Node<Bit>,
    /// From bit 0: `mosi`, `sck`, `cs_n`.
    pins: Synchroniser,
    last_pins: Reg<Word>,
    /// The deglitched SCK.
    sck_high: Reg<Bit>,
    /// The deglitched chip select is high.
    deselected: Reg<Bit>,
    phase: Reg<Phase>,
    bit_count: Reg<Word>,
    address_count: Reg<Word>,
    incoming: Reg<Word>,
    outgoing: Reg<Word>,
    /// `outgoing` was loaded before the prefetch had finished.
    stale: Reg<Bit>,
    /// SCK has just risen for a byte's first bit.
    byte_began: Reg<Bit>,
    /// SCK has just risen for a byte's last bit.
    byte_ended: Reg<Bit>,
    reads: Reg<Bit>,
    push: Reg<Bit>,
    /// The command's two type bits.
    kind: Reg<Word>,
    /// The host sent an unknown command, or ended a transfer inside a byte.
    invalid: Reg<Bit>,
}

impl SpiPort {
    /// The port. After reset it ignores the rest of any transfer that is under way.
    pub fn new() -> Self {
        Self {
            pins: Synchroniser::new(3, 0),
            last_pins: Reg::bits(3),
            bit_count: Reg::bits(3),
            address_count: Reg::bits(2).no_reset(),
            incoming: Reg::bits(8).no_reset(),
            outgoing: Reg::bits(8).no_reset(),
            stale: Reg::default().no_reset(),
            reads: Reg::default().no_reset(),
            kind: Reg::bits(2).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for SpiPort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, last_pins, sck_high, deselected, phase);
        dff_setup!(self, clock, bit_count, address_count, incoming, outgoing);
        dff_setup!(self, clock, stale, byte_began, byte_ended, reads);
        dff_setup!(self, clock, push, kind, invalid);
        clock!(self, clock, pins);
        self.pins.raw.next = bit_cast::<32, 1>(self.mosi.val().into())
            | (bit_cast::<32, 1>(self.sck.val().into()) << 1)
            | (bit_cast::<32, 1>(self.cs_n.val().into()) << 2);
        self.last_pins.d.next = self.pins.settled.val();
        if self.pins.settled.val().get_bit(1) == self.last_pins.q.val().get_bit(1) {
            self.sck_high.d.next = self.last_pins.q.val().get_bit(1);
        }
        if self.pins.settled.val().get_bit(2) == self.last_pins.q.val().get_bit(2) {
            self.deselected.d.next = self.last_pins.q.val().get_bit(2);
        }
        self.rises.next = self.pins.settled.val().get_bit(1)
            & self.last_pins.q.val().get_bit(1)
            & !self.sck_high.q.val()
            & !self.deselected.q.val();

        self.byte_began.d.next = self.rises.val() & (self.bit_count.q.val() == 0);
        self.byte_ended.d.next = self.rises.val() & (self.bit_count.q.val() == 7);
        if self.rises.val() {
            self.bit_count.d.next = self.bit_count.q.val() + 1;
            self.incoming.d.next = (self.incoming.q.val() << 1) | (self.last_pins.q.val() & 1);
            self.outgoing.d.next = self.outgoing.q.val() << 1;
            if self.bit_count.q.val() == 7 {
                self.outgoing.d.next = self.link.status.val();
                self.stale.d.next = self.link.busy.val();
                if (self.phase.q.val() == Phase::Dummy) | (self.phase.q.val() == Phase::Read) {
                    self.outgoing.d.next = self.link.value.val();
                }
            }
        }
        self.miso.next = self.outgoing.q.val().get_bit(7);

        // A byte counts as read once its first bit is, which leaves time to fetch the next.
        self.push.d.next = self.byte_began.q.val() & (self.phase.q.val() == Phase::Read);
        self.kind.d.next = 2.into();
        self.invalid.d.next = false;
        if self.byte_ended.q.val() {
            match self.phase.q.val() {
                Phase::Command => {
                    self.address_count.d.next = 0.into();
                    self.reads.d.next = self.incoming.q.val().get_bit(0);
                    self.phase.d.next = Phase::Address;
                    if (self.incoming.q.val() != 0x02) & (self.incoming.q.val() != 0x0b) {
                        self.phase.d.next = Phase::Ignore;
                        self.invalid.d.next = self.incoming.q.val() != 0x05;
                    }
                }
                Phase::Address => {
                    self.push.d.next = true;
                    self.kind.d.next = bit_cast::<32, 1>((self.address_count.q.val() == 0).into());
                    self.address_count.d.next = self.address_count.q.val() + 1;
                    if self.address_count.q.val() == 3 {
                        self.phase.d.next = Phase::Write;
                        if self.reads.q.val() {
                            self.phase.d.next = Phase::Dummy;
                        }
                    }
                }
                Phase::Dummy => {
                    self.phase.d.next = Phase::Read;
                }
                Phase::Write => {
                    self.push.d.next = true;
                    self.kind.d.next = 3.into();
                }
                _ => {}
            }
        }
        if self.deselected.q.val() {
            self.phase.d.next = Phase::Command;
            self.bit_count.d.next = 0.into();
            self.outgoing.d.next = self.link.status.val();
            self.invalid.d.next =
                self.bit_count.q.val().any() & (self.phase.q.val() != Phase::Ignore);
        }
        self.link.push.next = self.push.q.val();
        self.link.step.next = (self.kind.q.val() << 8) | self.incoming.q.val();
        self.link.early.next =
            self.byte_began.q.val() & (self.phase.q.val() == Phase::Read) & self.stale.q.val();
        self.link.invalid.next = self.invalid.q.val();
    }
}
