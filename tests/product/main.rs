//! The product as a whole: every combination, any accepted design, and the package.

#[path = "../support/environment.rs"]
mod environment;
#[path = "../support/examples.rs"]
mod examples;
#[path = "../support/lint.rs"]
mod lint;
#[path = "../support/sim.rs"]
mod sim;
#[path = "../support/tools.rs"]
mod tools;

mod advice;
mod block_ram;
mod combinations;
mod faults;
mod keys;
mod package;
mod parts;
mod random_designs;
mod trial;
