//! A core's ports as the board sees them.

use crate::controller::{CorePort, Fit, Role, Side, Tristate};
use crate::design::board::Pin;
use crate::hdl::Direction;

/// The kind of I/O buffer on a pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IoBuffer {
    /// Into the FPGA.
    Input,
    /// Out of the FPGA.
    Output,
    /// Tri-state.
    Bidirectional,
}

/// The level that an open input should rest at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pull {
    /// The pin is always driven.
    None,
    /// High.
    Up,
    /// Low. An iCE40 has no resistor for this.
    Down,
}

/// One pin of the board wrapper.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pad {
    /// The wrapper's name for it, such as `hub_addr[2]`.
    pub name: String,
    /// The core's port.
    pub port: String,
    /// Its position among that port's pins.
    pub index: usize,
    /// The bit of the port that it carries. `None` is held low.
    pub bit: Option<usize>,
    /// Its I/O buffer.
    pub buffer: IoBuffer,
    /// Its port's role.
    pub role: Role,
    /// Its resting level.
    pub pull: Pull,
    /// Where it is.
    pub pin: Pin,
}

/// What drives a signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    /// A port of the core.
    Core,
    /// The wrapper, which forwards the core's clock.
    Clock,
    /// The wrapper, which holds it high.
    HeldHigh,
}

/// One port, with its pins.
#[derive(Clone, Debug)]
pub(super) struct Signal {
    pub name: String,
    pub buffer: IoBuffer,
    pub role: Role,
    pub width: usize,
    /// At least one entry for each bit, except for a colour that the DAC truncates.
    pub pins: Vec<Option<Pin>>,
    pub origin: Origin,
}

impl Signal {
    /// The ports that need pins: all but the clock and the reset, with each tri-state bus joined.
    pub fn from_ports(ports: &[CorePort]) -> Vec<Signal> {
        let signal = |port: &CorePort| {
            if matches!(port.role.side, Side::Clock | Side::Reset) {
                return None;
            }
            let (name, buffer) = match (port.role.tristate, port.direction) {
                (Some((_, Tristate::Output | Tristate::Enable)), _) => return None,
                (Some((bus, Tristate::Input)), _) => (bus, IoBuffer::Bidirectional),
                (None, Direction::Input) => (port.name.as_str(), IoBuffer::Input),
                (None, Direction::Output) => (port.name.as_str(), IoBuffer::Output),
            };
            let width = if port.role.fit == Fit::Pair {
                2
            } else {
                port.width as usize
            };
            Some(Signal {
                name: name.to_owned(),
                buffer,
                role: port.role,
                width,
                pins: vec![None; width],
                origin: Origin::Core,
            })
        };
        ports.iter().filter_map(signal).collect()
    }

    /// An output of the wrapper alone.
    pub fn held_high(name: &str) -> Signal {
        Signal {
            name: name.into(),
            buffer: IoBuffer::Output,
            role: Role::CIRCUIT.goes_to("the board's own circuit, held high"),
            width: 1,
            pins: vec![None],
            origin: Origin::HeldHigh,
        }
    }

    /// The pixel clock that goes with these `ports`, if their panel takes one: a pair for DVI, or
    /// else a pin if it is `parallel`.
    pub fn pixel_clock(ports: &[CorePort], parallel: bool) -> Option<Signal> {
        let Role { pinout, fit, .. } = ports
            .iter()
            .find(|port| port.role.side == Side::Panel)?
            .role;
        let role = Role::PANEL.of(pinout?);
        let (name, role, width) = match fit == Fit::Pair {
            true => ("dvi_clk", role.fit(fit).goes_to("TMDS clock"), 2),
            false => parallel.then_some(("vga_clk", role.goes_to("the pixel clock"), 1))?,
        };
        Some(Signal {
            name: name.into(),
            buffer: IoBuffer::Output,
            role,
            width,
            pins: vec![None; width],
            origin: Origin::Clock,
        })
    }

    /// Whether it leaves on a differential pair: the positive pin, then the negative.
    pub fn is_pair(&self) -> bool {
        self.role.fit == Fit::Pair
    }

    pub fn is_panel(&self) -> bool {
        self.role.side == Side::Panel
    }

    /// Whether the port can be wired to `count` pins.
    pub fn accepts(&self, count: usize) -> bool {
        count == self.width
            || match self.role.fit {
                Fit::Exact | Fit::TopOf(_) | Fit::Pair => false,
                Fit::Padded(most) => (self.width..=most).contains(&count),
                Fit::Dac => true,
            }
    }

    /// The part of a board's default pins that this port uses. It may be too few.
    pub fn share<'a>(&self, pins: &'a [Option<Pin>]) -> &'a [Option<Pin>] {
        if self.accepts(pins.len()) || pins.len() < self.width {
            pins
        } else if let Fit::TopOf(_) = self.role.fit {
            &pins[pins.len() - self.width..]
        } else {
            &pins[..self.width]
        }
    }

    /// The bit that pin `index` carries. A colour is aligned at the top and repeated below, so
    /// that white is full scale. Spare pins carry none.
    fn bit(&self, index: usize) -> Option<usize> {
        if self.role.fit == Fit::Dac {
            return Some(self.width - 1 - (self.pins.len() - 1 - index) % self.width);
        }
        (index < self.width).then_some(index)
    }

    /// Whether the wrapper has one port for all the pins. If some are left out, it has one each.
    pub fn is_whole(&self) -> bool {
        !self.is_pair() && self.pins.iter().all(Option::is_some)
    }

    /// The name of pin `index` in messages.
    pub fn bit_name(&self, index: usize) -> String {
        match self.pins.len() {
            _ if self.is_pair() => format!("{}_{}", self.name, ["p", "n"][index]),
            1 => self.name.clone(),
            _ => format!("{}[{index}]", self.name),
        }
    }

    pub fn pads(&self) -> Vec<Pad> {
        let pull = match self.buffer {
            IoBuffer::Output => Pull::None,
            IoBuffer::Input if !self.role.idles_high => Pull::Down,
            _ => Pull::Up,
        };
        let whole = self.is_whole();
        let pad = |(index, pin): (usize, &Option<Pin>)| {
            Some(Pad {
                pin: pin.clone()?,
                name: if whole || self.is_pair() {
                    self.bit_name(index)
                } else {
                    format!("{}_{index}", self.name)
                },
                port: self.name.clone(),
                index,
                bit: self.bit(index),
                buffer: self.buffer,
                role: self.role,
                pull,
            })
        };
        self.pins.iter().enumerate().filter_map(pad).collect()
    }
}
