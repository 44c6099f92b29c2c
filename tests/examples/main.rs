//! The designs in `examples/`, and what the repository holds of their output.

#[path = "../support/examples.rs"]
mod examples;
#[path = "../support/lint.rs"]
mod lint;
#[path = "../support/sim.rs"]
mod sim;
#[path = "../support/tools.rs"]
mod tools;

mod committed;
mod released;
mod review;
mod size;

#[test]
fn every_example_lints_clean() {
    examples::map(|controller| lint::assert_clean(&controller.verilog()));
}
