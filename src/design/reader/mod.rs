//! Reads TOML as people write it.
//!
//! A [`Document`] remembers which keys its readers asked for, so the schema is the code that
//! reads it: whatever is left at [`Document::finish`] is reported with the nearest valid name.

mod document;
mod error;
mod names;
mod syntax;
mod table;
mod text;
mod tree;
mod units;
mod value;

pub use document::Document;
pub use error::{Error, Result};
pub use names::{nearest, same_name, suggest, suggest_nearest};
pub use table::Table;
pub use text::{decode, open_limited, read_limited};
pub use units::{Hertz, Seconds};
pub use value::Value;

pub(crate) use error::quoted;
pub(crate) use text::byte_size;
