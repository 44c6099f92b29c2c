//! The proofs, and `rowscan verify`.

#[path = "../support/cli.rs"]
mod cli;
#[path = "../support/tools.rs"]
mod tools;

mod command;
mod gates;
mod grey;
mod properties;
mod prover;
