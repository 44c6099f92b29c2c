//! Real programs on a pseudo-terminal, under `TERM=vt100`.

use std::fs;
use std::path::Path;

use crate::rig::Rig;
use crate::{sim, tools};

const HERE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/terminal");

/// What to wait for, and the keys to type then.
pub type Step<'a> = (&'a str, &'a str);

/// All that `command` writes to an 80x30 terminal of the kind `term`, between one step and the next.
pub fn converse(folder: &Path, term: &str, steps: &[Step], command: &[&str]) -> Vec<String> {
    let mut python = tools::python();
    python.arg(format!("{HERE}/on_terminal.py")).arg(term);
    python
        .arg(serde_json::to_string(steps).unwrap())
        .args(command);
    Vec::from_iter(
        tools::run(python.current_dir(folder))
            .split('\x1e')
            .map(String::from),
    )
}

fn capture(folder: &Path, steps: &[Step], command: &[&str]) -> String {
    converse(folder, "vt100", steps, command).concat()
}

/// Compares the screens at the end of `output`, and just before each of `stops` within it.
fn show(name: &str, output: &str, stops: &[&str]) -> Rig {
    let mut rig = Rig::new(&format!("{}cursor = \"block\"\n", sim::example(name)));
    let mut rest = output;
    for stop in stops {
        let at = rest
            .find(stop)
            .unwrap_or_else(|| panic!("no {stop:?} in {rest:?}"));
        rig.send(&rest[..at]);
        rig.check(&rest[..at]);
        rest = &rest[at..];
    }
    rig.send(rest);
    rig.check(rest);
    rig
}

#[test]
fn coloured_ls() {
    let folder = tempfile::tempdir().unwrap();
    for k in 0..12 {
        let path = |name: &str| folder.path().join(format!("{k}-{name}"));
        fs::create_dir(path("folder")).unwrap();
        fs::write(path(&format!("{}.tar", "long".repeat(k))), "").unwrap();
        fs::write(path("Жук.txt"), "").unwrap();
    }
    let colours = "LS_COLORS=di=01;34:*.tar=01;31:*.txt=30;46";
    // A fixed date makes every run the same.
    let listing = "ls -l --time-style=+today --color=always; ls --color=always -d 1*";
    let output = capture(folder.path(), &[], &["env", colours, "sh", "-c", listing]);
    assert!(
        output.contains("\x1b[01;34m") && output.lines().count() > 36,
        "{output:?}"
    );
    for name in ["terminal", "terminal_basic"] {
        assert!(
            show(name, &output, &[])
                .reference
                .text()
                .contains("9-folder")
        );
    }
}

#[test]
fn less_pages_back_and_searches() {
    let folder = tempfile::tempdir().unwrap();
    let line = |k: usize| format!("line {k}\t{}\n", "word ".repeat(k * 7 % 23));
    fs::write(
        folder.path().join("text"),
        (0..200).map(line).collect::<String>(),
    )
    .unwrap();
    let output = capture(
        folder.path(),
        &[("line 0", " jjkkkkku/line 150\nkkq")],
        &["less", "text"],
    );
    let text = show("terminal", &output, &["\x1bM", "\x1b[7mline 150"])
        .reference
        .text();
    assert!(
        text.contains("line 149") && text.contains("line 155"),
        "{text}"
    );
}

#[test]
fn a_curses_program_draws_boxes_and_scrolls_a_region() {
    let script = format!("{HERE}/boxes.py");
    let python = tools::python().get_program().to_str().unwrap().to_owned();
    let output = capture(Path::new(HERE), &[], &[&python, &script]);
    for used in ["\x0e", "\x1bM", "\x1b[3;27r", "7m"] {
        assert!(output.contains(used), "no {used:?} in {output:?}");
    }
    let text = show("terminal", &output, &["\x1bM", "FINISHED"])
        .reference
        .text();
    assert!(text.contains("┌──") && text.contains("entry 30"), "{text}");
}
