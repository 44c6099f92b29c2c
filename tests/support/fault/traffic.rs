//! A faulty core beside the sound one, under the traffic of `rowscan verify`.

use std::cell::RefCell;
use std::rc::Rc;

use rowscan::engine::{Compiled, Engine, Findings, Lockstep, Named, Watch, shake};
use rowscan::flow::verify::{ignoring_idle_read_data, traffic};
use rowscan::hdl::Netlist;
use rowscan::{Controller, Simulation};

const HOST_CLOCKS: u64 = 100_000;
const RANDOM_PIN_CLOCKS: u64 = 10_000;

/// The first difference at the pins under a random host, or else under random pins for as long as
/// they keep to the core's assumptions.
pub fn difference(controller: &Controller, faulty: &Netlist) -> Option<String> {
    let sound = controller.netlist();
    let findings = Rc::new(RefCell::new(Findings::default()));
    let pair = |watch: &Watch, hosted: bool| -> Box<dyn Engine> {
        let inner = Lockstep::inner_watch(sound, watch);
        let named = |name: &'static str, netlist: &Netlist| -> Named {
            (
                name,
                Box::new(Compiled::new(netlist, &inner, true).unwrap()),
            )
        };
        let engines = vec![named("the core", sound), named("the mutant", faulty)];
        let together = Lockstep::new(sound, watch, engines).reporting_to(&findings);
        Box::new(ignoring_idle_read_data(together, controller, hosted))
    };
    let mut sim = Simulation::on(controller, None, |watch| Ok(pair(watch, true))).unwrap();
    // The host talks to the sound core, so what it may complain of is not the fault's doing.
    let _ = traffic::play(&mut sim, HOST_CLOCKS, || findings.borrow().is_faulty());
    drop(sim);
    if let Some(difference) = findings.take().difference {
        return Some(format!("random host: {difference}"));
    }
    let mut shaken = pair(&Watch::default(), false);
    shake(shaken.as_mut(), sound, 1, RANDOM_PIN_CLOCKS);
    let found = findings.take();
    let fair_until = found.broken_assumption.map_or(u64::MAX, |broken| broken.0);
    let difference = found.difference.filter(|d| d.clock <= fair_until)?;
    Some(format!("random pins: {difference}"))
}
