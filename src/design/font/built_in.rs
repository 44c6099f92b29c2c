//! The built-in fonts: misc-fixed letters from `embedded-graphics`, set in our cells.

use std::cmp::Reverse;
use std::ops::Range;

use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::{MonoFont, iso_8859_1};
use embedded_graphics::prelude::{OriginDimensions, Point};

use super::Font;
use super::drawn::{self, Metrics, full_row};

/// Characters whose 6x10 form is the closer to a character module's 5x7 one.
const FROM_6X10: &str = "$()[]{|}y©®";

pub(super) fn font(width: u32, height: u32) -> Option<Font> {
    let (face, left, top, letter_width, letter_height, bold) = match (width, height) {
        (5, 8) => (&iso_8859_1::FONT_6X12, 0, 0, 5, 7, false),
        (8, 16) => (&iso_8859_1::FONT_8X13_BOLD, 0, 2, 7, 10, true),
        (9, 12) => (&iso_8859_1::FONT_8X13, 1, 1, 7, 9, false),
        _ => return None,
    };
    let metrics = Metrics {
        width,
        height,
        left,
        top,
        letter_width,
        letter_height,
        bold,
    };
    let letters = (' '..='~').chain('\u{a0}'..='ÿ').map(|character| {
        let face = match width == 5 && FROM_6X10.contains(character) {
            true => &iso_8859_1::FONT_6X10,
            false => face,
        };
        (character, set_in_cell(face, character, &metrics))
    });
    let mut font = Font {
        width,
        height,
        glyphs: letters.collect(),
    };
    let zero = drawn::slashed(&metrics, &font.glyphs[&'O']);
    font.glyphs.insert('0', zero);
    let symbols = drawn::symbols(&metrics, &font.glyphs[&'?']);
    font.glyphs.extend(symbols);
    Some(font)
}

fn rows_of(face: &MonoFont<'_>, character: char) -> Vec<u32> {
    let (width, height) = (face.character_size.width, face.character_size.height);
    let across = face.image.size().width / width;
    let index = face.glyph_mapping.index(character) as u32;
    let (left, top) = (index % across * width, index / across * height);
    let ink = |x: u32, y: u32| {
        let pixel = face
            .image
            .pixel(Point::new((left + x) as i32, (top + y) as i32));
        u32::from(pixel.is_some_and(|pixel| pixel.is_on()))
    };
    (0..height)
        .map(|y| (0..width).fold(0, |word, x| word | ink(x, y) << x))
        .collect()
}

/// Stands a letter on the cell's baseline, and shortens the accents and tails that stick out.
fn set_in_cell(face: &MonoFont<'_>, character: char, metrics: &Metrics) -> Vec<u32> {
    let baseline = rows_of(face, 'H').iter().rposition(|&row| row != 0);
    let mut baseline = baseline.map_or(0, |row| row + 1);
    let above = (metrics.top + metrics.letter_height) as usize;
    let below = metrics.height as usize - above;
    let mut rows = rows_of(face, character);
    while let Some(first) = rows.iter().position(|&row| row != 0)
        && first + above < baseline
    {
        rows.remove(least_missed(&rows, first..baseline));
        baseline -= 1;
    }
    while let Some(last) = rows.iter().rposition(|&row| row != 0)
        && last >= baseline + below
    {
        // The rows under the removed one move up, so the letter's top stays where it was.
        let body = rows[..baseline].iter().rposition(|&row| row == 0);
        rows.remove(least_missed(&rows, body.unwrap_or(0)..last + 1));
    }
    let row = |y: usize| rows.get((baseline + y).checked_sub(above)?);
    (0..metrics.height as usize)
        .map(|y| row(y).map_or(0, |row| row << metrics.left & full_row(metrics.width)))
        .collect()
}

/// The row of `range` to drop: one of the longest stem, else a blank, else the most like the next.
fn least_missed(rows: &[u32], range: Range<usize>) -> usize {
    let cost = |&y: &usize| {
        let run = rows[y..range.end]
            .iter()
            .take_while(|&&row| row == rows[y])
            .count();
        let change = match rows.get(y + 1) {
            _ if rows[y] == 0 => 1,
            _ if run > 1 => 0,
            Some(next) => 1 + (rows[y] & !next).count_ones(),
            None => u32::MAX,
        };
        (change, Reverse(run))
    };
    range.clone().min_by_key(cost).unwrap_or(range.start)
}
