//! What the commands start from.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::output::warn;
use crate::export::PinMap;
use crate::{Controller, Design};

/// A design, and a folder for what is made of it.
#[derive(clap::Args)]
pub struct Job {
    /// The design file
    pub file: PathBuf,
    /// The folder to write to
    #[arg(short, long, value_name = "DIR", default_value = "out")]
    pub out: PathBuf,
}

/// The controller for a design file, and its pins on its board, after printing its warnings.
///
/// A core that is a little too large for its board can still be generated and simulated.
pub fn open(file: &Path) -> Result<(Controller, Option<PinMap>)> {
    open_for(file, false)
}

/// The same for a design that must be able to give a bitstream.
pub fn open_to_build(file: &Path) -> Result<(Controller, Option<PinMap>)> {
    open_for(file, true)
}

fn open_for(file: &Path, must_build: bool) -> Result<(Controller, Option<PinMap>)> {
    let design = Design::open_any_size(file)?;
    let controller = Controller::new(&design)?;
    // No cure for a lack of RAM can be tried on a design whose pins do not fit.
    let (map, refusal) = (controller.pin_map()?, design.memory.refusal);
    let obstacle = controller.obstacle().or(refusal.clone());
    if let Some(obstacle) = obstacle.clone().filter(|_| must_build || refusal.is_some()) {
        return Err(obstacle.into());
    }
    controller.cautions().iter().chain(&obstacle).for_each(warn);
    Ok((controller, map))
}
