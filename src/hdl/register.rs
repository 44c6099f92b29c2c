//! The register primitive.

use rust_hdl_core::prelude::*;

use super::clock::{ClockIn, Edge};
use super::primitive::{Primitive, Storage, literal_value};
use super::signal::{Input, Output, Word, bits_for, low_bits};

/// Clocks the named registers and makes each hold its value unless assigned later. Inside a loop,
/// a name may have a subscript. A stock `DFF` may be among them.
#[macro_export]
#[doc(hidden)]
macro_rules! dff_setup {
    ($self:ident, $clock:ident, $($register:ident $([$index:expr])?),+ $(,)?) => {
        $(
            $self.$register$([$index])?.clock.next = $self.$clock.val().into();
            $self.$register$([$index])?.d.next = $self.$register$([$index])?.q.val();
        )+
    };
}

/// Flip-flops with a width chosen at run time and a synchronous reset.
///
/// The default resets to zero, or to the first state of an enum.
#[derive(LogicBlock)]
pub struct Reg<T: Synth> {
    /// Clock and reset.
    pub clock: ClockIn,
    /// The value after the next clock. Bits beyond the width are dropped.
    pub d: Input<T>,
    /// The value now.
    pub q: Output<T>,
    _width: u32,
    _truncate: fn(T, u32) -> T,
    _reset: Option<T>,
    _initial: Option<T>,
    _arbitrary: bool,
    _synchronises: bool,
    _edge: Edge,
}

impl<T: Synth> Default for Reg<T> {
    fn default() -> Self {
        Self {
            clock: Signal::default(),
            d: Signal::default(),
            q: Signal::default(),
            _width: T::BITS as u32,
            _truncate: |value, _| value,
            _reset: Some(T::default()),
            _initial: None,
            _arbitrary: false,
            _synchronises: false,
            _edge: Edge::default(),
        }
    }
}

impl<T: Synth> Reg<T> {
    /// Leaves the register out of reset, which saves logic in a data path. It powers up as zero.
    #[must_use]
    pub fn no_reset(mut self) -> Self {
        self._reset = None;
        self.starting_at(T::default())
    }

    /// Also powers up at the reset value, as a panel pin must be safe before the first clock.
    #[must_use]
    pub fn pin(self) -> Self {
        let value = self._reset.unwrap_or_default();
        self.starting_at(value)
    }

    /// Marks a stage of a synchroniser, which vendors' tools then keep whole and place with care.
    #[must_use]
    pub(crate) fn synchronising(mut self) -> Self {
        self._synchronises = true;
        self
    }

    fn starting_at(mut self, value: T) -> Self {
        self._initial = Some(value);
        self.q = Signal::new_with_default(value);
        self
    }
}

impl Reg<Bit> {
    /// A flag that resets to 1.
    pub fn high() -> Self {
        Self {
            _reset: Some(true),
            ..Self::default()
        }
    }
}

impl Reg<Word> {
    /// A number of `width` bits. With no bits it is always zero.
    pub fn bits(width: u32) -> Self {
        Self {
            _width: width.min(32),
            _truncate: |value, width| value & u64::from(low_bits(width)),
            ..Self::default()
        }
    }

    /// A number just wide enough for `max`.
    pub fn up_to(max: u32) -> Self {
        Self::bits(bits_for(max))
    }

    /// Resets to the low bits of `value` instead of zero.
    #[must_use]
    pub fn reset_to(mut self, value: u32) -> Self {
        self._reset = Some((value & low_bits(self._width)).to_bits());
        self
    }

    /// For properties only: a constant for which a proof tries every value, and simulation takes
    /// `sample`. List it in `dff_setup!` and never assign it.
    pub fn arbitrary(width: u32, sample: u32) -> Self {
        let mut register = Self::bits(width).no_reset();
        register._arbitrary = true;
        register.starting_at((sample & low_bits(width)).to_bits())
    }
}

impl<T: Synth> Logic for Reg<T> {
    fn update(&mut self) {
        if self._edge.rose(&self.clock) {
            self.q.next = match self._reset {
                Some(value) if self.clock.val().rst => value,
                _ => (self._truncate)(self.d.val(), self._width),
            };
        }
    }

    fn connect(&mut self) {
        self.q.connect();
    }

    fn hdl(&self) -> Verilog {
        let number = |value: Option<T>| value.and_then(|value| literal_value(&value.verilog()));
        Primitive::Register {
            width: self._width,
            storage: Storage {
                reset: number(self._reset),
                initial: number(self._initial),
                arbitrary: self._arbitrary,
                synchronises: self._synchronises,
            },
        }
        .into_hdl()
    }
}
