//! Cuts a run of bytes into transfers.

use std::ops::Range;

use crate::design::Design;
use crate::design::pixels::Palette;

/// Cuts so that each piece is wholly mapped or wholly not, and an error can name its address.
pub struct Splitter {
    /// Display memory, and any palette.
    tables: [Range<u32>; 2],
    most: usize,
}

impl Splitter {
    /// For transfers of at most `most` bytes.
    pub fn new(design: &Design, most: usize) -> Self {
        let (base, stride) = (design.memory.base(), design.memory.stride());
        let palette = design.bitmap().and_then(|bitmap| bitmap.palette.as_ref());
        let entries = palette.map_or(0, |palette| palette.entries);
        Self {
            tables: [
                base..base + stride * design.memory.contents.rows,
                Palette::BASE..Palette::BASE + 4 * entries,
            ],
            most,
        }
    }

    /// The address of each piece of `count` bytes from `address`, and its place among them.
    pub fn pieces(&self, address: u32, count: usize) -> Vec<(u32, Range<usize>)> {
        let (mut pieces, mut done) = (Vec::new(), 0);
        while done < count {
            let at = address.saturating_add(done as u32);
            let table = self.tables.iter().find(|table| table.contains(&at));
            let room = table.map_or(4 - at % 4, |table| table.end - at);
            let length = (count - done).min(self.most).min(room as usize);
            pieces.push((at, done..done + length));
            done += length;
        }
        pieces
    }
}
