//! Runs the listings of `docs/instantiating.md`.

use crate::cli::{Desk, assert_mentions};
use crate::tools::{run, tool};

const PAGE: &str = include_str!("../../docs/instantiating.md");
const WIDTH: usize = 160;
const HEIGHT: usize = 68;
/// The pixels of the diagonal, which crosses into a second word of the bus.
const LENGTH: usize = 36;

/// The page's listing in `language`.
fn listing(language: &str) -> &'static str {
    let (_, rest) = PAGE.split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0
}

/// A folder with the page's files, and the core generated from them.
fn project() -> Desk {
    let desk = Desk::new();
    desk.write("lcd.toml", listing("toml"));
    desk.write("top.v", listing("verilog"));
    desk.ok("generate lcd.toml");
    desk
}

/// Runs a tool in the project's folder, and returns what it printed.
fn run_in(desk: &Desk, name: &str, arguments: &str) -> String {
    let arguments = arguments.split_whitespace();
    run(tool(name).args(arguments).current_dir(desk.path(".")))
}

/// The black pixels on the panel, which starts white, from the bits of each transaction.
fn black_pixels(transactions: &str) -> Vec<(usize, usize)> {
    let mut lines = [""; HEIGHT];
    // The first bit marks an update. Each line has 8 bits of mode or gap, then its address, which
    // counts from 1 and has its low bit first, and then its pixels.
    for update in transactions.lines().filter(|bits| bits.starts_with('1')) {
        for record in update.as_bytes().chunks_exact(16 + WIDTH) {
            let record = str::from_utf8(record).unwrap();
            let address = u8::from_str_radix(&record[8..16], 2).unwrap();
            lines[usize::from(address.reverse_bits()) - 1] = &record[16..];
        }
    }
    let black = |(y, line): (usize, &str)| {
        assert!(!line.contains(['x', 'z']), "line {y}: {line}");
        Vec::from_iter(line.match_indices('0').map(|(x, _)| (x, y)))
    };
    lines.into_iter().enumerate().flat_map(black).collect()
}

#[test]
fn the_diagonal_reaches_the_panels_pins() {
    let desk = project();
    desk.write("pins.v", include_str!("panel_pins.v"));
    run_in(&desk, "iverilog", "-g2005 -o sim pins.v top.v out/lcd.v");
    let printed = run_in(&desk, "vvp", "-n sim");
    assert_mentions(&printed, &["disp=1"]);
    let diagonal = Vec::from_iter((0..LENGTH).map(|y| (y, y)));
    assert_eq!(black_pixels(&printed), diagonal);
}

#[test]
fn the_top_level_lints_clean() {
    let lint = "--lint-only -Wall -Wno-DECLFILENAME top.v out/lcd.v";
    run_in(&project(), "verilator", lint);
}

#[test]
fn check_prints_the_address_map_on_the_page() {
    assert_mentions(&project().ok("check lcd.toml"), &[listing("text")]);
}

#[test]
fn the_panels_pins_are_the_icebreakers_defaults() {
    let badge = include_str!("../../constraints/badge.pcf");
    let of_panel = |file: &'static str| {
        let mut pins = Vec::from_iter(file.lines().filter(|line| line.contains(" lcd_")));
        pins.sort();
        pins
    };
    assert_eq!(of_panel(listing("pcf")), of_panel(badge));
}
