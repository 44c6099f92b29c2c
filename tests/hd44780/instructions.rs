//! Each instruction, against the datasheet's own figures.

use crate::module::{Module, SHARP, glass};
use crate::screen::Screen;
use crate::sim::{assert_clean, example, simulate};

const BELL: [u8; 8] = [0x04, 0x0e, 0x0e, 0x0e, 0x1f, 0x00, 0x14, 0x01];

fn two_by_sixteen() -> Module {
    Module::ready(&glass(16, 2, ""))
}

#[test]
fn reset_is_busy_then_clear_off_one_line_and_eight_bit() {
    let mut lcd = Module::new(&glass(16, 2, ""));
    assert_eq!(lcd.host.get(&mut lcd.sim.bench, false), Ok(0x80));
    assert_eq!(lcd.read(80), [b' '; 80]);
    assert_eq!(lcd.address(), 0, "one line has 80 cells");
    lcd.write("on").instruct(&[0xc0]).write("unseen").shows(&[]);
    lcd.instruct(&[0x0c]).shows(&["on"]);
    assert_eq!(lcd.instruct(&[0x40]).read(64), [0; 64]);
}

#[test]
fn clear_blanks_homes_unshifts_and_increments_but_keeps_s() {
    let mut lcd = two_by_sixteen();
    lcd.write([b'x'; 80]).instruct(&[0x18, 0x05, 0x48]);
    lcd.host.put(&mut lcd.sim.bench, false, 0x01);
    assert_eq!(
        lcd.host.get(&mut lcd.sim.bench, false).unwrap() & 0x80,
        0x80
    );
    assert_eq!(lcd.address(), 0);
    assert_eq!(lcd.read(80), [b' '; 80]);
    lcd.instruct(&[0x84]).write("ab").shows(&["  ab"]);
}

#[test]
fn home_unshifts_and_keeps_the_text_and_the_direction() {
    for home in [0x02, 0x03] {
        let mut lcd = two_by_sixteen();
        lcd.write("home")
            .instruct(&[0x1c, 0x04, home])
            .shows(&["home"]);
        assert_eq!(lcd.write("H").address(), 0x67);
    }
}

#[test]
fn the_address_steps_over_the_gaps_both_ways() {
    let mut lcd = two_by_sixteen();
    let steps = [
        (0x38, 0x27, 0x40),
        (0x38, 0x67, 0x00),
        (0x30, 0x27, 0x28),
        (0x30, 0x3f, 0x40),
        (0x30, 0x4f, 0x00),
        (0x34, 0x27, 0x00),
    ];
    for (function, from, to) in steps {
        assert_eq!(
            lcd.instruct(&[function, 0x06, 0x80 | from])
                .write("+")
                .address(),
            to
        );
        assert_eq!(lcd.instruct(&[0x04]).write("-").address(), from);
        assert_eq!(lcd.instruct(&[0x14]).address(), to);
        assert_eq!(lcd.instruct(&[0x10]).address(), from);
    }
    assert_eq!(lcd.instruct(&[0x06, 0x7f]).write([0]).address(), 0);
    assert_eq!(lcd.instruct(&[0x04]).write([0]).address(), 0x3f);
}

#[test]
fn each_size_has_its_address_map() {
    let maps: [(u32, &[u8]); 6] = [
        (16, &[0x00]),
        (16, &[0x00, 0x40]),
        (40, &[0x00, 0x40]),
        (16, &[0x00, 0x10, 0x20]),
        (16, &[0x00, 0x40, 0x10, 0x50]),
        (20, &[0x00, 0x40, 0x14, 0x54]),
    ];
    for (columns, starts) in maps {
        let mut lcd = Module::ready(&glass(columns, starts.len() as u32, ""));
        let row = |row: u32| (0..columns).map(|k| (33 + row * 23 + k) as u8).collect();
        let rows: Vec<Vec<u8>> = (0..starts.len() as u32).map(row).collect();
        for (start, row) in starts.iter().zip(&rows) {
            lcd.instruct(&[0x80 | start]).write(row);
        }
        lcd.looks_like(Screen {
            rows,
            ..Screen::default()
        });
    }
}

#[test]
fn a_twenty_by_four_overflows_from_its_first_row_into_its_third() {
    let mut lcd = Module::ready(&glass(20, 4, ""));
    lcd.instruct(&[0x92])
        .write("abcd")
        .instruct(&[0xa7])
        .write("ef");
    lcd.shows(&["                  ab", "f", "cd                 e"]);
}

#[test]
fn both_lines_shift_together_and_wrap_in_their_own_forty_cells() {
    let mut lcd = two_by_sixteen();
    lcd.instruct(&[0xa7])
        .write("Zbcd")
        .instruct(&[0xe7])
        .write("zBCD");
    lcd.instruct(&[0x18]).shows(&["CD", "cd"]);
    lcd.instruct(&[0x1c, 0x1f]).shows(&["ZBCD", "zbcd"]);
    assert_eq!(lcd.address(), 3);
    lcd.instruct(&[0x18; 41]).shows(&["BCD", "bcd"]);
}

#[test]
fn one_line_wraps_in_eighty_cells() {
    let mut lcd = two_by_sixteen();
    lcd.instruct(&[0x30, 0xcf])
        .write("wrap")
        .instruct(&[0xa8])
        .write("middle");
    lcd.instruct(&[0x1c]).shows(&["wrap"]);
    lcd.instruct(&[0x1c; 40]).shows(&[" middle"]);
}

#[test]
fn entry_mode_shifts_on_ddram_writes_only() {
    let mut lcd = two_by_sixteen();
    lcd.instruct(&[0x88, 0x07])
        .write("abc")
        .shows(&["     abc"]);
    lcd.read(2);
    lcd.instruct(&[0x40]).write([1, 2]).shows(&["     abc"]);
    lcd.instruct(&[0x87, 0x05])
        .write("21")
        .shows(&["     12abc"]);
}

#[test]
fn display_off_hides_text_and_cursor_and_keeps_them() {
    let mut lcd = two_by_sixteen();
    lcd.write("kept").instruct(&[0x0b]).shows(&[]);
    lcd.instruct(&[0x0e])
        .looks_like(Screen::of(&["kept"]).underlined(0, 4));
}

#[test]
fn the_cursor_follows_the_address_and_the_shift() {
    let mut lcd = two_by_sixteen();
    lcd.instruct(&[0x0e, 0xc0]).write("ab").instruct(&[0x10]);
    lcd.looks_like(Screen::of(&["", "ab"]).underlined(1, 1));
    lcd.instruct(&[0x1c])
        .looks_like(Screen::of(&["", " ab"]).underlined(1, 2));
    lcd.instruct(&[0x8f]).shows(&["", " ab"]);
}

#[test]
fn blink_alternates_the_glyph_with_a_filled_cell_every_409_6_ms() {
    let mut lcd = two_by_sixteen();
    lcd.write("B").instruct(&[0x0f, 0x80]).sim.settle().unwrap();
    let plain = Screen::of(&["B"]).underlined(0, 0);
    let filled = Screen {
        filled: Some((0, 0)),
        ..plain.clone()
    };
    let phases = [plain, filled].map(|screen| screen.picture(lcd.sim.design()));
    let mut seen = Vec::new();
    for millisecond in (0..900).step_by(2) {
        lcd.sim.run_for(0.002);
        let picture = lcd.sim.picture();
        let phase = phases.iter().position(|phase| *phase == picture);
        seen.extend(phase.map(|phase| (phase, millisecond)));
    }
    assert!(
        seen.len() >= 448,
        "only a frame at each change may show neither"
    );
    seen.dedup_by_key(|(phase, _)| *phase);
    assert_eq!(seen.len(), 3);
    assert!((407..=413).contains(&(seen[2].1 - seen[1].1)), "{seen:?}");
}

#[test]
fn user_glyphs_show_at_two_codes_read_back_and_change_in_place() {
    for design in [&glass(16, 2, ""), SHARP] {
        let mut lcd = Module::ready(design);
        lcd.instruct(&[0x58]).write(BELL.map(|row| row | 0xa0));
        assert_eq!(lcd.instruct(&[0x58]).read(8), BELL.map(|row| row | 0xa0));
        let mut screen = Screen::of(&["", "\x03 \x0b\x02"]);
        screen.glyphs = [&[0; 24][..], &BELL].concat();
        lcd.instruct(&[0xc0])
            .write(&screen.rows[1])
            .looks_like(screen.clone());
        screen.glyphs[16] = 0x19;
        lcd.instruct(&[0x50]).write([0x19]).looks_like(screen);
    }
}

#[test]
fn four_bit_mode_reads_and_writes_on_four_wires_or_eight() {
    for wires in ["host.width = 4", "host.width = 8"] {
        let mut lcd = Module::new(&glass(16, 2, wires));
        lcd.host.four_bit = true;
        lcd.initialise();
        assert_eq!(lcd.instruct(&[0xc9]).write("nib").address(), 0x4c);
        assert_eq!(lcd.instruct(&[0xc9]).read(4), b"nib ");
        lcd.shows(&["", "         nib"]);
    }
}

#[test]
fn a_host_that_never_polls_may_write_at_the_full_rate_of_the_bus() {
    let fastest = glass(16, 2, "")
        .replace("8.9 MHz", "21.5 MHz")
        .replace("3V", "5V");
    for design in [glass(16, 2, ""), fastest] {
        let mut lcd = Module::ready(&design);
        let Module { sim, host } = &mut lcd;
        host.put(&mut sim.bench, false, 0x01);
        // Sooner even than an ST7036's shortest instruction.
        sim.run_for(20e-6);
        for (address, text) in [(0xc0, "never polls"), (0x82, "this host")] {
            host.put(&mut sim.bench, false, address);
            text.bytes()
                .for_each(|byte| host.put(&mut sim.bench, true, byte));
        }
        lcd.shows(&["  this host", "never polls"]);
    }
}

#[test]
fn one_write_waits_for_a_clear() {
    let mut lcd = two_by_sixteen();
    lcd.write("old");
    lcd.host.put(&mut lcd.sim.bench, false, 0x01);
    lcd.host.put(&mut lcd.sim.bench, true, b'n');
    lcd.address();
    lcd.shows(&["n"]);
}

#[test]
fn an_st7036s_start_up_is_swallowed() {
    let mut lcd = two_by_sixteen();
    lcd.write("ab")
        .instruct(&[0x39, 0x1c, 0x14, 0x55, 0x6d, 0x78])
        .write("c");
    lcd.instruct(&[0x42])
        .write("icons")
        .instruct(&[0x83])
        .write("d");
    lcd.instruct(&[0x3a, 0x18, 0x41, 0x3b, 0x1c, 0x72])
        .write("e")
        .shows(&["abcde"]);
    assert_eq!(lcd.instruct(&[0x38, 0x40]).read(64), [0; 64]);
    lcd.instruct(&[0x1c]).shows(&[" abcde"]);
}

#[test]
fn older_chips_ignore_the_bits_that_they_lack() {
    let mut lcd = Module::ready(&glass(16, 2, "host.chip = 'hd44780'"));
    lcd.write("plain")
        .instruct(&[0x37, 0x1c])
        .shows(&[" plain"]);
    let mut lcd = Module::ready(&glass(16, 2, "host.chip = 'st7032'"));
    lcd.write("one")
        .instruct(&[0x3a, 0x1c, 0x3b, 0x1c])
        .shows(&[" one"]);
}

#[test]
fn the_charsets_differ_where_the_roms_do() {
    let chars = |more: &str| {
        let design = crate::sim::design(&glass(16, 2, more));
        let chars = design.text().unwrap().glyphs.chars();
        String::from_iter([0x41, 0x5c, 0x7e, 0xb1, 0xdf, 0xe4, 0xf4, 0xff].map(|code| chars[code]))
    };
    assert_eq!(chars(""), "A¥→ｱ°µΩ█");
    assert_eq!(chars("host.charset = 'latin1'"), "A\\~±ßäôÿ");
}

#[test]
fn a_sharp_panel_is_sent_only_the_rows_that_change() {
    let mut lcd = Module::ready(SHARP);
    lcd.write("same").shows(&["same"]);
    let text = lcd.sim.design().text().unwrap().clone();
    // Refresh goes down the panel in order, so lines sent twice within part of a frame were queued.
    let sent_twice = |lcd: &mut Module, address: u8, words: [&str; 2]| {
        let start = lcd.sim.clocks();
        for word in words {
            lcd.instruct(&[address]).write(word).sim.run_for(0.005);
        }
        let log = lcd.sim.bench.panel().log().lines();
        let mut lines: Vec<u32> = log
            .iter()
            .filter(|line| line.0 > start)
            .map(|line| line.1)
            .collect();
        lines.sort();
        let twice = lines.chunk_by(|a, b| a == b).filter(|run| run.len() > 1);
        twice.map(|run| run[0]).collect::<Vec<_>>()
    };
    assert_eq!(sent_twice(&mut lcd, 0x80, ["same", "same"]), [0; 0]);
    let top = text.origin.1 + 2 * text.pitch().1;
    assert_eq!(
        sent_twice(&mut lcd, 0x94, ["1", "2"]),
        Vec::from_iter(top..top + text.pitch().1)
    );
    assert_clean(&mut lcd.sim);
}

#[test]
fn the_bench_prints_lines_and_sends_codes() {
    let mut sim = simulate(&example("glass_serial"));
    let text = "scrolled off\n21°C\ta☃\n\nthis line is too long to fit";
    sim.host.print(&mut sim.bench, text).unwrap();
    sim.send(b"!").unwrap();
    let mut screen = Screen::of(&["21 C    a?", "", "this line is too lon", "g to fit!"]);
    screen.rows[0][2] = 0xdf;
    screen.assert_on(&mut sim);
}

#[test]
fn the_address_of_three_rows_wraps_both_ways() {
    let mut lcd = Module::ready(&glass(16, 3, ""));
    assert_eq!(lcd.instruct(&[0x80 | 0x4f]).write("+").address(), 0);
    assert_eq!(lcd.instruct(&[0x10]).address(), 0x4f);
}
