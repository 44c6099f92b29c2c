//! FPGA boards as data, and a design's place on one.

mod clock;
mod connector;
mod file;
mod pinout;
mod placement;

pub use clock::{ClockPlan, Pll};
pub use connector::{Connector, Contact, Pin, Shape};
pub use pinout::Pinout;
pub use placement::{Override, PanelElectrics, Placement, Supply};

use super::reader::{Document, Hertz};

const BUILT_IN: [(&str, &str); 4] = [
    (
        "icebreaker",
        include_str!("../../../constraints/boards/icebreaker.toml"),
    ),
    (
        "ulx3s-25f",
        include_str!("../../../constraints/boards/ulx3s-25f.toml"),
    ),
    (
        "tang-nano-9k",
        include_str!("../../../constraints/boards/tang-nano-9k.toml"),
    ),
    (
        "colorlight-5a-75b",
        include_str!("../../../constraints/boards/colorlight-5a-75b.toml"),
    ),
];

/// The level of panel and host signals, in millivolts.
pub const LOGIC_MILLIVOLTS: u32 = 3300;

/// A family of FPGAs that shares one tool flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Lattice iCE40.
    Ice40,
    /// Lattice ECP5.
    Ecp5,
    /// Gowin GW1N.
    Gowin,
}

impl std::fmt::Display for Family {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Ice40 => "iCE40",
            Self::Ecp5 => "ECP5",
            Self::Gowin => "Gowin",
        })
    }
}

/// A chip, named as nextpnr names it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Chip {
    Ice40 {
        device: String,
        package: String,
    },
    Ecp5 {
        device: String,
        package: String,
        speed: u32,
    },
    Gowin {
        device: String,
        series: String,
    },
}

/// A push button that can reset the core.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Button {
    /// Where it is wired.
    pub pin: Pin,
    /// Whether a press reads as 1.
    pub active_high: bool,
}

/// A board's default pins for one pinout.
#[derive(Clone, Debug)]
pub struct Wiring {
    /// The cores that it applies to.
    pub pinout: Pinout,
    /// Advice for the wiring table.
    pub note: Option<String>,
    /// Each port's pins, bit 0 first. `None` is unconnected.
    pub ports: Vec<(String, Vec<Option<Pin>>)>,
}

/// An FPGA board.
#[derive(Clone, Debug)]
pub struct Board {
    name: String,
    description: String,
    programmer: Option<String>,
    chip: Chip,
    logic_cells: u32,
    block_rams: u32,
    block_ram_bits: u32,
    sprams: u32,
    oscillator: Hertz,
    oscillator_pin: String,
    pll_pad: bool,
    button: Option<Button>,
    /// Package pins whose bank is not at 3.3 V, with their millivolts.
    banks: Vec<(String, u32)>,
    connectors: Vec<Connector>,
    wiring: Vec<Wiring>,
}

impl Board {
    /// The boards that rowscan knows by name.
    pub fn built_in() -> Vec<Board> {
        BUILT_IN.iter().map(Self::embedded).collect()
    }

    fn embedded((name, text): &(&str, &str)) -> Board {
        Document::parse(name, text.as_bytes())
            .and_then(|document| Self::read(&document))
            .expect("the built-in board files are valid")
    }

    /// The name that design files use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// One line for people.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// The board's name in openFPGALoader.
    pub fn programmer(&self) -> Option<&str> {
        self.programmer.as_deref()
    }

    /// The FPGA.
    pub fn chip(&self) -> &Chip {
        &self.chip
    }

    /// The FPGA's family.
    pub fn family(&self) -> Family {
        match self.chip {
            Chip::Ice40 { .. } => Family::Ice40,
            Chip::Ecp5 { .. } => Family::Ecp5,
            Chip::Gowin { .. } => Family::Gowin,
        }
    }

    /// The number of four-input LUTs.
    pub fn logic_cells(&self) -> u32 {
        self.logic_cells
    }

    /// The number of block RAMs.
    pub fn block_rams(&self) -> u32 {
        self.block_rams
    }

    /// The bits of one block RAM that any word width can use.
    pub fn block_ram_bits(&self) -> u32 {
        self.block_ram_bits
    }

    /// The number of 16K x 16 single-port RAMs.
    pub fn sprams(&self) -> u32 {
        self.sprams
    }

    /// The oscillator's frequency.
    pub fn oscillator(&self) -> Hertz {
        self.oscillator
    }

    /// The pin that the oscillator drives.
    pub fn oscillator_pin(&self) -> Pin {
        self.package_pin(&self.oscillator_pin)
    }

    /// Whether the oscillator is on the iCE40 PLL's own pad.
    pub fn pll_pad(&self) -> bool {
        self.pll_pad
    }

    /// The connectors, in the order that automatic placement fills them.
    pub fn connectors(&self) -> &[Connector] {
        &self.connectors
    }

    /// The default wiring, panels before hosts.
    pub fn wiring(&self) -> &[Wiring] {
        &self.wiring
    }
}
