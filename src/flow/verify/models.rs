//! What outside tools make of a core: Verilator's lint, and two models to simulate.

use std::process::Command;

use crate::engine::Model;
use crate::flow::{Error, Result, Scratch, Toolbox};
use crate::hdl::Netlist;

/// Fails if Verilator has any warning, file naming aside.
pub fn lint(tools: &Toolbox, verilog: &str) -> Result<()> {
    let scratch = Scratch::new()?;
    scratch.write("core.v", verilog)?;
    let arguments = ["--lint-only", "-Wall", "-Wno-DECLFILENAME", "core.v"];
    let output = scratch.attempt(&tools.find("verilator")?, &arguments)?;
    let mut complaints = output.log.lines().filter(|line| line.starts_with('%'));
    match output.status.success() {
        true => Ok(()),
        false => Err(Error::Invalid(
            complaints.next().unwrap_or(&output.log).into(),
        )),
    }
}

/// A run shorter than this is over before an optimiser could earn its time.
const SHORT_RUN: u64 = 200_000;

fn verilator(tools: &Toolbox) -> Result<Command> {
    let verilator = tools.find("verilator")?;
    tools.find("c++")?;
    Ok(verilator.command())
}

fn compile(mut verilator: Command, netlist: &Netlist, verilog: &str, clocks: u64) -> Result<Model> {
    verilator.args(["-Wno-fatal", "-Wno-lint", "--top-module", netlist.name()]);
    Model::build(netlist, verilog, verilator, (clocks > SHORT_RUN).into())
        .map_err(|error| Error::Invalid(error.to_string()))
}

/// The emitted text, compiled by Verilator for a run of about `clocks`.
pub fn text_model(tools: &Toolbox, netlist: &Netlist, clocks: u64) -> Result<Model> {
    compile(verilator(tools)?, netlist, &netlist.verilog(), clocks)
}

/// The iCE40 cells that Yosys makes of the emitted text, compiled by Verilator. Memory that has no
/// initial contents holds rubbish, and so does a word read while it is written.
pub fn gate_model(tools: &Toolbox, netlist: &Netlist, clocks: u64) -> Result<Model> {
    let (scratch, yosys) = (Scratch::new()?, tools.find("yosys")?);
    let verilator = verilator(tools)?;
    scratch.write("core.v", netlist.verilog())?;
    let script = format!(
        "read_verilog -defer core.v; synth_ice40 -top {}; \
         setundef -params -random 1 t:SB_RAM40_4K; splitnets; opt_clean -purge; \
         rename -hide; rename -enumerate -pattern gate__%; write_verilog -noattr gates.v",
        netlist.name()
    );
    scratch.run(&yosys, &["-q", "-p", &script])?;
    let gates = String::from_utf8_lossy(&scratch.read("gates.v")?).into_owned();
    compile(
        verilator,
        netlist,
        &(gates + include_str!("cells.v")),
        clocks,
    )
}
