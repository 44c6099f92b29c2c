//! The SPI and 8080 links to a panel with RAM.

use super::ports::LinkReceiver;
use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

/// How a byte goes onto the pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    /// Eight bits, with D/C on a pin.
    Serial,
    /// D/C, and then eight bits.
    NineBits,
    /// All at once.
    Parallel,
}

/// Sends bytes with no gap between them. The pins change as `strobe` falls, and the panel takes them
/// as it rises.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct ShiftLink {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The sequencer.
    pub bytes: LinkReceiver,
    /// SCK, or the write strobe.
    pub strobe: Output<Bit>,
    /// The data pins. Bits go from the highest.
    pub pins: Output<Word>,
    /// D/C, low for a command.
    pub is_data: Output<Bit>,
    idles_high: Const<Bit>,
    /// The lowest bit of `shifter` that has a pin.
    first_pin: Const<Word>,
    all_bits: Const<Word>,
    /// The clocks of half a period.
    phase: WrapCounter,
    shifter: Reg<Word>,
    /// A one for each bit that is still to follow.
    left: Reg<Word>,
    /// The strobe is low with a bit, and rises next.
    armed: Reg<Bit>,
    /// No bit of the last byte is left to clock.
    is_free: Reg<Bit>,
    resting: Reg<Bit>,
    strobe_pin: Reg<Bit>,
    data_pin: Reg<Bit>,
    /// A byte is taken only when the one before it has gone whole.
    bytes_are_whole: Invariant,
}

impl ShiftLink {
    /// With the strobe low, and then high, for `phase` clocks.
    pub fn new(framing: Framing, phase: u32, idles_high: bool) -> Self {
        let (width, first_pin) = match framing {
            Framing::Serial => (8, 7),
            Framing::NineBits => (9, 8),
            Framing::Parallel => (8, 0),
        };
        Self {
            idles_high: Const::new(idles_high),
            first_pin: Const::of(first_pin),
            all_bits: Const::hex(low_bits(first_pin)),
            phase: WrapCounter::new(phase),
            shifter: Reg::bits(width).no_reset(),
            left: Reg::bits(first_pin),
            is_free: Reg::high(),
            resting: Reg::high(),
            strobe_pin: if idles_high {
                Reg::high()
            } else {
                Reg::default()
            }
            .pin(),
            data_pin: Reg::default().no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for ShiftLink {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, shifter, left, armed, is_free, resting, strobe_pin, data_pin
        );
        clock!(self, clock, phase);
        self.phase.step.next = true;
        self.phase.clear.next = false;
        if self.phase.last.val() {
            if self.armed.q.val() {
                self.strobe_pin.d.next = true;
                self.armed.d.next = false;
                self.is_free.d.next = !self.left.q.val().get_bit(0);
            } else if !self.is_free.q.val() {
                self.shifter.d.next = self.shifter.q.val() << 1;
                self.left.d.next = self.left.q.val() >> 1;
                self.strobe_pin.d.next = false;
                self.armed.d.next = true;
            } else if self.bytes.valid.val() {
                self.shifter.d.next = (bit_cast::<32, 1>(self.bytes.is_data.val().into()) << 8)
                    | self.bytes.data.val();
                self.data_pin.d.next = self.bytes.is_data.val();
                self.left.d.next = self.all_bits.val();
                self.strobe_pin.d.next = false;
                self.armed.d.next = true;
                self.is_free.d.next = false;
                self.resting.d.next = false;
            } else {
                self.strobe_pin.d.next = self.idles_high.val();
                self.resting.d.next = true;
            }
        }
        self.bytes.ready.next = self.phase.last.val() & self.is_free.q.val();
        self.bytes.idle.next = self.resting.q.val();
        self.strobe.next = self.strobe_pin.q.val();
        self.pins.next = self.shifter.q.val() >> self.first_pin.val();
        self.is_data.next = self.data_pin.q.val();

        self.bytes_are_whole.holds.next = !(self.left.q.val() & (self.left.q.val() + 1)).any()
            & (!self.is_free.q.val() | (!self.armed.q.val() & !self.left.q.val().any()));
    }
}
