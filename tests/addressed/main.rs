//! Panels that keep their image: Sharp memory LCDs and the ferroelectric panel, judged at the pins.

#[path = "../support/lint.rs"]
mod lint;
#[path = "../support/sim.rs"]
mod sim;
#[path = "../support/tools.rs"]
mod tools;

mod busy;
mod checkers;
mod colour;
mod dc;
mod designs;
mod erase;
mod ferroelectric;
mod image_type;
mod kit;
mod lfsr;
mod order;
mod preempt;
mod sharp;
mod table;
mod traffic;
