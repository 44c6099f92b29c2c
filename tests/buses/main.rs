//! The host buses, the interrupt, and the serial tools.

#[path = "../support/cli.rs"]
mod cli;
#[path = "../support/lint.rs"]
mod lint;
#[path = "../support/sim.rs"]
mod sim;
#[path = "../support/tools.rs"]
mod tools;

mod every_bus;
mod interrupt;
mod kit;
mod outside_models;
mod packets;
mod queued;
mod registers;
#[cfg(unix)]
mod send;
#[cfg(unix)]
mod served;
mod settings;
#[cfg(unix)]
mod software;
mod streaming;
mod word_buses;
