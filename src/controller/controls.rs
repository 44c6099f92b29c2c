//! The wires by which a protocol or the registers work the text source.

use crate::hdl::{Assembly, Wire};

/// What a protocol tells the text source. It ties low those that it has no use for.
///
/// Any of them may change in any clock, and an addressed panel is sent the lines that it affects.
/// Rows are the screen's, counted from the top, unless they are said to be the memory's.
#[derive(Clone, Copy)]
pub struct TextControls {
    /// The cursor's row. A cursor outside the screen is not shown.
    pub cursor_row: Wire,
    /// The cursor's column.
    pub cursor_column: Wire,
    /// Ink the bottom of the cursor's cell.
    pub cursor_underline: Wire,
    /// Reverse the cursor's cell, or in a design with no attributes, fill it.
    pub cursor_block: Wire,
    /// Blink the block, or if that is off, the underline.
    pub cursor_blink: Wire,
    /// The row of memory that is shown at the top. Those after it follow, and wrap.
    pub top_row: Wire,
    /// Show `tall_row` at twice its height, over the row below it.
    pub double_height: Wire,
    /// The upper of the two rows.
    pub tall_row: Wire,
    /// Write a line of a user glyph in this clock. It never waits.
    pub glyph_write: Wire,
    /// The glyph times 8, plus its line.
    pub glyph_address: Wire,
    /// Five pixels, with the leftmost in bit 4.
    pub glyph_data: Wire,
    /// The source binds this: the row that it reads, from 4 clocks before its first cell.
    pub fetch_row: Wire,
    /// For `Text::mapped`: the row of memory that holds `fetch_row`.
    pub mapped_row: Wire,
    /// A raster panel binds this: high for one clock in every raster, blank ones too.
    pub raster: Wire,
    /// The source binds this: the row to which it rewinds a borrowed refresh counter.
    pub rewind_row: Wire,
    /// An addressed panel binds this: a line that it was told of has yet to reach the glass.
    pub panel_busy: Wire,
    /// The source binds this: that, or it has lines yet to tell of.
    pub busy: Wire,
}

impl TextControls {
    pub fn new(top: &mut Assembly) -> Self {
        Self {
            cursor_row: top.declare("text.cursor_row"),
            cursor_column: top.declare("text.cursor_column"),
            cursor_underline: top.declare("text.cursor_underline"),
            cursor_block: top.declare("text.cursor_block"),
            cursor_blink: top.declare("text.cursor_blink"),
            top_row: top.declare("text.top_row"),
            double_height: top.declare("text.double_height"),
            tall_row: top.declare("text.tall_row"),
            glyph_write: top.declare("text.glyph_write"),
            glyph_address: top.declare("text.glyph_address"),
            glyph_data: top.declare("text.glyph_data"),
            fetch_row: top.declare("text.fetch_row"),
            mapped_row: top.declare("text.mapped_row"),
            raster: top.declare("text.raster"),
            rewind_row: top.declare("text.rewind_row"),
            panel_busy: top.declare("text.panel_busy"),
            busy: top.declare("text.busy"),
        }
    }

    /// The cursor's place and style.
    pub fn cursor(&self) -> [Wire; 5] {
        [
            self.cursor_row,
            self.cursor_column,
            self.cursor_underline,
            self.cursor_block,
            self.cursor_blink,
        ]
    }

    /// The port that writes user glyphs.
    pub fn glyph_port(&self) -> [Wire; 3] {
        [self.glyph_write, self.glyph_address, self.glyph_data]
    }
}
