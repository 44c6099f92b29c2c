//! Which line goes out when, and its pixels.

mod bitmap_source;
mod pixel_converter;
mod refresh_counter;

pub use bitmap_source::BitmapSource;
pub use pixel_converter::PixelConverter;
pub use refresh_counter::{RefreshCounter, SweepFollower, SweepLeader};
