//! What the address selector and the refresh counter are both built from.

use super::size::{LARGEST_SIDE, SizeError, require, within};
use crate::hdl::prelude::low_bits;

/// The order in which scan-out reads the rows of a [`Framebuffer`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ScanOrder {
    /// Scan-out names the row of each read. The erase has a counter of its own.
    Random,
    /// Each row is read once, in order, so scan-out and the erase share the refresh counter.
    /// It starts at row 1, which is read while row 0 is shown, unless the framebuffer is
    /// [`without_row_buffer`](Framebuffer::without_row_buffer).
    Sequential,
    /// As `Random`, for a panel that takes its lines in any order. The selector reports each
    /// written row, and the counter numbers the refresh lines.
    Addressed {
        /// The panel's lines.
        lines: u32,
    },
}

/// The size and features of a framebuffer.
///
/// Build the [`AddressSelector`](super::memory::AddressSelector) and its
/// [`RefreshCounter`](super::scan::RefreshCounter) from the same one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Framebuffer {
    pub(super) rows: u32,
    pub(super) words: u32,
    pub(super) padded_words: u32,
    pub(super) pitch: Option<u32>,
    pub(super) word_bits: u32,
    pub(super) order: ScanOrder,
    pub(super) reads_ahead: bool,
    pub(super) blank: u32,
    pub(super) paged: bool,
    pub(super) spram: bool,
    pub(super) split: bool,
    pub(super) checked: bool,
}

impl Framebuffer {
    /// `rows` rows of `words` words, each of 8, 16, 24 or 32 bits. It is one page of block RAM,
    /// cleared to zero after reset and scanned in [`ScanOrder::Random`].
    pub fn new(rows: u32, words: u32, word_bits: u32) -> Self {
        Self {
            rows,
            words,
            padded_words: words,
            pitch: None,
            word_bits,
            order: ScanOrder::Random,
            reads_ahead: true,
            blank: 0,
            paged: false,
            spram: false,
            split: false,
            checked: false,
        }
    }

    /// Sets the order in which scan-out reads the rows.
    #[must_use]
    pub fn scanned(self, order: ScanOrder) -> Self {
        Self { order, ..self }
    }

    /// Starts [`ScanOrder::Sequential`] at row 0, for a source that reads each row as it shows it.
    #[must_use]
    pub fn without_row_buffer(self) -> Self {
        Self {
            reads_ahead: false,
            ..self
        }
    }

    /// Pads each row to `words` words. The host can use the padding, and scan-out skips it. The
    /// erase clears it, except in [`ScanOrder::Sequential`].
    #[must_use]
    pub fn padded_to(self, words: u32) -> Self {
        Self {
            padded_words: words,
            ..self
        }
    }

    /// Starts a row every `words` words, rather than at a power of two. Each 1 bit of `words` costs
    /// an adder. A write to a column past them is dropped, and a read there gives any word.
    #[must_use]
    pub fn packed_to(self, words: u32) -> Self {
        Self {
            pitch: Some(words),
            ..self
        }
    }

    /// Sets the word that fills the memory after reset.
    #[must_use]
    pub fn cleared_to(self, blank: u32) -> Self {
        Self { blank, ..self }
    }

    /// Adds a second page, and the selector's `scan_page` and `host_page`.
    #[must_use]
    pub fn double_buffered(self) -> Self {
        Self {
            paged: true,
            ..self
        }
    }

    /// Asks for iCE40 SPRAM rather than block RAM.
    #[must_use]
    pub fn in_spram(self) -> Self {
        Self {
            spram: true,
            ..self
        }
    }

    /// Gives each byte lane an array of its own in Verilog, which Quartus needs to infer a RAM.
    #[must_use]
    pub fn in_lanes(self) -> Self {
        Self {
            split: true,
            ..self
        }
    }

    /// Drops a write to a row past the last. Without this, the host must never make one.
    #[must_use]
    pub fn range_checked(self) -> Self {
        Self {
            checked: true,
            ..self
        }
    }

    pub(super) fn shares_counter(&self) -> bool {
        self.order == ScanOrder::Sequential
    }

    /// The panel's lines, if it is addressed.
    pub(super) fn addressed_lines(&self) -> Option<u32> {
        match self.order {
            ScanOrder::Addressed { lines } => Some(lines),
            ScanOrder::Random | ScanOrder::Sequential => None,
        }
    }

    /// A row starts every 2 to this power words.
    pub(super) fn column_bits(&self) -> u32 {
        self.padded_words.next_power_of_two().ilog2()
    }

    pub(super) fn check(&self) -> Result<(), SizeError> {
        within("the number of rows", self.rows, 1..=LARGEST_SIDE)?;
        within("the words in a row", self.words, 1..=LARGEST_SIDE)?;
        let padded = self.words..=LARGEST_SIDE;
        within("the words in a padded row", self.padded_words, padded)?;
        let pitches = self.padded_words..=1 << self.column_bits();
        within(
            "the words in a packed row",
            self.pitch.unwrap_or(self.padded_words),
            pitches,
        )?;
        let bits = self.word_bits;
        let message = format!("a word must have 8, 16, 24 or 32 bits, not {bits}");
        require([8, 16, 24, 32].contains(&bits), &message)?;
        within("the word after reset", self.blank, 0..=low_bits(bits))?;
        let lines = self.addressed_lines().unwrap_or(1);
        within("the number of lines", lines, 1..=LARGEST_SIDE)?;
        require(
            !(self.paged && self.shares_counter()),
            "a double buffer cannot be scanned in `Sequential` order: the erase and scan-out \
             would be on different pages",
        )
    }
}
