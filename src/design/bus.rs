//! The one table of host buses, and of the protocols that travel on them.

use self::ProtocolKind::{Hd44780, Memory, Terminal};
use super::listed::{listed, named};

/// What sets the speed of a bus, and so which keys of `[host]` it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pacing {
    /// The core, which can make the host wait for as long as it likes.
    Handshake,
    /// `baud`.
    Baud,
    /// `sck`.
    Sck,
    /// `cycle`, or an HD44780's `timing`.
    Cycle(Strobes),
}

/// How the host of a parallel bus marks a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strobes {
    /// The 6800's E and R/W.
    Enable,
    /// The 8080's RD and WR.
    ReadAndWrite,
}

struct BusRow {
    name: &'static str,
    protocols: &'static [ProtocolKind],
    pacing: Pacing,
    address_pins: bool,
    serial: bool,
}

listed! {
    /// The link to the host.
    pub enum Bus: BusRow {
        Native => BusRow {
            name: "native",
            protocols: &[Memory],
            pacing: Pacing::Handshake,
            address_pins: true,
            serial: false,
        },
        Stream => BusRow {
            name: "stream",
            protocols: &[Terminal],
            pacing: Pacing::Handshake,
            address_pins: false,
            serial: true,
        },
        Uart => BusRow {
            name: "uart",
            protocols: &[Memory, Terminal],
            pacing: Pacing::Baud,
            address_pins: false,
            serial: true,
        },
        Spi => BusRow {
            name: "spi",
            protocols: &[Memory],
            pacing: Pacing::Sck,
            address_pins: false,
            serial: false,
        },
        Wishbone => BusRow {
            name: "wishbone",
            protocols: &[Memory],
            pacing: Pacing::Handshake,
            address_pins: true,
            serial: false,
        },
        AxiLite => BusRow {
            name: "axi-lite",
            protocols: &[Memory],
            pacing: Pacing::Handshake,
            address_pins: true,
            serial: false,
        },
        Motorola6800 => BusRow {
            name: "6800",
            protocols: &[Memory, Hd44780],
            pacing: Pacing::Cycle(Strobes::Enable),
            address_pins: false,
            serial: false,
        },
        Intel8080 => BusRow {
            name: "8080",
            protocols: &[Memory],
            pacing: Pacing::Cycle(Strobes::ReadAndWrite),
            address_pins: false,
            serial: false,
        },
    }
}

named!(Bus);

impl Bus {
    pub fn carries(self, protocol: ProtocolKind) -> bool {
        self.row().protocols.contains(&protocol)
    }

    pub fn pacing(self) -> Pacing {
        self.row().pacing
    }

    /// Whether the core can make the host wait, for as long as it likes.
    pub fn can_wait(self) -> bool {
        self.pacing() == Pacing::Handshake
    }

    /// Whether the core takes each address straight from the host's pins, with no copy of its own.
    pub fn has_address_pins(self) -> bool {
        self.row().address_pins
    }

    /// Whether a serial port can stand for it, in `rowscan send` and `rowscan sim --serve`.
    pub fn is_serial(self) -> bool {
        self.row().serial
    }
}

struct ProtocolRow {
    name: &'static str,
    registers: bool,
    needs_text: bool,
    wrong_bus: &'static str,
}

listed! {
    /// A protocol, without its settings.
    pub enum ProtocolKind: ProtocolRow {
        Memory => ProtocolRow {
            name: "memory",
            registers: true,
            needs_text: false,
            wrong_bus: "a stream has no addresses and no way back",
        },
        Terminal => ProtocolRow {
            name: "terminal",
            registers: false,
            needs_text: true,
            wrong_bus: "a terminal takes a plain stream of bytes, and this bus carries addresses",
        },
        Hd44780 => ProtocolRow {
            name: "hd44780",
            registers: false,
            needs_text: true,
            wrong_bus: "an HD44780 has the 6800 bus's pins and no others",
        },
    }
}

named!(ProtocolKind);

impl ProtocolKind {
    /// Whether the host can reach the registers. If not, every setting is a constant.
    pub fn has_registers(self) -> bool {
        self.row().registers
    }

    /// Whether it writes characters, and so cannot serve a bitmap.
    pub fn needs_text(self) -> bool {
        self.row().needs_text
    }

    /// Why a bus that does not carry it cannot.
    pub fn wrong_bus(self) -> &'static str {
        self.row().wrong_bus
    }
}
