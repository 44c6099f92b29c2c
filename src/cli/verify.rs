//! `rowscan verify`.

use anyhow::{Result, bail};

use super::progress::Progress;
use super::{Job, open, save};
use crate::flow::verify::{Check, Status, Verifier};
use crate::flow::{Effort, Proof, Toolbox};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Which {
    Lint,
    Simulation,
    Proofs,
    Verilator,
    Gates,
}

#[derive(clap::Args)]
pub struct Verify {
    #[command(flatten)]
    job: Job,
    /// Run only these checks
    #[arg(long, value_name = "CHECK", value_delimiter = ',')]
    only: Vec<Which>,
    /// Prove only the assertions whose path or block holds this text
    #[arg(long, value_name = "TEXT")]
    assertion: Vec<String>,
    /// Another name for --assertion
    #[arg(long, value_name = "TEXT")]
    claim: Vec<String>,
    /// The time to spend on assertions that plain induction does not prove
    #[arg(long, value_name = "SECONDS", default_value_t = 60, value_parser = clap::value_parser!(u64).range(1..=86_400))]
    proof_time: u64,
    /// List every assertion, and not only those that fall short
    #[arg(short, long)]
    verbose: bool,
}

pub fn verify(arguments: &Verify) -> Result<()> {
    let (controller, _) = open(&arguments.job.file)?;
    let chosen = [&arguments.assertion[..], &arguments.claim].concat();
    let tools = Toolbox::from_env();
    let verifier = Verifier::new(&tools, &controller);
    let wanted = |which| arguments.only.is_empty() || arguments.only.contains(&which);
    let progress = Progress::new();
    let run = |which, doing: &str, check: &dyn Fn() -> Check| {
        wanted(which).then(|| {
            progress.set(doing.into());
            check()
        })
    };
    let lint = run(Which::Lint, "linting", &|| verifier.lint());
    // The proofs take their covers from the simulation.
    let simulate_and_prove = || {
        let simulated = wanted(Which::Simulation) || wanted(Which::Proofs);
        let (simulation, witnessed) = simulated.then(|| verifier.simulation()).unzip();
        let effort = Effort {
            witnessed: witnessed.unwrap_or_default(),
            only: chosen.clone(),
            ..Effort::seconds(arguments.proof_time)
        };
        let proving = wanted(Which::Proofs).then(|| verifier.proofs(&effort));
        (simulation, proving)
    };
    let (native, verilator, gates) = std::thread::scope(|scope| {
        let native = scope.spawn(simulate_and_prove);
        let verilator = run(Which::Verilator, "running Verilator", &|| {
            verifier.verilator()
        });
        let gates = run(Which::Gates, "simulating the gates", &|| verifier.gates());
        progress.set(match wanted(Which::Proofs) {
            true => "simulating and proving".into(),
            false => "simulating".into(),
        });
        (native.join(), verilator, gates)
    });
    drop(progress);
    let (simulation, proving) = native.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    let (proving, proofs) = proving.unzip();
    let proofs = proofs.unwrap_or_default();
    let unmatched = !chosen.is_empty() && proofs.is_empty();
    if unmatched
        && proving
            .as_ref()
            .is_some_and(|check| check.status == Status::Passed)
    {
        bail!("no assertion matches --assertion\n  = help: --verbose without it lists them all");
    }

    let checks: Vec<_> = [lint, simulation, proving, verilator, gates]
        .into_iter()
        .flatten()
        .collect();
    for check in &checks {
        say_check(check);
        if check.name == "proofs" {
            say_proofs(&proofs, arguments.verbose || !chosen.is_empty());
        }
    }
    let waveforms: Vec<_> = checks
        .iter()
        .flat_map(|check| check.waveforms.clone())
        .collect();
    if !waveforms.is_empty() {
        save(&arguments.job.out, &waveforms)?;
    }
    let short = checks.iter().filter(|check| check.status != Status::Passed);
    let names: Vec<_> = short.map(|check| check.name).collect();
    if !names.is_empty() {
        bail!("not verified: {}", names.join(", "));
    }
    Ok(())
}

fn say_check(check: &Check) {
    let status = check.status.word();
    let detail = check.detail.replace('\n', &format!("\n{:21}", ""));
    say!("{:<10}  {status:<7}  {detail}", check.name);
}

fn say_proofs(proofs: &[Proof], all: bool) {
    for proof in proofs {
        if all || !proof.outcome.is_proved() || !proof.cover.is_reached() {
            say!("  {}: {}; {}", proof.assertion, proof.outcome, proof.cover);
        }
    }
}
