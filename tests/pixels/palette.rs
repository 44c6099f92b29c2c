//! Indexed formats, and their palette.

use fastrand::Rng;
use image::{Rgb, RgbImage};
use rowscan::Simulation;
use rowscan::bench::pack_levels;
use rowscan::design::pixels::Format;

use crate::cli::{Desk, assert_mentions};
use crate::{lines_after, lint, monitor, sharp, sim};

const ENTRIES: u32 = 0x400;

fn load(sim: &mut Simulation, colours: &[[u8; 3]]) {
    let words = colours
        .iter()
        .flat_map(|&[red, green, blue]| [blue, green, red, 0]);
    sim.write(ENTRIES, &Vec::from_iter(words)).unwrap();
}

#[test]
fn each_index_shows_its_entry_and_every_bus_can_rewrite_it() {
    let mut random = Rng::with_seed(1);
    for ((name, format), bus) in Format::INDEXED
        .into_iter()
        .zip(["8080", "wishbone", "spi", "uart"])
    {
        let mut colours =
            || Vec::from_iter((0..1 << format.bits()).map(|_| [(); 3].map(|()| random.u8(..))));
        let palettes = [colours(), colours(), colours()];
        let texts = Vec::from_iter(
            palettes[0]
                .iter()
                .map(|[r, g, b]| format!("#{r:02x}{g:02X}{b:02x}")),
        );
        let baud = if bus == "uart" {
            "host.baud = 2500000"
        } else {
            ""
        };
        let keys = format!("pixels.format = '{name}'\npixels.palette = {texts:?}\n{baud}");
        let mut sim = sim::simulate(&monitor(33, 8, &keys).replace("native", bus));
        lint::assert_lint_free(&sim.controller.verilog());
        let indices = Vec::from_iter((0..33 * 8).map(|k| k * 7 % (1 << format.bits())));
        for (row, bytes) in (0..).zip(pack_levels(sim.design().bitmap().unwrap(), &indices)) {
            sim.write(sim.row_address(row), &bytes).unwrap();
        }
        for (k, palette) in palettes.iter().enumerate() {
            // The next palette is written first, and stays hidden.
            load(&mut sim, &palettes[(k + 1) % 3]);
            sim.settle().unwrap();
            let wanted = indices.iter().flat_map(|&index| palette[index as usize]);
            assert!(
                sim.picture().iter().copied().eq(wanted),
                "{name}, palette {k}"
            );
            sim.set("palette_flip", 1).unwrap();
            sim.settle().unwrap();
            assert_eq!(sim.get("palette_pending").unwrap(), 0);
        }
        assert!(
            sim.write(ENTRIES + 4 * (1 << format.bits()), &[0; 4])
                .is_err()
                || name == "index8"
        );
        sim::assert_clean(&mut sim);
    }
}

#[test]
fn no_frame_mixes_two_palettes_whenever_the_host_flips() {
    let mut sim = sim::simulate(&monitor(16, 8, "pixels.format = 'index1'"));
    let (mut random, frame) = (Rng::with_seed(2), 40 * 11);
    sim.settle().unwrap();
    let mut seen = std::collections::BTreeSet::new();
    for level in 1..=60 {
        sim.run(random.u64(..frame));
        load(&mut sim, &[[level; 3]]);
        sim.set("palette_flip", 1).unwrap();
        let (mut frames, end) = (sim.frames(), sim.clocks() + 3 * frame);
        while sim.clocks() < end {
            sim.run(8);
            if std::mem::replace(&mut frames, sim.frames()) != frames {
                let picture = sim.picture();
                assert!(picture.iter().all(|shown| *shown == picture.as_raw()[0]));
                seen.insert(picture.as_raw()[0]);
            }
        }
    }
    assert!((1..=60).all(|level| seen.contains(&level)));
    sim::assert_clean(&mut sim);
}

#[test]
fn a_flip_rewrites_a_panel_that_keeps_its_image() {
    let mut sim = sim::simulate(&sharp(24, 9, "pixels.palette = ['#000', '#fff']"));
    sim.settle().unwrap();
    assert!(sim.picture().iter().all(|&level| level == 255));
    assert!(lines_after(&mut sim, |sim| load(sim, &[[255; 3], [0; 3]])).is_empty());
    assert_eq!(
        lines_after(&mut sim, |sim| sim.set("palette_flip", 1).unwrap()).len(),
        9
    );
    assert!(sim.picture().iter().all(|&level| level == 0));
    sim::assert_clean(&mut sim);
}

/// The mean error between the means of blocks of 8x8 pixels, which is what the eye sees of a dither.
fn blurred_error(a: &RgbImage, b: &RgbImage) -> f64 {
    let [a, b] = [a, b].map(|it| image::imageops::thumbnail(it, it.width() / 8, it.height() / 8));
    let errors = a
        .iter()
        .zip(b.iter())
        .map(|(a, b)| f64::from(a.abs_diff(*b)));
    errors.sum::<f64>() / a.len() as f64
}

#[test]
fn sim_maps_a_photo_to_the_palette_or_chooses_one() {
    let desk = Desk::new();
    desk.write("a.toml", monitor(64, 48, "pixels.format = 'index4'"));
    let dusk = RgbImage::from_fn(64, 48, |x, y| Rgb([90 + x as u8, 70 + y as u8, 110]));
    dusk.save(desk.path("dusk.png")).unwrap();
    let shown = |flags: &str| {
        let said = desk.ok(&format!("sim a.toml --image dusk.png {flags}"));
        (desk.picture("out/panel.png"), said)
    };
    let sharp_error = |picture: &RgbImage| {
        picture
            .iter()
            .zip(dusk.iter())
            .map(|(a, b)| a.abs_diff(*b))
            .max()
    };
    let (fixed, _) = shown("");
    assert!(fixed.iter().all(|level| level % 0x55 == 0) && blurred_error(&fixed, &dusk) < 3.0);
    let (chosen, said) = shown("--choose-palette");
    assert!(
        blurred_error(&chosen, &dusk) < 3.0
            && sharp_error(&chosen) < Some(24)
            && sharp_error(&fixed) > Some(48)
    );

    // What it prints is a line for the design, which then shows the same.
    let line = said
        .lines()
        .find_map(|line| line.strip_prefix("Chose "))
        .unwrap();
    desk.write("a.toml", monitor(64, 48, &format!("pixels.{line}")));
    assert!(shown("").0 == chosen);
    chosen.save(desk.path("dusk.png")).unwrap();
    assert!(shown("--choose-palette").0 == chosen);
    desk.write("a.toml", monitor(64, 48, ""));
    assert_mentions(
        &desk.refused("sim a.toml --choose-palette"),
        &["has none", "index4"],
    );
}

#[test]
fn a_grey_ramp_keeps_its_shades_on_one_bit_glass() {
    let desk = Desk::new();
    desk.write("a.toml", sharp(64, 32, "pixels.format = 'index8'"));
    let ramp = RgbImage::from_fn(64, 32, |x, _| Rgb([4 * x as u8; 3]));
    ramp.save(desk.path("ramp.png")).unwrap();
    for flag in ["", "--choose-palette"] {
        desk.ok(&format!("sim a.toml --image ramp.png {flag}"));
        assert!(
            blurred_error(&desk.picture("out/panel.png"), &ramp) < 8.0,
            "{flag}"
        );
    }
}

#[test]
fn a_wrong_palette_is_refused_with_its_cause() {
    for (keys, said) in [
        ("palette = []", "1 to 256 colours"),
        ("palette = ['#12345']", "`#12345` is not a colour"),
        ("palette = ['#+1+2+3']", "is not a colour"),
        (
            "palette = ['#000'], format = 'rgb565'",
            "format = \"index1\"",
        ),
        (
            "palette = ['#000', '#111', '#222'], format = 'index1'",
            "format = \"index2\"",
        ),
    ] {
        assert_mentions(
            &sim::refusal(&monitor(8, 8, &format!("pixels = {{ {keys} }}"))),
            &[said],
        );
    }
}
