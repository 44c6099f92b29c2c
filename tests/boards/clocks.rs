//! The PLL solver, judged by the datasheets' formulas.

use std::path::Path;

use rowscan::design::Reading;
use rowscan::design::board::{Board, ClockPlan, Placement, Pll};
use rowscan::design::reader::{Document, Hertz};

use crate::cores::*;

fn plan(board: &str, clock: &str) -> ClockPlan {
    place(board, &format!("clock = \"{clock}\""))
        .unwrap()
        .plan()
}

#[test]
fn the_icebreaker_gets_the_known_vga_settings() {
    let plan = plan("icebreaker", "25.175 MHz");
    assert_eq!(
        plan.pll,
        Some(Pll::Ice40 {
            divr: 0,
            divf: 66,
            divq: 5,
            filter: 1
        })
    );
    assert_eq!((plan.clock().0, plan.divider), (25.125e6, 1));
}

#[test]
fn the_simplest_circuit_wins() {
    let shape = |board, clock| {
        let plan = plan(board, clock);
        (plan.pll.is_some(), plan.divider, plan.clock().0)
    };
    assert_eq!(shape("icebreaker", "12 MHz"), (false, 1, 12e6));
    assert_eq!(shape("icebreaker", "1.5 MHz"), (false, 8, 1.5e6));
    assert_eq!(shape("tang-nano-9k", "1.5 MHz"), (true, 1, 1.5e6));
    assert_eq!(shape("icebreaker", "30 MHz"), (true, 1, 30e6));
    assert_eq!(shape("icebreaker", "40 MHz"), (true, 3, 40e6));
    assert_eq!(shape("ulx3s-25f", "1.5 MHz").2, 1.5e6);
}

#[test]
fn the_design_comes_before_the_panel_and_the_panel_before_the_oscillator() {
    let clock = |wanted: Option<&str>, default| {
        let text = format!("board = 'icebreaker'\n{}", wanted.unwrap_or_default());
        let document = Document::parse("d.toml", text.as_bytes()).unwrap();
        let reading = Reading::default();
        let placement = Placement::read(
            &document.root(),
            Path::new("."),
            default,
            None,
            None,
            &reading,
        );
        placement.unwrap().unwrap().clock().0
    };
    assert_eq!(clock(Some("clock = 24e6"), Some(Hertz(30e6))), 24e6);
    assert_eq!(clock(None, Some(Hertz(30e6))), 30e6);
    assert_eq!(clock(None, None), 12e6);
}

#[test]
fn an_unreachable_clock_gets_its_neighbours() {
    let error = place("icebreaker", "clock = \"68.25 MHz\"").unwrap_err();
    assert_says(
        error,
        &[
            "68.25 MHz",
            "clock = \"67.5 MHz\" or \"69 MHz\"",
            "design.toml:2:",
        ],
    );
    assert_says(
        place("ulx3s-25f", "clock = \"2 GHz\"").unwrap_err(),
        &["400 MHz"],
    );
}

/// A PLL's output, after checking its limits.
fn output(pll: Pll, oscillator: f64) -> f64 {
    let f = f64::from;
    let within = |hz: f64, low: f64, high: f64| {
        assert!((low..=high).contains(&(hz / 1e6)), "{hz} in {pll:?}")
    };
    match pll {
        Pll::Ice40 {
            divr, divf, divq, ..
        } => {
            let reference = oscillator / f(divr + 1);
            within(reference, 10.0, 133.0);
            within(reference * f(divf + 1), 533.0, 1066.0);
            assert!(divr < 16 && divf < 128 && (1..=6).contains(&divq));
            reference * f(divf + 1) / f(1 << divq)
        }
        Pll::Ecp5 {
            input,
            feedback,
            primary,
            secondary,
        } => {
            let looped = oscillator / f(input) * f(feedback);
            within(oscillator / f(input), 3.125, 400.0);
            within(looped, 3.125, 400.0);
            within(looped * f(primary), 400.0, 800.0);
            assert!(feedback <= 80 && primary <= 128 && secondary <= 128);
            looped * f(primary) / f(secondary)
        }
        Pll::Gowin {
            input,
            feedback,
            output,
            secondary,
        } => {
            let out = oscillator / f(input) * f(feedback);
            within(oscillator / f(input), 3.0, 400.0);
            within(out * f(output), 400.0, 1200.0);
            assert!(feedback <= 64 && (secondary == 1 || secondary % 2 == 0) && secondary <= 128);
            out / f(secondary)
        }
        Pll::Xilinx7 {
            input,
            feedback,
            output,
        } => {
            within(oscillator / f(input), 10.0, 450.0);
            within(oscillator / f(input) * f(feedback), 600.0, 1200.0);
            assert!(input <= 106 && (2..=64).contains(&feedback) && output <= 128);
            oscillator / f(input) * f(feedback) / f(output)
        }
        Pll::Max10 {
            input,
            feedback,
            output,
        } => {
            within(oscillator / f(input), 5.0, 325.0);
            within(oscillator / f(input) * f(feedback), 600.0, 1300.0);
            assert!(input.max(feedback).max(output) <= 512);
            oscillator / f(input) * f(feedback) / f(output)
        }
    }
}

#[test]
fn every_solution_is_legal_and_close() {
    let mut random = fastrand::Rng::with_seed(1);
    for board in Board::built_in() {
        let mut solved = 0;
        for _ in 0..100 {
            let wanted = 1e5 * 1000f64.powf(random.f64());
            let Ok(plan) = ClockPlan::solve(&board, Hertz(wanted)) else {
                continue;
            };
            let oscillator = board.oscillator().0;
            let made = plan.pll.map_or(oscillator, |pll| output(pll, oscillator))
                / f64::from(plan.divider);
            assert!(
                (made / plan.clock().0 - 1.0).abs() < 1e-9
                    && (made / wanted - 1.0).abs() < 0.005001,
                "{plan:?}"
            );
            solved += 1;
        }
        assert!(solved > 85, "{}: {solved}", board.name());
    }
}

#[test]
fn an_ecp5s_phase_detector_runs_at_ten_megahertz_wherever_it_can() {
    for (clock, made) in [("48 MHz", 48.077), ("36 MHz", 36.029), ("30 MHz", 30.0)] {
        let plan = plan("ulx3s-25f", clock);
        assert!(
            matches!(plan.pll, Some(Pll::Ecp5 { input: 1 | 2, .. })),
            "{plan:?}"
        );
        assert_eq!((plan.clock().0 / 1e3).round() / 1e3, made);
    }
}
