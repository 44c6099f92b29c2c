//! Rows of pins, 32 to a word.

/// The widths of the words that hold `bits` bits, lowest first.
pub(crate) fn word_widths(bits: u32) -> impl Iterator<Item = u32> + Clone {
    (0..bits.div_ceil(32)).map(move |k| (bits - 32 * k).min(32))
}
