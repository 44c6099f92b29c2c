//! `scan.preempt`: a lone write goes next, and refresh keeps its bound.

use fastrand::Rng;

use crate::kit::*;

#[test]
fn a_lone_write_is_on_a_sharp_within_two_and_a_half_lines() {
    for (text, most) in [
        (
            preset("LS027B7DH01", "clock = '8 MHz'\nscan.preempt = true"),
            2.5,
        ),
        (ferro("scan.preempt = true\nscan.table = 'none'"), 3.5),
    ] {
        let (mut sim, mut random) = (simulate(&text), Rng::with_seed(1));
        sim.settle().unwrap();
        let line = line_clocks(&sim);
        for _ in 0..200 {
            sim.run(random.u64(6 * line..10 * line));
            let (row, from) = (random.u32(..LINES), sim.clocks());
            touch(&mut sim, row);
            await_idle(&mut sim);
            let took = arrivals(&mut sim, from)
                .iter()
                .rfind(|line| line.1 == row)
                .unwrap()
                .0
                - from;
            assert!(
                took as f64 <= most * line as f64 && took <= printed(&sim, "latency")[0],
                "{took} of {line}"
            );
        }
        assert_clean(&mut sim);
    }
}

#[test]
fn refresh_keeps_its_bound_whenever_the_host_writes() {
    let (mut sim, mut random) = (
        simulate(&sharp(&(ratio(4, 3) + "scan.preempt = true"))),
        Rng::with_seed(2),
    );
    sim.settle().unwrap();
    let (from, line) = (sim.clocks(), line_clocks(&sim));
    for _ in 0..3000 {
        // Only refresh sends the even lines.
        touch(&mut sim, random.u32(..LINES) | 1);
        sim.run(random.u64(..12 * line) >> random.u32(..5));
    }
    let lines = arrivals(&mut sim, from);
    for row in (0..LINES).step_by(2) {
        let times = Vec::from_iter(lines.iter().filter(|line| line.1 == row).map(|line| line.0));
        let longest = times
            .windows(2)
            .map(|pair| pair[1] - pair[0])
            .max()
            .unwrap();
        assert!(longest <= printed(&sim, "refresh")[0]);
    }
    assert_clean(&mut sim);
}
