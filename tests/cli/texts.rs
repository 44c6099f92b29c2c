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
    assert_eq!(warnings(&desk, "Hello"), "");
    for flags in ["", "--raw"] {
        desk.piped(&format!("sim a.toml --text - --out piped {flags}"), "Hello")
            .success();
        assert!(desk.picture("out/panel.png") == desk.picture("piped/panel.png"));
    }
    let file = std::fs::File::open(desk.path("text")).unwrap();
    let ran = Ran::of(desk.command("sim a.toml").stdin(file));
    assert_mentions(&ran.stderr, &["standard input is not read", "--text -"]);
    let (slow, _writer) = std::io::pipe().unwrap();
    assert_mentions(
        &Ran::of(desk.command("sim a.toml").stdin(slow)).stderr,
        &["--text -"],
    );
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
fn the_advice_for_a_character_is_given_only_where_it_works() {
    let cells = |characters: &str| {
        desk(&format!(
            "host.bus = 'native'\ntext.characters = {characters}"
        ))
    };
    assert_mentions(
        &warnings(&cells("'cyrillic'"), "Пλ"),
        &["add \"λ\" to the list"],
    );
    assert_eq!(warnings(&cells("['cyrillic', 'λ']"), "Пλ"), "");
    assert_mentions(
        &warnings(&cells("'cyrillic, λ'"), "λ"),
        &["an item of its own"],
    );
    assert_mentions(
        &warnings(&cells("''"), "e\u{301}"),
        &["combining marks are not drawn"],
    );

    let module = |keys: &str| {
        let desk = Desk::new();
        let host = "host.bus = '6800'\nhost.protocol = 'hd44780'";
        desk.write(
            "a.toml",
            format!("{}{host}\n{keys}", TEXT.replace("4 MHz", "24 MHz")),
        );
        desk
    };
    assert_mentions(
        &warnings(&module(""), "~\\"),
        &[r#"set text.characters = "\\~""#],
    );
    assert_eq!(warnings(&module(r#"text.characters = "\\~""#), "~\\βμ"), "");
    assert_mentions(
        &warnings(&module("host.charset = 'A02'"), "ж"),
        &["no room"],
    );
}

#[test]
fn an_escape_that_would_change_the_screen_is_not_dropped_in_silence() {
    for (sent, needs) in [
        ("\x1b[L", "vt100"),
        ("\x1b(0", "vt100"),
        ("\x1b[2;3r", "vt100"),
        ("\x1b[@", "xterm"),
        ("\x1b]Rhello", "xterm"),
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
    assert_mentions(
        &warnings(&desk, "\x1b]RЖ\x1b]4;1;red\x07\x1b_Ga\x1b\\"),
        &["U+0416", "palette", "inline pictures"],
    );
    assert_eq!(
        warnings(&desk, "\x1b]11;?\x07\x1b]0;漢\x07\x1b[?2004h\x1b[6n"),
        ""
    );
    let plain = self::desk("host.bus = 'native'\ntext.cell = '5x8'");
    assert_mentions(&warnings(&plain, "\x1b[1m"), &["is no terminal"]);
}
