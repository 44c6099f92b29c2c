//! Turns rust-hdl structs into a [`Netlist`].
//!
//! `collect` walks the hierarchy, `execute` runs each block's statements symbolically, and
//! `shrink` folds constants and removes every bit that cannot be set or is never read. `leaves`
//! then keeps like instances alike, and `inline` removes wires that would tell a reader nothing.

mod collect;
mod error;
mod execute;
mod inline;
mod leaves;
mod reset;
mod shrink;
mod state;
mod states;
mod stuck;
mod symbol;
mod translate;
mod users;

use rust_hdl_core::block::Block;

pub use self::error::Error;
use super::expr::Expr;
use super::keywords::identifier_fault;
use super::netlist::{Driver, Need, NetId, Netlist};

impl Netlist {
    /// Lowers `top`, whose module will be called `name`.
    ///
    /// It takes rowscan's blocks, and rust-hdl's own `DFF`, `DFFWithInit`, `RAM`, `ROM`, `SyncROM`
    /// and the single-clock widgets made of them. The clock's port is called `clk`, and a `ClockIn`
    /// also gives `rst`. A `Vec` of outputs in `top` becomes one wide port.
    pub fn lower(name: &str, top: &dyn Block) -> Result<Self, Error> {
        if let Some(fault) = identifier_fault(name) {
            return Err(Error::Name(name.into(), fault));
        }
        // A constant may be all that keeps a block from a latch or a loop, and its instances then
        // cannot be kept alike.
        Self::lower_with(name, top, true).or_else(|_| Self::lower_with(name, top, false))
    }

    fn lower_with(name: &str, top: &dyn Block, alike: bool) -> Result<Self, Error> {
        let (mut netlist, mut bodies) = collect::collect(name, top)?;
        if alike {
            leaves::make_parameters(&mut netlist, &mut bodies);
        }
        let mut resets = reset::Resets::new(&netlist);
        for (scope, body) in bodies.iter().enumerate() {
            let clocked = execute::execute(&mut netlist, scope, body)?;
            resets.apply(&mut netlist, scope, &clocked);
        }
        if netlist.ports().iter().any(|port| port.name == name) {
            return Err(Error::Name(
                name.into(),
                "one of the design's ports has that name",
            ));
        }
        let mut ports = netlist.lanes.iter().map(|lane| &lane.0);
        if let Some(port) = ports.find(|port| netlist.clock_ports().contains(&port.as_str())) {
            return Err(Error::Name(port.clone(), "it is the clock or the reset"));
        }
        let whole = netlist.clone();
        netlist.settle()?;
        while shrink::drop_stuck(&mut netlist)
            | states::drop_unreachable(&mut netlist)
            | shrink::drop_idle_invariants(&mut netlist)
        {
            netlist.settle()?;
        }
        if alike && leaves::restore(&mut netlist, &whole) {
            netlist.settle()?;
            while states::drop_unreachable(&mut netlist) {
                netlist.settle()?;
            }
        }
        inline::primitive_inputs(&mut netlist);
        inline::chains(&mut netlist);
        inline::aliases(&mut netlist);
        inline::repeated_inputs(&mut netlist);
        inline::within_rows(&mut netlist);
        netlist.settle()?;
        Ok(netlist)
    }

    /// Has each reader of a net that has a source read that instead.
    pub(super) fn rewire(&mut self, sources: &[Option<Expr>]) {
        shrink::replace(self, sources);
        shrink::remark(self);
    }

    /// Simplifies, and works out what is needed and in which order. Call it after any change.
    #[doc(hidden)]
    pub fn settle(&mut self) -> Result<(), Error> {
        shrink::shrink(self);
        let mut placed = vec![false; self.nets.len()];
        let mut order = Vec::new();
        for net in 0..self.nets.len() {
            self.place(net, &mut placed, &mut Vec::new(), &mut order)?;
        }
        self.order = order;
        Ok(())
    }

    fn place(
        &self,
        id: NetId,
        placed: &mut [bool],
        trail: &mut Vec<NetId>,
        order: &mut Vec<NetId>,
    ) -> Result<(), Error> {
        let net = &self.nets[id];
        let Driver::Logic(value) = &net.driver else {
            return Ok(());
        };
        if placed[id] || net.need == Need::None {
            return Ok(());
        }
        if let Some(start) = trail.iter().position(|&seen| seen == id) {
            let cycle = trail[start..].iter().chain([&id]).map(|&id| &self.nets[id]);
            let names: Vec<_> = cycle.map(|net| self.path(net.scope, &net.name)).collect();
            return Err(Error::Loop(names.join(" <- ")));
        }
        let mut sources = Vec::new();
        value.reads(&mut |source, _| sources.push(source));
        trail.push(id);
        for source in sources {
            self.place(source, placed, trail, order)?;
        }
        trail.pop();
        placed[id] = true;
        order.push(id);
        Ok(())
    }
}
