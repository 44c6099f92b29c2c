//! What the design file accepts works, and what it refuses comes with a way out.

use fastrand::Rng;
use image::{Rgb, RgbImage};
use rowscan::Design;

use crate::kit::*;
use crate::sim::controller;

const FORMATS: [&str; 6] = ["mono", "grey2", "grey4", "rgb332", "rgb565", "rgb888"];

#[track_caller]
fn assert_shows_noise(text: &str, random: &mut Rng) {
    let mut sim = simulate(text);
    let (width, height) = sim.design().size();
    let picture = RgbImage::from_fn(
        width,
        height,
        |_, _| Rgb([u8::from(random.bool()) * 255; 3]),
    );
    sim.show(&picture).unwrap();
    sim.settle().unwrap();
    assert!(sim.picture() == picture, "{text}");
    sim.run_for(0.012);
    assert_eq!(sim.violations().first(), None, "{text}");
    assert_clean(&mut sim);
}

#[test]
fn every_pixel_format_works() {
    for format in FORMATS {
        for text in both(&format!("pixels.format = \"{format}\"")) {
            assert_shows_noise(
                &text.replace("50 us", "45 us").replace("4 MHz", "5 MHz"),
                &mut Rng::with_seed(12),
            );
        }
    }
}

#[test]
fn a_written_character_reaches_the_glass_with_no_refresh() {
    for text in both("text.cell = \"8x16\"") {
        let [(from, mut queued), (_, mut refreshed)] = [(0, 4), (4, 0)].map(|(m, n)| {
            let mut sim = simulate(&format!("{text}\n{}", ratio(m, n)));
            await_idle(&mut sim);
            let from = sim.clocks();
            sim.write(sim.row_address(1), b"R").unwrap();
            sim.settle().unwrap();
            assert_clean(&mut sim);
            (from, sim)
        });
        let lines: Vec<u32> = arrivals(&mut queued, from).iter().map(|a| a.1).collect();
        assert!(lines.iter().copied().eq(16..32), "{lines:?}");
        let (queued, refreshed) = (queued.picture(), refreshed.picture());
        let ink = refreshed
            .enumerate_pixels()
            .filter(|(.., pixel)| pixel[0] == 0);
        let ink: Vec<_> = ink.map(|(x, y, _)| (x, y)).collect();
        assert!(ink.len() > 12 && ink.iter().all(|&(x, y)| x < 8 && (16..32).contains(&y)));
        assert!((0..40).all(|x| (16..32).all(|y| queued[(x, y)] == refreshed[(x, y)])));
    }
}

#[test]
fn random_designs_that_are_accepted_work() {
    let (mut random, mut accepted) = (Rng::with_seed(13), 0);
    for round in 0..60 {
        let panel = match round % 2 {
            0 => format!(
                "kind = 'memory-lcd'\nwidth = {}\naddress_bits = {}\nvcom = '{}'\n\
                 max_sclk = {}\nscs_low = '{} us'\nmin_vcom_rate = 250\nmax_vcom_rate = {}",
                random.u32(1..70),
                [8, 10][random.usize(..2)],
                ["pin", "command"][random.usize(..2)],
                random.u32(200_000..3_000_000),
                random.u32(0..30),
                random.u32(260..600),
            ),
            _ => format!(
                "kind = 'ferroelectric'\nwidth = {}\ndata_bits = {}\nline_time = '{} us'\n\
                 max_data_clock = {}",
                16 * random.u32(1..5),
                2 << random.u32(..4),
                random.u32(15..80),
                random.u32(200_000..3_000_000),
            ),
        };
        let text = format!(
            "name = 't'\nclock = {}\nhost.bus = 'native'\npixels.format = '{}'\n{}\
             scan.early_end = {}\nscan.low_power = {}\n[panel]\nheight = {}\n{panel}",
            random.u32(1_000_000..10_000_000),
            FORMATS[random.usize(..6)],
            ratio(random.u32(..6), random.u32(..6)),
            random.bool(),
            random.bool(),
            [1, 2, 3, 7, 8, 16, 31][random.usize(..7)],
        );
        if Design::parse(&text).is_ok() {
            assert_shows_noise(&text, &mut random);
            accepted += 1;
        }
    }
    assert!(accepted >= 30, "{accepted}");
}

#[test]
fn impossible_designs_are_refused_with_what_would_work() {
    let tall = |extra| preset("LS027B7DH01", extra);
    for (text, said) in [
        (sharp(&ratio(0, 0)), "make either at least 1"),
        (tall("panel.height = 256"), "address_bits = 9 or 10"),
        (preset("LS032B7DD02", "panel.height = 1024"), "at most 1023"),
        (tall("panel.vcom_rate = \"60 Hz\""), "use 1 Hz to 20 Hz"),
        (tall("panel.scs_low = 3"), "give the unit"),
        (tall("panel.min_vcom_rate = 20"), "at least 2 % above"),
        (sharp("panel.max_sclk = \"10 kHz\""), "raise `max_sclk`"),
        (
            sharp("scan.table = \"rom\"\nscan.partial_lines = 2"),
            "[scan.ratios]",
        ),
        (
            sharp(&(ratio(2, 2) + "scan.image_type = \"photo\"")),
            "table = \"rom\"",
        ),
        (
            sharp(&(ratio(32, 8) + "scan.ratio_bits = 5")),
            "ratio_bits = 6",
        ),
        (ferro("scan.ratios.photo = [[1, 2]]"), "from cold to warm"),
        (
            ferro("scan.ratios.text = [[1, 1], [0, 0], [1, 1], [1, 1]]"),
            "at least 1",
        ),
        (ferro("scan.thresholds_b = [5, 5, 9]"), "three rising"),
        (ferro("scan.more_thresholds = [[1, 2]]"), "three rising"),
        (
            ferro(&format!("scan.more_thresholds = {:?}", [[1, 2, 3]; 7])),
            "up to 6 beside A and B",
        ),
        (ferro("scan.thresholds = 'c'"), "unknown value"),
        (
            ferro("scan = { thresholds = 'b', threshold_switch = 'port' }"),
            "no effect when a port",
        ),
        (
            ferro(&(ratio(2, 2) + "scan.threshold_switch = 'port'")),
            "`threshold_switch` needs a ratio table",
        ),
        (
            ferro(&(ratio(2, 2) + "scan.condition.threshold = 9")),
            "`condition` needs a ratio table",
        ),
        (ferro("scan.condition.threshold = 0"), "use 1 to 255"),
        (
            ferro("scan.condition.source = 'register'\nhost.protocol = 'terminal'")
                .replace("native", "stream"),
            "no registers",
        ),
        (
            ferro("scan.threshold_switch = 'register'\nhost.protocol = 'terminal'")
                .replace("native", "stream"),
            "no registers",
        ),
        (ferro("scan.heater_below = 126"), "-127 to 127"),
        (ferro("panel.data_bits = 16"), "width = 48"),
        (
            ferro("panel.max_data_clock = \"100 kHz\""),
            "raise `data_bits`",
        ),
    ] {
        let error = refusal(&text);
        assert!(error.contains(said), "{error}");
    }
}

#[test]
fn the_clock_that_a_refusal_advises_is_accepted() {
    for model in ["LS011B7DH03", "LS032B7DD02", "FLC-640x400"] {
        let error = refusal(&preset(model, "clock = \"2 kHz\""));
        let advice = error.split("`clock` to at least ").nth(1).unwrap();
        let clock = advice.lines().next().unwrap();
        design(&preset(model, &format!("clock = \"{clock}\"")));
    }
}

#[test]
fn the_verilog_is_clean() {
    let odd = "scan.early_end = false\nscan.change = \"frame\"\nscan.table = \"rom\"";
    let tiny = |text: String| text.replace("height = 48", "height = 1");
    for text in [
        example("sharp_wb"),
        example("ferro"),
        ferro(
            "scan = { threshold_switch = 'port', more_thresholds = [[1, 2, 3]], condition = {}, table = 'ram' }",
        ),
        sharp(&format!("panel.vcom = \"pin\"\n{odd}")),
        tiny(sharp("scan.ratio_bits = 3")),
        tiny(ferro("panel.vsync = false\npanel.data_bits = 2")),
    ] {
        crate::lint::assert_clean(&controller(&text).verilog());
    }
}
