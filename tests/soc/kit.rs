//! Small cores, and pictures that every format keeps.

use fastrand::Rng;
use image::{Rgb, RgbImage};
use rowscan::Simulation;

use crate::sim;

/// A 70x12 monitor. A line takes 280 clocks, and vertical blanking 9 lines.
pub const MONITOR: &str = "panel = { kind = 'vga', width = 70, height = 12, pixel_clock = '6 MHz', \
    h_front_porch = 20, h_sync = 30, h_back_porch = 20, v_front_porch = 3, v_sync = 3, v_back_porch = 3 }";
pub const SHARP: &str =
    "panel = { model = 'LS011B7DH03', width = 48, height = 20, max_frame_rate = '2 kHz' }";

/// A design at 12 MHz. `keys` are parted by `;`.
pub fn file(panel: &str, keys: &str) -> String {
    format!(
        "name = 'core'\nclock = '12 MHz'\n{panel}\n{}",
        keys.replace(';', "\n")
    )
}

/// A core whose panel has started.
#[track_caller]
pub fn core(panel: &str, keys: &str) -> Simulation {
    let mut sim = sim::simulate(&file(panel, keys));
    sim.settle().unwrap();
    sim
}

/// Black and white, of the stored picture's size.
pub fn noise(sim: &Simulation, seed: u64) -> RgbImage {
    let (bitmap, mut random) = (sim.design().bitmap().unwrap(), Rng::with_seed(seed));
    RgbImage::from_fn(bitmap.width, bitmap.height, |_, _| {
        Rgb([255 * u8::from(random.bool()); 3])
    })
}

/// The lines in which two pictures differ.
pub fn differing(a: &RgbImage, b: &RgbImage) -> Vec<u32> {
    let differs = |y: &u32| (0..a.width()).any(|x| a[(x, *y)] != b[(x, *y)]);
    (0..a.height()).filter(differs).collect()
}

/// Once all has settled, the glass shows `picture`, and nothing has objected.
#[track_caller]
pub fn assert_shows(sim: &mut Simulation, picture: &RgbImage) {
    sim.settle().unwrap();
    assert_eq!(differing(&sim.picture(), picture), [0; 0]);
    sim::assert_clean(sim);
}

/// Runs until the panel model has had one more whole frame.
pub fn next_frame(sim: &mut Simulation) {
    let frames = sim.frames();
    while sim.frames() == frames {
        sim.run(16);
    }
}

pub fn drive(sim: &mut Simulation, levels: &[(&str, u32)]) {
    for &(port, level) in levels {
        sim.bench.set(sim.bench.pin(port), level);
    }
}

pub fn level(sim: &mut Simulation, port: &str) -> u32 {
    sim.bench.get(sim.bench.pin(port))
}
