//! Real programs on `examples/xterm.toml`, at 1 Mbaud, under each `TERM` that it serves.

use std::fs;

use crate::programs::{Step, converse};
use crate::rig::Rig;
use crate::sim;

const TERMS: [&str; 3] = ["xterm-256color", "linux", "vt220"];

/// Compares the screens at each of `steps`. Some screen must hold each of `shown`, and under some
/// `TERM` the program must send each of `used`.
fn run(command: &[&str], steps: &[Step], shown: &[&str], used: &[&str]) {
    let talk = |term| {
        let folder = tempfile::tempdir().unwrap();
        let line = |k: usize| format!("int line_{k}; /* {}*/\n", "word ".repeat(k * 7 % 12));
        fs::write(
            folder.path().join("text.c"),
            String::from_iter((1..200).map(line)),
        )
        .unwrap();
        converse(folder.path(), term, steps, command)
    };
    let talks = std::thread::scope(|scope| {
        TERMS
            .map(|term| scope.spawn(move || talk(term)))
            .map(|talk| talk.join().unwrap())
    });
    for (term, pieces) in TERMS.iter().zip(&talks) {
        let mut rig = Rig::new(&format!("{}cursor = \"block\"\n", sim::example("xterm")));
        let mut screens = String::new();
        for piece in pieces {
            rig.send(piece);
            rig.check(&format!("{term}: {piece}"));
            screens += &rig.reference.text();
        }
        for text in shown {
            assert!(screens.contains(text), "{term}: no {text:?} in\n{screens}");
        }
    }
    let all = talks.concat().concat();
    for sequence in used {
        assert!(all.contains(sequence), "no {sequence:?} in {all:?}");
    }
}

#[test]
fn bash_edits_a_line() {
    let long = format!("echo {}", "0123456789 ".repeat(10));
    let steps = [
        ("ready", "echo the quick fox jumps over it"),
        ("it", "\x01\x1bf\x1bf\x1bf"),
        ("", " brown"),
        ("", "\x7f"),
        ("", "n"),
        ("", "\x01\x1bf\x1bd"),
        ("", "\r"),
        ("ready", &long),
        ("789", "\x01\x1bf"),
        ("", " wrapped"),
        ("", "\x04"),
        ("", "\r"),
        ("ready", "echo a漢be\u{301}c\r"),
        ("ready", "\x12quick"),
        ("fox", "\r"),
        ("ready", "exit\r"),
    ];
    let command = [
        "env",
        "PS1=\\[\\e[38;5;208m\\]ready\\[\\e[m\\] ",
        "bash",
        "--norc",
    ];
    run(
        &command,
        &steps,
        &["ready echo quick brown fox jumps"],
        &["@", "\x1b[4P"],
    );
}

#[test]
fn less_pages_and_searches() {
    let steps = [
        ("line_29", " "),
        ("line_58", "kkk"),
        ("line_27", "/line_150\r"),
        ("line_178", "u"),
        ("line_13", "q"),
    ];
    run(
        &["less", "text.c"],
        &steps,
        &["int line_150;"],
        &["\x1bM", "\x1b[?1049h"],
    );
}

#[test]
fn vim_edits_scrolls_and_splits() {
    let steps = [
        ("line_29", "5Gwisome_\x1b"),
        ("some_", "3dd"),
        ("line_32", "Oadded\x1b"),
        ("added", "\x05\x05\x05"),
        ("line_34", "\x19"),
        ("", ":split\r"),
        ("text.c", "\x04"),
        ("", ":vsplit\r"),
        ("|", ":colorscheme blue\r"),
        ("", ":colorscheme default\r"),
        ("", "G"),
        ("line_199", ":qa!\r"),
    ];
    run(
        &["vim", "--clean", "-n", "text.c"],
        &steps,
        &["int some_line_5;", "added"],
        &["\x1b[38;5;", "\x1b[3M", "\x1b[L"],
    );
}

#[test]
fn nano_edits_and_scrolls() {
    let down = "\x0e".repeat(28);
    let steps = [
        ("Exit", "\x0e\x0e\x0e\x0e\x06\x06\x06\x06"),
        ("", "a"),
        ("", "_"),
        ("", "\x04"),
        ("", "\x0e\x0b"),
        ("", "\x15\x15"),
        ("", &down),
        ("", "\x16"),
        ("", "\x18"),
        ("Save modified", "n"),
    ];
    run(
        &["nano", "-I", "text.c"],
        &steps,
        &["int a_ine_5;", "GNU nano"],
        &["\x1b[1P", "\x1b[?1049h"],
    );
}

#[test]
fn top_refreshes_in_colour() {
    let steps = [("COMMAND", "z"), ("COMMAND", "t"), ("Cpu", "q")];
    run(
        &["top", "-d", "60"],
        &steps,
        &["load average", "COMMAND"],
        &["\x1b[31m"],
    );
}

#[test]
fn tmux_splits_and_scrolls_a_pane() {
    let steps = [
        ("ready:", "seq 100 140\r"),
        ("140", "tmux split-window -v 'PS1=lower: sh'\r"),
        ("lower:", "seq 200 240\r"),
        ("240", "tmux split-window -h 'PS1=right: sh'\r"),
        (
            "right:",
            "printf '\\033[38;2;250;120;10m%s\\n' true colour\r",
        ),
        ("right:", "tmux kill-pane\r"),
        ("", "tmux detach\r"),
    ];
    // The server ends with its client, even if the test fails.
    let command = [
        "tmux",
        "-S",
        "socket",
        "-f",
        "/dev/null",
        "new",
        "PS1=ready: sh",
        ";",
        "set",
        "exit-unattached",
        "on",
    ];
    run(
        &command,
        &steps,
        &["140\nready:", "───", "│colour"],
        &["\x1b[1;29r"],
    );
}
