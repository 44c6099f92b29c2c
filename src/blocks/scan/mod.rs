//! Which line goes out when, and its pixels.

mod bitmap_source;
mod colour_table;
mod condition_flag;
mod erase_witness;
mod fifo_pair;
mod fifo_witness;
mod frame_timing;
mod latency_witness;
mod line_ratio;
mod line_ratio_controller;
mod page_flip;
mod pixel_converter;
mod ratio_state;
mod ratio_table;
mod ratio_witness;
mod refresh_counter;
mod repaint;
mod steady_reading;
mod strip_changes;
mod strip_picker;
mod test_pattern;
mod thermostat;

pub use bitmap_source::BitmapSource;
pub use fifo_pair::{FifoPair, QueueHolder, QueueReader};
pub use line_ratio::LineRatio;
pub use line_ratio_controller::{LineChooser, LineRatioController, LineTaker};
pub use refresh_counter::{RefreshCounter, SweepFollower, SweepLeader};

#[doc(hidden)]
pub use line_ratio::RatioRules;
#[doc(hidden)]
pub use pixel_converter::PixelConverter;
#[doc(hidden)]
pub use test_pattern::TestPattern;

pub(crate) use colour_table::ColourTable;
pub(crate) use condition_flag::ConditionFlag;
pub(crate) use frame_timing::{FrameShape, FrameTiming};
pub(crate) use latency_witness::LatencyWitness;
pub(crate) use page_flip::PageFlip;
pub(crate) use ratio_table::RatioTable;
pub(crate) use refresh_counter::sweep_pinout;
pub(crate) use repaint::Repaint;
pub(crate) use steady_reading::SteadyReading;
pub(crate) use strip_changes::StripChanges;
pub(crate) use strip_picker::{StripPicker, Strips};
pub(crate) use thermostat::Thermostat;
