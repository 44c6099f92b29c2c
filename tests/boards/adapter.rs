//! Adapters, read back by kiutils and kinparse and traced against the constraints.

use std::collections::BTreeMap;

use rowscan::design::board::{PanelElectrics, Supply};
use rowscan::export::adapter::adapter_files;
use rowscan::export::{PinMap, pin_constraints, write_files};
use rowscan::{Controller, Design};
use serde::Deserialize;

use crate::cores::*;
use crate::tools::{python, run};

/// The iCEBreaker's package pins, by pad of an angled header: pads 1 to 4 are supply and ground.
const PMODS: [(&str, [&str; 8]); 3] = [
    ("PMOD1A", ["45", "44", "47", "46", "2", "48", "4", "3"]),
    ("PMOD1B", ["31", "28", "34", "32", "38", "36", "43", "42"]),
    ("PMOD2", ["19", "18", "21", "20", "25", "23", "27", "26"]),
];

#[derive(Debug, Deserialize)]
struct Part {
    value: String,
    footprint: String,
    pins: BTreeMap<u32, String>,
    #[serde(default)]
    names: BTreeMap<u32, String>,
}

struct Adapter {
    parts: BTreeMap<String, Part>,
    constraints: String,
}

impl Adapter {
    /// Reads all three files, and checks that they agree.
    fn read(map: &PinMap) -> Self {
        let (folder, files) = (
            tempfile::tempdir().unwrap(),
            adapter_files("unit", map).unwrap(),
        );
        write_files(folder.path(), &files).unwrap();
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/boards/read_adapter.py");
        let json = run(python()
            .arg(script)
            .args([&files[0].0, &files[1].0])
            .current_dir(&folder));
        let [parts, netlist]: [BTreeMap<String, Part>; 2] = serde_json::from_str(&json).unwrap();
        assert!(parts.keys().eq(netlist.keys()));
        for (drawn, listed) in parts.values().zip(netlist.values()) {
            assert_eq!(
                (&drawn.value, &drawn.footprint, &drawn.pins),
                (&listed.value, &listed.footprint, &listed.pins)
            );
        }
        let nets: Vec<_> = parts.values().flat_map(|part| part.pins.values()).collect();
        for net in &nets {
            assert!(
                nets.iter().filter(|other| *other == net).count() > 1,
                "{net} goes nowhere"
            );
        }
        let mut bought = 0;
        for row in csv::Reader::from_reader(files[2].1.as_bytes())
            .records()
            .map(Result::unwrap)
        {
            assert!(
                row[0]
                    .split(' ')
                    .all(|name| parts[name].value == row[2] && parts[name].footprint == row[3])
            );
            bought += row[1].parse::<usize>().unwrap();
        }
        assert_eq!(bought, parts.len());
        Self {
            parts,
            constraints: pin_constraints("unit", map).1,
        }
    }

    fn part(&self, value: &str) -> &Part {
        self.parts
            .values()
            .find(|part| part.value == value)
            .unwrap_or_else(|| panic!("no {value}"))
    }

    /// The net on the A side of the '245-style `chip` whose B side is on `net`.
    fn before(&self, chip: &str, net: &str) -> Option<&String> {
        let mut chips = self.parts.values().filter(|part| part.value == chip);
        chips.find_map(|part| {
            (11..=18)
                .find(|pin| part.pins.get(pin).is_some_and(|on| on == net))
                .map(|pin| &part.pins[&(20 - pin)])
        })
    }

    /// The port that the iCEBreaker's constraints put on the PMOD pin which `net` reaches.
    fn port(&self, net: &str) -> Option<&str> {
        let site = PMODS.iter().find_map(|(name, sites)| {
            let plug = self.parts.values().find(|part| part.value == *name)?;
            (5..)
                .zip(sites)
                .find(|(pad, _)| plug.pins.get(pad).is_some_and(|on| on == net))
                .map(|(_, site)| site)
        })?;
        let line = self
            .constraints
            .lines()
            .find(|line| line.starts_with("set_io") && line.ends_with(&format!(" {site}")))?;
        line.rsplit(' ').nth(1)
    }

    /// What each pin of `connector` reaches, through `chip` if one is given: a port, a net or `-`.
    fn trace(&self, connector: &str, chip: Option<&str>) -> String {
        let connector = self.part(connector);
        let end = |pin| match connector.pins.get(pin) {
            None => "-",
            Some(net) => chip
                .map_or(Some(net), |chip| self.before(chip, net))
                .and_then(|net| self.port(net))
                .unwrap_or(net),
        };
        connector
            .names
            .keys()
            .map(end)
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The number of parts with this letter between two nets.
    fn between(&self, letter: char, a: &str, b: &str) -> usize {
        let joins = |part: &Part| part.pins.values().eq([a, b]) || part.pins.values().eq([b, a]);
        self.parts
            .iter()
            .filter(|(name, part)| name.starts_with(letter) && joins(part))
            .count()
    }
}

#[test]
fn a_3_volt_sharp_panel_follows_the_constraints() {
    let adapter =
        Adapter::read(&map("icebreaker", "[pins]\nlcd_scs = \"PMOD2.9\"", &[SHARP, SPI]).unwrap());
    assert_eq!(
        adapter.trace("10-pin flex", None),
        "lcd_sclk lcd_si lcd_scs lcd_extcomin lcd_disp +3V3 +3V3 EXTMODE GND GND"
    );
    assert_eq!(
        adapter.trace("Other signals", None),
        "spi_sck spi_cs_n spi_mosi spi_miso GND"
    );
    assert!(
        adapter
            .part("PMOD2")
            .pins
            .values()
            .take(4)
            .eq(["+3V3", "+3V3", "GND", "GND"])
    );
    assert_eq!(
        [
            adapter.between('R', "EXTMODE", "GND"),
            adapter.between('C', "lcd_disp", "GND"),
            adapter.between('C', "+3V3", "GND")
        ],
        [1, 1, 4]
    );
    assert_eq!(adapter.part("560pF").pins[&1], "lcd_disp");
    for port in SHARP.split(' ') {
        assert_eq!(adapter.between('R', port, "GND"), 1, "{port}");
    }
}

#[test]
fn a_5_volt_sharp_panel_with_an_hd44780_host_follows_the_constraints() {
    let panel = PanelElectrics {
        supply: Supply::Volts5,
        extmode: true,
        tolerates_5v: false,
        pixel_clock: None,
    };
    let adapter = Adapter::read(
        &PinMap::new(
            &place("icebreaker", "").unwrap(),
            &ports(&[SHARP, HD44780]),
            panel,
        )
        .unwrap(),
    );
    assert_eq!(
        adapter.trace("10-pin flex", None),
        "lcd_sclk lcd_si lcd_scs lcd_extcomin lcd_disp +5V +5V EXTMODE GND GND"
    );
    assert_eq!(adapter.part("LTC1754ES6-5").pins[&1], "+5V");
    assert_eq!(
        [
            adapter.between('R', "EXTMODE", "+5V"),
            adapter.between('R', "EXTMODE", "GND")
        ],
        [1, 0]
    );
    assert_eq!(
        adapter.trace("HD44780 header", Some("SN74CB3T3245PW")),
        "GND - - bus_rs bus_rw bus_e bus_d[0] bus_d[1] bus_d[2] bus_d[3] bus_d[4] bus_d[5] bus_d[6] bus_d[7] - -"
    );
    assert!(
        adapter
            .part("HD44780 header")
            .pins
            .values()
            .all(|net| adapter.port(net).is_none()),
        "5 V reaches the FPGA"
    );
}

#[test]
fn a_four_bit_host_uses_the_upper_data_pins() {
    let adapter =
        Adapter::read(&map("icebreaker", "", &[STN, &HD44780.replace(":8", ":4")]).unwrap());
    let pins = "GND - - bus_rs bus_rw bus_e - - - - bus_d[0] bus_d[1] bus_d[2] bus_d[3] - -";
    assert_eq!(
        adapter.trace("HD44780 header", Some("SN74CB3T3245PW")),
        pins
    );
}

#[test]
fn hub75_is_buffered_and_rests_dark() {
    let adapter = Adapter::read(&map("icebreaker", "", &[HUB75, UART]).unwrap());
    assert_eq!(
        adapter.trace("HUB75", Some("74AHCT245PW")),
        "hub_rgb0[0] hub_rgb0[1] hub_rgb0[2] GND hub_rgb1[0] hub_rgb1[1] hub_rgb1[2] hub_addr[4] \
         hub_addr[0] hub_addr[1] hub_addr[2] hub_addr[3] hub_clk hub_lat hub_oe_n GND"
    );
    let buffer = &adapter.part("74AHCT245PW").pins;
    assert_eq!(
        [&buffer[&1], &buffer[&20], &buffer[&19]],
        ["+5V", "+5V", &adapter.part("BSS138").pins[&3]]
    );
    assert_eq!(
        [
            adapter.between('R', "hub_oe_n", "+3V3"),
            adapter.between('R', &adapter.part("HUB75").pins[&15], "+5V")
        ],
        [1, 1]
    );
}

#[test]
fn a_header_with_no_supply_brings_in_one_that_has() {
    let adapter = Adapter::read(&map("tang-nano-9k", "", &[SHARP, UART]).unwrap());
    assert_eq!(
        adapter.part("J5").pins[&5],
        adapter.part("10-pin flex").pins[&1]
    );
    assert_says(&adapter.constraints, &["IO_LOC \"lcd_sclk\" 25;"]);
    assert!(
        adapter
            .part("J6")
            .pins
            .iter()
            .map(|(pin, net)| (*pin, net.as_str()))
            .eq([(23, "GND"), (24, "+3V3")])
    );
}

#[test]
fn impossible_adapters_are_refused() {
    let refusal = |board, rest, panel| {
        adapter_files("unit", &map(board, rest, &[panel, UART]).unwrap()).unwrap_err()
    };
    assert_says(refusal("icebreaker", "", VGA), &["no adapter", "HUB75"]);
    assert_says(
        refusal("colorlight-5a-75b", "", HUB75),
        &["needs no adapter"],
    );
    assert_says(
        refusal("icebreaker", "[pins]\nlcd_si = 11", SHARP),
        &["`lcd_si`", "no connector"],
    );
}

#[test]
fn an_spi_or_i2c_module_follows_the_constraints() {
    let adapter = |keys: &str| {
        let design = "board = 'icebreaker'\nhost.bus = 'uart'\npanel.model = 'SSD1306-128x64'";
        let design = Design::parse(&format!("name = 'unit'\n{design}\n{keys}")).unwrap();
        Adapter::read(
            &Controller::new(&design)
                .unwrap()
                .pin_map()
                .unwrap()
                .unwrap(),
        )
    };
    let spi = adapter("");
    assert_eq!(
        spi.trace("SPI module", None),
        "GND +3V3 lcd_sck lcd_mosi lcd_rst_n lcd_dc lcd_cs_n"
    );
    assert_eq!(spi.between('R', "lcd_rst_n", "GND"), 1);
    let i2c = adapter("panel.interface = 'i2c'");
    assert_eq!(i2c.trace("I2C module", None), "GND +3V3 lcd_scl lcd_sda");
    assert_eq!(
        ["lcd_scl", "lcd_sda"].map(|net| i2c.between('R', net, "+3V3")),
        [1, 1]
    );
}
