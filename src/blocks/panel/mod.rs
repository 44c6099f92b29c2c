//! Panel drivers: from lines of pixels to pins.

pub mod hub75;
