//! What surrounds the chip in simulation: host drivers, and panel models that see only pins.

pub mod picture;
