//! How long each LED is lit, from the pins.

use rowscan::Simulation;
use rowscan::design::pixels::Format;

use crate::sim::{assert_clean, simulate};
use crate::{hub75, on_times, shown, split, tiny, write_noise, write_pixels};

/// Every LED is lit for its level times one unit, which is returned.
#[track_caller]
fn assert_proportional(sim: &mut Simulation, pixels: &[u32], planes: u32, gamma: f64) -> u32 {
    sim.settle().unwrap();
    let layout = sim.design().bitmap().unwrap().format.layout();
    let top = (1 << planes) - 1;
    let level = |(value, bits): (u32, u32)| match bits > planes && gamma == 1.0 {
        true => value >> (bits - planes),
        false => {
            let share = f64::from(value) / f64::from((1 << bits) - 1);
            (share.powf(gamma) * f64::from(top)).round() as u32
        }
    };
    let times = on_times(sim);
    let unit = times[0][0] / top;
    let light = |&pixel: &u32| split(pixel, layout.channels()).map(|value| level(value) * unit);
    let expected: Vec<_> = pixels.iter().map(light).collect();
    assert_eq!(times, expected, "{:?}", hub75(sim.design()));
    assert_clean(sim);
    unit
}

/// The design shows noise exactly, at the frame rate and the brightness that `check` prints.
#[track_caller]
fn assert_shows_noise(keys: &str) -> Simulation {
    let mut sim = simulate(&tiny(keys));
    let panel = hub75(sim.design());
    let timing = panel.timing;
    let pixels = write_noise(&mut sim, 1);
    // `settle` would wait thousands of frames for a scan that has stopped.
    sim.run(4 * timing.frame_clocks() + 2 * sim.design().memory.erase_clocks());
    assert!(sim.frames() > 1, "the panel is not scanned: {keys}");
    assert_clean(&mut sim);
    let unit = assert_proportional(&mut sim, &pixels, timing.bits, panel.gamma);
    let white = u64::from(unit * timing.top_level());
    assert_eq!(white, timing.white_clocks(panel.brightness), "{keys}");
    let lines = sim.bench.panel().log().lines().iter().rev();
    let tops: Vec<_> = lines.filter(|line| line.1 == 0).take(2).collect();
    assert_eq!(tops[0].0 - tops[1].0, timing.frame_clocks(), "{keys}");
    sim
}

#[test]
fn every_number_of_planes_is_exact() {
    for bits in 1..=10 {
        assert_shows_noise(&format!("grey.bits = {bits}; panel.frame_rate = 2000"));
    }
}

#[test]
fn every_format_is_exact_with_and_without_gamma() {
    for (format, _) in Format::ALL {
        for gamma in [1.0, 2.2] {
            assert_shows_noise(&format!(
                "pixels.format = '{format}'; grey.gamma = {gamma}; panel.width = 19"
            ));
        }
    }
}

#[test]
fn every_value_comes_back_from_the_picture() {
    for bits in [8, 10] {
        let keys = format!("panel.width = 16; grey.bits = {bits}; panel.frame_rate = 2000");
        let mut sim = simulate(&tiny(&keys));
        let pixels: Vec<_> = (0..256)
            .map(|v| v << 16 | (255 - v) << 8 | (v ^ 0x55))
            .collect();
        write_pixels(&mut sim, &pixels);
        sim.settle().unwrap();
        assert_eq!(shown(&mut sim), pixels);
    }
}

#[test]
fn the_picture_undoes_gamma_and_starting_brightness() {
    let keys = "grey.gamma = 2.2; grey.bits = 10; panel.brightness = 100; panel.frame_rate = 800";
    let mut sim = simulate(&tiny(keys));
    write_pixels(&mut sim, &[0xff8040; 80]);
    sim.settle().unwrap();
    assert_eq!(shown(&mut sim), [0xff8040; 80]);
}

#[test]
fn pwm_is_exact() {
    for keys in [
        "grey.bits = 1",
        "grey.bits = 4; pixels.format = 'rgb332'",
        "pixels.format = 'grey4'; panel.blanking = 0",
        "grey.bits = 5; grey.gamma = 2.2",
    ] {
        assert_shows_noise(&format!("grey.method = 'pwm'; {keys}"));
    }
}

#[test]
fn every_geometry_and_timing_is_exact() {
    for keys in [
        "panel.width = 1",
        "panel.width = 2; panel.height = 32; panel.frame_rate = 2000",
        "panel.height = 64; panel.scan = '1/32'; grey.bits = 3",
        "panel.width = 8; panel.chain = 3",
        "panel.blanking = 0",
        "panel.blanking = '1 us'",
        "panel.shift_clock = '8 MHz'; panel.clock_phase = 'falling'",
        "panel.shift_clock = '5 MHz'; panel.blanking = 0",
        "panel.clock_phase = 'falling'",
        "panel.shortest_pulse = '100 ns'; panel.brightness = 1; grey.bits = 4",
        "grey.bits = 1; panel.frame_rate = 1000",
        // The fetch, and not the shift, sets the pace of these.
        "panel.width = 64; grey.bits = 1; panel.frame_rate = 5000",
        "panel.width = 100; grey.bits = 2; panel.frame_rate = 4000; pixels.format = 'rgb565'",
        "panel.width = 80; grey.bits = 1; panel.frame_rate = 5000; pixels.test_pattern = true",
    ] {
        assert_shows_noise(keys);
    }
}

#[test]
fn colour_order_says_which_pin_carries_red() {
    for (order, pin) in [
        ("rgb", 1),
        ("rbg", 1),
        ("grb", 2),
        ("gbr", 4),
        ("brg", 2),
        ("bgr", 4),
    ] {
        let mut sim = assert_shows_noise(&format!("panel.colour_order = '{order}'; grey.bits = 2"));
        write_pixels(&mut sim, &[0xff0000; 80]);
        sim.settle().unwrap();
        let data = ["hub_rgb0", "hub_rgb1"].map(|port| sim.bench.get(sim.bench.pin(port)));
        assert_eq!(data, [pin; 2], "{order}");
    }
}

#[test]
fn fm6126a_panels_are_started() {
    for keys in [
        "panel.width = 16",
        "panel.width = 16; panel.chain = 3; panel.shift_clock = '6 MHz'; grey.bits = 3",
        "panel.width = 32; panel.clock_phase = 'falling'; grey.method = 'pwm'; grey.bits = 2",
    ] {
        assert_shows_noise(&format!("panel.chip = 'FM6126A'; {keys}"));
    }
}

#[test]
fn brightness_scales_every_grey_alike() {
    let mut sim = simulate(&tiny("grey.bits = 4; panel.frame_rate = 10000"));
    let pixels = write_noise(&mut sim, 2);
    assert_eq!(hub75(sim.design()).timing.unit_bits, 4);
    for brightness in [0, 1, 16, 17, 100, 128, 240, 241, 255] {
        sim.set("brightness", brightness).unwrap();
        let unit = assert_proportional(&mut sim, &pixels, 4, 1.0);
        assert_eq!(unit, brightness.div_ceil(16));
    }
}

#[test]
fn brightness_is_clamped() {
    let keys = "grey.bits = 4; panel.frame_rate = 10000; panel.max_brightness = 110";
    assert!(crate::sim::refusal(&tiny(&keys.replace("110", "15"))).contains("at least 16"));
    let mut sim = simulate(&tiny(keys));
    let pixels = write_noise(&mut sim, 3);
    for (brightness, unit) in [(255, 6), (97, 6), (80, 5)] {
        sim.set("brightness", brightness).unwrap();
        assert_eq!(assert_proportional(&mut sim, &pixels, 4, 1.0), unit);
    }
}

#[test]
fn display_off_is_dark_and_keeps_the_picture() {
    let mut sim = simulate(&tiny(""));
    let pixels = write_noise(&mut sim, 4);
    for (on, expected) in [(0, vec![0; 80]), (1, pixels)] {
        sim.set("display_on", on).unwrap();
        sim.settle().unwrap();
        assert_eq!(shown(&mut sim), expected);
    }
    assert_clean(&mut sim);
}

#[test]
fn a_write_is_lit_within_the_printed_latency() {
    let mut sim = simulate(&tiny("grey.bits = 1; panel.frame_rate = 20000"));
    let timing = hub75(sim.design()).timing;
    let bound = timing.frame_clocks() + 3 * timing.row_clocks();
    let data = sim.bench.pin("hub_rgb0");
    for delay in (0..timing.frame_clocks()).step_by(23) {
        sim.write(sim.row_address(0), &[0; 4]).unwrap();
        sim.settle().unwrap();
        sim.run(delay);
        let written = sim.clocks();
        sim.write(sim.row_address(0), &[0xff; 4]).unwrap();
        sim.bench.wait(data, 7, bound).unwrap();
        for (port, value) in [("hub_lat", 1), ("hub_oe_n", 0), ("hub_oe_n", 1)] {
            sim.bench.wait(sim.bench.pin(port), value, bound).unwrap();
        }
        assert!(sim.clocks() - written <= bound);
    }
}
