//! E-paper, judged at the pins.

#[path = "../support/sim.rs"]
mod sim;
#[path = "../support/tap.rs"]
mod tap;

mod balance;
mod checkers;
mod files;
mod grey;
mod kit;
mod power;
mod typing;
