//! The example designs.

use rowscan::bench::picture::sample;

use crate::sim::{assert_clean, controller, example, simulate};
use crate::{hub75, lint};

#[test]
fn the_wall_shows_a_photograph_exactly_at_200_hz() {
    let mut sim = simulate(&example("wall"));
    let photograph = sample(64, 64, true);
    sim.show(&photograph).unwrap();
    sim.settle().unwrap();
    assert!(sim.picture() == photograph);
    let frames = sim.bench.panel().frames();
    sim.run_for(0.02);
    assert!(sim.bench.panel().frames() >= frames + 4);
    assert!(hub75(sim.design()).timing.frame_rate().0 >= 200.0);
    assert_clean(&mut sim);
}

#[test]
fn the_others_light_up_without_a_violation() {
    for name in ["wall_native", "wall_icebreaker", "wall_colorlight"] {
        let mut sim = simulate(&example(name));
        if !sim.design().test_pattern {
            sim.set("fill", 0xffffff).unwrap();
        }
        sim.settle().unwrap();
        assert_eq!(sim.picture().get_pixel(0, 0).0, [255; 3], "{name}");
        assert_clean(&mut sim);
    }
}

#[test]
fn they_stay_safe_across_register_changes_and_resets() {
    let mut random = fastrand::Rng::with_seed(4);
    for name in ["wall", "wall_native", "wall_icebreaker", "wall_colorlight"] {
        let mut sim = simulate(&example(name));
        let frame = sim.design().traits.frame.clocks(sim.design().clock);
        for _ in 0..3 {
            for (field, most) in [("fill", 0xffff), ("brightness", 255), ("display_on", 1)] {
                sim.set(field, random.u32(..=most)).unwrap();
                sim.run(random.u64(..frame / 4));
            }
            sim.reset();
        }
        assert_clean(&mut sim);
    }
}

#[test]
fn their_verilog_is_clean() {
    lint::assert_clean(&controller(&example("wall")).verilog());
    for name in ["wall_native", "wall_icebreaker", "wall_colorlight"] {
        lint::assert_lint_free(&controller(&example(name)).verilog());
    }
}
