//! How soon a write is shown, and how well the link is used.

use fastrand::Rng;

use crate::kit::*;
use crate::sim;

/// The clocks of a 240-pixel line's own bytes, at two clocks a bit.
const LINE: u64 = 240 * 16 * 2;

#[test]
fn a_lone_write_is_on_the_glass_within_two_and_a_half_lines() {
    let design = quick("ST7789-240x240", "clock = '48 MHz'\npanel.height = 30");
    let worst = |design: &str| {
        let (mut sim, mut random) = (sim::simulate(design), Rng::with_seed(1));
        await_field(&mut sim, "busy", 0);
        let wait = |_| {
            sim.run(random.u64(5 * LINE..9 * LINE));
            let (row, from) = (random.u32(..30), sim.clocks());
            sim.write(sim.row_address(row), &[1, 2]).unwrap();
            await_field(&mut sim, "busy", 0);
            let lines = arrivals(&mut sim, from);
            lines.iter().rfind(|line| line.1 == row).unwrap().0 - from
        };
        let worst = (0..60).map(wait).max().unwrap();
        assert!(worst <= printed(&sim, "latency")[0]);
        sim::assert_clean(&mut sim);
        worst as f64 / LINE as f64
    };
    assert!(worst(&design) <= 2.1);
    assert!(worst(&format!("{design}scan.preempt = false")) > 4.0);
}

#[test]
fn under_load_the_link_carries_pixels_with_sck_at_half_the_clock() {
    let (mut sim, tap) = tapped(&quick("ST7789-240x240", "clock = '48 MHz'"));
    await_field(&mut sim, "busy", 0);
    let (bytes, mut random, from) = (record_bytes(&tap), Rng::with_seed(2), sim.clocks());
    while sim.clocks() < from + 300 * LINE {
        sim.write(sim.row_address(random.u32(..240)), &[1, 2])
            .unwrap();
        sim.run(LINE / 4);
    }
    let share =
        (arrivals(&mut sim, from).len() as u64 * LINE) as f64 / (sim.clocks() - from) as f64;
    assert!(share >= 0.98, "{share}");
    let bytes = bytes.borrow();
    assert!(
        bytes
            .windows(2)
            .filter(|pair| pair[1].0 - pair[0].0 == 16)
            .count()
            > bytes.len() * 99 / 100
    );
    sim::assert_clean(&mut sim);
}

#[test]
fn neighbouring_lines_share_one_window() {
    let (mut sim, tap) = tapped(&tft("scan.refresh_lines = 0"));
    sim.settle().unwrap();
    let bytes = record_bytes(&tap);
    sim.write(sim.row_address(12), &[1, 2]).unwrap();
    await_field(&mut sim, "busy", 0);
    bytes.borrow_mut().clear();
    for row in [4, 5, 6, 7, 8, 19, 0, 1] {
        sim.write(sim.row_address(row), &[1, 2]).unwrap();
    }
    await_field(&mut sim, "busy", 0);
    let bytes = bytes.borrow();
    let windows = bytes
        .windows(3)
        .filter(|three| (three[0].1, three[0].2) == (false, 0x2b));
    assert_eq!(Vec::from_iter(windows.map(|three| three[2].2)), [4, 19, 0]);
    assert_eq!(bytes.len(), 3 * 6 + 8 * 24 * 2);
}

#[test]
fn no_line_takes_longer_than_check_says() {
    let links = [
        "",
        "panel.interface = '8080'",
        "panel.interface = '3-wire'\npanel.max_sck = '1 MHz'",
    ];
    for link in links.into_iter().chain(["panel.interface = 'i2c'"]) {
        for source in [
            "",
            "text.cell = '5x8'",
            "pixels = { format = 'index4', scale = 2, test_pattern = true }",
        ] {
            let keys = format!("{link}\n{source}\nscan.refresh_lines = 0");
            let designs = [oled(&keys), tft(&keys)];
            for design in designs
                .iter()
                .take(if link.contains("i2c") { 1 } else { 2 })
            {
                let mut sim = sim::simulate(design);
                await_field(&mut sim, "busy", 0);
                assert!(sim.clocks() <= sim.design().traits.start_up.clocks(sim.design().clock));
                let from = sim.clocks();
                for row in (0..sim.design().memory.contents.rows).rev() {
                    sim.write(sim.row_address(row), &[1, 2]).unwrap();
                }
                await_field(&mut sim, "busy", 0);
                let (lines, most) = (arrivals(&mut sim, from), settings(&sim).line_clocks());
                let slowest = lines
                    .windows(2)
                    .map(|pair| pair[1].0 - pair[0].0)
                    .max()
                    .unwrap();
                assert!(
                    slowest <= most && 3 * slowest > most,
                    "{slowest} of {most} in\n{design}"
                );
            }
        }
    }
}
