//! The wrapper, simulated at its pins and linted.

use rowscan::export::{PinMap, wrapper};
use rowscan::flow::Scratch;

use crate::cores::*;
use crate::tools::toolbox;

/// Passes its input through, and locks when the bench says so.
const PLL: &str = "module SB_PLL40_PAD #(parameter FEEDBACK_PATH = 0, DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0)
    (input PACKAGEPIN, RESETB, BYPASS, output PLLOUTGLOBAL, output reg LOCK = 0);
    assign PLLOUTGLOBAL = PACKAGEPIN;
endmodule";

/// Runs `steps` against the wrapper `top`, whose oscillator has a period of 2.
fn simulate(map: &PinMap, core: &str, wires: &str, pins: &str, steps: &str) -> String {
    let bench = format!(
        "module bench; reg osc = 0, button_n = 1; always #1 osc = !osc; {wires}
         unit_top top (.clk_osc(osc), .button_n(button_n), {pins});
         initial begin {steps} $finish; end endmodule"
    );
    let (tools, scratch) = (toolbox(), Scratch::new().unwrap());
    scratch
        .write(
            "all.v",
            [
                wrapper("unit", map),
                module(map.ports(), core),
                PLL.into(),
                bench,
            ]
            .join("\n"),
        )
        .unwrap();
    scratch
        .run(
            &tools.find("iverilog").unwrap(),
            &["-g2005", "-s", "bench", "all.v"],
        )
        .unwrap();
    let log = scratch
        .run(&tools.find("vvp").unwrap(), &["a.out"])
        .unwrap();
    log.lines()
        .filter(|line| !line.contains("$finish"))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn reset_lasts_until_lock_and_follows_the_button() {
    let map = map("icebreaker", "clock = \"24 MHz\"", &["seen"]).unwrap();
    let steps = "#0 $display(seen); #2000 $display(seen);
        top.pll.LOCK = 1; #480 $display(seen); #60 $display(seen);
        button_n = 0; #10 $display(seen); button_n = 1; #540 $display(seen);
        top.pll.LOCK = 0; #10 $display(seen);";
    assert_eq!(
        simulate(
            &map,
            "assign seen = rst;",
            "wire seen;",
            ".seen(seen)",
            steps
        ),
        "1 1 1 0 1 0 1"
    );
}

#[test]
fn the_divider_has_the_solved_period() {
    for (clock, period) in [("1.5 MHz", "16"), ("4 MHz", "6"), ("6 MHz", "4")] {
        let map = map("icebreaker", &format!("clock = \"{clock}\""), &["seen"]).unwrap();
        let steps =
            "@(posedge seen) start = $time; @(posedge seen) $display(\"%0d\", $time - start);";
        assert_eq!(
            simulate(
                &map,
                "assign seen = clk;",
                "wire seen; time start;",
                ".seen(seen)",
                steps
            ),
            period
        );
    }
}

#[test]
fn the_data_bus_is_driven_only_on_request() {
    let map = map("icebreaker", "", &[HD44780, "seen:8"]).unwrap();
    let core = "assign bus_d_o = 8'h5a, bus_d_oe = bus_rw, seen = bus_d_i;";
    let wires = "reg rw = 0; reg [7:0] host = 8'bz; wire [7:0] d = host; wire [7:0] seen;";
    let steps = r#"#1 $display("%h", d); host = 8'hc3; #1 $display("%h", seen); host = 8'bz; rw = 1; #1 $display("%h", d);"#;
    assert_eq!(
        simulate(
            &map,
            core,
            wires,
            ".bus_d(d), .bus_rw(rw), .seen(seen)",
            steps
        ),
        "zz c3 5a"
    );
}

#[test]
fn colours_are_aligned_at_the_top_and_reach_full_scale() {
    let map = map(
        "icebreaker",
        "",
        &["vga_hs vga_vs vga_de vga_r:1 vga_g:3 vga_b:8"],
    )
    .unwrap();
    let core = "assign vga_r = 1'b1, vga_g = 3'b110, vga_b = 8'b10110001;";
    let steps = r#"#1 $display("%b %b %b", r, g, b);"#;
    assert_eq!(
        simulate(
            &map,
            core,
            "wire [3:0] r, g, b;",
            ".vga_r(r), .vga_g(g), .vga_b(b)",
            steps
        ),
        "1111 1101 1011"
    );
}

#[test]
fn unconnected_inputs_are_idle_and_spare_address_pins_are_low() {
    let pins = "[pins]\nuart_rx = \"none\"\nlevel = \"none 27 none\"";
    let map = map(
        "icebreaker",
        pins,
        &["hub_clk hub_addr:3 <level:3 seen:4", UART],
    )
    .unwrap();
    let core = "assign seen = {uart_rx, level}, hub_addr = 3'b111;";
    let pins = ".level_1(1'b1), .seen(seen), .hub_addr(row)";
    assert_eq!(
        simulate(
            &map,
            core,
            "wire [3:0] seen; wire [4:0] row;",
            pins,
            r#"#1 $display("%b %b", seen, row);"#
        ),
        "1010 00111"
    );
}

#[test]
fn verilator_finds_nothing_to_warn_of() {
    let cases = [
        ("clock = \"1.5 MHz\"", [SHARP, HD44780]),
        (
            "clock = \"6 MHz\"\n[pins]\nrst = \"none\"",
            ["vga_hs vga_vs vga_de vga_r:1 vga_g:3 vga_b:8", UART],
        ),
        (
            "[pins]\nbus_d = \"none none none none 27 25 21 19\"\nbus_rw = \"none\"",
            [SHARP, HD44780],
        ),
    ];
    for (rest, groups) in cases {
        let (map, scratch) = (
            map("icebreaker", rest, &groups).unwrap(),
            Scratch::new().unwrap(),
        );
        scratch.write("unit_top.v", wrapper("unit", &map)).unwrap();
        scratch.write("unit.v", shifter(map.ports())).unwrap();
        let log = scratch.run(
            &toolbox().find("verilator").unwrap(),
            &["--lint-only", "-Wall", "unit_top.v", "unit.v"],
        );
        assert_eq!(log.map_err(|error| error.to_string()), Ok(String::new()));
    }
}
