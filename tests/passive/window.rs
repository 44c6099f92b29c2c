//! Partial display through a row shift register, and the supply that follows the lines.

use std::ops::Range;

use crate::probe::*;
use crate::sim::{self, assert_clean, refusal};

const ROWS: u32 = 12;

fn shifted(timing: &str, grey: &str) -> String {
    let panel = glass("shift-register", 8, ROWS) + "\npartial_display = true";
    let timing = format!("frame_rate = '200 Hz'\n{timing}");
    design("2 MHz", &panel, &timing, "grey2", grey)
}

fn level(x: u32, y: u32) -> u32 {
    (x + y) % 4
}

#[track_caller]
fn assert_window(probe: &mut Probe, window: Range<u32>) {
    probe.sim.settle().unwrap();
    let shown = |x, y| [u8::from(window.contains(&y)) * level(x, y) as u8 * 85; 3];
    assert_picture(&mut probe.sim, 0, shown);
}

/// The clocks from one first-line marker to the next, and the pulses of CL1 meanwhile.
fn frame_at_the_pins(probe: &mut Probe) -> (u64, usize) {
    let wave = probe.record(1);
    let falls = Vec::from_iter(wave.windows(2).filter(|two| two[0].1[CL1] > two[1].1[CL1]));
    let marked = Vec::from_iter((0..falls.len()).filter(|&k| falls[k][0].1[FLM] == 1));
    let (first, next) = (marked[0], marked[1]);
    (falls[next][1].0 - falls[first][1].0, next - first)
}

#[test]
fn a_row_shift_register_is_stepped_past_the_rows_outside_any_window() {
    for grey in ["method = 'pwm'", "method = 'frc'"] {
        let mut probe = Probe::showing(&shifted("", grey), level);
        for window in [0..12, 0..1, 11..12, 3..7, 8..12, 1..12, 0..11, 5..6] {
            let lines = window.end - window.start;
            probe.set(&[("first_line", window.start), ("driven_lines", lines)]);
            assert_window(&mut probe, window);
            assert_eq!(frame_at_the_pins(&mut probe).1, ROWS as usize);
        }
        assert_clean(&mut probe.sim);
    }
}

#[test]
fn a_window_keeps_the_frame_rate_that_check_prints() {
    // The slow pulse makes a row that is passed by last several cycles of the oscillator.
    for (grey, pulse) in [("pwm", "1 us"), ("frc", "1 us"), ("frc", "20 us")] {
        let timing = format!("first_line = 4\ndriven_lines = 3\ncl1_high = '{pulse}'");
        let text =
            shifted(&timing, &format!("method = '{grey}'\nbits = 4")).replace("2 MHz", "4 MHz");
        let mut probe = Probe::showing(&text.replace("partial_display = true", ""), level);
        assert_window(&mut probe, 4..7);
        let rate = |probe: &mut Probe| 4e6 / frame_at_the_pins(probe).0 as f64;
        let design = probe.sim.design().clone();
        assert!((rate(&mut probe) * design.traits.frame.0 - 1.0).abs() < 1e-9);

        let facts = design.facts();
        let table = facts.iter().find(|fact| fact.name == "partial display");
        for row in table.unwrap().value.lines().skip(1) {
            let numbers = Vec::from_iter(row.split_whitespace().flat_map(str::parse::<f64>));
            let names = ["driven_lines", "divider", "clocks_per_line"];
            let values = numbers.iter().map(|&number| number as u32);
            probe.sim.set("first_line", 0).unwrap();
            probe.set(&Vec::from_iter(names.into_iter().zip(values)));
            assert!((rate(&mut probe) - numbers[3]).abs() < 0.051, "{row}");
            assert!((numbers[3] - 200.0).abs() < 10.0, "{row}");
        }
        assert_clean(&mut probe.sim);
    }
}

#[test]
fn a_window_that_moves_or_crawls_never_selects_two_rows_or_hurries_a_pulse() {
    let mut random = fastrand::Rng::with_seed(2);
    for grey in ["method = 'pwm'", "method = 'frc'"] {
        let text = shifted("cl1_high = '20 us'\nflm_hold = '30 us'", grey);
        let mut probe = Probe::showing(&text, level);
        for turn in 0..60 {
            let (first, lines) = (random.u32(..16), random.u32(..16));
            probe.sim.set("first_line", first).unwrap();
            probe.sim.set("driven_lines", lines).unwrap();
            probe.sim.run(random.u64(..20_000));
            if turn % 20 == 0 {
                probe.sim.reset();
            }
        }
        // The watchdog ends this frame at top speed.
        let slow = [("divider", 63), ("clocks_per_line", 255)];
        probe.set(&[&slow[..], &[("first_line", 2), ("driven_lines", 8)]].concat());
        run_frames(&mut probe.sim, 4);
        assert_eq!(probe.sim.bench.get(probe.sim.bench.pin("lcd_disp")), 0);
        assert_clean(&mut probe.sim);
    }
}

#[test]
fn only_a_design_that_asks_for_a_window_has_its_logic() {
    let has = |text: &str, block: &str| sim::controller(text).verilog().contains(block);
    let plain = shifted("", "").replace("partial_display = true", "");
    assert!(has(&shifted("", ""), "RowSkipper") && has(&shifted("", ""), "SupplyLatch"));
    assert!(!has(&plain, "RowSkipper") && !has(&plain, "SupplyLatch"));
    assert!(!has(&plain, "skipping"));
}

const TABLE: &str = "voltage = 200\nbias = 9\nsupply_by_lines = [[2, 50, 2], [7, 120, 5]]";

fn supplied(interface: &str, keys: &str, timing: &str) -> String {
    let panel = glass(interface, 8, ROWS) + "\n" + keys;
    let timing = format!("frame_rate = '500 Hz'\n{timing}");
    design("4 MHz", &panel, &timing, "grey2", "")
}

/// Each lit frame's lines and its voltage and bias, which may change only as its first line begins.
fn supplies(wave: &Wave, is_direct: bool) -> Vec<(u32, [u32; 2])> {
    let codes = |pins: &[u32]| [pins[pins.len() - 2], pins[pins.len() - 1]];
    let (mut frames, mut marked) = (Vec::new(), false);
    for two in wave.windows(2) {
        let (was, is) = (&two[0].1, &two[1].1);
        let fell = was[CL1] > is[CL1];
        let driven = fell && is[if is_direct { COM } else { ROW_ENABLE }] != 0;
        marked |= fell && was[FLM] == 1;
        match driven && std::mem::take(&mut marked) {
            true => frames.push((0, codes(is))),
            false => assert_eq!(codes(was), codes(is), "at clock {}", two[1].0),
        }
        if let Some(frame) = frames.last_mut() {
            frame.0 += u32::from(driven);
        }
    }
    frames.pop();
    frames
}

fn supply_probe(interface: &str, keys: &str) -> Probe {
    let mut probe = Probe::with(&supplied(interface, keys, ""), &["lcd_voltage", "lcd_bias"]);
    probe.sim.settle().unwrap();
    probe.take();
    probe
}

#[test]
fn a_held_voltage_and_bias_change_in_the_same_clock_as_the_lines() {
    let mut random = fastrand::Rng::with_seed(5);
    for interface in ["electrodes", "shift-register"] {
        let mut probe = supply_probe(
            interface,
            "partial_display = true\nvoltage = 120\nbias = 12",
        );
        for _ in 0..80 {
            let lines = random.u32(1..=ROWS) >> random.u32(..3);
            let lines = lines.max(1);
            probe.sim.set("hold", 1).unwrap();
            for (name, value) in [
                ("voltage", 10 * lines),
                ("driven_lines", lines),
                ("bias", lines),
            ] {
                probe.sim.set(name, value).unwrap();
                probe.sim.run(random.u64(..1500));
            }
            probe.sim.set("hold", 0).unwrap();
            probe.sim.run(random.u64(..9000));
        }
        let mut frames = supplies(&probe.take(), interface == "electrodes");
        frames.dedup();
        assert!(frames.len() > 30, "{frames:?}");
        for (lines, codes) in frames {
            assert_eq!(codes, [10 * lines, lines], "{interface}");
        }
    }
}

#[test]
fn voltage_and_bias_follow_the_lines_that_are_driven_from_the_table() {
    let mut random = fastrand::Rng::with_seed(6);
    for interface in ["electrodes", "shift-register"] {
        let mut probe = supply_probe(interface, TABLE);
        for _ in 0..120 {
            // Some windows are cut short by the bottom of the glass.
            let name = ["first_line", "driven_lines"][random.usize(..2)];
            let value = random.u32(..16) >> u32::from(name == "first_line" && random.bool());
            probe.sim.set(name, value).unwrap();
            probe.sim.run(random.u64(..6000));
        }
        let frames = supplies(&probe.take(), interface == "electrodes");
        assert!(
            [1, 2, 3, 7, 8]
                .iter()
                .all(|&lines| frames.iter().any(|frame| frame.0 == lines))
        );
        for (lines, codes) in frames {
            let wanted = match lines {
                ..=2 => [50, 2],
                3..=7 => [120, 5],
                _ => [200, 9],
            };
            assert_eq!(codes, wanted, "{interface}: {lines} lines");
        }
        probe.set(&[("driven_lines", 2)]);
        // A host that knows nothing of the table trims the full screen.
        probe.sim.write(0x54, &[190, 9, 0, 0]).unwrap();
        run_frames(&mut probe.sim, 2);
        let frames = supplies(&probe.record(2), interface == "electrodes");
        assert_eq!(frames[0].1, [50, 2]);

        probe.set(&[("ignore_table", 1), ("voltage", 33)]);
        run_frames(&mut probe.sim, 2);
        let frames = supplies(&probe.record(2), interface == "electrodes");
        assert_eq!(frames[0].1, [33, 9]);
    }
}

#[test]
fn the_table_holds_from_reset_and_without_registers() {
    let bitmap = supplied("electrodes", TABLE, "driven_lines = 7");
    let terminal = "host = { bus = 'uart', protocol = 'terminal' }\ntext.cell = '5x8'";
    let text = bitmap.replace("host.bus = 'native'\npixels.format = 'grey2'", terminal);
    for text in [bitmap, text] {
        let mut sim = sim::simulate(&text);
        for _ in 0..200 {
            let codes = ["lcd_voltage", "lcd_bias"].map(|port| sim.bench.get(sim.bench.pin(port)));
            assert_eq!(codes, [120, 5]);
            sim.run(97);
        }
    }
}

#[test]
fn check_tabulates_the_supply_for_each_line_count() {
    let panel = glass("electrodes", 8, 100) + "\nvoltage = 9\nsupply_by_lines = [[25, 4, 6]]";
    let facts = sim::design(&design("4 MHz", &panel, "", "mono", "")).facts();
    let table = facts.iter().find(|fact| fact.name == "supply by lines");
    let words = |line: &str| Vec::from_iter(line.split_whitespace()).join(" ");
    let rows = Vec::from_iter(table.unwrap().value.lines().map(words));
    // Alt and Pleshko's bias is 1 + root N. For 25 lines, 6 / root 2.4 is 52 % of 11 / root 2.2.
    assert_eq!(rows[1], "100 1/11.0 100 % 9 0");
    assert!(rows.contains(&"25 1/6.0 52 % 4 6".into()), "{rows:?}");
}

#[test]
fn a_bad_window_or_table_is_refused_with_its_cause() {
    for (interface, keys, timing, words) in [
        ("stn-4bit", "partial_display = true", "", "no row enable"),
        ("stn-4bit", TABLE, "", "no row enable"),
        (
            "electrodes",
            "partial_display = false",
            "first_line = 1",
            "partial_display = true",
        ),
        ("electrodes", "supply_by_lines = []", "", "0 entries"),
        ("electrodes", "supply_by_lines = [[1, 2]]", "", "not three"),
        (
            "electrodes",
            "supply_by_lines = [[13, 2, 3]]",
            "",
            "1 to 12",
        ),
        (
            "electrodes",
            "supply_by_lines = [[1, 2, 16]]",
            "",
            "out of range",
        ),
        (
            "electrodes",
            "supply_by_lines = [[1, 2, 3], [1, 4, 5]]",
            "",
            "two entries",
        ),
        (
            "electrodes",
            "supply_by_lines = [[1, 2, 3]]\nsupply_ports = false",
            "",
            "no ports",
        ),
    ] {
        let said = refusal(&supplied(interface, keys, timing));
        assert!(said.contains(words), "{said}");
    }
}
