//! The `terminal` protocol: a stream of text and escape sequences, turned into cell writes.
//!
//! ```text
//! bytes -> sequencer -> cell writer -> display memory
//!              |             ^
//!              +-------> row map -> text source
//! ```
//!
//! Parsing is irregular and has hundreds of clocks a byte to spare, so it is a program in block
//! RAM, assembled for each design. What has to be quick, filling rows and reordering them, is logic.

mod assembler;
mod cell_writer;
mod editor;
mod program;
mod row_map;
mod sequencer;
mod shape;

pub use editor::TerminalEditor;
pub use shape::{Scrolling, TerminalShape};
