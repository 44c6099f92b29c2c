//! The wrapper's oscillator, PLL and divider.

use super::decimal;
use super::instance::{instance, range};
use super::pin_map::OSCILLATOR;
use crate::design::board::{Board, Placement, Pll};

/// The PLL's output, which clocks any serialisers.
pub(super) const PLL_CLOCK: &str = "pll_clk";

pub(super) fn clock(placement: &Placement) -> Vec<String> {
    let (board, plan) = (placement.board(), placement.plan());
    let mut lines = Vec::new();
    let mut source = OSCILLATOR;
    if board.oscillator_pin().is_none() {
        let output = plan.pll.map_or(plan.source, |_| board.oscillator());
        let halvings = (board.oscillator().0 / output.0).log2().round() as u32;
        lines.push(format!("// The on-chip oscillator: {output}, within 10 %."));
        lines.push(format!("wire {OSCILLATOR};"));
        let divider = [("CLKHF_DIV", format!("\"0b{halvings:02b}\""))];
        let ports = [
            ("CLKHFPU", "1'b1"),
            ("CLKHFEN", "1'b1"),
            ("CLKHF", OSCILLATOR),
        ];
        lines.extend(instance("SB_HFOSC", "oscillator", &divider, &ports));
        lines.push(String::new());
    }
    if let Some(settings) = plan.pll {
        lines.push(format!(
            "// PLL: {} from {}.",
            plan.source,
            board.oscillator()
        ));
        lines.extend(["wire pll_clk;", "wire pll_locked;"].map(String::from));
        lines.extend(plan.serial.then(|| {
            format!(
                "wire clk;  // The core's clock: {}, a fifth of that.",
                plan.clock()
            )
        }));
        lines.extend(pll(board, settings, plan.serial.then_some(plan.divider)));
        if plan.serial {
            return lines;
        }
        lines.push(String::new());
        source = PLL_CLOCK;
    }
    if plan.divider == 1 {
        lines.push(format!("// The core's clock: {}.", plan.clock()));
        lines.push(format!("wire clk = {source};"));
        return lines;
    }
    let (last, half) = (plan.divider - 1, plan.divider / 2);
    let bits = last.ilog2() as usize + 1;
    lines.extend([
        format!(
            "// The core's clock: {}, which is {} divided by {}.",
            plan.clock(),
            plan.source,
            plan.divider
        ),
        format!("reg {}divider = {bits}'d0;", range(bits)),
        "reg clk = 1'b0;".into(),
        format!("always @(posedge {source}) begin"),
        format!("    divider <= (divider == {bits}'d{last}) ? {bits}'d0 : divider + {bits}'d1;"),
        format!("    clk     <= divider < {bits}'d{half};"),
        "end".into(),
    ]);
    lines
}

/// With a `ratio`, it also makes `clk`, that many times slower and in step.
fn pll(board: &Board, settings: Pll, ratio: Option<u32>) -> Vec<String> {
    let word = |text: &str| format!("\"{text}\"");
    match settings {
        Pll::Ice40 {
            divr,
            divf,
            divq,
            filter,
        } => {
            let (module, input) = if board.pll_pad() {
                ("SB_PLL40_PAD", "PACKAGEPIN")
            } else {
                ("SB_PLL40_CORE", "REFERENCECLK")
            };
            let parameters = [
                ("FEEDBACK_PATH", word("SIMPLE")),
                ("DIVR", format!("4'd{divr}")),
                ("DIVF", format!("7'd{divf}")),
                ("DIVQ", format!("3'd{divq}")),
                ("FILTER_RANGE", format!("3'd{filter}")),
            ];
            let ports = [
                (input, OSCILLATOR),
                ("RESETB", "1'b1"),
                ("BYPASS", "1'b0"),
                ("PLLOUTGLOBAL", PLL_CLOCK),
                ("LOCK", "pll_locked"),
            ];
            instance(module, "pll", &parameters, &ports)
        }
        Pll::Ecp5 {
            input,
            feedback,
            primary,
            secondary,
        } => {
            let mut parameters = vec![
                ("FEEDBK_PATH", word("CLKOP")),
                ("CLKI_DIV", input.to_string()),
                ("CLKFB_DIV", feedback.to_string()),
                ("CLKOP_ENABLE", word("ENABLED")),
                ("CLKOP_DIV", primary.to_string()),
                ("CLKOP_CPHASE", (primary - 1).to_string()),
                ("CLKOS_ENABLE", word("ENABLED")),
                ("CLKOS_DIV", secondary.to_string()),
                ("CLKOS_CPHASE", (secondary - 1).to_string()),
            ];
            let mut ports = vec![
                ("CLKI", OSCILLATOR),
                ("CLKFB", "pll_feedback"),
                ("CLKOP", "pll_feedback"),
            ];
            ports.extend([("CLKOS", PLL_CLOCK), ("LOCK", "pll_locked")]);
            if let Some(ratio) = ratio {
                parameters.extend([
                    ("CLKOS2_ENABLE", word("ENABLED")),
                    ("CLKOS2_DIV", (ratio * secondary).to_string()),
                    ("CLKOS2_CPHASE", (ratio * secondary - 1).to_string()),
                ]);
                ports.push(("CLKOS2", "clk"));
            }
            ports.extend(
                ["RST", "STDBY", "PLLWAKESYNC", "PHASESEL0", "PHASESEL1"]
                    .map(|port| (port, "1'b0")),
            );
            ports.extend(["PHASEDIR", "PHASESTEP", "PHASELOADREG"].map(|port| (port, "1'b1")));
            let filter = r#"(* ICP_CURRENT = "12", LPF_RESISTOR = "8", MFG_ENABLE_FILTEROPAMP = "1", MFG_GMCREF_SEL = "2" *)"#;
            let head = vec!["wire pll_feedback;".into(), filter.into()];
            [head, instance("EHXPLLL", "pll", &parameters, &ports)].concat()
        }
        Pll::Gowin {
            input,
            feedback,
            output,
            secondary,
        } => {
            let mut parameters = vec![
                (
                    "FCLKIN",
                    word(&decimal(board.oscillator().0 / 1e6).to_string()),
                ),
                ("IDIV_SEL", (input - 1).to_string()),
                ("FBDIV_SEL", (feedback - 1).to_string()),
                ("ODIV_SEL", output.to_string()),
            ];
            if secondary > 1 {
                parameters.push(("DYN_SDIV_SEL", secondary.to_string()));
            }
            if let Some(series) = board.chip().series() {
                parameters.push(("DEVICE", word(series)));
            }
            let tap = if secondary > 1 { "CLKOUTD" } else { "CLKOUT" };
            let mut ports = vec![
                ("CLKIN", OSCILLATOR),
                (tap, PLL_CLOCK),
                ("LOCK", "pll_locked"),
            ];
            ports.extend(["CLKFB", "RESET", "RESET_P"].map(|port| (port, "1'b0")));
            ports.extend(["FBDSEL", "IDSEL", "ODSEL"].map(|port| (port, "6'd0")));
            ports.extend(["PSDA", "DUTYDA", "FDLY"].map(|port| (port, "4'd0")));
            let divider = ratio.map(|ratio| {
                let ports = [
                    ("HCLKIN", PLL_CLOCK),
                    ("RESETN", "pll_locked"),
                    ("CALIB", "1'b0"),
                    ("CLKOUT", "clk"),
                ];
                instance(
                    "CLKDIV",
                    "divider",
                    &[("DIV_MODE", word(&ratio.to_string()))],
                    &ports,
                )
            });
            [
                instance("rPLL", "pll", &parameters, &ports),
                divider.unwrap_or_default(),
            ]
            .concat()
        }
    }
}
