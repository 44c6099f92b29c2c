//! Files for other tools.

pub mod adapter;

mod block_ram;
mod board;
mod clocks;
mod constraints;
mod core;
mod crossings;
mod files;
mod fit;
mod format;
mod instance;
mod layout;
mod manifest;
mod pin_checks;
mod pin_map;
mod registers;
mod scripts;
mod signal;
mod sockets;
mod software;
mod video;
mod wiring;
mod wrapper;

use self::format::{decimal, text, volts};

pub use board::board_files;
pub use constraints::{core_sdc, core_xdc, pin_constraints};
pub use files::write_files;
pub use layout::{layout_page, link_page};
pub use pin_map::PinMap;
pub use signal::{IoBuffer, Pad, Pull};
pub use wiring::wiring_table;
pub use wrapper::{top_name, wrapper};
