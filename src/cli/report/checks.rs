//! The checks and measurements that a datasheet records.

use crate::Controller;
use crate::cli::progress::Progress;
use crate::flow::verify::{Check, Status, Verifier};
use crate::flow::{self, Effort, Error, Proof, Toolbox};

const SIZE: &str = "core size";
const CLOCK: &str = "core's top clock";

fn without_tools(name: &'static str) -> Check {
    let mut check = Check::new(name, Ok("--no-tools was given".into()));
    check.status = Status::NotRun;
    check
}

/// The simulation and the proofs, and the result for each assertion.
pub fn assertions(
    controller: &Controller,
    tools: Option<(&Toolbox, u64)>,
    progress: &Progress,
) -> (Vec<Check>, Vec<Proof>) {
    let none = Toolbox::on_path("");
    let verifier = Verifier::new(tools.map_or(&none, |tools| tools.0), controller);
    let (simulation, witnessed) = verifier.simulation();
    let Some((_, seconds)) = tools else {
        return (vec![simulation, without_tools("proofs")], Vec::new());
    };
    progress.set("proving".into());
    let (check, proofs) = verifier.proofs(&Effort {
        witnessed,
        ..Effort::seconds(seconds)
    });
    (vec![simulation, check], proofs)
}

/// Size and clock, each with its method or with why there is none.
pub fn synthesis(
    controller: &Controller,
    tools: Option<&Toolbox>,
    progress: &Progress,
) -> Vec<Check> {
    let Some(tools) = tools else {
        return vec![without_tools(SIZE)];
    };
    let (name, verilog) = (controller.design().name(), controller.verilog());
    progress.set("synthesising, placing and routing".into());
    let (size, clock) = match flow::measure(tools, &verilog, name, &flow::SEEDS) {
        Ok(core) => {
            let method = "on an iCE40UP5K, the median of three placements by nextpnr";
            (Ok(core.size), Ok(format!("{:.1} {method}", core.clock)))
        }
        Err(error @ Error::TooLarge(size)) => (Ok(size), Ok(format!("none, as {error}"))),
        Err(error) => (flow::measure_size(tools, &verilog, name), Err(error)),
    };
    let size = size.map(|size| format!("{size}, after Yosys's synth_ice40"));
    let mut checks = vec![Check::new(SIZE, size), Check::new(CLOCK, clock)];
    if let Ok(Some(map)) = controller.pin_map() {
        let built = flow::build(tools, name, &verilog, &map, |tool| {
            progress.set(format!("running {tool}"))
        });
        let result = built.map(|built| {
            format!(
                "{}: {}; up to {:.1}, with a clock of {}",
                map.placement().board().name(),
                built.size,
                built.timing.achieved,
                built.timing.wanted
            )
        });
        checks.push(Check::new("on its board", result));
    }
    checks
}
