//! Whatever the host writes and whenever, each dot ends with exactly its colour's drive.

use fastrand::Rng;
use image::{Rgb, RgbImage};
use rowscan::Simulation;

use crate::kit::*;
use crate::sim;

fn white() -> RgbImage {
    RgbImage::from_pixel(WIDTH, HEIGHT, Rgb([255; 3]))
}

/// Writes one byte of eight dots, to the core and to `picture`.
fn poke(sim: &mut Simulation, picture: &mut RgbImage, (byte, y): (u32, u32), dots: u8) {
    sim.write(sim.row_address(y) + byte, &[dots]).unwrap();
    (0..8).for_each(|k| picture.put_pixel(8 * byte + k, y, Rgb([255 * (dots >> k & 1); 3])));
}

#[test]
fn random_writes_at_random_times_are_shown_exactly() {
    let designs = [
        ("", 10),
        ("write.cycles = 1", 1),
        ("write.cycles = 3\nwrite.moving_runs = 32", 3),
        (
            "write.cycles = 8\nwrite.moving_runs = 64\npanel.skip_rows = false",
            8,
        ),
        (
            "write.cycles = 4\npanel.max_cl = '400 kHz'\nwrite.refresh_after = 3\nwrite.idle_delay = '1 ms'",
            4,
        ),
        (
            "write.cycles = 5\npower.idle = 0\npower.discharge = '1 ms'",
            5,
        ),
    ];
    for (seed, (keys, cycles)) in (0..).zip(designs) {
        let (mut sim, mut random, mut picture) =
            (sim::simulate(&small(keys)), Rng::with_seed(seed), white());
        for _ in 0..6 {
            for _ in 0..150 {
                match random.u32(..60) {
                    0 => picture = scribble(&mut sim, &mut random),
                    1 => sim.set("full_refresh", 1).unwrap(),
                    2 => [0, 1]
                        .into_iter()
                        .for_each(|on| sim.set("display_on", on).unwrap()),
                    _ => {
                        let rows = if random.bool() { 2 } else { HEIGHT };
                        poke(
                            &mut sim,
                            &mut picture,
                            (random.u32(..5), random.u32(..rows)),
                            random.u8(..),
                        );
                    }
                }
                sim.run(random.u64(..4 * frame(&sim)) >> random.u32(..6));
            }
            assert_ends_as(&mut sim, &picture, cycles);
        }
    }
}

#[test]
fn a_new_dot_moves_within_two_frames_while_others_finish() {
    let (mut sim, mut random, mut picture) =
        (sim::simulate(&small("")), Rng::with_seed(1), white());
    sim.settle().unwrap();
    let frame = frame(&sim);
    for k in 0..40 {
        let (byte, y) = (k % 5, [0, 23, 7, 1, 22, 8, 12, 13][k as usize / 5]);
        poke(&mut sim, &mut picture, (byte, y), 0xfe);
        let took = until(&mut sim, |glass| glass.net(8 * byte, y) > 0.0);
        assert!(took <= 2 * frame);
        if byte > 0 {
            assert!(glass(&mut sim).net(8 * byte - 8, y) < 10.0);
        }
        sim.run(random.u64(..2 * frame));
    }
    assert_ends_as(&mut sim, &picture, 10);
}

#[test]
fn a_dot_that_changes_in_mid_move_turns_round_at_once() {
    let (mut sim, mut picture) = (sim::simulate(&small("")), white());
    sim.settle().unwrap();
    poke(&mut sim, &mut picture, (1, 5), 0);
    until(&mut sim, |glass| glass.net(8, 5) == 4.0);
    assert!((1..255).contains(&sim.picture().get_pixel(8, 5)[0]));
    poke(&mut sim, &mut picture, (1, 5), 0xff);
    let took = until(&mut sim, |glass| glass.net(8, 5) == 0.0);
    assert!(took <= 5 * frame(&sim));
    assert_ends_as(&mut sim, &picture, 10);
}

#[test]
fn frames_come_at_a_steady_rate_and_stop_when_nothing_moves() {
    let (mut sim, tap) = tapped(&small("write.moving_runs = 512"));
    let starts = std::rc::Rc::new(std::cell::RefCell::new(Vec::new()));
    sim.settle().unwrap();
    let (seen, mut was_high) = (starts.clone(), true);
    *tap.borrow_mut() = Box::new(move |clock, pins| {
        if std::mem::replace(&mut was_high, pins[6] == 1) && !was_high {
            seen.borrow_mut().push(clock);
        }
    });
    let mut random = Rng::with_seed(3);
    for _ in 0..30 {
        scribble(&mut sim, &mut random);
        sim.run(3 * frame(&sim));
    }
    sim.settle().unwrap();
    let count = starts.borrow().len();
    assert!(
        count > 90
            && starts
                .borrow()
                .windows(2)
                .all(|two| two[1] - two[0] == frame(&sim))
    );
    sim.run(50 * frame(&sim));
    assert_eq!(starts.borrow().len(), count);
}

#[test]
fn rows_with_nothing_to_drive_go_by_at_the_gates_top_rate() {
    let (mut sim, mut picture) = (
        sim::simulate(&small("").replace("4 MHz", "24 MHz")),
        white(),
    );
    sim.settle().unwrap();
    let from = sim.clocks();
    for y in [2, 22] {
        poke(&mut sim, &mut picture, (0, y), 0);
    }
    assert_ends_as(&mut sim, &picture, 10);
    let lines = Vec::from_iter(
        sim.bench
            .panel()
            .log()
            .lines()
            .iter()
            .filter(|line| line.0 > from)
            .copied(),
    );
    assert_eq!(lines.len(), 20);
    // Two rows of 20 us with their shifts, and 18 of 5 us.
    let apart = (lines[19].0 - lines[18].0) as f64 / 24.0;
    assert!((130.0..140.0).contains(&apart), "{apart} us");
}

#[test]
fn the_clear_after_reset_flashes_and_leaves_no_drive() {
    let mut sim = sim::simulate(&small(""));
    assert!(sim.picture() != white());
    for net in [10.0, 0.0, 10.0] {
        until(&mut sim, |glass| glass.net(39, 23) == net);
        assert!(
            sim.picture()
                .pixels()
                .all(|pixel| pixel[0] == if net == 0.0 { 255 } else { 0 })
        );
    }
    assert_eq!(sim.get("busy").unwrap(), 1);
    assert_ends_as(&mut sim, &white(), 10);
    assert_eq!(sim.get("busy").unwrap(), 0);
}

#[test]
fn a_full_refresh_comes_by_itself_after_so_many_updates_once_the_host_is_idle() {
    let design = small("write.refresh_after = 3\nwrite.idle_delay = '20 ms'");
    let (mut sim, mut picture) = (sim::simulate(&design), white());
    let flashes = |sim: &mut Simulation, seconds: f64| {
        let end = sim.clocks() + (seconds * 4e6) as u64;
        let mut flashed = false;
        while sim.clocks() < end {
            sim.run(1000);
            flashed |= glass(sim).net(39, 23) > 0.0;
        }
        flashed
    };
    sim.settle().unwrap();
    for byte in 0..2 {
        poke(&mut sim, &mut picture, (byte, 0), 0);
        assert!(!flashes(&mut sim, 0.1));
    }
    for y in 1..10 {
        poke(&mut sim, &mut picture, (0, y), 0);
        assert!(!flashes(&mut sim, 0.02));
    }
    assert!(flashes(&mut sim, 0.1));
    assert!(!flashes(&mut sim, 0.1));
    assert_ends_as(&mut sim, &picture, 10);
}

#[test]
fn a_move_follows_the_temperature_and_stays_balanced() {
    for source in ["register", "port"] {
        let design = small(&format!(
            "write.temperature = '{source}'\nwrite.idle_delay = '1 ms'"
        ));
        let (mut sim, mut random) = (sim::simulate(&design), Rng::with_seed(5));
        for (degrees, frames) in [
            (25, 10),
            (0, 22),
            (4, 22),
            (5, 18),
            (4, 18),
            (15, 14),
            (-40, 22),
            (90, 10),
        ] {
            scribble(&mut sim, &mut random);
            let degrees = (degrees as u8).into();
            match sim.bench.find("temperature") {
                Some(pin) => sim.bench.set(pin, degrees),
                None => sim.set("temperature", degrees).unwrap(),
            }
            sim.settle().unwrap();
            let picture = scribble(&mut sim, &mut random);
            assert_ends_as(&mut sim, &picture, frames);
        }
    }
}

#[test]
fn bad_keys_are_refused_with_their_cause() {
    for (keys, says) in [
        ("write.moving_runs = 100", "moving_runs = 128"),
        ("write.frame_rate = '9 kHz'", "write.frame_rate ="),
        ("write.cold = [[5, 20], [5, 30]]", "different temperatures"),
        (
            "write.cold = [[5, 20]]\nwrite.temperature = 'none'",
            "nothing gives",
        ),
        ("power.control = 'TPS65185'", "label"),
        ("power.control = 'TPS65185'\npower.vcom = 1.5", "-5.11"),
        ("power.vcom = -1.5", "control = \"TPS65185\""),
        (
            "write.waveform = 'a.wbf'\npixels.format = 'mono'",
            "for grey",
        ),
    ] {
        let said = sim::refusal(&small(keys));
        assert!(said.contains(says), "{said}");
    }
    assert!(sim::refusal(&small("").replace("= 40", "= 42")).contains("width = 44"));
}

#[test]
fn settings_that_may_harm_a_panel_get_a_warning() {
    assert!(sim::design(&small("")).warnings.is_empty());
    for (keys, says) in [
        ("power.discharge = '1 ms'", "-20 V still up"),
        ("write.frame_rate = '5 Hz'", "driven for 2.0 s"),
        (
            "power = { control = 'TPS65185', vcom = -5.1 }",
            "outside the usual",
        ),
    ] {
        let warnings = sim::design(&small(keys)).warnings;
        assert!(warnings[0].message().contains(says), "{}", warnings[0]);
    }
}
