//! What the text blocks are built for.

use crate::hdl::prelude::*;

/// The geometry of a text screen.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TextShape {
    /// The cells in a row.
    pub columns: u32,
    /// The rows.
    pub rows: u32,
    /// The width and height of a glyph, before scaling.
    pub cell: (u32, u32),
    /// The blank pixels to the right of each glyph, before scaling.
    pub spacing: u32,
    /// Each pixel of a glyph is this many of the panel's, both ways.
    pub scale: u32,
    /// The panel's pixels to the left of the text and above it.
    pub origin: (u32, u32),
    /// The panel's width and height.
    pub panel: (u32, u32),
}

impl TextShape {
    /// A screen that exactly fills its panel.
    pub fn new(columns: u32, rows: u32, cell: (u32, u32)) -> Self {
        Self {
            columns,
            rows,
            cell,
            spacing: 0,
            scale: 1,
            origin: (0, 0),
            panel: (columns.saturating_mul(cell.0), rows.saturating_mul(cell.1)),
        }
    }

    /// The panel's pixels from one cell to the next, across and down.
    pub fn pitch(&self) -> (u32, u32) {
        (
            (self.cell.0 + self.spacing) * self.scale,
            self.cell.1 * self.scale,
        )
    }
}

interface! {
    /// How the screen is to be shown, from the side that decides.
    ViewSender =>
    /// How the screen is to be shown, from the side that shows it.
    ViewReceiver,
    forward {
        /// The cursor's row on the screen.
        cursor_row: Word,
        /// The cursor's column.
        cursor_column: Word,
        /// The cursor's underline is lit.
        underline: Bit,
        /// The cursor's block is lit.
        block: Bit,
        /// The row of memory at the top of the screen.
        top_row: Word,
        /// Double height is on.
        doubled: Bit,
        /// The row that it makes tall: never the last.
        tall_row: Word,
    }
    backward {}
}
