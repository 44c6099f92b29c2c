//! Pulse-width modulation: the valid period, the palette and the waveform options.

use rowscan::flow::Scratch;

use crate::probe::*;
use crate::sim::{self, assert_clean};
use crate::tools::toolbox;

const OPTIONS: [&str; 5] = ["by_line", "by_frame", "odd_even", "staggered", "uniform"];

fn choose(probe: &mut Probe, set: u32) {
    let values = (0..5).map(|k| (set >> k) & 1);
    probe.set(&OPTIONS.into_iter().zip(values).collect::<Vec<_>>());
}

#[test]
fn every_level_has_its_on_time_with_every_option_and_line_length() {
    // Every level comes in each of the four groups.
    let level = |x, y| (x + y) % 16;
    let mut probe = Probe::showing(&electrodes(16, 4, "grey4", "column_groups = 4"), level);
    for set in 0..32 {
        choose(&mut probe, set);
        let extra = set >> 4;
        let valid = 15 + 2 * extra;
        // In order, each frame of one polarity would outlast its partner, and that is DC.
        let mut lengths: Vec<_> = (valid..=64).collect();
        fastrand::Rng::with_seed(set.into()).shuffle(&mut lengths);
        for clocks in lengths {
            probe.sim.set("clocks_per_line", clocks).unwrap();
            for line in probe.frames(1 + u64::from(set >> 1 & 1)).concat() {
                assert_eq!(line.clocks, u64::from(clocks) * CYCLE);
                assert_eq!(line.selected_with(0), u64::from(valid) * CYCLE);
                let last = line
                    .spans
                    .iter()
                    .rposition(|span| span.1.is_some())
                    .unwrap();
                assert!(line.spans[..last].iter().all(|span| span.1 == line.row()));
                assert!(
                    line.spans[last..]
                        .iter()
                        .all(|span| span.2 == line.spans[last].2)
                );
                for x in 0..16 {
                    let wanted = u64::from(level(x, line.row().unwrap()) + extra) * CYCLE;
                    assert_eq!(line.selected_with(1 << x), wanted, "{set:05b} {clocks} {x}");
                }
            }
        }
    }
    assert_clean(&mut probe.sim);
}

#[test]
fn fewer_bits_have_a_shorter_valid_period() {
    for bits in 1..=3 {
        let grey = format!("method = 'pwm'\nbits = {bits}\ncolumn_groups = 8");
        let mut probe = Probe::showing(&electrodes(16, 2, "grey4", &grey), |x, _| x);
        for set in 0..32 {
            choose(&mut probe, set);
            for line in probe.frames(2).concat() {
                let clocks = |columns| (line.selected_with(columns) / CYCLE) as u32;
                assert_eq!(clocks(0), (1 << bits) - 1 + 2 * (set >> 4));
                assert!((0..16).all(|x| clocks(1 << x) == (x >> (4 - bits)) + (set >> 4)));
            }
        }
        assert_clean(&mut probe.sim);
    }
}

#[test]
fn each_option_has_its_shape() {
    const EARLY: &str = "##................";
    const LATE: &str = ".............#####";
    let level = |x, _| [2, 2, 2, 2, 0, 0, 0, 0, 15][x as usize];
    let mut probe = Probe::showing(&electrodes(9, 2, "grey4", "column_groups = 4"), level);
    let mut shapes = |set, places: &[(usize, usize, u32)]| {
        choose(&mut probe, set);
        let frames = probe.frames(2);
        let shape = |&(frame, line, x): &(usize, usize, u32)| frames[frame][line].column(x);
        places.iter().map(shape).collect::<Vec<_>>()
    };
    let each_line = [(0, 0, 0), (0, 1, 0), (1, 0, 0), (1, 1, 0)];
    let each_group = [(0, 0, 0), (0, 0, 1), (0, 0, 2), (0, 0, 3)];
    assert_eq!(shapes(0, &each_line), [EARLY; 4]);
    assert_eq!(shapes(1, &each_line), [EARLY, LATE, EARLY, LATE]);
    let swapped = shapes(3, &each_line);
    assert!(swapped == [EARLY, LATE, LATE, EARLY] || swapped == [LATE, EARLY, EARLY, LATE]);
    assert_eq!(shapes(4, &each_group), [EARLY, LATE, EARLY, LATE]);
    assert_eq!(
        shapes(8, &each_group),
        [EARLY, "#.............####", LATE, "............##...."]
    );
    let ends = [(0, 0, 4), (0, 0, 8)];
    assert_eq!(
        shapes(0, &ends),
        ["..................", "##################"]
    );
    assert_eq!(
        shapes(16, &ends),
        ["#.................", "################.."]
    );
}

#[test]
fn steady_extremes_stop_black_and_white_switching_and_move_no_other_grey() {
    let verilog = |grey| sim::controller(&electrodes(16, 2, "grey4", grey)).verilog();
    let grey = "column_groups = 4\nsteady_extremes = false";
    assert!(verilog(grey).contains("SteadyExtremes"));
    assert!(!verilog("column_groups = 4").contains("SteadyExtremes"));

    let mut probe = Probe::showing(&electrodes(16, 2, "grey4", grey), |x, _| x);
    // Every option but `by_frame`, whose frames would have to be paired.
    for set in (16..32).filter(|set| set & 2 == 0) {
        choose(&mut probe, set);
        let [uniform, steady] = [0, 1].map(|value| {
            probe.set(&[("steady_extremes", value)]);
            probe.frames(1).remove(0)
        });
        for (uniform, steady) in uniform.iter().zip(&steady) {
            assert_eq!(steady.selected_with(0), 17 * CYCLE);
            assert_eq!(steady.column(0), ".".repeat(18));
            assert_eq!(steady.column(15), "#".repeat(18));
            assert_eq!(uniform.selected_with(1), CYCLE);
            assert_eq!(uniform.selected_with(1 << 15), 16 * CYCLE);
            assert!((1..15).all(|x| steady.column(x) == uniform.column(x)));
        }
    }
    assert_clean(&mut probe.sim);

    let grey = "uniform = true\nsteady_extremes = true";
    let panel = glass("shift-register", 16, 2);
    let text = design("4 MHz", &panel, "frame_rate = '500 Hz'", "grey4", grey);
    let mut probe = Probe::showing(&text, |x, _| x);
    assert_picture(&mut probe.sim, 0, |x, _| match x as u8 {
        0 => [0; 3],
        15 => [255; 3],
        level => [(level + 1) * 15; 3],
    });
    assert_clean(&mut probe.sim);
}

/// Each of 24 data lines through the valid period of a frame's first line, with every dot at level 1.
fn data_lines(interface: &str, grey: &str) -> Vec<String> {
    let palette = "palette_red = [1, 1, 1, 1, 1, 1, 1, 1]\npalette_green = [1, 1, 1, 1, 1, 1, 1, 1]
        palette_blue = [1, 1, 1, 1]";
    let (panel, grey) = (glass(interface, 8, 2), format!("{grey}\n{palette}"));
    let text = design("4 MHz", &panel, "frame_rate = '500 Hz'", "rgb332", &grey);
    let mut probe = Probe::showing(&text, |x, y| noise(x, y) & 255);
    let wave = probe.record(1);
    assert_picture(&mut probe.sim, 0, |_, _| [17; 3]);
    assert_clean(&mut probe.sim);

    let mut counts = Vec::new();
    if interface == "electrodes" {
        let line = &frames(&wave)[0][0];
        let count = line.selected_with(0) / 15;
        let clocks = line
            .spans
            .iter()
            .flat_map(|span| vec![span.2; span.0 as usize]);
        counts.extend(clocks.step_by(count as usize));
    } else {
        let mut register = 0u32;
        for two in wave.windows(2) {
            let (was, is) = (&two[0].1, &two[1].1);
            if was[CL2] > is[CL2] {
                register = register << 4 | was[DATA];
            }
            if was[LOAD] > is[LOAD] && (was[FLM] + was[CL1] == 2 || !counts.is_empty()) {
                counts.push(register.reverse_bits() >> 8);
            }
        }
    }
    let shape = |x: u32| {
        String::from_iter(
            counts[..15]
                .iter()
                .map(|dots| ['.', '#'][(dots >> x & 1) as usize]),
        )
    };
    (0..24).map(shape).collect()
}

#[test]
fn each_data_line_of_a_pixel_can_have_its_own_phase() {
    // A group that starts k counts on reaches the count 1 after 15 - k.
    let at = |count: usize| format!("{}#{}", ".".repeat(count), ".".repeat(14 - count));
    for interface in ["electrodes", "shift-register"] {
        for (unit, dots) in [("pixel", 3), ("data-line", 1)] {
            let lines = |keys| data_lines(interface, &format!("{keys}\ngroup_by = '{unit}'"));
            let opposed = (0..24).map(|x| at(14 * (x / dots % 2)));
            assert_eq!(lines("odd_even = true"), Vec::from_iter(opposed));
            let staggered = (0..24).map(|x| at((15 - x / dots % 8) % 15));
            assert_eq!(
                lines("staggered = true\ncolumn_groups = 8"),
                Vec::from_iter(staggered)
            );
        }
    }
}

#[test]
fn by_line_leaves_every_grey_as_it_is_from_one_line_into_the_next() {
    let text = electrodes(14, 6, "grey4", "by_line = true");
    let mut probe = Probe::showing(&text, |x, y| (x + 5 * y) % 14 + 1);
    for two in probe.frames(1)[0].windows(2) {
        assert_eq!(two[0].spans.last().unwrap().2, two[1].spans[0].2);
    }
}

/// The column transitions in a frame, the most in one clock, and the most one way in one clock.
fn switching(probe: &mut Probe, set: u32) -> [u32; 3] {
    choose(probe, set);
    let lines = probe.frames(2).concat();
    let columns: Vec<_> = lines
        .iter()
        .flat_map(|line| &line.spans)
        .map(|span| span.2)
        .collect();
    let pairs = columns.iter().zip(columns.iter().cycle().skip(1));
    let edges = pairs.map(|(was, is)| [is & !was, was & !is].map(u32::count_ones));
    let [total, peak, one_way] = edges.fold([0; 3], |[total, peak, one_way], [up, down]| {
        [
            total + up + down,
            peak.max(up + down),
            one_way.max(up).max(down),
        ]
    });
    [total / 2, peak, one_way]
}

#[test]
fn the_docs_give_what_each_option_does_to_switching() {
    let text = electrodes(32, 16, "grey4", "column_groups = 4");
    let mut flat = Probe::showing(&text, |_, _| 6);
    let mut mixed = Probe::showing(&text, |x, y| noise(x, y) & 15);
    let mut table = String::new();
    for set in [0, 1, 2, 3, 4, 8, 16, 5, 9, 13, 31] {
        let names = (0..5)
            .filter(|k| set >> k & 1 == 1)
            .map(|k| format!("`{}`", OPTIONS[k]));
        let names = names
            .reduce(|all, name| all + ", " + &name)
            .unwrap_or("none".into());
        let ([a, b, c], [d, e, f]) = (switching(&mut flat, set), switching(&mut mixed, set));
        table += &format!("| {names} | {a} | {b} ({c}) | {d} | {e} ({f}) |\n");
    }
    assert_eq!(switching(&mut flat, 1)[0] * 2, switching(&mut flat, 0)[0]);
    let docs = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/passive-grey.md");
    assert!(
        std::fs::read_to_string(docs).unwrap().contains(&table),
        "\n{table}"
    );
}

#[test]
fn colours_go_through_a_palette_of_twenty_registers() {
    let pixel = |x, y| (x * 37 + y * 101) % 256;
    let timing = "frame_rate = '500 Hz'";
    for (interface, method) in [
        ("electrodes", "pwm"),
        ("shift-register", "pwm"),
        ("stn-8bit", "frc"),
    ] {
        let grey = format!("method = '{method}'\npalette_blue = [9, 0, 15, 4]");
        let mut sim = sim::simulate(&design(
            "8 MHz",
            &glass(interface, 16, 4),
            timing,
            "rgb332",
            &grey,
        ));
        draw(&mut sim, pixel);
        let (red, green) = (|k| (5 * k + 3) % 16, |k| 15 - 2 * k);
        for k in 0..8 {
            sim.set(&format!("red_{k}"), red(k)).unwrap();
            sim.set(&format!("green_{k}"), green(k)).unwrap();
        }
        sim.settle().unwrap();
        assert_picture(&mut sim, 0, |x, y| {
            let value = pixel(x, y);
            let blue = [9, 0, 15, 4][value as usize & 3];
            [red(value >> 5), green(value >> 2 & 7), blue].map(|level| level as u8 * 17)
        });
        assert_clean(&mut sim);
    }
}

#[test]
fn twenty_comparators_serve_any_number_of_columns() {
    for width in [4, 24] {
        let verilog = sim::controller(&electrodes(width, 2, "rgb332", "")).verilog();
        let scratch = Scratch::new().unwrap();
        scratch.write("core.v", verilog).unwrap();
        // Eight entries each of red and green, and four of blue.
        let script = "read_verilog core.v; hierarchy -top glass; proc; \
            setattr -set in_grey_scale 1 *PwmGreyScale*/t:$l[et] *PwmGreyScale*/t:$g[et]; \
            flatten; opt_clean; select -assert-count 20 a:in_grey_scale";
        let yosys = toolbox().find("yosys").unwrap();
        scratch.run(&yosys, &["-q", "-p", script]).unwrap();
    }
}

#[test]
fn separately_latched_drivers_take_every_option() {
    let level = |x, y| (x + y) % 16;
    for data_bits in [1, 4] {
        let panel = glass("shift-register", 16, 4) + &format!("\ndata_bits = {data_bits}");
        let text = design(
            "4 MHz",
            &panel,
            "frame_rate = '500 Hz'",
            "grey4",
            "column_groups = 4",
        );
        let mut probe = Probe::showing(&text, level);
        for set in 0..32 {
            choose(&mut probe, set);
            probe.sim.set("clocks_per_line", set).unwrap();
            probe.sim.settle().unwrap();
            assert_picture(&mut probe.sim, 0, |x, y| match level(x, y) as u8 {
                level if set < 16 => [level * 17; 3],
                level => [(level + 1) * 15; 3],
            });
            probe.take();
        }
        assert_eq!(net_dc(&mut probe.sim), 0.0);
        assert_clean(&mut probe.sim);
    }
}

#[test]
fn frame_rate_control_needs_no_valid_period_and_does_not_flicker() {
    let mut probe = Probe::new(&electrodes(30, 4, "grey4", "method = 'frc'"));
    for level in 0..16 {
        draw(&mut probe.sim, |_, _| level);
        probe.sim.settle().unwrap();
        let frames = probe.frames(15);
        for line in frames.iter().flatten() {
            assert_eq!(line.selected_with(0), line.clocks);
            assert_eq!(line.spans[0].2.count_ones(), 2 * level);
        }
        for (x, y) in (0..30).zip((0..4).cycle()) {
            let on = frames
                .iter()
                .filter(|frame| frame[y].spans[0].2 >> x & 1 == 1);
            assert_eq!(on.count() as u32, level);
        }
        let stripes = frames[0][0].spans[0].2 == frames[0][1].spans[0].2;
        assert_eq!(stripes, level % 15 == 0, "{level}");
    }
    assert_clean(&mut probe.sim);
}
