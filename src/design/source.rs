//! The two pixel sources.

use super::contents::Contents;
use super::pixels::Bitmap;
use super::text::Text;
use crate::hdl::prelude::low_bits;

/// What display memory holds.
#[derive(Clone, Debug)]
pub enum Source {
    Bitmap(Bitmap),
    Text(Box<Text>),
}

impl Source {
    /// The text screen, if that is the source.
    pub fn text(&self) -> Option<&Text> {
        match self {
            Self::Text(text) => Some(text),
            Self::Bitmap(_) => None,
        }
    }

    pub(super) fn contents(&self) -> Contents {
        match self {
            Self::Text(text) => text.contents(),
            Self::Bitmap(bitmap) => {
                let stored_bits = match bitmap.per_word() {
                    1 => bitmap.format.layout().bits(),
                    _ => bitmap.word_bits,
                };
                Contents {
                    rows: bitmap.height,
                    words: bitmap.width.div_ceil(bitmap.per_word()),
                    word_bits: bitmap.word_bits,
                    stored_bits,
                    pages: bitmap.buffers,
                    blank: if bitmap.paper {
                        low_bits(stored_bits)
                    } else {
                        0
                    },
                    beside: [0; 2],
                }
            }
        }
    }
}
