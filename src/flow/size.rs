//! The size of a synthesised design.

use std::fmt;

use serde::Serialize;

/// A design's cells after synthesis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Size {
    /// Four-input LUTs. On ECP5 and Gowin, carry cells take LUTs and are counted.
    pub luts: u32,
    /// Flip-flops.
    pub flip_flops: u32,
    /// Block RAMs.
    pub block_rams: u32,
    /// iCE40 single-port RAMs.
    pub sprams: u32,
}

impl Size {
    /// Whether an iCE40UP5K has enough of each cell.
    pub fn fits_up5k(&self) -> bool {
        self.luts.max(self.flip_flops) <= 5280 && self.block_rams <= 30 && self.sprams <= 4
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} LUTs, {} flip-flops, {} block RAMs",
            self.luts, self.flip_flops, self.block_rams
        )?;
        if self.sprams > 0 {
            write!(f, ", {} SPRAMs", self.sprams)?;
        }
        Ok(())
    }
}
