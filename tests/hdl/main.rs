//! The lowering, the emitted Verilog and the engines.

#[path = "../support/tools.rs"]
mod tools;

mod engines;
mod kit;
mod verilog;
