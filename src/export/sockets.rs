//! The standard connectors at the far end of the wires.

use super::PinMap;
use super::signal::Pad;
use crate::controller::{Fit, Side};
use crate::design::board::Pinout;

/// What a pin of a standard connector is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    /// A port, and a position among its pins.
    Port(&'static str, usize),
    /// A port of one bit, without which the pin goes to the supply.
    PortOrHigh(&'static str),
    Ground,
    Supply,
    /// The memory LCD's EXTMODE strap.
    Strap,
    Unused,
}

/// A standard connector.
pub(super) struct Socket {
    pub name: &'static str,
    pub side: Side,
    /// Each pin's name and function, from pin 1.
    pub pins: &'static [(&'static str, Function)],
}

use Function::{Ground, Port, PortOrHigh, Strap, Supply, Unused};

pub(super) const SHARP: Socket = Socket {
    name: "10-pin flex",
    side: Side::Panel,
    pins: &[
        ("SCLK", Port("lcd_sclk", 0)),
        ("SI", Port("lcd_si", 0)),
        ("SCS", Port("lcd_scs", 0)),
        ("EXTCOMIN", Port("lcd_extcomin", 0)),
        ("DISP", Port("lcd_disp", 0)),
        ("VDDA", Supply),
        ("VDD", Supply),
        ("EXTMODE", Strap),
        ("VSS", Ground),
        ("VSSA", Ground),
    ],
};

pub(super) const HUB75: Socket = Socket {
    name: "HUB75",
    side: Side::Panel,
    pins: &[
        ("R0", Port("hub_rgb0", 0)),
        ("G0", Port("hub_rgb0", 1)),
        ("B0", Port("hub_rgb0", 2)),
        ("GND", Ground),
        ("R1", Port("hub_rgb1", 0)),
        ("G1", Port("hub_rgb1", 1)),
        ("B1", Port("hub_rgb1", 2)),
        ("E", Port("hub_addr", 4)),
        ("A", Port("hub_addr", 0)),
        ("B", Port("hub_addr", 1)),
        ("C", Port("hub_addr", 2)),
        ("D", Port("hub_addr", 3)),
        ("CLK", Port("hub_clk", 0)),
        ("LAT", Port("hub_lat", 0)),
        ("OE", Port("hub_oe_n", 0)),
        ("GND", Ground),
    ],
};

pub(super) const HD44780: Socket = Socket {
    name: "HD44780 header",
    side: Side::Host,
    pins: &[
        ("VSS", Ground),
        ("VDD", Unused),
        ("V0", Unused),
        ("RS", Port("bus_rs", 0)),
        ("R/W", Port("bus_rw", 0)),
        ("E", Port("bus_e", 0)),
        ("DB0", Port("bus_d", 0)),
        ("DB1", Port("bus_d", 1)),
        ("DB2", Port("bus_d", 2)),
        ("DB3", Port("bus_d", 3)),
        ("DB4", Port("bus_d", 4)),
        ("DB5", Port("bus_d", 5)),
        ("DB6", Port("bus_d", 6)),
        ("DB7", Port("bus_d", 7)),
        ("A", Unused),
        ("K", Unused),
    ],
};

/// The commonest order on a module with RAM. Others differ, so go by the names.
const fn module(name: &'static str, pins: &'static [(&'static str, Function)]) -> Socket {
    Socket {
        name,
        side: Side::Panel,
        pins,
    }
}

const SPI_MODULE: Socket = module(
    "SPI module",
    &[
        ("GND", Ground),
        ("VCC", Supply),
        ("SCK", Port("lcd_sck", 0)),
        ("MOSI", Port("lcd_mosi", 0)),
        ("RES", Port("lcd_rst_n", 0)),
        ("DC", Port("lcd_dc", 0)),
        ("CS", Port("lcd_cs_n", 0)),
    ],
);

const SPI_MODULE_WITHOUT_CS: Socket = module(
    "SPI module",
    &[
        ("GND", Ground),
        ("VCC", Supply),
        ("SCK", Port("lcd_sck", 0)),
        ("MOSI", Port("lcd_mosi", 0)),
        ("RES", Port("lcd_rst_n", 0)),
        ("DC", Port("lcd_dc", 0)),
        ("BLK", PortOrHigh("lcd_bl")),
    ],
);

const I2C_MODULE: Socket = module(
    "I2C module",
    &[
        ("GND", Ground),
        ("VCC", Supply),
        ("SCL", Port("lcd_scl", 0)),
        ("SDA", Port("lcd_sda", 0)),
    ],
);

impl Socket {
    /// The connector that a set of ports ends in, if it has a standard one.
    pub(super) fn of(pinout: Pinout) -> Option<&'static Self> {
        match pinout {
            Pinout::MemoryLcd => Some(&SHARP),
            Pinout::Hub75 => Some(&HUB75),
            Pinout::Hd44780 => Some(&HD44780),
            Pinout::SpiLcd => Some(&SPI_MODULE),
            Pinout::SpiLcdWithoutCs => Some(&SPI_MODULE_WITHOUT_CS),
            Pinout::I2cLcd => Some(&I2C_MODULE),
            Pinout::Stn
            | Pinout::ParallelLcd
            | Pinout::Vga
            | Pinout::Tft
            | Pinout::Dvi
            | Pinout::DviTransmitter
            | Pinout::Uart
            | Pinout::Spi
            | Pinout::Motorola6800
            | Pinout::Intel8080 => None,
        }
    }
}

impl PinMap {
    /// The standard connectors that this core has the ports for.
    pub(super) fn sockets(&self) -> Vec<&'static Socket> {
        let present = Pinout::VARIANTS
            .into_iter()
            .filter(|&pinout| self.has(pinout));
        present.filter_map(Socket::of).collect()
    }

    /// The HUB75 chains that it drives.
    pub(super) fn led_chains(&self) -> usize {
        self.signal("hub_rgb0").map_or(0, |signal| signal.width / 3)
    }

    /// A sentence for each socket of the board that is in use, and for each that must then be empty.
    pub fn socket_notes(&self) -> Vec<String> {
        let (pads, mut used, mut empty) = (self.pads(), Vec::new(), Vec::new());
        for group in self.placement().board().wiring() {
            let on_it = Vec::from_iter(pads.iter().filter(|pad| group.has(&pad.pin)));
            let Some(socket) = group.socket.as_ref().filter(|_| !on_it.is_empty()) else {
                continue;
            };
            if on_it
                .iter()
                .any(|pad| pad.role.pinout == Some(group.pinout))
            {
                used.push(format!("The panel goes in the {socket}."));
                continue;
            }
            if self
                .placement()
                .board()
                .wiring()
                .iter()
                .any(|own| own.socket == group.socket && self.has(own.pinout))
            {
                continue;
            }
            let sites = Vec::from_iter(on_it.iter().map(|pad| pad.pin.site.as_str())).join(" ");
            empty.push(format!(
                "Leave the {socket} empty: this design uses its FPGA pins {sites}."
            ));
        }
        empty.dedup();
        [used, empty].concat()
    }

    /// The FPGA pin that serves a connector's pin.
    pub(super) fn pad_for(&self, function: Function) -> Option<Pad> {
        let (port, index) = match function {
            Port(port, index) => (port, index),
            PortOrHigh(port) => (port, 0),
            Ground | Supply | Strap | Unused => return None,
        };
        let signal = self.signal(port)?;
        let skipped = match signal.role.fit {
            Fit::TopOf(lines) => lines.saturating_sub(signal.width),
            Fit::Exact | Fit::Padded(_) | Fit::Dac | Fit::Pair => 0,
        };
        signal
            .pads()
            .into_iter()
            .find(|pad| pad.index + skipped == index)
    }
}
