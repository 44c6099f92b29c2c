//! A font, whatever file it came from.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use unicode_width::UnicodeWidthChar;

use super::drawn;
use crate::design::reader::{Error, Result};

pub(super) const MAX_GLYPHS: usize = 65_536;
/// The largest width or height of a cell.
pub(super) const MAX_SIDE: u32 = 32;

/// Glyphs of one cell size, by Unicode character.
#[derive(Clone, PartialEq, Eq)]
pub struct Font {
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) glyphs: BTreeMap<char, Vec<u32>>,
    /// The left and right halves of the glyphs that are two cells wide.
    pub(super) pairs: BTreeMap<char, [Vec<u32>; 2]>,
    /// The glyphs that have lost ink to the cell's edge.
    pub(super) clipped: BTreeSet<char>,
    /// The cell in which a design's glyphs would lose none, if there can be one.
    pub whole_cell: Option<(u32, u32)>,
    /// Whether the cell is larger than the file's header says.
    pub grown: bool,
    /// The file's character set, if it is unknown and so taken for Unicode.
    pub unknown_charset: Option<String>,
}

/// Whether a terminal gives `character` two cells.
pub fn is_wide(character: char) -> bool {
    character.width() == Some(2)
}

impl Font {
    /// A font with no glyphs yet.
    pub(super) fn empty(width: i64, height: i64) -> Result<Self> {
        let sides = 1..=i64::from(MAX_SIDE);
        if !sides.contains(&width) || !sides.contains(&height) {
            return Err(Error::new(format!(
                "a cell of {width}x{height} pixels is outside the limits of 1x1 to {MAX_SIDE}x{MAX_SIDE}"
            )));
        }
        Ok(Self {
            width: width as u32,
            height: height as u32,
            glyphs: BTreeMap::new(),
            pairs: BTreeMap::new(),
            clipped: BTreeSet::new(),
            whole_cell: None,
            grown: false,
            unknown_charset: None,
        })
    }

    /// The width and height of a cell, in pixels.
    pub fn cell(&self) -> (u32, u32) {
        (self.width, self.height)
    }

    /// One word per pixel row from the top, with the leftmost pixel in bit 0 and 1 for ink.
    pub fn glyph(&self, character: char) -> Option<Vec<u32>> {
        self.glyphs.get(&character).cloned()
    }

    /// The halves of a glyph that is two cells wide.
    pub fn pair(&self, character: char) -> Option<&[Vec<u32>; 2]> {
        self.pairs.get(&character)
    }

    /// Whether the glyph of `character` has lost ink to the cell's edge.
    pub fn clips(&self, character: char) -> bool {
        self.clipped.contains(&character)
    }

    /// This font, with the lines, blocks and signs that it lacks drawn to suit it. Lines that
    /// would not join across cells are drawn afresh.
    #[must_use]
    pub fn completed(mut self) -> Self {
        let own = |character| self.glyphs.get(&character).map(Vec::as_slice);
        let metrics = drawn::Metrics::to_suit(self.cell(), own('H'), own('─'), own('│'));
        let joins = own('─').is_none_or(|rows| rows.contains(&drawn::full_row(self.width)))
            && own('│').is_none_or(|rows| !rows.contains(&0));
        for (character, rows) in drawn::symbols(&metrics) {
            if !joins && drawn::reaches_edges(character) {
                self.glyphs.remove(&character);
            }
            self.glyphs.entry(character).or_insert(rows);
        }
        self
    }

    /// The characters that have a glyph, in ascending order.
    pub fn chars(&self) -> impl Iterator<Item = char> + '_ {
        self.glyphs.keys().copied()
    }

    /// What to show for a character that the font lacks: its U+FFFD, or else a hollow box.
    pub fn replacement(&self) -> Vec<u32> {
        self.glyph(char::REPLACEMENT_CHARACTER)
            .unwrap_or_else(|| drawn::hollow_box(self.width, self.height))
    }

    /// This font centred in a larger cell. Lines and blocks still reach the cell's edges.
    pub fn fitted(&self, width: u32, height: u32) -> Result<Self> {
        let (old_width, old_height) = self.cell();
        if (width, height) == self.cell() {
            return Ok(self.clone());
        }
        let mut font = Self {
            clipped: self.clipped.clone(),
            whole_cell: self.whole_cell,
            ..Self::empty(width.into(), height.into())?
        };
        if width < old_width || height < old_height {
            return Err(Error::new(format!(
                "a font of {old_width}x{old_height} pixels does not fit a cell of {width}x{height}"
            ))
            .help(format!(
                "use a cell of at least {old_width}x{old_height}, or a smaller font"
            )));
        }
        for (&character, rows) in &self.glyphs {
            let row = |y| {
                let row = rows[source(character, y, old_height, height)? as usize];
                let ink = |x| source(character, x, old_width, width).map_or(0, |x| row >> x & 1);
                Some((0..width).fold(0, |word, x| word | ink(x) << x))
            };
            let rows = (0..height).map(|y| row(y).unwrap_or(0)).collect();
            font.glyphs.insert(character, rows);
        }
        for (&character, [left, right]) in &self.pairs {
            // The halves stay side by side.
            let half = |rows: &[u32], shift: u32| {
                let row =
                    |y| Some(rows[source(character, y, old_height, height)? as usize] << shift);
                Vec::from_iter((0..height).map(|y| row(y).unwrap_or(0)))
            };
            font.pairs
                .insert(character, [half(left, width - old_width), half(right, 0)]);
        }
        Ok(font)
    }
}

impl fmt::Debug for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (width, height, glyphs) = (self.width, self.height, self.glyphs.len());
        write!(f, "Font({width}x{height}, {glyphs} glyphs)")
    }
}

/// Along one axis, which of `old` pixels shows at position `at` of `new`.
fn source(character: char, at: u32, old: u32, new: u32) -> Option<u32> {
    let margin = (new - old) / 2;
    match character {
        '░'..='▓' => Some(at % old),
        '─'..='╿' | '⎺'..='⎽' => Some(at.saturating_sub(margin).min(old - 1)),
        '▀'..='▟' => Some(at * old / new),
        _ => at.checked_sub(margin).filter(|&at| at < old),
    }
}

pub(super) fn too_many_glyphs() -> Error {
    Error::new(format!(
        "the font has more than the limit of {MAX_GLYPHS} glyphs or characters"
    ))
}
