//! The glass driver, with bitmaps of random dots.

use fastrand::Rng;
use image::{Rgb, RgbImage};
use rowscan::Simulation;

use crate::screen::assert_same;
use crate::sim::{assert_clean, simulate};

const DRIVES: [&str; 2] = ["segments = 'direct'", "segments = 'serial'"];

fn bitmap(panel: &str) -> Simulation {
    simulate(&format!(
        "name = 'dots'\nclock = '4 MHz'\nhost.bus = 'native'\npixels.format = 'mono'
        panel = {{ kind = 'character', {panel} }}"
    ))
}

fn small(drive: &str) -> Simulation {
    bitmap(&format!(
        "columns = 3, rows = 1, frame_rate = '1 kHz', {drive}"
    ))
}

fn scribble(sim: &mut Simulation, rng: &mut Rng) -> RgbImage {
    let (width, height) = sim.design().size();
    let picture = RgbImage::from_fn(width, height, |_, _| Rgb([255 * rng.u8(..2); 3]));
    sim.show(&picture).unwrap();
    picture
}

#[track_caller]
fn assert_shows(sim: &mut Simulation, picture: &RgbImage) {
    sim.settle().unwrap();
    assert_same(&sim.picture(), picture);
    assert_clean(sim);
}

#[test]
fn every_shape_shows_its_dots() {
    let shapes = [
        "columns = 1, rows = 1, cell_width = 1, cell_height = 3, inversion = 'line'",
        "columns = 8, rows = 2, cell_width = 4, inversion = 'line'",
        "columns = 13, rows = 5",
        "columns = 7, rows = 4, folded = true",
        "columns = 2, rows = 2, cell_height = 11, folded = true",
    ];
    let mut rng = Rng::with_seed(4);
    for drive in DRIVES {
        for shape in shapes {
            let mut sim = bitmap(&format!("{shape}, {drive}"));
            let picture = scribble(&mut sim, &mut rng);
            assert_shows(&mut sim, &picture);
        }
    }
}

#[test]
fn polarity_inverts_within_each_pair_of_frames_or_each_line_at_the_frame_rate() {
    for (inversion, changes) in [("frame", 0), ("line", 7)] {
        let mut sim = small(&format!("inversion = '{inversion}'"));
        let [m, com] = ["lcd_m", "lcd_com"].map(|port| sim.bench.pin(port));
        sim.bench.wait(com, 1, 10_000).unwrap();
        let frames = sim.frames();
        let levels = Vec::from_iter((0..160).map(|_| {
            let level = sim.bench.get(m);
            sim.run_for(125e-6);
            level
        }));
        for pair in levels.chunks(16) {
            let (first, second) = pair.split_at(8);
            assert_eq!(first.chunk_by(|a, b| a == b).count() - 1, changes);
            assert!(first.iter().zip(second).all(|(a, b)| a != b));
        }
        assert_eq!(sim.frames() - frames, 20);
    }
}

#[test]
fn blanking_at_any_time_leaves_no_dc_and_keeps_the_picture() {
    let mut rng = Rng::with_seed(5);
    for drive in DRIVES {
        let mut sim = small(drive);
        let picture = scribble(&mut sim, &mut rng);
        for k in 0..61 {
            sim.run(rng.u64(..12_000));
            sim.set("display_on", k % 2).unwrap();
        }
        assert_shows(&mut sim, &RgbImage::from_pixel(15, 8, Rgb([255; 3])));
        assert_eq!(sim.bench.get(sim.bench.pin("lcd_disp")), 0);
        sim.set("display_on", 1).unwrap();
        assert_shows(&mut sim, &picture);
    }
}

#[test]
fn reset_at_any_clock_turns_everything_off_and_scanning_returns() {
    let mut rng = Rng::with_seed(6);
    for drive in DRIVES {
        let mut sim = small(drive);
        for _ in 0..40 {
            scribble(&mut sim, &mut rng);
            sim.run(rng.u64(..9000));
            sim.reset();
            assert_eq!(sim.bench.get(sim.bench.pin("lcd_com")), 0);
        }
        let picture = scribble(&mut sim, &mut rng);
        assert_shows(&mut sim, &picture);
    }
}

#[test]
fn a_host_that_writes_and_erases_without_a_pause_moves_no_edge() {
    let mut rng = Rng::with_seed(7);
    for drive in DRIVES {
        let mut sim = small(drive);
        while sim.clocks() < 20_000 {
            scribble(&mut sim, &mut rng);
            sim.set("fill", rng.u32(..1 << 16)).unwrap();
        }
        let limits = &sim.bench.panel().log().limits()[..2];
        assert_eq!((limits[0].worst, limits[1].worst), (Some(500), Some(500)));
        assert_clean(&mut sim);
    }
}

#[test]
fn blank_glass_has_every_common_and_segment_low() {
    let mut sim = small(DRIVES[0]);
    let picture = scribble(&mut sim, &mut Rng::with_seed(8));
    assert_shows(&mut sim, &picture);
    sim.set("display_on", 0).unwrap();
    sim.run_for(3e-3);
    for _ in 0..40 {
        sim.run_for(50e-6);
        let levels = ["lcd_com", "lcd_seg"].map(|port| sim.bench.get(sim.bench.pin(port)));
        assert_eq!(levels, [0, 0]);
    }
}
