//! Bitmap fonts: the built-in cells, and users' BDF and PSF files.

mod bdf;
mod bitmap;
mod built_in;
mod charset;
mod drawn;
mod psf;
mod signs;
mod typeset;

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use flate2::read::MultiGzDecoder;

pub use self::bitmap::{Font, is_wide};
pub use self::charset::upper_half;
pub use self::typeset::Sizing;
use super::reader::{Error, Result, byte_size, read_limited};

/// The largest font file, before and after decompression.
const MAX_BYTES: u64 = 16 << 20;
impl Font {
    /// The cells for which [`Font::built_in`] has a font.
    pub const BUILT_IN_CELLS: [(u32, u32); 3] = [(5, 8), (8, 16), (9, 12)];

    /// The built-in font of this cell size, if there is one.
    pub fn built_in(width: u32, height: u32) -> Option<Self> {
        built_in::font(width, height)
    }

    /// Reads a BDF, PSF1 or PSF2 file, which may be gzipped.
    pub fn open(path: &Path) -> Result<Self> {
        Self::open_for(path, Sizing::default())
    }

    /// The same, in the cell that suits a design.
    pub fn open_for(path: &Path, sizing: Sizing) -> Result<Self> {
        let bytes = read_limited(path, MAX_BYTES, "the font")?;
        Self::parse_for(&path.display().to_string(), &bytes, sizing)
    }

    /// As [`Font::open`], from the file's bytes. Errors call the file `name`.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self> {
        Self::parse_for(name, bytes, Sizing::default())
    }

    /// As [`Font::open_for`], from the file's bytes.
    pub fn parse_for(name: &str, bytes: &[u8], sizing: Sizing) -> Result<Self> {
        Self::recognise(bytes, sizing).map_err(|error| error.in_file(name))
    }

    fn recognise(bytes: &[u8], sizing: Sizing) -> Result<Self> {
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
            _ if bdf::is_bdf(&bytes) => bdf::parse(&bytes, sizing),
            _ => Err(Error::new("this is not a BDF or PSF font")
                .help("a BDF font starts with the word STARTFONT")),
        }?;
        if font.glyphs.is_empty() {
            return Err(Error::new("the font has no glyph with a character code"));
        }
        Ok(font)
    }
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
