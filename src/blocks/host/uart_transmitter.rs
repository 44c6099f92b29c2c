//! The sending half of a serial port.

use crate::blocks::WrapCounter;
use crate::blocks::host::ports::ByteReceiver;
use crate::hdl::prelude::*;

/// Sends bytes of eight bits, with no parity and one stop bit.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct UartTransmitter {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The bytes to send. Each is accepted as its start bit begins.
    pub bytes: ByteReceiver,
    /// The line, which idles high.
    pub tx: Output<Bit>,
    bit_timer: WrapCounter,
    /// The bits still to send, with the stop bit above them.
    shifter: Reg<Word>,
    /// No bits are left to send.
    empty: Reg<Bit>,
    /// The output register.
    line: Reg<Bit>,
}

impl UartTransmitter {
    /// For bits of `bit_clocks` clocks, at least two.
    pub fn new(bit_clocks: u32) -> Self {
        Self {
            bit_timer: WrapCounter::new(bit_clocks.max(2)),
            shifter: Reg::bits(9),
            line: Reg::high().pin(),
            ..Self::default()
        }
    }
}

impl Logic for UartTransmitter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, shifter, empty, line);
        clock!(self, clock, bit_timer);
        self.bit_timer.step.next = true;
        self.bit_timer.clear.next = false;
        self.empty.d.next = !self.shifter.q.val().any();
        self.bytes.ready.next = self.bit_timer.last.val() & self.empty.q.val();
        if self.bit_timer.last.val() {
            if !self.empty.q.val() {
                self.line.d.next = self.shifter.q.val().get_bit(0);
                self.shifter.d.next = self.shifter.q.val() >> 1;
            } else if self.bytes.valid.val() {
                self.line.d.next = false;
                self.shifter.d.next = self.bytes.data.val() | 0x100;
            }
        }
        self.tx.next = self.line.q.val();
    }
}
