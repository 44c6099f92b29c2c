//! Explains the TOML mistakes that people make most.

use super::{Error, quoted};

/// The deepest nesting of tables and lists.
pub(super) const MAX_DEPTH: usize = 16;

pub(super) fn too_deep() -> String {
    format!("tables and lists are nested deeper than the limit of {MAX_DEPTH} levels")
}

/// Turns the parser's complaint into one that names the likely cause.
pub(super) fn explain(text: &str, error: &toml::de::Error) -> Error {
    let message = error.message();
    let plain = if message.contains("recurs") {
        Error::new(too_deep())
    } else {
        Error::new(format!("invalid TOML: {message}"))
    };
    let Some(span) = error.span() else {
        return plain;
    };
    let at = text.floor_char_boundary(span.start);
    let start = text[..at].rfind('\n').map_or(0, |newline| newline + 1);
    let line = text[start..].lines().next().unwrap_or_default();
    let code = line.split('#').next().unwrap_or_default();
    let lookalike = outside_strings(code).find_map(|(i, c)| Some((start + i, c, lookalike(c)?)));
    if let Some((at, character, (name, fix))) = lookalike {
        return Error::new(format!(
            "{name} (U+{:04X}) is not valid here",
            character as u32
        ))
        .at(text, at..at + character.len_utf8())
        .help(fix);
    }
    let plain = plain.at(text, span);
    match advice(code, message) {
        Some(help) => plain.help(help),
        None => plain,
    }
}

/// The characters of a line that lie outside every closed pair of straight quotes.
fn outside_strings(line: &str) -> impl Iterator<Item = (usize, char)> {
    let mut resume = 0;
    line.char_indices().filter(move |&(at, character)| {
        if at >= resume
            && matches!(character, '"' | '\'')
            && let Some(length) = line[at + 1..].find(character)
        {
            resume = at + length + 2;
        }
        at >= resume
    })
}

/// Names a character that word processors and web pages put in place of an ASCII one.
fn lookalike(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '\u{2018}'..='\u{201f}' | '«' | '»' => ("a curly quote", "use straight quotes: \""),
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a no-break space", "use an ordinary space"),
        '\u{2000}'..='\u{200a}' | '\u{3000}' => ("a typographic space", "use an ordinary space"),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => (
            "an invisible character",
            "delete it, or type the line again",
        ),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => ("a typographic dash", "use a hyphen: -"),
        _ => return None,
    })
}

fn advice(code: &str, message: &str) -> Option<String> {
    let code = code.trim();
    if code.starts_with("//") || code.starts_with(';') {
        return Some("a comment starts with `#`".into());
    }
    if code.starts_with("```") {
        return Some("delete the Markdown fences around the file's text".into());
    }
    if message.contains("duplicate") {
        return Some("a key or table may be given only once".into());
    }
    let Some((key, value)) = code.split_once('=') else {
        return code.contains(':').then(|| "write `key = value`".into());
    };
    let (key, value) = (key.trim(), value.trim());
    if value.starts_with('"') && value.contains('\\') {
        return Some("write a path with `/`, or put it in single quotes".into());
    }
    if value.is_empty() || value.contains(['"', '\'', '[', '{']) || key.contains(' ') {
        return None;
    }
    let lower = value.to_ascii_lowercase();
    let numeric = value.starts_with(|c: char| c.is_ascii_digit());
    Some(if lower == "true" || lower == "false" {
        format!("write {}", quoted(&format!("{key} = {lower}")))
    } else if numeric && value.contains(',') {
        super::units::COMMA_HELP.into()
    } else if value.chars().all(|c| c.is_ascii_digit() || c == ' ') {
        "write a number without spaces or leading zeros".into()
    } else {
        let line = format!("{key} = \"{value}\"");
        format!("text and values with units go in quotes: {}", quoted(&line))
    })
}
