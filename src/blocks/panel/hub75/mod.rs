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

mod column_shifter;
mod fm6126_setup;
mod light_timer;
mod pass_sequencer;
mod row_buffer;

pub use column_shifter::ColumnShifter;
pub use fm6126_setup::Fm6126Setup;
pub use light_timer::LightTimer;
pub use pass_sequencer::PassSequencer;
pub use row_buffer::RowBuffer;
