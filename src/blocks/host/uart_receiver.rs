//! The receiving half of a serial port.

use crate::blocks::Synchroniser;
use crate::hdl::prelude::*;

/// Receives bytes of eight bits, with no parity and one stop bit.
///
/// A low pulse shorter than half a bit is ignored. A byte is passed on whatever its stop bit was,
/// so a break gives one zero.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct UartReceiver {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The line, which is asynchronous and idles high.
    pub rx: Input<Bit>,
    /// High for one clock, in the middle of a stop bit. It cannot be made to wait.
    pub valid: Output<Bit>,
    /// With `valid`: the byte.
    pub data: Output<Word>,
    whole_bit: Const<Word>,
    half_bit: Const<Word>,
    borrow: Const<Word>,
    line: Node<Bit>,
    /// The middle of a bit.
    sample: Node<Bit>,
    pin: Synchroniser,
    was_high: Reg<Bit>,
    receiving: Reg<Bit>,
    in_start_bit: Reg<Bit>,
    /// Counts down past zero to the middle of each bit.
    timer: Reg<Word>,
    /// Starts as ones, so the byte is whole when its start bit reaches the bottom.
    shifter: Reg<Word>,
}

impl UartReceiver {
    /// For bits of `bit_clocks` clocks, at least four.
    pub fn new(bit_clocks: u32) -> Self {
        let whole_bit = bit_clocks.max(4) - 2;
        Self {
            whole_bit: Const::of(whole_bit),
            half_bit: Const::of(whole_bit / 2 - 1),
            borrow: Const::of(bits_for(whole_bit)),
            pin: Synchroniser::new(1, 0),
            timer: Reg::bits(bits_for(whole_bit) + 1).no_reset(),
            in_start_bit: Reg::default().no_reset(),
            shifter: Reg::bits(9).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for UartReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            was_high,
            receiving,
            in_start_bit,
            timer,
            shifter
        );
        clock!(self, clock, pin);
        self.pin.raw.next = bit_cast::<32, 1>(self.rx.val().into());
        self.line.next = self.pin.settled.val().any();
        self.was_high.d.next = self.line.val();
        self.sample.next = self.receiving.q.val() & (self.timer.q.val() >> self.borrow.val()).any();
        self.valid.next = self.sample.val() & !self.shifter.q.val().get_bit(0);
        self.data.next = self.shifter.q.val() >> 1;

        self.timer.d.next = self.timer.q.val() - 1;
        if self.sample.val() {
            self.timer.d.next = self.whole_bit.val();
            self.shifter.d.next = (self.pin.settled.val() << 8) | (self.shifter.q.val() >> 1);
            self.in_start_bit.d.next = false;
            if self.valid.val() | (self.in_start_bit.q.val() & self.line.val()) {
                self.receiving.d.next = false;
            }
        }
        if !self.receiving.q.val() {
            self.timer.d.next = self.half_bit.val();
            self.shifter.d.next = 0x1ff.into();
            self.in_start_bit.d.next = true;
            self.receiving.d.next = self.was_high.q.val() & !self.line.val();
        }
    }
}
