//! Runs outside tools: synthesis, place and route, and programmers.

mod build;
mod error;
mod measure;
mod path;
mod program;
mod prove;
mod report;
mod shortage;
mod size;
mod tool;
mod vendor;
#[cfg(feature = "simulate")]
pub mod verify;

pub use build::{Build, build};
pub use error::{Error, Result};
pub use measure::{Measurement, SEEDS, measure, measure_size};
pub use program::{Programming, program};
pub use prove::{Cover, Effort, Hint, Outcome, Proof, prove};
pub use report::{Resource, Timing};
pub use size::Size;
pub use tool::{Output, Scratch, Tool, Toolbox};
