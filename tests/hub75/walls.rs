//! Outdoor maps, row chips, column chips, ports and folded chains.

use fastrand::Rng;
use image::{Rgb, RgbImage};
use rayon::prelude::*;
use rowscan::Simulation;
use rowscan::bench::panel::hub75::LedPanel;

use crate::sim::{assert_clean, controller, design, simulate};
use crate::{hub75, lint, tiny};

/// The maps that are supported, each with a size that it is made for.
const MAPS: [(u32, &str, u32, u32); 17] = [
    (1, "Stripe", 24, 20),
    (2, "Checkered", 32, 16),
    (3, "Spiral", 24, 16),
    (4, "ZStripe", 32, 16),
    (5, "ZnMirrorZStripe", 32, 16),
    (6, "coreman", 32, 32),
    (8, "ZStripeUneven", 32, 16),
    (10, "QiangLiQ8", 40, 20),
    (11, "InversedZStripe", 32, 16),
    (12, "P10Outdoor1R1G1-1", 16, 16),
    (13, "P10Outdoor1R1G1-2", 32, 16),
    (14, "P10Outdoor1R1G1-3", 32, 16),
    (17, "FlippedStripe", 16, 16),
    (18, "P10Outdoor32x16HalfScan", 32, 16),
    (20, "P3Outdoor64x64MultiplexMapper", 16, 32),
    (21, "DoubleZ", 32, 32),
    (22, "P4Outdoor80x40Mapper", 80, 40),
];
const SELECTS: [&str; 6] = ["binary", "direct", "sm5266p", "sm5368", "abc", "ab"];

fn wall(keys: &str) -> String {
    tiny(&format!("{keys}; grey.bits = 2; panel.frame_rate = 400"))
}

/// Shows noise of four levels a colour, and returns it.
fn scribble(sim: &mut Simulation) -> RgbImage {
    let ((width, height), mut random) = (sim.design().size(), Rng::with_seed(1));
    let picture = RgbImage::from_fn(width, height, |_, _| {
        Rgb([(); 3].map(|()| 85 * random.u8(..4)))
    });
    sim.show(&picture).unwrap();
    sim.settle().unwrap();
    picture
}

#[track_caller]
fn assert_shows(keys: &str) {
    let mut sim = simulate(&wall(keys));
    assert!(scribble(&mut sim) == sim.picture(), "{keys}");
    let (frames, timing) = (sim.frames(), hub75(sim.design()).timing);
    sim.run(3 * timing.frame_clocks());
    assert!(
        sim.frames() >= frames + 3,
        "{keys} is slower than `check` says"
    );
    assert_eq!(sim.violations().first(), None, "{keys}");
    assert_clean(&mut sim);
}

/// The core for `keys`, on the panel of `real`.
fn mismatched(keys: &str, real: &str) -> Simulation {
    let controller = controller(&wall(keys));
    let model = LedPanel::in_place_of(&hub75(&design(&wall(real))), &hub75(controller.design()));
    Simulation::against(&controller, Box::new(model), None).unwrap()
}

#[test]
fn every_map_shows_the_picture_by_number_and_by_name() {
    MAPS.par_iter().for_each(|(number, name, width, height)| {
        let size = format!("panel.width = {width}; panel.height = {height}; panel.chain = 2");
        assert_shows(&format!("{size}; panel.multiplexing = {number}"));
        let named = design(&wall(&format!("{size}; panel.multiplexing = '{name}'")));
        assert_eq!(hub75(&named).map.number, Some(*number));
    });
}

#[test]
fn a_wrong_map_or_layout_scrambles_the_picture() {
    let size = "panel.width = 32; panel.height = 16; panel.chain = 4; panel.chain_rows = 2";
    let maps = [1, 2, 3, 4, 5, 11, 12, 14, 17, 18, 20, 21]
        .map(|number| format!("panel.multiplexing = {number}"));
    let layouts = [
        "panel.layout = 'zigzag'",
        "panel.corner = 'top-left'",
        "panel.corner = 'bottom-right'",
    ];
    let all = [
        &maps[..],
        &layouts.map(|layout| format!("{layout}; panel.multiplexing = 1")),
    ]
    .concat();
    all.par_iter().enumerate().for_each(|(k, keys)| {
        for real in [keys, &all[(k + 1) % all.len()]] {
            let mut sim = mismatched(&format!("{size}; {keys}"), &format!("{size}; {real}"));
            assert_eq!(
                scribble(&mut sim) == sim.picture(),
                real == keys,
                "{keys} on {real}"
            );
        }
    });
}

#[test]
fn a_wrong_row_select_or_chip_fails() {
    let size = "panel.width = 16; panel.height = 8";
    let selects = SELECTS.map(|select| format!("panel.row_select = '{select}'"));
    let pairs = (0..36).map(|k| {
        (
            selects[k / 6].clone(),
            selects[k % 6].clone(),
            k / 6 == k % 6,
        )
    });
    let chips = ["FM6124", "FM6127", "DP3246"]
        .map(|chip| ("".into(), format!("panel.chip = '{chip}'"), false));
    let half_started = (
        "panel.chip = 'FM6126A'".into(),
        "panel.chip = 'FM6127'".into(),
        false,
    );
    Vec::from_iter(pairs.chain(chips).chain([half_started]))
        .par_iter()
        .for_each(|(keys, real, works)| {
            let mut sim = mismatched(&format!("{size}; {keys}"), &format!("{size}; {real}"));
            // An SM5368's one clock a row also walks a plain shift register.
            let works = *works || (keys.contains("sm5368") && real.contains("abc"));
            assert_eq!(
                scribble(&mut sim) == sim.picture() && sim.violations().is_empty(),
                works,
                "{keys} on {real}"
            );
        });
}

#[test]
fn random_walls_show_the_picture() {
    (0..90).into_par_iter().for_each(|seed| {
        let mut random = Rng::with_seed(seed);
        let select = SELECTS[seed as usize % 6];
        let scans = [2, 3, 4, 5, 8, 10, 20, 24];
        let scan = scans[random.usize(..if select == "direct" { 3 } else { 8 })];
        let mut bands = Vec::from_iter(0..random.u32(1..=4));
        random.shuffle(&mut bands);
        let order = String::from_iter(bands.iter().map(|band| format!("{band}{} ", ["", "'"][random.usize(..2)])));
        let chip = ["plain", "MBI5124", "ICN2038S", "FM6127", "DP3246"][seed as usize % 5];
        let (block, blocks) = match seed % 5 {
            0 | 1 => (random.u32(1..=6), random.u32(1..=3)),
            _ => [(16, 1), (8, 2), (4, 4)][random.usize(..3)],
        };
        let alt = if blocks % 2 == 0 && random.bool() { "alt" } else { "" };
        let rows = random.u32(1..=3);
        let keys = format!(
            "panel.width = {}; panel.height = {}; panel.scan = '1/{scan}'; panel.block_width = {block};
             panel.band_order = \"{order}{alt}\"; panel.row_select = '{select}'; panel.chip = '{chip}';
             panel.chain = {}; panel.chain_rows = {rows}; panel.ports = {}; panel.layout = '{}'; panel.corner = '{}';
             panel.shift_clock = '{} MHz'; panel.blanking = '{} ns'; grey.method = '{}'; panel.frame_rate = 60",
            block * blocks,
            2 * scan * bands.len(),
            rows * random.u32(1..=2),
            [1, 1, 2, 3][random.usize(..4)],
            ["serpentine", "zigzag"][random.usize(..2)],
            ["top-left", "top-right", "bottom-left", "bottom-right"][random.usize(..4)],
            [15, 6][random.usize(..2)],
            [20, 120][random.usize(..2)],
            ["bcm", "pwm"][random.usize(..2)],
        );
        assert_shows(&keys);
        if seed % 7 == 0 {
            lint::assert_lint_free(&controller(&wall(&keys)).verilog());
        }
    });
}

#[test]
fn plain_panels_take_any_scan_and_eight_ports() {
    for keys in [
        "panel.width = 80; panel.height = 40; panel.scan = '1/20'",
        "panel.height = 48",
        "panel.height = 10",
        "panel.ports = 8",
        "panel.height = 128; panel.row_select = 'abc'",
        "panel.height = 64; panel.row_select = 'sm5266p'",
    ] {
        assert_shows(keys);
    }
}

#[test]
fn a_reset_at_any_moment_leaves_one_row_selected() {
    for select in SELECTS {
        let keys = format!(
            "panel.width = 16; panel.height = 8; panel.row_select = '{select}'; panel.chip = 'DP3246'"
        );
        let (mut sim, mut random) = (
            simulate(&tiny(&format!(
                "{keys}; grey.bits = 2; panel.frame_rate = '20 kHz'"
            ))),
            Rng::with_seed(2),
        );
        for _ in 0..300 {
            sim.run(random.u64(..3000));
            sim.reset();
        }
        assert!(scribble(&mut sim) == sim.picture());
        assert_clean(&mut sim);
    }
}

#[test]
fn the_scan_test_shows_a_panels_own_order() {
    let size = "panel.width = 32; panel.height = 16";
    let mut sim = mismatched(
        &format!("{size}; panel.scan = 4; panel.scan_test = '50 Hz'"),
        &format!("{size}; panel.multiplexing = 11"),
    );
    // All 64 positions of address 0, and 11 of address 1.
    sim.run_for(74.9 / 50.0);
    let picture = sim.picture();
    let lit = |y: u32, colour: usize| {
        Vec::from_iter((0..32).filter(|&x| picture.get_pixel(x, y)[colour] > 0))
    };
    assert!([0, 4, 8, 12].iter().all(|&y| lit(y, 1).len() == 32));
    for (top, colour) in [(0, 0), (8, 2)] {
        assert_eq!(
            (lit(top + 5, colour), lit(top + 1, colour)),
            (Vec::from_iter(0..8), vec![5, 6, 7])
        );
    }
    assert_eq!(
        picture.pixels().filter(|pixel| pixel.0 != [0; 3]).count(),
        128 + 22
    );
    sim.set("scan_test", 0).unwrap();
    sim.settle().unwrap();
    assert!(sim.picture().pixels().all(|pixel| pixel.0 == [0; 3]));
}

#[test]
fn a_budget_caps_the_current_that_white_draws() {
    for (budget, select) in [(100.0, "binary"), (9.0, "binary"), (2.5, "abc")] {
        let keys = format!(
            "panel.chain = 3; panel.ports = 2; panel.current = 4; panel.current_budget = {budget}; panel.row_select = '{select}'"
        );
        let mut sim = simulate(&wall(&keys));
        sim.show(&RgbImage::from_pixel(15, 32, Rgb([255; 3])))
            .unwrap();
        sim.set("brightness", 255).unwrap();
        sim.settle().unwrap();
        let (frames, clocks) = (
            sim.frames(),
            200 * hub75(sim.design()).timing.frame_clocks(),
        );
        sim.run(clocks);
        let lit = 8
            * u64::from(sim.bench.model::<LedPanel>().unwrap().on_time(0, 0)[0])
            * (sim.frames() - frames);
        let amperes = 24.0 * lit as f64 / clocks as f64;
        assert!(
            amperes <= budget && amperes > 0.9 * budget.min(24.0),
            "{amperes} of {budget}"
        );
        let facts = sim.design().facts();
        let said = &facts
            .iter()
            .find(|fact| fact.name == "current")
            .unwrap()
            .value;
        let printed: f64 = said.split(' ').nth(1).unwrap().parse().unwrap();
        assert!(
            (amperes - 0.1..amperes + 0.3).contains(&printed),
            "{amperes}: {said}"
        );
    }
}
