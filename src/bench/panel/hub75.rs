//! PLACEHOLDER.

use super::PanelModel;
use crate::design::Design;
use crate::design::panel::hub75::Hub75;

pub fn model(_: &Design, _: &Hub75) -> Box<dyn PanelModel> {
    unreachable!("PLACEHOLDER")
}
