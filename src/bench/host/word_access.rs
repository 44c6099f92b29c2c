//! Bytes as the 32-bit accesses of a word bus.

use crate::bench::error::Result;

/// Splits a write into 32-bit accesses, as (byte address, lanes, data).
pub fn words(address: u32, bytes: &[u8]) -> Vec<(u32, u32, u32)> {
    let mut words: Vec<(u32, u32, u32)> = Vec::new();
    for (at, &byte) in (u64::from(address)..).zip(bytes) {
        let (word, lane) = (at as u32 & !3, at as u32 & 3);
        if words.last().is_none_or(|last| last.0 != word) {
            words.push((word, 0, 0));
        }
        if let Some(last) = words.last_mut() {
            last.1 |= 1 << lane;
            last.2 |= u32::from(byte) << (8 * lane);
        }
    }
    words
}

/// Reads bytes through `read`, which reads the 32-bit word at a byte address.
pub fn read_words(
    address: u32,
    count: usize,
    mut read: impl FnMut(u32) -> Result<u32>,
) -> Result<Vec<u8>> {
    let skip = address as usize % 4;
    let mut bytes = Vec::new();
    while bytes.len() < skip + count {
        bytes.extend(read((address & !3).wrapping_add(bytes.len() as u32))?.to_le_bytes());
    }
    Ok(bytes[skip..skip + count].to_vec())
}
