//! Bitmaps that fit in block RAM: scaled, indexed, turned and packed.

#[path = "../support/cli.rs"]
mod cli;
#[path = "../support/lint.rs"]
mod lint;
#[path = "../support/sim.rs"]
mod sim;
#[path = "../support/tools.rs"]
mod tools;

mod packed;
mod palette;
mod scaled;
mod turned;

use std::collections::BTreeSet;

use fastrand::Rng;
use image::{Rgb, RgbImage};
use rowscan::Simulation;

/// A VGA panel that takes a pixel at every clock, with the least blanking.
fn monitor(width: u32, height: u32, more: &str) -> String {
    format!(
        "name = 'tiny'\nclock = '10 MHz'\nhost.bus = 'native'\n{more}
        [panel]\nkind = 'vga'\nwidth = {width}\nheight = {height}\ncolour_bits = 8
        h_front_porch = 4\nh_sync = 8\nh_back_porch = 12\nv_front_porch = 1\nv_sync = 1\nv_back_porch = 1"
    )
}

/// A quick memory LCD that is sent only its dirty lines.
fn sharp(width: u32, height: u32, more: &str) -> String {
    format!(
        "name = 'tiny'\nclock = '20 MHz'\nhost.bus = 'native'\nscan.refresh_lines = 0\n{more}
        [panel]\nkind = 'memory-lcd'\nwidth = {width}\nheight = {height}\nmax_sclk = '5 MHz'
        sclk_width = '80 ns'\nsi_setup = '80 ns'\nsi_hold = '80 ns'"
    )
}

/// Black and white at random, at the size of the stored picture.
fn noise(sim: &Simulation, random: &mut Rng) -> RgbImage {
    let bitmap = sim.design().bitmap().unwrap();
    RgbImage::from_fn(bitmap.width, bitmap.height, |_, _| {
        Rgb([255 * u8::from(random.bool()); 3])
    })
}

/// The lines that reach the glass from `act` until `busy` falls. None may come later.
fn lines_after(sim: &mut Simulation, act: impl FnOnce(&mut Simulation)) -> BTreeSet<u32> {
    let wait = |sim: &mut Simulation| {
        assert!((0..1_000_000).any(|_| sim.get("busy").unwrap() == 0));
        sim.clocks()
    };
    let start = wait(sim);
    act(sim);
    let end = wait(sim);
    sim.settle().unwrap();
    let mut lines = sim.bench.panel().log().lines().clone();
    lines.retain(|&(clock, _)| clock > start);
    assert!(lines.iter().all(|&(clock, _)| clock <= end));
    lines.into_iter().map(|(_, line)| line).collect()
}
