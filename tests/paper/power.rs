//! The rails, a reset, and a supply that fails.

use fastrand::Rng;

use crate::kit::*;
use crate::sim;

const QUICK: &str = "power.idle = '5 ms'\npower.discharge = '10 ms'\nwrite.cycles = 3\n";
const SUPPLIES: [&str; 3] = [
    "power.good = true\npower.good_wait = '2 ms'",
    "power.control = 'TPS65185'\npower.vcom = -2.61\npower.good_wait = '2 ms'",
    "",
];

#[test]
fn the_rails_fall_at_rest_and_rise_for_a_write_at_any_moment() {
    for supply in SUPPLIES {
        let (mut sim, mut random) = (
            sim::simulate(&small(&(QUICK.to_owned() + supply))),
            Rng::with_seed(1),
        );
        for _ in 0..40 {
            let picture = scribble(&mut sim, &mut random);
            await_field(&mut sim, "busy", 0);
            assert!(glass(&mut sim).is_powered() && sim.picture() == picture);
            sim.run(19_900 + (random.u64(..60_000) >> random.u32(..9)));
        }
        sim.run_for(0.04);
        let ports = sim.bench.panel().ports();
        assert!(
            ports
                .iter()
                .all(|port| sim.bench.get(sim.bench.pin(port)) == 0)
        );
        sim::assert_clean(&mut sim);
    }
}

#[test]
fn a_reset_at_any_moment_stops_the_drive_and_keeps_the_order_of_the_rails() {
    for supply in SUPPLIES {
        let (mut sim, mut random) = (
            sim::simulate(&small(&(QUICK.to_owned() + supply))),
            Rng::with_seed(2),
        );
        for round in 0..120 {
            scribble(&mut sim, &mut random);
            sim.run(random.u64(..150_000) >> random.u32(..4));
            sim.bench.reset(1);
            sim.run(1);
            assert!(!glass(&mut sim).drives());
            if round % 10 == 0 {
                sim.bench.reset(20_000);
                assert!(!glass(&mut sim).is_powered());
                let picture = scribble(&mut sim, &mut random);
                assert_ends_as(&mut sim, &picture, 3);
            }
        }
    }
}

#[test]
fn a_supply_that_fails_stops_the_drive_and_the_glass_is_cleared_afresh() {
    for supply in &SUPPLIES[..2] {
        let (mut sim, mut random) = (
            sim::simulate(&small(&(QUICK.to_owned() + supply))),
            Rng::with_seed(3),
        );
        sim.settle().unwrap();
        for round in 0..30 {
            assert_eq!(sim.get("power_fault").unwrap(), 0);
            let picture = scribble(&mut sim, &mut random);
            sim.set("full_refresh", round % 2).unwrap();
            until(&mut sim, |glass| glass.drives());
            sim.run(random.u64(..5 * frame(&sim)));
            glass(&mut sim).fail_supply(round % 3);
            sim.run(10);
            until(&mut sim, |glass| {
                assert!(!glass.drives());
                !glass.is_powered()
            });
            await_field(&mut sim, "busy", 0);
            assert_ends_as(&mut sim, &picture, 3);
            assert_eq!(sim.get("power_fault").unwrap(), 1);
            sim.set("power_fault", 1).unwrap();
        }
    }
}

#[test]
fn a_tps65185_that_does_not_answer_raises_no_rail() {
    let (mut sim, tap) = tapped(&small(SUPPLIES[1]));
    // Its WAKEUP is open.
    *tap.borrow_mut() = Box::new(|_, pins| {
        assert_eq!(pins[9], 0);
        pins[8] = 0;
    });
    sim.run_for(0.05);
    assert_eq!((sim.get("no_acknowledge").unwrap(), sim.frames()), (1, 0));
}
