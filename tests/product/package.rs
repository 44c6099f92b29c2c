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

    // Cargo lists the sources and the embedded files beside the program, in Make's syntax.
    let rule =
        std::fs::read_to_string(Path::new(env!("CARGO_BIN_EXE_rowscan")).with_extension("d"))
            .unwrap();
    let rule = rule.split_once(": ").unwrap().1.replace("\\ ", "\0");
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
