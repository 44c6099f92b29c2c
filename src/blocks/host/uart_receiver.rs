//! The receiving half of a serial port.

use crate::blocks::{PeriodTimer, Synchroniser};
use crate::hdl::prelude::*;

/// Receives bytes of eight bits, with no parity and one stop bit.
///
/// A low pulse shorter than half a bit is ignored. The stop bit is not checked, so a break gives
/// one zero byte.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct UartReceiver {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The line, which is asynchronous and idles high.
    pub rx: Input<Bit>,
    /// High for one clock, in the middle of a stop bit. There is no back-pressure.
    pub valid: Output<Bit>,
    /// With `valid`: the byte.
    pub data: Output<Word>,
    line: Node<Bit>,
    /// The middle of a bit.
    sample: Node<Bit>,
    pin: Synchroniser,
    /// The line in the last clock, to find the start edge.
    was_high: Reg<Bit>,
    receiving: Reg<Bit>,
    /// No bit has been sampled yet, so a high line is a false start.
    in_start_bit: Reg<Bit>,
    /// Marks the middle of each bit.
    timer: PeriodTimer,
    /// Starts as ones, so the byte is complete when its start bit reaches bit 0.
    shifter: Reg<Word>,
}

impl UartReceiver {
    /// For bits of `bit_clocks` clocks, at least four.
    pub fn new(bit_clocks: u32) -> Self {
        let bit_clocks = bit_clocks.max(4);
        Self {
            pin: Synchroniser::new(1, 0),
            timer: PeriodTimer::marked(bit_clocks, bit_clocks / 2),
            in_start_bit: Reg::default().no_reset(),
            shifter: Reg::bits(9).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for UartReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_high, receiving, in_start_bit, shifter);
        clock!(self, clock, pin, timer);
        self.pin.raw.next = bit_cast::<32, 1>(self.rx.val().into());
        self.line.next = self.pin.settled.val().any();
        self.was_high.d.next = self.line.val();
        self.timer.run.next = self.receiving.q.val();
        self.sample.next = self.timer.mark.val();
        self.valid.next = self.sample.val() & !self.shifter.q.val().get_bit(0);
        self.data.next = self.shifter.q.val() >> 1;

        if self.sample.val() {
            self.shifter.d.next = (self.pin.settled.val() << 8) | (self.shifter.q.val() >> 1);
            self.in_start_bit.d.next = false;
            if self.valid.val() | (self.in_start_bit.q.val() & self.line.val()) {
                self.receiving.d.next = false;
            }
        }
        if !self.receiving.q.val() {
            self.shifter.d.next = 0x1ff.into();
            self.in_start_bit.d.next = true;
            self.receiving.d.next = self.was_high.q.val() & !self.line.val();
        }
    }
}
