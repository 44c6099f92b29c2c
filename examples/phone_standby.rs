//! Plays the phone of JP2002108308A: the full screen at 70 Hz, then a 10-line strip at 60 Hz.
//!
//! `cargo run --example phone_standby [FOLDER]` writes `full.png` and `standby.png`.

use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Result, bail};
use image::{Rgb, RgbImage};
use rowscan::{Controller, Design, Simulation};

/// The lines that stay on in standby.
pub const STRIP: Range<u32> = 75..85;

/// What the glass does in one mode.
pub struct Mode {
    /// Frames a second, measured at the pins.
    pub frame_rate: f64,
    /// What it shows.
    pub picture: RgbImage,
}

/// A wash of colour, with a row of signal bars in the strip.
fn wallpaper(width: u32, height: u32) -> RgbImage {
    RgbImage::from_fn(width, height, |x, y| {
        let in_bar = x < 30 && x % 6 > 1 && y + 2 * (x / 6 + 1) >= STRIP.end;
        match STRIP.contains(&y) {
            true if in_bar => Rgb([255, 255, 255]),
            true => Rgb([0, 0, 170]),
            false => Rgb([(2 * x) as u8, (y * 255 / height) as u8, 170]),
        }
    })
}

/// Runs until a frame begins, and gives that clock to within a cycle of the oscillator.
fn next_frame(sim: &mut Simulation) -> u64 {
    let frames = sim.frames();
    while sim.frames() == frames {
        sim.run(60);
    }
    sim.clocks()
}

fn watch(sim: &mut Simulation, clock_hz: f64) -> Result<Mode> {
    sim.settle()?;
    let start = next_frame(sim);
    let frame_rate = clock_hz / (next_frame(sim) - start) as f64;
    if let Some(violation) = sim.violations().first() {
        bail!("the panel objects {violation}");
    }
    let picture = sim.picture();
    Ok(Mode {
        frame_rate,
        picture,
    })
}

/// The phone in use, and then in standby.
pub fn play() -> Result<[Mode; 2]> {
    let design = Design::parse(include_str!("phone.toml"))?;
    let mut sim = Simulation::new(&Controller::new(&design)?)?;
    let (width, height) = design.size();
    sim.show(&wallpaper(width, height))?;
    let full = watch(&mut sim, design.clock_hz())?;

    // 200 kHz / (16 x 21 x 10) is 59.5 Hz. `hold` makes the changes one.
    sim.set("hold", 1)?;
    sim.set("first_line", STRIP.start)?;
    sim.set("driven_lines", STRIP.end - STRIP.start)?;
    sim.set("divider", 16)?;
    sim.set("clocks_per_line", 21)?;
    // Fewer lines need less voltage and less bias. What the codes mean is up to the supply.
    sim.set("voltage", 64)?;
    sim.set("bias", 4)?;
    sim.set("hold", 0)?;
    Ok([full, watch(&mut sim, design.clock_hz())?])
}

fn main() -> Result<()> {
    let folder = PathBuf::from(std::env::args_os().nth(1).unwrap_or(".".into()));
    std::fs::create_dir_all(&folder)?;
    for (name, mode) in ["full", "standby"].into_iter().zip(play()?) {
        let path = folder.join(format!("{name}.png"));
        mode.picture.save(&path)?;
        println!("{}: {:.1} Hz", path.display(), mode.frame_rate);
    }
    Ok(())
}
