//! Text as the bytes of display memory.

use crate::design::text::{Glyphs, Text};

const TAB_STOP: usize = 8;

/// The bytes of each row of cells, for `content` as a terminal would leave it: long lines wrap, and
/// the last rows are kept.
pub fn pack_text(text: &Text, content: &str) -> Vec<Vec<u8>> {
    let (columns, rows) = (text.columns as usize, text.rows as usize);
    let [blank, attributes, ..] = text.blank().to_le_bytes();
    let mut screen: Vec<Vec<u8>> = Vec::new();
    for line in content.lines() {
        let mut codes = Vec::new();
        for character in line.chars() {
            match character {
                '\t' => codes.resize((codes.len() + 1).next_multiple_of(TAB_STOP), blank),
                _ if character.is_control() => {}
                _ => match text.code(character) {
                    Some(code) if text.glyphs.starts_pair(code) => {
                        let is_split = (codes.len() + 1).is_multiple_of(columns);
                        codes.extend(
                            is_split
                                .then_some(blank)
                                .into_iter()
                                .chain([code, code + 1]),
                        );
                    }
                    code => codes.push(code.unwrap_or(Glyphs::REPLACEMENT)),
                },
            }
        }
        codes.resize(codes.len().max(1), blank);
        screen.extend(codes.chunks(columns).map(<[u8]>::to_vec));
        screen.drain(..screen.len().saturating_sub(rows));
    }
    screen.resize(rows, Vec::new());
    let cells = |mut codes: Vec<u8>| {
        codes.resize(columns, blank);
        codes.into_iter().flat_map(|c| [c, attributes]).collect()
    };
    screen.into_iter().map(cells).collect()
}
