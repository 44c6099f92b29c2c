//! The public blocks, each alone. `ROWSCAN_UPDATE=1` rewrites their Verilog and timing diagrams.

#[path = "../support/environment.rs"]
mod environment;
#[path = "../support/lint.rs"]
mod lint;
#[path = "../support/tools.rs"]
mod tools;

mod address_selector;
mod fifo_pair;
mod kit;
mod line_map;
mod line_ratio_controller;
mod pwm_grey_scale;
mod refresh_counter;
mod sizes;
mod staged_writer;
mod stock;
mod tmds_encoder;
mod verilog;
