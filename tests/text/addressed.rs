//! Which lines an addressed panel is sent.

use std::collections::BTreeSet;

use rowscan::Simulation;

use crate::oracle::State;
use crate::sim::{assert_clean, simulate};
use crate::{Dice, preset};

/// Four rows of 16 lines, from line 2. With no refresh, only changes reach the glass.
fn quiet_panel(more: &str) -> Simulation {
    let keys = format!("scan.refresh_lines = 0\ntext = {{ columns = 4, rows = 4{more} }}");
    let mut sim = simulate(&preset("LS011B7DH03", &keys));
    sim.settle().unwrap();
    sim
}

/// The lines that reach the glass before `busy` falls.
fn lines_sent(sim: &mut Simulation, act: impl FnOnce(&mut Simulation)) -> BTreeSet<u32> {
    let start = sim.clocks();
    act(sim);
    sim.run(4);
    while sim.get("busy").unwrap() == 1 {
        assert!(sim.clocks() < start + 2_000_000, "busy never fell");
        sim.run(500);
    }
    sim.run(500);
    let lines = sim.bench.panel().log().lines().iter();
    lines
        .filter(|line| line.0 > start)
        .map(|line| line.1)
        .collect()
}

fn lines_of(rows: &[u32]) -> BTreeSet<u32> {
    rows.iter()
        .flat_map(|row| 2 + 16 * row..18 + 16 * row)
        .collect()
}

#[test]
fn a_change_sends_only_its_own_lines() {
    let sim = &mut quiet_panel("");
    let put = |row| move |sim: &mut Simulation| sim.write(sim.row_address(row), b"A").unwrap();
    let set = |field, value| move |sim: &mut Simulation| sim.set(field, value).unwrap();
    let all: BTreeSet<u32> = (0..68).collect();
    assert_eq!(lines_sent(sim, put(2)), lines_of(&[2]));
    assert_eq!(lines_sent(sim, set("cursor_row", 1)), lines_of(&[]));
    assert_eq!(lines_sent(sim, set("cursor_block", 1)), lines_of(&[1]));
    assert_eq!(lines_sent(sim, set("cursor_column", 2)), lines_of(&[1]));
    assert_eq!(lines_sent(sim, set("cursor_row", 3)), lines_of(&[1, 3]));
    assert_eq!(lines_sent(sim, set("top_row", 3)), all);
    assert_eq!(lines_sent(sim, put(0)), lines_of(&[1]));
    assert_eq!(lines_sent(sim, put(3)), lines_of(&[0]));
    assert_eq!(lines_sent(sim, set("double_height", 1)), all);
    assert_eq!(lines_sent(sim, put(3)), lines_of(&[0, 1]));
    assert_eq!(
        lines_sent(sim, set("fill", 0x0720)),
        lines_of(&[0, 1, 2, 3])
    );
    assert_clean(sim);
}

#[test]
fn a_blink_sends_only_the_cursors_row() {
    let sim = &mut quiet_panel(", blink = '10 ms'");
    let lines = lines_sent(sim, |sim| {
        sim.set("cursor_row", 2).unwrap();
        sim.set("cursor_blink", 1).unwrap();
        sim.set("cursor_underline", 1).unwrap();
        sim.run_for(0.03);
    });
    assert_eq!(lines, lines_of(&[2]));
    let sent = sim.bench.panel().log().lines().iter();
    assert!(sent.filter(|line| line.1 == 49).count() >= 3);
}

#[test]
fn the_glass_ends_right_after_a_babbling_host() {
    let sim = &mut quiet_panel(", ink = 'light'");
    let (text, mut dice) = (sim.design().text().unwrap().clone(), Dice(4));
    let mut state = State::random(&text, &mut dice);
    state.write_cells(sim);
    for round in 0..6 {
        for _ in 0..40 {
            let (row, column, cell) = (dice.below(4), dice.below(4), dice.below(1 << 13) as u16);
            state.cells[row as usize][column as usize] = cell;
            sim.write(sim.row_address(row) + 2 * column, &cell.to_le_bytes())
                .unwrap();
            (state.cursor, state.block) = ((dice.below(4), dice.below(4)), dice.below(4) > 0);
            if round % 2 == 1 && dice.below(8) == 0 {
                (state.top_row, state.tall_row) = (dice.below(4), Some(dice.below(4)));
            }
            state.write_controls(sim);
            let longest = 1 << dice.below(12);
            sim.run(dice.below(longest).into());
        }
        state.assert_shown(sim);
    }
}
