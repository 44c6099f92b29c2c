//! The `rowscan` command, run as a user runs it.

#[path = "../support/cli.rs"]
mod cli;
#[path = "../support/environment.rs"]
mod environment;
#[path = "../support/sim.rs"]
mod sim;
#[path = "../support/tools.rs"]
mod tools;

mod commands;
mod design_files;
mod odd_names;
mod pictures;
mod released;
mod report;
mod simulate;
mod software;
mod split;
mod texts;
mod warnings;

/// A small design that is quick to simulate.
const PAGER: &str = r#"name = "pager"
clock = "12 MHz"

[panel]
model = "LS011B7DH03"

[host]
bus = "wishbone"
"#;

/// The least design on a board, for the tests that run the slow tools.
const SPECK: &str = "name = 'speck'\nboard = 'icebreaker'\nhost = { bus = 'spi' }
    panel = { model = 'LS011B7DH03', width = 16, height = 4, max_frame_rate = '2 kHz' }";

/// A desk with `PAGER` on it as `pager.toml`.
fn desk() -> cli::Desk {
    let desk = cli::Desk::new();
    desk.write("pager.toml", PAGER);
    desk
}
