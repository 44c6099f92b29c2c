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
        lines.extend([PLL_CLOCK, "pll_locked"].map(|wire| format!("wire {wire};")));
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
        Pll::Xilinx7 {
            input,
            feedback,
            output,
        } => mmcm(board, [input, feedback, output], ratio),
        Pll::Max10 {
            input,
            feedback,
            output,
        } => altpll(board, feedback, input * output),
    }
}

fn mmcm(board: &Board, [input, feedback, output]: [u32; 3], ratio: Option<u32>) -> Vec<String> {
    let mut parameters = vec![
        (
            "CLKIN1_PERIOD",
            format!("{:.3}", 1e9 / board.oscillator().0),
        ),
        ("DIVCLK_DIVIDE", input.to_string()),
        ("CLKFBOUT_MULT_F", format!("{feedback}.0")),
        ("CLKOUT0_DIVIDE_F", format!("{output}.0")),
    ];
    let mut ports = vec![
        ("CLKIN1", OSCILLATOR),
        ("RST", "1'b0"),
        ("PWRDWN", "1'b0"),
        ("CLKFBIN", "pll_feedback"),
        ("CLKFBOUT", "pll_feedback"),
        ("LOCKED", "pll_locked"),
        ("CLKOUT0", "pll_output"),
    ];
    let mut wires = vec!["wire pll_feedback;".into(), "wire pll_output;".into()];
    let mut buffers = instance(
        "BUFG",
        "pll_buffer",
        &[],
        &[("I", "pll_output"), ("O", PLL_CLOCK)],
    );
    if let Some(ratio) = ratio {
        parameters.push(("CLKOUT1_DIVIDE", (ratio * output).to_string()));
        ports.push(("CLKOUT1", "pll_divided"));
        wires.push("wire pll_divided;".into());
        buffers.extend(instance(
            "BUFG",
            "clk_buffer",
            &[],
            &[("I", "pll_divided"), ("O", "clk")],
        ));
    }
    [
        wires,
        instance("MMCME2_BASE", "pll", &parameters, &ports),
        buffers,
    ]
    .concat()
}

fn altpll(board: &Board, times: u32, over: u32) -> Vec<String> {
    let parameters = [
        ("intended_device_family", "\"MAX 10\"".into()),
        ("operation_mode", "\"NORMAL\"".into()),
        ("compensate_clock", "\"CLK0\"".into()),
        // Despite its name, this is the period in picoseconds.
        (
            "inclk0_input_frequency",
            format!("{:.0}", 1e12 / board.oscillator().0),
        ),
        ("clk0_multiply_by", times.to_string()),
        ("clk0_divide_by", over.to_string()),
        ("port_locked", "\"PORT_USED\"".into()),
        ("width_clock", "5".into()),
    ];
    let inputs = format!("{{1'b0, {OSCILLATOR}}}");
    let ports = [
        ("inclk", inputs.as_str()),
        ("areset", "1'b0"),
        ("clk", "pll_outputs"),
        ("locked", "pll_locked"),
    ];
    let wires = vec![
        "wire [4:0] pll_outputs;".into(),
        format!("assign {PLL_CLOCK} = pll_outputs[0];"),
    ];
    [wires, instance("altpll", "pll", &parameters, &ports)].concat()
}

/// Modules that the wrapper uses, and that Yosys does not know by itself.
pub(super) fn declarations(placement: &Placement) -> &'static str {
    match placement.plan().pll {
        Some(Pll::Max10 { .. }) => {
            "`ifdef YOSYS
(* blackbox *)
module altpll #(
    parameter intended_device_family = \"\", operation_mode = \"\", compensate_clock = \"\", port_locked = \"\",
    parameter inclk0_input_frequency = 0, clk0_multiply_by = 1, clk0_divide_by = 1, width_clock = 5
) (input wire [1:0] inclk, input wire areset, output wire [4:0] clk, output wire locked);
endmodule
`endif\n\n"
        }
        Some(Pll::Ice40 { .. } | Pll::Ecp5 { .. } | Pll::Gowin { .. } | Pll::Xilinx7 { .. }) | None => "",
    }
}
