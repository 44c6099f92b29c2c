//! Properties that a block states beside its logic.
//!
//! The field's name and doc comment name the property. Logic that only properties read is emitted
//! under `` `ifdef FORMAL `` and costs nothing in an FPGA. No property applies during reset.

use rust_hdl_core::prelude::*;

use super::primitive::{Primitive, Stance};
use super::signal::Input;

/// Something that must be true. Proofs and the native simulator check it.
#[derive(LogicBlock, Default)]
pub struct Assertion {
    /// The clocks in which it applies: all, if left unassigned. A proof must reach one.
    pub when: Input<Bit>,
    /// What is true then.
    pub holds: Input<Bit>,
}

impl Logic for Assertion {
    fn update(&mut self) {}

    fn connect(&mut self) {
        self.when.connect();
    }

    fn hdl(&self) -> Verilog {
        Primitive::Property(Stance::Asserted).into_hdl()
    }
}

/// The name of [`Assertion`] in release 0.1.
#[doc(hidden)]
pub use Assertion as Claim;

/// Something that the world outside the core promises, and proofs may rely on.
#[derive(LogicBlock, Default)]
pub struct Assumption {
    /// The clocks in which it applies: all, if left unassigned.
    pub when: Input<Bit>,
    /// What is true then.
    pub holds: Input<Bit>,
}

impl Logic for Assumption {
    fn update(&mut self) {}

    fn connect(&mut self) {
        self.when.connect();
    }

    fn hdl(&self) -> Verilog {
        Primitive::Property(Stance::Assumed).into_hdl()
    }
}

/// An assertion about nothing but its own block's state. It goes if nothing reads the block.
#[derive(LogicBlock, Default)]
pub(crate) struct Invariant {
    pub when: Input<Bit>,
    pub holds: Input<Bit>,
}

impl Logic for Invariant {
    fn update(&mut self) {}

    fn connect(&mut self) {
        self.when.connect();
    }

    fn hdl(&self) -> Verilog {
        Primitive::Property(Stance::Invariant).into_hdl()
    }
}
