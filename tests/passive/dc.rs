//! Net DC over long runs: from what the core does by itself, and from a host in step with it.

use std::process::Command;

use rowscan::Simulation;
use rowscan::bench::panel::{self, Dc, PanelModel};

use crate::modules::INTERFACES;
use crate::probe::*;
use crate::sim::{self, assert_clean};

fn dc(sim: &mut Simulation) -> Dc {
    sim.bench.panel().log().dc().unwrap()
}

fn frame_clocks(sim: &Simulation) -> u64 {
    let design = sim.design();
    (design.traits.frame.0 * design.clock_hz()).round() as u64
}

/// Leaves the core alone for 200 s.
#[track_caller]
fn assert_idles_without_dc(mut sim: Simulation, what: &str) {
    sim.run_for(201.0);
    let worst = dc(&mut sim).long.unwrap();
    println!("{what}: {worst}");
    assert!(worst.share < 0.0005, "{what}: {worst}");
    assert_clean(&mut sim);
}

/// One cell of text, with a blinking block on it.
fn blinking(interface: &str, grey: &str, text: &str) -> Simulation {
    let panel = glass(interface, 8, 8);
    let design = design("400 kHz", &panel, "", "mono", grey).replace("pixels.format = 'mono'", "");
    let mut sim = sim::simulate(&format!("{design}[text]\ncell = '5x8'\n{text}"));
    sim.print("A").unwrap();
    sim.set("cursor_block", 1).unwrap();
    sim.set("cursor_blink", 1).unwrap();
    sim
}

/// Each interface with each way of making grey that it has.
fn every_drive() -> impl Iterator<Item = (&'static str, &'static str)> {
    let greys = [
        "bits = 1",
        "method = 'frc'\nbits = 2",
        "method = 'frc'\nbits = 3",
        "method = 'frc'\nbits = 4",
        "method = 'pwm'\nbits = 2",
        "method = 'pwm'\nbits = 2\nby_frame = true\nby_line = true\nuniform = true",
    ];
    let all = INTERFACES.map(|interface| greys.map(|grey| (interface, grey)));
    let exists = |drive: &(&str, &str)| !(drive.0.starts_with("stn") && drive.1.contains("pwm"));
    all.into_iter().flatten().filter(exists)
}

#[test]
fn a_blinking_cursor_leaves_no_dc_in_200_seconds() {
    assert_idles_without_dc(blinking("electrodes", "", ""), "cursor");
}

#[test]
fn every_blink_lasts_whole_rounds_so_each_phase_cancels() {
    // Grey text and a short blink are the hardest: every frame of the round differs.
    for (interface, grey) in [
        ("stn-8bit", "bits = 3"),
        ("stn-4bit-dual", ""),
        (
            "shift-register",
            "method = 'pwm'\nbits = 2\nby_frame = true",
        ),
        ("electrodes", "method = 'pwm'\nbits = 2\nby_frame = true"),
    ] {
        let mut sim = blinking(interface, grey, "blink = '40 ms'");
        sim.settle().unwrap();
        let (mut pictures, mut shares) = (Vec::new(), Vec::new());
        for _ in 0..4 {
            shares.push(net_dc(&mut sim));
            pictures.push(sim.picture());
            run_frames(&mut sim, 1);
        }
        assert_eq!(shares, [0.0; 4], "{interface}");
        assert!(
            pictures.iter().any(|one| *one != pictures[0]),
            "{interface}"
        );
        assert_clean(&mut sim);
    }
}

#[test]
#[ignore = "slow: tools/test --slow"]
fn nothing_that_the_core_does_by_itself_leaves_dc_on_any_drive() {
    for (interface, grey) in every_drive() {
        let what = |act: &str| format!("{act}, {interface}, {}", grey.replace('\n', ", "));
        let mut sim = blinking(interface, grey, "");
        sim.set("top_row", 1).unwrap();
        assert_idles_without_dc(sim, &what("cursor and scroll"));

        // Standby is a strip where the rows allow it.
        let strip = match interface.starts_with("stn") {
            true => "",
            false => "first_line = 3\ndriven_lines = 3",
        };
        let text = design("400 kHz", &glass(interface, 8, 8), strip, "grey4", grey);
        let pattern = text.replace("[panel]", "pixels.test_pattern = true\n[panel]");
        assert_idles_without_dc(sim::simulate(&pattern), &what("test pattern and standby"));
    }
}

/// What a host may do again and again.
#[derive(Clone, Copy, Debug)]
enum Act {
    Flip,
    Rewrite,
    Toggle,
}

/// Two pages, one white and one black.
fn two_pages(panel: &str, grey: &str) -> String {
    let text = design("400 kHz", panel, "", "mono", grey);
    text.replace("[panel]", "pixels.buffers = 2\n[panel]")
}

fn whiten(sim: &mut Simulation) {
    draw(sim, |_, _| 1);
    sim.set("flip", 1).unwrap();
    sim.settle().unwrap();
}

/// Acts once in every `period` frames, for 1,050 frames.
fn keep_step(sim: &mut Simulation, act: Act, period: u64) {
    run_frames(sim, 1);
    let (frame, start, frames) = (frame_clocks(sim), sim.clocks(), sim.frames());
    let turns = 1050u64.div_ceil(period);
    for turn in 0..turns {
        let level = turn as u32 % 2;
        match act {
            Act::Flip => sim.set("flip", 1).unwrap(),
            Act::Rewrite => draw(sim, |_, _| level),
            Act::Toggle => sim.set("display_on", level).unwrap(),
        }
        sim.run(start + (turn + 1) * period * frame - sim.clocks());
    }
    assert_eq!(sim.frames() - frames, turns * period, "the frame rate");
}

/// The most DC over 1,000 frames that each act leaves at any of `periods`.
fn assert_hosts_leave_little(panel: &str, grey: &str, periods: &[u64]) {
    for act in [Act::Flip, Act::Rewrite, Act::Toggle] {
        let mut text = two_pages(panel, grey);
        if let Act::Rewrite = act {
            text = text.replace("buffers = 2", "buffers = 1");
        }
        let mut sim = sim::simulate(&text);
        match act {
            Act::Flip | Act::Toggle => whiten(&mut sim),
            Act::Rewrite => sim.settle().unwrap(),
        }
        for &period in periods {
            keep_step(&mut sim, act, period);
            let worst = dc(&mut sim).short.unwrap();
            assert!(worst.share < 0.03, "{act:?} at {period}: {worst}\n{text}");
        }
        let worst = dc(&mut sim).short.unwrap();
        println!(
            "{act:?} {}: {worst}",
            format!("{panel} {grey}").replace('\n', " ")
        );
        assert!(worst.share > 0.001, "{act:?} does not reach the glass");
        assert_clean(&mut sim);
    }
}

#[test]
fn a_host_in_step_with_the_frames_leaves_under_3_percent() {
    assert_hosts_leave_little(&glass("electrodes", 23, 9), "", &[1, 2, 3, 64]);
}

#[test]
#[ignore = "slow: tools/test --slow"]
fn no_period_up_to_64_frames_leaves_3_percent_on_any_drive() {
    let periods = Vec::from_iter(1..=64);
    assert_hosts_leave_little(&glass("electrodes", 23, 9), "", &periods);
    for (interface, grey) in every_drive() {
        assert_hosts_leave_little(&glass(interface, 8, 4), grey, &[1, 2, 3, 15]);
    }
}

/// The frames of a cycle in which a host has a dot driven.
#[derive(Clone, Copy)]
enum Part {
    Half,
    AnyRun,
    AnyFrames,
}

/// The most that frames of one polarity outnumber the others in 1,000, counting those in a `part` of
/// each `period` against the rest.
fn worst_excess(signs: &[i32], period: usize, part: Part) -> i32 {
    let mut sums = vec![0; period];
    let mut worst = 0;
    for (frame, sign) in signs.iter().enumerate() {
        sums[frame % period] += sign;
        if frame < 1000 {
            continue;
        }
        sums[(frame - 1000) % period] -= signs[frame - 1000];
        let (mut total, mut least, mut most) = (0, 0, 0);
        for sum in &sums {
            total += sum;
            (least, most) = (least.min(total), most.max(total));
        }
        match part {
            Part::AnyFrames => worst = worst.max(sums.iter().map(|sum| sum.abs()).sum()),
            Part::AnyRun => worst = worst.max(2 * (most - least) + total.abs()),
            Part::Half => {
                let mut half: i32 = sums[..period / 2].iter().sum();
                for start in 0..period / 2 {
                    worst = worst.max((2 * half - total).abs());
                    half += sums[start + period / 2] - sums[start];
                }
            }
        }
    }
    worst
}

#[test]
fn no_short_period_follows_the_polarity_from_any_frame_or_phase() {
    for (grey, repeat) in [
        ("method = 'pwm'\nbits = 2", 1024),
        ("method = 'frc'\nbits = 2", 1536),
        ("method = 'frc'\nbits = 3", 1792),
        ("method = 'frc'\nbits = 4", 3840),
    ] {
        let text = design("20 kHz", &glass("electrodes", 2, 2), "", "grey4", grey);
        let mut sim = sim::simulate(&text);
        run_frames(&mut sim, 1);
        let (frame, m) = (frame_clocks(&sim), sim.bench.pin("lcd_m"));
        let signs = Vec::from_iter((0..repeat / 2 + 1001).map(|_| {
            sim.run(frame);
            2 * sim.bench.get(m) as i32 - 1
        }));
        // The second half is the first inverted, so any period under 256 frames cancels in the end.
        let mut halves = signs.iter().zip(&signs[repeat / 2..]);
        assert!(halves.all(|(a, b)| *a == -b), "{grey}");
        assert!(signs.chunk_by(|a, b| a == b).all(|run| run.len() <= 2));
        for period in 1..=64 {
            // At most half the drive voltage is in question, when one line alone is switched.
            for (cycle, part, most) in [
                (2 * period, Part::Half, 59),
                (period, Part::AnyRun, 80),
                (period, Part::AnyFrames, 300),
            ] {
                let excess = worst_excess(&signs, cycle, part);
                assert!(excess <= most, "{grey}: {excess} in a cycle of {cycle}");
            }
        }
    }
}

/// The model's verdict on a recording in which the polarity simply alternates with the frames.
fn with_alternating_polarity(text: &str, wave: Wave) -> Box<dyn PanelModel> {
    let mut model = panel::model(&sim::design(text));
    let (mut was, mut polarity) = (wave[0].1.clone(), 0);
    for (clock, mut pins) in wave {
        polarity ^= u32::from(was[CL1] > pins[CL1] && was[FLM] == 1);
        pins[M] = polarity;
        model.observe(clock, &pins);
        was = pins;
    }
    model
}

#[test]
fn the_model_catches_a_host_in_step_with_a_polarity_that_only_alternates() {
    let text = two_pages(&glass("electrodes", 23, 9), "");
    for (act, period, percent) in [
        (Act::Flip, 1, 25.0),
        (Act::Flip, 3, 8.3),
        (Act::Toggle, 1, 16.7),
    ] {
        let mut probe = Probe::new(&text);
        whiten(&mut probe.sim);
        keep_step(&mut probe.sim, act, period);
        let model = with_alternating_polarity(&text, probe.take());
        let worst = model.log().dc().unwrap().short.unwrap();
        assert!((100.0 * worst.share - percent).abs() < 0.2, "{worst}");
        let says = |violation: &rowscan::Violation| violation.detail.contains("over 1000 frames");
        assert!(model.log().violations().iter().any(says));
    }
}

#[test]
fn sim_prints_the_net_dc_and_puts_it_in_the_summary() {
    let scratch = tempfile::tempdir().unwrap();
    let text = design(
        "2 kHz",
        &glass("electrodes", 2, 2),
        "frame_rate = '10 Hz'",
        "mono",
        "",
    );
    std::fs::write(scratch.path().join("glass.toml"), text).unwrap();
    let run = |frames: &str| {
        let output = Command::new(env!("CARGO_BIN_EXE_rowscan"))
            .args(["sim", "glass.toml", "--frames", frames])
            .current_dir(&scratch)
            .output()
            .unwrap();
        assert!(output.status.success(), "{output:?}");
        let summary = std::fs::read_to_string(scratch.path().join("out/summary.json")).unwrap();
        let summary: serde_json::Value = summary.parse().unwrap();
        (
            String::from_utf8(output.stdout).unwrap(),
            summary["dc"].clone(),
        )
    };
    let (said, dc) = run("20");
    assert!(said.contains("try --frames 2000"), "{said}");
    assert!(dc["worst_1000_frames"].is_null() && dc["frames"].as_u64() >= Some(18));

    let (said, dc) = run("2100");
    for key in ["run", "worst_1000_frames", "worst_200_seconds"] {
        let share = dc[key]["share"].as_f64().unwrap();
        assert!(share < 0.001 && dc[key]["row"].is_u64(), "{dc}");
        assert!(said.contains(&format!("{:.3} %", 100.0 * share)), "{said}");
    }
    assert!(said.contains("over 200 s"), "{said}");
}
