//! PLACEHOLDER.

use super::PanelModel;
use crate::design::Design;
use crate::design::panel::storage::Storage;

pub fn model(_: &Design, _: &Storage) -> Box<dyn PanelModel> {
    unreachable!("PLACEHOLDER")
}
