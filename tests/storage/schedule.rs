//! The passes of the patent's flow chart, under both `admit` rules.

use rowscan::Simulation;

use crate::{TERMINAL, assert_shows, bursts_after, cell, ready, sim, tiny};

const RULES: [&str; 2] = ["admit = \"one\"", "admit = \"all\""];

/// Types `keys`, `gap` seconds apart. Gives each pass's start, and the cells that it drove.
fn passes(sim: &mut Simulation, keys: &str, gap: f64) -> Vec<(u64, Vec<u32>)> {
    let (start, pitch) = (sim.clocks(), sim.design().text().unwrap().pitch().0);
    for key in keys.bytes() {
        sim.send(&[key]).unwrap();
        sim.run_for(gap);
    }
    assert_shows(sim, &[keys], 12);
    let slices = bursts_after(sim, start).into_iter();
    let pass = slices.filter(|slice| slice.rows == [3]).map(|slice| {
        let mut cells: Vec<_> = slice.columns.iter().map(|x| x / pitch).collect();
        cells.dedup();
        (slice.start, cells)
    });
    pass.collect()
}

#[test]
fn eight_keys_take_nine_passes() {
    for rule in RULES {
        let write = format!("stages = 2\nidle_delay = \"300 ms\"\n{rule}");
        let text = sim::example("typewriter").replace("288", "12");
        let passes = passes(
            &mut ready(&text.replace("stages = 2", &write)),
            "HHHHHHHH",
            0.125,
        );
        let cells = Vec::from_iter(passes.iter().map(|pass| pass.1.clone()));
        let expected = (0..9u32).map(|k| Vec::from_iter(k.saturating_sub(1)..(k + 1).min(8)));
        assert_eq!(cells, Vec::from_iter(expected), "{rule}");
        assert!(passes[8].0 - passes[7].0 > 450_000, "T is 450,000 clocks");
    }
}

#[test]
fn each_key_starts_one_pass_and_the_rest_wait_for_t() {
    for (rule, stages) in RULES
        .into_iter()
        .flat_map(|rule| [2u32, 3, 5].map(|p| (rule, p)))
    {
        let write = format!("stages = {stages}\nidle_delay = \"30 ms\"\n{rule}");
        let passes = passes(&mut ready(&tiny(TERMINAL, &write)), "HHHHH", 0.01);
        let cells = Vec::from_iter(passes.iter().map(|pass| pass.1.clone()));
        let pass = |k: u32| Vec::from_iter((k + 1).saturating_sub(stages)..(k + 1).min(5));
        assert_eq!(cells, Vec::from_iter((0..4 + stages).map(pass)), "{write}");
        let waits = passes.windows(2).map(|pair| pair[1].0 - pair[0].0 > 30_000);
        assert!(waits.eq((1..4 + stages).map(|k| k == 5)), "{write}");
    }
}

#[test]
fn a_key_at_any_moment_of_a_pass_adds_no_more_than_one() {
    for rule in RULES {
        let mut sim = ready(&tiny(
            TERMINAL,
            &format!("stages = 3\nidle_delay = \"9 ms\"\n{rule}"),
        ));
        for gap in (0..4000).step_by(97) {
            sim.send(b"\x1b[2J\x1b[H").unwrap();
            sim.settle().unwrap();
            let passes = passes(&mut sim, "HH", f64::from(gap) * 1e-6);
            let wait = passes
                .windows(2)
                .position(|pair| pair[1].0 - pair[0].0 > 9000);
            assert!(
                passes.len() <= 4 && matches!(wait, Some(0 | 1)),
                "{rule}, {gap}: {passes:?}"
            );
        }
    }
}

#[test]
fn a_rows_last_character_is_completed_with_no_delay() {
    for rule in RULES {
        // An H has ink in its cell's first column, and a margin follows the last cell.
        let text = tiny(
            TERMINAL,
            &format!("stages = 4\nidle_delay = \"2 s\"\n{rule}"),
        );
        let mut sim = ready(&text.replace("width = 36", "width = 37"));
        for (keys, column, cycles) in [("    H", 4, 3), ("L", 5, 12)] {
            sim.send(keys.as_bytes()).unwrap();
            sim.run_for(0.05);
            let pixels = cell(&mut sim, column, 0);
            assert!(!pixels.is_empty(), "{rule}");
            assert!(pixels.iter().all(|pixel| pixel.cycles == cycles), "{rule}");
        }
        sim::assert_clean(&mut sim);
    }
}
