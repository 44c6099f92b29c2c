//! A small panel that is quick to simulate.

use fastrand::Rng;
use image::{Rgb, RgbImage};
use rowscan::Simulation;
use rowscan::bench::panel::paper::PaperModel;
use rowscan::design::panel::Panel;
use rowscan::design::panel::paper::Paper;

pub use crate::tap::*;

pub const WIDTH: u32 = 40;
pub const HEIGHT: u32 = 24;

/// A corner of an ED047TC1 on the native port.
pub fn small(more: &str) -> String {
    format!(
        "name = 't'\nclock = '4 MHz'\nhost.bus = 'native'\npanel.model = 'ED047TC1'\npanel.width = {WIDTH}
         panel.height = {HEIGHT}\npanel.max_frame_rate = '10 kHz'\n{more}\n"
    )
}

pub fn settings(sim: &Simulation) -> Paper {
    match &sim.design().panel {
        Panel::Paper(panel) => (**panel).clone(),
        _ => panic!("no e-paper"),
    }
}

pub fn glass(sim: &mut Simulation) -> &mut PaperModel {
    sim.bench.model().unwrap()
}

pub fn frame(sim: &Simulation) -> u64 {
    settings(sim).frame.into()
}

/// Writes noise in the design's own levels as the whole picture, and returns it.
pub fn scribble(sim: &mut Simulation, random: &mut Rng) -> RgbImage {
    let (white, (width, height)) = ((1 << settings(sim).bits) - 1, sim.design().size());
    let picture = RgbImage::from_fn(width, height, |_, _| {
        Rgb([random.u8(..=white) * (255 / white); 3])
    });
    sim.show(&picture).unwrap();
    picture
}

/// The glass ends as `picture`, and a black dot has had a net drive of `black` frames.
#[track_caller]
pub fn assert_ends_as(sim: &mut Simulation, picture: &RgbImage, black: u32) {
    sim.settle().unwrap();
    crate::sim::assert_clean(sim);
    for (x, y, pixel) in picture.enumerate_pixels() {
        let wanted = f64::from(black) * f64::from(255 - pixel[0]) / 255.0;
        let net = glass(sim).net(x, y);
        assert!(
            (net - wanted).abs() < 1e-9,
            "({x}, {y}) has {net}, not {wanted}"
        );
    }
    assert!(sim.picture() == *picture);
}

/// Runs until `holds`, and returns the clocks that it took, to within a 64th of a frame.
#[track_caller]
pub fn until(sim: &mut Simulation, mut holds: impl FnMut(&mut PaperModel) -> bool) -> u64 {
    let (from, frame) = (sim.clocks(), frame(sim));
    while !holds(glass(sim)) {
        assert!(sim.clocks() < from + 3000 * frame, "it never happened");
        sim.run(frame / 64);
    }
    sim.clocks() - from
}
