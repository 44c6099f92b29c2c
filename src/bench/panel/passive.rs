//! PLACEHOLDER.

use super::PanelModel;
use crate::design::Design;
use crate::design::panel::passive::Passive;

pub fn model(_: &Design, _: &Passive) -> Box<dyn PanelModel> {
    unreachable!("PLACEHOLDER")
}
