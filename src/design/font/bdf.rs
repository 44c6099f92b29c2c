//! Glyph Bitmap Distribution Format, the text format of X11 fonts.

use std::str::Lines;

use super::bitmap::{Font, MAX_GLYPHS, MAX_SIDE, too_many_glyphs};
use super::charset::Charset;
use super::typeset::{self, Bounds, Glyph, Sizing};
use crate::design::reader::{Error, Result, decode, quoted};

/// The largest glyph that is read. A double-width one takes two cells.
const MAX_GLYPH_SIDE: i64 = 2 * MAX_SIDE as i64;

/// Whether STARTFONT comes early in the file, in any text encoding.
pub(super) fn is_bdf(bytes: &[u8]) -> bool {
    let head: Vec<_> = bytes
        .iter()
        .copied()
        .take(16_384)
        .filter(|&byte| byte != 0)
        .collect();
    head.windows(9).any(|word| word == b"STARTFONT")
}

pub(super) fn parse(bytes: &[u8], sizing: Sizing) -> Result<Font> {
    let text = decode(bytes)?;
    let mut parser = Parser {
        text: &text,
        lines: text.lines(),
        line: &text[..0],
    };
    let (header, mut keyword) = parser.header()?;
    let (mut glyphs, mut count) = (Vec::new(), 0);
    while keyword != "ENDFONT" {
        match keyword {
            "STARTCHAR" if count == MAX_GLYPHS => return Err(too_many_glyphs()),
            "STARTCHAR" => glyphs.extend(parser.glyph(&header)?),
            _ => return Err(parser.fail("expected STARTCHAR or ENDFONT")),
        }
        (count, keyword) = (count + 1, parser.next("ENDFONT")?.0);
    }
    let by_bounds = (header.bounds).map(|bounds| (bounds.height + bounds.bottom, -bounds.bottom));
    let given = (header.ascent.zip(header.descent)).filter(|(up, down)| up + down > 0);
    let width = header.bounds.map(|bounds| bounds.width);
    let font = typeset::font(&glyphs, width, given.or(by_bounds), sizing)?;
    Ok(Font {
        unknown_charset: header.unknown_charset,
        ..font
    })
}

struct Header {
    bounds: Option<Bounds>,
    advance: Option<i64>,
    ascent: Option<i64>,
    descent: Option<i64>,
    charset: Charset,
    unknown_charset: Option<String>,
}

struct Parser<'a> {
    text: &'a str,
    lines: Lines<'a>,
    /// The line last read, which errors point at.
    line: &'a str,
}

impl<'a> Parser<'a> {
    fn fail(&self, message: impl Into<String>) -> Error {
        let start = self.line.as_ptr().addr() - self.text.as_ptr().addr();
        Error::new(message).at(self.text, start..start + self.line.len())
    }

    /// The first word and the rest of the next line that says something.
    fn next(&mut self, awaited: &str) -> Result<(&'a str, &'a str)> {
        let mut lines = self.lines.by_ref().map(str::trim);
        match lines.find(|line| !line.is_empty() && !line.starts_with("COMMENT")) {
            Some(line) => self.line = line,
            None => return Err(self.fail(format!("the BDF font is cut short before {awaited}"))),
        }
        Ok(self
            .line
            .split_once(char::is_whitespace)
            .unwrap_or((self.line, "")))
    }

    /// The first `N` numbers after the current line's keyword.
    fn numbers<const N: usize>(&self) -> Result<[i64; N]> {
        let mut words = self.line.split_whitespace();
        let keyword = words.next().unwrap_or_default();
        let mut numbers = [0; N];
        for number in &mut numbers {
            let value = words
                .next()
                .and_then(|word| word.trim_matches('"').parse::<i32>().ok());
            *number = value.map(i64::from).ok_or_else(|| match N {
                1 => self.fail(format!("{keyword} needs a whole number")),
                _ => self.fail(format!("{keyword} needs {N} whole numbers")),
            })?;
        }
        Ok(numbers)
    }

    fn number(&self) -> Result<i64> {
        self.numbers().map(|[number]| number)
    }

    fn bounds(&self) -> Result<Bounds> {
        let [width, height, left, bottom] = self.numbers()?;
        let sides = 0..=MAX_GLYPH_SIDE;
        if !sides.contains(&width) || !sides.contains(&height) {
            return Err(self.fail(format!(
                "a glyph of {width}x{height} pixels does not fit the largest cell, {MAX_SIDE}x{MAX_SIDE}"
            )));
        }
        Ok(Bounds::from([width, height, left, bottom]))
    }

    /// The header, and the keyword that follows it.
    fn header(&mut self) -> Result<(Header, &'a str)> {
        if self.next("STARTFONT")?.0 != "STARTFONT" {
            return Err(self.fail("a BDF font must start with STARTFONT"));
        }
        let (mut bounds, mut advance, mut ascent, mut descent) = (None, None, None, None);
        let (mut registry, mut encoding) = ("", "");
        let keyword = loop {
            match self.next("CHARS")? {
                ("FONTBOUNDINGBOX", _) => bounds = Some(Bounds::from(self.numbers()?)),
                ("DWIDTH", _) => advance = Some(self.number()?),
                ("FONT_ASCENT", _) => ascent = Some(self.number()?),
                ("FONT_DESCENT", _) => descent = Some(self.number()?),
                ("CHARSET_REGISTRY", name) => registry = name.trim().trim_matches('"'),
                ("CHARSET_ENCODING", name) => encoding = name.trim().trim_matches('"'),
                ("STARTCHAR", _) => break "STARTCHAR",
                // People add and delete glyphs without mending the count, so it is only a limit.
                ("CHARS", _) if self.number()? > MAX_GLYPHS as i64 => {
                    return Err(self.fail(too_many_glyphs().message()));
                }
                ("CHARS", _) => break self.next("ENDFONT")?.0,
                _ => {}
            }
        };
        let charset = Charset::named(registry, encoding);
        let is_unicode = ["ISO10646", "UNICODE"]
            .iter()
            .any(|name| registry.to_ascii_uppercase().starts_with(name));
        let is_unknown = matches!(charset, Charset::Unicode) && !registry.is_empty() && !is_unicode;
        let header = Header {
            unknown_charset: is_unknown.then(|| format!("{registry}-{encoding}")),
            bounds,
            advance,
            ascent,
            descent,
            charset,
        };
        Ok((header, keyword))
    }

    /// The next glyph, if it stands for a character.
    fn glyph(&mut self, header: &Header) -> Result<Option<Glyph>> {
        let name = quoted(self.line.trim_start_matches("STARTCHAR").trim());
        let (mut code, mut bounds, mut advance) = (None, None, header.advance);
        let mut last = self.next("BITMAP")?.0;
        while !matches!(last, "BITMAP" | "ENDCHAR" | "STARTCHAR" | "ENDFONT") {
            match last {
                "ENCODING" => code = Some(self.number()?),
                "DWIDTH" => advance = Some(self.number()?),
                "BBX" => bounds = Some(self.bounds()?),
                _ => {}
            }
            last = self.next("BITMAP")?.0;
        }
        let lacks = |keyword| self.fail(format!("glyph {name} has no {keyword}"));
        let code = code.ok_or_else(|| lacks("ENCODING"))?;
        let bounds = bounds.ok_or_else(|| lacks("BBX"))?;
        let rows = match last {
            "BITMAP" => self.bitmap(&name, bounds)?,
            "ENDCHAR" if bounds.height == 0 => Vec::new(),
            _ => return Err(lacks("BITMAP")),
        };
        let advance = advance.unwrap_or(header.bounds.unwrap_or(bounds).width);
        let character = u32::try_from(code)
            .ok()
            .and_then(|code| header.charset.character(code));
        Ok(character.map(|character| Glyph::new(character, advance, bounds, rows)))
    }

    /// The rows up to ENDCHAR.
    fn bitmap(&mut self, name: &str, bounds: Bounds) -> Result<Vec<u64>> {
        let height = if bounds.width == 0 {
            0
        } else {
            bounds.height as usize
        };
        let digits = (bounds.width as usize).div_ceil(4);
        let mut rows = Vec::with_capacity(height);
        loop {
            let (word, rest) = self.next("ENDCHAR")?;
            let found = rows.len();
            let fault = match word {
                "ENDCHAR" if found >= height => return Ok(rows),
                "ENDCHAR" => format!("has {found} bitmap rows, but its BBX says {height}"),
                "STARTCHAR" | "ENDFONT" => "has no ENDCHAR".into(),
                _ if found as i64 == bounds.height => {
                    format!("has more bitmap rows than the {found} that its BBX says")
                }
                _ if !rest.is_empty() || !word.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
                    "has a bitmap row that is not hexadecimal".into()
                }
                _ if word.len() < digits => {
                    format!("has a bitmap row too short for {} pixels", bounds.width)
                }
                _ => {
                    let bits = u64::from_str_radix(&word[..digits], 16).unwrap_or(0);
                    let row = bits.reverse_bits().unbounded_shr(64 - 4 * digits as u32);
                    rows.push(row & u64::MAX.unbounded_shr(64 - bounds.width as u32));
                    continue;
                }
            };
            return Err(self.fail(format!("glyph {name} {fault}")));
        }
    }
}
