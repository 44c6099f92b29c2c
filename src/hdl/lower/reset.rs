//! Resets that come from a `ClockDomain`, and not from the top level's `rst`.
//!
//! Such a reset is an ordinary signal: a port of each block below, and the last word on each of
//! their registers.

use super::symbol::Clocked;
use crate::hdl::expr::{Expr, Op};
use crate::hdl::netlist::{Driver, Net, NetId, Netlist, ScopeId, Stmt, Storage};
use crate::hdl::port::Direction;

/// For each scope, the net that is the reset of its `ClockIn`, if `rst` is not.
pub(super) struct Resets(Vec<Option<NetId>>);

impl Resets {
    pub fn new(netlist: &Netlist) -> Self {
        Self(vec![None; netlist.scopes.len()])
    }

    /// Applies the resets in `scope`, whose parent has been through this. `clocked` lists what it
    /// clocks, each with the reset of its `ClockDomain` if it is on one.
    pub fn apply(
        &mut self,
        netlist: &mut Netlist,
        scope: ScopeId,
        clocked: &[(Clocked, Option<NetId>)],
    ) {
        for &(target, domain) in clocked {
            let Some(reset) = domain.or(self.0[scope]).map(|id| Expr::net(id, 1)) else {
                continue;
            };
            match target {
                Clocked::Block(child) => {
                    self.0[child] = Some(netlist.add(Net {
                        doc: "Synchronous, active high.".into(),
                        port: Some(Direction::Input),
                        ..Net::new(child, "reset", 1, Driver::Logic(reset))
                    }));
                }
                Clocked::Register(id) => {
                    let net = &mut netlist.nets[id];
                    if let Driver::Register(storage) = &mut net.driver
                        && let Some(value) = storage.reset.take()
                    {
                        let then = vec![Stmt::Assign(id, Expr::constant(value, net.width))];
                        let last = Stmt::If(reset, then, Vec::new());
                        netlist.scopes[scope].clocked.push(last);
                    }
                }
                Clocked::WithoutReset | Clocked::SecondClock => {}
            }
        }
        if let Some(reset) = self.0[scope] {
            guard_properties(netlist, scope, &Expr::net(reset, 1));
        }
    }
}

/// No property applies during reset, or before the first.
fn guard_properties(netlist: &mut Netlist, scope: ScopeId, reset: &Expr) {
    let storage = Storage {
        initial: Some(0),
        ..Storage::default()
    };
    let seen = netlist.add(Net::new(scope, "was_reset", 1, Driver::Register(storage)));
    let set = vec![Stmt::Assign(seen, Expr::bit(true))];
    (netlist.scopes[scope].clocked).push(Stmt::If(reset.clone(), set, Vec::new()));
    let running = Expr::binary(Op::And, &Expr::net(seen, 1), &reset.inverted());
    for property in netlist.properties.iter_mut().filter(|p| p.scope == scope) {
        property.when = Expr::binary(Op::And, &running, &property.when);
    }
}
