//! What any design must do: show what it is sent, and upset neither its panel nor its assertions.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use image::{Rgb, RgbImage};
use rayon::prelude::*;
use rowscan::design::panel::Panel;
use rowscan::design::pixels::{Layout, Palette};
use rowscan::{Design, Simulation};

use crate::sim;

/// Runs `job` on every case, and reports all that fail, not only the first.
pub fn on_each<T: Display + Sync>(cases: &[T], job: impl Fn(&T) + Sync) {
    assert!(!cases.is_empty());
    let attempt = |case: &T| {
        let panic = catch_unwind(AssertUnwindSafe(|| job(case))).err()?;
        let why = panic.downcast_ref::<String>().map(String::as_str);
        let why = why.or(panic.downcast_ref::<&str>().copied());
        Some(format!("FAILED: {}\n{case}", why.unwrap_or_default()))
    };
    let cases = cases.par_iter().with_max_len(1);
    let failures: Vec<_> = cases.filter_map(attempt).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// The test pattern if there is one, then what the host sends.
pub fn assert_works(sim: &mut Simulation, random: &mut Rng) {
    if sim.design().test_pattern {
        sim.settle().unwrap();
        assert_border(sim);
    }
    assert_shows_what_is_sent(sim, random);
}

/// Text, or a picture on each page in turn.
pub fn assert_shows_what_is_sent(sim: &mut Simulation, random: &mut Rng) {
    if sim.design().text().is_some() {
        return assert_shows_text(sim, random);
    }
    let first = send_noise(sim, random);
    assert_shows(sim, &first);
    if !sim.design().host.has_registers() {
        let second = send_noise(sim, random);
        assert_shows(sim, &second);
    } else if sim.design().memory.contents.pages == 2 {
        sim.set("flip", 1).unwrap();
        sim.settle().unwrap();
        let second = send_noise(sim, random);
        assert_shows(sim, &first);
        sim.set("flip", 1).unwrap();
        sim.settle().unwrap();
        assert_shows(sim, &second);
    }
}

/// The lines that the design lights at all.
fn lit_lines(design: &Design) -> std::ops::Range<u32> {
    match &design.panel {
        Panel::Hub75(leds) if leds.brightness == 0 => 0..0,
        Panel::Passive(glass) if glass.glass.partial => {
            glass.rate.first_line..glass.rate.first_line + glass.rate.driven_lines
        }
        _ => 0..design.traits.height,
    }
}

fn is_bright(pixel: &Rgb<u8>) -> [bool; 3] {
    pixel.0.map(|level| level >= 128)
}

fn assert_border(sim: &mut Simulation) {
    let (picture, design) = (sim.upright_picture(), sim.design());
    let ink = [!design.traits.paper; 3];
    for y in lit_lines(design) {
        for x in [0, picture.width() - 1] {
            let shown = is_bright(picture.get_pixel(x, y));
            assert_eq!(shown, ink, "the pattern's border at ({x}, {y})");
        }
    }
}

/// Each channel is full or empty, which every format and panel keeps.
fn send_noise(sim: &mut Simulation, random: &mut Rng) -> RgbImage {
    let design = sim.design();
    let layouts = [
        design.bitmap().unwrap().format.layout(),
        design.traits.layout,
    ];
    let bitmap = design.bitmap().unwrap();
    let has_primaries = |own: &Palette| own.colours.contains(&[255, 0, 255]) && own.entries < 256;
    let is_colour = layouts.iter().all(|l| matches!(l, Layout::Colour(_)))
        && bitmap.palette.as_ref().is_none_or(has_primaries);
    let (width, height) = (bitmap.width, bitmap.height);
    let picture = RgbImage::from_fn(width, height, |_, _| {
        let levels = [(); 3].map(|()| u8::from(random.bool()) * 255);
        Rgb(if is_colour { levels } else { [levels[0]; 3] })
    });
    sim.show(&picture).unwrap();
    picture
}

fn assert_shows(sim: &mut Simulation, sent: &RgbImage) {
    sim.settle().unwrap();
    let (picture, bitmap) = (sim.upright_picture(), sim.design().bitmap().unwrap());
    let sent = &sim::turned(
        sent,
        bitmap.orientation.degrees,
        bitmap.orientation.mirrored,
    );
    let border = Rgb([255 * u8::from(sim.design().traits.paper); 3]);
    for y in lit_lines(sim.design()) {
        for x in 0..picture.width() {
            let stored = |at: u32, origin| at.wrapping_sub(origin) / bitmap.scale;
            let sent =
                sent.get_pixel_checked(stored(x, bitmap.origin.0), stored(y, bitmap.origin.1));
            let (shown, sent) = (picture.get_pixel(x, y), sent.unwrap_or(&border));
            assert!(
                is_bright(shown) == is_bright(sent),
                "({x}, {y}) shows {shown:?} for {sent:?}"
            );
        }
    }
}

fn assert_shows_text(sim: &mut Simulation, random: &mut Rng) {
    let design = sim.design().clone();
    let text = design.text().unwrap();
    // The last column is left to the cursor, if there can be one.
    let length = text.columns as usize - usize::from(!design.host.has_registers());
    let line = |_| String::from_iter((0..length).map(|_| random.char('A'..='N')));
    let sent: Vec<_> = (0..text.rows).map(line).collect();
    sim.print(&sent.join("\n")).unwrap();
    sim.settle().unwrap();
    let cut = |line: &String| String::from_iter(line.chars().take(length));
    let shown: Vec<_> = sim.screen().lines().iter().map(cut).collect();
    if lit_lines(&design) == (0..design.traits.height) {
        assert_eq!(shown, sent);
    }
}
