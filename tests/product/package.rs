//! What `cargo package` ships. `tools/check-install` goes on to install and run it.

use std::path::Path;
use std::process::Command;

use crate::examples::root;
use crate::tools::run;

#[test]
fn the_package_holds_every_file_that_the_command_is_built_from() {
    let list = [
        "package",
        "--list",
        "--allow-dirty",
        "--offline",
        "--package",
        "rowscan",
    ];
    let listed = run(Command::new(env!("CARGO")).args(list).current_dir(root()));
    let shipped: Vec<_> = listed
        .lines()
        .filter_map(|file| root().join(file).canonicalize().ok())
        .collect();

    // The compiler lists each build's sources and embedded files, in Make's syntax.
    let deps = Path::new(env!("CARGO_BIN_EXE_rowscan")).with_file_name("deps");
    let lists = std::fs::read_dir(deps)
        .unwrap()
        .map(Result::unwrap)
        .filter_map(|entry| {
            let name = entry.file_name().into_string().ok()?;
            let is_ours = name.starts_with("rowscan-") && name.ends_with(".d");
            let rules = is_ours.then(|| std::fs::read_to_string(entry.path()).unwrap())?;
            let sources = rules
                .lines()
                .next()?
                .split_once(": ")?
                .1
                .replace("\\ ", "\0");
            let time = entry.metadata().unwrap().modified().unwrap();
            sources
                .contains("src/cli/mod.rs")
                .then_some((time, sources))
        });
    let (_, rule) = lists.max().unwrap();
    let used: Vec<_> = rule
        .split_whitespace()
        .map(|file| root().join(file.replace('\0', " ")).canonicalize().unwrap())
        .collect();
    assert!(used.iter().any(|file| file.ends_with("icebreaker.toml")));
    for file in used {
        assert!(
            shipped.contains(&file),
            "{} is not in the package",
            file.display()
        );
    }
}
