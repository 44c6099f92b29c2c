//! The driver of panels with RAM: a sequencer, its program for each family of chips, and a link.

mod backlight;
mod i2c_link;
mod instruction;
mod page_buffer;
mod ports;
mod program;
mod sequencer;
mod shift_link;
mod tear_gate;

pub use backlight::Backlight;
pub use i2c_link::I2cLink;
pub use page_buffer::PageBuffer;
pub use ports::LinkSender;
pub use program::{Cue, Dialect, Script};
pub use sequencer::CommandSequencer;
pub use shift_link::{Framing, ShiftLink};
pub use tear_gate::TearGate;
