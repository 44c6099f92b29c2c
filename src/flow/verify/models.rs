//! What outside tools make of a core: Verilator's lint, and two models to simulate.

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

fn compile(tools: &Toolbox, netlist: &Netlist, verilog: &str) -> Result<Model> {
    let mut verilator = tools.find("verilator")?.command();
    tools.find("make")?;
    verilator.args(["-Wno-fatal", "-Wno-lint", "--top-module", netlist.name()]);
    Model::build(netlist, verilog, verilator, 1).map_err(|error| Error::Invalid(error.to_string()))
}

/// The emitted text, compiled by Verilator.
pub fn text_model(tools: &Toolbox, netlist: &Netlist) -> Result<Model> {
    compile(tools, netlist, &netlist.verilog())
}

/// The iCE40 cells that Yosys makes of the emitted text, compiled by Verilator. Memory that has no
/// initial contents holds rubbish, and so does a word read while it is written.
pub fn gate_model(tools: &Toolbox, netlist: &Netlist) -> Result<Model> {
    let (scratch, yosys) = (Scratch::new()?, tools.find("yosys")?);
    tools.find("verilator")?;
    scratch.write("core.v", netlist.verilog())?;
    let script = format!(
        "read_verilog -defer core.v; synth_ice40 -top {}; \
         setundef -params -random 1 t:SB_RAM40_4K; splitnets; opt_clean -purge; \
         rename -hide; rename -enumerate -pattern gate__%; write_verilog -noattr gates.v",
        netlist.name()
    );
    scratch.run(&yosys, &["-q", "-p", &script])?;
    let gates = String::from_utf8_lossy(&scratch.read("gates.v")?).into_owned();
    compile(tools, netlist, &(gates + include_str!("cells.v")))
}
