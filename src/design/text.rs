//! `[text]`: PLACEHOLDER.

use super::memory::Contents;
use super::panel::Traits;
use super::reader::{Error, Result};
use super::{Context, Fact};

#[derive(Clone, Debug)]
pub struct Text {}

impl Text {
    pub(super) fn is_wanted(context: &Context) -> Result<bool> {
        Ok(context.table("text")?.exists())
    }

    pub(super) fn read(_: &Context, _: &Traits) -> Result<Self> {
        Err(Error::new("PLACEHOLDER"))
    }

    /// Whether rows are read once each and in order, so that the erase borrows the refresh counter.
    pub fn borrows_counter(&self) -> bool {
        false
    }

    pub(super) fn contents(&self) -> Contents {
        unreachable!("PLACEHOLDER")
    }

    pub(super) fn facts(&self) -> Vec<Fact> {
        Vec::new()
    }
}
