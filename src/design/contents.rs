//! The shape of display memory, as its source asks for it.

/// What a pixel source keeps in display memory.
#[derive(Clone, Copy, Debug)]
pub struct Contents {
    pub rows: u32,
    /// The words of a row that are shown.
    pub words: u32,
    /// The bits that a word takes in the address space: 16 or 32.
    pub word_bits: u32,
    /// The low bits of a word that are kept: a whole number of bytes.
    pub stored_bits: u32,
    pub pages: u32,
    /// The word that fills the memory after reset.
    pub blank: u32,
    /// The bits of the source's other memories, such as a font, each of which needs block RAM.
    pub beside: [u32; 2],
}
