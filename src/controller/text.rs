//! PLACEHOLDER.

use super::memory::Store;
use super::source::Feed;
use super::wiring::Wiring;
use crate::design::pixels::Layout;
use crate::design::text::Text;
use crate::hdl::Assembly;

/// What a protocol tells the text source.
#[derive(Clone, Copy)]
pub struct TextControls {}

impl TextControls {
    pub fn new(_: &mut Assembly) -> Self {
        Self {}
    }
}

pub fn add(_: &mut Wiring, _: &Text, _: &Store) -> (Feed, Layout) {
    unreachable!("PLACEHOLDER")
}
