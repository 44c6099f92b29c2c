//! `text.characters`: further characters for the glyph table.

use std::collections::BTreeSet;

use encoding_rs::{Encoding, ISO_8859_2, ISO_8859_5, ISO_8859_7};
use unicode_width::UnicodeWidthChar;

use super::glyphs::Glyphs;
use crate::design::Context;
use crate::design::font::{Font, is_wide, upper_half};
use crate::design::reader::{Result, Table, quoted, same_name, suggest};

/// Each set is the letters of a part of ISO 8859.
const SETS: [(&str, &Encoding); 4] = [
    ("latin-2", ISO_8859_2),
    ("latin2", ISO_8859_2),
    ("cyrillic", ISO_8859_5),
    ("greek", ISO_8859_7),
];
/// The most characters that a message names.
const NAMED: usize = 8;
/// Far more than a table holds.
const MOST: usize = 1024;

/// Some of `characters`, each with its code point.
pub fn name_characters(characters: &[char]) -> String {
    let name = |&c: &char| format!("{c:?} (U+{:04X})", u32::from(c));
    let mut names: Vec<_> = characters.iter().take(NAMED).map(name).collect();
    if characters.len() > NAMED {
        names.push(format!("and {} more", characters.len() - NAMED));
    }
    names.join(", ")
}

/// The characters that the design names, in order. ASCII is left out, unless a `rom` lacks it.
pub(super) fn read(context: &Context, table: &Table, rom: Option<&Glyphs>) -> Result<Vec<char>> {
    let items = match table.get::<Vec<String>>("characters") {
        Ok(items) => items.unwrap_or_default(),
        Err(_) => vec![table.need::<String>("characters")?],
    };
    let mut all = BTreeSet::new();
    for item in items {
        let set = SETS.iter().find(|set| same_name(set.0, item.trim()));
        let letters = set.map(|set| upper_half(set.1));
        let letters = letters.iter().flat_map(|letters| letters.chars());
        all.extend(letters.filter(|c| c.is_lowercase() || c.is_uppercase()));
        let is_new = |c: &char| {
            !c.is_control() && (!c.is_ascii() || rom.is_some_and(|rom| rom.code(*c).is_none()))
        };
        all.extend(item.chars().filter(is_new));
        let within = SETS
            .iter()
            .find(|known| item.to_ascii_lowercase().contains(known.0));
        if let Some((name, _)) = within.filter(|_| set.is_none()) {
            let message = format!(
                "{} does not name a set, as it holds more than the name",
                quoted(&item)
            );
            let help = format!("give a list, with \"{name}\" as an item of its own");
            context
                .reading
                .warn(table.error("characters", message).help(help));
        } else if set.is_none() && !item.is_empty() && !item.chars().any(|c| is_new(&c)) {
            let message = format!(
                "{} adds nothing: it is ASCII, and no set's name",
                quoted(&item)
            );
            let names = SETS
                .iter()
                .map(|set| set.0)
                .filter(|&name| name != "latin2");
            let warning = table.error("characters", message);
            context.reading.warn(warning.help(suggest(&item, names)));
        }
    }
    if all.len() > MOST {
        let message = format!("{} characters are too many for a table of 256", all.len());
        return Err(table.error("characters", message).help("name at most 128"));
    }
    Ok(Vec::from_iter(all))
}

/// Whether `character` is a mark that belongs in the cell before it.
pub fn is_combining(character: char) -> bool {
    character >= '\u{300}' && character.width() == Some(0)
}

/// Whether `font` can show `character`, in a table that has `pairs` of codes or not.
pub fn can_show(font: &Font, character: char, pairs: bool) -> bool {
    let is_pair = pairs && is_wide(character) && font.pair(character).is_some();
    !is_combining(character) && (font.glyph(character).is_some() || is_pair)
}

/// `glyphs` with those of `characters` that `font` has. A character ROM gives up only its blanks.
pub(super) fn add(
    context: &Context,
    (table, font): (&Table, &Font),
    (glyphs, is_rom): (Glyphs, bool),
    characters: &[char],
    pairs: bool,
) -> Result<Glyphs> {
    let (shown, absent): (Vec<char>, Vec<char>) = characters
        .iter()
        .partition(|&&character| can_show(font, character, pairs));
    let (double, absent): (Vec<char>, Vec<char>) = absent
        .iter()
        .partition(|&&character| font.pair(character).is_some());
    let (marks, absent): (Vec<char>, Vec<char>) = absent.iter().partition(|&&c| is_combining(c));
    let notes = [
        (
            marks,
            "no cell can take the combining",
            "name the letters with their accents, composed as in Unicode's NFC",
        ),
        (
            absent,
            "the font has no glyph for",
            "name a `font` that has it, or leave it out",
        ),
        (
            double,
            "only one cell is given to the double-width",
            "that takes protocol = \"memory\", or a terminal with escapes = \"xterm\"",
        ),
    ];
    for (characters, what, help) in notes.iter().filter(|note| !note.0.is_empty()) {
        let message = format!("{what} {}", name_characters(characters));
        context
            .reading
            .warn(table.error("characters", message).help(*help));
    }
    if shown
        .iter()
        .all(|&character| glyphs.code(character).is_some())
    {
        return Ok(glyphs);
    }
    if glyphs.chars().len() < 256 {
        let error = table.error(
            "glyphs",
            "a table of 128 glyphs has no room for `characters`",
        );
        return Err(error.help("use glyphs = 256"));
    }
    let codes = match is_rom {
        true => Vec::from_iter(
            (0x10..0x20)
                .chain(0x80..0xa0)
                .filter(|&k| glyphs.chars()[k] == ' '),
        ),
        // The unused codes, then Latin-1's letters, then its signs, then the blocks and arrows.
        false => Vec::from_iter(
            (0x8f..0xa0)
                .chain((0xa1..=0xff).rev())
                .chain(0x80..0x8f)
                .chain([0xa0]),
        ),
    };
    glyphs
        .with(&shown, pairs, codes.into_iter())
        .map_err(|lacking| {
            let message = format!("the glyph table is {lacking} codes short for these characters");
            table.error("characters", message).help(match is_rom {
                true => "name fewer: only a ROM's blank codes take them, and A02 has none",
                false => "name fewer: only the letters of your language",
            })
        })
}
