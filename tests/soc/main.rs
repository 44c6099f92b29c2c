//! A core in a SoC: on the bus's own clock, on the host's memory, and under its software.

#[path = "../support/cli.rs"]
mod cli;
#[path = "../support/lint.rs"]
mod lint;
#[path = "../support/sim.rs"]
mod sim;
#[path = "../support/tools.rs"]
mod tools;

mod c_library;
mod crossings;
mod kit;
mod litex;
mod outside_models;
mod system_memory;
#[cfg(unix)]
mod tutorial;
mod two_clocks;
mod video;
