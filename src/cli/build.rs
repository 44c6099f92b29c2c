//! `rowscan build`.

use anyhow::Result;

use super::generate::need_board;
use super::progress::Progress;
use super::{Job, open_to_build, save, say_table};
use crate::flow::{self, Programming, Toolbox};

#[derive(clap::Args)]
pub struct Build {
    #[command(flatten)]
    job: Job,
    /// Load the bitstream into the board with openFPGALoader. On an iCE40 board, such as the
    /// iCEBreaker, this overwrites the flash even without --flash
    #[arg(long)]
    program: bool,
    /// Write the board's flash, so that the design survives a power cycle
    #[arg(long, requires = "program")]
    flash: bool,
    /// openFPGALoader's name for the JTAG cable, for a board that has none built in
    #[arg(long, value_name = "NAME", requires = "program")]
    cable: Option<String>,
}

pub fn build(arguments: &Build) -> Result<()> {
    let (controller, map) = open_to_build(&arguments.job.file)?;
    let name = controller.design().name();
    let map = need_board(controller.design(), map, "a bitstream")?;
    let tools = Toolbox::from_env();
    let progress = Progress::new();
    let built = flow::build(&tools, name, &controller.verilog(), &map, |tool| {
        progress.set(format!("running {tool}"));
    })?;
    drop(progress);

    let texts = controller.files()?.into_iter();
    let mut files: Vec<_> = texts
        .map(|(name, text)| (name, text.into_bytes()))
        .collect();
    files.push((built.file_name.clone(), built.bitstream.clone()));
    save(&arguments.job.out, &files)?;
    let timing = &built.timing;
    let timing = format!(
        "met: up to {:.1}, with a clock of {}",
        timing.achieved, timing.wanted
    );
    say_table([
        ("size", built.size.to_string().as_str()),
        ("timing", &timing),
    ]);

    if arguments.program {
        let how = Programming {
            cable: arguments.cable.clone(),
            flash: arguments.flash,
        };
        if map.placement().board().family().loads_from_flash() && !how.flash {
            say!("This board loads from its flash, so programming it overwrites the flash.");
        }
        let printed = flow::program(&tools, map.placement().board(), &built.bitstream, &how)?;
        say!("{}", printed.trim_end());
    }
    Ok(())
}
