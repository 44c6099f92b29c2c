//! Designs that start quickly, and ways to watch and to disturb their pins.

use std::cell::RefCell;
use std::rc::Rc;

use fastrand::Rng;
use image::{Rgb, RgbImage};
use rowscan::Simulation;
use rowscan::design::panel::Panel;
use rowscan::design::panel::ram::Ram;

pub use crate::tap::*;

/// A preset on the native port, as it is.
pub fn preset(model: &str, more: &str) -> String {
    format!("name = 't'\nhost.bus = 'native'\npanel.model = '{model}'\n{more}\n")
}

/// The same, with short waits.
pub fn quick(model: &str, more: &str) -> String {
    let is_paged =
        model.starts_with("SS") || model.starts_with("SH") || model.starts_with("ST7565");
    let waits = "panel.sleep_wait = '1 ms'\npanel.command_wait = '50 us'";
    preset(
        model,
        &format!(
            "panel.reset_wait = '1 ms'\n{}\n{more}",
            if is_paged { "" } else { waits }
        ),
    )
}

/// A corner of an ST7789.
pub fn tft(more: &str) -> String {
    quick(
        "ST7789-240x240",
        &format!("panel.width = 24\npanel.height = 20\n{more}"),
    )
}

/// A corner of an SSD1306.
pub fn oled(more: &str) -> String {
    quick(
        "SSD1306-128x64",
        &format!("panel.width = 24\npanel.height = 32\n{more}"),
    )
}

pub fn settings(sim: &Simulation) -> Ram {
    match &sim.design().panel {
        Panel::Ram(panel) => (**panel).clone(),
        _ => panic!("no panel with RAM"),
    }
}

/// Noise in which every channel is full or empty, or else `in_colour` any of RGB565's.
pub fn noise(width: u32, height: u32, in_colour: bool, random: &mut Rng) -> RgbImage {
    let mut level = |bits: u8| {
        let level = random.u8(..) >> (8 - bits);
        level << (8 - bits) | level >> (2 * bits - 8)
    };
    RgbImage::from_fn(width, height, |_, _| match in_colour {
        true => Rgb([level(5), level(6), level(5)]),
        false => Rgb([255 * (level(5) & 1); 3]),
    })
}

/// Writes noise as the whole picture, and returns it.
pub fn scribble(sim: &mut Simulation, random: &mut Rng) -> RgbImage {
    let bitmap = sim.design().bitmap().unwrap();
    let picture = noise(
        bitmap.width,
        bitmap.height,
        bitmap.format.bits() >= 16,
        random,
    );
    sim.show(&picture).unwrap();
    picture
}

/// The lines that have reached the panel after the clock `from`, as (clock, line).
pub fn arrivals(sim: &mut Simulation, from: u64) -> Vec<(u64, u32)> {
    let lines = sim.bench.panel().log().lines().iter().copied();
    lines.filter(|&(clock, _)| clock > from).collect()
}

/// Has `tap` record each byte of four-wire SPI, as (clock, whether it is data, byte). It sees
/// RES first, and then the link's pins.
pub fn record_bytes(tap: &Tap) -> Rc<RefCell<Vec<(u64, bool, u8)>>> {
    let bytes = Rc::new(RefCell::new(Vec::new()));
    let (seen, mut was_high, mut bits, mut count) = (bytes.clone(), true, 0u8, 0);
    *tap.borrow_mut() = Box::new(move |clock, pins| {
        let rises = !std::mem::replace(&mut was_high, pins[1] == 1) && was_high;
        if pins[4] == 1 {
            count = 8;
        } else if rises && count > 0 {
            (bits, count) = (bits << 1 | pins[2] as u8, count - 1);
            if count == 0 {
                seen.borrow_mut().push((clock, pins[3] == 1, bits));
                count = 8;
            }
        }
    });
    bytes
}
