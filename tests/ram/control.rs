//! The registers: sleep, restart, contrast and backlight. Also TE, and I2C's acknowledge.

use fastrand::Rng;
use rowscan::Simulation;
use rowscan::bench::panel::ram::RamModel;

use crate::kit::*;
use crate::sim;

fn model(sim: &mut Simulation) -> &mut RamModel {
    sim.bench.model().unwrap()
}

fn is_blank(sim: &mut Simulation) -> bool {
    let picture = sim.picture();
    picture.iter().all(|&level| level == picture.as_raw()[0])
}

fn each_chip(keys: &str) -> [String; 3] {
    [
        tft(keys),
        oled(keys),
        quick("ST7565-128x64", &format!("panel.width = 16\n{keys}")),
    ]
}

#[test]
fn busy_lasts_until_the_panel_is_filled_and_lit_at_any_ratio() {
    for keys in ["", "scan.refresh_lines = 0", "scan.low_power = true"] {
        for design in each_chip(keys) {
            let (mut sim, mut random) = (sim::simulate(&design), Rng::with_seed(1));
            let sent = scribble(&mut sim, &mut random);
            await_field(&mut sim, "busy", 0);
            assert!(sim.picture() == sent, "{design}");
            sim.set("panel_restart", 1).unwrap();
            let (from, mut was_dark) = (sim.clocks(), false);
            while sim.get("busy").unwrap() == 1 {
                was_dark = was_dark || is_blank(&mut sim);
                assert!(
                    sim.clocks()
                        < from + 2 * sim.design().traits.start_up.clocks(sim.design().clock)
                );
            }
            assert!(was_dark && sim.picture() == sent, "{design}");
            for on in [0, 1] {
                sim.set("display_on", on).unwrap();
                await_field(&mut sim, "busy", 0);
                assert_eq!(is_blank(&mut sim), on == 0, "{design}");
            }
            sim::assert_clean(&mut sim);
        }
    }
}

#[test]
fn sleep_rests_the_link_and_waking_shows_what_was_written_meanwhile() {
    for design in each_chip("") {
        let (mut sim, mut random) = (sim::simulate(&design), Rng::with_seed(2));
        sim.settle().unwrap();
        sim.set("sleep", 1).unwrap();
        await_field(&mut sim, "asleep", 1);
        assert!(model(&mut sim).is_asleep() && is_blank(&mut sim));
        let (from, sent) = (sim.clocks(), scribble(&mut sim, &mut random));
        sim.run(100_000);
        assert_eq!(arrivals(&mut sim, from), []);
        sim.set("sleep", 0).unwrap();
        await_field(&mut sim, "asleep", 0);
        await_field(&mut sim, "busy", 0);
        assert!(
            !model(&mut sim).is_asleep() && sim.picture() == sent,
            "{design}"
        );
        sim::assert_clean(&mut sim);
    }
}

#[test]
fn no_order_of_requests_misses_a_wait() {
    for design in [tft("panel.wake_period = '1 ms'"), oled("")] {
        let (mut sim, mut random) = (sim::simulate(&design), Rng::with_seed(3));
        let sent = scribble(&mut sim, &mut random);
        for _ in 0..200 {
            let field = random
                .choice(["sleep", "sleep", "display_on", "panel_restart"])
                .unwrap();
            sim.set(field, random.bool().into()).unwrap();
            sim.run(random.u64(..200_000) >> random.u32(..12));
        }
        sim.set("sleep", 0).unwrap();
        sim.set("display_on", 1).unwrap();
        await_field(&mut sim, "busy", 0);
        assert!(sim.picture() == sent);
        sim::assert_clean(&mut sim);
    }
}

#[test]
fn the_contrast_reaches_the_chip_even_with_no_refresh() {
    let mut sim = sim::simulate(&oled("scan.refresh_lines = 0\npanel.contrast = 9"));
    sim.settle().unwrap();
    assert_eq!(model(&mut sim).contrast(), Some(9));
    sim.set("contrast", 200).unwrap();
    sim.run(settings(&sim).settings_clocks());
    assert_eq!(model(&mut sim).contrast(), Some(200));
}

#[test]
fn the_backlight_is_dark_until_the_picture_is_there_and_then_follows_its_register() {
    let mut sim = sim::simulate(&tft("clock = '2.04 MHz'\npanel.backlight = true"));
    let pin = sim.bench.pin("lcd_bl");
    sim.bench.wait(pin, 1, 1_000_000).unwrap();
    assert_eq!(sim.frames(), 1);
    for (field, value, share) in [
        ("brightness", 255, 255),
        ("brightness", 51, 51),
        ("display_on", 0, 0),
    ] {
        sim.set(field, value).unwrap();
        sim.run(2000);
        let high = (0..1020).map(|_| {
            sim.run(1);
            sim.bench.get(pin)
        });
        assert_eq!(high.sum::<u32>(), 4 * share);
    }
}

#[test]
fn a_write_waits_for_te_or_goes_without_one_that_never_comes() {
    for has_te in [true, false] {
        let (mut sim, tap) = tapped(&tft(
            "clock = '6 MHz'\npanel.te = true\nscan.refresh_lines = 0",
        ));
        if !has_te {
            // The chip's first 0x35 never arrives, as if the wire were cut.
            let (mut bits, mut was_high) = (0u8, true);
            *tap.borrow_mut() = Box::new(move |_, pins| {
                if !std::mem::replace(&mut was_high, pins[1] == 1) && was_high {
                    bits = bits << 1 | pins[2] as u8;
                    pins[2] &= u32::from(bits != 0x35 || pins[3] == 1);
                }
            });
        }
        await_field(&mut sim, "busy", 0);
        let (mut random, frame, line) = (Rng::with_seed(4), 100_000, settings(&sim).line_clocks());
        for _ in 0..4 {
            sim.run(random.u64(..frame));
            let from = sim.clocks();
            (3..6).for_each(|row| sim.write(sim.row_address(row), &[0, 0]).unwrap());
            await_field(&mut sim, "busy", 0);
            let times = Vec::from_iter(arrivals(&mut sim, from).into_iter().map(|line| line.0));
            assert!(times.len() == 3 && times[2] - times[0] <= 2 * line);
            assert!(times[0] - from <= printed(&sim, "latency")[0]);
            assert!(if has_te {
                times[0] % frame <= line
            } else {
                times[0] - from >= 3 * frame
            });
        }
    }
}

#[test]
fn a_missing_acknowledge_is_reported_and_the_byte_is_sent_again() {
    let (mut sim, tap) = tapped(&oled(
        "clock = '4 MHz'\npanel.interface = 'i2c'\nscan.refresh_lines = 0",
    ));
    sim.settle().unwrap();
    assert_eq!(sim.get("no_acknowledge").unwrap(), 0);
    // The panel sees an idle bus, but for the clock, whose level it passes back.
    *tap.borrow_mut() = Box::new(|_, pins| pins[2] = 0);
    let sent = scribble(&mut sim, &mut Rng::with_seed(5));
    sim.run(20_000);
    assert_eq!(
        ["no_acknowledge", "busy"].map(|field| sim.get(field).unwrap()),
        [1, 1]
    );
    let mut is_back = false;
    *tap.borrow_mut() = Box::new(move |_, pins| {
        is_back |= pins[1..] == [0, 0];
        pins[2] &= u32::from(is_back);
    });
    await_field(&mut sim, "busy", 0);
    assert!(sim.picture() == sent);
    sim.set("no_acknowledge", 1).unwrap();
    assert_eq!(sim.get("no_acknowledge").unwrap(), 0);
    sim::assert_clean(&mut sim);
}
