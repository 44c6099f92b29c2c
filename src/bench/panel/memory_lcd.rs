//! PLACEHOLDER.

use super::PanelModel;
use crate::design::Design;
use crate::design::panel::memory_lcd::MemoryLcd;

pub fn model(_: &Design, _: &MemoryLcd) -> Box<dyn PanelModel> {
    unreachable!("PLACEHOLDER")
}
