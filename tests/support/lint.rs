//! Verilog in the tools that users will give it to. Needs `tools.rs` beside it.
// Each test target includes this file and uses a part of it.
#![allow(dead_code)]

use tempfile::TempDir;

use crate::tools::{run, tool};

/// A folder that holds `verilog` as `core.v`.
pub fn written(verilog: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("core.v"), verilog).unwrap();
    folder
}

/// Verilator has no warning, file naming aside.
pub fn assert_lint_free(verilog: &str) {
    let lint = ["--lint-only", "-Wall", "-Wno-DECLFILENAME", "core.v"];
    run(tool("verilator")
        .args(lint)
        .current_dir(written(verilog).path()));
}

/// Passes Verilator's lint, compiles in Icarus, and has no latch or other fault in Yosys.
pub fn assert_clean(verilog: &str) {
    assert_lint_free(verilog);
    let folder = written(verilog);
    run(tool("iverilog")
        .args(["-g2005", "core.v"])
        .current_dir(&folder));
    let script = "read_verilog core.v; hierarchy -auto-top; proc; check -assert; select -assert-none t:$*latch*";
    run(tool("yosys")
        .args(["-q", "-p", script])
        .current_dir(&folder));
}
