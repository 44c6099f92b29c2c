//! Verilator models of rowscan's examples, linked for co-simulation.

use std::ffi::c_void;
use std::path::Path;

use rowscan::engine::{Model, Verilated, Watch};

include!(concat!(env!("OUT_DIR"), "/linked.rs"));

/// An example whose Verilog has been compiled by Verilator.
pub struct Example {
    path: &'static str,
    api: extern "C" fn() -> *const c_void,
}

impl Example {
    /// Enough examples to hold every block that any of them does.
    pub fn all() -> &'static [Example] {
        LINKED
    }

    /// The design file.
    pub fn path(&self) -> &'static Path {
        Path::new(self.path)
    }

    /// Starts a simulation. Its pins are those of the design's netlist.
    pub fn engine(&self, watch: &Watch) -> Verilated {
        // SAFETY: the build script linked this function from the example's harness.
        unsafe { Model::linked((self.api)()) }.engine(watch)
    }
}
