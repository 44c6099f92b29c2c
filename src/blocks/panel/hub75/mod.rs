//! The driver for HUB75 LED panels.
//!
//! ```text
//! pixels -> RowBuffer -> BitPlanes or PwmPlanes -> ColumnShifter -> data, clock, latch
//!                                                  PassSequencer -> row address
//!                                                  LightTimer    -> output enable
//! ```
//!
//! A panel lights one pair of rows at a time, and each LED is only on or off. Grey comes from
//! several passes over a pair: while one pass is lit, the next is shifted in.

mod chip_setup;
mod column_shifter;
mod light_timer;
mod pass_sequencer;
mod row_buffer;
mod row_selector;
mod scan_test;
mod wall_map;

pub use chip_setup::ChipSetup;
pub use column_shifter::ColumnShifter;
pub use light_timer::LightTimer;
pub use pass_sequencer::PassSequencer;
pub use row_buffer::RowBuffer;
pub use row_selector::{RowSelector, Selection};
pub use scan_test::ScanTest;
pub use wall_map::{Slot, WallShape};
