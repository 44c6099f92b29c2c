//! The address pins of a panel that does not take its row in binary.

use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

/// How a row is chosen. The masks are of pins, from bit 0 for A.
#[derive(Clone, Copy, Debug, Default)]
pub struct Selection {
    pub pins: u32,
    /// Whether each row has a pin of its own, which is low to select it. Otherwise A is a clock.
    pub direct: bool,
    /// The bits that are shifted for a row, and for the first row after reset.
    pub bits: [u32; 2],
    /// The clocks that follow the row's own bit at the top row.
    pub lag: u32,
    pub data: u32,
    /// Whether a low bit selects.
    pub inverted: bool,
    /// The pins that are high while it shifts.
    pub enable: u32,
    /// The bits of the row that go straight to the pins of the same numbers.
    pub binary: u32,
}

/// Shifts a one-hot row into a panel's row drivers, or decodes it, while the LEDs are dark.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct RowSelector {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// A pass has been latched.
    pub latched: Input<Bit>,
    /// It is its row's first.
    pub first: Input<Bit>,
    /// The row, from the clock after that.
    pub row: Input<Word>,
    /// The pins may change, so the LEDs must stay dark.
    pub busy: Output<Bit>,
    /// The address pins. Reset holds their value, as the LEDs may only just have gone dark.
    pub address: Output<Word>,
    /// For assertions: the output-enable pin.
    pub oe_n: Input<Bit>,
    direct: Const<Bit>,
    last_bit: Const<Word>,
    /// The first row after reset may need more bits, to push out whatever the register held.
    last_bit_after_reset: Const<Word>,
    lag: Const<Word>,
    data_pin: Const<Word>,
    inverted: Const<Bit>,
    enable_pins: Const<Word>,
    binary_pins: Const<Word>,
    shifted_bits: Const<Word>,
    pace: WrapCounter,
    running: Reg<Bit>,
    /// The pins are returning to rest.
    ending: Reg<Bit>,
    high: Reg<Bit>,
    /// The bits that follow this one.
    left: Reg<Word>,
    has_run: Reg<Bit>,
    data: Node<Word>,
    pins: Reg<Word>,
    was_pins: Reg<Word>,
    settled: Reg<Bit>,
    /// The address pins change only while the LEDs are dark.
    rows_change_in_the_dark: Assertion,
}

impl RowSelector {
    /// Each level of A lasts `half_period` clocks.
    pub fn new(selection: Selection, half_period: u32) -> Self {
        let [bits, first_bits] = selection.bits;
        Self {
            direct: Const::new(selection.direct),
            last_bit: Const::of(bits - 1),
            last_bit_after_reset: Const::of(first_bits - 1),
            lag: Const::of(selection.lag),
            data_pin: Const::hex(selection.data),
            inverted: Const::new(selection.inverted),
            enable_pins: Const::hex(selection.enable),
            binary_pins: Const::hex(selection.binary),
            shifted_bits: Const::hex(0xff & !selection.binary),
            pace: WrapCounter::new(half_period),
            left: Reg::up_to(bits.max(first_bits) - 1).no_reset(),
            pins: Reg::bits(selection.pins).no_reset(),
            was_pins: Reg::bits(selection.pins),
            ..Self::default()
        }
    }
}

impl Logic for RowSelector {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, running, ending, high, left, has_run, pins);
        dff_setup!(self, clock, was_pins, settled);
        clock!(self, clock, pace);
        self.pace.step.next = self.running.q.val();
        self.pace.clear.next = false;
        self.ending.d.next = false;
        if !self.running.q.val() {
            self.running.d.next = self.latched.val() & self.first.val();
            self.left.d.next = self.last_bit_after_reset.val();
            if self.has_run.q.val() {
                self.left.d.next = self.last_bit.val();
            }
        } else if self.pace.last.val() {
            self.high.d.next = !self.high.q.val();
            if self.high.q.val() {
                self.left.d.next = self.left.q.val() - 1;
                self.running.d.next = self.left.q.val().any();
                self.ending.d.next = !self.left.q.val().any();
                self.has_run.d.next = true;
            }
        }

        self.data.next = 0.into();
        if (self.left.q.val() == (self.row.val() & self.shifted_bits.val()) + self.lag.val())
            != self.inverted.val()
        {
            self.data.next = self.data_pin.val();
        }
        if self.running.q.val() & self.direct.val() {
            self.pins.d.next = (self.data_pin.val() << self.row.val()) ^ 0xf;
        } else if self.running.q.val() {
            self.pins.d.next = bit_cast::<32, 1>(self.high.q.val().into())
                | self.data.val()
                | self.enable_pins.val()
                | (self.row.val() & self.binary_pins.val());
        } else if self.ending.q.val() & !self.direct.val() {
            self.pins.d.next = self.pins.q.val() & (self.binary_pins.val() | self.data_pin.val());
        }
        self.address.next = self.pins.q.val();
        self.busy.next = self.running.q.val() | self.ending.q.val();

        self.was_pins.d.next = self.pins.q.val();
        self.settled.d.next = true;
        self.rows_change_in_the_dark.when.next =
            self.settled.q.val() & (self.was_pins.q.val() != self.pins.q.val());
        self.rows_change_in_the_dark.holds.next = self.oe_n.val();
    }
}
