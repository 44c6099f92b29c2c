//! The size and top clock of a bare core on an iCE40UP5K.

use super::report::{Module, pack, route, synthesise};
use super::{Error, Result, Scratch, Size, Toolbox};
use crate::design::reader::Hertz;

/// The placement seeds of every published figure.
pub const SEEDS: [u32; 3] = [1, 2, 3];

const CHIP: [&str; 3] = ["--up5k", "--package", "sg48"];

/// The clock that the placer aims for.
const TARGET: Hertz = Hertz(50e6);

/// A core's size and speed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measurement {
    /// The bare core after `synth_ice40`.
    pub size: Size,
    /// The logic cells that nextpnr packs it into. Each holds a LUT, a flip-flop, or both.
    pub logic_cells: u32,
    /// The median of `clocks`; the lower one if there are two.
    pub clock: Hertz,
    /// The top clock of each placement, in the order of the seeds.
    pub clocks: Vec<Hertz>,
    /// The slowest path of the median placement.
    pub critical_path: String,
}

/// The size of the module `top`, from Yosys alone.
pub fn measure_size(tools: &Toolbox, verilog: &str, top: &str) -> Result<Size> {
    Ok(bare(tools, &Scratch::new()?, verilog, top)?.size())
}

/// The size of the module `top`, and its top clock over one placement for each of `seeds`.
///
/// For the clock, a shift register feeds the inputs and the outputs are registered and folded
/// into one pin. A wide bus then needs no pins, and nothing is optimised away. A `host_clk` is
/// joined to `clk`, so the figure holds for both.
///
/// A core that does not fit gives [`Error::TooLarge`], with its size.
pub fn measure(tools: &Toolbox, verilog: &str, top: &str, seeds: &[u32]) -> Result<Measurement> {
    let (scratch, nextpnr) = (Scratch::new()?, tools.find("nextpnr-ice40")?);
    let core = bare(tools, &scratch, verilog, top)?;
    if !core.size().fits_up5k() {
        return Err(Error::TooLarge(core.size()));
    }
    let logic_cells = pack(&scratch, &nextpnr, &CHIP)?
        .get("ICESTORM_LC")
        .map_or(0, |cells| cells.used);
    scratch.write("rig.v", rig(top, &core)?)?;
    synthesise(
        &scratch,
        &tools.find("yosys")?,
        "synth_ice40",
        "core.v rig.v",
        &format!("{top}__rig"),
    )?;
    let mut runs = Vec::new();
    for seed in seeds {
        let routed = route(&scratch, &nextpnr, &CHIP, TARGET, *seed);
        // Flip-flops and the rig take logic cells too, which only placement can count.
        let routed =
            routed.map_err(
                |error| match error.to_string().contains("no BELs remaining") {
                    true => Error::TooLarge(core.size()),
                    false => error,
                },
            )?;
        runs.extend(
            routed
                .clocks
                .into_iter()
                .min_by(|a, b| a.achieved.0.total_cmp(&b.achieved.0)),
        );
    }
    let clocks = runs.iter().map(|run| run.achieved).collect();
    runs.sort_by(|a, b| a.achieved.0.total_cmp(&b.achieved.0));
    let median = runs.get(runs.len().saturating_sub(1) / 2);
    let median = median.ok_or_else(|| {
        Error::Invalid("no placement gave a clock: give at least one seed".into())
    })?;
    Ok(Measurement {
        size: core.size(),
        logic_cells,
        clock: median.achieved,
        clocks,
        critical_path: median.critical_path.clone(),
    })
}

fn bare(tools: &Toolbox, scratch: &Scratch, verilog: &str, top: &str) -> Result<Module> {
    scratch.write("core.v", verilog)?;
    synthesise(scratch, &tools.find("yosys")?, "synth_ice40", "core.v", top)
}

fn rig(top: &str, core: &Module) -> Result<String> {
    let (mut inputs, mut outputs, mut connections) = (0, 0, Vec::new());
    for (name, port) in &core.ports {
        let (vector, used) = match port.direction.as_str() {
            "input" if name == "clk" => continue,
            "input" if name == "host_clk" => {
                connections.push(".host_clk(clk)".into());
                continue;
            }
            "input" => ("stimulus", &mut inputs),
            "output" => ("response", &mut outputs),
            _ => {
                return Err(Error::Invalid(format!(
                    "cannot measure {top}: its port {name} is tri-state"
                )));
            }
        };
        connections.push(format!(".{name}({vector}[{used} +: {}])", port.bits.len()));
        *used += port.bits.len();
    }
    if outputs == 0 {
        return Err(Error::Invalid(format!(
            "cannot measure {top}: it has no output"
        )));
    }
    Ok(format!(
        "module {top}__rig (input wire clk, input wire serial_in, output wire serial_out);
    reg  [{inputs}:0] stimulus;
    wire [{last}:0] response;
    reg  [{last}:0] captured;
    reg  [{outputs}:0] folded;
    {top} core (.clk(clk), {connections});
    always @(posedge clk) stimulus <= (stimulus << 1) | serial_in;
    always @(posedge clk) captured <= response;
    always @(posedge clk) folded <= {{folded[{last}:0], 1'b0}} ^ {{1'b0, captured}};
    assign serial_out = folded[{outputs}];
endmodule
",
        last = outputs - 1,
        connections = connections.join(", "),
    ))
}
