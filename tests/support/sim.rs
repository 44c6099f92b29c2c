//! Builds and runs designs for tests, with every assertion checked.
// Each test target includes this file and uses a part of it.
#![allow(dead_code)]

#[path = "fault/mod.rs"]
pub mod fault;

use rowscan::bench::Recorder;
use rowscan::{Controller, Design, Simulation};

/// The design in `text`, which must be accepted.
#[track_caller]
pub fn design(text: &str) -> Design {
    match Design::parse(text) {
        Ok(design) => design,
        Err(error) => panic!("{error}\nin\n{text}"),
    }
}

/// All that is said of `text`, which must be refused.
#[track_caller]
pub fn refusal(text: &str) -> String {
    match Design::parse(text) {
        Ok(_) => panic!("accepted:\n{text}"),
        Err(error) => error.to_string(),
    }
}

/// The controller for `text`.
#[track_caller]
pub fn controller(text: &str) -> Controller {
    Controller::new(&design(text)).unwrap()
}

/// The text of `examples/NAME.toml`.
pub fn example(name: &str) -> String {
    let path = format!("{}/examples/{name}.toml", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap()
}

/// A simulation of `text`, just out of reset.
#[track_caller]
pub fn simulate(text: &str) -> Simulation {
    recorded(&controller(text), None)
}

/// A simulation of `controller`, just out of reset, that `recorder` follows.
#[track_caller]
pub fn recorded(controller: &Controller, recorder: Option<Box<dyn Recorder>>) -> Simulation {
    fault::divert(controller);
    let engine = |watch: &_| Ok(fault::engine(controller.netlist(), watch));
    Simulation::on(controller, recorder, engine).unwrap()
}

/// The panel has objected to nothing, and no assertion has been false.
#[track_caller]
pub fn assert_clean(sim: &mut Simulation) {
    let violations = sim.violations();
    assert!(violations.is_empty(), "{}", violations[0]);
    assert_eq!(sim.bench.broken_assertion(), None);
}

/// `picture` mirrored and then turned clockwise, by the `image` crate.
pub fn turned(picture: &image::RgbImage, degrees: u32, mirrored: bool) -> image::RgbImage {
    let mut picture = picture.clone();
    if mirrored {
        image::imageops::flip_horizontal_in_place(&mut picture);
    }
    (0..degrees / 90).fold(picture, |picture, _| image::imageops::rotate90(&picture))
}
