//! Which character each glyph code shows.

use crate::design::font::{Font, is_wide};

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

    /// With `characters` too, each in two codes if it is wide and there are to be `pairs`. They take
    /// the first of `codes` that hold none of them. If those are too few, says how many are lacking.
    pub fn with(
        mut self,
        characters: &[char],
        pairs: bool,
        codes: impl Iterator<Item = usize>,
    ) -> Result<Self, usize> {
        let mut free = Vec::from_iter(codes.filter(|&code| !characters.contains(&self.0[code])));
        let new = characters
            .iter()
            .filter(|&&character| self.code(character).is_none());
        let (wide, narrow): (Vec<char>, Vec<char>) = new.partition(|&&c| pairs && is_wide(c));
        let mut lacking = 0;
        for character in wide {
            match free.iter().find(|&code| free.contains(&(code + 1))) {
                Some(&code) => {
                    self.0[code..=code + 1].fill(character);
                    free.retain(|&other| other != code && other != code + 1);
                }
                None => lacking += 2,
            }
        }
        // In order, so that an alphabet is one run for the terminal's program.
        lacking += narrow.len().saturating_sub(free.len());
        free.truncate(narrow.len());
        free.sort_unstable();
        for (code, character) in free.into_iter().zip(narrow) {
            self.0[code] = character;
        }
        if lacking == 0 { Ok(self) } else { Err(lacking) }
    }

    /// Whether `code` and the next show the halves of a wide character.
    pub fn starts_pair(&self, code: u8) -> bool {
        let pair = self.0.get(usize::from(code)..=usize::from(code) + 1);
        pair.is_some_and(|pair| pair[0] == pair[1] && is_wide(pair[0]))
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
        let pattern = |(code, &character): (usize, &char)| {
            let is_right = code > 0 && self.starts_pair(code as u8 - 1);
            let pair = font
                .pair(character)
                .filter(|_| is_right || self.starts_pair(code as u8));
            match (pair, font.glyph(character)) {
                (Some(halves), _) => halves[usize::from(is_right)].clone(),
                (None, Some(rows)) if !is_right => rows,
                _ if is_right || character == ' ' => blank.clone(),
                _ => font.replacement(),
            }
        };
        self.0.iter().enumerate().map(pattern).collect()
    }
}
