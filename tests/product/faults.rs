//! Every panel behind a host that babbles and stalls, with resets at random clocks.

use fastrand::Rng;
use rowscan::Simulation;
use rowscan::hdl::Direction;

use crate::parts::{Combination, Panel};
use crate::sim;
use crate::trial::{assert_works, on_each, setting};

/// Random levels on all inputs but the panel's own. Small values reach the registers.
fn babble(sim: &mut Simulation, random: &mut Rng) {
    let mut inputs = sim.controller.ports();
    inputs.retain(|port| {
        let is_other = ["clk", "rst"].contains(&&*port.name) || port.name.starts_with("flc_");
        port.direction == Direction::Input && !is_other
    });
    for _ in 0..random.usize(..1500) {
        let port = &inputs[random.usize(..inputs.len())];
        let value = random.u32(..) >> random.u32(..32);
        sim.bench.set(sim.bench.pin(&port.name), value);
        sim.run(random.u64(..6));
    }
}

#[test]
fn no_host_and_no_reset_harms_a_panel_and_the_core_recovers() {
    let mut valid = Combination::valid();
    Rng::with_seed(1).shuffle(&mut valid);
    if setting("ROWSCAN_ALL_COMBINATIONS").is_none() {
        let pick = |panel: Panel| {
            let on_it = |c: &&Combination| {
                (c.panel.kind, c.panel.interface) == (panel.kind, panel.interface)
            };
            *valid.iter().find(on_it).unwrap()
        };
        valid = Panel::all().into_iter().map(pick).collect();
    }
    let draft = |combination: &Combination| combination.draft().with("pixels.test_pattern = true");
    on_each(&Vec::from_iter(valid.iter().map(draft)), |draft| {
        let (mut sim, mut random) = (sim::simulate(&draft.to_string()), Rng::with_seed(2));
        let frame = sim.design().traits.frame.clocks(sim.design().clock);
        for _ in 0..6 {
            sim.run(random.u64(..3 * frame));
            babble(&mut sim, &mut random);
            // The host stalls wherever it has got to.
            sim.run(random.u64(..2 * frame));
            sim.bench.reset(random.u64(1..4));
        }
        sim.reset();
        assert_works(&mut sim, &mut random);
        // Claims take a lawful host for granted, so only the panel is asked.
        assert_eq!(sim.violations().first(), None);
    });
}
