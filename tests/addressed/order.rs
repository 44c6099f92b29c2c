//! The order of the lines at the pins.

use crate::kit::*;

#[test]
fn written_lines_come_between_runs_of_refresh() {
    for text in both(&ratio(4, 3)) {
        let mut sim = simulate(&text);
        lines_after(&mut sim, 0, 1);
        for line in [30, 12, 41] {
            touch(&mut sim, line);
        }
        let order = lines_after(&mut sim, 0, 13);
        assert_eq!(order, [0, 1, 2, 3, 30, 12, 41, 4, 5, 6, 7, 8, 9]);
        assert_clean(&mut sim);
    }
}

#[test]
fn a_full_queue_gives_exactly_m_to_n() {
    for (m, n) in [(32, 8), (6, 4), (1, 1), (1, 9)] {
        for text in [
            sharp(&ratio(m, n)),
            ferro(&(ratio(m, n) + "panel.vsync = false")),
        ] {
            let mut sim = simulate(&text);
            // The lines are written faster than they leave, even from the first phase on.
            (0..LINES).rev().for_each(|line| touch(&mut sim, line));
            let (mut refresh, mut written) = ((0..LINES).cycle(), (0..LINES).rev());
            let mut expected = Vec::new();
            for _ in 0..4 {
                expected.extend(refresh.by_ref().take(m as usize));
                expected.extend(written.by_ref().take(n as usize));
            }
            assert_eq!(lines_after(&mut sim, 0, expected.len()), expected, "{text}");
            assert_clean(&mut sim);
        }
    }
}

#[test]
fn a_line_written_during_a_partial_phase_waits_for_the_swap() {
    for text in both(&ratio(4, 8)) {
        let mut sim = simulate(&text);
        for line in [20, 21, 22, 23] {
            touch(&mut sim, line);
        }
        lines_after(&mut sim, 0, 5);
        touch(&mut sim, 40);
        let order = lines_after(&mut sim, 0, 14);
        assert_eq!(order, [0, 1, 2, 3, 20, 21, 22, 23, 4, 5, 6, 7, 40, 8]);
    }
}

#[test]
fn a_line_is_queued_once_however_often_it_is_written() {
    for text in both(&ratio(4, 8)) {
        let mut sim = simulate(&text);
        for line in [20, 21, 20, 20, 21, 22, 20] {
            touch(&mut sim, line);
        }
        let order = lines_after(&mut sim, 0, 12);
        assert_eq!(order, [0, 1, 2, 3, 20, 21, 22, 4, 5, 6, 7, 8]);
    }
}

#[test]
fn a_write_at_any_clock_of_a_lines_journey_reaches_the_glass() {
    // With no refresh, only the queue can bring the second write to the glass.
    for text in both(&ratio(0, 1)) {
        let mut sim = simulate(&text);
        sim.settle().unwrap();
        for delay in 0..2 * line_clocks(&sim) {
            let (address, from) = (sim.row_address(7), sim.clocks());
            sim.write(address, &[0xff]).unwrap();
            sim.run(delay);
            sim.write(address, &[0xfe]).unwrap();
            sim.run(6 * line_clocks(&sim));
            assert_eq!(sim.picture().get_pixel(0, 7).0, [0; 3], "delay {delay}");
            assert!(matches!(
                arrivals(&mut sim, from)[..],
                [(_, 7)] | [(_, 7), (_, 7)]
            ));
        }
        assert_clean(&mut sim);
    }
}

#[test]
fn refresh_wraps_after_the_last_line() {
    for text in both("") {
        let expected: Vec<u32> = (0..LINES).cycle().take(3 * LINES as usize).collect();
        let mut sim = simulate(&text);
        assert_eq!(lines_after(&mut sim, 0, expected.len()), expected);
        assert_clean(&mut sim);
    }
}

#[test]
fn without_the_early_end_an_empty_partial_phase_keeps_its_slots() {
    let extra = ratio(3, 2) + "scan.early_end = false";
    let mut sim = simulate(&sharp(&extra));
    touch(&mut sim, 30);
    let order = lines_after(&mut sim, 0, 11);
    assert_eq!(order, [0, 1, 2, 30, 30, 3, 4, 5, 5, 5, 6]);
    assert_clean(&mut sim);

    let mut sim = simulate(&ferro(&extra));
    touch(&mut sim, 30);
    assert_eq!(lines_after(&mut sim, 0, 8), [0, 1, 2, 30, 3, 4, 5, 6]);
    let (times, line) = (arrivals(&mut sim, 0), line_clocks(&sim));
    let slots: Vec<_> = times[..8]
        .iter()
        .map(|a| (a.0 - times[0].0) / line)
        .collect();
    assert_eq!(slots, [0, 1, 2, 3, 5, 6, 7, 10]);
    assert_clean(&mut sim);
}

#[test]
fn the_ratio_register_applies_while_running() {
    for text in both(&ratio(4, 3)) {
        let mut sim = simulate(&text);
        assert_eq!(refresh_runs(&mut sim, 3), [4; 3]);
        sim.set("refresh_lines", 7).unwrap();
        assert_eq!(refresh_runs(&mut sim, 3), [7; 3]);
        assert_eq!(sim.get("partial_lines").unwrap(), 3);
        assert_clean(&mut sim);
    }
}

#[test]
fn a_deferred_change_waits_for_the_frames_end() {
    for text in both(&(ratio(2, 1) + "scan.change = \"frame\"")) {
        let mut sim = simulate(&text);
        next_lines(&mut sim, 1);
        sim.set("refresh_lines", 5).unwrap();
        assert_eq!(refresh_runs(&mut sim, 12), [2; 12]);
        while next_lines(&mut sim, 1) != [0] {}
        assert_eq!(refresh_runs(&mut sim, 3), [5; 3]);
        assert_clean(&mut sim);
    }
}

#[test]
fn any_ratio_in_the_register_still_shows_a_write() {
    for text in both(&ratio(4, 3)) {
        for (m, n) in [(0, 0), (0, 63), (63, 0), (1, 0)] {
            let mut sim = simulate(&text);
            sim.set("refresh_lines", m).unwrap();
            sim.set("partial_lines", n).unwrap();
            touch(&mut sim, 40);
            sim.settle().unwrap();
            assert_eq!(sim.picture().get_pixel(0, 40).0, [0; 3], "{m}:{n}");
            assert_clean(&mut sim);
        }
    }
}

#[test]
fn low_power_refreshes_slowly_and_still_shows_writes_at_once() {
    for text in both(&(ratio(4, 3) + "scan.low_power = true")) {
        let mut sim = simulate(&text);
        await_idle(&mut sim);
        let (from, line) = (sim.clocks(), line_clocks(&sim));
        sim.run(640 * line);
        let lines: Vec<u32> = arrivals(&mut sim, from).iter().map(|a| a.1).collect();
        assert!((8..=12).contains(&lines.len()), "{lines:?}");
        assert!(lines.iter().copied().eq(0..lines.len() as u32));

        touch(&mut sim, 40);
        sim.run(11 * line);
        assert_eq!(sim.picture().get_pixel(0, 40).0, [0; 3]);
        scribble(&mut sim, &mut fastrand::Rng::with_seed(1));
        sim.settle().unwrap();
        assert_glass_is_memory(&mut sim);

        sim.set("low_power", 0).unwrap();
        let from = sim.clocks();
        sim.run(40 * line);
        assert!(arrivals(&mut sim, from).len() > 35);
        assert_clean(&mut sim);
    }
}
