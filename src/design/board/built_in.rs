//! The boards that rowscan knows by name. Each is a file of `constraints/boards`.

use super::Board;
use crate::design::reader::Document;

macro_rules! boards {
    ($($name:literal,)+) => {
        pub(super) const BUILT_IN: &[(&str, &str)] = &[$((
            $name,
            include_str!(concat!("../../../constraints/boards/", $name, ".toml")),
        ),)+];
    };
}

boards! {
    "icebreaker",
    "ulx3s-25f",
    "tang-nano-9k",
    "colorlight-5a-75b",
    "tang-nano-20k",
    "ulx3s-85f",
    "upduino-3",
    "basys-3",
    "de10-lite",
}

impl Board {
    /// The boards that rowscan knows by name.
    pub fn built_in() -> Vec<Board> {
        BUILT_IN.iter().map(Self::embedded).collect()
    }

    pub(super) fn embedded((name, text): &(&str, &str)) -> Board {
        Document::parse(name, text.as_bytes())
            .and_then(|document| Self::read(&document))
            .expect("the built-in board files are valid")
    }
}
