//! PLACEHOLDER.

use super::memory::Memory;
use super::panel::Traits;
use super::reader::{Error, Result};
use super::{Context, Design, Fact, Source};

#[derive(Clone, Debug)]
pub struct Hd44780 {}

impl Hd44780 {
    pub(super) fn read(_: &Context, _: &Traits, _: &Source, _: &Memory) -> Result<Self> {
        Err(Error::new("PLACEHOLDER"))
    }

    pub(super) fn facts(&self, _: &Design) -> Vec<Fact> {
        Vec::new()
    }
}
