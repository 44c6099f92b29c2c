//! What the makers' documents ask of a board's pins, clock and wiring.

use std::fs;

use rowscan::export::{PinMap, wiring_table, wrapper};
use rowscan::flow::{Scratch, build};
use rowscan::{Controller, Design};

use crate::cores::*;
use crate::tools::toolbox;

/// A UP5K with no crystal, whose connector starts with the three LED drivers.
const BARE: &str = "name = 'bare'\noscillator.frequency = '48 MHz'
    fpga = { family = 'ice40', device = 'up5k', package = 'sg48', logic_cells = 5280, block_rams = 30, block_ram_bits = 4096 }
    [[connector]]\nname = 'J'\npins = '41 39 40 23 25 26 27 32 31 34 36 37 38'";
const SMALL: &str = "name = 'unit'\nboard = 'bare.toml'\npanel.model = 'LS011B7DH03'\n";

fn on(board: &str, keys: &str) -> (Controller, PinMap) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("bare.toml"), board).unwrap();
    fs::write(folder.path().join("a.toml"), format!("{SMALL}{keys}")).unwrap();
    let controller = Controller::new(&Design::open(folder.path().join("a.toml")).unwrap()).unwrap();
    let map = controller.pin_map().unwrap().unwrap();
    (controller, map)
}

fn warnings(controller: &Controller) -> String {
    String::from_iter(controller.warnings().iter().map(ToString::to_string))
}

#[test]
fn open_drain_pins_are_the_last_resort_and_go_to_inputs_first() {
    let on_weak_pins = |board: &str| {
        let (controller, map) = on(board, "host.bus = 'spi'");
        let pads = map.pads().into_iter();
        let weak = pads.filter(|pad| ["39", "40", "41"].contains(&pad.pin.site.as_str()));
        (
            Vec::from_iter(weak.map(|pad| pad.port)),
            warnings(&controller),
        )
    };
    let (weak, said) = on_weak_pins(BARE);
    assert!(weak.is_empty() && !said.contains("open drain"), "{weak:?}");
    let (weak, said) = on_weak_pins(&BARE.replace(" 34 36 37 38", ""));
    assert!(
        !weak.is_empty() && !said.contains("cannot drive"),
        "{weak:?}: {said}"
    );
    assert_says(said, &["never leave it open"]);
}

#[test]
fn the_on_chip_oscillator_clocks_a_bitstream() {
    for (clock, divider, plls) in [("12 MHz", "0b10", 0), ("20 MHz", "0b00", 1)] {
        let (controller, map) = on(BARE, &format!("host.bus = 'spi'\nclock = '{clock}'"));
        assert_says(wrapper("unit", &map), &["SB_HFOSC", divider]);
        assert_says(warnings(&controller), &["10 % off"]);
        let built = build(&toolbox(), "unit", &controller.verilog(), &map, |_| ());
        let resources = built.unwrap_or_else(|error| panic!("{error}")).resources;
        let used = |cell| resources.get(cell).map_or(0, |resource| resource.used);
        assert_eq!([1, plls], ["ICESTORM_HFOSC", "ICESTORM_PLL"].map(used));
    }
    assert_says(
        warnings(&on(BARE, "host.bus = 'uart'").0),
        &["a serial port needs a clock within 2 %"],
    );
}

#[test]
fn a_sharp_link_keeps_its_limits_with_the_on_chip_oscillator_a_tenth_fast() {
    let (controller, _) = on(BARE, "host.bus = 'spi'\nclock = '48 MHz'");
    let mut sim = rowscan::Simulation::new(&controller).unwrap();
    sim.run_for(0.002);
    let log = sim.bench.panel().log();
    let period = log
        .limits()
        .iter()
        .find(|limit| limit.rule == "SCLK period");
    assert!(log.seconds(period.unwrap().worst.unwrap()).0 / 1.1 >= 1.0 / 1.1e6);
}

#[test]
fn the_ulx3s_holds_its_esp32_off() {
    for (pins, site) in [("", "L2"), ("pins.wifi_gpio0_high = 'F1'", "F1")] {
        let map = map("ulx3s-25f", pins, &[SHARP, UART]).unwrap();
        assert_eq!(sites(&map, "wifi_gpio0_high"), site);
        assert_says(wrapper("unit", &map), &["assign wifi_gpio0_high = 1'b1;"]);
    }
}

#[test]
fn the_wiring_page_has_the_makers_warnings() {
    let page = |board, groups: &[&str]| wiring_table("unit", &map(board, "", groups).unwrap());
    assert_says(
        page("ulx3s-25f", &[HUB75, UART]),
        &["one row can stay lit", "4.7 kΩ or less"],
    );
    assert_says(
        page("colorlight-5a-75b", &[HUB75, UART]),
        &["one row can stay lit", "only after the FPGA"],
    );
    assert!(!page("icebreaker", &[HUB75, UART]).contains("stay lit"));
    assert_says(
        page("tang-nano-9k", &[VGA, HD44780]),
        &["Leave the 8-pin SPI LCD socket empty", "49 77 76 48"],
    );
    assert_says(
        page("icebreaker", &[SHARP, UART]),
        &["SCLK, SI, SCS, EXTCOMIN and DISP", "560 pF"],
    );
    let dual = "name = 'unit'\nboard = 'ulx3s-25f'\nhost.bus = 'uart'
        panel = { kind = 'passive', interface = 'stn-4bit-dual', width = 64, height = 32 }";
    let map = Controller::new(&Design::parse(dual).unwrap())
        .unwrap()
        .pin_map();
    assert_says(
        wiring_table("unit", &map.unwrap().unwrap()),
        &["`lcd_d[3:0]` feed the upper half"],
    );
}

#[test]
fn verilator_is_silent_beside_verilog_with_or_without_a_time_scale() {
    let keys =
        "name = 'unit'\nboard = 'icebreaker'\npanel.model = 'LS011B7DH03'\nhost.bus = 'uart'";
    let controller = Controller::new(&Design::parse(keys).unwrap()).unwrap();
    let (scratch, verilator) = (
        Scratch::new().unwrap(),
        toolbox().find("verilator").unwrap(),
    );
    scratch.write("unit.v", controller.verilog()).unwrap();
    scratch
        .write(
            "unit_top.v",
            wrapper("unit", &controller.pin_map().unwrap().unwrap()),
        )
        .unwrap();
    for scale in ["", "`timescale 1ns / 1ps"] {
        scratch
            .write(
                "soc.v",
                format!("{scale}\nmodule soc; unit_top display (); endmodule\n"),
            )
            .unwrap();
        for [a, b, c] in [
            ["unit.v", "unit_top.v", "soc.v"],
            ["soc.v", "unit.v", "unit_top.v"],
        ] {
            let log = scratch.run(&verilator, &["--lint-only", "-Wno-PINMISSING", a, b, c]);
            assert_eq!(log.map_err(|error| error.to_string()), Ok(String::new()));
        }
    }
}
