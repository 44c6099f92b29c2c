//! The one table of host buses, and of the protocols that travel on them.

use self::ProtocolKind::{Hd44780, Memory, Terminal, Video};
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
    reader: Option<Reader>,
}

/// The bus on which the core reads the host's memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reader {
    Wishbone,
    Axi,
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
            reader: None,
        },
        Stream => BusRow {
            name: "stream",
            protocols: &[Terminal],
            pacing: Pacing::Handshake,
            address_pins: false,
            serial: true,
            reader: None,
        },
        Uart => BusRow {
            name: "uart",
            protocols: &[Memory, Terminal],
            pacing: Pacing::Baud,
            address_pins: false,
            serial: true,
            reader: None,
        },
        Spi => BusRow {
            name: "spi",
            protocols: &[Memory],
            pacing: Pacing::Sck,
            address_pins: false,
            serial: false,
            reader: None,
        },
        Wishbone => BusRow {
            name: "wishbone",
            protocols: &[Memory],
            pacing: Pacing::Handshake,
            address_pins: true,
            serial: false,
            reader: Some(Reader::Wishbone),
        },
        AxiLite => BusRow {
            name: "axi-lite",
            protocols: &[Memory],
            pacing: Pacing::Handshake,
            address_pins: true,
            serial: false,
            reader: Some(Reader::Axi),
        },
        AxiStream => BusRow {
            name: "axi-stream",
            protocols: &[Video],
            pacing: Pacing::Handshake,
            address_pins: false,
            serial: false,
            reader: None,
        },
        Motorola6800 => BusRow {
            name: "6800",
            protocols: &[Memory, Hd44780],
            pacing: Pacing::Cycle(Strobes::Enable),
            address_pins: false,
            serial: false,
            reader: None,
        },
        Intel8080 => BusRow {
            name: "8080",
            protocols: &[Memory],
            pacing: Pacing::Cycle(Strobes::ReadAndWrite),
            address_pins: false,
            serial: false,
            reader: None,
        },
    }
}

named!(Bus);

impl Bus {
    pub fn carries(self, protocol: ProtocolKind) -> bool {
        self.row().protocols.contains(&protocol)
    }

    /// What it carries if the design names nothing.
    pub fn usual_protocol(self) -> ProtocolKind {
        if self.carries(Video) { Video } else { Memory }
    }

    /// How a core on this bus can read the host's memory, if it can.
    pub fn reader(self) -> Option<Reader> {
        self.row().reader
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

#[derive(PartialEq)]
enum Shows {
    Text,
    Pixels,
}

struct ProtocolRow {
    name: &'static str,
    registers: bool,
    source: Option<Shows>,
    wrong_bus: &'static str,
}

listed! {
    /// A protocol, without its settings.
    pub enum ProtocolKind: ProtocolRow {
        Memory => ProtocolRow {
            name: "memory",
            registers: true,
            source: None,
            wrong_bus: "a stream has no addresses and no way back",
        },
        Terminal => ProtocolRow {
            name: "terminal",
            registers: false,
            source: Some(Shows::Text),
            wrong_bus: "a terminal takes a plain stream of bytes, and this bus carries addresses or pixels",
        },
        Hd44780 => ProtocolRow {
            name: "hd44780",
            registers: false,
            source: Some(Shows::Text),
            wrong_bus: "an HD44780 has the 6800 bus's pins and no others",
        },
        Video => ProtocolRow {
            name: "video",
            registers: false,
            source: Some(Shows::Pixels),
            wrong_bus: "video needs marks on a frame's first pixel and on a line's last",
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
        self.row().source == Some(Shows::Text)
    }

    /// Whether it writes pixels, and so cannot serve text.
    pub fn needs_bitmap(self) -> bool {
        self.row().source == Some(Shows::Pixels)
    }

    /// Why a bus that does not carry it cannot.
    pub fn wrong_bus(self) -> &'static str {
        self.row().wrong_bus
    }
}
