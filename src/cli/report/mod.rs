//! `rowscan report`: gathers a design's evidence.

mod capture;

use std::io::Cursor;

use anyhow::Result;

use self::capture::Capture;
use super::content::Inputs;
use super::progress::Progress;
use super::{Job, open, save, sim};
use crate::design::Fact;
use crate::design::panel::Order;
use crate::export::report::{Evidence, Margin, Scan, report as page};
use crate::flow::verify::{Status, Verifier};
use crate::flow::{self, Effort, Proof, Toolbox};
use crate::{Controller, Simulation};

/// The most points in the plot of scanned lines.
const PLOTTED: usize = 3000;
/// The time for the claims that plain induction does not prove.
const PROOF_SECONDS: u64 = 30;

#[derive(clap::Args)]
pub struct Report {
    #[command(flatten)]
    job: Job,
    #[command(flatten)]
    inputs: Inputs,
    /// Run no outside tool: leave out size, clock and proofs
    #[arg(long)]
    no_tools: bool,
}

pub fn report(arguments: &Report) -> Result<()> {
    let controller = open(&arguments.job.file)?;
    let content = arguments.inputs.read(controller.design(), false)?;
    let progress = Progress::new();
    progress.set("simulating".into());
    let capture = Capture::new(&controller);
    let mut sim = Simulation::compiled(&controller, false, Some(capture.recorder()))?;
    content.play(&mut sim)?;
    sim.settle()?;
    let mut picture = Cursor::new(Vec::new());
    sim.picture()
        .write_to(&mut picture, image::ImageFormat::Png)?;
    let (scan, clocks) = (scan(&mut sim)?, sim.clocks());

    let log = sim.bench.panel().log();
    let margins = log.limits().iter().map(|limit| Margin {
        rule: limit.rule.into(),
        limit: limit.bound,
        is_maximum: limit.is_maximum,
        measured: limit.worst.map(|clocks| log.seconds(clocks)),
    });
    let tools = (!arguments.no_tools).then(Toolbox::from_env);
    let evidence = Evidence {
        picture: picture.into_inner(),
        simulated: log.seconds(clocks),
        violations: log.violations().iter().map(ToString::to_string).collect(),
        margins: margins.collect(),
        cuts: capture.cuts(),
        scan,
        synthesis: synthesis(&controller, tools.as_ref(), &progress),
        proofs: proofs(&controller, tools.as_ref(), &progress),
    };
    drop(progress);
    save(
        &arguments.job.out,
        &[("index.html".into(), page(&controller, &evidence)?)],
    )?;
    sim::verdict(&mut sim)
}

/// The lines of the last frames. Where the host can, it rewrites a few rows meanwhile.
fn scan(sim: &mut Simulation) -> Result<Scan> {
    let design = sim.design().clone();
    let frame = design.traits.frame.clocks(design.clock);
    let (start, mut writes) = (sim.clocks(), Vec::new());
    let addressed = design.traits.order == Order::Addressed;
    if addressed && design.host.has_registers() {
        let rows = design.memory.contents.rows;
        let lone = [70, 15, 90, 45].map(|percent| (frame / 6, rows * percent / 100));
        let burst = (rows / 4..rows / 4 + rows.div_ceil(8))
            .enumerate()
            .map(|(k, row)| (if k == 0 { frame / 6 } else { 0 }, row));
        for (pause, row) in lone.into_iter().chain(burst) {
            sim.run(pause);
            let bytes = sim.read(sim.row_address(row), 2)?;
            sim.write(sim.row_address(row), &bytes)?;
            writes.push((sim.clocks(), row * design.traits.height / rows));
        }
        sim.run(frame * 2 / 3);
    }
    let lines = sim.bench.panel().log().lines();
    let since = match lines.back() {
        _ if !writes.is_empty() => start,
        Some(last) if !addressed => last.0.saturating_sub(2 * frame),
        _ => 0,
    };
    let recent = lines.iter().skip(lines.len().saturating_sub(PLOTTED));
    let lines: Vec<_> = recent.copied().filter(|line| line.0 >= since).collect();
    let origin = lines.first().map_or(0, |line| line.0);
    let timed = |points: Vec<(u64, u32)>| {
        let timed = points.into_iter().filter(|point| point.0 >= origin);
        timed
            .map(|(clock, line)| ((clock - origin) as f64 / design.clock_hz(), line))
            .collect()
    };
    Ok(Scan {
        lines: timed(lines),
        writes: timed(writes),
    })
}

/// Each claim, how far it is proved, and what it says; or why there are no proofs.
fn proofs(
    controller: &Controller,
    tools: Option<&Toolbox>,
    progress: &Progress,
) -> Vec<[String; 3]> {
    let none = |why: &str| vec![["all".into(), "not run".into(), why.into()]];
    let Some(tools) = tools else {
        return none("--no-tools was given");
    };
    progress.set("proving".into());
    let verifier = Verifier::new(tools, controller);
    let (check, proofs) = verifier.proofs(&Effort {
        witnessed: verifier.simulation().1,
        ..Effort::seconds(PROOF_SECONDS)
    });
    if proofs.is_empty() && check.status != Status::Passed {
        return none(&check.detail);
    }
    let row = |proof: Proof| {
        [
            proof.claim,
            format!("{}; {}", proof.outcome, proof.cover),
            proof.doc,
        ]
    };
    proofs.into_iter().map(row).collect()
}

/// Size and clock, each with its method or with why there is none.
fn synthesis(controller: &Controller, tools: Option<&Toolbox>, progress: &Progress) -> Vec<Fact> {
    let Some(tools) = tools else {
        return vec![Fact::new("not measured", "--no-tools was given")];
    };
    let (name, verilog) = (controller.design().name(), controller.verilog());
    progress.set("synthesising".into());
    let size = match flow::measure_size(tools, &verilog, name) {
        Ok(size) => size,
        Err(error) => return vec![Fact::new("not measured", error)],
    };
    progress.set("placing and routing".into());
    let clock = match size.fits_up5k() {
        true => {
            flow::measure(tools, &verilog, name, &flow::SEEDS).map_err(|error| error.to_string())
        }
        false => Err("the core does not fit an iCE40UP5K".into()),
    };
    let clock = clock.map_or_else(
        |why| format!("not measured: {why}"),
        |core| {
            format!(
                "{:.1} on an iCE40UP5K, the median of three placements by nextpnr",
                core.clock
            )
        },
    );
    let mut facts = vec![
        Fact::new("core size", format!("{size}, after Yosys's synth_ice40")),
        Fact::new("core's top clock", clock),
    ];
    if let Ok(Some(map)) = controller.pin_map() {
        let built = flow::build(tools, name, &verilog, &map, |tool| {
            progress.set(format!("running {tool}"))
        });
        let result = built.map_or_else(
            |error| format!("not built: {error}"),
            |built| {
                format!(
                    "{}; up to {:.1}, with a clock of {}",
                    built.size, built.timing.achieved, built.timing.wanted
                )
            },
        );
        facts.push(Fact::new(
            &format!("on {}", map.placement().board().name()),
            result,
        ));
    }
    facts
}
