//! PLACEHOLDER.

use super::PanelModel;
use crate::design::Design;
use crate::design::panel::vga::Vga;

pub fn model(_: &Design, _: &Vga) -> Box<dyn PanelModel> {
    unreachable!("PLACEHOLDER")
}
