//! The USB serial chips on boards, and the rates that they make.

use crate::design::reader::{Result, Table};

/// Each chip's top rate, which it divides down.
const CHIPS: [(&str, u32); 6] = [
    ("FT231X", 3_000_000),
    ("FT232R", 3_000_000),
    ("FT2232D", 3_000_000),
    ("FT232H", 12_000_000),
    ("FT2232H", 12_000_000),
    ("FT4232H", 12_000_000),
];
/// The slowest rate of them all.
const LEAST_RATE: f64 = 3e6 / 16384.0;

/// An FTDI chip, or one that Linux takes for one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SerialChip {
    pub name: &'static str,
    pub top_rate: u32,
}

impl SerialChip {
    pub(super) fn read(table: &Table) -> Result<Option<Self>> {
        table.choice(
            "chip",
            &CHIPS.map(|(name, top_rate)| (name, Self { name, top_rate })),
        )
    }

    /// The rate nearest to `baud`. The divisor is 1, 1.5, or any number of eighths from 2.
    pub fn nearest_rate(self, baud: u32) -> f64 {
        let top = f64::from(self.top_rate);
        let divisor = match top / f64::from(baud) {
            ..2.0 => (2.0 * top / f64::from(baud)).round().max(2.0) / 2.0,
            exact => (8.0 * exact).round() / 8.0,
        };
        (top / divisor).max(LEAST_RATE)
    }
}
