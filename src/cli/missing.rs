//! Warnings of what a text holds and a design does not show.

use std::collections::BTreeSet;

use unicode_width::UnicodeWidthChar;

use super::escapes::{Effect, Scanner};
use super::output::warn;
use crate::Design;
use crate::design::host::Protocol;
use crate::design::terminal::Escapes;
use crate::design::text::{Text, is_combining, name_characters};

/// The most bytes that are looked at in one go.
const PIECE: usize = 1 << 16;
/// The most characters that a help spells out.
const MOST_ADDED: usize = 256;

/// Follows the text that goes to a design, and warns of each thing once.
pub struct Missing<'a> {
    design: &'a Design,
    scanner: Scanner,
    characters: BTreeSet<char>,
    effects: BTreeSet<Effect>,
}

impl<'a> Missing<'a> {
    pub fn new(design: &'a Design) -> Self {
        Self {
            design,
            scanner: Scanner::default(),
            characters: BTreeSet::new(),
            effects: BTreeSet::new(),
        }
    }

    /// Looks at more of the text, which is UTF-8.
    pub fn follow(&mut self, bytes: &[u8]) {
        let Some(text) = self.design.text() else {
            return;
        };
        let dialect = match &self.design.host.protocol {
            Protocol::Terminal(terminal) => Some(terminal.escapes),
            Protocol::Memory | Protocol::Hd44780(_) | Protocol::Video => None,
        };
        let (mut characters, mut effects) = (BTreeSet::new(), BTreeSet::new());
        if dialect.is_some() {
            for found in bytes.chunks(PIECE).map(|piece| self.scanner.scan(piece)) {
                characters.extend(found.characters);
                effects.extend(found.effects);
            }
        } else {
            characters.extend(String::from_utf8_lossy(bytes).chars());
        }
        characters.retain(|&character| self.characters.insert(character));
        if characters.iter().any(|c| matches!(c.width(), Some(0 | 2))) {
            effects.insert((
                "the width of wide and combining characters",
                Some(Escapes::Xterm),
            ));
        }
        effects.retain(|&effect| self.effects.insert(effect));
        self.warn_of_glyphs(text, &characters);
        match dialect {
            Some(dialect) => self.warn_of_effects(dialect, &effects),
            None if characters.contains(&'\x1b') => warn(format!(
                "`{}` is no terminal, so escape sequences show as text\n  = help: use protocol = \"terminal\"",
                self.design.name()
            )),
            None => {}
        }
    }

    fn warn_of_glyphs(&self, text: &Text, characters: &BTreeSet<char>) {
        let is_shown = |c: char| {
            text.code(c)
                .is_some_and(|code| text.font_has(text.glyphs.chars()[usize::from(code)]))
        };
        let missing = (characters.iter().copied()).filter(|&c| {
            c != ' ' && c != char::REPLACEMENT_CHARACTER && !c.is_control() && !is_shown(c)
        });
        let (in_font, rest): (Vec<_>, Vec<_>) = missing.partition(|&c| text.font_has(c));
        let (marks, rest): (Vec<_>, Vec<_>) = rest.into_iter().partition(|&c| is_combining(c));
        let (double, absent): (Vec<_>, Vec<_>) =
            rest.into_iter().partition(|&c| text.font.pair(c).is_some());
        let cure = self.cure(text, &in_font);
        let advice = [
            (
                in_font,
                &*format!("the font has it, and the glyph table does not\n  = help: {cure}"),
            ),
            (
                marks,
                "combining marks are not drawn\n  = help: send letters composed with their accents, as in Unicode's NFC",
            ),
            (
                double,
                "the font has it, two cells wide\n  = help: that takes protocol = \"memory\" or escapes = \"xterm\", and its place in `text.characters`",
            ),
            (
                absent,
                "the font does not have it\n  = help: name a font that does as `text.font`, and add it to `text.characters`",
            ),
        ];
        for (characters, advice) in advice.iter().filter(|group| !group.0.is_empty()) {
            let (name, characters) = (self.design.name(), name_characters(characters));
            warn(format!(
                "`{name}` has no glyph for {characters}\n  = note: {advice}"
            ));
        }
    }

    /// How to get `characters` into the glyph table, if there is room.
    fn cure(&self, text: &Text, characters: &[char]) -> String {
        let spelt = |characters: &[char]| {
            String::from_iter(characters.iter().take(MOST_ADDED)).replace('\\', "\\\\")
        };
        let (old, new) = (spelt(&text.named), spelt(characters));
        if characters.is_empty()
            || self
                .design
                .with(&format!("text.characters = \"{old}{new}\""))
                .is_err()
        {
            return "the table has no room for more, by `text.glyphs`, `host.charset` and `text.characters`".into();
        }
        match old.is_empty() {
            true => format!("set text.characters = \"{new}\""),
            false => format!("add \"{new}\" to the list in `text.characters`"),
        }
    }

    fn warn_of_effects(&self, dialect: Escapes, effects: &BTreeSet<Effect>) {
        let name = self.design.name();
        let named = |wanted: &dyn Fn(Option<Escapes>) -> bool| {
            let effects = effects.iter().filter(|effect| wanted(effect.1));
            Vec::from_iter(effects.map(|effect| effect.0)).join("; ")
        };
        let needed = effects.iter().filter_map(|effect| effect.1).max();
        if let Some(needed) = needed.filter(|&needed| needed > dialect) {
            let (ignored, needed) = (named(&|first| first > Some(dialect)), needed.name());
            warn(format!(
                "`{name}` ignores {ignored}\n  = help: set host.escapes = \"{needed}\""
            ));
        }
        let never = named(&|first| first.is_none());
        if !never.is_empty() {
            warn(format!("`{name}` cannot show {never}"));
        }
    }
}
