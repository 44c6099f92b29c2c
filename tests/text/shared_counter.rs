//! The erase on the refresh counter itself (JPS585434B2), for bitmaps and the `vt100` terminal.

use image::RgbImage;
use rowscan::Simulation;

use crate::sim::{assert_clean, design, example, simulate};
use crate::{preset, run_past_line, tiny};

fn erase_fact(text: &str) -> String {
    let facts = design(text).facts();
    facts
        .into_iter()
        .find(|fact| fact.name == "erase")
        .unwrap()
        .value
}

#[test]
fn check_says_which_counter_erases_and_why() {
    for name in ["terminal_basic", "terminal", "console", "vga_bitmap"] {
        assert!(
            erase_fact(&example(name)).contains("the refresh counter itself"),
            "{name}"
        );
    }
    for (text, reason) in [
        (tiny(32, 4, "pixels.buffers = 2"), "one page is shown"),
        (tiny(33, 4, ""), "padding"),
        (example("wall"), "reorder rows"),
        (example("badge"), "in any order"),
    ] {
        let fact = erase_fact(&text);
        assert!(
            fact.contains("of its own") && fact.contains(reason),
            "{fact}"
        );
    }
    let paced = erase_fact(&preset("vga-640x480", "text.erase = 'paced'"));
    assert!(
        paced.contains("80 steps in each raster, within 2 rows"),
        "{paced}"
    );
}

/// Whether `vga_g` is lit all through a line that begins within two lines from now.
fn a_line_is_lit(sim: &mut Simulation) -> bool {
    let (enable, green) = (sim.bench.pin("vga_de"), sim.bench.pin("vga_g"));
    for level in [0, 1, 0, 1] {
        sim.bench.wait(enable, level, 1000).unwrap();
    }
    (0..sim.design().size().0).all(|_| {
        let lit = sim.bench.get(green) != 0;
        sim.run(1);
        lit
    })
}

/// A counter of the erase's own starts at the top, and would reach these lines long after.
#[test]
fn a_bitmaps_erase_starts_where_refresh_is() {
    let mut sim = simulate(&tiny(32, 200, "pixels.format = 'grey4'"));
    sim.settle().unwrap();
    run_past_line(&mut sim, 150);
    sim.set("fill", 0xffff).unwrap();
    assert!(a_line_is_lit(&mut sim));
    assert_eq!(sim.get("erasing"), Ok(1));
    assert_clean(&mut sim);
}

fn terminal(columns: u32, rows: u32, pace: &str) -> Simulation {
    let keys = format!(
        "text = {{ cell = '5x8', spacing = 0, erase = '{pace}' }}
        host.protocol = 'terminal'\nhost.escapes = 'vt100'\nhost.cursor = 'none'"
    );
    simulate(&tiny(5 * columns, 8 * rows, &keys).replace("native", "stream"))
}

#[test]
fn a_vt100s_erase_starts_where_refresh_is() {
    let mut sim = terminal(8, 60, "paced");
    sim.send(b"\x1b[42m\x1b[2").unwrap();
    sim.settle().unwrap();
    // The erase lasts some five rows. The first row read after it begins is already filled.
    run_past_line(&mut sim, 8 * 50 - 1);
    sim.send(b"J").unwrap();
    run_past_line(&mut sim, 8 * 51);
    assert!(a_line_is_lit(&mut sim));
    assert_clean(&mut sim);
}

/// Each pixel of each of the next frames is as in one of `allowed`, and the last is the first.
#[track_caller]
fn assert_in_place(sim: &mut Simulation, frame: u64, allowed: &[&RgbImage], case: &str) {
    for _ in 0..5 {
        sim.run(frame / 2);
        for (x, y, pixel) in sim.picture().enumerate_pixels() {
            let in_place = allowed
                .iter()
                .any(|picture| picture.get_pixel(x, y) == pixel);
            assert!(in_place, "({x}, {y}), {case}");
        }
    }
    sim.run(frame);
    assert!(sim.picture() == *allowed[0], "{case}");
}

fn settled(sim: &mut Simulation) -> RgbImage {
    sim.settle().unwrap();
    sim.picture()
}

#[test]
fn a_bitmaps_erase_may_start_at_any_clock() {
    let cases = [
        (32, "pixels.format = 'mono'", 1),
        (7, "pixels.format = 'grey4'", 1),
        (6, "pixels.format = 'rgb565'", 1),
        (
            1,
            "pixels.format = 'rgb888'\npanel.pixel_clock = '5 MHz'",
            2,
        ),
    ];
    for (width, keys, divider) in cases {
        let text = tiny(width, 3, keys);
        assert!(erase_fact(&text).contains("itself"), "{keys}");
        let (mut sim, frame) = (simulate(&text), u64::from(width + 24) * 6 * divider);
        let contents = sim.design().memory.contents;
        let bytes = contents.words * contents.word_bits / 8;
        let draw = |sim: &mut Simulation| {
            for row in 0..3 {
                let line = Vec::from_iter((0..bytes).map(|k| (37 * (k + 1) + 83 * row) as u8));
                sim.write(sim.row_address(row), &line).unwrap();
            }
        };
        let erase = |sim: &mut Simulation| sim.write(0x0c, &[0xff; 4]).unwrap();
        erase(&mut sim);
        let filled = settled(&mut sim);
        assert!(filled.pixels().all(|pixel| pixel.0 == [255; 3]));
        draw(&mut sim);
        let drawn = settled(&mut sim);
        for start in 0..frame {
            let case = format!("{keys}, from clock {start}");
            for redraws in [false, true] {
                sim.run((start + frame - sim.clocks() % frame) % frame);
                erase(&mut sim);
                if redraws {
                    draw(&mut sim);
                    sim.run(2 * frame);
                    assert!(sim.picture() == drawn, "{case}");
                } else {
                    assert_in_place(&mut sim, frame, &[&filled, &drawn], &case);
                }
            }
        }
        assert_clean(&mut sim);
    }
}

#[test]
fn a_vt100s_erase_may_start_at_any_clock_whatever_its_row_map() {
    const FRAME: u64 = (10 + 24) * (32 + 3);
    // Each cell has a background of its own.
    let cell = |k: u32| format!("\x1b[{};{}H\x1b[{}m ", k / 2 + 1, k % 2 + 1, 100 + k);
    let cells: String = (0..8).map(cell).collect();
    for pace in ["fast", "paced"] {
        let mut sim = terminal(2, 4, pace);
        sim.send(b"\x1b[42m\x1b[2J").unwrap();
        let filled = settled(&mut sim);
        sim.send(cells.as_bytes()).unwrap();
        let drawn = settled(&mut sim);
        // Scrolling two regions leaves the rows of memory in no order that a counter has.
        sim.send(b"\x1b[1;3r\x1b[S\x1b[3;4r\x1b[T\x1b[r").unwrap();
        sim.send(cells.as_bytes()).unwrap();
        assert!(settled(&mut sim) == drawn);
        for start in 0..FRAME {
            // The last cell is written as soon as the erase allows.
            sim.send(b"\x1b[42m\x1b[4;2H\x1b[2").unwrap();
            sim.run(FRAME + (start + FRAME - sim.clocks() % FRAME) % FRAME);
            sim.send(b"J\x1b[107m ").unwrap();
            let mut erased = filled.clone();
            for (x, y) in (5..10).flat_map(|x| (24..32).map(move |y| (x, y))) {
                erased.put_pixel(x, y, *drawn.get_pixel(x, y));
            }
            let case = format!("{pace}, from clock {start}");
            assert_in_place(&mut sim, FRAME, &[&erased, &filled, &drawn], &case);
            if start % 64 == 0 {
                sim.send(cells.as_bytes()).unwrap();
                assert_in_place(&mut sim, FRAME, &[&drawn, &filled], &case);
            }
        }
        assert_clean(&mut sim);
    }
}
