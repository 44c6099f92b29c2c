//! What ran out, when a design does not fit its chip.

use super::{Error, Size};
use crate::design::board::Board;

const LESS_RAM: &str = "`rowscan check` lists what takes RAM. Use a smaller pixel format, font or \
    `host.buffer`, a larger `pixels.scale`, or a larger board";
const LESS_LOGIC: &str =
    "use a narrower panel, fewer bits of grey, a simpler host protocol, or a larger board";

fn full(shortage: String, help: &'static str) -> Error {
    Error::Full { shortage, help }
}

/// The first kind of cell of which synthesis has made more than the board has.
pub(super) fn after_synthesis(size: Size, board: &Board) -> Option<Error> {
    let cells = [
        ("block RAMs", size.block_rams, board.block_rams(), LESS_RAM),
        ("SPRAMs", size.sprams, board.sprams(), LESS_RAM),
        ("LUTs", size.luts, board.logic_cells(), LESS_LOGIC),
        (
            "flip-flops",
            size.flip_flops,
            board.logic_cells(),
            LESS_LOGIC,
        ),
    ];
    let (what, needed, has, help) = cells.into_iter().find(|cell| cell.1 > cell.2)?;
    Some(full(
        format!("it needs {needed} {what}, and {} has {has}", board.name()),
        help,
    ))
}

/// `error`, in plain words if it is the placer's for want of cells.
pub(super) fn in_placement(error: Error, size: Size) -> Error {
    let said = error.to_string();
    let signs = [
        "no BELs remaining",
        "Failed to expand region",
        "Unable to find legal placement",
    ];
    let Some(line) = said
        .lines()
        .find(|line| signs.iter().any(|sign| line.contains(sign)))
    else {
        return error;
    };
    let kind = line
        .rsplit([' ', '\''])
        .find(|word| !word.is_empty())
        .unwrap_or_default();
    let is_ram = ["RAM", "DP", "SP", "ROM"]
        .iter()
        .any(|part| kind.contains(part));
    match is_ram {
        true => full(format!("the chip ran out of RAM, with {size}"), LESS_RAM),
        false => full(
            format!("the chip ran out of logic cells, with {size}"),
            LESS_LOGIC,
        ),
    }
}
