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

/// The same, as the chip keeps it.
#[derive(Clone, Copy, Debug)]
pub struct Array {
    pub rows: u32,
    /// The words of a row that scan-out reads.
    pub words: u32,
    /// Those that an erase with a counter of its own clears.
    pub padded_words: u32,
    /// The words from one row to the next.
    pub pitch: u32,
    /// The bits of a word.
    pub width: u32,
    /// The word that fills it after reset.
    pub blank: u32,
}

impl Array {
    /// As the host sees it. All that shares a 32-bit word with a pixel is erased.
    pub fn upright(contents: Contents) -> Self {
        let padded_words = contents.words.next_multiple_of(32 / contents.word_bits);
        Self {
            rows: contents.rows,
            words: contents.words,
            padded_words,
            pitch: padded_words.next_power_of_two(),
            width: contents.stored_bits,
            blank: contents.blank,
        }
    }

    /// With the pitch that takes the fewest adders, of those that fit `pages` pages in the fewest
    /// RAMs of `ram_words` words.
    pub fn packed(self, pages: u32, ram_words: u32) -> Self {
        let rams = |pitch: u32| (pitch * self.rows * pages).div_ceil(ram_words);
        let pitches = self.padded_words..=self.pitch;
        let pitch = pitches.min_by_key(|&pitch| (rams(pitch), pitch.count_ones()));
        Self {
            pitch: pitch.unwrap_or(self.pitch),
            ..self
        }
    }

    /// Whether the pitch is less than the next power of two.
    pub fn is_packed(self) -> bool {
        !self.pitch.is_power_of_two()
    }
}
