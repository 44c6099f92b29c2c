//! The `hd44780` protocol and character glass, judged at their pins.

#[path = "../support/lint.rs"]
mod lint;
#[path = "../support/sim.rs"]
mod sim;
#[path = "../support/tools.rs"]
mod tools;

mod charsets;
mod checkers;
mod client;
mod datasheet;
mod dc;
mod designs;
mod double_height;
mod glass;
mod instructions;
mod module;
mod random;
mod screen;
mod switch;
