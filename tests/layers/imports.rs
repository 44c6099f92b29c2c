//! Imports run one way: between folders as the manual's table says, and inside each folder.

use std::collections::{BTreeMap, BTreeSet};

use crate::paths::uses;
use crate::source::{Source, append, library, root};

/// Each folder of the table in `architecture.md`, with those that it uses.
fn table() -> Vec<(String, Vec<String>)> {
    let page = std::fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let section = page
        .split("\n## ")
        .find(|text| text.starts_with("The code"));
    let mut rows: Vec<(String, Vec<String>)> = Vec::new();
    for row in section.unwrap().lines() {
        let Some((folder, row)) = row
            .strip_prefix("| `src/")
            .and_then(|row| row.split_once('`'))
        else {
            continue;
        };
        let cell = row.rsplit('|').nth(1).unwrap();
        let used = cell.split('`').skip(1).step_by(2).map(String::from);
        rows.push((folder.into(), used.collect()));
    }
    rows
}

/// Where the table and the code differ.
fn differences(source: &Source) -> Vec<String> {
    let table = table();
    let mut said = BTreeSet::new();
    for (folder, used) in &table {
        said.extend(used.iter().map(|used| (folder, used)));
    }
    let uses = uses(source);
    let mut faults = Vec::new();
    let mut found = BTreeSet::new();
    for (user, used) in uses.iter().filter(|(user, used)| user[0] != used[0]) {
        found.insert((&user[0], &used[0]));
        if !said.contains(&(&user[0], &used[0])) {
            faults.push(format!("{} uses {}", user.join("/"), used.join("/")));
        }
    }
    let stale = said.difference(&found);
    faults.extend(stale.map(|(folder, used)| format!("{folder} does not use {used}")));
    let folders = source.keys().filter(|module| module.len() == 1);
    let unlisted = folders.filter(|module| table.iter().all(|row| row.0 != module[0]));
    faults.extend(unlisted.map(|module| format!("{} has no row", module[0])));
    faults
}

/// Each set of a folder's members that use each other. Its `mod.rs` is a member too.
fn circles(source: &Source) -> Vec<String> {
    let uses = uses(source);
    let mut folders: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
    for (user, used) in &uses {
        let depth = user.iter().zip(used).take_while(|(a, b)| a == b).count();
        let [from, to] = [user, used].map(|file| file.get(depth).map_or("mod", String::as_str));
        folders
            .entry(&user[..depth])
            .or_default()
            .insert((from, to));
    }
    let mut circles = BTreeSet::new();
    for (folder, mut reaches) in folders {
        let members: BTreeSet<_> = reaches.iter().map(|pair| pair.0).collect();
        for &via in &members {
            let before = reaches.clone();
            for &(from, _) in before.iter().filter(|pair| pair.1 == via) {
                let onward = before.iter().filter(|pair| pair.0 == via);
                reaches.extend(onward.map(|&(_, to)| (from, to)));
            }
        }
        for &a in &members {
            let mutual = |&b: &&str| reaches.contains(&(a, b)) && reaches.contains(&(b, a));
            let circle: Vec<_> = members.iter().copied().filter(mutual).collect();
            if !circle.is_empty() {
                circles.insert(format!("src/{}: {}", folder.join("/"), circle.join(", ")));
            }
        }
    }
    circles.into_iter().collect()
}

#[test]
fn folders_use_what_the_manuals_table_says() {
    assert_eq!(differences(&library()), [""; 0]);
}

#[test]
fn no_files_use_each_other() {
    assert_eq!(circles(&library()), [""; 0]);
}

#[test]
fn a_planted_import_from_above_is_found() {
    for (code, fault) in [
        ("use crate::flow::{Toolbox as Tools};", "flow/tool"),
        ("fn f() { g(crate::Simulation::new); }", "bench/simulation"),
        ("use super::super::cli::*;", "cli"),
    ] {
        let mut source = library();
        append(&mut source, "export/manifest.rs", code);
        let fault = format!("export/manifest uses {fault}");
        assert!(differences(&source).contains(&fault), "{code}");
    }
}

#[test]
fn a_planted_circle_is_found() {
    let found = |lower: &str| {
        let mut source = Source::new();
        for (file, code) in [
            ("lib.rs", "mod x;"),
            (
                "x/mod.rs",
                "pub use a::A; pub use c::C; pub fn f() { b::g() }",
            ),
            ("x/a.rs", "use super::b::{self, B};"),
            ("x/b/mod.rs", "pub use deep::B;"),
            ("x/b/deep.rs", "use crate::x::C;"),
            ("x/c.rs", lower),
        ] {
            append(&mut source, file, code);
        }
        circles(&source)
    };
    assert_eq!(
        found("// use super::A;\nconst C: &str = \"super::A\";"),
        [""; 0]
    );
    assert_eq!(found("use super::A;"), ["src/x: a, b, c"]);
    assert_eq!(found("fn h() { super::f() }"), ["src/x: b, c, mod"]);
}
