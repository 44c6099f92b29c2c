//! Makes an assembly a rust-hdl block, as the derive macros do for a struct.

use std::collections::HashMap;

use rust_hdl_core::ast::{VerilogExpression, VerilogStatement};
use rust_hdl_core::prelude::*;

use super::{Assembly, Contact, Lane, Member, Note, Source, Wire};
use crate::hdl::clock::{Domain, HOST_CLOCK};
use crate::hdl::port;
use crate::hdl::primitive::{Primitive, inert_block};

impl Assembly {
    fn expression(&self, wire: Wire, paths: &Paths) -> VerilogExpression {
        let literal = |value: u32| VerilogExpression::Literal(value.into());
        match &self.sources[wire.0] {
            Source::Constant(value) => literal(*value),
            Source::Port(lane) => VerilogExpression::Signal(self.lanes[*lane].name.clone()),
            Source::Part(contact) => paths.signal(contact),
            Source::Later(wire) => wire.map_or(literal(0), |wire| self.expression(wire, paths)),
            Source::Field { of, lsb, width } => VerilogExpression::Slice(
                Box::new(self.expression(*of, paths)),
                *width as usize,
                Box::new(literal(*lsb)),
            ),
        }
    }
}

impl Logic for Assembly {
    fn update(&mut self) {
        let host = match self.split_lanes().0 {
            [clk, rst] => Domain {
                clk: clk.value == 1,
                rst: rst.value == 1,
            },
            _ => self.clock.val(),
        };
        for Member { set_clocks, .. } in &self.parts {
            set_clocks(self.clock.val(), host);
        }
        for (contact, wire) in &self.feeds {
            let value = self.value(*wire);
            (contact.reach)(contact.index, &mut |leaf| leaf.set(value));
        }
    }

    fn hdl(&self) -> Verilog {
        let mut paths = Paths::default();
        let named = VerilogExpression::Signal;
        let mut statements = Vec::new();
        for Member {
            name,
            block,
            clocks,
            ..
        } in &self.parts
        {
            block.borrow().accept(name, &mut paths);
            for (port, clock) in *clocks {
                statements.push((named(format!("{name}${port}")), named((*clock).into())));
            }
        }
        for (contact, wire) in &self.feeds {
            statements.push((paths.signal(contact), self.expression(*wire, &paths)));
        }
        for lane in &self.lanes {
            let value = lane.driver.map(|wire| self.expression(wire, &paths));
            statements.extend(value.map(|value| (named(lane.name.clone()), value)));
        }
        let assign = |(target, value)| VerilogStatement::Assignment(target, value);
        Verilog::Combinatorial(statements.into_iter().map(assign).collect())
    }
}

impl Block for Assembly {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {
        self.update();
        self.clock.update_all();
        for Member { block, .. } in &self.parts {
            block.borrow_mut().update_all();
        }
    }

    fn has_changed(&self) -> bool {
        self.clock.has_changed()
            || self
                .parts
                .iter()
                .any(|part| part.block.borrow().has_changed())
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        self.about.accept("about", probe);
        self.clock.accept("clock", probe);
        if let Some(clock) = &self.host_clock {
            clock.accept(HOST_CLOCK, probe);
        }
        for (wire, name) in &self.declared {
            if matches!(self.sources[wire.0], Source::Later(None)) {
                Unbound(name).accept(name, probe);
            }
        }
        for lane in self.split_lanes().1 {
            probe.visit_atom(&lane.name, lane);
        }
        for Member { name, block, .. } in &self.parts {
            block.borrow().accept(name, probe);
        }
        probe.visit_end_scope(name, self);
    }
}

/// The hierarchical name of every signal, by identity.
#[derive(Default)]
struct Paths {
    stack: Vec<String>,
    names: HashMap<usize, String>,
}

impl Paths {
    fn signal(&self, contact: &Contact) -> VerilogExpression {
        let name = self.names.get(&contact.identity);
        VerilogExpression::Signal(name.map_or("a port of another assembly", |n| n).into())
    }
}

impl Probe for Paths {
    fn visit_start_scope(&mut self, name: &str, _: &dyn Block) {
        self.stack.push(name.into());
    }

    fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
        self.stack.push(name.into());
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        self.names
            .insert(atom.id(), format!("{}${name}", self.stack.join("$")));
    }

    fn visit_end_namespace(&mut self, _: &str, _: &dyn Block) {
        self.stack.pop();
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.stack.pop();
    }
}

impl Logic for Note {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        Primitive::About(self.0.clone()).into_hdl()
    }
}

inert_block!(Note);

struct Unbound<'a>(&'a str);

impl Logic for Unbound<'_> {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        Primitive::Unbound(self.0.into()).into_hdl()
    }
}

inert_block!(Unbound<'_>);

impl Lane {
    fn direction(&self) -> port::Direction {
        self.driver
            .map_or(port::Direction::Input, |_| port::Direction::Output)
    }
}

impl Atom for Lane {
    fn bits(&self) -> usize {
        self.width as usize
    }

    fn connected(&self) -> bool {
        true
    }

    fn changed(&self) -> bool {
        false
    }

    fn kind(&self) -> AtomKind {
        match self.direction() {
            port::Direction::Input => AtomKind::InputParameter,
            port::Direction::Output => AtomKind::OutputParameter,
        }
    }

    fn descriptor(&self) -> TypeDescriptor {
        TypeDescriptor {
            name: "port".into(),
            kind: TypeKind::Bits(self.bits()),
        }
    }

    fn vcd(&self) -> VCDValue {
        self.value.to_bits::<32>().vcd()
    }

    fn id(&self) -> usize {
        self.identity
    }

    fn verilog(&self) -> VerilogLiteral {
        self.value.into()
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}
