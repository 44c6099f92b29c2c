//! Turns rust-hdl structs into a [`Netlist`].
//!
//! `collect` walks the hierarchy, `execute` runs each block's statements symbolically, and
//! `shrink` folds constants and removes every bit that cannot be set or is never read.

mod collect;
mod error;
mod execute;
mod reset;
mod shrink;
mod state;
mod symbol;
mod translate;
mod users;

use rust_hdl_core::block::Block;

pub use self::error::Error;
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
        let (mut netlist, bodies) = collect::collect(name, top)?;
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
        netlist.settle()?;
        shrink::inline_primitive_inputs(&mut netlist);
        shrink::inline_aliases(&mut netlist);
        shrink::inline_chains(&mut netlist);
        netlist.settle()?;
        Ok(netlist)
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
