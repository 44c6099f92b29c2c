//! PLACEHOLDER.

use super::{Spec, Traits};
use crate::design::reader::{Error, Result};
use crate::design::{Context, Design, Fact};

#[derive(Clone, Debug)]
pub struct Storage {}

impl Storage {
    pub(super) fn read(_: &Context) -> Result<Self> {
        Err(Error::new("PLACEHOLDER"))
    }
}

impl Spec for Storage {
    fn traits(&self) -> Traits {
        unreachable!("PLACEHOLDER")
    }

    fn facts(&self, _: &Design) -> Vec<Fact> {
        Vec::new()
    }
}
