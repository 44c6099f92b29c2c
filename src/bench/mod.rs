//! What surrounds the chip in simulation: host drivers, and panel models that see only pins.

pub mod host;
pub mod panel;
pub mod picture;
pub mod text;

mod cells;
mod error;
mod fields;
mod frame;
mod host_clock;
mod recorder;
mod rig;
mod simulation;
mod system_memory;

pub use cells::pack_text;
pub use error::{Error, Result};
pub use fields::{Addressed, Located, write_palette};
pub use frame::{changed_runs, pack_dithered, pack_levels, pack_picture, palette_for};
pub use recorder::Recorder;
pub use rig::{Bench, HostSide};
pub use simulation::Simulation;
pub use system_memory::SystemMemory;
