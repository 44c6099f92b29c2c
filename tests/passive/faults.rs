//! Resets at random clocks, and a host that writes anything.

use crate::modules::INTERFACES;
use crate::probe::*;
use crate::sim::{self, assert_clean};

#[test]
fn resets_and_a_babbling_host_leave_the_glass_safe() {
    let mut random = fastrand::Rng::with_seed(7);
    for interface in INTERFACES {
        let clock = if interface.starts_with("stn") {
            "24 MHz"
        } else {
            "8 MHz"
        };
        let rate = if interface.starts_with("stn") {
            "20 kHz"
        } else {
            "4 kHz"
        };
        let timing = format!("frame_rate = '{rate}'");
        let mut sim = sim::simulate(&design(
            clock,
            &glass(interface, 16, 6),
            &timing,
            "grey2",
            "",
        ));
        let disp = sim.bench.pin("lcd_disp");
        let offsets: Vec<_> = sim
            .controller
            .registers()
            .iter()
            .map(|r| r.offset)
            .collect();
        let mut lit_resets = 0;
        for _ in 0..40 {
            sim.run(random.u64(0..8000));
            for _ in 0..random.u32(0..8) {
                let offset = offsets[random.usize(..offsets.len())];
                // Long lines are harmless too, but take long to simulate.
                let mask = if offset == 0x40 { 0x11f } else { u32::MAX };
                sim.write(offset, &(random.u32(..) & mask).to_le_bytes())
                    .unwrap();
                sim.write(sim.row_address(random.u32(0..6)), &[random.u8(..)])
                    .unwrap();
                sim.run(random.u64(0..3000));
            }
            lit_resets += sim.bench.get(disp);
            sim.bench.reset(1);
            assert_eq!(sim.bench.get(disp), 0);
        }
        assert!(lit_resets > 10, "{interface}: {lit_resets}");
        sim.reset();
        draw(&mut sim, |x, y| noise(x, y) & 3);
        sim.settle().unwrap();
        assert_picture(&mut sim, 0, |x, y| [(noise(x, y) & 3) as u8 * 85; 3]);
        assert_eq!(net_dc(&mut sim), 0.0);
        assert_clean(&mut sim);
    }
}

#[test]
fn the_examples_survive_changes_and_resets() {
    let mut random = fastrand::Rng::with_seed(8);
    for name in ["phone", "qvga_stn", "stn_icebreaker"] {
        let mut sim = sim::simulate(&sim::example(name));
        let frame = (sim.design().clock_hz() / 70.0) as u64;
        for _ in 0..2 {
            sim.run(frame * 5 / 2);
            sim.set("clocks_per_line", random.u32(0..30)).unwrap();
            sim.set("inversion_lines", random.u32(0..30)).unwrap();
            sim.run(frame + random.u64(0..frame));
            assert_eq!(sim.bench.get(sim.bench.pin("lcd_disp")), 1);
            let registers = sim.controller.registers().to_vec();
            let is_changed =
                |name: &str| ["window_start", "window_size", "waveform", "control"].contains(&name);
            for field in registers
                .iter()
                .filter(|register| is_changed(&register.name))
                .flat_map(|register| &register.fields)
            {
                sim.set(&field.name, random.u32(..1 << field.width))
                    .unwrap();
            }
            sim.set("divider", random.u32(0..3)).unwrap();
            sim.run(frame + random.u64(0..frame));
            sim.reset();
        }
        assert_clean(&mut sim);
    }
}
