//! DVI's symbols, and the receiver that judges them.

use rowscan::bench::{panel, picture};

use crate::sim::{assert_clean, design, refusal, simulate};
use crate::{preset, tiny};

fn tiny_dvi(more: &str) -> String {
    tiny(32, 8, more).replace("\"vga\"", "\"dvi\"")
}

#[test]
fn every_level_of_every_colour_arrives() {
    let mut sim = simulate(
        &tiny_dvi("pixels = { format = 'rgb888', scale = 2 }")
            .replace("width = 32", "width = 64")
            .replace("height = 8", "height = 16"),
    );
    let levels = |x, y| [1, 3, 5].map(|step: u32| ((32 * y + x) * step + step) as u8);
    sim.show(&image::RgbImage::from_fn(32, 8, |x, y| levels(x, y).into()))
        .unwrap();
    sim.settle().unwrap();
    assert!(
        sim.picture()
            .enumerate_pixels()
            .all(|(x, y, pixel)| pixel.0 == levels(x / 2, y / 2))
    );
    sim.reset();
    sim.settle().unwrap();
    assert_clean(&mut sim);
}

#[test]
fn each_mode_has_its_standard_frame_and_shows_a_picture() {
    for (model, line, lines, rate) in [
        ("dvi-640x480", 800, 525, 59.94),
        ("dvi-720x480", 858, 525, 59.94),
        ("dvi-800x600", 1056, 628, 60.32),
        ("dvi-1280x720", 1650, 750, 60.0),
        ("AT043TN24", 525, 286, 59.94),
        ("AT070TN92", 1076, 535, 57.90),
    ] {
        let mut sim = simulate(&preset(model, "pixels.scale = 8"));
        let design = sim.design().clone();
        assert!(design.warnings.is_empty(), "{model}");
        assert!(
            (design.clock_hz() / f64::from(line * lines) - rate).abs() < 0.01,
            "{model}"
        );
        assert!((design.traits.frame.0 * rate - 1.0).abs() < 1e-3, "{model}");
        let (width, height) = design.size();
        let mut scene = picture::sample(width / 8, height / 8, false);
        scene
            .iter_mut()
            .for_each(|level| *level = 255 * u8::from(*level > 127));
        sim.show(&scene).unwrap();
        sim.settle().unwrap();
        assert!(
            sim.picture()
                .enumerate_pixels()
                .all(|(x, y, pixel)| *pixel == scene[(x / 8, y / 8)]),
            "{model}"
        );
        assert_clean(&mut sim);
    }
}

#[test]
fn the_receiver_objects_to_each_fault() {
    const IDLE: [u32; 3] = [0x2ab, 0x354, 0x354];
    // Black twice over is balanced. 0x0aa is 0x00 chained by XNOR, where DVI calls for XOR.
    let cases: [(&[&str], &[[u32; 3]]); 5] = [
        (&[], &[[0x100; 3], [0x3ff; 3], [0x100; 3]]),
        (&["DC balance"], &[[0x100; 3], [0x100; 3]]),
        (&["symbol"], &[[0x133, 0x0aa, 0x133]]),
        (&["lanes in step"], &[[0x133, 0x354, 0x133]]),
        (&["control bits"], &[[0x2ab, 0x354, 0x0ab]]),
    ];
    for (rules, symbols) in cases {
        let mut receiver = panel::model(&design(&tiny_dvi("")));
        for (clock, lanes) in (0..).zip([&[IDLE], symbols, &[IDLE]].concat()) {
            receiver.observe(clock, &lanes);
        }
        let mut broken = Vec::from_iter(
            receiver
                .log()
                .violations()
                .iter()
                .map(|violation| violation.rule),
        );
        broken.retain(|&rule| rule != "active width");
        broken.dedup();
        assert_eq!(broken, rules);
    }
}

#[test]
fn the_clock_is_the_pixel_clock() {
    for model in ["dvi-640x480", "AT043TN24"] {
        assert!(refusal(&preset(model, "clock = '50.35 MHz'")).contains("remove `clock`"));
        assert!(refusal(&preset(model, "pixels.format = 'rgb888'")).contains("scale = 2"));
    }
}
