//! Panel drivers: from lines of pixels to pins.

pub(crate) mod character;
mod dot_serialiser;
mod ferroelectric_driver;
pub(crate) mod hub75;
mod memory_lcd_driver;
pub(crate) mod paper;
pub(crate) mod passive;
pub(crate) mod ram;
pub mod storage;
mod sync_counter;
mod tmds_encoder;
mod vga_driver;
pub(crate) mod words;

pub use tmds_encoder::TmdsEncoder;

pub(crate) use ferroelectric_driver::FerroelectricDriver;
pub(crate) use memory_lcd_driver::{MemoryLcdDriver, MemoryLcdTiming};
pub(crate) use sync_counter::SyncCounter;
pub(crate) use vga_driver::{VgaDriver, VideoMode};

pub(crate) use dot_serialiser::DotSerialiser;
