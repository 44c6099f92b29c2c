//! Loads a bitstream with openFPGALoader.

use super::build::extension;
use super::{Error, Result, Scratch, Toolbox};
use crate::design::board::Board;

/// How to load a bitstream.
#[derive(Clone, Debug, Default)]
pub struct Programming {
    /// openFPGALoader's name for the JTAG cable, for a board that has none built in.
    pub cable: Option<String>,
    /// Write the flash, so that the design survives a power cycle.
    pub flash: bool,
}

/// Loads `bitstream` into `board`, and returns what openFPGALoader printed.
pub fn program(
    tools: &Toolbox,
    board: &Board,
    bitstream: &[u8],
    how: &Programming,
) -> Result<String> {
    let mut arguments = Vec::new();
    arguments.extend(board.programmer().map(|name| format!("--board={name}")));
    arguments.extend(how.cable.as_ref().map(|cable| format!("--cable={cable}")));
    if arguments.is_empty() {
        return Err(Error::Invalid(format!(
            "the board {} names no programmer\n  = help: set `programmer` in its file to a name from `openFPGALoader --list-boards`",
            board.name()
        )));
    }
    if how.flash && extension(board.family()) == "svf" {
        return Err(Error::Invalid(
            "an SVF file cannot write a MAX 10's flash\n  = help: leave out --flash, or run the generated script and load its .pof file with Quartus's programmer".into(),
        ));
    }
    if how.flash {
        arguments.push("--write-flash".into());
    }
    let (loader, scratch) = (tools.find("openFPGALoader")?, Scratch::new()?);
    let file = format!("bitstream.{}", extension(board.family()));
    scratch.write(&file, bitstream)?;
    arguments.push(file);
    scratch.run(&loader, &arguments)
}
