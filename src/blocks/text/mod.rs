//! Text: character cells to pixels.

mod cell_reader;
mod erase_pacer;
mod font_rom;
mod height_switch;
mod line_map;
mod line_run;
mod line_scaler;
mod shape;
mod text_changes;
mod text_frame;
mod text_modes;
mod text_source;

pub use line_map::LineMap;
pub use shape::TextShape;

pub(crate) use cell_reader::CellReader;
pub(crate) use erase_pacer::ErasePacer;
pub(crate) use font_rom::FontRom;
pub(crate) use height_switch::HeightSwitch;
pub(crate) use line_run::LineRun;
pub(crate) use line_scaler::LineScaler;
pub(crate) use shape::{ViewReceiver, ViewSender};
pub(crate) use text_changes::TextChanges;
pub(crate) use text_frame::TextFrame;
pub(crate) use text_modes::TextModes;
pub(crate) use text_source::{TextSource, TextStyle};
