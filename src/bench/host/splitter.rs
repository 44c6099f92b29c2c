//! Cuts a run of bytes into transfers.

use std::ops::Range;

use crate::design::Design;

/// Cuts so that each piece is wholly mapped or wholly not, and an error can name its address.
pub struct Splitter {
    memory: Range<u32>,
    most: usize,
}

impl Splitter {
    /// For transfers of at most `most` bytes.
    pub fn new(design: &Design, most: usize) -> Self {
        let (base, stride) = (design.memory.base(), design.memory.stride());
        Self {
            memory: base..base + stride * design.memory.contents.rows,
            most,
        }
    }

    /// The address of each piece of `count` bytes from `address`, and its place among them.
    pub fn pieces(&self, address: u32, count: usize) -> Vec<(u32, Range<usize>)> {
        let (mut pieces, mut done) = (Vec::new(), 0);
        while done < count {
            let at = address.saturating_add(done as u32);
            let room = match self.memory.contains(&at) {
                true => self.memory.end - at,
                false => 4 - at % 4,
            };
            let length = (count - done).min(self.most).min(room as usize);
            pieces.push((at, done..done + length));
            done += length;
        }
        pieces
    }
}
