//! Requests and replies as bytes on the line.

use crc::{CRC_16_IBM_SDLC, Crc};

/// The most bytes that one request reads or writes.
pub const MOST_BYTES: usize = 256;

pub(super) const FLAG: u8 = 0x7e;
const ESCAPE: u8 = 0x7d;
const ESCAPED_BIT: u8 = 0x20;
const READ: u8 = 0x80;
const FAILED: u8 = 0x40;
const SEQUENCE: u8 = 0x3f;
const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_SDLC);

/// One request, of 1 to [`MOST_BYTES`] bytes.
#[derive(Clone, Copy, Debug)]
pub enum Request<'a> {
    Write { address: u32, bytes: &'a [u8] },
    Read { address: u32, count: usize },
}

impl Request<'_> {
    pub fn address(self) -> u32 {
        let (Self::Write { address, .. } | Self::Read { address, .. }) = self;
        address
    }

    /// The bytes that its reply holds before the tag.
    pub fn reply_bytes(self) -> usize {
        match self {
            Self::Write { .. } => 0,
            Self::Read { count, .. } => count,
        }
    }

    fn tag(self, sequence: u8) -> u8 {
        match self {
            Self::Write { .. } => sequence & SEQUENCE,
            Self::Read { .. } => (sequence & SEQUENCE) | READ,
        }
    }

    /// Its whole frame.
    pub fn encode(self, sequence: u8) -> Vec<u8> {
        let (count, payload) = match self {
            Self::Write { bytes, .. } => (bytes.len(), bytes),
            Self::Read { count, .. } => (count, &[][..]),
        };
        assert!((1..=MOST_BYTES).contains(&count), "{count} bytes");
        let header = [self.tag(sequence), (count - 1) as u8];
        frame(&[&header, &self.address().to_be_bytes()[..], payload].concat())
    }

    /// If `contents` is its reply: whether it succeeded, and what was read.
    pub fn answered_by(self, sequence: u8, contents: &[u8]) -> Option<(bool, Vec<u8>)> {
        let (tag, data) = contents.split_last()?;
        let matches = tag & !FAILED == self.tag(sequence) && data.len() == self.reply_bytes();
        matches.then(|| (tag & FAILED == 0, data.to_vec()))
    }
}

/// `contents` with their CRC, escaped, between two flags.
pub fn frame(contents: &[u8]) -> Vec<u8> {
    let mut bytes = vec![FLAG];
    for &byte in contents.iter().chain(&CRC.checksum(contents).to_le_bytes()) {
        match byte {
            FLAG | ESCAPE => bytes.extend([ESCAPE, byte ^ ESCAPED_BIT]),
            _ => bytes.push(byte),
        }
    }
    bytes.push(FLAG);
    bytes
}

/// Finds the intact frames among any bytes.
#[derive(Default)]
pub struct Deframer {
    bytes: Vec<u8>,
    escaped: bool,
}

impl Deframer {
    /// Takes a byte, and gives the contents of the frame that it ends, if the CRC is right.
    pub fn push(&mut self, byte: u8) -> Option<Vec<u8>> {
        let escaped = std::mem::replace(&mut self.escaped, byte == ESCAPE);
        match byte {
            FLAG => {
                let bytes = std::mem::take(&mut self.bytes);
                let (contents, check) = bytes.split_last_chunk()?;
                let intact = !escaped && CRC.checksum(contents).to_le_bytes() == *check;
                return intact.then(|| contents.to_vec());
            }
            ESCAPE => {}
            _ if self.bytes.len() > 2 * MOST_BYTES => {}
            _ if escaped => self.bytes.push(byte ^ ESCAPED_BIT),
            _ => self.bytes.push(byte),
        }
        None
    }
}
