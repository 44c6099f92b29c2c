//! Paths and a board's free text stay text, in every output and tool call.

use crate::cli::{Desk, Ran, assert_mentions};
use crate::tools;

/// It would end a comment, a string or a command, or open a tag, and then leave `INJECTED` behind.
const ODD: &str = "x */ \"q\" 'r' <b>;$(touch INJECTED) `id`";
const FONT: &str = "STARTFONT 2.1\nFONT */ <b>INJECTED\nFONTBOUNDINGBOX 5 8 0 0\nCHARS 1\nSTARTCHAR A\n\
    ENCODING 65\nBBX 5 1 0 0\nBITMAP\nF8\nENDCHAR\nENDFONT\n";

/// Runs `command` on a design whose folder, font, board, output and temporary files all have odd
/// names. Gives the desk and the output's folder.
fn run(command: &str) -> (Desk, String) {
    let desk = Desk::new();
    let [design, font, board, out] =
        ["design.toml", "font.bdf", "board.toml", "out"].map(|name| format!("{ODD} {name}"));
    let quoted = |text: &str| toml::Value::from(text).to_string();
    let free = quoted(&format!("{ODD}\n=INJECTED,\\"));
    let original = include_str!("../../constraints/boards/icebreaker.toml").lines();
    let lines = original.map(|line| match line.split_once(" = ") {
        Some((key @ ("description" | "note"), _)) => format!("{key} = {free}\n"),
        _ => format!("{line}\n"),
    });
    // `*/` makes a folder of each name's start, and the design names its files from there.
    let (folder, _) = ODD.split_once('/').unwrap();
    std::fs::create_dir_all(desk.path(folder).join(folder)).unwrap();
    desk.write(&format!("{folder}/{board}"), String::from_iter(lines));
    desk.write(&format!("{folder}/{font}"), FONT);
    let text = format!(
        "name = 'odd'\nboard = {}\ntext.font = {}\nhost.bus = 'uart'\nhost.baud = 3000000\n\
         panel = {{ model = 'LS011B7DH03', width = 16, height = 8, max_frame_rate = '2 kHz' }}",
        quoted(&board),
        quoted(&font)
    );
    desk.write(&design, text);
    let mut command = desk.command(command);
    command.args([&design, "--out", &out]);
    let temporary = desk.path(&format!("{ODD} temporary"));
    std::fs::create_dir(&temporary).unwrap();
    command.env("TMPDIR", temporary);
    Ran::of(command.env("PATH", tools::search_path())).success();
    std::fs::create_dir_all(desk.path(&out)).unwrap();
    for folder in [".", folder, &out] {
        assert!(!desk.files(folder).contains_key("INJECTED"));
    }
    (desk, out)
}

#[test]
fn no_path_or_note_reaches_code_constraints_or_parts_lists() {
    for command in ["generate", "adapter"] {
        let (desk, out) = run(command);
        let files = desk.files(&out);
        assert!(files.len() >= 3);
        for (name, content) in files {
            let content = String::from_utf8(content).unwrap();
            if name.ends_with("_wiring.md") {
                assert_mentions(&content, &[r"\<b\>", "INJECTED"]);
                assert!(!content.contains("<b>") && !content.contains("\n=INJECTED"));
            } else {
                assert!(!content.contains("INJECTED"), "{name}");
            }
        }
    }
}

#[test]
fn the_report_shows_a_boards_text_as_text() {
    let (desk, out) = run("report --no-tools");
    let page = desk.read(&format!("{out}/index.html"));
    assert_mentions(&page, &["&lt;b&gt;;$(touch INJECTED)"]);
    assert!(!page.contains("<b>;"));
}

#[test]
fn the_tools_build_from_and_into_odd_folders() {
    let (desk, out) = run("build");
    assert!(desk.files(&out)["odd.bin"].len() > 100_000);
}

#[test]
fn a_simulation_streams_into_an_odd_folder() {
    let (desk, out) = run("sim --waveform --animation");
    let files = desk.files(&out);
    let names = Vec::from_iter(files.keys());
    assert_eq!(
        names,
        ["panel.gif", "panel.png", "summary.json", "waves.vcd"]
    );
    for name in ["summary.json", "waves.vcd"] {
        assert!(!String::from_utf8_lossy(&files[name]).contains("INJECTED"));
    }
}

#[test]
fn verilator_lints_and_builds_in_an_odd_folder() {
    let (desk, out) = run("verify --only lint,verilator");
    assert!(desk.files(&out).is_empty());
}
