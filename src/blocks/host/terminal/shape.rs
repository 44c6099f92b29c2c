//! The screen that a terminal is built for.

/// How rows are scrolled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scrolling {
    /// Only the whole screen scrolls, by moving the row of memory that is shown first.
    Ring,
    /// As `Ring`, and part of the screen scrolls by copying cells. Needs `sparing`.
    Copy,
    /// Any part scrolls through a table of rows.
    Map,
}

/// The screen that a terminal edits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TerminalShape {
    /// The cells in a row.
    pub columns: u32,
    /// The rows of cells.
    pub rows: u32,
    /// Whether the screen shows colours. If not, a cell is light grey on black, or the reverse.
    pub colour: bool,
    /// The characters that the font has, with their glyphs.
    pub glyphs: Vec<(char, u32)>,
    /// The glyph for any other character.
    pub replacement: u32,
    /// The glyph of an empty cell.
    pub blank: u32,
    /// With anything but `Ring`, the VT100's escape sequences join the basic ones.
    pub scrolling: Scrolling,
    /// Whether xterm's escape sequences join the VT100's. A wide character then takes two cells, and
    /// the glyph after its own is its right half.
    pub xterm: bool,
    /// Whether to skip writes that would not change a cell.
    pub sparing: bool,
}

impl TerminalShape {
    pub(super) fn is_xterm(&self) -> bool {
        self.xterm && self.scrolling != Scrolling::Ring
    }

    /// A colour screen of plain ASCII, with the basic escape sequences.
    pub fn new(columns: u32, rows: u32) -> Self {
        Self {
            columns,
            rows,
            colour: true,
            glyphs: (' '..='~').map(|c| (c, c.into())).collect(),
            replacement: '?'.into(),
            blank: ' '.into(),
            scrolling: Scrolling::Ring,
            xterm: false,
            sparing: false,
        }
    }
}
