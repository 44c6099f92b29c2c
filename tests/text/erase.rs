//! The row buffer and the fast erase of JPS585434B2.

use rowscan::Simulation;
use rowscan::design::text::Pace;

use crate::oracle::{State, colour};
use crate::sim::{assert_clean, simulate};
use crate::{preset, run_past_line, tiny};

/// Erases, and gives the clocks until the host has the memory again.
fn timed_erase(sim: &mut Simulation, fill: u16) -> u64 {
    let start = sim.clocks();
    sim.write(0x0c, &u32::from(fill).to_le_bytes()).unwrap();
    sim.read(sim.row_address(0), 2).unwrap();
    sim.clocks() - start
}

#[track_caller]
fn assert_filled(sim: &mut Simulation, fill: u16) {
    let contents = sim.design().memory.contents;
    let wanted = fill.to_le_bytes().repeat(contents.words as usize);
    for row in 0..contents.rows {
        assert_eq!(
            sim.read(sim.row_address(row), wanted.len()).unwrap(),
            wanted
        );
    }
}

#[test]
fn a_row_is_read_in_the_last_raster_of_the_row_above() {
    let mut sim = simulate(&tiny(48, 24, "text.cell = '5x8'"));
    sim.settle().unwrap();
    // Each write is made in the blanking before raster `past + 1`, to the last cell of row 1.
    for (past, shows_at_once) in [(3, true), (6, true), (7, false), (9, false)] {
        run_past_line(&mut sim, past);
        let background = past as u16;
        let cell = (background << 12) | 0x20;
        sim.write(sim.row_address(1) + 14, &cell.to_le_bytes())
            .unwrap();
        for shows in [shows_at_once, true] {
            run_past_line(&mut sim, 23);
            assert_eq!(
                sim.picture().get_pixel(44, 15).0 == colour(background),
                shows
            );
        }
    }
    assert_clean(&mut sim);
}

#[test]
fn the_host_owns_the_memory_in_the_other_rasters() {
    let mut sim = simulate(&tiny(600, 16, "text.cell = '5x8'"));
    sim.settle().unwrap();
    let mut slowest = |past: u32| {
        run_past_line(&mut sim, past);
        let write = |gap: u64| {
            sim.run(gap % 7);
            let start = sim.clocks();
            sim.write(sim.row_address(0), &[0; 4]).unwrap();
            sim.clocks() - start
        };
        let times: Vec<u64> = (0..35).map(write).collect();
        times.iter().max().unwrap() - times.iter().min().unwrap()
    };
    let waits: Vec<bool> = (0..8).map(|past| slowest(past) > 0).collect();
    assert_eq!(
        waits,
        [false, false, false, false, false, false, true, false]
    );
}

#[test]
fn the_patents_screen_takes_two_rows_at_80_steps_a_raster() {
    let mut sim = simulate(&preset("vga-640x480", "text.erase = 'paced'"));
    let pace = sim.design().text().unwrap().pace;
    assert_eq!(pace, Some(Pace { steps: 80, rows: 2 }));
    // Two rows are 32 rasters of 800 clocks. Two of those are refresh's own.
    for (past, fill) in [(15, 0x1e23), (102, 0x0720), (333, 0x4f2a)] {
        run_past_line(&mut sim, past);
        let clocks = timed_erase(&mut sim, fill);
        assert!(
            (31 * 800 - 180..=32 * 800 + 20).contains(&clocks),
            "{clocks}"
        );
        assert_filled(&mut sim, fill);
    }
    // In vertical blanking, every step is the erase's.
    run_past_line(&mut sim, 479);
    let clocks = timed_erase(&mut sim, 0x0720);
    assert!(
        (30 * 800 - 180..=30 * 800 + 20).contains(&clocks),
        "{clocks}"
    );
    assert_clean(&mut sim);
}

#[test]
fn a_screen_with_no_whole_solution_is_erased_all_the_same() {
    let whole = |rows: u32| ((37 + rows) * 100).is_multiple_of(rows * 16);
    assert!(!(1..=2).any(whole));
    let mut sim = simulate(&preset("vga-800x600", "text.erase = 'paced'"));
    let text = sim.design().text().unwrap();
    assert_eq!((text.columns, text.rows), (100, 37));
    run_past_line(&mut sim, 50);
    let clocks = timed_erase(&mut sim, 0x2f58);
    assert!((31 * 1056..=32 * 1056 + 20).contains(&clocks), "{clocks}");
    assert_filled(&mut sim, 0x2f58);
    assert_clean(&mut sim);
}

#[test]
fn the_default_pace_clears_80x30_within_2640_clocks() {
    let mut sim = simulate(&preset("vga-640x480", "[text]"));
    for (past, fill) in [(13, 0x1e23), (46, 0x0720), (100, 0x4f2a), (479, 0x0720)] {
        run_past_line(&mut sim, past);
        let clocks = timed_erase(&mut sim, fill);
        println!("{clocks} clocks");
        assert!((2400..=2640).contains(&clocks), "{clocks}");
        assert_filled(&mut sim, fill);
    }
    assert_clean(&mut sim);
}

/// A screen of 2x3 whose cells' backgrounds count up from `first`.
fn numbered(first: u16) -> State {
    let cell = |place: u16| ((first + place) << 12) | 0x20;
    State {
        cells: (0..3)
            .map(|row| vec![cell(2 * row), cell(2 * row + 1)])
            .collect(),
        ..State::default()
    }
}

fn erase_at_every_clock(pace: &str) {
    const FRAME: u64 = (10 + 24) * (24 + 3);
    let mut sim = simulate(&tiny(
        10,
        24,
        &format!("text = {{ spacing = 0, erase = '{pace}' }}"),
    ));
    numbered(1).write_cells(&mut sim);
    sim.settle().unwrap();
    for start in 0..FRAME {
        let [old, new] = if start % 2 == 0 { [1, 9] } else { [9, 1] };
        let fill = 7 + (start % 2) as u16;
        sim.run((start + FRAME - sim.clocks() % FRAME) % FRAME);
        timed_erase(&mut sim, (fill << 12) | 0x20);
        assert_filled(&mut sim, (fill << 12) | 0x20);
        numbered(new).write_cells(&mut sim);
        // No frame shows a cell out of its place, and the last is all new.
        for frame in 0..4 {
            sim.run(if frame == 0 { FRAME / 2 } else { FRAME });
            let picture = sim.picture();
            for place in 0..6 {
                let shown = picture.get_pixel(u32::from(place % 2 * 5), u32::from(place / 2 * 8));
                let allowed = [new + place, fill, old + place].map(colour);
                let allowed = &allowed[..if frame == 3 { 1 } else { 3 }];
                assert!(
                    allowed.contains(&shown.0),
                    "cell {place}, from clock {start}"
                );
            }
        }
    }
    // The monitor objects to any sync edge that is a clock out.
    assert_clean(&mut sim);
}

#[test]
fn a_fast_erase_may_start_at_any_clock() {
    erase_at_every_clock("fast");
}

#[test]
fn a_paced_erase_may_start_at_any_clock() {
    erase_at_every_clock("paced");
}
