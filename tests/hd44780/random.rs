//! Seeded random traffic: lawful against the datasheet's model, and lawless against recovery.

use fastrand::Rng;

use crate::datasheet::Chip;
use crate::module::{Module, SHARP, glass};
use crate::screen::{Screen, assert_same};
use crate::sim::assert_clean;

fn instruction(rng: &mut Rng) -> u8 {
    match rng.u8(..40) {
        0 => rng.u8(0x00..0x04),
        1..4 => rng.u8(0x04..0x08),
        4..7 => rng.u8(0x0c..0x10),
        7 => rng.u8(0x08..0x0c),
        8..20 => rng.u8(0x10..0x20),
        20..23 => rng.u8(0x20..0x40) & !3,
        23 => rng.u8(0x20..0x40),
        24..28 => rng.u8(0x40..0x80),
        28..33 => rng.choice([0x80, 0xa7, 0xc0, 0xcf, 0xe7]).unwrap(),
        _ => rng.u8(0x80..),
    }
}

fn compare(design: &str, seed: u64, looks: u32) {
    let (mut lcd, mut chip, mut rng) = (Module::new(design), Chip::new(), Rng::with_seed(seed));
    let text = lcd.sim.design().text().unwrap().clone();
    lcd.address();
    for _ in 0..looks {
        for _ in 0..rng.u32(1..120) {
            match rng.u8(..10) {
                0..4 => {
                    let mut byte = Some(instruction(&mut rng));
                    while let Some(next) = byte {
                        lcd.host.put(&mut lcd.sim.bench, false, next);
                        chip.instruct(next);
                        lcd.host.four_bit = chip.four_bit;
                        assert_eq!(lcd.address(), chip.address, "after {next:#04x}");
                        byte = (!chip.is_defined()).then(|| rng.u8(0x80..));
                    }
                }
                4 => {
                    let seen = lcd.read(1)[0];
                    assert!(chip.read().is_none_or(|byte| byte == seen));
                }
                choice => {
                    let byte = if choice == 5 {
                        rng.u8(..16)
                    } else {
                        rng.u8(..)
                    };
                    lcd.write([byte]);
                    chip.write(byte);
                }
            }
            assert_eq!(lcd.address(), chip.address);
            // Transfers meet the painter at every point of its pass.
            lcd.sim.run(rng.u64(..40));
        }
        lcd.sim.settle().unwrap();
        let mut screen = chip.screen(text.columns as usize, text.rows as usize);
        let seen = lcd.sim.picture();
        if seen != screen.picture(lcd.sim.design()) {
            screen.filled = None;
            assert_same(&seen, &screen.picture(lcd.sim.design()));
        }
    }
    assert_clean(&mut lcd.sim);
}

/// So slow that no look is torn between its phases.
const STEADY: &str = "text.blink = '4 s'";

#[test]
fn glass_of_each_size_agrees_with_the_datasheet() {
    for (seed, (columns, rows)) in (0..).zip([(16, 2), (40, 2), (16, 4), (20, 4)]) {
        compare(&glass(columns, rows, STEADY), seed, 30);
    }
}

#[test]
fn a_sharp_panel_agrees_with_the_datasheet() {
    compare(&format!("{SHARP}\n{STEADY}"), 9, 12);
}

/// Refresh would mend a row whose change went unreported.
#[test]
fn a_sharp_panel_agrees_without_refresh() {
    compare(
        &format!("{SHARP}\n{STEADY}\nscan.refresh_lines = 0"),
        10,
        12,
    );
}

fn recovers(seed: u64, disturb: impl Fn(&mut Module, &mut Rng)) {
    let mut rng = Rng::with_seed(seed);
    for wires in ["host.width = 8", "host.width = 4"] {
        let mut lcd = Module::new(&glass(16, 2, wires));
        for round in 0..30 {
            disturb(&mut lcd, &mut rng);
            lcd.host.four_bit = wires.ends_with('4') || rng.bool();
            lcd.initialise();
            let words = format!("round {round}");
            assert_eq!(
                lcd.instruct(&[0xc0])
                    .write(&words)
                    .instruct(&[0xc0])
                    .read(5),
                b"round"
            );
            lcd.looks_like(Screen::of(&["", &words]));
        }
    }
}

#[test]
fn initialisation_recovers_from_random_bytes_and_nibbles() {
    recovers(1, |Module { sim, host }, rng| {
        for _ in 0..rng.u32(..300) {
            match rng.u8(..8) {
                0 => drop(host.sample(&mut sim.bench, rng.bool()).unwrap()),
                1 => host.strobe(&mut sim.bench, false, rng.u8(..4)),
                _ => host.strobe(&mut sim.bench, rng.bool(), rng.u8(..)),
            }
        }
    });
}

#[test]
fn initialisation_recovers_from_noise_on_every_pin() {
    recovers(2, |Module { sim, .. }, rng| {
        let pins = ["bus_e", "bus_rs", "bus_rw", "bus_d_i"].map(|port| sim.bench.pin(port));
        for _ in 0..1000 {
            sim.bench.set(pins[rng.usize(..4)], rng.u32(..));
            sim.run(rng.u64(..3));
        }
        sim.bench.set(pins[0], 0);
    });
}

#[test]
fn reset_at_any_clock_leaves_a_working_module() {
    recovers(3, |lcd, rng| {
        lcd.host.put(&mut lcd.sim.bench, rng.bool(), rng.u8(..8));
        let scale = rng.u32(1..15);
        lcd.sim.run(rng.u64(..1 << scale));
        lcd.sim.reset();
    });
}

#[test]
fn a_glitch_on_e_writes_nothing() {
    let mut lcd = Module::ready(&glass(16, 2, ""));
    lcd.write("calm");
    let bench = &mut lcd.sim.bench;
    for (port, level, clocks) in [
        ("bus_rw", 0, 0),
        ("bus_rs", 1, 4),
        ("bus_e", 1, 1),
        ("bus_e", 0, 9),
    ] {
        bench.set(bench.pin(port), level);
        bench.run(clocks);
    }
    assert_eq!(lcd.address(), 4);
    lcd.shows(&["calm"]);
}
