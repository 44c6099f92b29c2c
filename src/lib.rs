//! rowscan generates FPGA display controllers from a short design file.
//!
//! Read a [`Design`], build its [`Controller`] for the Verilog and the register map, and run a
//! [`Simulation`] to see the glass. The [`blocks`] also work alone, in a rust-hdl design of your own.
//!
//! Items that these pages do not show serve the `rowscan` command and the tests, and may change.

pub mod blocks;
pub mod hdl;

#[cfg(feature = "simulate")]
#[doc(hidden)]
pub mod bench;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod controller;
#[doc(hidden)]
pub mod design;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod export;
#[doc(hidden)]
pub mod flow;

#[cfg(feature = "cli")]
mod report;

#[cfg(feature = "simulate")]
#[doc(inline)]
pub use bench::{Error as SimulationError, Simulation, panel::Violation};
#[doc(inline)]
pub use controller::{Access, Controller, Field, Register};
#[doc(inline)]
pub use design::{Design, reader::Error as DesignError};
#[cfg(feature = "simulate")]
#[doc(inline)]
pub use engine::{Simulator, SimulatorError};
