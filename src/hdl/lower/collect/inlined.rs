//! Registers, memories and properties, which become part of the block that holds them.

use std::collections::HashMap;

use super::Collector;
use super::walk::Tree;
use crate::hdl::clock::HOST_CLOCK;
use crate::hdl::expr::Expr;
use crate::hdl::keywords::identifier_fault;
use crate::hdl::lower::error::Error;
use crate::hdl::lower::symbol::{Clocked, Symbol};
use crate::hdl::netlist::{Driver, Memory, Net, NetId, Property, ScopeId, Shape, Stmt, WritePort};
use crate::hdl::primitive::{Primitive, Stance};

impl Collector {
    pub(super) fn primitive(
        &mut self,
        scope: ScopeId,
        what: Primitive,
        tree: &Tree,
        doc: String,
    ) -> Result<(), Error> {
        let symbol = |field: &str| format!("{}${field}", tree.name);
        let mut clocked = Clocked::WithoutReset;
        match what {
            Primitive::About(_)
            | Primitive::Titles(_)
            | Primitive::Members(_)
            | Primitive::Hex
            | Primitive::Pinout(_) => {}
            Primitive::Unbound(name) => {
                return Err(Error::Undriven(self.netlist.path(scope, &name)));
            }
            Primitive::Domain => {
                let reset = self.ports(scope, tree)?["reset"];
                self.define(scope, tree.name.clone(), Symbol::Clock(Some(reset)));
            }
            Primitive::Table(shape) => {
                let ports = self.ports(scope, tree)?;
                let address = Expr::net(ports["address"], shape.address_bits());
                let word = Expr::lookup(shape.contents.into(), shape.width, &address);
                self.netlist.nets[ports["data"]].driver = Driver::Logic(word);
                let value = Symbol::Value(Expr::net(ports["data"], shape.width));
                self.bodies[scope].symbols.insert(symbol("data"), value);
            }
            Primitive::Unset => {
                return Err(self.unsupported(scope, &tree.name, "the constant was never set"));
            }
            Primitive::Register { width, storage } => {
                let Some(q) = tree.field("q") else {
                    return Ok(());
                };
                let id = self.net(scope, &tree.name, doc, q)?;
                let net = &mut self.netlist.nets[id];
                net.driver = Driver::Register(storage);
                net.width = width.max(1);
                let value = if width == 0 {
                    Expr::bit(false)
                } else {
                    Expr::net(id, width)
                };
                self.define(scope, symbol("q"), Symbol::Value(value.resize(q.width)));
                let next = match q.has_fields {
                    true => Symbol::Sink(self.next_wire(id)),
                    false => Symbol::Next(id),
                };
                self.define(scope, symbol("d"), next);
                clocked = Clocked::Register(id);
            }
            Primitive::Memory(mut shape) => {
                shape.two_clocks &= self.netlist.host_pins.is_some();
                let ports = self.ports(scope, tree)?;
                self.memory(scope, tree, shape, doc, &ports)?;
            }
            Primitive::Property(stance) => {
                let ports = self.ports(scope, tree)?;
                let optional = Symbol::Optional(ports["when"], 1);
                self.bodies[scope].symbols.insert(symbol("when"), optional);
                self.netlist.properties.push(Property {
                    scope,
                    name: self.printed(scope, &tree.name),
                    doc,
                    assumed: stance == Stance::Assumed,
                    is_invariant: stance == Stance::Invariant,
                    when: Expr::net(ports["when"], 1),
                    holds: Expr::net(ports["holds"], 1),
                });
            }
        }
        for field in tree.fields.iter().filter(|field| field.clock.is_some()) {
            let clocked = match field.name == HOST_CLOCK {
                true => Clocked::SecondClock,
                false => clocked,
            };
            self.define(scope, symbol(&field.name), Symbol::ClockSink(clocked));
        }
        Ok(())
    }

    /// A wire for a register's next value, so that its fields can be assigned one by one.
    fn next_wire(&mut self, register: NetId) -> NetId {
        let Net {
            scope,
            name,
            width,
            row,
            ..
        } = self.netlist.nets[register].clone();
        let wire = self.netlist.add(Net {
            row: row.map(|row| format!("{row}_next")),
            ..Net::new(scope, &format!("{name}_next"), width, Driver::Outside)
        });
        let assignment = Stmt::Assign(register, Expr::net(wire, width));
        self.netlist.scopes[scope].clocked.push(assignment);
        wire
    }

    /// Makes a net in `scope` for each port of an inlined primitive.
    fn ports<'a>(
        &mut self,
        scope: ScopeId,
        tree: &'a Tree,
    ) -> Result<HashMap<&'a str, NetId>, Error> {
        let mut ports = HashMap::new();
        for field in tree.fields.iter().filter(|field| field.clock.is_none()) {
            let name = format!("{}${}", tree.name, field.name);
            let id = self.net(scope, &name, String::new(), field)?;
            self.define(scope, name, Symbol::Sink(id));
            ports.insert(field.name.as_str(), id);
        }
        Ok(ports)
    }

    fn memory(
        &mut self,
        scope: ScopeId,
        tree: &Tree,
        shape: Shape,
        doc: String,
        ports: &HashMap<&str, NetId>,
    ) -> Result<(), Error> {
        let name = self.printed(scope, &tree.name);
        if let Some(fault) = identifier_fault(&name) {
            return Err(Error::Name(self.netlist.path(scope, &name), fault));
        }
        if !(1..=32).contains(&shape.width)
            || shape.depth == 0
            || shape.lanes() * shape.lane != shape.width
        {
            let why = "a memory needs at least one word, of 1 to 32 bits in whole lanes";
            return Err(self.unsupported(scope, &name, why));
        }
        let nets = &self.netlist.nets;
        let port = |name: &str, width: u32| {
            ports
                .get(name)
                .map(|&id| Expr::net(id, nets[id].width).resize(width))
        };
        let address = |name: &str| {
            let own = port(name, shape.address_bits());
            own.or_else(|| port("address", shape.address_bits()))
                .unwrap_or_else(|| Expr::bit(false))
        };
        let write = (port("write", 1).or_else(|| port("write_enable", 1)))
            .zip(port("write_data", shape.width));
        let write = write.map(|(enable, data)| WritePort {
            enable,
            lanes: port("write_lanes", shape.lanes()).unwrap_or_else(|| Expr::bit(true)),
            address: address("write_address"),
            data,
        });
        let single_port = write.is_some() && ports.contains_key("address");
        let idle = write.as_ref().filter(|_| single_port);
        let read = port("read", 1).or_else(|| idle.map(|write| write.enable.inverted()));
        let output = if ports.contains_key("data") {
            "data"
        } else {
            "read_data"
        };
        let data = ports[output];
        let value = Expr::net(data, shape.width).resize(nets[data].width);
        let memory = Memory {
            name,
            doc,
            data,
            read: read.unwrap_or_else(|| Expr::bit(true)),
            read_address: address("read_address"),
            write,
            single_port,
            shape,
        };
        self.netlist.nets[data].width = memory.shape.width;
        self.netlist.nets[data].driver = Driver::Memory(self.netlist.memories.len());
        self.netlist.memories.push(memory);
        let symbols = &mut self.bodies[scope].symbols;
        symbols.insert(format!("{}${output}", tree.name), Symbol::Value(value));
        Ok(())
    }
}
