//! Which character each glyph code shows.

use crate::design::font::Font;

/// What a VT100 shows for 0x5f to 0x7e in its line-drawing set, with a block for the blank.
const LINE_DRAWING: &str = "█◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·";
/// From 0x80, where Latin-1 has control codes.
const EXTRAS: &str = "▀▄▌▐░▓←→↑↓╭╮╰╯▮";

/// The characters of a design's glyph codes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Glyphs(Vec<char>);

impl Glyphs {
    /// The code of the glyph that stands for a character with none.
    pub const REPLACEMENT: u8 = 0x7f;
    /// The codes below this show user glyphs, in a design that has them.
    pub const USER_CODES: u8 = 16;

    /// Line drawing, ASCII and the replacement glyph, and if `count` is 256, Latin-1.
    pub fn standard(count: usize) -> Self {
        let spaces = std::iter::repeat(' ');
        let table = LINE_DRAWING
            .chars()
            .chain(' '..='~')
            .chain([char::REPLACEMENT_CHARACTER])
            .chain(EXTRAS.chars().chain(spaces).take(32))
            .chain('\u{a0}'..='ÿ');
        Self(table.take(count).collect())
    }

    /// Any table of 256 characters.
    pub fn from_table(table: [char; 256]) -> Self {
        Self(table.to_vec())
    }

    /// The character of each code: 128 or 256 of them.
    pub fn chars(&self) -> &[char] {
        &self.0
    }

    /// The code that shows `character`, if one does.
    pub fn code(&self, character: char) -> Option<u8> {
        let own = Some(character as usize).filter(|&code| self.0.get(code) == Some(&character));
        let code = own.or_else(|| self.0.iter().position(|&known| known == character));
        code.map(|code| code as u8)
    }

    /// For each code, its pixel rows from the top, with the leftmost pixel in bit 0.
    pub fn patterns(&self, font: &Font) -> Vec<Vec<u32>> {
        let blank = vec![0; font.cell().1 as usize];
        let pattern = |&character: &char| match font.glyph(character) {
            Some(rows) => rows,
            None if character == ' ' => blank.clone(),
            None => font.replacement(),
        };
        self.0.iter().map(pattern).collect()
    }
}
