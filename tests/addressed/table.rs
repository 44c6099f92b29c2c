//! The ratio table, the temperature flag and the heater.

use rowscan::Simulation;

use crate::kit::*;

fn sense(sim: &mut Simulation, degrees: i8) {
    let value = degrees.cast_unsigned().into();
    match sim.bench.find("temperature") {
        Some(pin) => sim.bench.set(pin, value),
        None => sim.set("temperature", value).unwrap(),
    }
    sim.run(16);
}

/// A design whose model has given its first temperature, so that a test can give others.
fn running(text: &str) -> Simulation {
    let mut sim = simulate(text);
    sim.run(16);
    sim
}

fn in_force(sim: &mut Simulation) -> [u32; 2] {
    ["refresh_lines", "partial_lines"].map(|field| sim.get(field).unwrap())
}

#[test]
fn image_type_and_temperature_choose_the_ratio_at_the_pins() {
    let table = "scan.ratios.text = [[5, 1], [4, 2], [3, 3], [2, 4]]
        scan.ratios.fine_photo = [[9, 5], [8, 6], [7, 7], [6, 8]]";
    for text in both(table) {
        let mut sim = running(&text);
        for (image_type, coldest) in [(0, [5, 1]), (4, [9, 5]), (7, [9, 5])] {
            sim.set("image_type", image_type).unwrap();
            for (flag, degrees) in (0..).zip([-20, 15, 25, 60]) {
                sense(&mut sim, degrees);
                let m = coldest[0] - flag;
                assert_eq!(in_force(&mut sim), [m, coldest[1] + flag]);
                assert_eq!(refresh_runs(&mut sim, 2), [m as usize; 2]);
            }
        }
        assert_clean(&mut sim);
    }
}

#[test]
fn cold_glass_and_photos_get_more_refresh() {
    let mut sim = running(&ferro(""));
    let shares: Vec<[f64; 4]> = (0..5)
        .map(|image_type| {
            sim.set("image_type", image_type).unwrap();
            [0, 15, 25, 40].map(|degrees| {
                sense(&mut sim, degrees);
                let [m, n] = in_force(&mut sim);
                f64::from(m) / f64::from(n)
            })
        })
        .collect();
    assert!(shares.iter().all(|row| row.is_sorted_by(|a, b| a > b)));
    assert!(shares.is_sorted_by(|a, b| a.iter().zip(b).all(|(a, b)| a < b)));
}

#[test]
fn the_host_rewrites_a_table_in_ram() {
    for text in both("scan.table = \"ram\"\nscan.image_type = \"line-art\"") {
        let mut sim = running(&text);
        assert_eq!(in_force(&mut sim), [4, 4]);
        sim.set("table_index", 4 + 2).unwrap();
        sim.set("table_refresh_lines", 11).unwrap();
        sim.set("table_partial_lines", 2).unwrap();
        assert_eq!(refresh_runs(&mut sim, 2), [11; 2]);
        assert_eq!(in_force(&mut sim), [11, 2]);
        sim.set("table_refresh_lines", 63).unwrap();
        sim.set("table_partial_lines", 63).unwrap();
        sim.run(16);
        assert_eq!(in_force(&mut sim), [63, 63]);
        sense(&mut sim, 50);
        assert_eq!(in_force(&mut sim), [4, 6]);
        assert_clean(&mut sim);
    }
    assert!(simulate(&ferro("")).set("table_index", 0).is_err());
}

#[test]
fn the_switch_chooses_between_two_threshold_tables() {
    let extra = "scan.table = \"rom\"
        scan.thresholds_a = [-5, 0, 30]
        scan.thresholds_b = [-127, 31, 127]";
    for text in both(extra) {
        let mut sim = running(&text);
        for (switch, thresholds) in (0..).zip([[-5, 0, 30], [-127, 31, 127]]) {
            sim.set("use_thresholds_b", switch).unwrap();
            for degrees in i8::MIN..=i8::MAX {
                sense(&mut sim, degrees);
                let flag = thresholds.iter().filter(|&&t| degrees >= t).count();
                assert_eq!(sim.get("temperature_flag").unwrap(), flag as u32);
                assert_eq!(sim.get("temperature").unwrap() as i8, degrees);
            }
        }
    }
}

#[test]
fn the_heater_has_hysteresis() {
    for text in both("scan.heater = true\nscan.heater_below = -1\nscan.heater_hysteresis = 4") {
        let mut sim = running(&text);
        for (degrees, on) in [(20, 0), (-1, 0), (-2, 1), (2, 1), (3, 0), (0, 0), (-90, 1)] {
            sense(&mut sim, degrees);
            assert_eq!(sim.bench.get(sim.bench.pin("heater")), on, "{degrees}");
            assert_eq!(sim.get("heater").unwrap(), on);
        }
        sim.reset();
        assert_eq!(sim.bench.get(sim.bench.pin("heater")), 0);
    }
}

#[test]
fn a_reading_whose_bits_change_apart_does_not_start_the_heater() {
    let mut sim = running(&ferro(""));
    let (sensor, heater) = (sim.bench.pin("temperature"), sim.bench.pin("heater"));
    for (value, clocks) in [(31, 20), (0, 2), (32, 20), (0, 1), (31, 20)] {
        sim.bench.set(sensor, value);
        assert!(sim.bench.wait(heater, 1, clocks).is_err());
    }
}

/// M is 2 more than the temperature flag.
const BY_FLAG: &str = "scan.ratios.text = [[2, 1], [3, 1], [4, 1], [5, 1]]\n";

fn drive(sim: &mut Simulation, port: &str, value: u32) {
    sim.bench.set(sim.bench.pin(port), value);
    sim.run(16);
}

/// M at the pins of a design with `early_end = false`, which repeats or skips a slot after each run.
fn idle_run(sim: &mut Simulation) -> usize {
    next_lines(sim, 8);
    let from = sim.clocks();
    next_lines(sim, 16);
    let (lines, slot) = (arrivals(sim, from), line_clocks(sim));
    let is_spare = |k: &usize| match sim.bench.find("flc_hsync") {
        Some(_) => lines[*k].0 - lines[k - 1].0 > slot,
        None => lines[*k].1 == lines[k - 1].1,
    };
    let ends = Vec::from_iter((1..16).filter(is_spare));
    ends[1] - ends[0] - usize::from(sim.bench.find("flc_hsync").is_none())
}

#[test]
fn a_design_with_no_registers_has_the_switch_and_the_condition_as_pins() {
    let keys = "scan.threshold_switch = 'port'\nscan.early_end = false
        scan.condition.ratios.text = [[1, 1], [1, 1], [6, 1], [1, 1]]
        host.protocol = 'terminal'\ntext.cell = '5x8'";
    for text in both(&format!("{BY_FLAG}{keys}")) {
        let mut sim = running(&text.replace("native", "stream"));
        assert!(sim.controller.registers().is_empty());
        sim.settle().unwrap();
        // 25 degrees reaches two of table A's thresholds, and one of B's.
        for (switch, condition, m) in [(0, 0, 4), (1, 0, 3), (1, 128, 1), (0, 128, 6), (0, 127, 4)]
        {
            drive(&mut sim, "threshold_switch", switch);
            drive(&mut sim, "condition", condition);
            assert_eq!(idle_run(&mut sim), m, "{switch}, {condition}");
        }
        assert_clean(&mut sim);
    }
}

#[test]
fn a_knob_chooses_among_more_threshold_tables() {
    let more = "scan.more_thresholds = [[30, 40, 50], [0, 5, 25], [-9, 26, 27]]\n";
    for source in ["scan.threshold_switch = 'port'", "scan.thresholds = 'c'"] {
        let mut sim = running(&ferro(&format!("{BY_FLAG}{more}{source}")));
        let by_port = source.contains("port");
        assert_eq!(sim.bench.find("threshold_knob").is_some(), by_port);
        assert_eq!(sim.get("threshold_table"), Ok(if by_port { 0 } else { 2 }));
        for (position, flag) in (0..).zip([2, 1, 0, 3, 1, 1, 1, 1]) {
            match by_port {
                true => drive(&mut sim, "threshold_knob", position),
                false => sim.set("threshold_table", position).unwrap(),
            }
            assert_eq!(refresh_runs(&mut sim, 2), [2 + flag; 2], "{position}");
            assert_eq!(sim.get("threshold_table"), Ok(position));
        }
        assert_clean(&mut sim);
    }
}

#[test]
fn a_second_condition_has_ratios_of_its_own() {
    let keys =
        "scan.table = 'ram'\nscan.condition.threshold = 40\nscan.condition.source = 'register'
        scan.condition.ratios.text = [[9, 1], [8, 1], [7, 1], [6, 1]]";
    for text in both(&format!("{BY_FLAG}{keys}")) {
        let mut sim = running(&text);
        for (reading, degrees, m) in [(39, 25, 4), (40, 25, 7), (255, 0, 9), (0, 0, 2)] {
            sim.set("condition", reading).unwrap();
            sense(&mut sim, degrees);
            assert_eq!(refresh_runs(&mut sim, 2), [m; 2]);
            assert_eq!(sim.get("condition_flag"), Ok((reading >= 40).into()));
        }
        sim.set("table_index", 32).unwrap();
        sim.set("table_refresh_lines", 11).unwrap();
        assert_eq!(refresh_runs(&mut sim, 2), [2; 2]);
        sim.set("condition", 40).unwrap();
        assert_eq!(refresh_runs(&mut sim, 2), [11; 2]);
        // A row that is not given is the same on both sides of the threshold.
        sim.set("image_type", 1).unwrap();
        sim.run(16);
        assert_eq!(in_force(&mut sim), [8, 4]);
        assert_clean(&mut sim);
    }
    let mut sim = running(&ferro("scan.condition = {}"));
    for (reading, ratio) in [(127, [4, 6]), (128, [4, 3])] {
        drive(&mut sim, "condition", reading);
        assert_eq!(
            (in_force(&mut sim), sim.get("condition")),
            (ratio, Ok(reading))
        );
    }
}

#[test]
fn a_design_that_asks_for_no_switch_or_condition_has_none() {
    let verilog = crate::sim::controller(&ferro("")).verilog();
    for word in ["threshold_switch", "threshold_knob", "condition"] {
        assert!(!verilog.contains(word), "{word}");
    }
}
