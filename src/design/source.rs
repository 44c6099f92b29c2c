//! The two pixel sources.

use super::contents::Contents;
use super::pixels::Bitmap;
use super::text::Text;
use super::traits::{Order, Traits};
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

    /// Whether a row of memory makes several lines of the panel.
    pub fn spreads_rows(&self) -> bool {
        match self {
            Self::Text(_) => true,
            Self::Bitmap(bitmap) => bitmap.scale > 1,
        }
    }

    /// The most clocks from a change until scan-out sees it, for a frame of `frame` clocks.
    pub fn delay(&self, traits: &Traits, frame: u64) -> u64 {
        match (traits.order, self.text()) {
            // The top row is read in the frame before its own.
            (Order::Raster, Some(text)) => frame * (1 + u64::from(text.pace.is_some())),
            // Up to six runs of lines wait to be queued, at two clocks a line.
            (Order::Addressed, _) if self.spreads_rows() => 6 * 2 * u64::from(traits.height + 8),
            _ => 0,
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
