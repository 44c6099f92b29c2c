//! What the glass is spared: stray voltages, DC, and a stale picture.

use image::{Rgb, RgbImage};
use rowscan::Simulation;
use rowscan::bench::panel::storage::{Drivers, StorageModel};

use crate::{TERMINAL, bursts_after, glass, ready, sim, tiny};

/// Overwrites the middle row, and gives the volts that its erase put across the other rows.
fn stray_volts(sim: &mut Simulation) -> i32 {
    sim.send(b"top\r\nH\r\nend").unwrap();
    sim.settle().unwrap();
    let start = sim.clocks();
    sim.send(b"\x1b[2H-").unwrap();
    sim.settle().unwrap();
    let erase = &bursts_after(sim, start)[0];
    assert_eq!((erase.erase, &erase.rows), (true, &Vec::from_iter(8..16)));
    erase.stray_volts
}

#[test]
fn an_erase_leaves_0_v_across_the_other_rows() {
    let mut sim = ready(&tiny(TERMINAL, ""));
    assert_eq!(stray_volts(&mut sim), 0);
    sim::assert_clean(&mut sim);
}

#[test]
fn drivers_that_ground_the_other_rows_are_caught() {
    let mut sim = ready(&tiny(TERMINAL, ""));
    sim.bench.model::<StorageModel>().unwrap().drivers.rows[1][0] = 0;
    assert_eq!(stray_volts(&mut sim), 140);
    let report = sim.violations()[0].to_string();
    assert!(report.contains("140 V in an erase"), "{report}");
}

#[test]
fn the_manual_gives_the_models_voltages() {
    let Drivers { rows, columns } = Drivers::PATENT;
    for (erase, ([a, b], [c, d])) in rows.into_iter().zip(columns).enumerate() {
        let line = format!("| {erase} | {a} V | {b} V | {c} V | {d} V |");
        assert!(
            include_str!("../../docs/storage.md").contains(&line),
            "{line}"
        );
    }
}

#[test]
fn no_host_leaves_dc_on_any_pixel() {
    // The stages are unequal, and an erase cycle is no whole number of clocks.
    let text = tiny("bus = \"native\"", "cycles = 7\nstages = 3").replace("\"2 kHz", "\"2.3 kHz");
    let mut sim = ready(&text);
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..200 {
        let field = [
            "display_on",
            "double_height",
            "top_row",
            "cursor_block",
            "cursor_blink",
            "fill",
        ];
        match field.get(random.usize(..12)) {
            Some(field) => sim.set(field, random.u32(..2)).unwrap(),
            None => {
                let cell = sim.row_address(random.u32(..3)) + 2 * random.u32(..6);
                sim.write(cell, &[random.u8(b' '..b'~')]).unwrap();
            }
        }
        sim.run(random.u64(..6000));
    }
    sim.set("cursor_block", 0).unwrap();
    sim.settle().unwrap();
    assert!(glass(&mut sim).bursts().len() > 500);
    assert_eq!(glass(&mut sim).net_dc(), 0.0);
    sim::assert_clean(&mut sim);
}

#[test]
fn reset_blanks_an_old_picture_and_busy_holds_until_it_has() {
    let text = tiny("bus = \"native\", interrupt = true", "");
    let bitmap = text.replace("text.cell = \"5x8\"\n", "");
    let dark_ink = text.replace("text.cell", "text.ink = \"dark\"\ntext.cell");
    for (design, blank) in [(bitmap, 0), (text, 0), (dark_ink, 255)] {
        let mut sim = ready(&design);
        let blank = RgbImage::from_pixel(36, 24, Rgb([blank; 3]));
        sim.write(sim.row_address(2), b"H").unwrap();
        sim.settle().unwrap();
        assert!(sim.picture() != blank);
        sim.reset();
        // `idle` latches even one clock without `busy`, which polling could miss.
        let mut done = || sim.get("busy") == Ok(0) || sim.get("idle") == Ok(1);
        assert!((0..100_000).any(|_| done()));
        assert!(sim.picture() == blank, "{design}");
        sim::assert_clean(&mut sim);
    }
}
