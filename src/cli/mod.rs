//! The `rowscan` command: arguments and messages.

/// Prints a line. A reader that has gone away, as `head` does, is no error.
macro_rules! say {
    ($($arguments:tt)*) => {{
        use std::io::Write as _;
        let _ = writeln!(std::io::stdout(), $($arguments)*);
    }};
}

mod build;
mod catalogue;
mod content;
mod escapes;
mod first_light;
mod generate;
mod input;
mod job;
mod missing;
mod output;
mod progress;
mod recording;
mod report;
mod results;
mod send;
#[cfg(unix)]
mod serve;
mod sim;
mod verify;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use self::job::{Job, open, open_to_build};
use self::output::{save, say_table, warn};
pub use self::report::write_report;

/// Generates FPGA display controllers from a short design file.
#[derive(Parser)]
#[command(
    name = "rowscan",
    version,
    after_help = "Exit status: 0 success, 1 refused input or failed check, 2 wrong usage."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Generate and simulate a built-in design, with no input and no outside tool
    Demo {
        /// The folder to write to
        #[arg(short, long, value_name = "DIR", default_value = "out")]
        out: PathBuf,
    },
    /// List the known panels and boards
    List,
    /// Print a commented starter design for a panel, or a test pattern for a board
    New(catalogue::New),
    /// Check a design, and print its frame rate, latency bound, memory and pins
    Check {
        /// The design file
        file: PathBuf,
    },
    /// Write the Verilog, the manifest, software headers, and a board's wrapper and constraints
    Generate(generate::Generate),
    /// Simulate a design, and decode the panel's picture from its pins
    Sim(sim::Sim),
    /// Make a bitstream for the design's board
    Build(build::Build),
    /// Send a picture, an animation, text or register writes to a board's serial port
    Send(send::Send),
    /// Lint a design, prove its assertions, and compare its simulations
    Verify(verify::Verify),
    /// Write a design's datasheet, as one HTML page
    Report(report::Report),
    /// Write KiCad files for the adapter between the board and the panel
    Adapter(Job),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the command line.
pub fn main() -> ExitCode {
    match run(Arguments::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            let _ = writeln!(std::io::stderr(), "error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(command: Command) -> Result<()> {
    match command {
        Command::Demo { out } => sim::demo(&out),
        Command::List => catalogue::list(),
        Command::New(arguments) => catalogue::new(&arguments),
        Command::Check { file } => generate::check(&file),
        Command::Generate(arguments) => generate::generate(&arguments),
        Command::Sim(arguments) => sim::sim(&arguments),
        Command::Build(arguments) => build::build(&arguments),
        Command::Send(arguments) => send::send(&arguments),
        Command::Verify(arguments) => verify::verify(&arguments),
        Command::Report(arguments) => report::report(&arguments),
        Command::Adapter(job) => generate::adapter(&job),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "rowscan", &mut script);
            say!("{}", String::from_utf8_lossy(&script).trim_end());
            Ok(())
        }
    }
}
