//! All the files of a board.

use super::constraints::{board_sdc, core_xdc, pin_constraints};
use super::scripts::{quartus_project, quartus_script, vivado_script};
use super::{PinMap, top_name, wiring_table, wrapper};
use crate::design::board::Family;

/// Everything that puts the core `name` on its board, as (file name, content).
pub fn board_files(name: &str, map: &PinMap) -> Vec<(String, String)> {
    let (board, clock) = (map.placement().board(), map.placement().clock());
    let others = match board.family() {
        Family::Ice40 | Family::Ecp5 | Family::Gowin => vec![
            ("sdc", board_sdc(name, map)),
            ("xdc", core_xdc(name, map.ports(), clock)),
        ],
        Family::Xilinx7 => vec![("tcl", vivado_script(name, board))],
        Family::Max10 => vec![
            ("sdc", board_sdc(name, map)),
            ("qpf", quartus_project(name)),
            ("tcl", quartus_script(name, board)),
        ],
    };
    let mut files = vec![(format!("{}.v", top_name(name)), wrapper(name, map))];
    for (extension, content) in [pin_constraints(name, map)].into_iter().chain(others) {
        files.push((format!("{name}.{extension}"), content));
    }
    files.push((format!("{name}_wiring.md"), wiring_table(name, map)));
    files
}
