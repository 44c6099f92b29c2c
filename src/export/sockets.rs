//! The standard connectors at the far end of the wires.

use super::PinMap;
use super::signal::{BUS, Pad};

/// What a pin of a standard connector is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A port, and a position among its pins.
    Port(&'static str, usize),
    Ground,
    Supply,
    /// The memory LCD's EXTMODE strap.
    Strap,
    Unused,
}

/// A standard connector.
pub(super) struct Socket {
    pub name: &'static str,
    /// Each pin's name and role, from pin 1.
    pub pins: &'static [(&'static str, Role)],
}

use Role::{Ground, Port, Strap, Supply, Unused};

pub(super) const SHARP: Socket = Socket {
    name: "10-pin flex",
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
    pins: &[
        ("VSS", Ground),
        ("VDD", Unused),
        ("V0", Unused),
        ("RS", Port("bus_rs", 0)),
        ("R/W", Port("bus_rw", 0)),
        ("E", Port("bus_e", 0)),
        ("DB0", Port(BUS, 0)),
        ("DB1", Port(BUS, 1)),
        ("DB2", Port(BUS, 2)),
        ("DB3", Port(BUS, 3)),
        ("DB4", Port(BUS, 4)),
        ("DB5", Port(BUS, 5)),
        ("DB6", Port(BUS, 6)),
        ("DB7", Port(BUS, 7)),
        ("A", Unused),
        ("K", Unused),
    ],
};

impl PinMap {
    pub(super) fn has_sharp(&self) -> bool {
        self.signal("lcd_scs").is_some()
    }

    pub(super) fn has_hub75(&self) -> bool {
        self.signal("hub_clk").is_some()
    }

    /// A 6800 bus with no chip select is the HD44780's.
    pub(super) fn has_hd44780(&self) -> bool {
        self.signal("bus_e").is_some() && self.signal("bus_cs_n").is_none()
    }

    /// The standard connectors that this core has the ports for.
    pub(super) fn sockets(&self) -> Vec<&'static Socket> {
        let all = [
            (self.has_sharp(), &SHARP),
            (self.has_hub75(), &HUB75),
            (self.has_hd44780(), &HD44780),
        ];
        all.into_iter()
            .filter_map(|(present, socket)| present.then_some(socket))
            .collect()
    }

    /// The FPGA pin that serves a connector's pin.
    pub(super) fn pad_for(&self, role: Role) -> Option<Pad> {
        let Port(port, index) = role else {
            return None;
        };
        let signal = self.signal(port)?;
        // A four-bit bus uses DB7 to DB4.
        let skipped = if port == BUS {
            8usize.saturating_sub(signal.width)
        } else {
            0
        };
        signal
            .pads()
            .into_iter()
            .find(|pad| pad.index + skipped == index)
    }
}
