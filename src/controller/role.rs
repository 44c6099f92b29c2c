//! What a port is for, as the stage that makes it declares.

use crate::design::board::Pinout;
use crate::hdl::Direction;

/// A port of the core, with its role.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CorePort {
    pub name: String,
    pub direction: Direction,
    pub width: u32,
    pub role: Role,
}

/// What is at the far end of a port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Clock,
    Reset,
    Host,
    Panel,
    /// The user's own circuit: a sensor, a heater, an interrupt controller.
    Circuit,
}

/// How a port's bits go onto a board's pins, when there are not as many of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    /// It takes one pin a bit. Of a board's default pins it takes the first.
    Exact,
    /// It takes one pin a bit, and is the top of a bus of this many lines.
    TopOf(usize),
    /// It may have up to this many pins, and holds the spare ones low.
    Padded(usize),
    /// It feeds a DAC of any width: aligned at the top, and repeated below.
    Dac,
    /// The wrapper serialises it onto a differential pair.
    Pair,
}

/// A port's part in a tri-state bus, which the board wrapper makes of three ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tristate {
    /// What the pins carry.
    Input,
    /// What to drive them with.
    Output,
    /// Whether to drive them.
    Enable,
}

/// When an output that otherwise shows whatever memory last gave holds an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// While these ports have these values.
    While(&'static [(&'static str, u32)]),
    /// When the host samples it, a read delay into its strobe.
    WhenSampled,
}

/// All that constraints, wrappers, wiring tables and checks know of a port, besides its shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Role {
    pub side: Side,
    /// The standard set that it belongs to, which chooses default pins and an adapter's socket.
    pub pinout: Option<Pinout>,
    /// Its far end does not share the core's clock. Such an input passes a synchroniser.
    pub asynchronous: bool,
    /// It is idle when high, so it is pulled up rather than down while nothing drives it.
    pub idles_high: bool,
    /// It is an output that a board can do without.
    pub optional: bool,
    /// It inverts the panel's VCOM, so that without it DC would damage the glass.
    pub inverts_vcom: bool,
    /// It is an output that is always low, so its far end may be tied to ground instead.
    pub stays_low: bool,
    /// It is an output that this panel does without, so the wrapper holds its pin at this level.
    pub tied: Option<bool>,
    pub fit: Fit,
    /// The name of its tri-state bus, and its part in it.
    pub tristate: Option<(&'static str, Tristate)>,
    /// It is read data, which counts only at these times.
    pub answer: Option<Answer>,
    /// Where its wire goes, if not to the pin of the same name.
    pub goes_to: Option<&'static str>,
    /// Advice for the wiring table, if its pin is at 3.3 V.
    pub advice: Option<&'static str>,
}

impl Role {
    pub const CLOCK: Self = Self::new(Side::Clock);
    pub const RESET: Self = Self::new(Side::Reset).goes_to("the reset button");
    /// A bus inside the chip.
    pub const ON_CHIP_BUS: Self = Self::new(Side::Host).goes_to("your circuit");
    pub const PANEL: Self = Self::new(Side::Panel);
    pub const CIRCUIT: Self = Self::new(Side::Circuit);

    const fn new(side: Side) -> Self {
        Self {
            side,
            pinout: None,
            asynchronous: false,
            idles_high: false,
            optional: false,
            inverts_vcom: false,
            stays_low: false,
            tied: None,
            fit: Fit::Exact,
            tristate: None,
            answer: None,
            goes_to: None,
            advice: None,
        }
    }

    /// A link to a host outside the chip.
    pub const fn link(pinout: Pinout) -> Self {
        Self::new(Side::Host).of(pinout).asynchronous()
    }

    pub const fn of(mut self, pinout: Pinout) -> Self {
        self.pinout = Some(pinout);
        self
    }

    pub const fn asynchronous(mut self) -> Self {
        self.asynchronous = true;
        self
    }

    pub const fn idles_high(mut self) -> Self {
        self.idles_high = true;
        self
    }

    pub const fn optional(mut self) -> Self {
        self.optional = true;
        self
    }

    pub const fn inverts_vcom(mut self, inverts: bool) -> Self {
        self.inverts_vcom = inverts;
        self
    }

    pub const fn stays_low(mut self, stays: bool) -> Self {
        self.stays_low = stays;
        self
    }

    pub const fn tied(mut self, level: Option<bool>) -> Self {
        self.tied = level;
        self
    }

    pub const fn fit(mut self, fit: Fit) -> Self {
        self.fit = fit;
        self
    }

    pub const fn tristate(mut self, bus: &'static str, part: Tristate) -> Self {
        self.tristate = Some((bus, part));
        self
    }

    pub const fn answer(mut self, when: Answer) -> Self {
        self.answer = Some(when);
        self
    }

    pub const fn goes_to(mut self, far_end: &'static str) -> Self {
        self.goes_to = Some(far_end);
        self
    }

    pub const fn advice(mut self, advice: &'static str) -> Self {
        self.advice = Some(advice);
        self
    }
}
