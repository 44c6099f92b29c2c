//! The panel's end of the pipeline: one file for each kind.

mod addressed;
mod character;
mod ferroelectric;
mod hub75;
mod i2c;
mod lcd_roles;
mod memory_lcd;
mod paper;
mod passive;
mod ram;
mod storage;
mod vga;

use super::feed::Feed;
use super::wiring::Wiring;
use crate::design::panel::{Order, Panel};

pub fn add(wiring: &mut Wiring, feed: Feed) {
    let design = wiring.design;
    match &design.panel {
        Panel::MemoryLcd(panel) => memory_lcd::add(wiring, panel, feed),
        Panel::Ferroelectric(panel) => ferroelectric::add(wiring, panel, feed),
        Panel::Vga(panel) => vga::add(wiring, panel, feed),
        Panel::Dvi(panel) => vga::add(wiring, &panel.0, feed),
        Panel::Character(panel) => character::add(wiring, panel, feed),
        Panel::Passive(panel) => passive::add(wiring, panel, feed),
        Panel::Hub75(panel) => hub75::add(wiring, panel, feed),
        Panel::Paper(panel) => paper::add(wiring, panel, feed),
        Panel::Ram(panel) => ram::add(wiring, panel, feed),
        Panel::Storage(panel) => storage::add(wiring, panel, feed),
    }
    let (shared, text) = (wiring.shared, wiring.text);
    let rewrites = [shared.busy, shared.refresh_next, text.panel_busy];
    match design.traits.order {
        Order::Raster => wiring.top.tie_low(&rewrites),
        Order::Scattered => {
            wiring.top.tie_low(&rewrites);
            wiring.top.tie_low(&[text.raster]);
        }
        Order::Addressed => wiring.top.tie_low(&[text.raster]),
    }
}
