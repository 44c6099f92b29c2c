//! The native simulator beside Verilator, on the same Verilog.

use std::path::Path;
use std::time::Instant;

use rowscan::bench::picture::sample;
use rowscan::engine::{Engine, Model, Watch};
use rowscan::{Controller, Design, Simulation};

use crate::commands::cost;
use crate::tools::tool;
use crate::{Figures, best_of, examples};

const CLOCKS: u64 = 20_000_000;

fn seconds(job: impl FnOnce()) -> f64 {
    let start = Instant::now();
    job();
    start.elapsed().as_secs_f64()
}

/// A character for every cell but the last, which would scroll.
fn full_screen(design: &Design) -> String {
    let cells = design.memory.contents.words * design.memory.contents.rows;
    ('!'..='~').cycle().take(cells as usize - 1).collect()
}

/// Fills the panel, as a busy picture gives the model the most to do.
fn fill(sim: &mut Simulation) {
    let design = sim.design().clone();
    let (width, height) = design.size();
    match design.bitmap() {
        Some(_) => sim.show(&sample(width, height, true)).unwrap(),
        None => sim.print(&full_screen(&design)).unwrap(),
    }
    sim.settle().unwrap();
}

/// The seconds that `rowscan sim` takes over the content of [`fill`].
fn command_seconds(path: &Path, design: &Design) -> f64 {
    if design.bitmap().is_some() {
        return cost("sim", Some(path), &[]).seconds;
    }
    let text = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&text, full_screen(design)).unwrap();
    cost(
        "sim",
        Some(path),
        &["--text", text.path().to_str().unwrap()],
    )
    .seconds
}

pub fn speed() -> Figures {
    let mut figures = Figures::new(&[
        "Example",
        "rowscan with its panel model",
        "Verilator with none",
        "To a picture: rowscan",
        "To a picture: Verilator",
    ]);
    for name in ["sharp_wb", "terminal", "wall"] {
        let path = examples::root().join(format!("examples/{name}.toml"));
        let controller = Controller::new(&Design::open(&path).unwrap()).unwrap();
        let mut native = Simulation::new(&controller).unwrap();
        fill(&mut native);

        // Each example pays for Verilator's runtime library, as it would on its own.
        Model::forget_runtime();
        let start = Instant::now();
        let model = Model::build(
            controller.netlist(),
            &controller.verilog(),
            tool("verilator"),
            3,
        )
        .unwrap();
        let mut witness =
            Simulation::on(&controller, None, |watch| Ok(Box::new(model.engine(watch)))).unwrap();
        fill(&mut witness);
        let slow = start.elapsed().as_secs_f64();
        assert!(witness.picture() == native.picture());

        let mut bare = model.engine(&Watch::default());
        for reset in [true, false] {
            bare.set_reset(reset);
            bare.advance(4);
        }
        let rate = |time: f64| CLOCKS as f64 / time / 1e6;
        let ours = rate(best_of(3, || seconds(|| native.run(CLOCKS))));
        let theirs = rate(best_of(3, || seconds(|| bare.advance(CLOCKS))));
        let quick = command_seconds(&path, controller.design());
        figures.row(&[
            format!("`{name}`"),
            format!("{ours:.1} M clocks/s"),
            format!("{theirs:.1} M clocks/s"),
            format!("{quick:.2} s"),
            format!("{slow:.1} s"),
        ]);
        figures.target(ours >= theirs, format!("{name} as fast as Verilator"));
        figures.target(
            quick * 10.0 <= slow,
            format!("{name} to a picture 10 times sooner"),
        );
    }
    figures
}
