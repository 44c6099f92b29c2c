//! PLACEHOLDER.

use super::{Spec, Traits};
use crate::design::reader::{Error, Result};
use crate::design::{Context, Design, Fact};

#[derive(Clone, Debug)]
pub struct Character {}

impl Character {
    pub(super) fn read(_: &Context) -> Result<Self> {
        Err(Error::new("PLACEHOLDER"))
    }
}

impl Spec for Character {
    fn traits(&self) -> Traits {
        unreachable!("PLACEHOLDER")
    }

    fn facts(&self, _: &Design) -> Vec<Fact> {
        Vec::new()
    }
}
