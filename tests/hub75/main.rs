//! HUB75 panels, and what all panels share: pixel formats, double buffering and the test pattern.

#[path = "../support/lint.rs"]
mod lint;
#[path = "../support/sim.rs"]
mod sim;
#[path = "../support/tools.rs"]
mod tools;

mod examples;
mod faults;
mod flip;
mod light;
mod model;
mod pattern;
mod settings;
mod sources;
mod text;
mod walls;

use rowscan::bench::pack_levels;
use rowscan::bench::panel::hub75::LedPanel;
use rowscan::design::panel::Panel;
use rowscan::design::panel::hub75::Hub75;
use rowscan::{Design, Simulation};

/// A 5x16 panel on the native port at 30 MHz, unless `keys`, parted by `;`, say otherwise.
fn tiny(keys: &str) -> String {
    let defaults = "name = 'leds'; clock = '30 MHz'; host.bus = 'native'; panel.kind = 'hub75';
        panel.width = 5; panel.height = 16; panel.frame_rate = '3 kHz'";
    let lines = keys.split(';').chain(defaults.split(';')).map(str::trim);
    let mut seen = std::collections::HashSet::new();
    let firsts = lines.filter(|line| seen.insert(line.split(' ').next()));
    // A key with no value takes a default away.
    let given: Vec<_> = firsts.filter(|line| line.contains('=')).collect();
    given.join("\n")
}

/// A 32x16 monitor that takes a pixel in every clock, with more `keys`.
fn monitor(keys: &str) -> String {
    tiny(&format!(
        "{keys}; clock; panel.kind; panel.frame_rate; panel.model = 'vga-640x480'; panel.width = 32"
    ))
}

fn hub75(design: &Design) -> Hub75 {
    match &design.panel {
        Panel::Hub75(panel) => (**panel).clone(),
        _ => panic!("not a HUB75 design"),
    }
}

/// Writes a value to each pixel, row by row.
fn write_pixels(sim: &mut Simulation, pixels: &[u32]) {
    let lines = pack_levels(sim.design().bitmap().unwrap(), pixels);
    for (row, bytes) in (0..).zip(lines) {
        sim.write(sim.row_address(row), &bytes).unwrap();
    }
}

/// Writes random pixels, the first of them white, and returns them.
fn write_noise(sim: &mut Simulation, seed: u64) -> Vec<u32> {
    let (width, height) = sim.design().size();
    let white = (1 << sim.design().bitmap().unwrap().format.layout().bits()) - 1;
    let mut random = fastrand::Rng::with_seed(seed);
    let mut pixels: Vec<_> = (0..width * height).map(|_| random.u32(..=white)).collect();
    pixels[0] = white;
    write_pixels(sim, &pixels);
    pixels
}

/// The clocks for which each pixel's red, green and blue were lit in the latest frame.
fn on_times(sim: &mut Simulation) -> Vec<[u32; 3]> {
    let (width, height) = sim.design().size();
    let model = sim.bench.model::<LedPanel>().unwrap();
    (0..width * height)
        .map(|k| model.on_time(k % width, k / width))
        .collect()
}

/// The panel's picture, as `rgb888` pixels.
fn shown(sim: &mut Simulation) -> Vec<u32> {
    let pack = |&[red, green, blue]: &[u8; 3]| u32::from_be_bytes([0, red, green, blue]);
    sim.picture().as_chunks().0.iter().map(pack).collect()
}

/// The red, green and blue of a pixel whose channels have these bits, each with its bits.
fn split(pixel: u32, channels: &[u32]) -> [(u32, u32); 3] {
    [0, 1, 2].map(|colour| {
        let k = colour.min(channels.len() - 1);
        let below: u32 = channels[k + 1..].iter().sum();
        ((pixel >> below) % (1 << channels[k]), channels[k])
    })
}
