//! Whatever the host does, the glass follows memory, and soon.

use fastrand::Rng;
use rowscan::Simulation;

use crate::kit::*;

fn babble(sim: &mut Simulation, random: &mut Rng, accesses: u32) {
    for _ in 0..accesses {
        let address = sim.row_address(random.u32(..LINES)) + random.u32(..5);
        match random.u32(..200) {
            0 => sim.set("fill", random.u32(..1 << 16)).unwrap(),
            1..20 => drop(sim.read(address, 1).unwrap()),
            _ => sim.write(address, &[random.u8(..)]).unwrap(),
        }
    }
}

/// The times that `rowscan check` prints, in clocks: for a lone write, and at most.
fn printed_latencies(sim: &Simulation) -> Vec<u64> {
    printed(sim, "latency")
}

#[test]
fn after_random_writes_and_erases_at_full_speed_the_glass_is_memory() {
    // With no refresh, nothing can repair a write that the queue has lost.
    for (seed, extra) in (0..).zip([ratio(0, 5), ratio(4, 3), "scan.low_power = true".into()]) {
        for text in both(&extra) {
            let mut sim = simulate(&text.replace("native", "wishbone"));
            let mut random = Rng::with_seed(seed);
            sim.set("fill", 0).unwrap();
            for _ in 0..4 {
                babble(&mut sim, &mut random, 1500);
                sim.settle().unwrap();
                assert_glass_is_memory(&mut sim);
            }
            assert_clean(&mut sim);
        }
    }
}

#[test]
fn busy_lasts_until_the_write_is_on_the_glass() {
    // At 16 MHz, a poll is much shorter than a period of SCLK.
    for text in [sharp("").replace("4 MHz", "16 MHz"), ferro("")] {
        let (mut sim, mut random) = (simulate(&text), Rng::with_seed(2));
        sim.settle().unwrap();
        for y in 0..LINES {
            sim.run(random.u64(..1000));
            assert_eq!(sim.get("busy").unwrap(), 0);
            touch(&mut sim, y);
            assert!((0..8000).any(|_| sim.get("busy").unwrap() == 0));
            assert_eq!(sim.picture().get_pixel(0, y).0, [0; 3]);
        }
    }
}

#[test]
fn a_lone_write_reaches_the_400x240_glass_in_about_two_milliseconds() {
    let (mut sim, mut random) = (simulate(&example("sharp_wb")), Rng::with_seed(3));
    let line = line_clocks(&sim);
    assert_eq!(line, 416 * 6);
    assert!(printed_latencies(&sim)[0] < 12 * line);
    next_lines(&mut sim, 1);
    for y in (0..240).step_by(7) {
        sim.run(random.u64(..7 * line));
        touch(&mut sim, y);
        sim.run((4 + 3 + 4) * line);
        assert_eq!(sim.picture().get_pixel(0, y).0, [0; 3]);
    }
    assert_clean(&mut sim);
}

#[test]
fn no_line_waits_longer_than_the_printed_bound_under_a_flood() {
    for (m, n) in [(4, 3), (1, 7), (9, 1), (0, 2), (3, 0)] {
        for text in both(&ratio(m, n)) {
            let mut sim = simulate(&text);
            let (bound, line) = (printed_latencies(&sim)[1], line_clocks(&sim));
            next_lines(&mut sim, usize::from(m > 0));
            let from = sim.clocks();
            while sim.clocks() < from + 3 * bound {
                (0..LINES).rev().for_each(|y| touch(&mut sim, y));
            }
            // Every line is always out of date, so each gap is a wait.
            let (mut seen, mut longest) = ([from; LINES as usize], 0);
            for (clock, y) in arrivals(&mut sim, from) {
                longest = longest.max(clock - std::mem::replace(&mut seen[y as usize], clock));
            }
            assert!(seen.iter().all(|&clock| clock + bound > sim.clocks()));
            assert!(longest + 2 * line <= bound, "{m}:{n}: {longest} of {bound}");
            // Where VSYNC may restart refresh, the bound cannot count on it.
            let is_tight = longest > bound / 3 || !text.contains("memory-lcd");
            assert!(is_tight, "{m}:{n}: {longest} of {bound}");
            assert_clean(&mut sim);
        }
    }
}

#[test]
fn a_host_that_keeps_changing_the_ratio_cannot_starve_a_line() {
    let (mut sim, mut random) = (simulate(&sharp("")), Rng::with_seed(14));
    let bound = printed_latencies(&sim)[2];
    next_lines(&mut sim, 1);
    for _ in 0..20 {
        let from = sim.clocks();
        while sim.clocks() < from + bound {
            let mut lines = || [0, 0, 1, 5, 63][random.usize(..5)];
            sim.write(0x10, &[lines(), lines()]).unwrap();
            (0..LINES).rev().for_each(|y| touch(&mut sim, y));
        }
        let seen = arrivals(&mut sim, from);
        assert!((0..LINES).all(|y| seen.iter().any(|a| a.1 == y)));
    }
    assert_clean(&mut sim);
}

#[test]
fn a_reset_at_any_clock_leaves_the_panel_safe_and_the_core_working() {
    for text in [sharp(""), sharp("panel.vcom = \"pin\""), ferro("")] {
        let (mut sim, mut random) = (simulate(&text), Rng::with_seed(4));
        for round in 0..60 {
            babble(&mut sim, &mut random, round % 3 * 40);
            sim.run(random.u64(..3000));
            sim.host.rest(&mut sim.bench);
            sim.bench.reset(random.u64(1..4));
            for port in sim.bench.panel().ports() {
                assert_eq!(sim.bench.get(sim.bench.pin(port)), 0, "{port}");
            }
        }
        sim.reset();
        babble(&mut sim, &mut random, 100);
        sim.settle().unwrap();
        assert_glass_is_memory(&mut sim);
        assert_clean(&mut sim);
    }
}

#[test]
fn a_host_that_scrambles_the_registers_cannot_harm_the_panel() {
    let extras = ["", "scan.early_end = false\nscan.change = \"frame\""];
    for text in extras.iter().flat_map(|extra| both(&(ratio(4, 3) + extra))) {
        let (mut sim, mut random) = (simulate(&text), Rng::with_seed(5));
        for _ in 0..1500 {
            let (address, values) = [(0, 4), (0x10, 4), (0x11, 4), (0x10, 64)][random.usize(..4)];
            sim.write(address, &[random.u8(..values)]).unwrap();
            babble(&mut sim, &mut random, 1);
            sim.run(random.u64(..150));
        }
        sim.write(0, &[1]).unwrap();
        sim.write(0x10, &[4, 3]).unwrap();
        sim.settle().unwrap();
        assert_glass_is_memory(&mut sim);
        assert_clean(&mut sim);
    }
}

#[test]
fn an_idle_core_takes_a_write_in_three_clocks_a_memory_word() {
    let mut sim = simulate(&sharp(&ratio(0, 1)).replace("native", "wishbone"));
    sim.settle().unwrap();
    let from = sim.clocks();
    sim.write(sim.row_address(3), &[0; 4]).unwrap();
    assert!(sim.clocks() - from <= 2 * 3, "{}", sim.clocks() - from);
}
