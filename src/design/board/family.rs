//! The one table of FPGA families.

use crate::design::listed::{listed, named};
use crate::design::reader::Hertz;

/// The supply and configuration pins of an iCE40 UltraPlus in its 48-pin package.
const SG48_OTHERS: [u32; 9] = [1, 5, 7, 8, 22, 24, 29, 30, 33];

struct Row {
    name: &'static str,
    title: &'static str,
    sprams: bool,
    pull_downs: bool,
    long_rows: bool,
    slow_pll: bool,
    starts_low: bool,
    loads_from_flash: bool,
    serialisers: bool,
    byte_enables: bool,
}

listed! {
    /// A family of FPGAs that shares one tool flow.
    pub enum Family: Row {
        /// Lattice iCE40.
        Ice40 => Row {
            name: "ice40",
            title: "iCE40",
            sprams: true,
            pull_downs: false,
            long_rows: false,
            slow_pll: false,
            starts_low: false,
            loads_from_flash: true,
            serialisers: false,
            byte_enables: true,
        },
        /// Lattice ECP5.
        Ecp5 => Row {
            name: "ecp5",
            title: "ECP5",
            sprams: false,
            pull_downs: true,
            long_rows: true,
            slow_pll: false,
            starts_low: true,
            loads_from_flash: false,
            serialisers: true,
            byte_enables: true,
        },
        /// Gowin GW1N and GW2A.
        Gowin => Row {
            name: "gowin",
            title: "Gowin",
            sprams: false,
            pull_downs: true,
            long_rows: false,
            slow_pll: true,
            starts_low: false,
            loads_from_flash: false,
            serialisers: true,
            byte_enables: true,
        },
        /// AMD's Spartan-7, Artix-7 and Kintex-7.
        Xilinx7 => Row {
            name: "xilinx7",
            title: "Xilinx 7",
            sprams: false,
            pull_downs: true,
            long_rows: true,
            slow_pll: true,
            starts_low: false,
            loads_from_flash: false,
            serialisers: true,
            byte_enables: true,
        },
        /// Altera MAX 10.
        Max10 => Row {
            name: "max10",
            title: "MAX 10",
            sprams: false,
            pull_downs: false,
            long_rows: true,
            slow_pll: true,
            starts_low: false,
            loads_from_flash: false,
            serialisers: false,
            byte_enables: false,
        },
    }
}

named!(Family);

impl Family {
    /// Whether its chips can have 16K x 16 single-port RAMs.
    pub fn has_sprams(self) -> bool {
        self.row().sprams
    }

    /// Whether its pins have pull-down resistors.
    pub fn has_pull_downs(self) -> bool {
        self.row().pull_downs
    }

    /// Whether its pins are pulled down until it is configured, rather than up.
    pub fn starts_low(self) -> bool {
        self.row().starts_low
    }

    /// Whether openFPGALoader loads its boards by writing their flash, asked or not.
    pub fn loads_from_flash(self) -> bool {
        self.row().loads_from_flash
    }

    /// Whether its pins are fast enough to send DVI themselves.
    pub fn has_serialisers(self) -> bool {
        self.row().serialisers
    }

    /// Whether its synthesis infers a RAM from an array that is written a byte at a time.
    pub fn infers_byte_enables(self) -> bool {
        self.row().byte_enables
    }

    /// Whether its largest packages have ball rows AA and beyond.
    pub(super) fn has_long_rows(self) -> bool {
        self.row().long_rows
    }

    /// Whether its PLL reaches low clocks itself, and keeps them on the low-skew clock network.
    pub(super) fn has_slow_pll(self) -> bool {
        self.row().slow_pll
    }
}

impl std::fmt::Display for Family {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.row().title)
    }
}

/// A chip, named as its placer names it.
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
    Xilinx7 {
        device: String,
    },
    Max10 {
        device: String,
    },
}

impl Chip {
    /// Its name for the tools.
    pub fn device(&self) -> &str {
        match self {
            Self::Ice40 { device, .. }
            | Self::Ecp5 { device, .. }
            | Self::Gowin { device, .. }
            | Self::Xilinx7 { device }
            | Self::Max10 { device } => device,
        }
    }

    /// The package of an iCE40 UltraPlus, which has an oscillator of its own.
    pub(super) fn ultra_plus(&self) -> Option<&str> {
        match self {
            Self::Ice40 { device, package } => device.starts_with("up").then_some(package),
            Self::Ecp5 { .. } | Self::Gowin { .. } | Self::Xilinx7 { .. } | Self::Max10 { .. } => {
                None
            }
        }
    }

    /// Whether the package pin `site` is one of the LED drivers, which cannot drive high.
    pub(super) fn is_open_drain(&self, site: &str) -> bool {
        match self.ultra_plus() {
            Some("sg48") => ["39", "40", "41"].contains(&site),
            Some("uwg30") => ["A5", "B5", "C5"].contains(&site),
            _ => false,
        }
    }

    /// Whether the package pin `site` carries a signal, if this package is known.
    pub fn has_signal_on(&self, site: &str) -> Option<bool> {
        let is_signal = |pin| (1..=48).contains(&pin) && !SG48_OTHERS.contains(&pin);
        (self.ultra_plus() == Some("sg48")).then(|| site.parse().is_ok_and(is_signal))
    }

    /// A clock that most designs meet on a chip of this speed. `docs/boards.md` gives the method.
    pub fn usual_top_clock(&self) -> Hertz {
        match self {
            Self::Ice40 { device, .. } if device.starts_with("hx") => Hertz(100e6),
            Self::Ice40 { .. } => Hertz(50e6),
            Self::Ecp5 { .. } => Hertz(80e6),
            Self::Gowin { .. } | Self::Xilinx7 { .. } | Self::Max10 { .. } => Hertz(100e6),
        }
    }

    /// Whether it is of Gowin's larger series, whose HDMI sockets are on true LVDS pins.
    pub fn is_gw2a(&self) -> bool {
        self.series()
            .is_some_and(|series| series.starts_with("GW2A"))
    }

    /// The slowest rate of a Gowin PLL's oscillator.
    pub(super) fn least_vco(&self) -> f64 {
        if self.is_gw2a() { 500e6 } else { 400e6 }
    }

    /// The series, where the tools want it beside the device.
    pub fn series(&self) -> Option<&str> {
        match self {
            Self::Gowin { series, .. } => Some(series),
            Self::Ice40 { .. } | Self::Ecp5 { .. } | Self::Xilinx7 { .. } | Self::Max10 { .. } => {
                None
            }
        }
    }
}
