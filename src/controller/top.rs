//! An assembly in which every port has a role.

use std::ops::{Deref, DerefMut};

use super::role::{CorePort, Role};
use crate::blocks::crossing::Handover;
use crate::end;
use crate::hdl::prelude::{Input, Output, Synth};
use crate::hdl::{Assembly, Direction, End, Signals, Wire};

/// The top level. Its methods for ports hide the assembly's, which take no role.
pub struct Top {
    assembly: Assembly,
    ports: Vec<CorePort>,
}

impl Top {
    /// With `two_clocks`, the bus has its own.
    pub fn new(doc: &str, two_clocks: bool) -> Self {
        let mut top = Self {
            assembly: match two_clocks {
                true => Assembly::with_host_clock(doc),
                false => Assembly::new(doc),
            },
            ports: Vec::new(),
        };
        top.record(Role::CLOCK, "clk", Direction::Input, 1);
        top.record(Role::RESET, "rst", Direction::Input, 1);
        if two_clocks {
            top.record(Role::ON_CHIP_BUS, "host_clk", Direction::Input, 1);
            top.record(Role::ON_CHIP_BUS, "host_rst", Direction::Input, 1);
        }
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

    /// The signals of `slave`, as `unbundle` gives them, on the other side of `crossing`. Its inputs
    /// are `valid` and then the request, and its outputs `ready` and then the answer.
    pub fn across<P>(&mut self, name: &str, crossing: Handover, slave: End<P>) -> Signals {
        let crossing = self.add_crossing(name, crossing, |b| [&mut b.clock, &mut b.host_clock]);
        let far = self.unbundle(slave);
        let inputs = Vec::from_iter(far.inputs.iter().map(|_| self.declare(name)));
        self.feed(end!(crossing.valid), inputs[0]);
        self.drive(far.inputs[0], end!(crossing.far_valid));
        for k in 0..inputs.len() - 1 {
            self.feed(end!(crossing.request[k]), inputs[k + 1]);
            self.drive(far.inputs[k + 1], end!(crossing.far_request[k]));
        }
        self.feed(end!(crossing.far_ready), far.outputs[0]);
        let mut outputs = vec![self.wire(end!(crossing.ready))];
        for k in 0..far.outputs.len() - 1 {
            self.feed(end!(crossing.far_answer[k]), far.outputs[k + 1]);
            outputs.push(self.wire(end!(crossing.answer[k])));
        }
        Signals { inputs, outputs }
    }

    /// Connects a port to the signals of its opposite.
    pub fn attach<P>(&mut self, end: End<P>, other: &Signals) {
        let own = self.unbundle(end);
        let forth = other.inputs.iter().zip(&own.outputs);
        for (&input, &output) in forth.chain(own.inputs.iter().zip(&other.outputs)) {
            self.bind(input, output);
        }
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
