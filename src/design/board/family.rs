//! The one table of FPGA families.

use crate::design::listed::{listed, named};

struct Row {
    name: &'static str,
    title: &'static str,
    sprams: bool,
    pull_downs: bool,
    long_rows: bool,
    slow_pll: bool,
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
        },
        /// Lattice ECP5.
        Ecp5 => Row {
            name: "ecp5",
            title: "ECP5",
            sprams: false,
            pull_downs: true,
            long_rows: true,
            slow_pll: false,
        },
        /// Gowin GW1N.
        Gowin => Row {
            name: "gowin",
            title: "Gowin",
            sprams: false,
            pull_downs: true,
            long_rows: false,
            slow_pll: true,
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

impl Chip {
    /// The series, where the tools want it beside the device.
    pub fn series(&self) -> Option<&str> {
        match self {
            Self::Gowin { series, .. } => Some(series),
            Self::Ice40 { .. } | Self::Ecp5 { .. } => None,
        }
    }
}
