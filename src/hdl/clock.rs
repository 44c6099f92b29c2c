//! The clock domain, and its border with rust-hdl's plain `Clock`.

use rust_hdl_core::prelude::*;

use super::primitive::Primitive;

/// The clock and reset of a block. The field must be called `clock`.
///
/// A block that joins two clock domains has a second, called `host_clock`. It may give that to
/// the blocks inside it, but not to a register of its own.
pub type ClockIn = Signal<In, Domain>;

/// The field of a block's second clock, and the two ports that it becomes.
pub(super) const HOST_CLOCK: &str = "host_clock";
pub(super) const HOST_PORTS: [(&str, &str); 2] = [
    ("host_clk", "The bus's own clock, at any rate and phase."),
    ("host_rst", "Synchronous to host_clk, active high."),
];

pub(super) const DOMAIN: &str = "rowscan clock domain";

/// The clock with its synchronous, active-high reset. They travel together so that no block can
/// be given one without the other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Domain {
    /// Registers take their input as this rises.
    pub clk: bool,
    /// Registers take their reset value instead while this is high.
    pub rst: bool,
}

impl Synth for Domain {
    const BITS: usize = 2;

    fn descriptor() -> TypeDescriptor {
        TypeDescriptor {
            name: DOMAIN.into(),
            kind: TypeKind::Bits(2),
        }
    }

    fn vcd(self) -> VCDValue {
        bits::<2>(u64::from(self.clk) | (u64::from(self.rst) << 1)).vcd()
    }

    /// Only rust-hdl's `generate_verilog` asks a clock for this. It cannot print rowscan's
    /// registers and memories, and has no way to return an error.
    fn verilog(self) -> VerilogLiteral {
        panic!(
            "rust-hdl's generate_verilog cannot print rowscan's blocks: use \
             rowscan::hdl::Netlist::lower(name, &top)?.verilog(), which takes stock widgets too"
        )
    }
}

/// Clocks a stock widget from a `ClockIn`: `self.strobe.clock.next = self.clock.val().into();`.
impl From<Domain> for Clock {
    fn from(domain: Domain) -> Self {
        Self { clk: domain.clk }
    }
}

/// Makes the clock of rowscan's blocks from a stock `Clock` and a reset.
///
/// Assign both inputs first. It then stands for a clock: `clock!(self, domain, fifos, ratio)`.
#[derive(LogicBlock, Default)]
pub struct ClockDomain {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// Synchronous and active high. It must be high for a clock before the blocks are used.
    pub reset: Signal<In, Bit>,
}

impl ClockDomain {
    /// The clock with its reset.
    pub fn val(&self) -> Domain {
        // As last assigned. An output would lag by a pass of the simulator, and lose the race
        // with data from a stock flip-flop on the same edge.
        Domain {
            clk: self.clock.next.clk,
            rst: self.reset.next,
        }
    }
}

impl Logic for ClockDomain {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        Primitive::Domain.into_hdl()
    }
}

/// Finds the rising edges of a clock that is looked at many times in each step.
#[derive(Default)]
pub(super) struct Edge(bool);

impl Edge {
    pub fn rose(&mut self, clock: &ClockIn) -> bool {
        !std::mem::replace(&mut self.0, clock.val().clk) && self.0
    }
}
