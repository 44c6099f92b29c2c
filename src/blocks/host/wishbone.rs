//! The Wishbone slave.

use super::HandshakeChecker;
use crate::blocks::host::ports::NativeMaster;
use crate::hdl::prelude::*;

/// A Wishbone B4 classic slave: 32 bits, with byte selects and word addresses.
///
/// A master may abort a cycle by lowering `cyc` or `stb` for a clock. An aborted write may or may
/// not have taken effect.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct WishboneSlave {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// A cycle is under way.
    pub cyc: Input<Bit>,
    /// With `cyc`: an access is requested. Hold every input until `ack` or `err`.
    pub stb: Input<Bit>,
    /// High for a write, low for a read.
    pub we: Input<Bit>,
    /// The word address: the byte address divided by four.
    pub adr: Input<Word>,
    /// Byte enables for a write.
    pub sel: Input<Word>,
    /// Write data.
    pub dat_w: Input<Word>,
    /// With `ack`: read data.
    pub dat_r: Output<Word>,
    /// Ends a successful access.
    pub ack: Output<Bit>,
    /// Ends an access to an unmapped address.
    pub err: Output<Bit>,
    /// The bridge.
    pub core: NativeMaster,
    request: Node<Bit>,
    master: HandshakeChecker,
    /// `ack` and `err` are exclusive, and answer only a request held since the last clock. So no
    /// request is answered twice, or after it has been aborted.
    answers_only_a_standing_request: Assertion,
}

impl WishboneSlave {
    /// For word addresses of `address_bits`.
    pub fn new(address_bits: u32) -> Self {
        Self {
            master: HandshakeChecker::of_host(&[address_bits, 1, 4, 32], true),
            ..Self::default()
        }
    }
}

impl Logic for WishboneSlave {
    #[hdl_gen]
    fn update(&mut self) {
        self.request.next = self.cyc.val() & self.stb.val();
        self.core.valid.next = self.request.val();
        self.core.write.next = self.we.val();
        self.core.address.next = self.adr.val();
        self.core.lanes.next = self.sel.val();
        self.core.write_data.next = self.dat_w.val();
        self.dat_r.next = self.core.read_data.val();
        self.ack.next = self.request.val() & self.core.ready.val() & !self.core.error.val();
        self.err.next = self.request.val() & self.core.ready.val() & self.core.error.val();

        clock!(self, clock, master);
        self.master.valid.next = self.request.val();
        self.master.ready.next = self.ack.val() | self.err.val();
        self.master.payload[0].next = self.adr.val();
        self.master.payload[1].next = bit_cast::<32, 1>(self.we.val().into());
        self.master.payload[2].next = self.sel.val();
        self.master.payload[3].next = 0.into();
        if self.we.val() {
            self.master.payload[3].next = self.dat_w.val();
        }
        self.answers_only_a_standing_request.when.next = self.ack.val() | self.err.val();
        self.answers_only_a_standing_request.holds.next =
            self.request.val() & self.master.waiting.val() & (self.ack.val() ^ self.err.val());
    }
}
