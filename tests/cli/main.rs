//! The `rowscan` command, run as a user runs it.

#[path = "../support/cli.rs"]
mod cli;
#[path = "../support/sim.rs"]
mod sim;
#[path = "../support/tools.rs"]
mod tools;

mod commands;
mod design_files;
mod report;
mod simulate;
mod software;

/// A small design that is quick to simulate.
const SMALL: &str = r#"name = "small"
clock = "12 MHz"

[panel]
model = "LS011B7DH03"

[host]
bus = "wishbone"
"#;

/// A desk with `SMALL` on it as `small.toml`.
fn desk() -> cli::Desk {
    let desk = cli::Desk::new();
    desk.write("small.toml", SMALL);
    desk
}
