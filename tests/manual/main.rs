//! The manual: its links resolve, and its tutorial works as printed.

#[path = "../support/cli.rs"]
mod cli;
#[path = "../support/tools.rs"]
mod tools;

mod instantiating;
mod links;
mod patents;
