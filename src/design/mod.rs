//! The design file: schema, units, presets, validation and timing solvers.

pub mod board;
pub mod font;
pub mod reader;
