//! Net DC on character glass over long runs.

use rowscan::Simulation;
use rowscan::bench::panel::{self, Dc, DcReading};

use crate::module::Module;
use crate::sim::{assert_clean, design, simulate};

const DRIVES: [&str; 4] = [
    "segments = 'direct'",
    "segments = 'serial'",
    "segments = 'serial', inversion = 'line'",
    "segments = 'direct', inversion = 'line'",
];

fn dc(sim: &mut Simulation) -> Dc {
    sim.bench.panel().log().dc().unwrap()
}

#[track_caller]
fn assert_idles_without_dc(sim: &mut Simulation) {
    sim.run_for(201.0);
    let worst = dc(sim).long.unwrap();
    println!("{worst}");
    assert!(worst.share < 0.0005, "{worst}");
    assert_clean(sim);
}

/// One cell, with the blink of an HD44780 at a clock too slow for its bus.
fn blinking_cell(drive: &str) -> Simulation {
    let mut sim = simulate(&format!(
        "name = 'lcd'\nclock = '100 kHz'\nhost.bus = 'native'\ntext.blink = '409.6 ms'
        panel = {{ kind = 'character', columns = 1, rows = 1, {drive} }}"
    ));
    sim.set("cursor_block", 1).unwrap();
    sim.set("cursor_blink", 1).unwrap();
    sim
}

#[test]
fn a_blinking_cursor_leaves_no_dc_in_200_seconds() {
    assert_idles_without_dc(&mut blinking_cell(DRIVES[0]));
}

#[test]
#[ignore = "slow: tools/test --slow"]
fn nor_does_it_on_any_drive_or_behind_an_hd44780() {
    for drive in &DRIVES[1..] {
        assert_idles_without_dc(&mut blinking_cell(drive));
    }
    let mut lcd = Module::ready(
        "name = 'lcd'\nclock = '8.9 MHz'\npanel.model = 'glass-8x2'
        host = { bus = '6800', protocol = 'hd44780', timing = '3V' }",
    );
    assert_idles_without_dc(&mut lcd.instruct(&[0x38, 0x0d]).sim);
}

/// The model cannot count frames while the glass is off, so there may have been fewer.
fn over_1000_frames(sim: &mut Simulation) -> DcReading {
    let dc = dc(sim);
    dc.short.unwrap_or(dc.run)
}

/// A host fills the glass, or switches it, the other way in every `period` frames.
fn assert_hosts_leave_little(drive: &str, periods: &[u64]) {
    for (field, on) in [("fill", 0xffff), ("display_on", 1)] {
        let mut sim = simulate(&format!(
            "name = 'dots'\nclock = '128 kHz'\nhost.bus = 'native'\npixels.format = 'mono'
            panel = {{ kind = 'character', columns = 1, rows = 1, {drive} }}"
        ));
        sim.settle().unwrap();
        for &period in periods {
            let start = sim.clocks();
            for turn in 0..1050u64.div_ceil(period) {
                sim.set(field, on * (1 - turn as u32 % 2)).unwrap();
                sim.run(start + (turn + 1) * period * 1600 - sim.clocks());
            }
            let worst = over_1000_frames(&mut sim);
            assert!(worst.share < 0.03, "{field} at {period}: {worst}");
        }
        let worst = over_1000_frames(&mut sim);
        println!("{field}, {drive}: {worst}");
        assert!(field != "fill" || worst.share > 0.001, "nothing changed");
        assert_clean(&mut sim);
    }
}

#[test]
fn a_host_in_step_with_the_frames_leaves_under_3_percent() {
    assert_hosts_leave_little(DRIVES[0], &[1, 2, 3]);
    assert_hosts_leave_little(DRIVES[1], &[1, 3]);
}

#[test]
#[ignore = "slow: tools/test --slow"]
fn no_period_up_to_64_frames_leaves_3_percent() {
    for drive in &DRIVES[..2] {
        assert_hosts_leave_little(drive, &Vec::from_iter(1..=64));
    }
}

/// What the model of `glass-8x2` makes of 201 s of a polarity that only alternates, under a cursor
/// that is on for `blink` frames and off for as many.
fn judge_alternation(blink: u64) -> (f64, Vec<&'static str>) {
    let text = "name = 'lcd'\nclock = '1.28 MHz'\npanel.model = 'glass-8x2'\nhost.bus = 'native'";
    let mut glass = panel::model(&design(text));
    for line in 0..201 * 80 * 16 {
        let (frame, common) = (line / 16, line % 16);
        let cursor = u32::from(common < 8 && (frame / blink).is_multiple_of(2)) * 0b11111;
        glass.observe(1000 * line, &[1, frame as u32 % 2, 1 << common, cursor, 0]);
    }
    let log = glass.log();
    let rules = log.violations().iter().map(|violation| violation.rule);
    (log.dc().unwrap().long.unwrap().share, rules.collect())
}

#[test]
fn the_model_catches_the_slow_dc_of_a_blink_of_33_frames() {
    let (share, rules) = judge_alternation(33);
    assert!((share - 0.0030).abs() < 0.0001, "{share}");
    assert_eq!(rules, ["slow DC"]);
    assert_eq!(judge_alternation(32), (0.0, vec![]));
}
