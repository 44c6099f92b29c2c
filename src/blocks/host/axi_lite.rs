//! The AXI4-Lite slave.

use super::HandshakeChecker;
use crate::blocks::host::ports::NativeMaster;
use crate::hdl::prelude::*;

/// A 32-bit AXI4-Lite slave. It serves one access at a time, and alternates reads and writes.
///
/// A request is accepted once it has completed. The response follows in the next clock: OKAY, or
/// SLVERR for an unmapped address. There is no combinational path from input to output.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct AxiLiteSlave {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The byte address of a write. Its low two bits are ignored.
    pub awaddr: Input<Word>,
    /// The write address is valid.
    pub awvalid: Input<Bit>,
    /// Write data.
    pub wdata: Input<Word>,
    /// Byte enables.
    pub wstrb: Input<Word>,
    /// The write data is valid.
    pub wvalid: Input<Bit>,
    /// Both `awready` and `wready`.
    pub write_ready: Output<Bit>,
    /// The write response.
    pub bresp: Output<Word>,
    /// The write response is valid.
    pub bvalid: Output<Bit>,
    /// The master accepts the write response.
    pub bready: Input<Bit>,
    /// The byte address of a read. Its low two bits are ignored.
    pub araddr: Input<Word>,
    /// The read address is valid.
    pub arvalid: Input<Bit>,
    /// The read address is accepted.
    pub arready: Output<Bit>,
    /// Read data.
    pub rdata: Output<Word>,
    /// The read response.
    pub rresp: Output<Word>,
    /// The read data and response are valid.
    pub rvalid: Output<Bit>,
    /// The master accepts the read data.
    pub rready: Input<Bit>,
    /// The bridge.
    pub core: NativeMaster,
    writing: Node<Bit>,
    reading: Reg<Bit>,
    write_answered: Reg<Bit>,
    write_failed: Reg<Bit>,
    read_answered: Reg<Bit>,
    read_failed: Reg<Bit>,
    read_data: Reg<Word>,
    aw_channel: HandshakeChecker,
    w_channel: HandshakeChecker,
    b_channel: HandshakeChecker,
    ar_channel: HandshakeChecker,
    r_channel: HandshakeChecker,
    /// A write's address and data are accepted together, and only with no response outstanding.
    takes_only_a_whole_write: Assertion,
    /// A read runs only while its address is valid, and with no response outstanding.
    reads_only_what_is_asked: Assertion,
    /// A read was waiting when a write was accepted.
    read_was_passed: Reg<Bit>,
    write_was_passed: Reg<Bit>,
    /// At most one write overtakes a waiting read, and at most one read a waiting write.
    reads_and_writes_take_turns: Assertion,
}

impl AxiLiteSlave {
    /// For byte addresses of `address_bits`.
    pub fn new(address_bits: u32) -> Self {
        Self {
            write_failed: Reg::default().no_reset(),
            read_failed: Reg::default().no_reset(),
            read_data: Reg::bits(32).no_reset(),
            aw_channel: HandshakeChecker::of_host(&[address_bits], false),
            w_channel: HandshakeChecker::of_host(&[32, 4], false),
            b_channel: HandshakeChecker::of_core(&[2]),
            ar_channel: HandshakeChecker::of_host(&[address_bits], false),
            r_channel: HandshakeChecker::of_core(&[32, 2]),
            ..Self::default()
        }
    }
}

impl Logic for AxiLiteSlave {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, reading, write_answered, write_failed);
        dff_setup!(self, clock, read_answered, read_failed, read_data);
        dff_setup!(self, clock, read_was_passed, write_was_passed);
        self.writing.next = self.awvalid.val()
            & self.wvalid.val()
            & !self.write_answered.q.val()
            & !self.reading.q.val();
        self.core.valid.next = self.writing.val() | self.reading.q.val();
        self.core.write.next = !self.reading.q.val();
        self.core.address.next = self.awaddr.val() >> 2;
        if self.reading.q.val() {
            self.core.address.next = self.araddr.val() >> 2;
        }
        self.core.lanes.next = self.wstrb.val();
        self.core.write_data.next = self.wdata.val();
        self.write_ready.next = self.core.ready.val() & !self.reading.q.val();
        self.arready.next = self.core.ready.val() & self.reading.q.val();

        // A read waits for a write under way, and its answer then lets the next write in.
        if self.reading.q.val() {
            self.reading.d.next = !self.core.ready.val();
        } else {
            self.reading.d.next =
                self.arvalid.val() & !self.read_answered.q.val() & !self.writing.val();
        }
        self.write_answered.d.next =
            self.write_ready.val() | (self.write_answered.q.val() & !self.bready.val());
        self.read_answered.d.next =
            self.arready.val() | (self.read_answered.q.val() & !self.rready.val());
        if !self.write_answered.q.val() {
            self.write_failed.d.next = self.core.error.val();
        }
        if self.reading.q.val() {
            self.read_failed.d.next = self.core.error.val();
            self.read_data.d.next = self.core.read_data.val();
        }
        self.bvalid.next = self.write_answered.q.val();
        self.bresp.next = bit_cast::<32, 1>(self.write_failed.q.val().into()) << 1;
        self.rvalid.next = self.read_answered.q.val();
        self.rresp.next = bit_cast::<32, 1>(self.read_failed.q.val().into()) << 1;
        self.rdata.next = self.read_data.q.val();

        clock!(self, clock, aw_channel, w_channel, b_channel);
        clock!(self, clock, ar_channel, r_channel);
        self.aw_channel.valid.next = self.awvalid.val();
        self.aw_channel.ready.next = self.write_ready.val();
        self.aw_channel.payload[0].next = self.awaddr.val();
        self.w_channel.valid.next = self.wvalid.val();
        self.w_channel.ready.next = self.write_ready.val();
        self.w_channel.payload[0].next = self.wdata.val();
        self.w_channel.payload[1].next = self.wstrb.val();
        self.b_channel.valid.next = self.bvalid.val();
        self.b_channel.ready.next = self.bready.val();
        self.b_channel.payload[0].next = self.bresp.val();
        self.ar_channel.valid.next = self.arvalid.val();
        self.ar_channel.ready.next = self.arready.val();
        self.ar_channel.payload[0].next = self.araddr.val();
        self.r_channel.valid.next = self.rvalid.val();
        self.r_channel.ready.next = self.rready.val();
        self.r_channel.payload[0].next = self.rdata.val();
        self.r_channel.payload[1].next = self.rresp.val();
        self.takes_only_a_whole_write.when.next = self.write_ready.val();
        self.takes_only_a_whole_write.holds.next = self.writing.val();
        self.reads_only_what_is_asked.when.next = self.reading.q.val();
        self.reads_only_what_is_asked.holds.next =
            self.ar_channel.waiting.val() & !self.read_answered.q.val();
        if self.write_ready.val() {
            self.read_was_passed.d.next = self.arvalid.val() & !self.read_answered.q.val();
            self.write_was_passed.d.next = false;
        }
        if self.arready.val() {
            self.write_was_passed.d.next =
                self.awvalid.val() & self.wvalid.val() & !self.write_answered.q.val();
            self.read_was_passed.d.next = false;
        }
        self.reads_and_writes_take_turns.when.next =
            self.read_was_passed.q.val() | self.write_was_passed.q.val();
        self.reads_and_writes_take_turns.holds.next = !(self.read_was_passed.q.val()
            & self.write_ready.val())
            & !(self.write_was_passed.q.val() & self.arready.val());
    }
}
