//! The I2C link to a page panel or a power chip.

use super::ports::LinkReceiver;
use crate::blocks::{Synchroniser, WrapCounter};
use crate::hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Symbol {
    Idle,
    Start,
    Address,
    /// The byte that names a register, or says whether commands or data follow.
    Control,
    Payload,
    Stop,
}

/// An I2C master that only writes. Both lines are open drain, and it waits for SCL to rise.
///
/// Bytes of one kind share a transaction. One that is not acknowledged is sent again in a new
/// transaction, for as long as it takes.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct I2cLink {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The sequencer.
    pub bytes: LinkReceiver,
    /// The register that the bytes are for. Hold it until the link is idle.
    pub register: Input<Word>,
    /// The level of SCL. Asynchronous.
    pub scl: Input<Bit>,
    /// The level of SDA. Asynchronous.
    pub sda: Input<Bit>,
    /// Pulls SCL low.
    pub scl_low: Output<Bit>,
    /// Pulls SDA low.
    pub sda_low: Output<Bit>,
    /// High for one clock after a byte that was not acknowledged.
    pub refused: Output<Bit>,
    /// The chip's address, and the write bit.
    address: Const<Word>,
    levels: Synchroniser,
    /// The clocks of a quarter of a period.
    pace: WrapCounter,
    quarter: WrapCounter,
    symbol: Reg<Symbol>,
    /// One-hot: the bit in hand, from bit 8. Bit 0 is the acknowledge.
    place: Reg<Word>,
    held: Reg<Word>,
    held_is_data: Reg<Bit>,
    /// `held` has yet to be acknowledged.
    owed: Reg<Bit>,
    word: Node<Word>,
    is_byte: Node<Bit>,
    /// A period ends in this clock, and a byte with it.
    ends: Node<Bit>,
    byte_ends: Node<Bit>,
    is_refused: Node<Bit>,
    accepts: Node<Bit>,
    /// The level that SDA takes in this period.
    sda_wanted: Reg<Bit>,
    scl_pin: Reg<Bit>,
    sda_pin: Reg<Bit>,
    /// A byte is sent only while one is owed.
    payload_is_owed: Assertion,
}

impl I2cLink {
    /// For the 7-bit `address`, with `quarter` clocks in a quarter of a period: at least 2.
    pub fn new(address: u8, quarter: u32) -> Self {
        Self {
            address: Const::hex(u32::from(address) << 1),
            levels: Synchroniser::new(2, 3),
            pace: WrapCounter::new(quarter),
            quarter: WrapCounter::new(4),
            place: Reg::bits(9).reset_to(0x100),
            held: Reg::bits(8).no_reset(),
            held_is_data: Reg::default().no_reset(),
            sda_wanted: Reg::high(),
            scl_pin: Reg::default().pin(),
            sda_pin: Reg::default().pin(),
            ..Self::default()
        }
    }
}

impl Logic for I2cLink {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, symbol, place, held, held_is_data, owed);
        dff_setup!(self, clock, sda_wanted, scl_pin, sda_pin);
        clock!(self, clock, levels, pace, quarter);
        self.levels.raw.next = (bit_cast::<32, 1>(self.sda.val().into()) << 1)
            | bit_cast::<32, 1>(self.scl.val().into());

        // Time stands still while SCL is released and not yet high.
        self.pace.step.next =
            self.levels.settled.val().get_bit(0) | !self.quarter.value.val().get_bit(1);
        self.pace.clear.next = false;
        self.quarter.step.next = self.pace.last.val()
            & (self.levels.settled.val().get_bit(0) | !self.quarter.value.val().get_bit(1));
        self.quarter.clear.next = false;
        self.ends.next =
            self.pace.last.val() & self.quarter.last.val() & self.levels.settled.val().get_bit(0);
        self.is_byte.next = (self.symbol.q.val() == Symbol::Address)
            | (self.symbol.q.val() == Symbol::Control)
            | (self.symbol.q.val() == Symbol::Payload);
        self.byte_ends.next = self.ends.val() & self.is_byte.val() & self.place.q.val().get_bit(0);
        self.is_refused.next = self.byte_ends.val() & self.levels.settled.val().get_bit(1);
        if self.ends.val() & self.is_byte.val() {
            self.place.d.next = (self.place.q.val() >> 1) | ((self.place.q.val() & 1) << 8);
        }

        // The transaction.
        self.accepts.next = false;
        self.word.next = self.held.q.val();
        match self.symbol.q.val() {
            Symbol::Idle => {
                self.accepts.next = !self.owed.q.val();
                if self.ends.val() & self.owed.q.val() {
                    self.symbol.d.next = Symbol::Start;
                }
            }
            Symbol::Start => {
                if self.ends.val() {
                    self.symbol.d.next = Symbol::Address;
                }
            }
            Symbol::Address => {
                self.word.next = self.address.val();
                if self.byte_ends.val() {
                    self.symbol.d.next = Symbol::Control;
                }
            }
            Symbol::Control => {
                self.word.next = self.register.val()
                    | (bit_cast::<32, 1>(self.held_is_data.q.val().into()) << 6);
                if self.byte_ends.val() {
                    self.symbol.d.next = Symbol::Payload;
                }
            }
            Symbol::Payload => {
                if self.byte_ends.val() & !self.is_refused.val() {
                    self.owed.d.next = false;
                    self.accepts.next = self.bytes.is_data.val() == self.held_is_data.q.val();
                    if !(self.accepts.val() & self.bytes.valid.val()) {
                        self.symbol.d.next = Symbol::Stop;
                    }
                }
            }
            Symbol::Stop => {
                if self.ends.val() {
                    self.symbol.d.next = Symbol::Idle;
                }
            }
            _ => {
                self.symbol.d.next = Symbol::Idle;
            }
        }
        if self.is_refused.val() {
            self.symbol.d.next = Symbol::Stop;
        }
        if self.accepts.val() & self.bytes.valid.val() {
            self.held.d.next = self.bytes.data.val();
            self.held_is_data.d.next = self.bytes.is_data.val();
            self.owed.d.next = true;
        }

        // SCL is low for the first half of a bit. SDA changes a quarter in, or for a start, half way.
        self.sda_wanted.d.next = (self.symbol.q.val() == Symbol::Idle)
            | (self.is_byte.val() & (((self.word.val() << 1) | 1) & self.place.q.val()).any());
        self.scl_pin.d.next = (self.is_byte.val() | (self.symbol.q.val() == Symbol::Stop))
            & !self.quarter.value.val().get_bit(1);
        if self.quarter.value.val().get_bit(1)
            | (self.quarter.value.val().get_bit(0) & (self.symbol.q.val() != Symbol::Start))
        {
            self.sda_pin.d.next = !self.sda_wanted.q.val();
        }
        self.scl_low.next = self.scl_pin.q.val();
        self.sda_low.next = self.sda_pin.q.val();
        self.refused.next = self.is_refused.val();
        self.bytes.ready.next = self.accepts.val();
        self.bytes.idle.next = !self.owed.q.val() & (self.symbol.q.val() == Symbol::Idle);

        self.payload_is_owed.when.next =
            self.is_byte.val() | (self.symbol.q.val() == Symbol::Start);
        self.payload_is_owed.holds.next = self.owed.q.val();
    }
}
