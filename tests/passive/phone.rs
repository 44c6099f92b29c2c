//! The phone, on its 6800 bus.

use crate::probe::*;
use crate::sim::{self, assert_clean};

#[allow(dead_code)]
#[path = "../../examples/phone_standby.rs"]
mod standby;

#[test]
fn the_standby_example_goes_from_full_screen_to_a_strip() {
    let [full, strip] = standby::play().unwrap();
    assert!(
        (full.frame_rate - 69.44).abs() < 0.01,
        "{}",
        full.frame_rate
    );
    assert!(
        (strip.frame_rate - 59.52).abs() < 0.01,
        "{}",
        strip.frame_rate
    );
    assert!(
        full.picture
            .rows()
            .all(|mut row| row.any(|pixel| pixel.0 != [0; 3]))
    );
    for (x, y, pixel) in strip.picture.enumerate_pixels() {
        let kept = full.picture.get_pixel(x, y).0;
        assert_eq!(
            pixel.0,
            if standby::STRIP.contains(&y) {
                kept
            } else {
                [0; 3]
            }
        );
    }
}

#[test]
fn every_colour_is_within_a_level_and_the_supply_registers_reach_their_ports() {
    let mut sim = sim::simulate(&sim::example("phone"));
    let pixel = |x, y| (x + 3 * y) % 256;
    draw(&mut sim, pixel);
    sim.settle().unwrap();
    assert_picture(&mut sim, 9, |x, y| {
        let value = pixel(x, y);
        [
            (value >> 5) * 255 / 7,
            (value >> 2 & 7) * 255 / 7,
            (value & 3) * 85,
        ]
        .map(|v| v as u8)
    });
    let settings = [("voltage", 0xa5), ("bias", 9), ("contrast", 0x3c)];
    let inverted = [("voltage", 0x5a), ("bias", 6), ("contrast", 0xc3)];
    for (name, value) in settings.into_iter().chain(inverted) {
        sim.set(name, value).unwrap();
        sim.run(100);
        assert_eq!(sim.bench.get(sim.bench.pin(&format!("lcd_{name}"))), value);
    }
    assert_clean(&mut sim);
}

#[test]
fn display_off_rests_every_electrode_and_keeps_the_picture() {
    let mut probe = Probe::showing(&electrodes(8, 4, "grey4", ""), |x, _| x + 8);
    probe.sim.set("display_on", 0).unwrap();
    probe.sim.settle().unwrap();
    assert!(
        probe
            .record(2)
            .iter()
            .all(|(_, pins)| pins[DISP..] == [0; 3])
    );
    assert_picture(&mut probe.sim, 0, |_, _| [0; 3]);
    probe.sim.set("display_on", 1).unwrap();
    probe.sim.settle().unwrap();
    assert_picture(&mut probe.sim, 0, |x, _| [(x as u8 + 8) * 17; 3]);
    assert_clean(&mut probe.sim);
}
