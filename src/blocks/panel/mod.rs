//! Panel drivers: from lines of pixels to pins.

pub mod character;
mod ferroelectric_driver;
pub mod hub75;
mod memory_lcd_driver;
pub mod storage;
mod sync_counter;
mod vga_driver;

pub use ferroelectric_driver::FerroelectricDriver;
pub use memory_lcd_driver::{MemoryLcdDriver, MemoryLcdTiming};
pub use sync_counter::SyncCounter;
pub use vga_driver::{VgaDriver, VideoMode};

pub mod passive;
