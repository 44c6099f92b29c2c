//! KiCad files for the adapter between a board and its panel.

mod board_side;
mod circuit;
mod hd44780;
mod hub75;
mod lists;
mod schematic;
mod sharp;

use super::PinMap;
use crate::design::board::Pinout;
use crate::design::reader::Result;
use circuit::Circuit;

/// The schematic, netlist and parts list of the core `name`'s adapter, as (file name, content).
pub fn adapter_files(name: &str, map: &PinMap) -> Result<Vec<(String, String)>> {
    let sockets = map.sockets();
    if sockets.is_empty() {
        let error = map
            .placement()
            .error("there is no adapter for this panel or host");
        return Err(error
            .help("adapters cover Sharp Memory LCDs, HUB75 panels and the HD44780 header")
            .help("the wiring table from `rowscan generate` covers every design"));
    }
    let names: Vec<_> = sockets.iter().map(|socket| socket.name).collect();
    let title = format!(
        "{name}: {} to {}",
        map.placement().board().name(),
        names.join(" and ")
    );
    let mut circuit = Circuit::new(title);
    let passed_through = board_side::add(&mut circuit, map)?;
    if map.has(Pinout::MemoryLcd) {
        sharp::add(&mut circuit, map);
    }
    if map.has(Pinout::Hub75) {
        hub75::add(&mut circuit, map);
    }
    if map.has(Pinout::Hd44780) {
        hd44780::add(&mut circuit, map);
    }
    board_side::pass_through(&mut circuit, &passed_through);
    circuit.mark_supplies();
    Ok(vec![
        (
            format!("{name}_adapter.kicad_sch"),
            schematic::schematic(&circuit),
        ),
        (format!("{name}_adapter.net"), lists::netlist(&circuit)),
        (format!("{name}_adapter.csv"), lists::parts_list(&circuit)),
    ])
}

/// A string as KiCad's files write it.
fn quote(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('\n', "\\n")
    )
}

/// A UUID that depends only on `key`, so that a layout keeps its parts when the files are remade.
fn uuid(key: &str) -> String {
    let hash = crc::Crc::<u128>::new(&crc::CRC_82_DARC).checksum(key.as_bytes());
    let digits = format!("{hash:030x}");
    let (head, tail) = digits.split_at(12);
    format!(
        "{}-{}-8{}-8{}-{}",
        &head[..8],
        &head[8..],
        &tail[..3],
        &tail[3..6],
        &tail[6..]
    )
}
