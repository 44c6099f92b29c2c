//! Bitmap fonts: the built-in cells, and users' BDF and PSF files.

mod bdf;
mod built_in;
mod charset;
mod drawn;
mod psf;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::io::Read;
use std::path::Path;

use flate2::read::MultiGzDecoder;

use super::reader::{Error, Result, byte_size, read_limited};

/// The largest font file, before and after decompression.
const MAX_BYTES: u64 = 16 << 20;
const MAX_GLYPHS: usize = 65_536;
/// The largest width or height of a cell.
const MAX_SIDE: u32 = 32;

/// Glyphs of one cell size, by Unicode character.
#[derive(Clone, PartialEq, Eq)]
pub struct Font {
    width: u32,
    height: u32,
    glyphs: BTreeMap<char, Vec<u32>>,
}

impl Font {
    /// The cells for which [`Font::built_in`] has a font.
    pub const BUILT_IN_CELLS: [(u32, u32); 3] = [(5, 8), (8, 16), (9, 12)];

    /// The built-in font of this cell size, if there is one.
    pub fn built_in(width: u32, height: u32) -> Option<Self> {
        built_in::font(width, height)
    }

    /// Reads a BDF, PSF1 or PSF2 file, which may be gzipped.
    pub fn open(path: &Path) -> Result<Self> {
        let bytes = read_limited(path, MAX_BYTES, "the font")?;
        Self::parse(&path.display().to_string(), &bytes)
    }

    /// As [`Font::open`], from the file's bytes. Errors call the file `name`.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self> {
        Self::recognise(bytes).map_err(|error| error.in_file(name))
    }

    fn recognise(bytes: &[u8]) -> Result<Self> {
        let bytes = unpacked(bytes)?;
        let font = match &*bytes {
            [] => Err(Error::new("the font file is empty")),
            [0x36, 0x04, ..] => psf::version_1(&bytes),
            [0x72, 0xb5, 0x4a, 0x86, ..] => psf::version_2(&bytes),
            [1, b'f', b'c', b'p', ..] => {
                Err(Error::new("PCF fonts are not supported").help("convert it with `pcf2bdf`"))
            }
            [0, 1, 0, 0, ..] | [b'O', b'T', b'T', b'O', ..] | [b'w', b'O', b'F', ..] => {
                Err(Error::new("TrueType and OpenType fonts are not supported")
                    .help("render it to a bitmap font with `otf2bdf`"))
            }
            _ if bdf::is_bdf(&bytes) => bdf::parse(&bytes),
            _ => Err(Error::new("this is not a BDF or PSF font")
                .help("a BDF font starts with the word STARTFONT")),
        }?;
        if font.glyphs.is_empty() {
            return Err(Error::new("the font has no glyph with a character code"));
        }
        Ok(font)
    }

    /// A font with no glyphs yet.
    fn empty(width: i64, height: i64) -> Result<Self> {
        let sides = 1..=i64::from(MAX_SIDE);
        if !sides.contains(&width) || !sides.contains(&height) {
            return Err(Error::new(format!(
                "a cell of {width}x{height} pixels is outside the limits of 1x1 to {MAX_SIDE}x{MAX_SIDE}"
            )));
        }
        Ok(Self {
            width: width as u32,
            height: height as u32,
            glyphs: BTreeMap::new(),
        })
    }

    /// The width and height of a cell, in pixels.
    pub fn cell(&self) -> (u32, u32) {
        (self.width, self.height)
    }

    /// One word per pixel row from the top, with the leftmost pixel in bit 0 and 1 for ink.
    pub fn glyph(&self, character: char) -> Option<Vec<u32>> {
        self.glyphs.get(&character).cloned()
    }

    /// The characters that have a glyph, in ascending order.
    pub fn chars(&self) -> impl Iterator<Item = char> + '_ {
        self.glyphs.keys().copied()
    }

    /// What to show for a character that the font lacks: its U+FFFD, or else a hollow box.
    pub fn replacement(&self) -> Vec<u32> {
        self.glyph(char::REPLACEMENT_CHARACTER)
            .unwrap_or_else(|| drawn::hollow_box(self.width, self.height))
    }

    /// This font centred in a larger cell. Lines and blocks still reach the cell's edges.
    pub fn fitted(&self, width: u32, height: u32) -> Result<Self> {
        let mut font = Self::empty(width.into(), height.into())?;
        let (old_width, old_height) = self.cell();
        if width < old_width || height < old_height {
            return Err(Error::new(format!(
                "a font of {old_width}x{old_height} pixels does not fit a cell of {width}x{height}"
            ))
            .help(format!(
                "use a cell of at least {old_width}x{old_height}, or a smaller font"
            )));
        }
        for (&character, rows) in &self.glyphs {
            let row = |y| {
                let row = rows[source(character, y, old_height, height)? as usize];
                let ink = |x| source(character, x, old_width, width).map_or(0, |x| row >> x & 1);
                Some((0..width).fold(0, |word, x| word | ink(x) << x))
            };
            let rows = (0..height).map(|y| row(y).unwrap_or(0)).collect();
            font.glyphs.insert(character, rows);
        }
        Ok(font)
    }
}

impl fmt::Debug for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (width, height, glyphs) = (self.width, self.height, self.glyphs.len());
        write!(f, "Font({width}x{height}, {glyphs} glyphs)")
    }
}

/// Along one axis, which of `old` pixels shows at position `at` of `new`.
fn source(character: char, at: u32, old: u32, new: u32) -> Option<u32> {
    let margin = (new - old) / 2;
    match character {
        '░'..='▓' => Some(at % old),
        '─'..='╿' | '⎺'..='⎽' => Some(at.saturating_sub(margin).min(old - 1)),
        '▀'..='▟' => Some(at * old / new),
        _ => at.checked_sub(margin).filter(|&at| at < old),
    }
}

/// The word with ink in the leftmost `width` pixels.
fn full_row(width: u32) -> u32 {
    u32::MAX >> (u32::BITS - width)
}

fn too_many_glyphs() -> Error {
    Error::new(format!(
        "the font has more than the limit of {MAX_GLYPHS} glyphs or characters"
    ))
}

fn unpacked(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    let mut plain = Cow::Borrowed(bytes);
    if bytes.starts_with(&[0x1f, 0x8b]) {
        let mut buffer = Vec::new();
        MultiGzDecoder::new(bytes)
            .take(MAX_BYTES + 1)
            .read_to_end(&mut buffer)
            .map_err(|error| Error::new(format!("the gzip data is damaged: {error}")))?;
        plain = Cow::Owned(buffer);
    }
    if plain.len() as u64 > MAX_BYTES {
        let limit = byte_size(MAX_BYTES);
        return Err(Error::new(format!(
            "the font is larger than the limit of {limit}"
        )));
    }
    Ok(plain)
}
