//! What `xterm` adds and the random comparison leaves out, and its speed.

use crate::rig::{Rig, small};
use crate::sequences::check_all;
use crate::sim;
use crate::speed::{clocks_for, settings};

fn check(cases: &[(&str, &str)]) {
    check_all(
        "xterm",
        &Vec::from_iter(
            cases
                .iter()
                .map(|(sent, meaning)| (sent.as_bytes(), *meaning)),
        ),
    );
}

#[test]
fn characters_are_inserted_deleted_and_repeated() {
    check(&[
        ("abc\x1b[2G\x1b[@X\r\nabc\x1b[2G\x1b[P", "aXbc\r\nac\x1b[2G"),
        ("0123456789ab\r\x1b[4hxy\x1b[4lz", "xyz123456789\x1b[4G"),
        ("0123456789ab\x1b[3G\x1b[99@", "01"),
        ("0123456789ab\x1b[3G\x1b[99P", "01"),
        ("─\x1b[13b", "──────────────"),
        ("\x1b[2Ix\x1b[2Zy\x1b[2a\x1b[ez", "y\x1b[12Gx\x1b[2;4Hz"),
    ]);
}

#[test]
fn the_alternate_screen_is_a_clear_that_keeps_the_cursor_and_the_pen() {
    check(&[
        ("main\r\n\x1b[31m\x1b[?1049hx", "\x1b[31mx"),
        (
            "ab\r\nc\x1b[31m\x1b[?1049h\x1b[32;44m\x1b[4;4Hgone\x1b[?1049lx",
            "\x1b[2;2H\x1b[31mx",
        ),
        ("kept\x1b[?1049l", "kept"),
        ("a\x1b[?47hb", "b"),
        ("a\x1b[?1048h\x1b[3;3H\x1b[?1048lb", "ab"),
        // Cells that scroll or shift in have the pen's background, as terminfo's `bce` promises.
        ("\x1b[?1049h\x1b[44m\x1b[L", "\x1b[44m\x1b[2K"),
        (
            "\x1b[?1049habc\r\x1b[44m\x1b[2P",
            "c\x1b[11G\x1b[44m\x1b[K\r",
        ),
    ]);
}

#[test]
fn origin_mode_resets_and_the_linux_consoles_palette() {
    check(&[
        (
            "\x1b[2;4r\x1b[?6hx\x1b[9;2Hy\x1b[?6lz",
            "\x1b[2Hx\x1b[4;2Hy\x1b[Hz",
        ),
        ("ab\x1b[4h\x1b[31m\x1b(0\x1b[!p\rq", "qb\x1b[2G"),
        ("\x1b]Ra\x1b]P1ff0000b\x1b[?1cc", "abc"),
        ("ab\x1b[D\x1b[?K", "a"),
    ]);
}

#[test]
fn every_indexed_colour_is_the_nearest_of_the_sixteen() {
    let mut rig = Rig::stream(32, 8, "xterm");
    rig.send(String::from_iter(
        (0..256).map(|k| format!("\x1b[38;5;{k};48;5;{}m#", 255 - k)),
    ));
    rig.check("256 colours");
    check(&[
        ("\x1b[38:5:196;48:2::0:0:160mx", "\x1b[31;44mx"),
        ("\x1b[38:2:250:250:90mx\x1b[58:5:1;4:3my", "\x1b[93mxy"),
    ]);
}

#[test]
fn a_wide_character_takes_two_cells_and_a_combining_one_none() {
    let same = [
        "a漢b😀cｗ한d",
        "e\u{301}o\u{308}\u{20d7}x\u{fe0f}y",
        "0123456789a漢b",
        "0123456789漢\u{301}b",
        "\x1b[44m𠀋𝄞x",
    ];
    check(&same.map(|text| (text, text)));
    check(&[("ab\r\x1b[4h漢", "漢ab\x1b[3G"), ("漢\x1b[2b", "漢漢漢")]);
    check_all(
        "xterm",
        &[(
            b"a\xe2\x94b\xe2\xe2\x94\x80\xf0\x9f\x1b[31mx",
            "a?b?─?\x1b[31mx",
        )],
    );
}

/// Each width is told by where the cursor ends, beside the reference's own table.
#[test]
fn widths_match_the_reference_all_through_unicode() {
    let (mut rig, mut random) = (Rig::stream(64, 8, "xterm"), fastrand::Rng::with_seed(1));
    for range in [
        '\u{300}'..='\u{1700}',
        '\u{2100}'..='\u{3100}',
        '\u{3200}'..='\u{d7a3}',
        '\u{fb00}'..='\u{fff0}',
        '\u{1f000}'..='\u{1faff}',
    ] {
        let text = String::from_iter((0..150).flat_map(|_| ['.', random.char(range.clone())]));
        rig.send(format!("\x1bc{text}"));
        rig.check(&text);
    }
}

#[test]
fn named_characters_can_be_reached_in_each_dialect() {
    for escapes in ["basic", "vt100", "xterm"] {
        for set in ["cyrillic", "greek", "latin-2"] {
            let design = small(32, 8, &format!("bus = \"stream\"\nescapes = \"{escapes}\""));
            let mut rig =
                Rig::new(&design.replace("[text]", &format!("[text]\ncharacters = \"{set}\"")));
            let all =
                String::from_iter(rig.text.glyphs.chars()).replace(['\u{fffd}', '\u{ad}'], "");
            rig.send(&all);
            rig.check(&all);
        }
    }
}

#[test]
fn edits_take_no_longer_than_check_says() {
    let design = sim::example("terminal").replace("\"vt100\"", "\"xterm\"\ncursor = \"block\"");
    let mut rig = Rig::new(&design);
    let terminal = settings(&rig);
    let byte = terminal.byte_clocks();
    for (before, bytes, most) in [
        ("\x1b[30H", "x", terminal.line_feed_clocks()),
        ("\x1b[30H", "\n", terminal.line_feed_clocks()),
        ("", "\x1b[@", byte),
        ("", "\x1b[P", byte),
        ("\x1b[4h", "\rx", byte),
        ("", "😀", 2 * byte),
        ("", "\x1b[38;5;231m", 2 * byte),
        ("\x1b[4h\x1b[30Hx", "\x1b[999b", terminal.longest_stall()),
        ("\x1b[4h\x1b[30H漢", "\x1b[999b", terminal.longest_stall()),
        ("", "\x1b[?1049h", terminal.longest_stall()),
    ] {
        let clocks = clocks_for(&mut rig, before, bytes);
        println!("{bytes:?} after {before:?} takes {clocks} clocks, of {most}");
        assert!(
            clocks <= most,
            "{bytes:?} takes {clocks} clocks, not {most}"
        );
    }
}

#[test]
fn nothing_is_lost_at_one_megabaud() {
    let mut rig = Rig::new(&format!("{}cursor = \"block\"\n", sim::example("xterm")));
    // Each run is several times the buffer, and an overrun fails the send.
    for run in [
        "\n",
        "text ",
        "\x1b[@",
        "\x1b[P",
        "\x1b[L",
        "漢",
        "é",
        "\x1b[38;5;209mx",
        "\x1b[48;2;9;99;199mx",
    ] {
        rig.send(run.repeat(6000 / run.len()));
        rig.send("\x1b[m\x1b[H\x1b[2J");
    }
    for line in 0..300 {
        rig.send(format!("the end of line {line}\r\x1b[4hsee \x1b[4l\r\n"));
    }
    rig.check("1 Mbaud");
}
