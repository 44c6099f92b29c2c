//! What a screen should look like, pixel by pixel.

use rowscan::Simulation;
use rowscan::design::text::{Attributes, Text};

use crate::Dice;

/// All that a host can set.
#[derive(Clone, Debug, Default)]
pub struct State {
    pub cells: Vec<Vec<u16>>,
    /// Column and row.
    pub cursor: (u32, u32),
    pub underline: bool,
    pub block: bool,
    pub top_row: u32,
    pub tall_row: Option<u32>,
}

impl State {
    /// Cells of any glyph and colours, half of them on black.
    pub fn random(text: &Text, dice: &mut Dice) -> Self {
        let mut cell = |_| (dice.below(1 << 16) >> (4 * dice.below(2))) as u16;
        let row = |_| (0..text.columns).map(&mut cell).collect();
        Self {
            cells: (0..text.rows).map(row).collect(),
            ..Self::default()
        }
    }

    pub fn write_cells(&self, sim: &mut Simulation) {
        for (row, cells) in (0..).zip(&self.cells) {
            let bytes: Vec<u8> = cells.iter().flat_map(|cell| cell.to_le_bytes()).collect();
            sim.write(sim.row_address(row), &bytes).unwrap();
        }
    }

    pub fn write_controls(&self, sim: &mut Simulation) {
        let fields = [
            ("cursor_column", self.cursor.0),
            ("cursor_row", self.cursor.1),
            ("cursor_underline", self.underline.into()),
            ("cursor_block", self.block.into()),
            ("top_row", self.top_row),
            ("tall_row", self.tall_row.unwrap_or(0)),
            ("double_height", self.tall_row.is_some().into()),
        ];
        for (field, value) in fields {
            sim.set(field, value).unwrap();
        }
    }

    /// The cell at a pixel, and whether the pixel is ink.
    fn ink(&self, text: &Text, x: u32, y: u32) -> Option<(u16, bool)> {
        let x = x.checked_sub(text.origin.0)? / text.scale;
        let mut y = y.checked_sub(text.origin.1)? / text.scale;
        let (width, height) = text.cell;
        if let Some(tall) = self.tall_row.filter(|tall| tall + 1 < text.rows)
            && (tall..tall + 2).contains(&(y / height))
        {
            y = tall * height + (y - tall * height) / 2;
        }
        let (column, x) = (x / (width + text.spacing), x % (width + text.spacing));
        let (row, y) = (y / height, y % height);
        if column >= text.columns || row >= text.rows {
            return None;
        }
        let top = if self.top_row < text.rows {
            self.top_row
        } else {
            0
        };
        let cell = self.cells[((row + top) % text.rows) as usize][column as usize];
        let characters = text.glyphs.chars();
        let glyph = text
            .font
            .glyph(characters[usize::from(cell) % characters.len()]);
        let glyph = glyph.unwrap_or_else(|| text.font.replacement());
        let here = (column, row) == self.cursor;
        let underlined = here && self.underline && height - y <= (height / 8).max(1);
        let ink = x < width && (glyph[y as usize] >> x & 1 == 1 || underlined);
        Some((cell, ink != (here && self.block)))
    }

    fn pixel(&self, text: &Text, x: u32, y: u32) -> [u8; 3] {
        let found = self.ink(text, x, y);
        if text.attributes == Attributes::Colour {
            return colour(found.map_or(0, |(cell, ink)| cell >> if ink { 8 } else { 12 }));
        }
        let ink = found.is_some_and(|(cell, ink)| ink != (cell >> 12 != 0));
        [if ink == text.dark_ink { 0 } else { 255 }; 3]
    }

    /// The glass shows this state, once it has settled.
    #[track_caller]
    pub fn assert_shown(&self, sim: &mut Simulation) {
        sim.settle().unwrap();
        let (picture, text) = (sim.picture(), sim.design().text().unwrap().clone());
        let levels = || picture.pixels().map(|pixel| u32::from(pixel.0[1]));
        let middle = (levels().min().unwrap() + levels().max().unwrap()) / 2;
        for (x, y, pixel) in picture.enumerate_pixels() {
            let shown = match text.attributes {
                Attributes::Colour => pixel.0,
                _ => [255 * u8::from(u32::from(pixel.0[1]) > middle); 3],
            };
            assert_eq!(shown, self.pixel(&text, x, y), "at {x},{y} of {self:x?}");
        }
        crate::sim::assert_clean(sim);
    }
}

/// The colour in the low four bits of `number`.
pub fn colour(number: u16) -> [u8; 3] {
    [0, 1, 2].map(|bit| (170 * (number >> bit & 1) + 85 * (number >> 3 & 1)) as u8)
}
