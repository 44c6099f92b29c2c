//! Drivers for passive-matrix glass: at its electrodes, or through shift registers.

mod alternator;
mod column_shifter;
mod common_driver;
mod drive_options;
mod frame_watchdog;
mod half_buffer;
mod line_fetcher;
mod line_latch;
mod line_strobe;
mod polarity_sequence;
mod power_sequence;
mod row_skipper;
mod row_witness;
mod segment_driver;
mod segment_probe;
mod supply_latch;

pub use alternator::Alternator;
pub use column_shifter::ColumnShifter;
pub use common_driver::CommonDriver;
pub use drive_options::DriveOptions;
pub use frame_watchdog::FrameWatchdog;
pub use half_buffer::HalfBuffer;
pub use line_fetcher::{FetchPace, LineFetcher};
pub use line_latch::LineLatch;
pub use line_strobe::LineStrobe;
pub use polarity_sequence::PolaritySequence;
pub use power_sequence::PowerSequence;
pub use row_skipper::RowSkipper;
pub(crate) use row_witness::RowWitness;
pub use segment_driver::SegmentDriver;
pub(crate) use segment_probe::SegmentProbe;
pub use supply_latch::SupplyLatch;
