//! PLACEHOLDER.

use super::PanelModel;
use crate::design::Design;
use crate::design::panel::character::Character;

pub fn model(_: &Design, _: &Character) -> Box<dyn PanelModel> {
    unreachable!("PLACEHOLDER")
}
