//! KiCad files for the adapter between a board and its panel.

mod board_side;
mod circuit;
mod hd44780;
mod hub75;
mod kicad;
mod lists;
mod module;
mod schematic;
mod sharp;

use super::PinMap;
use super::sockets::Socket;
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
            .help("adapters cover memory LCDs, SPI and I2C modules, HUB75 panels and the HD44780 header")
            .help("the wiring table from `rowscan generate` covers every design"));
    }
    if map.led_chains() > 1 {
        let error = map.placement().error("the HUB75 adapter has one port");
        return Err(error.help("use the Colorlight, which has eight buffered ports, or the wiring table from `rowscan generate`"));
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
    for pinout in [Pinout::SpiLcd, Pinout::SpiLcdWithoutCs, Pinout::I2cLcd] {
        if let Some(socket) = Socket::of(pinout).filter(|_| map.has(pinout)) {
            module::add(&mut circuit, map, socket);
        }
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
