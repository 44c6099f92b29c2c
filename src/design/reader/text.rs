//! Turns files into text, however an editor saved them.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Error, Result};

/// Opens a regular file of at most `limit` bytes. `what` names its role, such as "the font".
///
/// Devices and pipes are refused unopened, since they may never answer or never end.
pub fn open_limited(path: &Path, limit: u64, what: &str) -> Result<File> {
    let metadata = path
        .metadata()
        .map_err(|error| unreadable(path, what, error))?;
    if metadata.is_dir() {
        return Err(unreadable(path, what, "it is a directory"));
    }
    if !metadata.is_file() {
        let error = unreadable(path, what, "it is not a regular file");
        return Err(error.help("save the data to a file first"));
    }
    if metadata.len() > limit {
        return Err(too_large(path, what, limit));
    }
    File::open(path).map_err(|error| unreadable(path, what, error))
}

/// Reads all of a file that [`open_limited`] accepts.
pub fn read_limited(path: &Path, limit: u64, what: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    open_limited(path, limit, what)?
        .take(limit.saturating_add(1))
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(path, what, error))?;
    if bytes.len() as u64 > limit {
        return Err(too_large(path, what, limit));
    }
    Ok(bytes)
}

fn unreadable(path: &Path, what: &str, why: impl Display) -> Error {
    Error::new(format!("cannot read {what} {}: {why}", path.display()))
}

fn too_large(path: &Path, what: &str, limit: u64) -> Error {
    let why = format!("it is larger than the limit of {}", byte_size(limit));
    unreadable(path, what, why)
}

/// A size in the largest binary unit that gives a whole number.
pub(crate) fn byte_size(bytes: u64) -> String {
    match bytes.trailing_zeros() {
        20..64 => format!("{} MiB", bytes >> 20),
        10..20 => format!("{} KiB", bytes >> 10),
        _ => format!("{bytes} bytes"),
    }
}

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and ends lines with LF.
///
/// Bytes that are not valid UTF-8 are read as Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=0xff, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0xff, ..] => utf32(bytes, u32::from_be_bytes)?,
        [0xff, 0xfe, ..] => utf16(bytes, UTF_16LE)?,
        [0xfe, 0xff, ..] => utf16(bytes, UTF_16BE)?,
        _ => match unmarked_utf16(bytes) {
            Some(encoding) => utf16(bytes, encoding)?,
            None => utf8_or_legacy(bytes),
        },
    };
    if text.contains('\0') {
        return Err(Error::new("this is not a text file: it holds NUL bytes"));
    }
    let text = text.trim_start_matches('\u{feff}');
    let mut unix = text.replace("\r\n", "\n").into_bytes();
    for byte in unix.iter_mut().filter(|byte| **byte == b'\r') {
        *byte = b'\n';
    }
    Ok(String::from_utf8(unix).expect("one ASCII byte took the place of another"))
}

/// ASCII characters in UTF-16 put zeros on one side of each pair of bytes.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = &bytes.as_chunks::<2>().0[..(bytes.len() / 2).min(2048)];
    let zeros = |side: usize| pairs.iter().filter(|pair| pair[side] == 0).count();
    let marks = |side: usize| zeros(side) * 16 > pairs.len() && zeros(side) > 4 * zeros(1 - side);
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find_map(|(side, encoding)| marks(side).then_some(encoding))
}

fn utf16(bytes: &[u8], encoding: &'static Encoding) -> Result<String> {
    encoding
        .decode_without_bom_handling_and_without_replacement(bytes)
        .map(String::from)
        .ok_or_else(|| damaged(encoding.name()))
}

fn utf32(bytes: &[u8], word: fn([u8; 4]) -> u32) -> Result<String> {
    let (words, rest) = bytes.as_chunks::<4>();
    let text: Option<String> = words.iter().map(|w| char::from_u32(word(*w))).collect();
    text.filter(|_| rest.is_empty())
        .ok_or_else(|| damaged("UTF-32"))
}

fn damaged(encoding: &str) -> Error {
    Error::new(format!(
        "this is not a text file, or it is {encoding} that is damaged or cut short"
    ))
    .help("save it as UTF-8")
}

/// Decides line by line, so that one pasted comment does not garble a UTF-8 file.
fn utf8_or_legacy(bytes: &[u8]) -> String {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    if let Ok(text) = str::from_utf8(bytes) {
        return text.to_owned();
    }
    bytes
        .split_inclusive(|byte| matches!(byte, b'\n' | b'\r'))
        .map(|line| match str::from_utf8(line) {
            Ok(text) => text.into(),
            Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0,
        })
        .collect()
}
