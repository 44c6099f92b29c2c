//! Default pins, overrides and refusals.

use std::collections::HashSet;

use rowscan::design::board::PanelElectrics;
use rowscan::export::{PinMap, board_files, pin_constraints, wiring_table};

use crate::cores::*;

#[test]
fn panels_and_hosts_get_distinct_safe_pins_on_every_general_board() {
    let wide = STN.replace(":4", ":16");
    let ferroelectric = "flc_clk flc_d:4 flc_ahdl <flc_hsync heater <temperature:8";
    let mut pairs = vec![
        [SHARP, HD44780],
        [SHARP, I8080],
        [STN, HD44780],
        [STN, I8080],
        [&wide, UART],
    ];
    pairs.extend([[HUB75, STREAM], [VGA, STREAM]]);
    pairs.extend(
        [SHARP, HUB75, VGA, STN, ferroelectric]
            .into_iter()
            .flat_map(|panel| [[panel, UART], [panel, SPI]]),
    );
    for board in GENERAL_BOARDS {
        for [panel, host] in &pairs {
            let map = map(board, "", &[panel, host, "irq"])
                .unwrap_or_else(|error| panic!("{panel} {host}: {error}"));
            let pads = map.pads();
            assert_eq!(
                pads.iter()
                    .map(|pad| &pad.pin.site)
                    .collect::<HashSet<_>>()
                    .len(),
                pads.len()
            );
            assert!(
                pads.iter()
                    .all(|pad| pad.port == "rst" || pad.pin.millivolts == 3300)
            );
            assert!(
                map.unconnected()
                    .iter()
                    .all(|port| ["irq", "vga_de", "heater"].contains(port))
            );
        }
    }
}

#[test]
fn the_icebreaker_matches_the_published_pmods() {
    let hub = map("icebreaker", "", &[HUB75, UART]).unwrap();
    let ports = [
        "hub_rgb0", "hub_rgb1", "hub_addr", "hub_oe_n", "hub_lat", "hub_clk", "uart_rx", "uart_tx",
    ];
    assert_eq!(
        ports.map(|port| sites(&hub, port)),
        [
            "4 2 47",
            "3 48 46",
            "43 38 34 31 28",
            "42",
            "36",
            "32",
            "6",
            "9"
        ]
    );
    let vga = map("icebreaker", "", &[VGA, UART, "irq"]).unwrap();
    let ports = [
        "vga_r", "vga_b", "vga_g", "vga_hs", "vga_vs", "vga_de", "irq",
    ];
    assert_eq!(
        ports.map(|port| sites(&vga, port)),
        [
            "4 2 47 45",
            "3 48 46 44",
            "43 38 34 31",
            "42",
            "36",
            "",
            "27"
        ]
    );
}

#[test]
fn the_colorlight_holds_spare_address_lines_low_and_gives_its_button_to_the_uart() {
    let map = map(
        "colorlight-5a-75b",
        "",
        &[&HUB75.replace(":5", ":4"), UART, "irq"],
    )
    .unwrap();
    assert_eq!(
        [
            sites(&map, "hub_addr"),
            sites(&map, "uart_rx"),
            sites(&map, "rst")
        ],
        ["N5 N3 P3 P4 N4", "R7", ""]
    );
    assert_says(
        wiring_table("unit", &map),
        &[
            "| J1.8 | N4 | `hub_addr[4]` | out | 5 V | HUB75 pin 8 (E), held low |",
            "Not connected: `irq`",
        ],
    );
}

#[test]
fn overrides_take_connector_pins_labels_package_pins_and_none() {
    let pins = "[pins]\nLCD_SCS = \"pmod2.1\"\nlcd_si = 11\nlcd_extcomin = \"none\"\nrst = \"PMOD2.10\"\nlevel = [25, 21]";
    let ice = map("icebreaker", pins, &[SHARP, UART, "level:2"]).unwrap();
    let ports = ["lcd_scs", "lcd_si", "lcd_extcomin", "rst", "level"];
    assert_eq!(
        ports.map(|port| sites(&ice, port)),
        ["27", "11", "", "18", "25 21"]
    );
    assert_says(
        wiring_table("unit", &ice),
        &[
            "| PMOD2.1 | 27 | `lcd_scs` | out | 3.3 V | 10-pin flex pin 3 (SCS) |",
            "pin 4 (EXTCOMIN) | ground",
        ],
    );
    let ulx = map(
        "ulx3s-25f",
        "[pins]\nlcd_d = [\"gp7\", \"J1.26\", \"a2\", \"GN10\"]",
        &[STN, UART],
    )
    .unwrap();
    assert_eq!(sites(&ulx, "lcd_d"), "A6 A4 A2 B4");
}

#[test]
fn harmful_and_mistaken_pins_are_refused_by_name() {
    let cases: [(&str, &str, &[&str]); 13] = [
        (
            "icebreaker",
            "lcd_scs = 27\nlcd_si = \"PMOD2.1\"",
            &["PMOD2.1", "used twice", "`lcd_scs`", "`lcd_si`", ":4:"],
        ),
        (
            "icebreaker",
            "lcd_scs = \"PMOD1A.1\"",
            &["used twice", "default for `lcd_sclk`", ":3:"],
        ),
        (
            "icebreaker",
            "lcd_scs = 35",
            &["used twice", "the oscillator"],
        ),
        (
            "icebreaker",
            "rst = 6",
            &["used twice", "`rst`", "`uart_rx`"],
        ),
        (
            "icebreaker",
            "lcd_scs = \"PMOD2.5\"",
            &["not an FPGA pin", "1, 2, 3, 4, 7"],
        ),
        (
            "icebreaker",
            "lcd_scs = \"PMOD3.1\"",
            &["no connector `PMOD3`", "PMOD1A"],
        ),
        ("icebreaker", "lcd_scs = \"PMOD2\"", &["not a pin"]),
        (
            "icebreaker",
            "lcd_csc = 27",
            &["no port `lcd_csc`", "lcd_scs", ":3:"],
        ),
        ("icebreaker", "lcd_scs = [27, 25]", &["1 bit", "2 pin"]),
        ("icebreaker", "clk = 27", &["oscillator"]),
        (
            "tang-nano-9k",
            "lcd_scs = 86",
            &["`lcd_scs`", "J6.2", "1.8 V bank"],
        ),
        (
            "colorlight-5a-75b",
            "lcd_scs = \"C4\"",
            &["`lcd_scs`", "J1.1", "5 V output-only"],
        ),
        (
            "colorlight-5a-75b",
            "uart_rx = \"J2.1\"",
            &["`uart_rx` is an input", "J2.1", "output-only"],
        ),
    ];
    for (board, pins, parts) in cases {
        assert_says(
            map(board, &format!("[pins]\n{pins}"), &[SHARP, UART]).unwrap_err(),
            parts,
        );
    }
    assert_says(
        map("colorlight-5a-75b", "", &[SHARP, UART]).unwrap_err(),
        &["lcd_scs", "J1", "5 V and output only"],
    );
}

#[test]
fn the_pin_that_inverts_vcom_cannot_be_left_out() {
    let pins = |vcom| {
        let panel = format!("panel.model = 'LS013B7DH03'\npanel.vcom = '{vcom}'\nhost.bus = 'spi'");
        let placement = place("icebreaker", "[pins]\nlcd_extcomin = \"none\"").unwrap();
        PinMap::new(
            &placement,
            core(&panel).core_ports(),
            PanelElectrics::default(),
        )
    };
    assert_says(pins("pin").unwrap_err(), &["DC would damage", ":3:"]);
    assert_eq!(pins("command").unwrap().unconnected(), ["lcd_extcomin"]);
}

#[test]
fn too_many_signals_are_counted() {
    let error = map("icebreaker", "", &[SHARP, WISHBONE, "irq"]).unwrap_err();
    assert_says(
        error,
        &[
            "86 more signal",
            "19 free",
            "wb_dat_w (32)",
            "\"uart\"",
            "design.toml:1:",
        ],
    );
}

#[test]
fn optional_outputs_get_only_what_is_left() {
    let full = map(
        "icebreaker",
        "",
        &["irq lcd_voltage:4 heater", SHARP, UART, "<temperature:17"],
    )
    .unwrap();
    assert_eq!(full.unconnected(), ["lcd_voltage"]);
}

#[test]
fn constraints_carry_pulls_and_bank_voltages() {
    let file = |board| pin_constraints("unit", &map(board, "", &[SHARP, SPI]).unwrap()).1;
    assert_says(
        file("icebreaker"),
        &[
            "set_io -pullup yes spi_cs_n 27\n",
            "set_io lcd_sclk 4\n",
            "set_frequency clk_osc 12\n",
        ],
    );
    assert_says(
        file("ulx3s-25f"),
        &[
            "\"button\" IO_TYPE=LVCMOS33 PULLMODE=DOWN;",
            "COMP \"clk_osc\" SITE \"G2\";",
        ],
    );
    assert_says(
        file("tang-nano-9k"),
        &[
            "\"button_n\" IO_TYPE=LVCMOS18 PULL_MODE=UP;",
            "\"lcd_si\" IO_TYPE=LVCMOS33",
        ],
    );
}

#[test]
fn vendor_constraints_hold_the_clock_and_are_marked_untried() {
    let files = board_files(
        "unit",
        &map("icebreaker", "clock = \"1.5 MHz\"", &[SHARP, UART]).unwrap(),
    );
    let names: Vec<_> = files.iter().map(|(name, _)| name).collect();
    assert_eq!(
        names,
        [
            "unit_top.v",
            "unit.pcf",
            "unit.sdc",
            "unit.xdc",
            "unit_wiring.md"
        ]
    );
    assert_says(
        &files[2].1,
        &[
            "UNTRIED",
            "-period 83.333",
            "-divide_by 8",
            "-from [get_ports {uart_rx}]",
        ],
    );
    assert_says(
        &files[3].1,
        &[
            "UNTRIED",
            "-period 666.667",
            "IOB TRUE [get_ports {lcd_scs}]",
        ],
    );
}
