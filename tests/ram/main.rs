//! Panels with RAM: SPI TFTs, OLEDs and small LCDs, judged at the pins.

#[path = "../support/lint.rs"]
mod lint;
#[path = "../support/sim.rs"]
mod sim;
#[path = "../support/tap.rs"]
mod tap;
#[path = "../support/tools.rs"]
mod tools;

mod checkers;
mod clients;
mod control;
mod designs;
mod healing;
mod kit;
mod pace;
mod wire;
