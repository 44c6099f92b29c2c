//! Text from files and pipes, and the warnings of what a design does not show.

use crate::cli::{Desk, Ran, assert_mentions};

const TEXT: &str = "name = 'a'\nclock = '4 MHz'\npanel.model = 'LS011B7DH03'\n";

fn desk(keys: &str) -> Desk {
    let desk = Desk::new();
    desk.write("a.toml", format!("{TEXT}{keys}"));
    desk
}

fn terminal(escapes: &str) -> Desk {
    desk(&format!(
        "host = {{ bus = 'stream', protocol = 'terminal', escapes = '{escapes}' }}"
    ))
}

fn warnings(desk: &Desk, text: &str) -> String {
    desk.write("text", text);
    desk.warnings("sim a.toml --text text")
}

#[test]
fn a_dash_is_standard_input_and_unread_input_is_warned_of() {
    let desk = terminal("vt100");
    assert_eq!(
        warnings(&desk, "Grüße".replace(['ü', 'ß'], "u").as_str()),
        ""
    );
    for flags in ["", "--raw"] {
        desk.piped(&format!("sim a.toml --text - --out piped {flags}"), "Gruue")
            .success();
        assert!(desk.picture("out/panel.png") == desk.picture("piped/panel.png"));
    }
    let file = std::fs::File::open(desk.path("text")).unwrap();
    let ran = Ran::of(desk.command("sim a.toml").stdin(file));
    assert_mentions(&ran.stderr, &["standard input is not read", "--text -"]);
    let ran = desk.piped("sim a.toml --text -", vec![b' '; 17 << 20]);
    assert_mentions(&ran.stderr, &["on standard input", "16 MiB"]);
}

#[test]
fn a_missing_character_is_told_whether_the_font_has_it_and_the_advice_works() {
    let keys = "host.bus = 'native'\ntext.cell = '5x8'\n";
    let said = warnings(&desk(keys), "Пé漢");
    assert_mentions(
        &said,
        &[
            "'П' (U+041F)\n  = note: the font has it",
            "(U+6F22)\n  = note: the font does not",
        ],
    );
    let advice = said
        .split("help: set ")
        .nth(1)
        .unwrap()
        .lines()
        .next()
        .unwrap();
    assert_eq!(warnings(&desk(&format!("{keys}{advice}")), "Пé"), "");
}

#[test]
fn an_escape_that_would_change_the_screen_is_not_dropped_in_silence() {
    for (sent, needs) in [
        ("\x1b[L", "vt100"),
        ("\x1b(0", "vt100"),
        ("\x1b[2;3r", "vt100"),
        ("\x1b[@", "xterm"),
        ("\x1b[P", "xterm"),
        ("\x1b[4h", "xterm"),
        ("a\x1b[3b", "xterm"),
        ("\x1b[?1;1049h", "xterm"),
        ("\x1b[38;5;4m", "xterm"),
        ("\x1b[48:2::4:5:8m", "xterm"),
    ] {
        assert_mentions(
            &warnings(&terminal("basic"), sent),
            &[&format!("host.escapes = \"{needs}\"")],
        );
        assert_eq!(warnings(&terminal(needs), sent), "", "{sent:?}");
    }
    let desk = terminal("xterm");
    assert_mentions(
        &warnings(&desk, "\x1b[4m\x1bPq#0\x1b\\"),
        &["cannot show", "underline", "sixel"],
    );
    assert_eq!(warnings(&desk, "\x1b]0;漢\x07\x1b[?2004h\x1b[6n"), "");
    let plain = self::desk("host.bus = 'native'\ntext.cell = '5x8'");
    assert_mentions(&warnings(&plain, "\x1b[1m"), &["is no terminal"]);
}
