//! The emitted Verilog in Icarus, on two clocks, between the models of cocotbext-axi.

use crate::kit::*;
use crate::{lint, sim, tools};

fn run(keys: &str, module: &str) {
    let controller = sim::controller(&file(MONITOR, &format!("pixels.format = 'rgb565'; {keys}")));
    let (folder, tests) = (
        lint::written(&controller.verilog()),
        concat!(env!("CARGO_MANIFEST_DIR"), "/tests"),
    );
    let mut python = tools::python();
    python
        .arg(format!("{tests}/buses/models/run.py"))
        .arg(module);
    tools::run(
        python
            .current_dir(&folder)
            .env("PYTHONPATH", format!("{tests}/soc/models")),
    );
}

#[test]
fn cocotbext_axis_ram_is_shown_and_flipped() {
    run(
        "host = { bus = 'axi-lite', clock = '31 MHz' }; memory.kind = 'system'",
        "axi_ram",
    );
}

#[test]
fn cocotbext_axis_stream_is_shown_after_a_torn_frame() {
    run(
        "host = { bus = 'axi-stream', clock = '31 MHz' }",
        "axi_stream",
    );
}
