//! The emitted Verilog in Icarus, driven by cocotbext-wishbone and cocotbext-axi.

use crate::kit::*;
use crate::sim::controller;
use crate::{lint, tools};

fn drive_with_model(host: &str, module: &str) {
    for panel in [NARROW, WIDE] {
        let controller = controller(&file(panel, host));
        let memory = &controller.design().memory;
        let folder = lint::written(&controller.verilog());
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/buses/models/run.py");
        let layout = serde_json::json!({
            "base": memory.base(),
            "size": memory.stride() * memory.contents.rows,
            "kept": if panel == WIDE { 0x00ff_ffff } else { u32::MAX },
        });
        let mut python = tools::python();
        python.arg(script).arg(module).current_dir(&folder);
        tools::run(python.env("LAYOUT", layout.to_string()));
    }
}

#[test]
fn cocotbext_wishbone_reads_back_what_it_writes() {
    drive_with_model(WISHBONE, "wishbone_master");
}

#[test]
fn cocotbext_axi_reads_back_what_it_writes() {
    drive_with_model(AXI, "axi_master");
}
