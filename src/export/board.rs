//! All the files of a board.

use super::constraints::{board_sdc, core_xdc, pin_constraints};
use super::{PinMap, top_name, wiring_table, wrapper};

/// Everything that puts the core `name` on its board, as (file name, content).
pub fn board_files(name: &str, map: &PinMap) -> Vec<(String, String)> {
    let (extension, pins) = pin_constraints(name, map);
    vec![
        (format!("{}.v", top_name(name)), wrapper(name, map)),
        (format!("{name}.{extension}"), pins),
        (format!("{name}.sdc"), board_sdc(name, map)),
        (
            format!("{name}.xdc"),
            core_xdc(name, map.ports(), map.placement().clock()),
        ),
        (format!("{name}_wiring.md"), wiring_table(name, map)),
    ]
}
