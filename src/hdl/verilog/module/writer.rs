//! The state of a module while it is printed, and the names of its signals.

use std::collections::HashMap;

use crate::hdl::clock::HOST_PORTS;
use crate::hdl::expr::Kind;
use crate::hdl::netlist::{Driver, Need, Net, NetId, ScopeId};
use crate::hdl::port::Direction;
use crate::hdl::verilog::comments::Glossary;
use crate::hdl::verilog::names::{Bit, Names};
use crate::hdl::verilog::plan::{Plan, Vector};
use crate::hdl::verilog::sizes::{Size, Sizes};
use crate::hdl::verilog::text::shout;

/// How a parent instantiates a block.
#[derive(Clone, Default)]
pub(in crate::hdl::verilog) struct Instance {
    /// Its name in the parent, once that is printed.
    pub label: String,
    pub module: String,
    /// Each parameter, and its value.
    pub parameters: Vec<(String, String)>,
    /// The names of the ports, by their first nets.
    pub ports: HashMap<NetId, String>,
    /// What is true of this instance, and not of the others that share its module.
    pub note: String,
}

/// A vector, and the signal that holds it.
#[derive(Clone, Copy)]
pub(super) struct Named<'a> {
    pub vector: &'a Vector,
    pub at: Bit,
}

pub(super) struct Writer<'a> {
    pub plan: &'a Plan<'a>,
    pub scope: ScopeId,
    /// By scope. Those of this one's children are known.
    pub instances: &'a [Instance],
    pub names: Names<'a>,
    pub glossary: Glossary<'a>,
    /// The children, in rows that one loop can instantiate. Most are alone.
    pub rows: Vec<Vec<ScopeId>>,
    /// The names of the instances so far.
    pub labels: Vec<(ScopeId, String)>,
    /// The ports, each with the register, wire or child's output that has taken its name.
    pub ports: Vec<(Named<'a>, Option<&'a Vector>)>,
    /// What the module declares in its body, and why.
    pub locals: Vec<(Named<'a>, Need)>,
    /// The wires that carry signals for proofs to and from the parent, or a child.
    pub bundles: Vec<(ScopeId, Direction, Bit)>,
    /// With this, memories take their contents from files whose names start with it.
    pub file_prefix: Option<&'a str>,
    pub files: Vec<(String, String)>,
    /// The name, words and width of each table so far.
    pub tables: Vec<(String, Vec<u32>, usize)>,
    clock: Bit,
    reset: Bit,
    host: [Option<Bit>; 2],
}

/// The children of `scope`. The members of a `Vec` are together if they are alike.
fn rows(plan: &Plan, scope: ScopeId, instances: &[Instance]) -> Vec<Vec<ScopeId>> {
    let scopes = &plan.netlist.scopes;
    let same_row =
        |a: &ScopeId, b: &ScopeId| scopes[*a].row.is_some() && scopes[*a].row == scopes[*b].row;
    let rolls = |row: &[ScopeId]| {
        let alike = |&child: &ScopeId| {
            let (own, first, module) =
                (&instances[child], &instances[row[0]], &plan.modules[child]);
            let is_bundled =
                |vector: &Vector| vector.exposed != Need::None && vector.exposed != module.need;
            (&own.module, &own.parameters, &own.note)
                == (&first.module, &first.parameters, &first.note)
                && !module.vectors.iter().any(is_bundled)
        };
        let joined = |across: Vec<&Vector>| across.iter().flat_map(|v| v.members.clone()).collect();
        let joined: Vec<_> = plan.ports_across(row).into_iter().map(joined).collect();
        row.iter().all(alike) && !plan.loops(&joined).contains(&true)
    };
    let together = |row: &[ScopeId]| match row.len() > 1 && rolls(row) {
        true => vec![row.to_vec()],
        false => row.iter().map(|&child| vec![child]).collect(),
    };
    plan.modules[scope]
        .children
        .chunk_by(same_row)
        .flat_map(together)
        .collect()
}

impl<'a> Writer<'a> {
    pub fn new(
        plan: &'a Plan<'a>,
        scope: ScopeId,
        instances: &'a [Instance],
        file_prefix: Option<&'a str>,
        sizes: Sizes,
    ) -> Self {
        let mut names = Names::new(plan.netlist, sizes);
        let module = &plan.modules[scope];
        let reset = if plan.netlist.clock_only {
            "no_reset"
        } else {
            "rst"
        };
        let [clock, reset] =
            [("clk", module.clocked), (reset, module.resets)].map(|(name, exists)| {
                let signal = names.signal(name, &[1]);
                if exists {
                    names.expect_read(signal);
                }
                signal
            });
        let mut inner = |k: usize| {
            let signal = names.signal(HOST_PORTS[k].0, &[1]);
            names.expect_read(signal);
            signal
        };
        let host = [0, 1].map(|k| (scope != 0 && module.host[k]).then(|| inner(k)));
        let mut writer = Self {
            plan,
            scope,
            instances,
            names,
            glossary: Glossary::new(plan.netlist, scope),
            rows: rows(plan, scope, instances),
            labels: Vec::new(),
            ports: Vec::new(),
            locals: Vec::new(),
            bundles: Vec::new(),
            file_prefix,
            files: Vec::new(),
            tables: Vec::new(),
            clock,
            reset,
            host,
        };
        writer.name_ports();
        if let Some(pins) = plan.netlist.host_pins.filter(|_| scope == 0) {
            writer.host = pins.map(|pin| writer.names.net(plan.netlist.lanes[pin.index()].1));
        }
        writer.name_locals();
        writer
    }

    pub fn net(&self, vector: &Vector) -> &'a Net {
        self.plan.net(vector)
    }

    /// The name of a child, or of a row of them.
    pub fn row_name(&self, row: &[ScopeId]) -> &'a str {
        let first = &self.plan.netlist.scopes[row[0]];
        (first.row.as_ref().filter(|_| row.len() > 1)).unwrap_or(&first.name)
    }

    /// The vectors that cross the boundary of `scope` in `direction`, for `need`.
    pub fn crossing(&self, scope: ScopeId, direction: Direction, need: Need) -> Vec<&'a Vector> {
        let vectors = self.plan.modules[scope].vectors.iter();
        (vectors.filter(|v| v.exposed == need && self.net(v).port == Some(direction))).collect()
    }

    pub fn clock(&mut self) -> String {
        self.names.read(self.clock, 1)
    }

    pub fn reset(&mut self) -> String {
        self.names.read(self.reset, 1)
    }

    /// The second clock if `k` is 0, and its reset if it is 1.
    pub fn host(&mut self, k: usize) -> String {
        let signal = self.host[k].expect("the plan gives a module what is used inside it");
        self.names.read(signal, 1)
    }

    /// The first line of a clocked block, without its indent.
    pub fn on_clock(&mut self) -> String {
        format!("always @(posedge {}) begin\n", self.clock())
    }

    /// `doc` for this design. `owner` is the net that it describes, if any.
    pub fn reword(&self, doc: &str, owner: &str) -> String {
        let printed = |id| self.names.net(id).map(|at| self.names.name(at));
        self.glossary.reword(doc, owner, printed)
    }

    fn name_ports(&mut self) {
        let module = &self.plan.modules[self.scope];
        let mut ports: Vec<_> = module
            .vectors
            .iter()
            .filter(|v| v.exposed == module.need)
            .collect();
        if self.scope == 0 {
            let lanes = &self.plan.netlist.lanes;
            ports.sort_by_key(|port| lanes.iter().position(|lane| lane.1 == port.members[0]));
        }
        for &vector in &ports {
            let at = self.names.name_nets(&vector.name, &vector.members);
            let source = self.source(vector, &ports);
            if let Some(source) = source {
                self.names.place(&source.members, at);
            }
            if self.net(vector).port == Some(Direction::Input) {
                self.names.expect_read(at);
            }
            self.ports.push((Named { vector, at }, source));
        }
    }

    /// What `port` only repeats, if that can take the port's name.
    fn source(&self, port: &Vector, ports: &[&Vector]) -> Option<&'a Vector> {
        let repeated = |port: &Vector| -> Option<Vec<NetId>> {
            let values = self
                .plan
                .values(port)
                .filter(|_| self.net(port).port == Some(Direction::Output))?;
            let net = |kind: &Kind| {
                if let Kind::Net(id) = kind {
                    Some(*id)
                } else {
                    None
                }
            };
            values.iter().map(|value| net(value.kind())).collect()
        };
        let members = repeated(port)?;
        let first = &self.plan.netlist.nets[members[0]];
        let vectors = &self.plan.modules[first.scope].vectors;
        let source = vectors.iter().find(|vector| vector.members == members)?;
        // Yosys ignores `anyconst` on a port.
        let is_arbitrary = matches!(first.driver, Driver::Register(storage) if storage.arbitrary);
        if self.names.net(members[0]).is_some() || first.parameter || is_arbitrary {
            return None;
        }
        if first.scope != self.scope {
            let is_alone = self.rows.contains(&vec![first.scope]);
            return (is_alone && source.exposed == port.exposed).then_some(source);
        }
        // A member of an interface is named for the neighbour, which would mislead about a signal
        // that does more here.
        let uses = self.plan.feeds[members[0]].len();
        if !self.net(port).heading.is_empty() && uses > if first.width > 1 { 1 } else { 3 } {
            return None;
        }
        // A name that is one of several would mislead, unless it says the same.
        let mut rivals = ports
            .iter()
            .filter(|other| **other != port && repeated(other).as_ref() == Some(&members));
        let fits = rivals.next().is_none() || port.name.ends_with(&source.name);
        (fits && source.exposed == Need::None && first.need == port.exposed).then_some(source)
    }

    fn name_locals(&mut self) {
        let (plan, exists) = (self.plan, self.plan.modules[self.scope].need);
        for vector in &plan.modules[self.scope].vectors {
            let net = self.net(vector);
            let is_passed_on = net.port == Some(Direction::Output)
                && net.need < exists
                && vector.members.iter().all(|&id| !plan.read_inside[id]);
            match &net.driver {
                _ if self.names.net(vector.members[0]).is_some() || is_passed_on => {}
                Driver::Logic(value) if net.parameter => {
                    let at = self.names.name_nets(&shout(&vector.name), &vector.members);
                    self.names.expect_read(at);
                    let title = value.title().cloned().unwrap_or_default();
                    self.names.sizes.text(Size::Parameter {
                        name: self.names.name(at),
                        doc: title.doc,
                        value: value.value().unwrap_or(0),
                        width: net.width,
                        hex: title.hex,
                    });
                }
                _ => self.local(&vector.name, &[vector], net.need),
            }
        }
        for row in self.rows.clone() {
            let bundled = self
                .crossing(row[0], Direction::Output, Need::Proof)
                .into_iter();
            let bundled = bundled.filter(|_| plan.modules[row[0]].need == Need::Hardware);
            for across in plan
                .ports_across(&row)
                .into_iter()
                .chain(bundled.map(|v| vec![v]))
            {
                let (vector, instance) = (across[0], self.row_name(&row));
                if self.net(vector).port != Some(Direction::Output)
                    || self.names.net(vector.members[0]).is_some()
                {
                    continue;
                }
                let rest = vector.name.strip_prefix(instance);
                let repeats = rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('_'));
                let name = match repeats && !self.names.taken.contains(&vector.name) {
                    true => vector.name.clone(),
                    false => format!("{instance}_{}", vector.name),
                };
                self.local(&name, &across, vector.exposed);
            }
        }
    }

    /// Declares one signal for `vectors`, which lie side by side.
    fn local(&mut self, name: &str, vectors: &[&'a Vector], need: Need) {
        let members: Vec<_> = vectors.iter().flat_map(|v| v.members.clone()).collect();
        let at = self.names.name_nets(name, &members);
        if need == Need::Hardware {
            self.names.expect_read(at);
        }
        self.locals.push((
            Named {
                vector: vectors[0],
                at,
            },
            need,
        ));
    }
}
