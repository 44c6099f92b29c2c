//! Passive-matrix panels, judged at their pins.

mod dc;
mod designs;
mod faults;
#[path = "../support/lint.rs"]
mod lint;
mod model;
mod modules;
mod phone;
mod probe;
mod pwm;
#[path = "../support/sim.rs"]
mod sim;
mod timing;
#[path = "../support/tools.rs"]
mod tools;
mod window;
