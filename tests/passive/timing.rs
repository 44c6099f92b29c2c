//! Frame rate, partial display, and the registers that set them.

use rowscan::design::panel::Panel;
use rowscan::design::reader::Hertz;

use crate::probe::*;
use crate::sim::{self, assert_clean};

/// The clocks in a line, and the rate that they give.
type Entry = (u32, f64);

/// Lines and divider, then the entries near 70 Hz and near 60 Hz.
const PATENT: [(u32, u32, [Entry; 2]); 6] = [
    (160, 1, [(18, 69.4), (21, 59.5)]),
    (130, 1, [(22, 69.9), (26, 59.2)]),
    (100, 1, [(28, 71.4), (33, 60.6)]),
    (70, 2, [(20, 71.4), (24, 59.5)]),
    (40, 4, [(18, 69.4), (21, 59.5)]),
    (10, 16, [(18, 69.4), (21, 59.5)]),
];

fn rate_at_the_pins(probe: &mut Probe, lines: u32, divider: u32, clocks: u32) -> f64 {
    let first = (160 - lines) / 2;
    probe.set(&[
        ("divider", divider),
        ("clocks_per_line", clocks),
        ("first_line", first),
        ("driven_lines", lines),
    ]);
    let frame = probe.frames(1).remove(0);
    assert!(
        frame
            .iter()
            .map(Line::row)
            .eq((first..first + lines).map(Some))
    );
    800e3 / frame.iter().map(|line| line.clocks).sum::<u64>() as f64
}

#[test]
fn the_patents_settings_give_its_rates_and_the_solver_is_as_close() {
    let mut probe = Probe::showing(&electrodes(4, 160, "grey4", ""), |x, _| x);
    let Panel::Passive(phone) = sim::design(&sim::example("phone")).panel else {
        panic!("the phone is passive");
    };
    for (lines, divider, pair) in PATENT {
        for ((clocks, printed), target) in pair.into_iter().zip([70.0, 60.0]) {
            let rate = rate_at_the_pins(&mut probe, lines, divider, clocks);
            assert!((rate - printed).abs() < 0.05, "{lines} lines: {rate}");
            let ours = phone.rate.solve(lines, Hertz(target));
            let solved = rate_at_the_pins(&mut probe, lines, ours.divider, ours.clocks);
            assert!((solved - target).abs() <= (rate - target).abs(), "{ours:?}");
        }
    }
    assert_clean(&mut probe.sim);
}

#[test]
fn facts_hold_the_table_for_partial_displays() {
    let facts = sim::design(&sim::example("phone")).facts();
    let table = facts
        .iter()
        .find(|fact| fact.name == "partial display")
        .unwrap();
    let words = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    let rows: Vec<_> = table.value.lines().skip(1).map(words).collect();
    assert_eq!(rows.len(), 6);
    assert_eq!(rows[0], "160 1 18 69.4 Hz");
    assert_eq!(rows[1], "130 1 22 69.9 Hz");
    assert_eq!(rows[5], "10 13 22 69.9 Hz");
}

#[test]
fn held_changes_take_effect_together_between_frames() {
    let mut probe = Probe::showing(&electrodes(8, 6, "grey4", ""), |x, _| x);
    let mut random = fastrand::Rng::with_seed(1);
    let mut asked = vec![[1, 18, 0, 6, 0]];
    probe.take();
    for _ in 0..60 {
        let first = random.u32(0..6);
        let (lines, uniform) = (random.u32(1..=6 - first), random.u32(0..2));
        let next = [random.u32(1..4), random.u32(17..30), first, lines, uniform];
        let names = [
            "divider",
            "clocks_per_line",
            "first_line",
            "driven_lines",
            "uniform",
        ];
        probe.sim.set("hold", 1).unwrap();
        for (name, value) in names.into_iter().zip(next) {
            probe.sim.set(name, value).unwrap();
            probe.sim.run(random.u64(0..400));
        }
        probe.sim.set("hold", 0).unwrap();
        probe.sim.run(random.u64(0..3000));
        asked.push(next);
    }
    let (mut from, mut changes) = (0, 0);
    for frame in frames(&probe.take()) {
        let is = |&[divider, clocks, first, lines, uniform]: &[u32; 5]| {
            let clock = CYCLE * u64::from(divider);
            frame
                .iter()
                .map(Line::row)
                .eq((first..first + lines).map(Some))
                && frame.iter().all(|line| {
                    line.clocks == clock * u64::from(clocks)
                        && line.selected_with(0) == clock * u64::from(15 + 2 * uniform)
                })
        };
        let later = asked[from..].iter().position(is);
        let later = later.unwrap_or_else(|| panic!("nobody asked for {frame:?}"));
        (from, changes) = (from + later, changes + later.min(1));
    }
    assert!(changes > 30, "{changes}");
    assert_clean(&mut probe.sim);
}

#[test]
fn harmful_values_are_clamped() {
    let mut probe = Probe::showing(&electrodes(8, 6, "grey4", ""), |x, _| x);
    // Divider, clocks, first line, driven lines and uniform; then the clocks and the rows seen.
    for (values, clocks, rows) in [
        ([0, 18, 0, 6, 0], 18, 0..6),
        ([1, 0, 0, 6, 0], 15, 0..6),
        ([2, 14, 0, 6, 0], 30, 0..6),
        ([1, 15, 0, 6, 1], 17, 0..6),
        ([1, 18, 2, 0, 0], 18, 2..3),
        ([1, 18, 4, 7, 0], 18, 4..6),
        ([1, 18, 7, 3, 0], 18, 5..6),
    ] {
        let names = [
            "divider",
            "clocks_per_line",
            "first_line",
            "driven_lines",
            "uniform",
        ];
        probe.set(&names.into_iter().zip(values).collect::<Vec<_>>());
        let frame = probe.frames(1).remove(0);
        assert!(frame.iter().map(Line::row).eq(rows.map(Some)), "{values:?}");
        assert!(
            frame.iter().all(|line| line.clocks == clocks * CYCLE),
            "{values:?}"
        );
    }
    assert_clean(&mut probe.sim);
}

#[test]
fn a_line_too_short_to_shift_is_stretched_evenly() {
    let panel = glass("stn-4bit", 32, 4);
    let text = design("24 MHz", &panel, "frame_rate = '10 kHz'", "grey2", "");
    let mut probe = Probe::showing(&text, |x, y| noise(x, y) & 3);
    probe.set(&[("divider", 0), ("clocks_per_line", 0)]);
    probe.record(0);
    let wave = probe.record(3);
    let falls = wave.windows(2).filter(|two| two[0].1[CL1] > two[1].1[CL1]);
    let falls: Vec<_> = falls.map(|two| two[1].0).collect();
    let line = falls[1] - falls[0];
    assert!((48..300).contains(&line), "{line}");
    assert!(falls.windows(2).all(|two| two[1] - two[0] == line));
    probe.sim.settle().unwrap();
    assert_picture(&mut probe.sim, 0, |x, y| [(noise(x, y) & 3) as u8 * 85; 3]);
    assert_clean(&mut probe.sim);
}

#[test]
fn polarity_turns_with_the_frames_or_every_few_lines_too() {
    let mut probe = Probe::showing(&electrodes(4, 7, "grey4", ""), |x, _| x);
    for (lines, pattern) in [
        (0, "+++++++"),
        (1, "+-+-+-+"),
        (3, "+++---+"),
        (200, "+++++++"),
    ] {
        probe.set(&[("inversion_lines", lines)]);
        let frames = probe.frames(3);
        assert!(
            frames
                .iter()
                .any(|frame| frame[0].polarity != frames[0][0].polarity)
        );
        for frame in frames {
            let sign = |line: &Line| ['-', '+'][usize::from(line.polarity == frame[0].polarity)];
            assert_eq!(frame.iter().map(sign).collect::<String>(), pattern);
            assert!(frame[0].first && !frame[1].first);
        }
    }
}

#[test]
fn no_inversion_line_count_or_option_leaves_dc() {
    for grey in [
        "column_groups = 2",
        "method = 'frc'\nbits = 2",
        "method = 'frc'",
    ] {
        let text = electrodes(8, 6, "grey4", grey);
        let mut sim = sim::simulate(&text);
        draw(&mut sim, |x, y| noise(x, y) & 15);
        let options: &[&str] = match grey.contains("frc") {
            true => &[],
            false => &["by_line", "by_frame", "odd_even"],
        };
        for set in 0..1 << options.len() {
            for (k, name) in options.iter().enumerate() {
                sim.set(name, (set >> k) & 1).unwrap();
            }
            for (lines, every) in (1..=6).flat_map(|lines| (0..=6).map(move |k| (lines, k))) {
                sim.set("driven_lines", lines).unwrap();
                sim.set("inversion_lines", every).unwrap();
                assert_eq!(net_dc(&mut sim), 0.0, "{grey}: {set} {lines} {every}");
            }
        }
        assert_clean(&mut sim);
    }
}

#[test]
fn tall_glass_has_the_longest_inversion_counts_and_none() {
    let mut probe = Probe::showing(&electrodes(2, 260, "grey4", ""), |x, _| x);
    for (lines, expected) in [(0, &[260][..]), (130, &[130, 130]), (255, &[255, 5])] {
        probe.set(&[("inversion_lines", lines)]);
        let frame = &probe.frames(1)[0];
        let runs = frame.chunk_by(|a, b| a.polarity == b.polarity);
        assert_eq!(runs.map(<[Line]>::len).collect::<Vec<_>>(), expected);
    }
}
