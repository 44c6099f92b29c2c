//! Reads a panel's picture back as text.

use std::collections::HashMap;

use image::{RgbImage, imageops};

use super::simulation::Simulation;
use crate::design::Design;
use crate::design::text::{Attributes, Text};

impl Simulation {
    /// The characters that the glass shows.
    #[doc(hidden)]
    pub fn screen(&mut self) -> Screen {
        let picture = self.upright_picture();
        Screen::read(self.design(), &picture)
    }

    /// What the glass shows, with any turn that the panel itself makes undone.
    #[doc(hidden)]
    pub fn upright_picture(&mut self) -> RgbImage {
        let (turn, mut picture) = (self.design().panel.spec().turn(), self.picture());
        for _ in 0..turn.degrees / 90 {
            picture = imageops::rotate270(&picture);
        }
        if turn.mirrored {
            imageops::flip_horizontal_in_place(&mut picture);
        }
        picture
    }
}

/// One cell of a picture.
///
/// Colours are numbered as in a cell. Without colour, ink is 7 and the background 0, so a reversed
/// cell has 0 on 7. A cell of one colour reads as a space with that colour for both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShownCell {
    /// `None` if no glyph matches.
    pub character: Option<char>,
    pub foreground: u8,
    pub background: u8,
    /// The glyph matches only under the cursor's underline.
    pub underlined: bool,
}

/// A picture, read back as text by matching each cell with the design's glyphs.
///
/// Where characters share a glyph, the ASCII one or else the first is given. Tall rows and user
/// glyphs match nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Screen {
    pub cells: Vec<Vec<ShownCell>>,
}

impl Screen {
    /// What stands in [`Screen::lines`] for a cell that matches no glyph.
    pub const UNKNOWN: char = '\u{2370}';

    /// Reads a picture of the design's panel. A design with no text gives no rows.
    pub fn read(design: &Design, picture: &RgbImage) -> Self {
        let Some(text) = design.text() else {
            return Self { cells: Vec::new() };
        };
        let known = known_glyphs(text);
        let colour = colour_reader(text, picture);
        let (width, height) = text.cell;
        let cell = |column: u32, row: u32| {
            let left = text.origin.0 + column * text.pitch().0;
            let top = text.origin.1 + row * text.pitch().1;
            let pixel = |k: u32| {
                let (x, y) = (k % width * text.scale, k / width * text.scale);
                colour(picture.get_pixel(left + x, top + y).0)
            };
            let pixels: Vec<u8> = (0..width * height).map(pixel).collect();
            match_cell(&pixels, width, &known)
        };
        let row = |row| (0..text.columns).map(|column| cell(column, row)).collect();
        Self {
            cells: (0..text.rows).map(row).collect(),
        }
    }

    /// Each row's characters, less trailing spaces.
    pub fn lines(&self) -> Vec<String> {
        let line = |row: &Vec<ShownCell>| {
            let characters = row.iter().map(|c| c.character.unwrap_or(Self::UNKNOWN));
            String::from_iter(characters).trim_end_matches(' ').into()
        };
        self.cells.iter().map(line).collect()
    }
}

/// Each pattern's character, and whether it is underlined.
type Known = HashMap<Vec<u32>, (char, bool)>;

fn known_glyphs(text: &Text) -> Known {
    let patterns = text.glyphs.patterns(&text.font);
    let mut glyphs: Vec<_> = text.glyphs.chars().iter().copied().zip(patterns).collect();
    glyphs.sort_by_key(|(character, _)| !matches!(character, ' '..='~' | '\u{fffd}'));
    let (width, height) = text.cell;
    let mut known = Known::new();
    for underlined in [false, true] {
        for (character, pattern) in &glyphs {
            let mut pattern = pattern.clone();
            if underlined {
                let top = height - (height / 8).max(1);
                pattern[top as usize..].fill(u32::MAX >> (32 - width));
            }
            known.entry(pattern).or_insert((*character, underlined));
        }
    }
    known
}

/// Numbers the colours of a picture.
fn colour_reader(text: &Text, picture: &RgbImage) -> impl Fn([u8; 3]) -> u8 + use<> {
    let (has_colour, dark_ink) = (text.attributes == Attributes::Colour, text.dark_ink);
    // Glass is neither black nor white, so ink is told from paper by the picture's own range.
    let light = |pixel: [u8; 3]| pixel.iter().map(|&level| u32::from(level)).sum::<u32>();
    let range = picture.pixels().fold((765, 0), |(least, most), pixel| {
        (light(pixel.0).min(least), light(pixel.0).max(most))
    });
    let middle = match range.1 > range.0 + 96 {
        true => (range.0 + range.1) / 2,
        false => 382,
    };
    move |pixel| {
        if !has_colour {
            return 7 * u8::from((light(pixel) > middle) != dark_ink);
        }
        let levels = pixel.map(|level| ((u32::from(level) + 42) / 85) as u8);
        let bright = levels.iter().all(|level| level & 1 == 1);
        let [red, green, blue] = levels.map(|level| level >> 1);
        red | (green << 1) | (blue << 2) | (u8::from(bright) << 3)
    }
}

fn match_cell(pixels: &[u8], width: u32, known: &Known) -> ShownCell {
    let first = pixels[0];
    let other = pixels.iter().copied().find(|&colour| colour != first);
    let cell = |found: Option<(char, bool)>, foreground, background| ShownCell {
        character: found.map(|found| found.0),
        foreground,
        background,
        underlined: found.is_some_and(|found| found.1),
    };
    let Some(other) = other else {
        return cell(Some((' ', false)), first, first);
    };
    let reading = |ink: u8, paper: u8| {
        let line = |line: &[u8]| {
            let bits = line.iter().rev();
            bits.fold(0, |word, &colour| (word << 1) | u32::from(colour == ink))
        };
        let pattern: Vec<u32> = pixels.chunks(width as usize).map(line).collect();
        let two_colours = pixels.iter().all(|&c| c == ink || c == paper);
        let found = known.get(&pattern).filter(|_| two_colours);
        cell(found.copied(), ink, paper)
    };
    // Some glyphs are each other's reverse. The darker background is the likelier.
    let (dark, light) = (first.min(other), first.max(other));
    let readings = [reading(light, dark), reading(dark, light)];
    let found = readings.iter().find(|cell| cell.character.is_some());
    *found.unwrap_or(&readings[0])
}
