//! Double height (JP4010387B2), at the pins of character glass.

use image::RgbImage;
use rowscan::Simulation;

use crate::module::{Module, SHARP, glass};
use crate::screen::Screen;
use crate::sim::{assert_clean, controller, simulate};

const ROWS: [&str; 2] = ["Tall, jolly text", "the hidden row #"];

/// The patent's glass, with its cells and its switch on the native port.
const PATENT: &str = r#"name = "patent"
    clock = "1 MHz"
    panel.model = "glass-16x2"
    host.bus = "native""#;

fn filled(design: &str, rows: &[&str]) -> Simulation {
    let mut sim = simulate(design);
    for (row, text) in (0..).zip(rows) {
        let cells: Vec<u8> = text.bytes().flat_map(|code| [code, 0x07]).collect();
        sim.write(sim.row_address(row), &cells).unwrap();
    }
    sim
}

fn line(picture: &RgbImage, y: u32) -> Vec<bool> {
    (0..picture.width())
        .map(|x| picture.get_pixel(x, y)[0] == 0)
        .collect()
}

#[test]
fn the_glass_has_16_commons_80_segments_and_32_cells() {
    let core = controller(PATENT);
    let width = |name: &str| {
        core.ports()
            .iter()
            .find(|port| port.name == name)
            .unwrap()
            .width
    };
    assert_eq!((width("lcd_com"), width("lcd_seg")), (16, 80));
    let cells = core.design().memory.contents;
    assert_eq!((cells.words, cells.rows), (16, 2));
    Screen::of(&ROWS).assert_on(&mut filled(PATENT, &ROWS));
}

#[test]
fn the_common_counters_bits_choose_the_row_and_the_font_line() {
    let mut sim = filled(PATENT, &ROWS);
    let font = sim.design().text().unwrap().font.clone();
    let dots = |row: u32, font_line: u32| -> Vec<bool> {
        let words = ROWS[row as usize]
            .chars()
            .map(|c| font.glyph(c).unwrap()[font_line as usize]);
        words
            .flat_map(|word| (0..5).map(move |x| word >> x & 1 != 0))
            .collect()
    };
    for tall in [0, 1] {
        sim.set("double_height", tall).unwrap();
        sim.settle().unwrap();
        let picture = sim.picture();
        for common in 0..16 {
            let expected = match tall {
                0 => dots(common >> 3, common & 7),
                _ => dots(0, common >> 1),
            };
            assert_eq!(line(&picture, common), expected, "common {common}");
        }
    }
}

#[test]
fn one_switch_changes_mode_and_the_hidden_row_returns() {
    let mut sim = filled(PATENT, &ROWS);
    let memory = |sim: &mut Simulation| sim.read(sim.row_address(0), 64).unwrap();
    let before = memory(&mut sim);
    sim.set("double_height", 1).unwrap();
    Screen::of(&ROWS).tall(0).assert_on(&mut sim);
    assert_eq!(memory(&mut sim), before);
    sim.set("double_height", 0).unwrap();
    Screen::of(&ROWS).assert_on(&mut sim);
}

#[test]
fn duty_is_the_same_in_both_modes_and_across_the_switch() {
    let mut sim = filled(PATENT, &ROWS);
    for k in 0..40 {
        sim.run(3001);
        sim.set("double_height", k % 2).unwrap();
    }
    assert_clean(&mut sim);
    let lines = Vec::from(sim.bench.panel().log().lines().clone());
    assert!(lines.len() > 140);
    for pair in lines.windows(2) {
        assert_eq!(pair[1].1, (pair[0].1 + 1) % 16);
        assert_eq!(pair[1].0 - pair[0].0, lines[1].0 - lines[0].0);
    }
}

#[test]
fn any_two_adjacent_rows_of_any_glass_can_be_tall() {
    let rows = ["first", "2nd", "third", "4th"];
    for panel in ["folded = false", "folded = true, segments = 'serial'"] {
        let design = format!(
            "name = 'wide'\nclock = '1 MHz'\nhost.bus = 'native'
            panel = {{ kind = 'character', columns = 5, rows = 4, {panel} }}"
        );
        let mut sim = filled(&design, &rows);
        sim.set("double_height", 1).unwrap();
        for row in 0..3 {
            sim.set("tall_row", row).unwrap();
            Screen::of(&rows).tall(row as usize).assert_on(&mut sim);
        }
    }
}

#[test]
fn an_st7036s_dh_bit_is_the_switch_on_any_panel() {
    for design in [&glass(16, 2, ""), SHARP] {
        let mut lcd = Module::ready(design);
        lcd.write(ROWS[0]).instruct(&[0xc0]).write(ROWS[1]);
        lcd.instruct(&[0x34]).looks_like(Screen::of(&ROWS).tall(0));
        lcd.instruct(&[0x38]).shows(&ROWS);
        // DH with N is forbidden on this glass, and HD44780 hosts send it for a font that they do not get.
        lcd.instruct(&[0x3c]).shows(&ROWS);
    }
}

#[test]
fn ud_chooses_the_tall_rows_of_three() {
    let rows = ["upper", "middle", "lower"];
    let mut lcd = Module::ready(&glass(16, 3, ""));
    for (address, row) in [0x80, 0x90, 0xa0].into_iter().zip(rows) {
        lcd.instruct(&[address]).write(row);
    }
    lcd.instruct(&[0x3e, 0x10])
        .looks_like(Screen::of(&rows).tall(1));
    lcd.instruct(&[0x18]).looks_like(Screen::of(&rows).tall(0));
    lcd.instruct(&[0x38]).shows(&rows);
}
