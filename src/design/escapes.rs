//! `host.escapes`: the terminal's dialect.

use super::Context;
use super::reader::Result;

/// Which escape sequences act. Each dialect has all of those before it, and swallows the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Escapes {
    Basic,
    Vt100,
    Xterm,
}

impl Escapes {
    pub(super) const ALL: [(&'static str, Self); 3] = [
        ("basic", Self::Basic),
        ("vt100", Self::Vt100),
        ("xterm", Self::Xterm),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].0
    }

    /// Whether a character takes two cells or none, if Unicode says so.
    pub fn has_widths(self) -> bool {
        self == Self::Xterm
    }

    pub(super) fn read(context: &Context) -> Result<Self> {
        let chosen = context.root.table("host")?.choice("escapes", &Self::ALL)?;
        Ok(chosen.unwrap_or(Self::Vt100))
    }

    /// The block RAM for the program, its variables, the row map and the link's buffer, in bits.
    /// The program grows with the number of `glyphs`.
    pub(super) fn memory_bits(self, glyphs: usize) -> u32 {
        let blocks = match self {
            Self::Basic if glyphs <= 128 => 5,
            Self::Basic => 9,
            Self::Vt100 => 11,
            Self::Xterm => 17,
        };
        blocks * 4096
    }
}
