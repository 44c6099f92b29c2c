//! PC Screen Font, the format of the Linux console.

use super::bitmap::{Font, MAX_GLYPHS, too_many_glyphs};
use super::charset::Charset;
use super::drawn::full_row;
use crate::design::reader::{Error, Result};

/// Reads one glyph's characters off the front of a Unicode table.
type Entry = fn(&mut &[u8]) -> Result<Vec<char>>;

pub(super) fn version_1(bytes: &[u8]) -> Result<Font> {
    const HAS_512: u8 = 1;
    const HAS_TABLE: u8 = 2 | 4;
    let [_, _, mode, height, ref body @ ..] = *bytes else {
        return Err(cut_short("header"));
    };
    if mode > HAS_512 | HAS_TABLE {
        return Err(Error::new(format!("unknown PSF1 mode {mode:#04x}")));
    }
    let count = if mode & HAS_512 == 0 { 256 } else { 512 };
    let table = (mode & HAS_TABLE != 0).then_some(entry_1 as Entry);
    fill(Font::empty(8, height.into())?, body, count, table)
}

pub(super) fn version_2(bytes: &[u8]) -> Result<Font> {
    const HEADER: u32 = 32;
    let words = bytes.as_chunks::<4>().0.first_chunk::<8>();
    let words = words.ok_or_else(|| cut_short("header"))?;
    let [_, version, start, flags, count, size, height, width] = words.map(u32::from_le_bytes);
    if version != 0 {
        return Err(Error::new(format!("unknown PSF2 version {version}")));
    }
    if count as usize > MAX_GLYPHS {
        return Err(too_many_glyphs());
    }
    let font = Font::empty(width.into(), height.into())?;
    let needed = width.div_ceil(8) * height;
    if size != needed {
        return Err(Error::new(format!(
            "the PSF header gives {size} bytes a glyph, but {width}x{height} pixels take {needed}"
        )));
    }
    if start < HEADER {
        return Err(Error::new(format!(
            "the PSF header gives its own size as {start} bytes, but it takes {HEADER}"
        )));
    }
    let body = bytes
        .get(start as usize..)
        .ok_or_else(|| cut_short("header"))?;
    let table = (flags & 1 != 0).then_some(entry_2 as Entry);
    fill(font, body, count as usize, table)
}

fn fill(mut font: Font, body: &[u8], count: usize, entry: Option<Entry>) -> Result<Font> {
    let stride = font.width.div_ceil(8) as usize;
    let size = stride * font.height as usize;
    let (bitmaps, mut table) = body
        .split_at_checked(count * size)
        .ok_or_else(|| cut_short(&format!("glyphs, after {} of {count}", body.len() / size)))?;
    for (code, bitmap) in (0..).zip(bitmaps.chunks(size)) {
        let characters = match entry {
            Some(entry) => entry(&mut table)?,
            None => Vec::from_iter(Charset::Cp437.character(code)),
        };
        let row = |bytes: &[u8]| {
            let leftmost_last = bytes
                .iter()
                .rev()
                .map(|byte| u32::from(byte.reverse_bits()));
            leftmost_last.fold(0, |word, byte| word << 8 | byte) & full_row(font.width)
        };
        let rows: Vec<_> = bitmap.chunks(stride).map(row).collect();
        for character in characters {
            font.glyphs.entry(character).or_insert_with(|| rows.clone());
            if font.glyphs.len() > MAX_GLYPHS {
                return Err(too_many_glyphs());
            }
        }
    }
    Ok(font)
}

/// UCS-2 characters, then combining sequences that each start with FFFE, then FFFF.
fn entry_1(table: &mut &[u8]) -> Result<Vec<char>> {
    let words = table.as_chunks::<2>().0.iter();
    let words = words.map(|word| u16::from_le_bytes(*word));
    let end = words.clone().position(|word| word == 0xffff);
    let end = end.ok_or_else(|| cut_short("Unicode table"))?;
    let singles = words.take_while(|&word| word < 0xfffe);
    let characters = singles
        .filter_map(|word| char::from_u32(word.into()))
        .collect();
    *table = &table[2 * (end + 1)..];
    Ok(characters)
}

/// UTF-8 characters, then combining sequences that each start with FE, then FF.
fn entry_2(table: &mut &[u8]) -> Result<Vec<char>> {
    let end = table.iter().position(|&byte| byte == 0xff);
    let end = end.ok_or_else(|| cut_short("Unicode table"))?;
    let singles = table[..end].split(|&byte| byte == 0xfe).next();
    let text = str::from_utf8(singles.unwrap_or_default())
        .map_err(|_| Error::new("the PSF font's Unicode table is not valid UTF-8"))?;
    *table = &table[end + 1..];
    Ok(text.chars().collect())
}

fn cut_short(part: &str) -> Error {
    Error::new(format!("the PSF font is cut short in its {part}"))
}
