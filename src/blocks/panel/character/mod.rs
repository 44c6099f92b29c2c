//! Character glass (JP4010387B2): one common line at a time, under a row of latched segments.
//!
//! ```text
//! pixels -> SegmentShifter -> SegmentLatch, or HD44100s outside the core -> segments
//!                 ^                 ^
//!                 +-- CommonDriver -+------------------------------------> commons
//! ```

mod common_driver;
mod segment_latch;
mod segment_shifter;

pub use common_driver::{CommonDriver, LineFollower};
pub use segment_latch::SegmentLatch;
pub use segment_shifter::SegmentShifter;
