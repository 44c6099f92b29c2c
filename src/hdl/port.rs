//! The ports of a top-level module.

use serde::Serialize;

/// Which way a port carries data, as the core sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    /// Into the core.
    Input,
    /// Out of the core.
    Output,
}

/// One port of a generated core.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Port {
    /// The name in Verilog.
    pub name: String,
    /// Input or output.
    pub direction: Direction,
    /// The number of bits.
    pub width: u32,
}

impl Port {
    /// Describes a port.
    pub fn new(name: impl Into<String>, direction: Direction, width: u32) -> Self {
        Self {
            name: name.into(),
            direction,
            width,
        }
    }
}

/// A handle on up to 32 bits of a port. A wider port has several, lowest bits first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pin(pub(crate) usize);

impl Pin {
    /// The position among all pins of the netlist, in port order.
    pub fn index(self) -> usize {
        self.0
    }
}
