//! The native simulator beside Verilator, on the same Verilog.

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

/// Fills the panel, as a busy picture gives the model the most to do.
fn fill(sim: &mut Simulation) {
    let design = sim.design().clone();
    let (width, height) = design.size();
    let cells = design.memory.contents.words * design.memory.contents.rows;
    match design.bitmap() {
        Some(_) => sim.show(&sample(width, height, true)).unwrap(),
        None => sim
            .print(
                &('!'..='~')
                    .cycle()
                    .take(cells as usize - 1)
                    .collect::<String>(),
            )
            .unwrap(),
    }
    sim.settle().unwrap();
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
        let quick = cost("sim", Some(&path), &[]).0;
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
