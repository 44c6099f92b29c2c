//! Panel models. Each sees only pins, and shares no logic with its driver.

pub mod character;
pub mod dvi;
pub mod ferroelectric;
pub mod hub75;
pub mod memory_lcd;
pub mod paper;
pub mod passive;
pub mod ram;
pub mod storage;
pub mod vga;

mod dc;
mod glass;
mod i2c;
mod interface;
mod level;
mod log;

pub use self::dc::Charge;
pub use self::interface::{Drive, PanelModel};
pub use self::log::{Dc, DcReading, Limit, LimitId, Log, Violation};
use crate::design::Design;
use crate::design::panel::Panel;

/// The model of a design's panel.
pub fn model(design: &Design) -> Box<dyn PanelModel> {
    match &design.panel {
        Panel::MemoryLcd(panel) => memory_lcd::model(design, panel),
        Panel::Ferroelectric(panel) => ferroelectric::model(design, panel),
        Panel::Vga(panel) => vga::model(design, panel),
        Panel::Dvi(panel) => dvi::model(design, &panel.0),
        Panel::Character(panel) => character::model(design, panel),
        Panel::Passive(panel) => passive::model(design, panel),
        Panel::Hub75(panel) => hub75::model(design, panel),
        Panel::Paper(panel) => paper::model(design, panel),
        Panel::Ram(panel) => ram::model(design, panel),
        Panel::Storage(panel) => storage::model(design, panel),
    }
}
