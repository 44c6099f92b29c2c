//! The VGA driver with bitmaps, and the monitor that judges it.

use rowscan::bench::{pack_levels, panel};

use crate::sim::{assert_clean, design, example, simulate};
use crate::{Dice, preset, run_past_line, tiny};

#[test]
fn bitmaps_of_each_format_arrive_whole() {
    let cases = [
        ("mono", 1, "10 MHz"),
        ("grey4", 4, "10 MHz"),
        ("rgb332", 3, "10 MHz"),
        ("rgb565", 5, "10 MHz"),
        ("rgb888", 8, "5 MHz"),
        ("grey2", 2, "2.5 MHz"),
    ];
    for (format, red_bits, pixel_clock) in cases {
        let keys = format!(
            "pixels.format = '{format}'\npanel.pixel_clock = '{pixel_clock}'\n\
             panel.colour_bits = 8\npanel.h_polarity = 'positive'"
        );
        let mut sim = simulate(&tiny(37, 5, &keys));
        let (bitmap, mut dice) = (sim.design().bitmap().unwrap().clone(), Dice(5));
        let bits = bitmap.format.layout().bits();
        let levels: Vec<u32> = (0..37 * 5).map(|_| dice.below(1 << bits)).collect();
        for (row, bytes) in (0..).zip(pack_levels(&bitmap, &levels)) {
            sim.write(sim.row_address(row), &bytes).unwrap();
        }
        sim.settle().unwrap();
        let red = |pixel: &image::Rgb<u8>| u32::from(pixel.0[0]) >> (8 - red_bits);
        let wanted = levels.iter().map(|level| level >> (bits - red_bits));
        assert!(sim.picture().pixels().map(red).eq(wanted), "{format}");

        sim.set("display_on", 0).unwrap();
        sim.settle().unwrap();
        assert!(sim.picture().pixels().all(|pixel| pixel.0 == [0; 3]));
        assert_clean(&mut sim);
    }
}

#[test]
fn the_presets_have_the_standard_timings() {
    // The clocks of a line, its sync pulse and a frame, and the level of the pulses.
    let modes = [
        ("vga-640x480", 800, 96, 525, 0),
        ("vga-800x600", 1056, 128, 628, 1),
    ];
    for (model, line, pulse, lines, level) in modes {
        let mut sim = simulate(&preset(model, ""));
        let hs = sim.bench.pin("vga_hs");
        let edges = [level, 1 - level, level].map(|level| {
            sim.bench.wait(hs, level, 2000).unwrap();
            sim.clocks()
        });
        assert_eq!([edges[1] - edges[0], edges[2] - edges[0]], [pulse, line]);
        let tops = [(); 2].map(|()| {
            run_past_line(&mut sim, 0);
            sim.bench.panel().log().lines().back().unwrap().0
        });
        assert_eq!(tops[1] - tops[0], line * lines);
        assert_eq!(sim.bench.get(sim.bench.pin("vga_vs")), 1 - level);
        assert_clean(&mut sim);
    }
}

#[test]
fn the_example_fits_its_boards_spram() {
    assert!(design(&example("vga_bitmap")).memory.huge);
}

/// The rules that the monitor finds broken in three frames of 8x4, each clock passed to `spoil`.
fn broken_rules(spoil: impl Fn(u64, u64, &mut [u32; 6])) -> Vec<&'static str> {
    let mut monitor = panel::model(&design(&tiny(8, 4, "")));
    for clock in 0..3 * 7 * 32 {
        let (x, y) = (clock % 32, clock / 32 % 7);
        let active = u32::from((20..28).contains(&x) && (2..6).contains(&y));
        let mut pins = [(x >= 8).into(), (y >= 1).into(), active, active, 0, 0];
        if clock >= 7 * 32 {
            spoil(x, y, &mut pins);
        }
        monitor.observe(clock, &pins);
    }
    monitor.advance(3 * 7 * 32);
    monitor.log().violations().iter().map(|v| v.rule).collect()
}

#[test]
fn the_monitor_objects_to_each_broken_waveform() {
    assert_eq!(broken_rules(|_, _, _| {}), [""; 0]);
    // Each inverts one pin for a range of clocks in one line.
    let faults = [
        ("line period", 0, 0..1, 3),
        ("longest line", 0, 0..1, 3),
        ("shortest line", 0, 31..32, 3),
        ("hsync width", 0, 8..9, 3),
        ("frame period", 1, 0..32, 6),
        ("vsync width", 1, 0..32, 1),
        ("vsync edge", 1, 0..3, 1),
        ("sync and back porch", 2, 19..20, 3),
        ("active width", 2, 28..29, 3),
        ("active lines", 2, 20..28, 6),
        ("blanking", 4, 30..31, 3),
    ];
    for (rule, pin, clocks, line) in faults {
        let rules = broken_rules(|x, y, pins| {
            pins[pin] ^= u32::from(y == line && clocks.contains(&x));
        });
        assert!(rules.contains(&rule), "{rule}: {rules:?}");
    }
    assert!(broken_rules(|_, _, pins| pins[0] = 1).contains(&"line period"));
}

#[test]
fn the_monitor_objects_to_half_a_pixel() {
    for (late, objects) in [(2, false), (1, true)] {
        let mut monitor = panel::model(&design(&tiny(8, 4, "panel.pixel_clock = '5 MHz'")));
        for clock in 0..3 * 64 {
            let (x, y) = (clock % 64, clock / 64);
            let pixels = |from: u64| u32::from(y == 2 && (from..56).contains(&x));
            let pins = [
                (x >= 16).into(),
                (y >= 1).into(),
                pixels(40),
                pixels(40 + late),
                0,
                0,
            ];
            monitor.observe(clock, &pins);
        }
        let rules: Vec<_> = monitor.log().violations().iter().map(|v| v.rule).collect();
        assert_eq!(rules, ["pixel width"][..usize::from(objects)]);
    }
}
