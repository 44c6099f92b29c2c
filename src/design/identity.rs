//! The number by which a board tells which design it holds.

use crc::{CRC_32_ISO_HDLC, Crc};

use super::Source;
use super::memory::Memory;

/// A check sum of all that a host must know to draw. Bitstreams outlive releases, so what goes into
/// it must never change for a design that a release has accepted.
pub fn of(name: &str, kind: &str, size: (u32, u32), source: &Source, memory: &Memory) -> u32 {
    let content = match source {
        Source::Bitmap(bitmap) => {
            let (format, buffers) = (bitmap.format.name(), bitmap.buffers);
            format!("{}x{} {format} {buffers}", bitmap.width, bitmap.height)
        }
        Source::Text(text) => {
            let characters = String::from_iter(text.glyphs.chars());
            format!("{}x{} {characters}", text.columns, text.rows)
        }
    };
    let ((width, height), base, stride) = (size, memory.base(), memory.stride());
    let text = format!("{name} {kind} {width}x{height} {base} {stride} {content}");
    Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(text.as_bytes())
}
