//! What the reference lacks or does otherwise, each stated through sequences that it does know.

use crate::differential::swallowed;
use crate::rig::Rig;

/// A narrow character that the glyph table lacks.
const MISSING: &str = "Ж";

pub fn check_all(escapes: &str, cases: &[(&[u8], &str)]) {
    let mut rig = Rig::stream(12, 5, escapes);
    for (sent, meaning) in cases {
        rig.send("\x1bc");
        rig.send_as(sent, meaning.replace('?', MISSING));
        rig.check(&String::from_utf8_lossy(sent));
    }
}

#[test]
fn unknown_sequences_are_swallowed_whole() {
    let long_title = format!("\x1b]2;{}\x07", "title ".repeat(500));
    let many = format!("\x1b[{}m", "4;".repeat(300) + "5");
    for escapes in ["basic", "vt100", "xterm"] {
        let mut rig = Rig::stream(12, 5, escapes);
        rig.send("\x1b[32;44m");
        for sequence in swallowed(escapes).into_iter().chain([&*long_title, &*many]) {
            rig.send_as(format!("a{sequence}b"), "ab");
            rig.check(sequence);
        }
    }
}

#[test]
fn both_kinds_parse_alike() {
    let cases: &[(&[u8], &str)] = &[
        (b"\x1b[1;38;5;0;44;48;2;7;7;7;32mx", "\x1b[1;44;32mx"),
        (b"\x1b[31;38:5:7;42mx", "\x1b[31;42mx"),
        (b"\x1b[31;7Hx", "\x1b[5;7Hx"),
        (b"ab\x1b[\r3\0\nCx", "ab\r\n\x1b[3Cx"),
        (b"\x1b[3\x1b[2Cx", "\x1b[2Cx"),
        (b"\x1b[99999999999;4294967297Hx", "\x1b[5;12Hx"),
        (b"\x1b[2;3;4;5Hx", "\x1b[2;3Hx"),
        (b"0123456789ab\x08x", "0123456789xb\x1b[12G"),
        (b"0123456789ab\x1b[2Dx", "012345678xab\x1b[11G"),
        (b"0123456789ab\r\nx", "0123456789abx"),
    ];
    check_all("basic", cases);
    check_all("vt100", cases);
}

#[test]
fn broken_utf8_shows_one_replacement_and_loses_nothing_else() {
    let cases: &[(&[u8], &str)] = &[
        ("a漢b😀c\u{fffd}".as_bytes(), "a?b?c?"),
        (b"a\xe2\x94b", "a?b"),
        (b"a\xe2\xe2\x94\x80b", "a?─b"),
        (b"\xf0\x9f\x1b[31mx", "?\x1b[31mx"),
        (b"\x80\xff\xc0x", "???x"),
        (b"\xe0\x80\x8ax\xed\xa0\x80", "?x?"),
        (b"0123456789ab\xc3\r\nx", "0123456789ab?\r\nx"),
    ];
    check_all("basic", cases);
    check_all("vt100", cases);
}

#[test]
fn basic_swallows_what_vt100_adds() {
    check_all(
        "basic",
        &[(
            b"a\x1b7\x1b[2;3r\x1bM\x1b[L\x1b[M\x1b[?25l\x1b(0\x0eq\x1b8",
            "aq",
        )],
    );
}

#[test]
fn vt100_has_the_rest_of_its_terminfo_entry() {
    check_all(
        "vt100",
        &[
            (
                b"\x1b[?7l0123456789abcd\x1b[?7h\r\n0123456789abc",
                "0123456789ad\r\n0123456789abc",
            ),
            (
                b"\x1b[3g\x1b[4G\x1bH\x1b[7G\x1bH\r\ta\tb\tc",
                "   a  b    c",
            ),
            (b"\x1b[9G\x1b[g\r\tx", "\x1b[12Gx"),
            (b"\tx", "\x1b[9Gx"),
            (b"a\x1bDb\x1bEc", "a\nb\r\nc"),
            (b"a\x1b[s\x1b[3;3H\x1b[ub", "ab"),
            (b"\x1b(0\x1b7\x1b(Bq\x1b8\nq", "q\r\n─"),
            (
                b"\x1b[2;3r\x1b[?7l\x1b<\x1b>\x1b[?3;4;5l\x1b[?7;8h\x1b[r\n\n\n0123456789abc",
                "\n\n\n0123456789abc",
            ),
            (b"\x1b[3;3H\x1b[2;4rx", "x"),
            (b"\x1b[3;3H\x1b[4;2r\x1b[3;3rx", "\x1b[3;3Hx"),
            (b"\x1b[2;3rx\x1bMy", "xy"),
            (b"\x1b[2;3r\x1b[9Bx\x1b[5H\x1b[9Ay", "\x1b[3Hx\x1b[2Hy"),
            (b"\x1b[2;3r\x1b[5Hx\n\x1b[Ly", "\x1b[5Hxy"),
        ],
    );
}

#[test]
fn a_single_cell_is_a_screen() {
    for escapes in ["basic", "vt100", "xterm"] {
        let mut rig = Rig::stream(1, 1, escapes);
        rig.send_as("ab\n\t\x1b[r\x1bM\x1b[5;5Hc", "c");
        rig.check(escapes);
    }
}
