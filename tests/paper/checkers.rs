//! The model objects to each broken waveform.

use fastrand::Rng;

use crate::kit::*;

const D: usize = 0;
const CL: usize = 1;
const LE: usize = 2;
const OE: usize = 3;
const STH: usize = 4;
const CKV: usize = 5;
const SPV: usize = 6;
const MODE: usize = 7;
const RAILS: usize = 8;

/// The rules that are broken when `fault` changes the pins.
fn broken(keys: &str, fault: impl FnMut(u64, &mut [u32]) + 'static) -> Vec<&'static str> {
    let (mut sim, tap) = tapped(&small(&format!(
        "power.idle = '1 ms'\npower.discharge = '1 ms'\n{keys}"
    )));
    *tap.borrow_mut() = Box::new(fault);
    sim.run_for(0.07);
    scribble(&mut sim, &mut Rng::with_seed(1));
    sim.run_for(0.04);
    sim.violations()
        .iter()
        .map(|violation| violation.rule)
        .collect()
}

/// A fault that `acts` while the count of frames, from 1, is the one given to it.
fn by_frame(mut acts: impl FnMut(u32, &mut [u32])) -> impl FnMut(u64, &mut [u32]) {
    let (mut frames, mut was_high) = (0, false);
    move |_, pins| {
        frames += u32::from(!std::mem::replace(&mut was_high, pins[MODE] == 1) && was_high);
        acts(frames, pins);
    }
}

#[test]
fn a_sound_waveform_passes() {
    assert_eq!(broken("", |_, _| {}), [""; 0]);
}

#[test]
fn imbalance_is_caught() {
    // The clear is a frame of rest, and then ten frames each of black, white, black and white.
    let blank = |frame| by_frame(move |at, pins| pins[D] *= u32::from(at != frame));
    assert!(broken("", blank(40)).contains(&"DC balance"));
    assert!(broken("", blank(5)).contains(&"overdrive"));
    let darker = by_frame(|_, pins| pins[D] = (pins[D] | pins[D] >> 1) & 0x55);
    assert!(broken("", darker).contains(&"overdrive"));
    let unrested = by_frame(|at, pins| pins[OE] *= u32::from(at < 42));
    assert!(broken("", unrested).contains(&"row left driven"));
}

#[test]
fn a_broken_row_or_frame_is_caught() {
    assert!(
        broken("", |clock, pins| pins[STH] |= u32::from(clock % 16 == 0)).contains(&"row length")
    );
    assert!(broken("", |_, pins| pins[CL] &= 1 - pins[STH]).contains(&"CL before LE"));
    assert!(broken("", |_, pins| pins[SPV] &= 1 - pins[LE]).contains(&"one row"));
    assert!(broken("", |_, pins| pins[CKV] &= pins[LE] | (1 - pins[OE])).contains(&"drive time"));
    assert!(broken("", |_, pins| pins[D] ^= pins[CL]).contains(&"data setup and hold"));
    let stuck = by_frame(|at, pins| {
        if at > 41 {
            (pins[CKV], pins[OE], pins[MODE]) = (1, 1, 1);
        }
    });
    assert!(broken("", stuck).contains(&"row selected"));
}

#[test]
fn a_core_that_is_too_fast_for_its_panel_is_caught() {
    let fast = "name = 't'\nclock = '48 MHz'\nhost.bus = 'native'\npanel.model = 'ED047TC1'\npanel.width = 40
        panel.height = 24\npanel.max_frame_rate = '10 kHz'\nwrite.cycles = 1\n";
    for (key, rule) in [
        ("panel.max_cl = '5 MHz'", "CL period"),
        ("panel.latch_time = '1 us'", "LE times"),
        ("panel.max_ckv = '100 kHz'", "CKV period"),
        ("panel.drive_time = '30 us'", "drive time"),
        ("power.discharge = '1 s'", "discharge"),
    ] {
        let mut sim =
            crate::sim::simulate(&format!("{fast}power = {{ idle = 0, discharge = '1 ms' }}"));
        let model = rowscan::bench::panel::model(&crate::sim::design(&format!("{fast}{key}")));
        let netlist = sim.controller.netlist();
        let engine = |watch: &_| Ok(crate::sim::fault::engine(netlist, watch));
        sim.bench = rowscan::bench::Bench::new(
            netlist,
            sim.design().clock,
            model,
            Default::default(),
            None,
            engine,
        )
        .unwrap();
        sim.bench.reset(4);
        sim.run_for(0.012);
        assert!(
            sim.violations()
                .iter()
                .any(|violation| violation.rule == rule),
            "{rule}"
        );
    }
}

#[test]
fn a_wrong_order_of_the_rails_is_caught() {
    for (first, second) in [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5)] {
        let swapped = broken("", move |_, pins| pins.swap(RAILS + first, RAILS + second));
        assert!(swapped.contains(&"power order"), "{first} and {second}");
    }
    assert!(broken("", |_, pins| pins[STH] |= pins[RAILS]).contains(&"power order"));
    let hasty = broken("", |_, pins| pins[RAILS + 3] |= pins[RAILS + 2]);
    assert!(hasty.contains(&"wait before the positive rails"));
    let chip = "power.control = 'TPS65185'\npower.vcom = -1.5";
    assert!(broken(chip, |_, pins| pins[RAILS + 1] |= pins[RAILS]).contains(&"VCOM"));
    assert!(broken(chip, |_, pins| pins[RAILS + 2] |= pins[RAILS + 1]).contains(&"power order"));
}
