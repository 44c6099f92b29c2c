//! What the commands start from.

use std::path::{Path, PathBuf};

use anyhow::Result;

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

/// The controller for a design file, and its pins on its board. Every command refuses the same
/// designs.
pub fn open(file: &Path) -> Result<(Controller, Option<PinMap>)> {
    let controller = Controller::new(&Design::open(file)?)?;
    let map = controller.pin_map()?;
    Ok((controller, map))
}
