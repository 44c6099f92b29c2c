//! How a panel chooses the rows that it lights.

use crate::design::reader::{Result, Table};
use crate::hdl::prelude::bits_for;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowSelect {
    Binary,
    /// One of A to D is low.
    Direct,
    Sm5266p,
    Sm5368,
    /// A shift register with its clock on A and its data on C.
    Abc,
    /// One with its data on B, and its outputs a clock behind.
    Ab,
}

impl RowSelect {
    const ALL: [(&str, Self); 6] = [
        ("binary", Self::Binary),
        ("direct", Self::Direct),
        ("sm5266p", Self::Sm5266p),
        ("sm5368", Self::Sm5368),
        ("abc", Self::Abc),
        ("ab", Self::Ab),
    ];

    pub(super) fn read(panel: &Table, scan: u32) -> Result<Self> {
        let select = panel
            .choice("row_select", &Self::ALL)?
            .unwrap_or(Self::Binary);
        let most = match select {
            Self::Direct => 4,
            Self::Binary | Self::Sm5266p => 32,
            Self::Sm5368 | Self::Abc | Self::Ab => 64,
        };
        if scan <= most {
            return Ok(select);
        }
        let key = if panel.has("row_select") {
            "row_select"
        } else {
            "height"
        };
        let error = panel.error(
            key,
            format!(
                "`{}` selects at most {most} rows, and the scan is 1/{scan}",
                select.name()
            ),
        );
        Err(error.help("give the panel's own `row_select`, or its `multiplexing` if it lights more than two rows at once"))
    }

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].0
    }

    /// The address pins that it takes, from A.
    pub fn pins(self, scan: u32) -> u32 {
        match self {
            Self::Binary => bits_for(scan - 1),
            Self::Direct => 4,
            Self::Sm5266p => bits_for(scan - 1).max(3),
            Self::Sm5368 | Self::Abc => 3,
            Self::Ab => 2,
        }
    }

    /// The clocks on A that choose a row.
    pub fn clocks(self, scan: u32) -> u32 {
        match self {
            Self::Binary => 0,
            Self::Direct | Self::Sm5368 => 1,
            Self::Sm5266p => 8,
            Self::Abc => scan,
            Self::Ab => scan + 1,
        }
    }
}
