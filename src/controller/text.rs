//! PLACEHOLDER.

use super::memory::Store;
use super::source::Feed;
use super::wiring::Wiring;
use crate::design::pixels::Layout;
use crate::design::text::Text;
use crate::hdl::{Assembly, Wire};

/// What a protocol tells the text source. A wire that it does not bind is zero.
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
    /// A VGA panel binds this: high for one clock in every raster, blank ones too.
    pub raster: Wire,
}

impl TextControls {
    pub fn new(top: &mut Assembly) -> Self {
        Self {
            cursor_row: top.later(),
            cursor_column: top.later(),
            cursor_underline: top.later(),
            cursor_block: top.later(),
            cursor_blink: top.later(),
            top_row: top.later(),
            double_height: top.later(),
            tall_row: top.later(),
            glyph_write: top.later(),
            glyph_address: top.later(),
            glyph_data: top.later(),
            fetch_row: top.later(),
            mapped_row: top.later(),
            raster: top.later(),
        }
    }
}

pub fn add(_: &mut Wiring, _: &Text, _: &Store) -> (Feed, Layout) {
    unreachable!("PLACEHOLDER")
}
