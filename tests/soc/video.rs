//! `host.bus = "axi-stream"`.

use fastrand::Rng;
use image::{Rgb, RgbImage};
use rowscan::Simulation;
use rowscan::bench::host::video::Camera;

use crate::cli::assert_mentions;
use crate::kit::*;
use crate::sim;

const BUS: &str = "host.bus = 'axi-stream'";

/// Sends lines of random black and white of these lengths, and draws on `expected` what should show.
fn send(sim: &mut Simulation, random: &mut Rng, lengths: &[u32], expected: &mut RgbImage) {
    let (camera, bits) = (
        Camera::new(sim.design()),
        sim.design().bitmap().unwrap().format.bits(),
    );
    for (y, &length) in (0..).zip(lengths) {
        let white = Vec::from_iter((0..length).map(|_| random.bool()));
        let pixels = Vec::from_iter(
            white
                .iter()
                .map(|&white| u32::from(white) * ((1 << bits) - 1)),
        );
        camera.line(&mut sim.bench, &pixels, y == 0).unwrap();
        for x in (0..expected.width()).filter(|_| y < 12) {
            expected[(x, y)] = Rgb([255 * u8::from(white.get(x as usize) == Some(&true)); 3]);
        }
    }
}

#[test]
fn a_line_or_frame_of_the_wrong_length_moves_no_other_pixel() {
    let mut random = Rng::with_seed(1);
    for (k, format) in ["mono", "grey4", "rgb332", "rgb565", "rgb888"]
        .into_iter()
        .enumerate()
    {
        let clock = ["", "host.clock = '50 MHz'", "host.clock = '3 MHz'"][k % 3];
        let mut sim = core(
            MONITOR,
            &format!("{BUS}; pixels.format = '{format}'; {clock}"),
        );
        let mut expected = RgbImage::new(70, 12);
        for (lengths, is_wrong) in [
            (&[70; 12][..], false),
            (&[70, 1, 70, 69, 71, 70, 300, 64, 65, 2, 70, 70], true),
            (&[70; 12], false),
            (&[70; 15], true),
            (&[70; 5], false),
            (&[70; 12], true),
            (&[70; 12], false),
        ] {
            send(&mut sim, &mut random, lengths, &mut expected);
            assert_shows(&mut sim, &expected);
            assert_eq!(
                level(&mut sim, "misframed") == 1,
                is_wrong,
                "{format} {lengths:?}"
            );
        }
    }
}

#[test]
fn a_frame_may_begin_in_mid_line_and_nothing_counts_before_the_first() {
    let mut sim = core(MONITOR, &format!("{BUS}; pixels.format = 'rgb332'"));
    let (camera, mut expected) = (Camera::new(sim.design()), RgbImage::new(70, 12));
    camera.line(&mut sim.bench, &[255; 70], false).unwrap();
    assert_shows(&mut sim, &expected);
    drive(
        &mut sim,
        &[
            ("s_axis_tvalid", 1),
            ("s_axis_tuser", 1),
            ("s_axis_tlast", 0),
        ],
    );
    for _ in 0..5 {
        sim.bench
            .wait(sim.bench.pin("s_axis_tready"), 1, 100)
            .unwrap();
        sim.bench.tick();
        drive(&mut sim, &[("s_axis_tuser", 0)]);
    }
    send(&mut sim, &mut Rng::with_seed(2), &[70; 12], &mut expected);
    assert_shows(&mut sim, &expected);
}

#[test]
fn with_two_buffers_only_whole_frames_show() {
    let mut sim = core(
        MONITOR,
        &format!("{BUS}; pixels = {{ format = 'rgb565', buffers = 2 }}"),
    );
    let (mut random, mut shown) = (Rng::with_seed(3), RgbImage::new(70, 12));
    send(&mut sim, &mut random, &[70; 12], &mut shown);
    for _ in 0..3 {
        send(&mut sim, &mut random, &[70; 11], &mut shown.clone());
        assert_shows(&mut sim, &shown);
        send(&mut sim, &mut random, &[70; 12], &mut shown);
        assert_shows(&mut sim, &shown);
    }
}

#[test]
fn a_frame_is_stored_in_the_printed_time() {
    for format in ["mono", "rgb332", "rgb888"] {
        let mut sim = core(MONITOR, &format!("{BUS}; pixels.format = '{format}'"));
        let facts = sim.design().facts();
        let printed = &facts
            .iter()
            .find(|fact| fact.name == "video")
            .unwrap()
            .value;
        let micros: f64 = printed
            .split(' ')
            .find_map(|word| word.parse().ok())
            .unwrap();
        let start = sim.clocks();
        sim.show(&noise(&sim, 4)).unwrap();
        let taken = (sim.clocks() - start) as f64 / 12.0;
        assert!(
            printed.contains(" us") && (micros / 2.5..=micros).contains(&taken),
            "{printed}: {taken}"
        );
    }
}

#[test]
fn text_and_other_protocols_are_refused() {
    for (keys, said) in [
        ("text.cell = '5x8'", "remove [text]"),
        ("host.protocol = 'memory'", "protocol = \"video\""),
    ] {
        assert_mentions(
            &sim::refusal(&file(SHARP, &format!("{BUS}; {keys}"))),
            &[said],
        );
    }
}
