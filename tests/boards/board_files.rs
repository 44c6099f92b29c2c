//! Built-in boards and users' own board files.

use std::path::Path;

use rowscan::design::board::{Board, Family, PanelElectrics, Placement};
use rowscan::design::reader::{Document, Result};
use rowscan::export::{PinMap, board_files};

use crate::cores::*;

const OWN: &str = r#"name = "mine"
description = "<b>My</b> | board"
[fpga]
family = "iCE40"
device = "HX8K"
package = "CT256"
logic_cells = 7680
block_rams = 32
block_ram_bits = 4096
[oscillator]
pin = "j3"
frequency = "12mhz"
[[connector]]
name = "J2"
pins = "A16 A15 B15 B14 B13 B12 B11 GND"
"#;

fn own(bytes: impl AsRef<[u8]>, rest: &str) -> Result<Placement> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("my board.toml"), bytes).unwrap();
    place_in(folder.path(), &format!("board = \"my board.toml\"\n{rest}"))
}

#[test]
fn every_board_file_is_built_in() {
    let boards = Board::built_in();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("constraints/boards");
    assert_eq!(boards.len(), folder.read_dir().unwrap().count());
    for board in &boards {
        assert!(folder.join(format!("{}.toml", board.name())).exists());
        assert_eq!(
            place(&board.name().to_uppercase(), "")
                .unwrap()
                .board()
                .name(),
            board.name()
        );
    }
    let families: Vec<_> = boards.iter().map(Board::family).collect();
    assert_eq!(
        families[..4],
        [Family::Ice40, Family::Ecp5, Family::Gowin, Family::Ecp5]
    );
    assert_eq!(
        (
            boards[0].block_rams() * boards[0].block_ram_bits(),
            boards[0].sprams()
        ),
        (15 * 8192, 4)
    );
}

#[test]
fn a_users_board_is_placed_automatically_and_its_text_stays_text() {
    let placement = own(
        format!("\u{feff}{}", OWN.replace('\n', "\r\n")),
        "clock = \"24 MHz\"",
    )
    .unwrap();
    let map = PinMap::new(
        &placement,
        &ports(&[SHARP, UART]),
        PanelElectrics::default(),
    )
    .unwrap();
    assert_eq!(
        [
            sites(&map, "clk"),
            sites(&map, "lcd_scs"),
            sites(&map, "uart_tx")
        ],
        ["J3", "A16", "B11"]
    );
    let files = board_files("unit", &map);
    assert_says(&files[0].1, &["SB_PLL40_CORE"]);
    assert_says(&files[4].1, &[r"\<b\>My\</b\> \| board"]);
}

#[test]
fn faults_in_a_board_file_get_their_line() {
    let cases: [(&str, &str, &[&str]); 9] = [
        (
            "name =",
            "version = 2\nname =",
            &["format 2", "update rowscan", "my board.toml:1:"],
        ),
        ("\"mine\"", "\"a\\nb\"", &["`name` starts with", ":1:"]),
        ("HX8K", "hx9k", &["the choices are", ":5:"]),
        ("CT256", "--run=x", &["`package` starts with", ":6:"]),
        ("12mhz", "12 GHz", &["400 MHz", ":12:"]),
        ("A16", "A16;", &["not a package pin", ":15:"]),
        ("GND\"", "GND\"\nshape = \"pmod\"", &["12 pins, not 8"]),
        (
            "GND\"",
            "GND\"\noutput_onyl = true",
            &["output_only", ":16:"],
        ),
        (
            "GND\"",
            "GND\"\n[wiring.uart]\nuart_rx = \"J2.1\"\nuart_tx = \"A16\"",
            &["used twice", ":18:"],
        ),
    ];
    for (from, to, parts) in cases {
        assert_says(own(OWN.replacen(from, to, 1), "").unwrap_err(), parts);
    }
}

#[test]
fn a_board_file_with_any_line_missing_never_panics() {
    let lines: Vec<_> = include_str!("../../constraints/boards/tang-nano-9k.toml")
        .lines()
        .collect();
    let without = |gap: usize| [&lines[..gap], &lines[gap + 1..]].concat().join("\n");
    let read = |gap| Board::read(&Document::parse("b.toml", without(gap).as_bytes())?);
    let refused = (0..lines.len()).filter(|gap| read(*gap).is_err()).count();
    assert!(refused > 10, "{refused}");
}

#[test]
fn the_manuals_board_file_is_valid() {
    let manual = include_str!("../../docs/boards.md");
    let example = manual
        .rsplit("```toml\n")
        .next()
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let map = PinMap::new(
        &own(example, "").unwrap(),
        &ports(&[SHARP, UART]),
        PanelElectrics::default(),
    )
    .unwrap();
    assert_eq!([sites(&map, "lcd_scs"), sites(&map, "uart_rx")], ["4", "6"]);
}

#[test]
fn unknown_boards_are_refused() {
    assert_says(
        place("icebraker", "").unwrap_err(),
        &["unknown board", "icebreaker", "design.toml:1:"],
    );
    assert_says(
        place("absent.toml", "").unwrap_err(),
        &["no board file", "relative to the design"],
    );
    assert_says(
        place_in(Path::new("."), "[pins]\nirq = 4").unwrap_err(),
        &["needs a board"],
    );
}
