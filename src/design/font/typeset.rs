//! Finds the cell for glyphs of any size, and sets them in it.

use super::bitmap::{Font, MAX_SIDE, is_wide};
use super::drawn::{full_row, reaches_edges};
use crate::design::reader::Result;

/// What a design asks of its font's cell.
#[derive(Clone, Copy, Default)]
pub struct Sizing<'a> {
    /// The characters beside ASCII that the design names, for which the cell grows as for ASCII.
    pub named: &'a [char],
    /// The other characters of its table.
    pub table: &'a [char],
    /// Its own cell, if it gives one. The font's grows to hold all ink, if that fits.
    pub room: Option<(u32, u32)>,
    /// Keep to the header's cell, whatever is lost.
    pub by_header: bool,
}

/// A rectangle of pixels, with its lower left corner measured from the origin on the baseline.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub width: i64,
    pub height: i64,
    pub left: i64,
    pub bottom: i64,
}

impl From<[i64; 4]> for Bounds {
    fn from([width, height, left, bottom]: [i64; 4]) -> Self {
        Self {
            width,
            height,
            left,
            bottom,
        }
    }
}

pub(super) struct Glyph {
    character: char,
    advance: i64,
    /// Just round the ink.
    ink: Bounds,
    /// From the top, with the leftmost pixel in bit 0.
    rows: Vec<u64>,
}

impl Glyph {
    pub fn new(character: char, advance: i64, bounds: Bounds, mut rows: Vec<u64>) -> Self {
        let columns = rows.iter().fold(0, |all, row| all | row);
        let mut ink = Bounds::from([0; 4]);
        let below = rows.iter().rev().take_while(|&&row| row == 0).count();
        rows.truncate(rows.len() - below);
        if columns != 0 {
            let left = columns.trailing_zeros();
            rows.drain(..rows.iter().take_while(|&&row| row == 0).count());
            rows.iter_mut().for_each(|row| *row >>= left);
            ink = Bounds {
                width: (columns.ilog2() + 1 - left).into(),
                height: rows.len() as i64,
                left: bounds.left + i64::from(left),
                bottom: bounds.bottom + below as i64,
            };
        }
        Self {
            character,
            advance,
            ink,
            rows,
        }
    }

    /// Its rows in `cell`, and whether all its ink is there. What sticks out is moved in.
    fn set(&self, cell: Cell) -> (Vec<u64>, bool) {
        let (ink, is_line) = (self.ink, reaches_edges(self.character));
        let mut top = cell.ascent - ink.bottom - ink.height;
        let mut left = ink.left + (cell.width - self.advance.max(0)) / 2;
        let (right, bottom) = (cell.width - ink.width, cell.height - ink.height);
        if !is_line {
            left = left.clamp(right.min(0), right.max(0));
            top = top.clamp(bottom.min(0), bottom.max(0));
        }
        let shift = left.unsigned_abs().min(64) as u32;
        let row = |y: i64| {
            let row = self.rows.get(usize::try_from(y - top).ok()?)?;
            Some(match left {
                ..0 => row.unbounded_shr(shift),
                _ => row.unbounded_shl(shift),
            })
        };
        let rows = (0..cell.height).map(|y| row(y).unwrap_or(0));
        (rows.collect(), is_line || (right >= 0 && bottom >= 0))
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Cell {
    width: i64,
    height: i64,
    /// The rows above the baseline.
    ascent: i64,
}

impl Cell {
    fn fits(self, (width, height): (u32, u32)) -> bool {
        (1..=width.into()).contains(&self.width) && (1..=height.into()).contains(&self.height)
    }

    /// Large enough for each of `glyphs`, but for `slack` pixels. A glyph that is out of place by a
    /// row is moved, and one that is further out moves the baseline or the edge.
    fn grown<'a>(self, glyphs: impl Iterator<Item = &'a Glyph> + Clone, slack: i64) -> Self {
        let inked =
            glyphs.filter(|glyph| !glyph.rows.is_empty() && !reaches_edges(glyph.character));
        let needed = |own: i64, of: fn(Bounds) -> i64, slack: i64| {
            let most = inked
                .clone()
                .map(|glyph| of(glyph.ink))
                .max()
                .unwrap_or(own);
            if own > 0 && most <= own + slack {
                most.min(own)
            } else {
                most
            }
        };
        let up = needed(self.ascent, |ink| ink.bottom + ink.height, 1);
        let down = needed(self.height - self.ascent, |ink| -ink.bottom, 1);
        let tallest = needed(self.height, |ink| ink.height, slack);
        let height = self.height.max(up + down).max(tallest);
        Self {
            width: self.width.max(needed(self.width, |ink| ink.width, slack)),
            height,
            ascent: self.ascent.clamp(up, height - down),
        }
    }
}

/// `glyphs` in one cell. The header may give a `width`, and the `heights` above and below the baseline.
pub(super) fn font(
    glyphs: &[Glyph],
    width: Option<i64>,
    heights: Option<(i64, i64)>,
    sizing: Sizing,
) -> Result<Font> {
    const LARGEST: (u32, u32) = (MAX_SIDE, MAX_SIDE);
    let is_ascii = |glyph: &&Glyph| matches!(glyph.character, ' '..='~');
    let widest = glyphs
        .iter()
        .filter(is_ascii)
        .map(|glyph| glyph.advance)
        .max();
    let side = |sides: [Option<i64>; 2]| {
        sides
            .into_iter()
            .flatten()
            .find(|side| (1..=MAX_SIDE.into()).contains(side))
    };
    let sound = heights.filter(|(up, down)| side([Some(up + down), None]).is_some());
    let (ascent, descent) = sound.unwrap_or_default();
    let header = Cell {
        width: side([widest, width]).unwrap_or(0),
        height: ascent + descent,
        ascent,
    };

    // An icon font has no ASCII to go by.
    let goes_by_all = widest.is_none() && !header.fits(LARGEST);
    let is_double = |glyph: &Glyph| header.width > 0 && 2 * glyph.advance > 3 * header.width;
    let is_named = |glyph: &&Glyph| {
        let is_pair = is_double(glyph) && is_wide(glyph.character);
        goes_by_all || is_ascii(glyph) || (sizing.named.contains(&glyph.character) && !is_pair)
    };
    let is_used = |glyph: &&Glyph| {
        is_named(glyph) || (!is_double(glyph) && sizing.table.contains(&glyph.character))
    };
    let used = Vec::from_iter(glyphs.iter().filter(is_used));
    let usual = header.grown(used.iter().copied().filter(is_named), 1);
    let whole = header.grown(used.iter().copied(), 0);
    let cell = match sizing.room {
        _ if sizing.by_header => header,
        Some(room) if whole.fits(room) => whole,
        _ if !usual.fits(LARGEST) && header.fits(LARGEST) => header,
        _ => usual,
    };

    let mut font = Font::empty(cell.width, cell.height)?;
    font.grown = (cell.width, cell.height) != (header.width, header.height) && header.fits(LARGEST);
    font.whole_cell = whole
        .fits(LARGEST)
        .then_some((whole.width as u32, whole.height as u32));
    for glyph in glyphs {
        let character = glyph.character;
        if font.glyphs.contains_key(&character) || font.pairs.contains_key(&character) {
            continue;
        }
        let halves = 1 + i64::from(is_double(glyph) && !is_named(&glyph));
        let (rows, is_whole) = glyph.set(Cell {
            width: halves * cell.width,
            ..cell
        });
        let half = |k: u32| {
            Vec::from_iter(
                rows.iter()
                    .map(|row| (row >> (k * font.width)) as u32 & full_row(font.width)),
            )
        };
        match halves {
            1 => drop(font.glyphs.insert(character, half(0))),
            _ => drop(font.pairs.insert(character, [half(0), half(1)])),
        }
        if !is_whole {
            font.clipped.insert(character);
        }
    }
    Ok(font)
}
