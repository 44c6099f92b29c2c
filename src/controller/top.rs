//! An assembly in which every port has a role.

use std::ops::{Deref, DerefMut};

use super::role::{CorePort, Role};
use crate::hdl::prelude::{Input, Output, Synth};
use crate::hdl::{Assembly, Direction, End, Wire};

/// The top level. Its methods for ports hide the assembly's, which take no role.
pub struct Top {
    assembly: Assembly,
    ports: Vec<CorePort>,
}

impl Top {
    pub fn new(doc: &str) -> Self {
        let mut top = Self {
            assembly: Assembly::new(doc),
            ports: Vec::new(),
        };
        top.record(Role::CLOCK, "clk", Direction::Input, 1);
        top.record(Role::RESET, "rst", Direction::Input, 1);
        top
    }

    pub fn finish(self) -> (Assembly, Vec<CorePort>) {
        (self.assembly, self.ports)
    }

    fn record(&mut self, role: Role, name: &str, direction: Direction, width: u32) {
        self.ports.push(CorePort {
            name: name.into(),
            direction,
            width,
            role,
        });
    }

    pub fn input(&mut self, role: Role, name: &str, width: u32, doc: &str) -> Wire {
        self.record(role, name, Direction::Input, width);
        self.assembly.input(name, width, doc)
    }

    pub fn input_to<T: Synth>(
        &mut self,
        role: Role,
        name: &str,
        width: u32,
        doc: &str,
        end: End<Input<T>>,
    ) {
        let wire = self.input(role, name, width, doc);
        self.feed(end, wire);
    }

    pub fn output(&mut self, role: Role, name: &str, width: u32, doc: &str, wire: Wire) {
        self.record(role, name, Direction::Output, width);
        self.assembly.output(name, width, doc, wire);
    }

    pub fn output_from<T: Synth>(
        &mut self,
        role: Role,
        name: &str,
        width: u32,
        doc: &str,
        end: End<Output<T>>,
    ) {
        let wire = self.wire(end);
        self.output(role, name, width, doc, wire);
    }

    pub fn wide_output(&mut self, role: Role, name: &str, doc: &str, pieces: &[(u32, Wire)]) {
        let width = pieces.iter().map(|piece| piece.0).sum();
        self.record(role, name, Direction::Output, width);
        self.assembly.wide_output(name, doc, pieces);
    }

    /// Binds declared wires to zero, where this design has nothing to drive them.
    pub fn tie_low(&mut self, wires: &[Wire]) {
        let zero = self.constant(0);
        for &wire in wires {
            self.bind(wire, zero);
        }
    }
}

impl Deref for Top {
    type Target = Assembly;

    fn deref(&self) -> &Assembly {
        &self.assembly
    }
}

impl DerefMut for Top {
    fn deref_mut(&mut self) -> &mut Assembly {
        &mut self.assembly
    }
}
