//! The built-in fonts: misc-fixed letters from `embedded-graphics`, set in our cells.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::OnceLock;

use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::{
    MonoFont, iso_8859_1, iso_8859_2, iso_8859_5, iso_8859_7, jis_x0201,
};
use embedded_graphics::prelude::{OriginDimensions, Point};

use super::Font;
use super::charset::upper_half;
use super::drawn::{self, Metrics, full_row};

/// Characters whose 6x10 form is the closer to a character module's 5x7 one.
const FROM_6X10: &str = "$()[]{|}y©®";

/// The faces of one size for Latin-1, Latin-2, Cyrillic and Greek.
macro_rules! faces {
    ($size:ident) => {
        [
            &iso_8859_1::$size,
            &iso_8859_2::$size,
            &iso_8859_5::$size,
            &iso_8859_7::$size,
        ]
    };
}

pub(super) fn font(width: u32, height: u32) -> Option<Font> {
    static FONTS: [OnceLock<Font>; 3] = [const { OnceLock::new() }; 3];
    let (index, faces, kana, [left, top, letter_width, letter_height]) = match (width, height) {
        (5, 8) => (0, faces!(FONT_6X12), &jis_x0201::FONT_6X13, [0, 0, 5, 7]),
        (8, 16) => (
            1,
            faces!(FONT_8X13_BOLD),
            &jis_x0201::FONT_8X13,
            [0, 2, 7, 10],
        ),
        (9, 12) => (2, faces!(FONT_8X13), &jis_x0201::FONT_8X13, [1, 1, 7, 9]),
        _ => return None,
    };
    let metrics = Metrics {
        left,
        top,
        letter_width,
        letter_height,
        bold: height == 16,
        ..Metrics::to_suit((width, height), None, None, None)
    };
    Some(
        FONTS[index]
            .get_or_init(|| set(&metrics, faces, kana))
            .clone(),
    )
}

fn set(metrics: &Metrics, faces: [&MonoFont<'_>; 4], kana: &MonoFont<'_>) -> Font {
    let (width, height) = (metrics.width, metrics.height);
    let mut font = Font::empty(width.into(), height.into()).expect("a built-in cell is in range");
    let sets = [
        String::from_iter((' '..='~').chain('\u{a0}'..='ÿ')),
        upper_half(encoding_rs::ISO_8859_2),
        upper_half(encoding_rs::ISO_8859_5),
        upper_half(encoding_rs::ISO_8859_7),
        String::from_iter('｡'..='ﾟ'),
    ];
    for (face, set) in faces.into_iter().chain([kana]).zip(sets) {
        for character in set.chars() {
            let face = match width == 5 && FROM_6X10.contains(character) {
                true => &iso_8859_1::FONT_6X10,
                false => face,
            };
            let glyph = || match keeps_accent(face, character, metrics) {
                true => set_in_cell(face, character, metrics),
                false => set_in_cell(
                    face,
                    character.to_lowercase().next().unwrap_or(character),
                    metrics,
                ),
            };
            font.glyphs.entry(character).or_insert_with(glyph);
        }
    }
    let zero = drawn::slashed(metrics, &font.glyphs[&'O']);
    let missing = drawn::reversed(width, &font.glyphs[&'?']);
    font.glyphs
        .extend([('0', zero), (char::REPLACEMENT_CHARACTER, missing)]);
    font.glyphs.extend(drawn::symbols(metrics));
    font
}

/// Whether a capital beyond Latin-1 can be shortened to fit and keep its accent. If not, its small
/// letter, which has the same shape, is the best that fits.
fn keeps_accent(face: &MonoFont<'_>, character: char, metrics: &Metrics) -> bool {
    let top = |rows: Vec<u32>| rows.into_iter().find(|&row| row != 0);
    let shortened = top(set_in_cell(face, character, metrics)).map(|row| row >> metrics.left);
    character <= 'ÿ' || !character.is_uppercase() || shortened == top(rows_of(face, character))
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
