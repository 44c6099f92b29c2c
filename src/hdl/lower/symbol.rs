//! What the names in a block's statements mean.

use std::collections::HashMap;

use rust_hdl_core::ast::VerilogBlock;

use crate::hdl::expr::Expr;
use crate::hdl::netlist::{NetId, ScopeId};

/// What a name means inside a block's statements.
#[derive(Clone)]
pub(super) enum Symbol {
    /// Something that can only be read, at the width that Rust gives it.
    Value(Expr),
    /// A local or an output of the block itself.
    Own(NetId),
    /// An input of a child.
    Sink(NetId),
    /// An input of a child that has this value unless assigned.
    Optional(NetId, u32),
    /// The `d` of a register.
    Next(NetId),
    /// The clock, with the reset of the `ClockDomain` that it comes from, if it does.
    Clock(Option<NetId>),
    /// The block's second clock.
    HostClock,
    /// A clock input of a child.
    ClockSink(Clocked),
    /// A stock `Clock` that the block drives itself, and may read.
    ClockRelay,
}

/// What a clock input belongs to.
#[derive(Clone, Copy)]
pub(super) enum Clocked {
    Block(ScopeId),
    Register(NetId),
    WithoutReset,
    /// The second clock of a block or a memory.
    SecondClock,
}

/// A block's statements, and the names that they may use.
#[derive(Default)]
pub(super) struct Body {
    pub statements: VerilogBlock,
    pub symbols: HashMap<String, Symbol>,
}
