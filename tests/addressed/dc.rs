//! Net DC on the dots of a memory LCD, from changes that keep step with VCOM.

use rowscan::bench::panel::Dc;
use rowscan::design::panel::Panel;
use rowscan::design::panel::memory_lcd::Link;
use rowscan::design::{Design, Source};
use rowscan::{Controller, Simulation};

use crate::kit::*;
use crate::sim::recorded;

/// 5x8 dots, and so 84 clocks a line. The VCOM that is asked for lasts exactly seven frames.
fn tiny(extra: &str) -> Design {
    design(&format!(
        "name = 't'\nclock = '4 MHz'\nhost.bus = 'native'\n{extra}
        [panel]\nkind = 'memory-lcd'\nwidth = 5\nline_bits = 5\nheight = 8
        min_vcom_rate = 500\nmax_vcom_rate = 1000\nvcom_rate = {}",
        1e6 / (56.0 * 21.0 + 64.0)
    ))
}

fn link(design: &mut Design) -> &mut Link {
    let Panel::MemoryLcd(panel) = &mut design.panel else {
        unreachable!()
    };
    &mut panel.link
}

fn start(design: &Design) -> Simulation {
    recorded(&Controller::new(design).unwrap(), None)
}

fn dc(sim: &mut Simulation) -> Option<Dc> {
    sim.bench.panel().log().dc()
}

/// The DC over 1000 frames, when the host turns a dot on or off every `wait` frames.
fn in_step(design: &Design, wait: u64, by_display_on: bool) -> f64 {
    let mut sim = start(design);
    sim.write(sim.row_address(0), &[0]).unwrap();
    let address = if by_display_on { 0 } else { sim.row_address(0) };
    for turn in 1.. {
        while sim.frames() < turn * wait {
            sim.run(2 * line_clocks(&sim));
        }
        sim.write(address, &[turn as u8 % 2]).unwrap();
        if dc(&mut sim).is_some() {
            break;
        }
    }
    assert_clean(&mut sim);
    dc(&mut sim).unwrap().short.unwrap().share
}

#[test]
fn a_host_in_step_with_the_frames_is_out_of_step_with_vcom() {
    let mut design = tiny("");
    for by_display_on in [true, false] {
        let share = in_step(&design, 7, by_display_on);
        assert!(share < 0.03, "{share}");
    }
    // The model sees what the rate that was asked for would do.
    link(&mut design).vcom_period = 4 * (56 * 21 + 64);
    let share = in_step(&design, 7, true);
    assert!(share > 0.1, "{share}");
}

#[test]
#[ignore = "slow: tools/test --slow"]
fn no_wait_of_up_to_64_frames_keeps_step_with_vcom() {
    for wait in 1..=64 {
        let design = tiny("");
        let share = in_step(&design, wait, wait % 4 < 2);
        assert!(share < 0.03, "{wait}: {share}");
    }
}

/// The DC that a blinking cursor leaves in `seconds`.
fn blinking(design: &Design, seconds: f64) -> Dc {
    let mut sim = start(design);
    sim.write(0x34, &[0b110]).unwrap();
    sim.run_for(seconds);
    assert_clean(&mut sim);
    dc(&mut sim).unwrap()
}

#[test]
fn the_cursor_blinks_out_of_step_with_vcom() {
    let blink = 3.0 * f64::from(link(&mut tiny("")).vcom_period) / 4e6;
    let mut design = tiny(&format!(
        "text = {{ cell = '5x8', spacing = 0, blink = {blink} }}"
    ));
    let share = blinking(&design, 0.4).run.share;
    // Two polarities of the 290, which is what the ends of a run can leave.
    assert!(share < 0.007, "{share}");
    let Source::Text(text) = &mut design.source else {
        unreachable!()
    };
    assert!((text.blink.0 / blink - 1.0).abs() < 0.2);
    text.blink.0 = blink;
    let share = blinking(&design, 0.2).run.share;
    assert!(share > 0.03, "{share}");
}

#[test]
#[ignore = "slow: tools/test --slow"]
fn a_blink_leaves_nothing_over_minutes() {
    // Narrow panels with the lines, line times and VCOM of the LS013B7DH03 and the LS027B7DH01, and
    // with the slowest VCOM of any model.
    let small = "height = 128, min_vcom_rate = 54, max_vcom_rate = 65";
    let slowest = "height = 240, max_vcom_rate = 10";
    for (clock, panel, blink) in [
        (733_000, small, 0.5),
        (461_000, "height = 240, max_vcom_rate = 20", 0.5),
        (461_000, "height = 240, max_vcom_rate = 20", 0.4096),
        (461_000, &format!("{slowest}, vcom = 'pin'"), 0.5),
        (461_000, slowest, 0.4096),
        (461_000, "height = 240, vcom_rate = 2", 0.5),
    ] {
        let mut design = design(&format!(
            "name = 't'\nclock = {clock}\nhost.bus = 'native'
            text = {{ cell = '8x16', blink = {blink} }}
            panel = {{ kind = 'memory-lcd', width = 8, {panel} }}"
        ));
        let worst = blinking(&design, 202.0).long.unwrap();
        println!("{panel}, {blink} s: {worst}");
        let facts = design.facts();
        let warned = facts.iter().any(|fact| fact.value.contains("cursor can"));
        let polarity = f64::from(link(&mut design).vcom_period) / f64::from(clock);
        assert_eq!(warned, polarity > 0.1, "{panel}");
        assert!(worst.share < polarity.max(0.1) / 200.0, "{panel}: {worst}");
    }
}

#[test]
fn check_warns_only_where_vcom_is_too_slow_to_keep_out_of_step() {
    let warns = |text: String| {
        let facts = design(&text).facts();
        facts.iter().any(|fact| fact.value.contains("% DC: raise"))
    };
    for model in [
        "LS011B7DH03",
        "LS013B7DH03",
        "LS013B7DH05",
        "LS027B7DH01",
        "LS032B7DD02",
        "LS044Q7DH01",
    ] {
        assert!(!warns(preset(model, "clock = '12 MHz'")), "{model}");
    }
    assert!(warns(preset(
        "LS027B7DH01",
        "clock = '12 MHz'\npanel.vcom_rate = 1"
    )));
}

#[test]
fn check_says_when_it_has_moved_the_blink() {
    let facts = design(&crate::sim::example("retrofit")).facts();
    let blink = facts.iter().find(|fact| fact.name == "blink").unwrap();
    assert!(blink.value.contains("from 409.6 ms"), "{}", blink.value);
}
