//! The panel that sets its own pace.

use rowscan::Simulation;
use rowscan::bench::panel::ferroelectric::FerroelectricModel;

use crate::kit::*;

fn panel(sim: &mut Simulation) -> &mut FerroelectricModel {
    sim.bench.model().unwrap()
}

#[test]
fn one_line_goes_out_for_each_of_the_panels_hsyncs() {
    let mut sim = simulate(&ferro(""));
    for period in [200, 333, 1000, 201] {
        panel(&mut sim).line_clocks = period;
        next_lines(&mut sim, 2);
        let from = sim.clocks();
        touch(&mut sim, 3);
        sim.run(20 * period);
        let lines = arrivals(&mut sim, from);
        assert!(lines.len() >= 19);
        assert!(lines.windows(2).all(|pair| pair[1].0 - pair[0].0 == period));
    }
    assert_clean(&mut sim);
}

#[test]
fn vsync_sends_refresh_back_to_the_top() {
    for (extra, expected) in [("", [10, 0, 1]), ("panel.vsync = false", [10, 11, 12])] {
        let mut sim = simulate(&ferro(extra));
        lines_after(&mut sim, 0, 10);
        panel(&mut sim).frame_over = true;
        assert_eq!(next_lines(&mut sim, 3), expected);
        assert_clean(&mut sim);
    }
}

#[test]
fn glitches_on_the_sync_inputs_change_nothing() {
    let (mut sim, mut random) = (simulate(&ferro("")), fastrand::Rng::with_seed(7));
    let pins = ["flc_hsync", "flc_vsync"].map(|port| sim.bench.pin(port));
    for line in 1..200 {
        // The panel's own pulses take the first 13 clocks of each 200.
        sim.run(line * 200 + random.u64(20..190) - sim.clocks());
        let pin = pins[random.usize(..2)];
        sim.bench.set(pin, 1);
        sim.run(random.u64(1..=2));
        sim.bench.set(pin, 0);
    }
    let expected: Vec<u32> = (0..LINES).cycle().take(190).collect();
    assert_eq!(lines_after(&mut sim, 0, 190), expected);
    assert_clean(&mut sim);
}

#[test]
fn every_bus_width_and_pace_carries_the_picture() {
    for (bits, data_clock) in [(2, "2 MHz"), (4, "500 kHz"), (8, "100 kHz"), (16, "1 MHz")] {
        let extra = format!("panel.data_bits = {bits}\npanel.max_data_clock = \"{data_clock}\"");
        let text = ferro(&extra)
            .replace("= 40", "= 48")
            .replace("50 us", "100 us");
        let mut sim = simulate(&text);
        scribble(&mut sim, &mut fastrand::Rng::with_seed(bits));
        sim.settle().unwrap();
        assert_glass_is_memory(&mut sim);
        sim.set("display_on", 0).unwrap();
        sim.settle().unwrap();
        assert!(sim.picture().iter().all(|&level| level == 0));
        assert_clean(&mut sim);
    }
}

/// The longest that any line goes without being sent, and the bound that `check` prints. A host
/// keeps the queue full of the first eight lines, so the others have only refresh.
fn longest_wait(extra: &str, vsync: u64, writes: bool) -> (u64, u64) {
    let mut sim = simulate(&ferro(extra).replace("height = 48", "height = 20"));
    panel(&mut sim).frame_hsyncs = Some(vsync);
    let bound = printed(&sim, "refresh")[0];
    while sim.clocks() < 3 * bound {
        if writes {
            (0..8).for_each(|line| touch(&mut sim, line));
        }
        sim.run(line_clocks(&sim));
    }
    let (mut seen, mut longest) = ([0; 20], 0);
    let end = (0..20).map(|line| (3 * bound, line));
    for (clock, line) in arrivals(&mut sim, 0).into_iter().chain(end) {
        let before = std::mem::replace(&mut seen[line as usize], clock);
        longest = longest.max(clock.saturating_sub(before));
    }
    assert_clean(&mut sim);
    (longest, bound)
}

#[test]
fn under_any_vsync_every_line_is_refreshed_within_the_printed_bound() {
    for (m, n) in [(4, 3), (1, 5), (3, 0)] {
        let frame = u64::from(20 * (m + n) / m);
        let waits = [1, 7, 20, frame - 2, frame + 3].map(|vsync| {
            let (longest, bound) = longest_wait(&ratio(m, n), vsync, true);
            assert!(longest <= bound, "{m}:{n}, VSYNC every {vsync}");
            longest * 100 / bound
        });
        assert!(waits.iter().any(|&percent| percent > 80), "{waits:?}");
    }
}

#[test]
fn low_power_refresh_outlasts_a_vsync_of_fixed_period() {
    let (longest, bound) = longest_wait(&(ratio(4, 1) + "scan.low_power = true"), 200, false);
    assert!(longest <= bound, "{longest} of {bound}");
}

#[test]
#[ignore = "slow: tools/test --slow"]
fn no_period_of_vsync_starves_a_line() {
    for extra in [
        ratio(4, 3),
        ratio(7, 2) + "scan.early_end = false",
        ratio(1, 1),
    ] {
        for (vsync, writes) in (1..90).flat_map(|vsync| [(vsync, false), (vsync, true)]) {
            let (longest, bound) = longest_wait(&extra, vsync, writes);
            assert!(longest <= bound, "{extra}, VSYNC every {vsync}");
        }
    }
}

#[test]
fn vsync_restarts_each_lap_once() {
    let mut sim = simulate(&ferro(""));
    panel(&mut sim).frame_hsyncs = Some(31);
    let laps = [0..29, 0..LINES, 0..14, 0..LINES, 0..14, 0..1];
    let expected = Vec::from_iter(laps.into_iter().flatten());
    assert_eq!(lines_after(&mut sim, 0, expected.len()), expected);
    assert_clean(&mut sim);
}
