//! The patent's statements.

use image::{Rgb, RgbImage};

use crate::{TERMINAL, assert_shows, bursts_after, cell, glass, lint, ready, sim, tiny};

#[test]
fn a_pixel_takes_twelve_cycles_at_1500_hz_and_a_row_one_at_25_hz() {
    let mut sim = ready(
        &sim::example("typewriter")
            .replace("stages = 2", "stages = 1")
            .replace("288", "24"),
    );
    let start = sim.clocks();
    sim.send(b"H").unwrap();
    assert_shows(&mut sim, &["H"], 12);
    // The glyph is 7x9, and goes slice by slice.
    let slices = bursts_after(&mut sim, start);
    assert_eq!(slices.len(), 9);
    assert!(
        slices
            .iter()
            .all(|slice| !slice.erase && slice.rows.len() == 1 && slice.cycles == 12)
    );
    assert!(slices.is_sorted_by(|a, b| a.rows[0] + 1 == b.rows[0]));
    let pixel = cell(&mut sim, 0, 0)[0];
    assert_eq!(
        pixel.latest - pixel.first,
        11 * 1000,
        "a cycle is 1,000 clocks of 1.5 MHz"
    );

    let start = sim.clocks();
    sim.send(b"\x08 ").unwrap();
    assert_shows(&mut sim, &[""], 12);
    let [erase] = &bursts_after(&mut sim, start)[..] else {
        panic!("one erase is enough")
    };
    assert_eq!(
        (erase.erase, erase.cycles, &erase.rows),
        (true, 1, &Vec::from_iter(0..12))
    );
    let limits = sim.bench.panel().log().limits().to_vec();
    let half = limits
        .iter()
        .find(|limit| limit.rule == "longest erase half-cycle")
        .unwrap();
    assert_eq!(half.worst, Some(30_000));
}

#[test]
fn each_pass_begins_the_new_character_and_advances_those_before() {
    let mut sim = ready(&tiny(TERMINAL, "stages = 3\nadmit = \"one\""));
    let start = sim.clocks();
    sim.send(b"HHHH").unwrap();
    assert_shows(&mut sim, &["HHHH"], 12);
    let passes = bursts_after(&mut sim, start)
        .into_iter()
        .filter(|slice| slice.rows == [3]);
    let passes: Vec<_> = passes
        .map(|slice| {
            let mut cells: Vec<_> = slice.columns.iter().map(|x| x / 6).collect();
            cells.dedup();
            (cells, slice.cycles)
        })
        .collect();
    let expected: [&[u32]; 6] = [&[0], &[0, 1], &[0, 1, 2], &[1, 2, 3], &[2, 3], &[3]];
    assert_eq!(passes, expected.map(|cells| (cells.to_vec(), 4)));
}

#[test]
fn every_stage_count_gives_exactly_m_cycles() {
    for (cycles, stages) in (1..=12)
        .map(|stages| (12, stages))
        .chain([(1, 1), (7, 4), (20, 17)])
    {
        let mut sim = ready(&tiny(
            TERMINAL,
            &format!("cycles = {cycles}\nstages = {stages}\nadmit = \"one\""),
        ));
        sim.send(b"Stages").unwrap();
        assert_shows(&mut sim, &["Stages"], cycles);
    }
}

#[test]
fn a_lone_character_waits_half_written_for_the_idle_delay() {
    let mut sim = ready(&tiny(TERMINAL, "idle_delay = \"100 ms\""));
    sim.send(b"H").unwrap();
    sim.run_for(0.1);
    assert!(cell(&mut sim, 0, 0).iter().all(|pixel| pixel.cycles == 6));
    let greys: Vec<_> = sim
        .picture()
        .pixels()
        .map(|pixel| pixel[0])
        .filter(|&grey| grey > 0)
        .collect();
    assert!(!greys.is_empty() && greys.iter().all(|&grey| grey == 127));
    sim.run_for(0.02);
    assert!(cell(&mut sim, 0, 0).iter().all(|pixel| pixel.cycles == 12));
}

#[test]
fn a_row_is_completed_before_another_is_begun() {
    for (keys, row) in [("H\r\nH", 1), ("H\x1b[3;1HH", 2), ("     HH", 1)] {
        let mut sim = ready(&tiny(TERMINAL, "stages = 4\nidle_delay = \"2 s\""));
        sim.send(keys.as_bytes()).unwrap();
        sim.run_for(0.1);
        let (left, entered) = (
            cell(
                &mut sim,
                if row == 1 && keys.starts_with(' ') {
                    5
                } else {
                    0
                },
                0,
            ),
            cell(&mut sim, 0, row),
        );
        assert!(
            !left.is_empty() && left.iter().all(|pixel| pixel.cycles == 12),
            "{keys:?}"
        );
        assert!(
            !entered.is_empty() && entered.iter().all(|pixel| pixel.cycles == 3),
            "{keys:?}"
        );
        assert!(left.iter().all(|pixel| pixel.latest < entered[0].first));
    }
}

#[test]
fn a_row_of_text_is_rewritten_whole_one_pixel_row_at_a_time() {
    let mut sim = ready(&tiny(TERMINAL, "stages = 4"));
    sim.send(b"top\r\nmiddle").unwrap();
    sim.settle().unwrap();
    let start = sim.clocks();
    sim.send(b"\x1b[2;2Hu").unwrap();
    assert_shows(&mut sim, &["top", "muddle"], 12);
    let bursts = bursts_after(&mut sim, start);
    assert_eq!(
        (bursts[0].erase, &bursts[0].rows),
        (true, &Vec::from_iter(8..16))
    );
    assert!(
        bursts[1..]
            .iter()
            .all(|slice| !slice.erase && slice.rows.len() == 1 && slice.cycles == 12)
    );
}

#[test]
fn a_whole_image_is_written_and_replaced() {
    let text = tiny("bus = \"wishbone\"", "")
        .replace("text.cell = \"5x8\"\n", "")
        .replace("24", "37");
    lint::assert_clean(&sim::controller(&text).verilog());
    let mut sim = sim::simulate(&text);
    let mut random = fastrand::Rng::with_seed(5);
    let mut picture = RgbImage::new(36, 37);
    for _ in 0..2 {
        picture
            .pixels_mut()
            .for_each(|pixel| *pixel = Rgb([if random.bool() { 255 } else { 0 }; 3]));
        sim.show(&picture).unwrap();
        assert_eq!(sim.get("busy"), Ok(1));
        sim.settle().unwrap();
        assert!(sim.picture() == picture);
        assert_eq!(sim.get("busy"), Ok(0));
    }
    assert!(
        glass(&mut sim)
            .bursts()
            .iter()
            .all(|slice| slice.erase || (slice.rows.len(), slice.cycles) == (1, 12))
    );

    let after = |field: &str, value, sim: &mut rowscan::Simulation| {
        sim.set(field, value).unwrap();
        sim.settle().unwrap();
        sim.picture()
    };
    assert!(after("display_on", 0, &mut sim) == RgbImage::new(36, 37));
    assert!(after("display_on", 1, &mut sim) == picture);
    assert!(
        after("fill", 0xffff, &mut sim)
            .pixels()
            .all(|pixel| pixel[0] == 255)
    );
    sim::assert_clean(&mut sim);
}

#[test]
fn impossible_settings_are_refused() {
    for (setting, reason) in [
        ("stages = 0", "use 1 to 12 stages"),
        ("stages = 13", "use 1 to 12 stages"),
        ("cycles = 0", "cycles"),
        ("idle_delay = \"1000 s\"", "at most 2 s"),
    ] {
        let refusal = sim::refusal(&tiny(TERMINAL, setting));
        assert!(refusal.contains(reason), "{refusal}");
    }
    let refusal = sim::refusal(&tiny(TERMINAL, "").replace("1 MHz", "100 kHz"));
    assert!(refusal.contains("at least 1 MHz"), "{refusal}");
}

#[test]
fn busy_lasts_without_a_break_until_the_glass_is_memory() {
    let mut sim = ready(&tiny("bus = \"native\"", "").replace("text.cell = \"5x8\"\n", ""));
    for rows in [&[3][..], &[20, 0], &[9, 23]] {
        for &row in rows {
            sim.write(sim.row_address(row), &[1]).unwrap();
        }
        assert_eq!(sim.get("busy"), Ok(1));
        assert!((0..100_000).any(|_| sim.get("busy") == Ok(0)));
        for &row in rows {
            assert_eq!(glass(&mut sim).pixel(0, row).cycles, 12, "row {row}");
        }
    }
    sim::assert_clean(&mut sim);
}

#[test]
fn a_write_that_outlasts_an_erase_cycle_keeps_its_own_pace() {
    let mut sim = ready(&tiny(TERMINAL, "stages = 1").replace("\"2 kHz", "\"2.3 kHz"));
    sim.send(b"H").unwrap();
    assert_shows(&mut sim, &["H"], 12);
    let pixel = cell(&mut sim, 0, 0)[0];
    assert_eq!(pixel.latest - pixel.first, 11 * 50);
}

#[test]
fn the_frame_interrupt_comes_once_as_each_pass_ends() {
    let host = "bus = \"native\", interrupt = true";
    let mut sim = ready(&tiny(host, "stages = 3"));
    sim.set("frame_done", 1).unwrap();
    sim.set("on_frame_done", 1).unwrap();
    sim.write(sim.row_address(1), b"H").unwrap();
    let irq = sim.bench.pin("irq");
    for cycles in [4, 8, 12] {
        sim.bench.wait(irq, 1, 100_000).unwrap();
        let pixels = cell(&mut sim, 0, 1);
        assert!(!pixels.is_empty() && pixels.iter().all(|pixel| pixel.cycles == cycles));
        sim.set("frame_done", 1).unwrap();
        sim.run(4);
    }
    assert_shows(&mut sim, &["", "H"], 12);
    assert_eq!(sim.bench.get(irq), 0);
}
