//! What a design may say, and what it is told when it says too much.

use rowscan::design::preset::Preset;

use crate::sim::{design, refusal};
use crate::{hub75, tiny};

#[test]
fn refusals_say_what_would_work() {
    for (keys, said) in [
        (
            "panel.height = 64; panel.scan = 16",
            "use scan = 32, or height = 32",
        ),
        ("panel.height = 32; panel.scan = 8", "outdoor"),
        (
            "panel.height = 16; panel.scan = 32",
            "use scan = 8, or height = 64",
        ),
        ("panel.height = 40; panel.scan = 16", "or height = 32"),
        ("panel.height = 128", "`row_select`"),
        ("panel.row_select = 'direct'", "at most 4 rows"),
        ("panel.chip = 'SM5266P'", "row_select = \"sm5266p\""),
        (
            "panel.chip = 'MBI5124'; panel.clock_phase = 'falling'",
            "rising edge",
        ),
        ("panel.multiplexing = 7", "Kaler2Scan, is not supported"),
        ("panel.multiplexing = 'p8outdoor1r1g1'", "map 16"),
        ("panel.multiplexing = 'Strip'", "Stripe"),
        ("panel.multiplexing = 23", "0 to 22"),
        ("panel.multiplexing = 3", "multiple of 4"),
        (
            "panel.multiplexing = 4; panel.height = 32",
            "block_width = 8 and band_order = \"0 1\"",
        ),
        ("panel.multiplexing = 1; panel.scan = 8", "use scan = 4"),
        (
            "panel.multiplexing = 1; panel.band_order = '0 1'",
            "remove one",
        ),
        ("panel.band_order = '0 2'", "each of up to 8 bands once"),
        ("panel.chain = 3; panel.chain_rows = 2", "chain = 4"),
        ("panel.ports = 9", "1 to 8"),
        (
            "panel.current = 4; panel.current_budget = 0.001",
            "lowest brightness",
        ),
        ("panel.height = 41", "a multiple of 2"),
        ("panel.scan = 4", "outdoor"),
        ("panel.chain = 0", "use 1 to 819"),
        ("panel.width = 4096; panel.chain = 2", "use 1 to 1"),
        ("panel.chip = 'ICND2053'", "makes its own PWM"),
        ("panel.chip = 'mbi5051'", "makes its own PWM"),
        ("panel.chip = 'FM6353'", "FM6126A"),
        ("panel.chip = 'FM6162A'", "FM6126A"),
        ("panel.chip = 'FM6126A'", "multiple of 16"),
        ("panel.shift_clock = '1 GHz'", "50 MHz"),
        ("panel.blanking = 4", "200 ns"),
        ("panel.shortest_pulse = '1 ms'", "at most 20 us"),
        ("panel.frame_rate = 5", "at least 30 Hz"),
        (
            "panel.brightness = 200; panel.max_brightness = 100",
            "0 to 100",
        ),
        ("panel.colour_order = 'rrb'", "rgb"),
        ("grey.bits = 11", "1 to 10"),
        ("grey.gamma = 0.45", "2.2"),
        ("grey.method = 'frc'", "bcm"),
        ("clock = '1 kHz'; panel.frame_rate", "a faster `clock`"),
    ] {
        let error = refusal(&tiny(keys));
        assert!(error.contains(said), "{keys}: {error}");
    }
}

#[test]
fn a_rate_out_of_reach_is_refused_with_the_best_rate_and_depth() {
    let wall = "panel.width = 64; panel.height = 64; panel.chain = 4";
    let with = |rate: f64, bits: u32| {
        tiny(&format!(
            "{wall}; panel.frame_rate = {rate}; grey.bits = {bits}"
        ))
    };
    let error = refusal(&with(400.0, 10));
    let after = |words: &str| {
        error
            .split(words)
            .nth(1)
            .unwrap()
            .split(' ')
            .next()
            .unwrap()
    };
    let rate: f64 = after("set frame_rate = \"").parse().unwrap();
    let bits: u32 = after("bits = ").parse().unwrap();
    design(&with(rate, 10));
    refusal(&with(rate + 0.2, 10));
    design(&with(400.0, bits));
    refusal(&with(400.0, bits + 1));
}

#[test]
fn the_rate_asked_for_is_a_minimum_and_the_rest_goes_to_light() {
    for rate in [30.0, 60.0, 200.0, 400.0, 800.0] {
        let keys = format!("panel.width = 64; panel.height = 64; panel.frame_rate = {rate}");
        let reached = hub75(&design(&tiny(&keys))).timing.frame_rate().0;
        assert!((rate..2.0 * rate).contains(&reached), "{rate}: {reached}");
    }
}

#[test]
fn every_preset_is_bright_and_steady() {
    let mut presets = Preset::all().unwrap();
    presets.retain(|(preset, _)| preset.kind == "hub75");
    assert!(presets.len() >= 5);
    for (preset, _) in presets {
        let text = format!(
            "name = 'a'\nhost.bus = 'native'\npanel.model = '{}'",
            preset.model
        );
        let timing = hub75(&design(&text)).timing;
        let (rate, duty) = (timing.frame_rate().0, timing.duty());
        assert!(rate >= 150.0 && duty >= 0.5, "{text}: {rate} Hz, {duty}");
    }
}
