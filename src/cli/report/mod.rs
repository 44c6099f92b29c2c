//! `rowscan report`: gathers a design's evidence.

mod capture;
mod checks;

use std::path::Path;

use anyhow::{Result, bail};

use self::capture::Capture;
use super::content::Inputs;
use super::progress::Progress;
use super::{Job, open, results, save};
use crate::design::host::Protocol;
use crate::design::panel::Order;
use crate::flow::Toolbox;
use crate::flow::verify::Status;
use crate::report::{Evidence, Margin, Scan, report as page};
use crate::{Controller, Simulation};

/// The most points in the plot of scanned lines.
const PLOTTED: usize = 3000;

#[derive(clap::Args)]
pub struct Report {
    #[command(flatten)]
    job: Job,
    #[command(flatten)]
    inputs: Inputs,
    /// Run no outside tool: leave out size, clock and proofs
    #[arg(long)]
    no_tools: bool,
    /// The time to spend on assertions that plain induction does not prove
    #[arg(long, value_name = "SECONDS", default_value_t = 30, value_parser = clap::value_parser!(u64).range(1..=86_400))]
    proof_time: u64,
}

pub fn report(arguments: &Report) -> Result<()> {
    let (controller, _) = open(&arguments.job.file)?;
    let tools = (!arguments.no_tools).then(Toolbox::from_env);
    let tools = tools.as_ref().map(|tools| (tools, arguments.proof_time));
    write_report(&controller, &arguments.inputs, tools, &arguments.job.out)
}

/// Writes `index.html` into `out`, and then fails if anything on it did. With the tools comes the
/// time for proofs, in seconds.
pub fn write_report(
    controller: &Controller,
    inputs: &Inputs,
    tools: Option<(&Toolbox, u64)>,
    out: &Path,
) -> Result<()> {
    let content = inputs.read_to_simulate(controller.design(), false)?;
    let progress = Progress::new();
    progress.set("simulating".into());
    let capture = Capture::new(controller);
    let mut sim = Simulation::compiled(controller, false, Some(capture.recorder()))?;
    content.play(&mut sim)?;
    sim.settle()?;
    let picture = results::png(&mut sim)?;
    let (scan, clocks) = (scan(&mut sim)?, sim.clocks());

    let log = sim.bench.panel().log();
    let margins = log.limits().iter().map(|limit| Margin {
        rule: limit.rule.into(),
        limit: limit.bound,
        is_maximum: limit.is_maximum,
        measured: limit.worst.map(|clocks| log.seconds(clocks)),
    });
    let (checks, proofs) = checks::assertions(controller, tools, &progress);
    let evidence = Evidence {
        picture,
        simulated: log.seconds(clocks),
        violations: log.violations().iter().map(ToString::to_string).collect(),
        margins: margins.collect(),
        cuts: capture.cuts(),
        scan,
        synthesis: checks::synthesis(controller, tools.map(|tools| tools.0), &progress),
        checks,
        proofs,
    };
    drop(progress);
    save(out, &[("index.html".into(), page(controller, &evidence)?)])?;
    results::verdict(&mut sim)?;
    let failures: String = (evidence.checks.iter().chain(&evidence.synthesis))
        .filter(|check| check.status == Status::Failed)
        .map(|check| format!("\n  {}: {}", check.name, check.detail))
        .collect();
    if !failures.is_empty() {
        bail!("the datasheet records a failure:{failures}");
    }
    Ok(())
}

/// Has the host write to the start of a row of pixels or of text.
fn touch(sim: &mut Simulation, row: u32) -> Result<()> {
    match sim.design().host.protocol {
        Protocol::Memory => {
            let bytes = sim.read(sim.row_address(row), 2)?;
            sim.write(sim.row_address(row), &bytes)?;
        }
        // A stream has no addresses, so it rewrites every row down to this one.
        Protocol::Video => {
            let bytes = (sim.design().memory.stride() as usize).max(4);
            sim.show_rows(&[], &vec![vec![0x55; bytes]; row as usize + 1])?;
        }
        Protocol::Terminal(_) => sim.print(&format!("\x1b[{};1H*", row + 1))?,
        Protocol::Hd44780(_) => sim.print(&("\n".repeat(row as usize) + "*"))?,
    }
    Ok(())
}

/// The lines of the last frames. Where lines have addresses, the host rewrites a few rows meanwhile.
fn scan(sim: &mut Simulation) -> Result<Scan> {
    let design = sim.design().clone();
    let frame = design.traits.frame.clocks(design.clock);
    let addressed = design.traits.order == Order::Addressed;
    let refreshes = !design.traits.stores;
    let printing_clears = match design.host.protocol {
        Protocol::Hd44780(_) => true,
        Protocol::Memory | Protocol::Terminal(_) | Protocol::Video => false,
    };
    if addressed && printing_clears {
        // Printing clears the display, which would rewrite every row in the plot.
        sim.print("")?;
    }
    if addressed && refreshes {
        // Lines that refresh has already shown may still be queued for rewriting.
        sim.run(3 * frame);
    }
    let (start, mut writes) = (sim.clocks(), Vec::new());
    if addressed {
        let rows = design.memory.contents.rows;
        let lone = [70, 15, 90, 45].map(|percent| (frame / 6, rows * percent / 100));
        let burst = (rows / 4..rows / 4 + rows.div_ceil(8))
            .enumerate()
            .map(|(k, row)| (if k == 0 { frame / 6 } else { 0 }, row));
        for (pause, row) in lone.into_iter().chain(burst) {
            sim.run(pause);
            touch(sim, row)?;
            let line = match design.text() {
                Some(text) => text.origin.1 + row * text.pitch().1,
                None => design.bitmap().map_or(row, |bitmap| bitmap.line_of(row)),
            };
            writes.push((sim.clocks(), line));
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
    // Glass that is not refreshed has no line before the first write.
    let origin = lines
        .first()
        .filter(|_| refreshes)
        .map_or(since, |line| line.0);
    let timed = |points: Vec<(u64, u32)>| {
        let timed = points.into_iter().filter(|point| point.0 >= origin);
        timed
            .map(|(clock, line)| ((clock - origin) as f64 / design.clock_hz(), line))
            .collect()
    };
    Ok(Scan {
        lines: timed(lines),
        writes: timed(writes),
        refreshes,
    })
}
