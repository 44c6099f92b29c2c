//! What the program needs to know of the screen.

use super::variables::{BOTTOM, TOP};
use crate::blocks::host::terminal::assembler::Operand;
use crate::blocks::host::terminal::shape::TerminalShape;

/// The facts that the program is assembled for.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub shape: &'a TerminalShape,
    pub vt100: bool,
    pub xterm: bool,
    pub last_row: u32,
    pub last_column: u32,
}

impl Target<'_> {
    pub fn top(self) -> Operand {
        if self.vt100 { TOP.into() } else { 0.into() }
    }

    pub fn bottom(self) -> Operand {
        if self.vt100 {
            BOTTOM.into()
        } else {
            self.last_row.into()
        }
    }
}
