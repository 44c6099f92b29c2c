//! Ways to watch a running design, and to disturb its pins.
// Each test target uses a part of this.
#![allow(dead_code)]

use std::cell::RefCell;
use std::rc::Rc;

use image::RgbImage;
use rowscan::Simulation;
use rowscan::bench::panel::{self, Drive, Log, PanelModel};
use rowscan::bench::{Bench, HostSide};
use rowscan::design::reader::Seconds;

use crate::sim;

/// The times that `rowscan check` prints under `name`, in clocks.
pub fn printed(sim: &Simulation, name: &str) -> Vec<u64> {
    let facts = sim.design().facts();
    let fact = facts.iter().find(|fact| fact.name == name).unwrap();
    let time = |line: &str| {
        String::from_iter(line.split(' ').take(2))
            .parse::<Seconds>()
            .ok()
    };
    fact.value
        .lines()
        .filter_map(time)
        .map(|time| time.clocks(sim.design().clock))
        .collect()
}

/// Reads `field` until it is `value`.
#[track_caller]
pub fn await_field(sim: &mut Simulation, field: &str, value: u32) {
    let end = sim.clocks() + 20_000_000;
    while sim.get(field).unwrap() != value {
        assert!(sim.clocks() < end, "`{field}` never became {value}");
    }
}

/// Sees the pins on their way to the panel, and may change them.
pub type Tap = Rc<RefCell<Box<dyn FnMut(u64, &mut [u32])>>>;

struct Tapped(Box<dyn PanelModel>, Tap);

/// A simulation of `text` with a tap on its panel's pins, which at first does nothing.
pub fn tapped(text: &str) -> (Simulation, Tap) {
    let mut sim = sim::simulate(text);
    let tap: Tap = Rc::new(RefCell::new(Box::new(|_, _| {})));
    let model = Box::new(Tapped(panel::model(sim.design()), tap.clone()));
    let (netlist, clock) = (sim.controller.netlist(), sim.design().clock);
    let engine = |watch: &_| Ok(sim::fault::engine(netlist, watch));
    let host = HostSide {
        listen: &sim.host.listens(),
        ..HostSide::default()
    };
    sim.bench = Bench::new(netlist, clock, model, host, None, engine).unwrap();
    sim.reset();
    (sim, tap)
}

impl PanelModel for Tapped {
    fn ports(&self) -> Vec<&'static str> {
        self.0.ports()
    }
    fn observe(&mut self, clock: u64, pins: &[u32]) {
        let mut pins = pins.to_vec();
        self.1.borrow_mut()(clock, &mut pins);
        self.0.observe(clock, &pins);
    }
    fn advance(&mut self, clock: u64) {
        self.0.advance(clock);
    }
    fn reset(&mut self, clock: u64, reset: bool) {
        self.0.reset(clock, reset);
    }
    fn answers(&self, port: &str) -> bool {
        self.0.answers(port)
    }
    fn next_drive(&self) -> Option<Drive> {
        self.0.next_drive()
    }
    fn driven(&mut self) {
        self.0.driven();
    }
    fn frames(&self) -> u64 {
        self.0.frames()
    }
    fn expose(&mut self, clock: u64) {
        self.0.expose(clock);
    }
    fn exposed(&self) -> bool {
        self.0.exposed()
    }
    fn picture(&self) -> RgbImage {
        self.0.picture()
    }
    fn log(&self) -> &Log {
        self.0.log()
    }
}
