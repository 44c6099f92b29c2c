//! Hardware primitives, the width-exact netlist and the Verilog emitter.
//!
//! Blocks are ordinary rust-hdl structs built from the types in [`prelude`].
//! [`Netlist::lower`] reads them, and [`Netlist::verilog`] prints them. Nothing outside this
//! module reads rust-hdl's syntax tree.
//!
//! ```
//! use rowscan::hdl::{Netlist, prelude::*};
//!
//! /// Toggles `led` every `period` clocks.
//! #[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
//! struct Blink {
//!     about: About<Self>,
//!     clock: ClockIn,
//!     led: Output<Bit>,
//!     last: Const<Word>,
//!     count: Reg<Word>,
//!     lit: Reg<Bit>,
//! }
//!
//! impl Logic for Blink {
//!     #[hdl_gen]
//!     fn update(&mut self) {
//!         dff_setup!(self, clock, count, lit);
//!         self.led.next = self.lit.q.val();
//!         self.count.d.next = self.count.q.val() + 1;
//!         if self.count.q.val() == self.last.val() {
//!             self.count.d.next = 0.into();
//!             self.lit.d.next = !self.lit.q.val();
//!         }
//!     }
//! }
//!
//! let blink = Blink { last: Const::of(239), count: Reg::up_to(239), ..Default::default() };
//! let verilog = Netlist::lower("blink", &blink)?.verilog();
//! assert!(verilog.contains("count <= count + 8'd1;"));
//! # Ok::<(), rowscan::hdl::Error>(())
//! ```

mod assembly;
mod clock;
mod crossings;

#[doc(hidden)]
pub mod expr;
mod interface;
mod keywords;
mod lower;
mod memory;
#[doc(hidden)]
pub mod netlist;
mod pinout;
mod port;
mod primitive;
mod property;
mod register;
mod signal;
mod verilog;

pub(crate) use assembly::Signals;
pub use assembly::{Assembly, End, Part, Wire};
pub use clock::ClockDomain;
#[doc(hidden)]
pub use crossings::Crossing;
pub use interface::{Bundle, Leaf, Mate, MemberDocs};
#[doc(hidden)]
pub use keywords::identifier_fault;
pub use lower::Error;
pub use netlist::Netlist;
pub use port::{Direction, Pin, Port};
#[doc(hidden)]
pub use verilog::{ANY_TIME_SCALE, BANNER};

/// Everything a block needs: rust-hdl's prelude and rowscan's primitives.
pub mod prelude {
    pub use documented::{self, Documented, DocumentedFieldsOpt};
    pub use rust_hdl_core::prelude::*;

    pub use super::clock::{ClockDomain, ClockIn, Domain};
    pub(crate) use super::memory::TwoClockRam;
    pub use super::memory::{Ram, Rom, SinglePortRam};
    pub use super::pinout::Pinout;
    pub(crate) use super::property::Invariant;
    pub use super::property::{Assertion, Assumption, Claim};
    pub use super::register::Reg;
    pub use super::signal::{
        About, Const, Input, Node, Output, Titles, Word, bits_for, low_bits, signals,
    };
    pub use crate::{dff_setup, interface};
}

/// Runs the example in the manual.
#[cfg(doctest)]
#[doc = include_str!("../../docs/writing-blocks.md")]
struct Manual;
