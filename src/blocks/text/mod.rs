//! Text: character cells to pixels.

mod cell_reader;
mod erase_pacer;
mod font_rom;
mod line_map;
mod line_run;
mod shape;
mod text_changes;
mod text_frame;
mod text_modes;
mod text_source;

pub use cell_reader::CellReader;
pub use erase_pacer::ErasePacer;
pub use font_rom::FontRom;
pub use line_map::LineMap;
pub use line_run::LineRun;
pub use shape::{TextShape, ViewReceiver, ViewSender};
pub use text_changes::TextChanges;
pub use text_frame::TextFrame;
pub use text_modes::TextModes;
pub use text_source::{TextSource, TextStyle};
