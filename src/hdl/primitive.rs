//! What a primitive tells the lowering about itself.
//!
//! rust-hdl's walker hands out `&dyn Block`, which cannot be downcast, so a primitive describes
//! itself through `Logic::hdl`, as a black box that holds JSON. Only the lowering is told: rust-hdl's
//! checks, traces and emitter see no description.

use std::cell::Cell;

use rust_hdl_core::ast::{BlackBox, Verilog, VerilogLiteral};
use rust_hdl_core::prelude::{Block, Probe};
use serde::{Deserialize, Serialize};

const TAG: &str = "rowscan primitive";

thread_local!(static DESCRIBING: Cell<bool> = const { Cell::new(false) });

/// Runs `walk` with the primitives describing themselves.
pub(super) fn describing(walk: impl FnOnce()) {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            DESCRIBING.set(self.0);
        }
    }
    let _restore = Restore(DESCRIBING.replace(true));
    walk();
}

/// Shows the lowering a block that has no signals.
pub(super) fn describe(block: &dyn Block, name: &str, probe: &mut dyn Probe) {
    if DESCRIBING.get() {
        probe.visit_start_scope(name, block);
        probe.visit_end_scope(name, block);
    }
}

/// Makes a block of something that has no signals and only describes itself.
macro_rules! inert_block {
    ($block:ty $(, $($generics:tt)+)?) => {
        impl$(<$($generics)+>)? Block for $block {
            fn connect_all(&mut self) {}

            fn update_all(&mut self) {}

            fn has_changed(&self) -> bool {
                false
            }

            fn accept(&self, name: &str, probe: &mut dyn Probe) {
                $crate::hdl::primitive::describe(self, name, probe);
            }
        }
    };
}
pub(super) use inert_block;

#[derive(Serialize, Deserialize)]
pub(super) enum Primitive {
    About(Description),
    /// Names and comments for members of a `Vec`: path, name, doc.
    Titles(Vec<(String, String, String)>),
    /// The doc comments of an interface's members.
    Members(Vec<(String, String)>),
    /// The `Const` of this name is a code or a bit pattern.
    Hex,
    Register {
        width: u32,
        storage: Storage,
    },
    Memory(Shape),
    Property(Stance),
    /// A `Const` that its block's constructor left unset.
    Unset,
    /// A wire of an assembly that was declared and never bound.
    Unbound(String),
    Pinout(PortWidths),
    /// A `ClockDomain`.
    Domain,
    /// A ROM that is read without a clock.
    Table(Shape),
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Stance {
    Asserted,
    Assumed,
    Invariant,
}

/// The widths that a block declares for its ports.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct PortWidths {
    /// They apply at the top level.
    pub exact: bool,
    pub widths: Vec<(String, u32)>,
}

impl PortWidths {
    /// The width last declared for `field`, or for the `Vec` or interface that holds it.
    pub fn of(&self, field: &str) -> Option<u32> {
        let covers = |name: &str| {
            (field.strip_prefix(name)).is_some_and(|rest| rest.is_empty() || rest.starts_with('$'))
        };
        let mut entries = self.widths.iter().rev();
        entries.find(|entry| covers(&entry.0)).map(|entry| entry.1)
    }
}

/// The name and doc comments of a block.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Description {
    pub name: String,
    pub doc: String,
    /// What is true of this instance alone.
    pub note: String,
    pub fields: Vec<(String, String)>,
}

/// How a register starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Storage {
    /// The value that reset gives it.
    pub reset: Option<u32>,
    /// The value after configuration. Engines use 0 where there is none.
    pub initial: Option<u32>,
    /// A proof may choose any value for it, once.
    pub arbitrary: bool,
    /// It is a stage of a synchroniser.
    pub synchronises: bool,
}

/// The size and kind of a memory.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shape {
    /// Bits in a word.
    pub width: u32,
    /// Words.
    pub depth: u32,
    /// Bits under each write-enable lane.
    pub lane: u32,
    /// Contents after configuration: all words, or none.
    pub contents: Vec<u32>,
    /// A comment for each of the first words of `contents`.
    pub notes: Vec<String>,
    /// Belongs in the iCE40 UltraPlus's SPRAM.
    pub huge: bool,
    /// Whether each lane of a single-port memory is an array of its own in Verilog.
    pub split: bool,
    /// A word read in the clock that writes it must be the old word.
    pub read_first: bool,
    /// It is written on its block's `host_clock`.
    pub two_clocks: bool,
}

impl Primitive {
    pub fn into_hdl(self) -> Verilog {
        if !DESCRIBING.get() {
            return Verilog::Empty;
        }
        Verilog::Blackbox(BlackBox {
            name: TAG.into(),
            code: serde_json::to_string(&self).unwrap_or_default(),
        })
    }

    pub fn from_hdl(hdl: &Verilog) -> Option<Self> {
        match hdl {
            Verilog::Blackbox(b) if b.name == TAG => serde_json::from_str(&b.code).ok(),
            _ => None,
        }
    }
}

/// The value of a literal, if it fits in 32 bits. Its printed form is the only public view.
pub(super) fn literal_value(literal: &VerilogLiteral) -> Option<u32> {
    let text = format!("{literal:x}");
    u32::from_str_radix(text.split_once("'h")?.1, 16).ok()
}
