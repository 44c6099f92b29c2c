//! Checks one design with every witness there is.

mod models;
pub mod traffic;

use std::cell::RefCell;
use std::rc::Rc;

pub use models::{gate_model, lint, text_model};

use super::{Effort, Error, Outcome, Proof, Result, Toolbox, prove};
use crate::engine::{Compared, Compiled, Engine, Findings, Lockstep, Model, Named, Watch, shake};
use crate::hdl::Netlist;
use crate::{Controller, Simulation};

/// Outputs that show whatever memory last gave, and the pins that say when that is an answer.
/// A 6800 or 8080 bus has no such pin: its answer is due a read delay into the strobe, when the
/// host samples it.
const READ_DATA: [(&str, &[(&str, u32)]); 4] = [
    ("wb_dat_r", &[("wb_ack", 1), ("wb_we", 0)]),
    (
        "mem_rdata",
        &[("mem_ready", 1), ("mem_write", 0), ("mem_error", 0)],
    ),
    ("s_axil_rdata", &[("s_axil_rvalid", 1), ("s_axil_rresp", 0)]),
    ("bus_d_o", &[]),
];

/// Compares read data only as an answer to the host, and unless `hosted` never.
pub fn ignoring_idle_read_data(
    mut together: Lockstep,
    netlist: &Netlist,
    hosted: bool,
) -> Lockstep {
    for (port, answer) in READ_DATA {
        let level = |&(port, value)| Some((netlist.pin(port)?, value));
        let when = match answer {
            _ if !hosted => Compared::Never,
            [] => Compared::WhenRead,
            _ => Compared::While(answer.iter().filter_map(level).collect()),
        };
        if let Some(pin) = netlist.pin(port) {
            together = together.comparing(pin, when);
        }
    }
    together
}

/// How a check ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// It ran, and found nothing wrong.
    Passed,
    /// It found a fault, or a tool failed on the design.
    Failed,
    /// A tool is missing.
    NotRun,
}

/// One line of the verdict.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// What was checked.
    pub name: &'static str,
    /// How it ended.
    pub status: Status,
    /// What was done, what was found, or what is missing.
    pub detail: String,
    /// The waveforms of its failures, by file name.
    pub waveforms: Vec<(String, Vec<u8>)>,
}

impl Check {
    fn new(name: &'static str, result: Result<String>) -> Self {
        let (status, detail) = match result {
            Ok(detail) => (Status::Passed, detail),
            Err(error @ Error::Missing { .. }) => (Status::NotRun, error.to_string()),
            Err(error) => (Status::Failed, error.to_string()),
        };
        Self {
            name,
            status,
            detail,
            waveforms: Vec::new(),
        }
    }
}

/// The checks of one design. Each stands alone, and they may run side by side.
pub struct Verifier<'a> {
    tools: &'a Toolbox,
    controller: &'a Controller,
    /// The clocks of host traffic. Random pins get a tenth as many.
    clocks: u64,
}

/// What a run of the native engine, alone or with a witness, has shown.
struct Run {
    findings: Findings,
    /// What the host or the panel complained of.
    complaint: Option<String>,
}

impl<'a> Verifier<'a> {
    /// Prepares the checks.
    pub fn new(tools: &'a Toolbox, controller: &'a Controller) -> Self {
        Self {
            tools,
            controller,
            clocks: traffic::clocks(controller.design()),
        }
    }

    /// Verilator's lint.
    pub fn lint(&self) -> Check {
        let result = lint(self.tools, &self.controller.verilog());
        Check::new(
            "lint",
            result.map(|()| "no warning from verilator -Wall".into()),
        )
    }

    /// Random traffic in the native simulator, with every claim checked. Also gives, for each
    /// property, whether it was seen to apply.
    pub fn simulation(&self) -> (Check, Vec<bool>) {
        let mut witnessed = vec![false; self.controller.netlist().properties.len()];
        let runs = self.runs(None, true);
        let check = self.judge("simulation", runs, |run, random_pins| {
            let findings = &run.findings;
            for (seen, now) in witnessed.iter_mut().zip(&findings.reached) {
                *seen |= *now && findings.broken_assumption.is_none();
            }
            // Random pins may break a promise, and the claims that rest on it.
            let excuse = findings.broken_assumption.as_ref().filter(|_| random_pins);
            let broken = [&findings.broken_claim, &findings.broken_assumption];
            let first = broken.into_iter().flatten().min_by_key(|broken| broken.0);
            let fault = first.filter(|first| excuse.is_none_or(|excuse| first.0 < excuse.0));
            let fault =
                fault.map(|(clock, claim)| format!("`{claim}` is false after {clock} clocks"));
            fault.or(run.complaint.clone())
        });
        (
            check.map_passed(|clocks| format!("no claim or panel rule broken in {clocks}")),
            witnessed,
        )
    }

    /// The proofs, and the result for each claim.
    pub fn proofs(&self, effort: &Effort) -> (Check, Vec<Proof>) {
        let proofs = match prove(self.tools, self.controller.netlist(), effort) {
            Ok(proofs) => proofs,
            Err(error) => return (Check::new("proofs", Err(error)), Vec::new()),
        };
        let count = |is: fn(&Proof) -> bool| proofs.iter().filter(|proof| is(proof)).count();
        let failed = count(|proof| matches!(proof.outcome, Outcome::Failed { .. }));
        let proved = count(|proof| proof.outcome.is_proved());
        let mut detail = format!("{proved} of {} claims proved", proofs.len());
        for (count, what) in [
            (failed, "false"),
            (proofs.len() - proved - failed, "only bounded"),
            (
                count(|proof| !proof.cover.is_reached()),
                "not seen to apply",
            ),
        ] {
            if count > 0 {
                detail += &format!(", {count} {what}");
            }
        }
        let mut check = Check::new("proofs", Ok(detail));
        for proof in &proofs {
            if let Outcome::Failed { waveform, .. } = &proof.outcome {
                check.status = Status::Failed;
                let file = waveform
                    .clone()
                    .map(|vcd| (format!("{}.vcd", proof.claim), vcd));
                check.waveforms.extend(file);
            }
        }
        (check, proofs)
    }

    /// The native simulator against Verilator on the emitted text.
    pub fn verilator(&self) -> Check {
        let model = text_model(self.tools, self.controller.netlist());
        let runs = model.and_then(|model| self.runs(Some(("Verilator", model)), true));
        let check = self.judge("verilator", runs, difference);
        check.map_passed(|clocks| format!("every pin as in the native simulator for {clocks}"))
    }

    /// The native simulator against the synthesised iCE40 netlist.
    pub fn gates(&self) -> Check {
        let model = gate_model(self.tools, self.controller.netlist());
        let runs = model.and_then(|model| self.runs(Some(("the gates", model)), false));
        let check = self.judge("gates", runs, difference);
        check.map_passed(|clocks| format!("the iCE40 netlist agrees for {clocks}"))
    }

    /// The run under the host, then the run under random pins. Unless the witness is `exact`, read
    /// data counts only as an answer to the host, since random pins also read unwritten memory.
    fn runs(&self, witness: Option<(&'static str, Model)>, exact: bool) -> Result<[Run; 2]> {
        let netlist = self.controller.netlist();
        let findings = Rc::new(RefCell::new(Findings::default()));
        let start = |watch: &Watch, hosted: bool| {
            let inner = Lockstep::inner_watch(netlist, watch);
            let native = Compiled::new(netlist, &inner, witness.is_none());
            let native =
                native.map_err(|error| crate::SimulationError::Engine(error.to_string()))?;
            let mut engines: Vec<Named> = vec![("the native simulator", Box::new(native))];
            if let Some((name, model)) = witness {
                engines.push((name, Box::new(model.engine(&inner))));
            }
            let mut together = Lockstep::new(netlist, watch, engines);
            if !exact {
                together = ignoring_idle_read_data(together, netlist, hosted);
            }
            Ok(Box::new(together.reporting_to(&findings)) as Box<dyn Engine>)
        };
        let invalid = |error: crate::SimulationError| Error::Invalid(error.to_string());
        let mut sim =
            Simulation::on(self.controller, None, |watch| start(watch, true)).map_err(invalid)?;
        let played = traffic::play(&mut sim, self.clocks, || findings.borrow().is_faulty());
        drop(sim);
        let hosted = Run {
            findings: findings.take(),
            complaint: played.map_or_else(|e| Some(e.to_string()), |all| all.into_iter().next()),
        };
        let mut engine = start(&Watch::default(), false).map_err(invalid)?;
        shake(engine.as_mut(), netlist, 1, self.clocks / 10);
        drop(engine);
        let shaken = Run {
            findings: findings.take(),
            complaint: None,
        };
        Ok([hosted, shaken])
    }

    /// `fault` is told whether a run had random pins. A pass has the runs' lengths as its detail.
    fn judge(
        &self,
        name: &'static str,
        runs: Result<[Run; 2]>,
        mut fault: impl FnMut(&Run, bool) -> Option<String>,
    ) -> Check {
        let runs = match runs {
            Ok(runs) => runs,
            Err(error) => return Check::new(name, Err(error)),
        };
        for (run, stimulus) in runs.iter().zip(["host traffic", "random pins"]) {
            if let Some(fault) = fault(run, stimulus == "random pins") {
                let fault = Error::Invalid(format!("under {stimulus}, {fault}"));
                let mut check = Check::new(name, Err(fault));
                let (netlist, hertz) = (
                    self.controller.netlist(),
                    self.controller.design().clock_hz(),
                );
                let waveform = run.findings.waveform(netlist, hertz as u64);
                check
                    .waveforms
                    .extend(waveform.map(|vcd| (format!("{name}.vcd"), vcd)));
                return check;
            }
        }
        let [hosted, shaken] = runs.map(|run| run.findings.clocks);
        Check::new(
            name,
            Ok(format!(
                "{hosted} clocks of host traffic and {shaken} of random pins"
            )),
        )
    }
}

impl Check {
    fn map_passed(mut self, describe: impl FnOnce(&str) -> String) -> Self {
        if self.status == Status::Passed {
            self.detail = describe(&self.detail);
        }
        self
    }
}

fn difference(run: &Run, _: bool) -> Option<String> {
    run.findings.difference.as_ref().map(ToString::to_string)
}
