//! Boards, pin maps, wrappers, bitstreams and adapters.

mod adapter;
mod board_files;
mod clocks;
mod cores;
mod flow;
mod makers;
mod output;
mod pins;
#[path = "../support/tools.rs"]
mod tools;
mod vendors;
mod video;
mod wrapper;
