//! Buses, protocols and registers.

mod bridge;
mod register_file;

pub use bridge::{AddressMap, Bridge};
pub use register_file::{FieldKind, FieldShape, RegisterFile};
