//! Checks one design with every witness there is.

mod models;
mod runs;
pub mod traffic;

pub use models::{gate_model, lint, text_model};
pub use runs::{Witness, ignoring_idle_read_data};

use self::runs::{Runs, Stimulus, witness_clocks};
use super::{Effort, Error, Outcome, Proof, Result, Toolbox, prove};
use crate::Controller;
use crate::engine::{Engine, Findings, Model, Watch};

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

impl Status {
    /// How a check ends that stopped with `error`.
    pub fn of(error: &Error) -> Self {
        match error {
            Error::Missing { .. } => Self::NotRun,
            _ => Self::Failed,
        }
    }

    /// The word for it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed => "FAILED",
            Self::NotRun => "NOT RUN",
        }
    }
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
    /// A check that gave its detail, or stopped with an error.
    pub fn new(name: &'static str, result: Result<String>) -> Self {
        let (status, detail) = match result {
            Ok(detail) => (Status::Passed, detail),
            Err(error) => (Status::of(&error), error.to_string()),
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
}

impl<'a> Verifier<'a> {
    /// Prepares the checks.
    pub fn new(tools: &'a Toolbox, controller: &'a Controller) -> Self {
        Self { tools, controller }
    }

    /// Verilator's lint.
    pub fn lint(&self) -> Check {
        let result = lint(self.tools, &self.controller.verilog());
        Check::new(
            "lint",
            result.map(|()| "no warning from verilator -Wall".into()),
        )
    }

    /// Random traffic in the native simulator, with every assertion checked. Also gives, for each
    /// property, whether it was seen to apply.
    pub fn simulation(&self) -> (Check, Vec<bool>) {
        let mut witnessed = vec![false; self.controller.netlist().properties.len()];
        let passed = "no assertion or panel rule broken in";
        let check = self.judge("simulation", None, passed, |findings| {
            for (seen, now) in witnessed.iter_mut().zip(&findings.reached) {
                *seen |= *now && findings.broken_assumption.is_none();
            }
        });
        (check, witnessed)
    }

    /// The proofs, and the result for each assertion.
    pub fn proofs(&self, effort: &Effort) -> (Check, Vec<Proof>) {
        let proofs = match prove(self.tools, self.controller.netlist(), effort) {
            Ok(proofs) => proofs,
            Err(error) => return (Check::new("proofs", Err(error)), Vec::new()),
        };
        let count = |is: fn(&Proof) -> bool| proofs.iter().filter(|proof| is(proof)).count();
        let failed = count(|proof| matches!(proof.outcome, Outcome::Failed { .. }));
        let proved = count(|proof| proof.outcome.is_proved());
        let mut detail = format!("{proved} of {} assertions proved", proofs.len());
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
                    .map(|vcd| (format!("{}.vcd", proof.assertion), vcd));
                check.waveforms.extend(file);
            }
        }
        (check, proofs)
    }

    /// The native simulator against Verilator on the emitted text.
    pub fn verilator(&self) -> Check {
        let clocks = witness_clocks(self.controller);
        let model = text_model(self.tools, self.controller.netlist(), clocks);
        self.against_model(["verilator", "Verilator"], model, true)
    }

    /// The native simulator against the synthesised iCE40 netlist.
    pub fn gates(&self) -> Check {
        let clocks = witness_clocks(self.controller);
        let model = gate_model(self.tools, self.controller.netlist(), clocks);
        self.against_model(["gates", "the iCE40 netlist"], model, false)
    }

    fn against_model(&self, names: [&'static str; 2], model: Result<Model>, exact: bool) -> Check {
        let [check, name] = names;
        let model = match model {
            Ok(model) => model,
            Err(error) => return Check::new(check, Err(error)),
        };
        let engine = &|watch: &Watch| Box::new(model.engine(watch)) as Box<dyn Engine>;
        self.against(
            check,
            Witness {
                name,
                engine,
                exact,
            },
        )
    }

    /// The native simulator against any other, as the check `name`.
    pub fn against(&self, name: &'static str, witness: Witness) -> Check {
        let passed = format!("{} agrees with the native simulator for", witness.name);
        self.judge(name, Some(witness), &passed, |_| {})
    }

    /// Runs under the host and then under random pins, and shows each run's findings to `note`.
    /// The detail of a pass is `passed`, and then how far the runs went.
    fn judge(
        &self,
        name: &'static str,
        witness: Option<Witness>,
        passed: &str,
        mut note: impl FnMut(&Findings),
    ) -> Check {
        let runs = Runs {
            controller: self.controller,
            witness,
        };
        let mut waveforms = Vec::new();
        let mut run = |stimulus, under: &str| {
            let (findings, fault) = runs.run(stimulus)?;
            note(&findings);
            let Some(fault) = fault else {
                return Ok(findings);
            };
            let waveform = runs.waveform(stimulus, fault.clock, name);
            waveforms.extend(waveform.map(|vcd| (format!("{name}.vcd"), vcd)));
            Err(Error::Invalid(format!("under {under}, {}", fault.what)))
        };
        let result = run(Stimulus::Host, "host traffic").and_then(|hosted| {
            let shaken = run(Stimulus::RandomPins, "random pins")?;
            Ok(format!("{passed} {}", runs.extent(&hosted, &shaken)))
        });
        Check {
            waveforms,
            ..Check::new(name, result)
        }
    }
}
