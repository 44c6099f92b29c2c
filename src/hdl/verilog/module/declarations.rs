//! Prints a module's ports, signals and continuous assignments.

use super::writer::{Named, Writer};
use crate::hdl::clock::HOST_PORTS;
use crate::hdl::expr::Expr;
use crate::hdl::netlist::{Driver, Need, Storage};
use crate::hdl::port::Direction;
use crate::hdl::verilog::comments::sentences;
use crate::hdl::verilog::names::Bit;
use crate::hdl::verilog::plan::Vector;
use crate::hdl::verilog::text::{self, Item, documented};

impl Writer<'_> {
    /// The list of ports.
    pub(super) fn header(&mut self) -> String {
        let module = &self.plan.modules[self.scope];
        let mut items = Vec::new();
        // The top level's second clock is among its pins.
        let [host_clock, host_reset] = [0, 1].map(|k| {
            (
                HOST_PORTS[k].0,
                module.host[k] && self.scope != 0,
                HOST_PORTS[k].1,
            )
        });
        for (name, exists, doc) in [
            ("clk", module.clocked, ""),
            ("rst", module.resets, "Synchronous, active high."),
            host_clock,
            host_reset,
        ] {
            items.extend(exists.then(|| Item::new(format!("input  wire {:<7} {name}", ""), doc)));
        }
        for (Named { vector, at }, source) in self.ports.clone() {
            let net = self.net(vector);
            let own = source.filter(|source| self.net(source).scope == self.scope);
            let mut doc = self.reword(&net.doc, &net.name);
            if let Some(source) = own {
                // Its first sentence would only say again what the port's does.
                let more = self.reword(&self.net(source).doc, "");
                let more = sentences(&more)
                    .into_iter()
                    .skip(usize::from(!doc.is_empty()));
                let more: String = more
                    .filter(|sentence| !doc.contains(sentence.trim()))
                    .collect();
                doc = format!("{doc} {more}");
            }
            let code = match net.port {
                Some(Direction::Input) => format!("input  wire {}", self.names.declare(at)),
                _ => self.declaration("output ", own.unwrap_or(vector), at),
            };
            items.push(Item {
                heading: self.reword(&net.heading, ""),
                ..Item::new(code, doc.trim())
            });
        }
        items.extend(self.formal_ports());
        text::list(&items, "    ")
    }

    /// A `wire`, or a `reg` with its attributes and initial value.
    fn declaration(&mut self, direction: &str, vector: &Vector, at: Bit) -> String {
        let shape = self.names.declare(at);
        let storage = match self.net(vector).driver {
            Driver::Register(storage) => storage,
            Driver::Memory(_) => Storage::default(),
            _ => return format!("{direction}wire {shape}"),
        };
        if storage.arbitrary {
            return format!("(* anyconst *) reg {shape}");
        }
        let mark = if storage.synchronises {
            "(* ASYNC_REG = \"TRUE\" *) "
        } else {
            ""
        };
        let initial = self.starts(vector, |storage| storage.initial);
        let initial = initial.map(|values| format!(" = {}", self.names.starting(None, &values)));
        format!(
            "{mark}{direction}reg  {shape}{}",
            initial.unwrap_or_default()
        )
    }

    /// The reset or initial value of each member of a register.
    pub(super) fn starts(
        &self,
        vector: &Vector,
        which: fn(Storage) -> Option<u32>,
    ) -> Option<Vec<Expr>> {
        let value = |&id: &usize| {
            let net = &self.plan.netlist.nets[id];
            match net.driver {
                Driver::Register(storage) => Some(Expr::constant(which(storage)?, net.width)),
                _ => None,
            }
        };
        vector.members.iter().map(value).collect()
    }

    /// The registers, and the wires.
    pub(super) fn declarations(&mut self, need: Need) -> (String, String) {
        let (mut registers, mut wires) = (String::new(), String::new());
        for (Named { vector, at }, _) in self
            .locals
            .clone()
            .into_iter()
            .filter(|local| local.1 == need)
        {
            let net = self.net(vector);
            let doc = match net.scope == self.scope {
                true => self.reword(&net.doc, &net.name),
                false => String::new(),
            };
            let code = self.declaration("", vector, at) + ";";
            *match net.driver {
                Driver::Register(_) | Driver::Memory(_) => &mut registers,
                _ => &mut wires,
            } += &documented(&code, &doc, "  ");
        }
        (registers, wires)
    }

    /// The module's own wires, and then its outputs.
    pub(super) fn assignments(&mut self, need: Need) -> String {
        let locals = self.locals.iter().map(|local| (local.0.vector, local.0.at));
        let ports =
            (self.ports.iter()).map(|(port, source)| (source.unwrap_or(port.vector), port.at));
        let mut out = String::new();
        for (vector, at) in locals.chain(ports).collect::<Vec<_>>() {
            let net = self.net(vector);
            if let Some(values) = self.plan.values(vector)
                && (net.scope, net.need) == (self.scope, need)
                && net.port != Some(Direction::Input)
            {
                out += &self.names.drive(at, Some(vector.members[0]), &values);
            }
        }
        out
    }
}
