//! PLACEHOLDER.

use super::PanelModel;
use crate::design::Design;
use crate::design::panel::ferroelectric::Ferroelectric;

pub fn model(_: &Design, _: &Ferroelectric) -> Box<dyn PanelModel> {
    unreachable!("PLACEHOLDER")
}
