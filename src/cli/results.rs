//! What a finished simulation leaves: its picture, its summary and its verdict.

use std::io::Cursor;

use anyhow::{Result, bail};
use serde_json::json;

use crate::Simulation;
use crate::bench::panel::Dc;
use crate::design::reader::Seconds;

/// The glass, as a PNG file.
pub fn png(sim: &mut Simulation) -> Result<Vec<u8>> {
    let mut png = Cursor::new(Vec::new());
    sim.picture().write_to(&mut png, image::ImageFormat::Png)?;
    Ok(png.into_inner())
}

/// `panel.png` and `summary.json`.
pub fn results(sim: &mut Simulation) -> Result<Vec<(String, Vec<u8>)>> {
    let png = png(sim)?;
    let (design, cycles) = (sim.design().clone(), sim.clocks());
    let panel = sim.bench.panel();
    let log = panel.log();
    let limits = log.limits().iter().map(|limit| {
        json!({
            "rule": limit.rule,
            "kind": if limit.is_maximum { "maximum" } else { "minimum" },
            "limit_seconds": limit.bound.0,
            "worst_seconds": limit.worst.map(|clocks| log.seconds(clocks).0),
        })
    });
    let summary = json!({
        "name": design.name(),
        "width": design.traits.width,
        "height": design.traits.height,
        "clock_hz": design.clock_hz().round() as u64,
        "cycles": cycles,
        "seconds": log.seconds(cycles).0,
        "frames": panel.frames(),
        "violation_count": log.violation_count(),
        "violations": log.violations(),
        "dc": log.dc(),
        "limits": limits.collect::<Vec<_>>(),
    });
    Ok(vec![
        ("panel.png".into(), png),
        ("summary.json".into(), format!("{summary:#}\n").into_bytes()),
    ])
}

fn net_dc(dc: Dc) -> String {
    let Dc { frames, run, .. } = dc;
    let text = format!("Net DC on the worst dot: {run} of the drive voltage over {frames} frames");
    let windows = match (dc.short, dc.long) {
        (None, _) => format!(". Few frames cannot cancel: try --frames {}", 2 * Dc::SHORT),
        (Some(short), None) => format!(", and at worst {short} over {}", Dc::SHORT),
        (Some(short), Some(long)) => format!(
            ", and at worst {short} over {} and {long} over {}",
            Dc::SHORT,
            Dc::LONG
        ),
    };
    text + &windows + "."
}

/// Says how the run went, and fails if the panel objected.
pub fn verdict(sim: &mut Simulation) -> Result<()> {
    let cycles = sim.clocks();
    let log = sim.bench.panel().log();
    let time: Seconds = log.seconds(cycles);
    if let Some(dc) = log.dc() {
        say!("{}", net_dc(dc));
    }
    if log.violation_count() > 0 {
        let first: String = log
            .violations()
            .iter()
            .take(5)
            .map(|violation| format!("\n  {violation}"))
            .collect();
        bail!(
            "the panel model reports {} violations in {time:.1}:{first}",
            log.violation_count()
        );
    }
    say!("Simulated {time:.1} ({cycles} clocks). The panel model reports no violation.");
    Ok(())
}
