//! The Sharp link: presets, framing, VCOM and power-up.

use fastrand::Rng;
use rowscan::Simulation;
use rowscan::bench::panel::memory_lcd::MemoryLcdModel;

use crate::kit::*;

/// Each model's size, top SCLK in MHz and range of VCOM inversions a second.
type Model = (&'static str, (u32, u32), f64, [f64; 2]);
const MODELS: [Model; 7] = [
    ("LS011B7DH03", (160, 68), 1.1, [57.0, 70.0]),
    ("LS013B7DH03", (128, 128), 1.1, [54.0, 65.0]),
    ("LS013B7DH05", (144, 168), 1.1, [54.0, 65.0]),
    ("LS018B7DH02", (230, 303), 1.0, [54.0, 65.0]),
    ("LS027B7DH01", (400, 240), 2.0, [1.0, 20.0]),
    ("LS032B7DD02", (336, 536), 2.0, [1.0, 10.0]),
    ("LS044Q7DH01", (320, 240), 2.0, [1.0, 20.0]),
];
const MODES: [&str; 2] = ["panel.vcom = \"command\"\n", "panel.vcom = \"pin\"\n"];

fn inversions(sim: &mut Simulation) -> u64 {
    sim.bench.model::<MemoryLcdModel>().unwrap().inversions()
}

/// The nearest that the pins have come to a limit, in seconds.
fn worst(sim: &mut Simulation, rule: &str) -> f64 {
    let log = sim.bench.panel().log();
    let limit = log.limits().iter().find(|limit| limit.rule == rule);
    log.seconds(limit.unwrap().worst.unwrap()).0
}

/// The next transaction, read straight from the pins.
fn transaction(sim: &mut Simulation) -> String {
    let [scs, sclk, si] = ["lcd_scs", "lcd_sclk", "lcd_si"].map(|port| sim.bench.pin(port));
    sim.bench.wait(scs, 1, 100_000).unwrap();
    let (mut bits, mut before) = (String::new(), 0);
    while sim.bench.get(scs) == 1 {
        if std::mem::replace(&mut before, sim.bench.get(sclk)) < before {
            bits += &sim.bench.get(si).to_string();
        }
        sim.run(1);
    }
    bits
}

#[test]
fn every_preset_shows_a_picture_within_its_limits() {
    for (k, (model, size, sclk, [slowest, fastest])) in MODELS.into_iter().enumerate() {
        let extra = format!("clock = \"8 MHz\"\n{}", MODES[k % 2]);
        let mut sim = simulate(&preset(model, &extra));
        assert_eq!(sim.design().size(), size);
        scribble(&mut sim, &mut Rng::with_seed(8));
        sim.settle().unwrap();
        assert_glass_is_memory(&mut sim);
        sim.set("low_power", 1).unwrap();
        while inversions(&mut sim) < 3 {
            sim.run_for(0.01);
            assert_clean(&mut sim);
        }
        assert!(worst(&mut sim, "SCLK period") * sclk >= 0.999e-6, "{model}");
        assert!(worst(&mut sim, "shortest VCOM polarity") >= 1.0 / fastest);
        assert!(worst(&mut sim, "longest VCOM polarity") <= 1.0 / slowest);
    }
}

#[test]
fn the_bits_on_the_wire_are_the_datasheets() {
    for (address_bits, first, second) in [
        (8, "100 00000 01100000", "00000000 00001100"),
        (10, "100 000 0110000000", "000000 0000110000"),
    ] {
        let extra = format!("{}panel.address_bits = {address_bits}", ratio(0, 4));
        let mut sim = simulate(&sharp(&extra).replace("width = 40", "width = 16"));
        assert_eq!(transaction(&mut sim), "0010000000000000");
        sim.write(sim.row_address(5), &[0x01, 0xc0]).unwrap();
        sim.write(sim.row_address(47), &[0xf0, 0x00]).unwrap();
        let lines = format!("{first} 10000000 00000011 {second} 00001111 00000000");
        assert_eq!(
            transaction(&mut sim),
            lines.replace(' ', "") + &"0".repeat(16)
        );
        assert_eq!(transaction(&mut sim), "0100000000000000");
        assert_eq!(transaction(&mut sim), "0000000000000000");
    }
}

#[test]
fn a_padded_line_has_a_nine_bit_address_and_256_clocks() {
    let by_hand = "name = 't'\nhost.bus = 'native'
        panel = { kind = 'memory-lcd', width = 230, height = 303 }\n";
    for text in [by_hand, &preset("LS018B7DH02", "")] {
        let mut sim = simulate(&format!("{text}clock = '4 MHz'\n{}", ratio(0, 4)));
        sim.settle().unwrap();
        let scs = sim.bench.pin("lcd_scs");
        for (row, header) in [
            (0, "1000000100000000"),
            (1, "1000000010000000"),
            (302, "1000000111101001"),
        ] {
            sim.bench.wait(scs, 0, 100_000).unwrap();
            sim.write(sim.row_address(row), &[0xfd]).unwrap();
            let mut bits = std::iter::repeat_with(|| transaction(&mut sim))
                .take(9)
                .find(|bits| bits.len() > 16)
                .unwrap();
            // The second bit is VCOM's.
            bits.replace_range(1..2, "0");
            assert_eq!(
                bits,
                format!("{header}10{}{}", "1".repeat(228), "0".repeat(10 + 16))
            );
        }
        assert_clean(&mut sim);
    }
}

#[test]
fn both_polarities_are_equally_long_when_idle_refreshing_or_saturated() {
    for mode in MODES {
        for (extra, flood) in [
            (ratio(0, 1), false),
            (ratio(4, 3), false),
            (ratio(4, 3), true),
        ] {
            let (mut sim, mut random) = (simulate(&sharp(&(extra + mode))), Rng::with_seed(9));
            let mut times = Vec::new();
            while times.len() < 12 {
                match flood {
                    true => touch(&mut sim, random.u32(..LINES)),
                    false => sim.run(4),
                }
                if inversions(&mut sim) > times.len() as u64 {
                    times.push(sim.clocks());
                }
                assert!(sim.clocks() < 300_000);
            }
            let spans: Vec<_> = times[2..].windows(2).map(|t| t[1] - t[0]).collect();
            assert!(
                spans.iter().all(|span| span.abs_diff(spans[0]) <= 16),
                "{spans:?}"
            );
            assert_clean(&mut sim);
        }
    }
}

#[test]
fn under_load_the_link_carries_pixels_95_percent_of_the_time() {
    let text = preset(
        "LS027B7DH01",
        "clock = \"8 MHz\"\npanel.vcom_rate = \"20 Hz\"",
    );
    let (mut sim, mut random) = (simulate(&text), Rng::with_seed(10));
    next_lines(&mut sim, 1);
    let from = sim.clocks();
    while inversions(&mut sim) < 2 {
        touch(&mut sim, random.u32(..240));
        sim.run(100);
    }
    let pixel_clocks = arrivals(&mut sim, from).len() as u64 * 400 * 4;
    assert!(pixel_clocks * 100 >= (sim.clocks() - from) * 95);
    assert_clean(&mut sim);
}

#[test]
fn display_off_shows_white_and_keeps_the_picture() {
    for mode in MODES {
        let mut sim = simulate(&sharp(mode));
        sim.set("display_on", 0).unwrap();
        scribble(&mut sim, &mut Rng::with_seed(11));
        sim.settle().unwrap();
        assert!(sim.picture().iter().all(|&level| level == 255));
        sim.set("display_on", 1).unwrap();
        sim.run(2);
        assert_glass_is_memory(&mut sim);
        sim.run_for(0.02);
        assert_clean(&mut sim);
    }
}
