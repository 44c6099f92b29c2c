//! The two pixel sources.

use super::contents::{Array, Contents};
use super::pixels::Bitmap;
use super::text::Text;
use super::traits::{Order, Traits};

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

    /// The bitmap, if that is the source.
    pub fn bitmap(&self) -> Option<&Bitmap> {
        match self {
            Self::Bitmap(bitmap) => Some(bitmap),
            Self::Text(_) => None,
        }
    }

    /// Whether a row of cells or of pixels makes several lines of the panel.
    pub fn spreads_rows(&self) -> bool {
        match self {
            Self::Text(_) => true,
            Self::Bitmap(bitmap) => bitmap.scale > 1,
        }
    }

    /// The most clocks from a change until scan-out sees it, for a frame of `frame` clocks.
    pub fn delay(&self, traits: &Traits, frame: u64) -> u64 {
        let is_swept = |bitmap: &Bitmap| bitmap.strip() > 1 || bitmap.palette.is_some();
        let spreads = self.spreads_rows() || self.bitmap().is_some_and(is_swept);
        match (traits.order, self.text()) {
            // The top row is read in the frame before its own.
            (Order::Raster, Some(text)) => frame * (1 + u64::from(text.pace.is_some())),
            // Up to six runs of lines wait to be queued, at two clocks a line.
            (Order::Addressed, _) if spreads => 6 * 2 * u64::from(traits.height + 8),
            _ => 0,
        }
    }

    pub(super) fn contents(&self) -> Contents {
        match self {
            Self::Text(text) => text.contents(),
            Self::Bitmap(bitmap) => bitmap.contents(),
        }
    }

    pub(super) fn array(&self) -> Array {
        match self {
            Self::Text(text) => Array::upright(text.contents()),
            Self::Bitmap(bitmap) => bitmap.array(),
        }
    }
}
