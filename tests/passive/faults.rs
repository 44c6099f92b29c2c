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
                sim.write(offset, &random.u32(..).to_le_bytes()).unwrap();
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

/// Glass so slow that its registers can ask for frames of many seconds, with a lit picture.
fn slow_glass(interface: &str) -> Probe {
    let panel = glass(interface, 8, 4);
    let text = design("200 kHz", &panel, "frame_rate = '40 Hz'", "grey2", "");
    Probe::showing(&text, |x, y| noise(x, y) & 3)
}

#[test]
fn a_slow_frame_is_blanked_until_the_rate_is_mended() {
    for interface in INTERFACES {
        let mut probe = slow_glass(interface);
        let usual = ["divider", "clocks_per_line"].map(|name| (name, probe.sim.get(name).unwrap()));
        probe.set(&[("divider", 63), ("clocks_per_line", 255)]);
        probe.sim.run(200_000 / 5);
        probe.take();
        run_frames(&mut probe.sim, 2);
        for (_, pins) in probe.take() {
            assert_eq!(pins[DISP], 0, "{interface}");
            match interface {
                "electrodes" => assert_eq!(pins[COM..], [0, 0]),
                "shift-register" => assert_eq!(pins[ROW_ENABLE], 0),
                _ => {}
            }
        }
        probe.set(&usual);
        // The slow frame is cut short, and the one after it is dark.
        let disp = probe.sim.bench.pin("lcd_disp");
        probe.sim.bench.wait(disp, 1, 200_000 * 2 / 5).unwrap();
        probe.sim.settle().unwrap();
        assert_picture(&mut probe.sim, 0, |x, y| [(noise(x, y) & 3) as u8 * 85; 3]);
        assert_clean(&mut probe.sim);
    }
}

#[test]
fn an_eighth_of_a_second_is_the_longest_frame_that_is_shown() {
    let timing = "oscillator = '2 kHz'\nframe_rate = '10 Hz'";
    let text = design("8 kHz", &glass("electrodes", 2, 2), timing, "grey2", "");
    let mut probe = Probe::showing(&text, |_, _| 2);
    for (clocks, lit) in [(250, 1), (251, 0), (250, 1)] {
        probe.set(&[
            ("by_frame", 1),
            ("driven_lines", 1),
            ("divider", 1),
            ("clocks_per_line", clocks),
        ]);
        run_frames(&mut probe.sim, 3);
        let wave = probe.record(4);
        assert!(wave.iter().all(|(_, pins)| pins[DISP] == lit), "{clocks}");
    }
    assert_clean(&mut probe.sim);
}

#[test]
fn no_timing_that_a_host_writes_leaves_slow_glass_lit() {
    let mut random = fastrand::Rng::with_seed(9);
    for interface in ["electrodes", "shift-register", "stn-4bit"] {
        let mut sim = slow_glass(interface).sim;
        let (disp, mut lit) = (sim.bench.pin("lcd_disp"), 0);
        for _ in 0..60 {
            let divider = random.u32(..64) >> random.u32(..8);
            let clocks = random.u32(..256) >> random.u32(..6);
            let time = divider << 8 | clocks;
            sim.write(0x40, &time.to_le_bytes()).unwrap();
            sim.write(0x4c, &[random.u8(..), random.u8(..3)]).unwrap();
            sim.run(random.u64(..60_000));
            lit += sim.bench.get(disp);
            if random.u32(..4) == 0 {
                sim.reset();
            }
        }
        assert!((5..55).contains(&lit), "{interface}: {lit}");
        assert_clean(&mut sim);
    }
}

#[test]
fn only_a_host_that_can_ask_for_a_slow_frame_costs_a_watchdog() {
    let has_watchdog = |text: &str| sim::controller(text).verilog().contains("FrameWatchdog");
    let panel = glass("stn-4bit", 32, 16);
    let usual = design("12 MHz", &panel, "", "mono", "");
    let fast = design("12 MHz", &panel, "frame_rate = '2 kHz'", "mono", "");
    let terminal = "host = { bus = 'uart', protocol = 'terminal' }\ntext.cell = '5x8'";
    let fixed = usual.replace("host.bus = 'native'\npixels.format = 'mono'", terminal);
    assert!(has_watchdog(&usual) && !has_watchdog(&fast) && !has_watchdog(&fixed));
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
            sim.set("divider", random.u32(0..64)).unwrap();
            sim.run(frame + random.u64(0..frame));
            sim.reset();
        }
        assert_clean(&mut sim);
    }
}
