//! What is known of a board.

use super::{Chip, Connector, Family, Pin, Pinout, SerialChip};
use crate::design::reader::Hertz;

/// A push button that can reset the core.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Button {
    /// Where it is wired.
    pub pin: Pin,
    /// Whether a press reads as 1.
    pub active_high: bool,
}

/// A pin that must be high for the board to work.
#[derive(Clone, Debug)]
pub struct HeldHigh {
    /// The wrapper's port.
    pub port: String,
    pub pin: Pin,
    /// Advice for the wiring table.
    pub note: Option<String>,
}

/// A board's default pins for one pinout.
#[derive(Clone, Debug)]
pub struct Wiring {
    /// The cores that it applies to.
    pub pinout: Pinout,
    /// The name of the socket that these pins go to, if the board has one for the purpose.
    pub socket: Option<String>,
    /// Advice for the wiring table.
    pub note: Option<String>,
    /// Each port's pins, bit 0 first. `None` is unconnected.
    pub ports: Vec<(String, Vec<Option<Pin>>)>,
}

impl Wiring {
    /// Whether `pin` is one of its own.
    pub fn has(&self, pin: &Pin) -> bool {
        let mut pins = self.ports.iter().flat_map(|port| port.1.iter().flatten());
        pins.any(|own| own.site == pin.site)
    }
}

/// An FPGA board.
#[derive(Clone, Debug)]
pub struct Board {
    pub(super) name: String,
    pub(super) description: String,
    pub(super) programmer: Option<String>,
    pub(super) chip: Chip,
    pub(super) logic_cells: u32,
    pub(super) block_rams: u32,
    pub(super) block_ram_bits: u32,
    pub(super) sprams: u32,
    pub(super) oscillator: Hertz,
    /// None for the oscillator on the chip.
    pub(super) oscillator_pin: Option<String>,
    pub(super) serial: Option<SerialChip>,
    pub(super) held_high: Vec<HeldHigh>,
    pub(super) pll_pad: bool,
    pub(super) button: Option<Button>,
    /// Package pins whose bank is not at 3.3 V, with their millivolts.
    pub(super) banks: Vec<(String, u32)>,
    pub(super) connectors: Vec<Connector>,
    pub(super) wiring: Vec<Wiring>,
}

impl Board {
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
            Chip::Xilinx7 { .. } => Family::Xilinx7,
            Chip::Max10 { .. } => Family::Max10,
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

    /// The pin that the oscillator drives, unless it is on the chip.
    pub fn oscillator_pin(&self) -> Option<Pin> {
        Some(self.package_pin(self.oscillator_pin.as_ref()?))
    }

    /// The share by which its clock may be off. A crystal's is too small to matter.
    pub fn clock_spread(&self) -> f64 {
        self.oscillator_pin.as_ref().map_or(0.1, |_| 0.0)
    }

    /// The USB chip on its default serial pins, if that is known.
    pub fn serial(&self) -> Option<SerialChip> {
        self.serial
    }

    /// The pins that the wrapper holds high.
    pub fn held_high(&self) -> &[HeldHigh] {
        &self.held_high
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
