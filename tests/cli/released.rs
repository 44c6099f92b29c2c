//! What worked with a release still works.
//!
//! Each folder of `released/` holds files that a release accepted, and beside each design a record
//! of what programs and wiring may rely on. Neither is ever edited.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use rowscan::Design;
use rowscan::design::reader::Document;
use serde_json::Value;

use crate::cli::{Desk, Ran};
use crate::environment::setting;

/// What is in `folder`, by name.
fn within(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap();
    let paths = BTreeSet::from_iter(entries.map(|entry| entry.unwrap().path()));
    assert!(!paths.is_empty());
    Vec::from_iter(paths)
}

fn releases() -> Vec<PathBuf> {
    within(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/released"))
}

fn designs() -> impl Iterator<Item = PathBuf> {
    let files = releases().into_iter().flat_map(|folder| within(&folder));
    files.filter(|path| path.extension().is_some_and(|kind| kind == "toml"))
}

/// Every line of `record` must be among `today`. `ROWSCAN_UPDATE=1` writes a record that is missing.
fn assert_kept(record: &Path, today: &[String]) {
    if matches!(setting("ROWSCAN_UPDATE"), Some(1..)) && !record.exists() {
        fs::write(record, today.join("\n") + "\n").unwrap();
    }
    let name = record.display();
    let promised = fs::read_to_string(record).unwrap_or_else(|error| panic!("{name}: {error}"));
    assert!(!promised.is_empty(), "{name} is empty");
    let is_lost = |line: &&str| !today.iter().any(|kept| kept == line);
    let lost = Vec::from_iter(promised.lines().filter(is_lost));
    assert!(lost.is_empty(), "{name} promises:\n{}", lost.join("\n"));
}

/// A line for each value. Members of a list go by their names, so that more can be added.
fn flatten(path: &str, value: &Value, lines: &mut Vec<String>) {
    match value {
        Value::Array(members) => {
            for member in members {
                let name = member["name"].as_str().unwrap();
                flatten(&format!("{path}.{name}"), member, lines);
            }
        }
        Value::Object(members) => {
            for (key, member) in members {
                if key != "name" && key != "description" {
                    flatten(&format!("{path}.{key}"), member, lines);
                }
            }
        }
        _ => lines.push(format!("{path} = {value}")),
    }
}

/// The files of a design, its manifest, the names in its headers, and its pins.
fn interface(design: &Path) -> Vec<String> {
    let desk = Desk::new();
    Ran::of(desk.command("generate").arg(design)).success();
    let mut lines = Vec::new();
    for (name, content) in desk.files("out") {
        let text = String::from_utf8(content).unwrap();
        lines.push(format!("file {name}"));
        let wanted: &[&str] = match name.rsplit('.').next().unwrap() {
            "json" => {
                flatten("manifest", &text.parse().unwrap(), &mut lines);
                &[]
            }
            "h" => &["#define", "static inline"],
            "pcf" => &["set_io"],
            "lpf" => &["LOCATE"],
            "cst" => &["IO_LOC"],
            _ => &[],
        };
        let is_wanted = |line: &&str| wanted.iter().any(|start| line.starts_with(start));
        lines.extend(text.lines().filter(is_wanted).map(String::from));
    }
    lines
}

#[test]
fn designs_open_with_the_same_ports_registers_and_pins() {
    for design in designs() {
        assert_kept(&design.with_extension("txt"), &interface(&design));
    }
}

/// The first words of the lines that are indented by two spaces, as entries of a list are.
fn entries(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().filter_map(|line| line.strip_prefix("  "));
    let words = lines.filter_map(|line| line.split(' ').next());
    words.filter(|word| word.starts_with(char::is_alphanumeric))
}

#[test]
fn commands_flags_models_and_boards_keep_their_names() {
    let desk = Desk::new();
    let mut lines = Vec::new();
    for command in entries(&desk.ok("--help")).filter(|&command| command != "help") {
        let help = desk.ok(&format!("{command} -h"));
        let options = help.lines().map(str::trim_start);
        for option in options.filter(|line| line.starts_with('-')) {
            let flags = option.split(' ').take_while(|word| word.starts_with('-'));
            lines.extend(flags.map(|flag| format!("{command} {}", flag.trim_end_matches(','))));
        }
    }
    lines.extend(entries(&desk.ok("list")).map(|name| format!("list: {name}")));
    for release in releases() {
        assert_kept(&release.join("commands.txt"), &lines);
    }
}

/// The dotted keys of a table and of the tables in it.
fn keys(path: &str, table: &toml::Table, found: &mut BTreeSet<String>) {
    for (key, value) in table {
        found.insert(format!("{path}{key}"));
        if let Some(inner) = value.as_table() {
            keys(&format!("{path}{key}."), inner, found);
        }
    }
}

#[test]
fn every_key_is_set_by_a_recorded_design() {
    let (mut set, mut valid) = (BTreeSet::new(), BTreeSet::new());
    for design in designs() {
        let text = fs::read_to_string(&design).unwrap();
        keys("", &text.parse().unwrap(), &mut set);
        let document = Document::parse("design", text.as_bytes()).unwrap();
        Design::read(&document, design.parent().unwrap()).unwrap();
        valid.extend(document.valid_keys());
    }
    // The keys of `[pins]` are the design's ports.
    valid.retain(|key| !set.contains(key) && !key.starts_with("pins."));
    assert!(valid.is_empty(), "no design in released/ sets {valid:?}");
}
