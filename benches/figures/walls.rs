//! LED walls on the Colorlight: their refresh at the pins, their light, and their timing.

use image::{Rgb, RgbImage};
use rowscan::bench::panel::hub75::LedPanel;
use rowscan::flow::build;
use rowscan::{Controller, Design, Simulation};

use crate::Figures;
use crate::tools::toolbox;

/// Each one's name, keys and least refresh rate.
const WALLS: [(&str, &str, f64); 3] = [
    ("One port of 64x64", "model = 'HUB75-64x64'", 200.0),
    (
        "Eight ports of 64x64",
        "model = 'HUB75-64x64'\nports = 8",
        200.0,
    ),
    (
        "Three ports of 128x64",
        "model = 'HUB75-128x64'\nports = 3\nframe_rate = 500",
        500.0,
    ),
];

pub fn walls() -> Figures {
    let mut figures = Figures::new(&["Wall", "Refresh, Hz", "Lit, %", "Size", "MHz"]);
    for (name, keys, least) in WALLS {
        let design = format!(
            "name = 'wall'\nboard = 'colorlight-5a-75b'\nclock = '50 MHz'\npixels.format = 'rgb565'\ngrey.bits = 8
             host = {{ bus = 'uart', baud = 2_000_000 }}\n[panel]\nshift_clock = '25 MHz'\n{keys}"
        );
        let controller = Controller::new(&Design::parse(&design).unwrap()).unwrap();
        let mut sim = Simulation::new(&controller).unwrap();
        sim.show(&RgbImage::from_pixel(
            sim.design().size().0,
            sim.design().size().1,
            Rgb([255; 3]),
        ))
        .unwrap();
        sim.settle().unwrap();
        let before = sim.frames();
        sim.run_for(1.0);
        let rate = (sim.frames() - before) as f64;
        let lit =
            32.0 * f64::from(sim.bench.model::<LedPanel>().unwrap().on_time(0, 0)[0]) * rate / 50e6;
        figures.target(
            rate >= least && sim.violations().is_empty(),
            format!("{name} at {least} Hz"),
        );
        let map = controller.pin_map().unwrap().unwrap();
        match build(&toolbox(), "wall", &controller.verilog(), &map, |_| ()) {
            Ok(built) => figures.row(&[
                name.into(),
                format!("{rate}"),
                format!("{:.0}", 100.0 * lit),
                built.size.to_string(),
                format!("{:.1}", built.timing.achieved.0 / 1e6),
            ]),
            Err(error) => figures.target(false, format!("{name}: {error}")),
        }
    }
    figures
}
