//! The lowering, the emitted Verilog and the engines.

#[path = "../support/environment.rs"]
mod environment;
#[path = "../support/lint.rs"]
mod lint;
#[path = "../support/tools.rs"]
mod tools;

mod engines;
mod errors;
mod icarus;
mod kit;
mod memories;
mod mixed;
mod random;
mod rewriting;
mod scale;
mod simulator;
mod stock;
mod traps;
mod verilog;
