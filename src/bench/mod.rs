//! What surrounds the chip in simulation: host drivers, and panel models that see only pins.

pub mod host;
pub mod panel;
pub mod picture;
pub mod text;

mod cells;
mod error;
mod fields;
mod frame;
mod rig;
mod simulation;

pub use cells::pack_text;
pub use error::{Error, Result};
pub use fields::{Addressed, Located, write_palette};
pub use frame::{pack_levels, pack_picture, palette_for};
pub use rig::{Bench, Recorder};
pub use simulation::Simulation;
