//! The `terminal` protocol, judged by the picture at the panel's pins.

#[path = "../support/lint.rs"]
mod lint;
#[path = "../support/sim.rs"]
mod sim;
#[path = "../support/tools.rs"]
mod tools;

mod designs;
mod differential;
mod full_screen;
mod panels;
mod programs;
mod recovery;
mod reference;
mod rig;
mod sequences;
mod sparing;
mod speed;
mod xterm;
