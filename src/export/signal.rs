//! A core's ports as the board sees them, and what each port's name implies.

use crate::design::board::Pin;
use crate::hdl::{Direction, Port};

/// The tri-state bus that stands for `bus_d_i`, `bus_d_o` and `bus_d_oe`.
pub(super) const BUS: &str = "bus_d";

/// Outputs that a board can do without.
const OPTIONAL: [&str; 8] = [
    "uart_rts_n",
    "irq",
    "overrun",
    "heater",
    "vga_de",
    "lcd_voltage",
    "lcd_bias",
    "lcd_contrast",
];
const COLOURS: [&str; 3] = ["vga_r", "vga_g", "vga_b"];
const PANEL_PREFIXES: [&str; 4] = ["lcd_", "hub_", "vga_", "flc_"];
const HUB75_ADDRESS_PINS: usize = 5;

/// Whether a port goes to the panel, rather than to the host.
pub fn is_panel_port(name: &str) -> bool {
    PANEL_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
}

/// Which way a pin carries data, as the FPGA sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// Into the FPGA.
    In,
    /// Out of the FPGA.
    Out,
    /// Tri-state.
    Both,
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
    /// Its direction.
    pub way: Way,
    /// Its resting level.
    pub pull: Pull,
    /// Where it is.
    pub pin: Pin,
}

/// One port, with its pins.
#[derive(Clone, Debug)]
pub(super) struct Signal {
    pub name: String,
    pub way: Way,
    pub width: usize,
    /// At least one entry for each bit, except for a colour that the DAC truncates.
    pub pins: Vec<Option<Pin>>,
}

impl Signal {
    /// The ports that need pins: all but `clk` and `rst`, with the data bus joined.
    pub fn from_ports(ports: &[Port]) -> Vec<Signal> {
        let has = |name| ports.iter().any(|port| port.name == name);
        let joined = has("bus_d_i") && has("bus_d_o") && has("bus_d_oe");
        let signal = |port: &Port| {
            let (name, way) = match (port.name.as_str(), port.direction) {
                ("clk" | "rst", _) => return None,
                ("bus_d_o" | "bus_d_oe", _) if joined => return None,
                ("bus_d_i", _) if joined => (BUS, Way::Both),
                (name, Direction::Input) => (name, Way::In),
                (name, Direction::Output) => (name, Way::Out),
            };
            let width = port.width as usize;
            Some(Signal {
                name: name.to_owned(),
                way,
                width,
                pins: vec![None; width],
            })
        };
        ports.iter().filter_map(signal).collect()
    }

    pub fn is_optional(&self) -> bool {
        self.way == Way::Out && OPTIONAL.contains(&self.name.as_str())
    }

    pub fn is_panel(&self) -> bool {
        is_panel_port(&self.name)
    }

    fn is_colour(&self) -> bool {
        COLOURS.contains(&self.name.as_str())
    }

    /// Whether an input is idle when high.
    pub fn idles_high(&self) -> bool {
        self.name.ends_with("_n") || self.name == "uart_rx"
    }

    /// Whether the port can be wired to `count` pins.
    pub fn accepts(&self, count: usize) -> bool {
        count == self.width
            || self.is_colour()
            || (self.name == "hub_addr" && (self.width..=HUB75_ADDRESS_PINS).contains(&count))
    }

    /// The part of a board's default pins that this port uses. It may be too few.
    pub fn share<'a>(&self, pins: &'a [Option<Pin>]) -> &'a [Option<Pin>] {
        if self.accepts(pins.len()) || pins.len() < self.width {
            pins
        } else if self.name == BUS {
            // A four-bit bus uses DB7 to DB4.
            &pins[pins.len() - self.width..]
        } else {
            &pins[..self.width]
        }
    }

    /// The bit that pin `index` carries. A colour is aligned at the top and repeated below, so
    /// that white is full scale. Spare HUB75 address pins carry none.
    fn bit(&self, index: usize) -> Option<usize> {
        if self.is_colour() {
            return Some(self.width - 1 - (self.pins.len() - 1 - index) % self.width);
        }
        (index < self.width).then_some(index)
    }

    /// Whether the wrapper has one port for all the pins. If some are left out, it has one each.
    pub fn is_whole(&self) -> bool {
        self.pins.iter().all(Option::is_some)
    }

    /// The name of pin `index` in messages.
    pub fn bit_name(&self, index: usize) -> String {
        match self.pins.len() {
            1 => self.name.clone(),
            _ => format!("{}[{index}]", self.name),
        }
    }

    pub fn pads(&self) -> Vec<Pad> {
        let pull = match self.way {
            Way::Out => Pull::None,
            Way::In if !self.idles_high() => Pull::Down,
            _ => Pull::Up,
        };
        let whole = self.is_whole();
        let pad = |(index, pin): (usize, &Option<Pin>)| {
            Some(Pad {
                pin: pin.clone()?,
                name: if whole {
                    self.bit_name(index)
                } else {
                    format!("{}_{index}", self.name)
                },
                port: self.name.clone(),
                index,
                bit: self.bit(index),
                way: self.way,
                pull,
            })
        };
        self.pins.iter().enumerate().filter_map(pad).collect()
    }
}
