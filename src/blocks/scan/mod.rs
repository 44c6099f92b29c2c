//! Which line goes out when, and its pixels.

mod bitmap_source;
mod page_flip;
mod pixel_converter;
mod refresh_counter;
mod repaint;
mod test_pattern;

pub use bitmap_source::BitmapSource;
pub use page_flip::PageFlip;
pub use pixel_converter::PixelConverter;
pub use refresh_counter::{RefreshCounter, SweepFollower, SweepLeader};
pub use repaint::Repaint;
pub use test_pattern::TestPattern;
