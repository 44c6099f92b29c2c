//! A block's own signals: ports, locals, constants and clocks.

use rust_hdl_core::prelude::AtomKind;

use super::walk::{ClockKind, Field};
use super::{Collector, flat, member_of};
use crate::hdl::clock::{HOST_CLOCK, HOST_PORTS};
use crate::hdl::expr::Expr;
use crate::hdl::lower::error::Error;
use crate::hdl::lower::symbol::{Clocked, Symbol};
use crate::hdl::netlist::{Driver, Net, NetId, ScopeId};
use crate::hdl::port::{Direction, Pin};

/// What a field's name means inside its block, and in the parent.
type Meanings = (Symbol, Option<Symbol>);

impl Collector {
    pub(super) fn field(
        &mut self,
        scope: ScopeId,
        instance: &str,
        field: &Field,
        doc: String,
    ) -> Result<(), Error> {
        let name = field.name.clone();
        let (inside, outside) = if field.clock.is_some() && name == HOST_CLOCK {
            self.host_clock(scope)
        } else if let Some(kind) = field.clock {
            clock(scope, kind, field.kind)
        } else if let Some(value) = field.value {
            self.define_states(scope, field);
            let value = Expr::labelled(value, field.width.min(32), self.label(scope, &name, doc));
            (Symbol::Value(value), None)
        } else {
            self.signal(scope, field, doc)?
        };
        if let Some((parent, symbol)) = self.netlist.scopes[scope].parent.zip(outside) {
            self.define_states(parent, field);
            self.define(parent, format!("{instance}${name}"), symbol);
        }
        self.define(scope, name, inside);
        Ok(())
    }

    /// At the top level, the second clock and its reset are pins like any other.
    fn host_clock(&mut self, scope: ScopeId) -> Meanings {
        if scope == 0 {
            self.netlist.host_pins = Some(HOST_PORTS.map(|(name, doc)| {
                let id = self.netlist.add(Net {
                    doc: doc.into(),
                    port: Some(Direction::Input),
                    ..Net::new(0, name, 1, Driver::Outside)
                });
                self.netlist.lanes.push((name.into(), id));
                Pin(self.netlist.lanes.len() - 1)
            }));
        }
        (
            Symbol::HostClock,
            Some(Symbol::ClockSink(Clocked::SecondClock)),
        )
    }

    fn signal(&mut self, scope: ScopeId, field: &Field, doc: String) -> Result<Meanings, Error> {
        let name = &field.name;
        let id = self.net(scope, name, doc, field)?;
        let port = match field.kind {
            AtomKind::InputParameter => Direction::Input,
            AtomKind::OutputParameter => Direction::Output,
            AtomKind::LocalSignal => return Ok((Symbol::Own(id), None)),
            _ => {
                let why =
                    "a tristate signal cannot be lowered: use an input, an output and an enable";
                return Err(self.unsupported(scope, &name.replace('$', "."), why));
            }
        };
        let pinout = self.pinouts.get(&scope);
        let exact = pinout.is_some_and(|pinout| pinout.exact);
        let declared = pinout.and_then(|pinout| pinout.of(name));
        let net = &mut self.netlist.nets[id];
        (net.port, net.declared) = (Some(port), declared.filter(|&width| width > 0));
        if let Some(own) = self.members.remove(&(scope, name.clone())) {
            net.heading = std::mem::replace(&mut net.doc, own);
        }
        let mut value = Expr::net(id, field.width);
        if scope == 0 {
            let width = declared
                .filter(|&width| exact || width == 0)
                .unwrap_or(field.width);
            let pin = self.narrow(id, width.min(field.width));
            let row = member_of(name).filter(|_| exact || port == Direction::Output);
            if let Some(pin) = pin {
                let port = flat(row.unwrap_or(name));
                self.netlist.nets[pin].row = Some(port.clone());
                self.netlist.lanes.push((port, pin));
            }
            value = Expr::net(id, self.netlist.nets[id].width).resize(field.width);
        }
        Ok(match port {
            Direction::Input if declared == Some(0) => {
                (Symbol::Value(value), Some(Symbol::Optional(id, 0)))
            }
            Direction::Input => (Symbol::Value(value), Some(Symbol::Sink(id))),
            Direction::Output => (Symbol::Own(id), Some(Symbol::Value(value))),
        })
    }

    /// Gives a port of the top level `width` bits, and returns the net of its pin, if it has any.
    fn narrow(&mut self, id: NetId, width: u32) -> Option<NetId> {
        let net = &mut self.netlist.nets[id];
        let whole = Expr::net(id, net.width);
        match (net.port, width) {
            _ if width == net.width => {}
            (port, 0) => {
                net.port = None;
                if port == Some(Direction::Input) {
                    net.driver = Driver::Logic(Expr::constant(0, net.width));
                }
                return None;
            }
            (Some(Direction::Input), _) => net.width = width,
            // The block may read its own output, and must see all of it.
            _ => {
                let pin = Net {
                    width,
                    driver: Driver::Logic(whole.resize(width)),
                    ..net.clone()
                };
                *net = Net {
                    row: net.row.as_ref().map(|row| format!("{row}_value")),
                    ..Net::new(
                        0,
                        &format!("{}_value", net.name),
                        net.width,
                        Driver::Outside,
                    )
                };
                return Some(self.netlist.add(pin));
            }
        }
        Some(id)
    }
}

fn clock(scope: ScopeId, clock: ClockKind, kind: AtomKind) -> Meanings {
    let sink = |what| (Symbol::Clock(None), Some(Symbol::ClockSink(what)));
    match (clock, kind) {
        (ClockKind::Domain, _) => sink(Clocked::Block(scope)),
        (ClockKind::Stock, AtomKind::InputParameter) => sink(Clocked::WithoutReset),
        (ClockKind::Stock, AtomKind::OutputParameter) => {
            (Symbol::ClockRelay, Some(Symbol::Clock(None)))
        }
        (ClockKind::Stock, _) => (Symbol::ClockRelay, None),
    }
}
