//! The real widths of a block's ports.

use rust_hdl_core::prelude::*;

use super::primitive::{PortWidths, Primitive, inert_block};

/// Gives a block's `Word` ports their real widths, for when it is lowered alone.
///
/// Inside a design the lowering works the widths out. At the top level it cannot know what will be
/// connected, so a `Word` port has 32 bits unless the block has a field `pinout: Pinout`. The
/// default has no effect.
///
/// A port is named as in Rust: `"row"`, or `"changes.row"` for a member of an interface. The name
/// of a `Vec` or an interface stands for all its members.
#[derive(Default)]
pub struct Pinout(PortWidths);

impl Pinout {
    /// A pinout for the top level. With it, a `Vec` of inputs becomes one wide port, as a `Vec` of
    /// outputs always does.
    pub fn exact() -> Self {
        Self(PortWidths {
            exact: true,
            ..PortWidths::default()
        })
    }

    /// The port has `width` bits. One of no bits is omitted.
    #[must_use]
    pub fn port(mut self, name: &str, width: u32) -> Self {
        self.0.widths.push((name.replace('.', "$"), width.min(32)));
        self
    }

    /// The block has no use for the port. An omitted input is zero unless a parent drives it.
    #[must_use]
    pub fn omit(self, name: &str) -> Self {
        self.port(name, 0)
    }
}

impl Logic for Pinout {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        Primitive::Pinout(self.0.clone()).into_hdl()
    }
}

inert_block!(Pinout);
