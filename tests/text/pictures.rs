//! Text on each order of panel, against the expected pixels.

use crate::oracle::State;
use crate::sim::{assert_clean, controller, simulate};
use crate::{Dice, lint, preset, run_past_line, tiny};

/// Shows random cells, and then `rounds` random settings of the controls.
fn exercise(design: &str, rounds: u32) {
    println!("{design}");
    let mut sim = simulate(design);
    let text = sim.design().text().unwrap().clone();
    let mut dice = Dice(0x5eed + design.len() as u64);
    let mut state = State::random(&text, &mut dice);
    state.write_cells(&mut sim);
    state.assert_shown(&mut sim);
    for round in 0..rounds {
        state.cursor = (dice.below(text.columns), dice.below(text.rows));
        (state.underline, state.block) = (round % 2 == 0, round % 3 != 0);
        state.top_row = dice.below(text.rows);
        state.tall_row = (round % 2 == 1).then(|| dice.below(text.rows));
        state.write_controls(&mut sim);
        state.assert_shown(&mut sim);
    }
}

#[test]
fn every_setting_of_a_tiny_screen() {
    let mut sim = simulate(&tiny(18, 24, "text.cell = '5x8'"));
    let mut state = State::random(sim.design().text().unwrap(), &mut Dice(1));
    state.write_cells(&mut sim);
    // The registers can hold 3, which is no row or column of this screen.
    for top_row in 0..4 {
        for tall_row in [None, Some(0), Some(1), Some(2), Some(3)] {
            for place in 0..16 {
                (state.top_row, state.tall_row) = (top_row, tall_row);
                state.cursor = (place % 4, place / 4);
                let shape = (place + top_row) % 3;
                (state.underline, state.block) = (shape != 0, shape != 1);
                state.write_controls(&mut sim);
                state.assert_shown(&mut sim);
            }
        }
    }
}

#[test]
fn cells_scales_and_margins_on_vga() {
    let designs = [
        tiny(5, 8, "text = { spacing = 0 }"),
        tiny(32, 32, "text = { cell = '8x16', glyphs = 256 }"),
        tiny(28, 39, "text = { cell = '9x12' }"),
        tiny(45, 53, "text = { columns = 3, rows = 3 }"),
        tiny(41, 50, "text = { scale = 3, colour = false, ink = 'dark' }"),
        tiny(
            40,
            44,
            "text = { cell = '7x10', rows = 2 }\npanel.pixel_clock = '3.333 MHz'",
        ),
    ];
    for design in designs {
        exercise(&design, 6);
    }
}

#[test]
fn random_designs_that_are_accepted_show_their_text() {
    let (mut dice, mut accepted) = (Dice(7), 0);
    while accepted < 12 {
        let keys = format!(
            "panel.pixel_clock = '{} MHz'\n\
             text = {{ cell = '{}x{}', spacing = {}, rows = {}, erase = '{}', colour = {} }}",
            [10.0, 10.0, 5.0, 2.0][dice.below(4) as usize],
            5 + dice.below(6),
            8 + dice.below(10),
            dice.below(3),
            1 + dice.below(5),
            ["fast", "paced"][dice.below(2) as usize],
            dice.below(2) == 0,
        );
        let design = tiny(5 + dice.below(60), 8 + dice.below(70), &keys);
        if rowscan::Design::parse(&design).is_ok() {
            exercise(&design, 4);
            accepted += 1;
        }
    }
}

#[test]
fn text_on_panels_that_pick_their_lines() {
    exercise(
        &preset("HUB75-32x32", "clock = '12 MHz'\ntext.colour = false"),
        2,
    );
    exercise(
        &preset("LS011B7DH03", "text = { columns = 5, rows = 3 }"),
        2,
    );
}

#[test]
fn double_height_on_the_patents_glass_changes_nothing_else() {
    let mut sim = simulate(&preset("glass-16x2", "clock = '1 MHz'"));
    let mut state = State::random(sim.design().text().unwrap(), &mut Dice(2));
    state.write_cells(&mut sim);
    let memory = sim.read(sim.row_address(0), 64).unwrap();
    let mut scans = Vec::new();
    for tall in [false, true, false] {
        sim.set("double_height", tall.into()).unwrap();
        state.tall_row = tall.then_some(0);
        // The model objects unless just one common is selected.
        state.assert_shown(&mut sim);
        assert_eq!(sim.read(sim.row_address(0), 64).unwrap(), memory);
        run_past_line(&mut sim, 15);
        let lines = sim.bench.panel().log().lines().clone();
        let (end, _) = lines[lines.len() - 1];
        let scan = lines
            .iter()
            .rev()
            .take(17)
            .map(|&(at, line)| (end - at, line));
        scans.push(scan.collect::<Vec<_>>());
    }
    assert_eq!(
        scans[0], scans[1],
        "each common has the same time in both modes"
    );
}

#[test]
fn the_cursor_blinks_at_its_rate() {
    // A frame is 36 x 11 clocks, so this is ten frames.
    let mut sim = simulate(&tiny(12, 8, "text.blink = '396 us'"));
    sim.set("cursor_block", 1).unwrap();
    sim.set("cursor_blink", 1).unwrap();
    sim.settle().unwrap();
    let lit = (0..45).map(|_| {
        run_past_line(&mut sim, 7);
        sim.picture().get_pixel(0, 4).0 != [0; 3]
    });
    let lit: Vec<bool> = lit.collect();
    let runs: Vec<_> = lit.chunk_by(|a, b| a == b).map(<[bool]>::len).collect();
    assert_eq!(runs[1..4], [10; 3]);
}

#[test]
fn printed_text_reads_back() {
    let mut sim = simulate(&tiny(80, 64, "text.cell = '8x16'"));
    sim.print("a\tb\n┌─┐é\n0123456789xyz").unwrap();
    sim.write(sim.row_address(0) + 1, &[0x4b]).unwrap();
    sim.settle().unwrap();
    let screen = sim.screen();
    assert_eq!(
        screen.lines(),
        ["a       b", "┌─┐\u{fffd}", "0123456789", "xyz"]
    );
    let cell = screen.cells[0][0];
    assert_eq!((cell.foreground, cell.background), (11, 4));
    assert_clean(&mut sim);
}

#[test]
fn the_core_recovers_from_a_reset_at_any_time() {
    let mut sim = simulate(&tiny(20, 27, "text.erase = 'paced'"));
    let (text, mut dice) = (sim.design().text().unwrap().clone(), Dice(3));
    for _ in 0..60 {
        sim.set("top_row", dice.below(4)).unwrap();
        sim.set("fill", dice.below(1 << 16)).unwrap();
        sim.run(dice.below(1500).into());
        sim.bench.reset(1 + u64::from(dice.below(3)));
        let state = State::random(&text, &mut dice);
        state.write_cells(&mut sim);
        state.assert_shown(&mut sim);
    }
}

#[test]
fn the_verilog_is_clean() {
    let designs = [
        preset("vga-800x600", "text.erase = 'paced'"),
        preset(
            "LS027B7DH01",
            "text = { cell = '5x8', columns = 20, rows = 4 }",
        ),
        tiny(5, 8, "text.spacing = 0"),
    ];
    for design in designs {
        lint::assert_lint_free(&controller(&design).verilog());
    }
}
