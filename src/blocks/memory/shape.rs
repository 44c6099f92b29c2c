//! The size of a framebuffer, as the address selector uses it.

/// The size and kind of a framebuffer.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct MemoryShape {
    /// The number of rows.
    pub rows: u32,
    /// The bits of a column's number.
    pub column_bits: u32,
    /// The words from one row to the next, if fewer than those bits can number.
    pub pitch: Option<u32>,
    /// The bits in a word: a whole number of bytes.
    pub width: u32,
    /// Whether there are two pages.
    pub paged: bool,
    /// The word that fills the memory after reset.
    pub blank: u32,
    /// Whether to ask for SPRAM rather than block RAM.
    pub huge: bool,
    /// Whether each byte lane is an array of its own.
    pub split: bool,
    /// Whether the host might name a row past the last. Such a write is then dropped.
    pub guarded: bool,
}

impl MemoryShape {
    /// One page of block RAM that starts as zeros.
    pub fn new(rows: u32, column_bits: u32, width: u32) -> Self {
        Self {
            rows,
            column_bits,
            pitch: None,
            width,
            paged: false,
            blank: 0,
            huge: false,
            split: false,
            guarded: false,
        }
    }
}
