//! What is refused and why, and that all else works.

use rowscan::design::panel::Panel;
use rowscan::design::preset::Preset;
use rowscan::{Controller, Design};

use crate::modules::INTERFACES;
use crate::probe::*;
use crate::sim::{self, assert_clean, refusal};

#[test]
fn refusals_name_the_cause_and_a_way_out() {
    let (qvga, direct) = (glass("stn-4bit", 320, 240), glass("electrodes", 128, 160));
    let shifted = glass("shift-register", 128, 160);
    for (panel, timing, grey, words) in [
        (
            &qvga,
            "",
            "method = 'pwm'",
            ["same pulse", "method = \"frc\""],
        ),
        (
            &qvga,
            "frame_rate = '200 Hz'",
            "",
            ["the best that this design can do is 1", "clock = "],
        ),
        (&qvga, "frame_rate = '2 Hz'", "", ["DC", "at least 10 Hz"]),
        (&qvga, "driven_lines = 10", "", ["every row", "electrodes"]),
        (&qvga, "", "by_line = true", ["PWM", "remove it"]),
        (
            &qvga,
            "oscillator = '7 MHz'",
            "",
            ["too fast", "at most 3 MHz"],
        ),
        (&shifted, "", "", ["the best", "grey.bits = 2"]),
        (
            &direct,
            "oscillator = '100 kHz'",
            "",
            ["41.7 Hz", "grey.bits = 3"],
        ),
        (
            &direct,
            "clocks_per_line = 14",
            "",
            ["out of range", "15 to 255"],
        ),
        (
            &direct,
            "",
            "staggered = true\ncolumn_groups = 1",
            ["one group", "2, 4 or 8"],
        ),
        (
            &direct,
            "",
            "steady_extremes = true",
            ["steady already", "uniform = true"],
        ),
        (
            &direct,
            "",
            "group_by = 'data-line'",
            ["one group", "2, 4 or 8"],
        ),
        (&direct, "", "palette_red = [1]", ["no palette", "rgb332"]),
        (
            &glass("stn-4bit", 30, 8),
            "",
            "",
            ["4 at a time", "width = 32"],
        ),
        (
            &glass("stn-4bit-dual", 32, 9),
            "",
            "",
            ["halves", "height = 10"],
        ),
    ] {
        let said = refusal(&design("12 MHz", panel, timing, "grey4", grey));
        assert!(
            words.iter().all(|word| said.contains(word)),
            "{words:?}\n{said}"
        );
    }
}

#[test]
fn every_preset_makes_a_design_at_its_rate() {
    let presets = Preset::all().unwrap().into_iter().map(|found| found.0);
    let models: Vec<_> = presets.filter(|preset| preset.kind == "passive").collect();
    assert!(models.len() >= 5);
    for Preset { model, .. } in models {
        let text = format!("name = 'glass'\npanel.model = '{model}'\nhost.bus = 'wishbone'");
        let controller = sim::controller(&text);
        let Panel::Passive(panel) = &controller.design().panel else {
            panic!("{model} is passive");
        };
        let error = panel.rate.frame_rate().0 / panel.rate.target.0 - 1.0;
        assert!(error.abs() < 0.005, "{model}: {error}");
    }
}

#[test]
fn random_designs_are_refused_or_keep_their_printed_rate() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut accepted = 0;
    for _ in 0..120 {
        let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
        let format = pick(&["mono", "grey2", "grey4", "rgb332", "rgb565", "rgb888"]);
        let clock = pick(&["2 MHz", "12 MHz", "31 MHz"]);
        let grey = pick(&[
            "",
            "bits = 1",
            "bits = 2",
            "bits = 3\nmethod = 'frc'",
            "bits = 2\nuniform = true\nstaggered = true",
        ]);
        let extra = pick(&[
            "",
            "",
            "cl2_low = '700 ns'",
            "cl1_high = '3 us'",
            "cl_gap = '0 ns'",
            "divider = 3",
            "clocks_per_line = 17",
        ]);
        let more = pick(&[
            "",
            "",
            "glass = 'positive'",
            "colour = true",
            "colour = false",
            "data_bits = 2",
        ]);
        let panel = glass(
            pick(&INTERFACES),
            8 * random.u32(1..4),
            2 * random.u32(2..4),
        ) + "\n"
            + more;
        // Ask for too much, then for the best on offer, so that no time is to spare.
        let text = |rate: &str| {
            design(
                clock,
                &panel,
                &format!("frame_rate = '{rate}'\n{extra}"),
                format,
                grey,
            )
        };
        let said = refusal(&text("900 kHz"));
        let Some(best) = said
            .split("can do is ")
            .nth(1)
            .and_then(|rest| rest.lines().next())
        else {
            continue;
        };
        let text = text(best);
        // Some of those keys belong to some interfaces only.
        if Design::parse(&text).is_err_and(|error| error.to_string().contains("valid here")) {
            continue;
        }
        let mut probe = Probe::showing(&text, |x, y| noise(x, y) & 1);
        let wave = probe.record(1);
        let starts = wave.windows(2).filter(|two| two[0].1[FLM] > two[1].1[FLM]);
        let starts: Vec<_> = starts
            .chain(
                probe
                    .record(1)
                    .windows(2)
                    .filter(|two| two[0].1[FLM] > two[1].1[FLM]),
            )
            .map(|two| two[1].0)
            .collect();
        let design = probe.sim.design();
        let frame = (design.traits.frame.0 * design.clock_hz()).round() as u64;
        assert!(
            starts.len() > 1 && starts.windows(2).all(|two| (two[1] - two[0]) % frame == 0),
            "{text}"
        );
        assert_eq!(probe.sim.violations(), [], "{text}");
        assert_clean(&mut probe.sim);
        accepted += 1;
    }
    assert!(accepted > 40, "{accepted}");
}

#[test]
fn extreme_values_never_panic() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..150 {
        let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
        let timing = [
            pick(&["", "frame_rate = '10 Hz'", "frame_rate = '1e30 Hz'"]),
            pick(&["", "", "oscillator = '41 kHz'", "oscillator = '1e30 Hz'"]),
            pick(&[
                "",
                "",
                "divider = 63",
                "clocks_per_line = 255",
                "cl2_high = '100 us'",
                "power_up = '1 s'",
            ]),
        ];
        let (clock, interface) = (pick(&["1 kHz", "500 MHz"]), pick(&INTERFACES));
        let [width, height] = [(); 2].map(|()| [8, 4096][random.usize(..2)]);
        let text = design(
            clock,
            &glass(interface, width, height),
            &timing.join("\n"),
            "grey2",
            "",
        );
        match Design::parse(&text) {
            Ok(design) if height == 8 => drop(Controller::new(&design).unwrap()),
            Ok(design) => assert!(!design.facts().is_empty()),
            Err(error) => assert!(error.to_string().contains("help"), "{error}"),
        }
    }
}

#[test]
fn the_verilog_is_lint_free() {
    for (interface, format, grey) in [
        ("electrodes", "rgb332", "staggered = true"),
        ("electrodes", "mono", ""),
        ("shift-register", "grey2", "odd_even = true"),
        (
            "shift-register",
            "rgb332",
            "bits = 2\nodd_even = true\ngroup_by = 'data-line'",
        ),
        ("stn-4bit", "grey4", ""),
        ("stn-8bit-dual", "rgb332", ""),
    ] {
        let mut panel = glass(interface, 16, 40);
        if format == "rgb332" && !interface.starts_with("stn") {
            panel += "\nsupply_by_lines = [[20, 9, 5], [8, 5, 3]]";
        }
        let text = design("12 MHz", &panel, "", format, grey);
        crate::lint::assert_lint_free(&sim::controller(&text).verilog());
    }
}
