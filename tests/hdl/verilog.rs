//! What outside tools make of the emitted text.

use rowscan::hdl::Netlist;
use tempfile::TempDir;

use crate::kit;
use crate::tools::{run, tool};

/// A folder that holds the netlist as `core.v`.
pub fn written(netlist: &Netlist) -> TempDir {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("core.v"), netlist.verilog()).unwrap();
    folder
}

pub fn yosys(folder: &TempDir, script: &str) -> String {
    run(tool("yosys").args(["-p", script]).current_dir(folder))
}

/// Passes Verilator's lint, compiles in Icarus, and has no latch or other fault in Yosys.
pub fn assert_clean(netlist: &Netlist) {
    let folder = written(netlist);
    let lint = ["--lint-only", "-Wall", "-Wno-DECLFILENAME", "core.v"];
    run(tool("verilator").args(lint).current_dir(&folder));
    run(tool("iverilog")
        .args(["-g2005", "core.v"])
        .current_dir(&folder));
    let checks = "hierarchy -auto-top; proc; check -assert; select -assert-none t:$*latch*";
    yosys(&folder, &format!("read_verilog core.v; {checks}"));
    yosys(&folder, &format!("read_verilog -formal core.v; {checks}"));
}

#[test]
fn lints_clean() {
    assert_clean(&kit::netlist("kit"));
}
