//! The width-exact netlist: what the emitter prints and the engines run.

pub use super::expr::NetId;
use super::expr::{Expr, Op};
use super::port::{Direction, Pin, Port};
pub use super::primitive::{Shape, Storage};

/// An index into [`Netlist::scopes`]. The top level is 0.
pub type ScopeId = usize;

/// What a net is needed for. The order is that of need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// Nothing: it leaves no Verilog.
    None,
    /// Only properties.
    Proof,
    /// The core's outputs.
    Hardware,
}

/// Where a net's value comes from.
#[derive(Clone, Debug)]
pub enum Driver {
    /// An input of the top level.
    Outside,
    Logic(Expr),
    /// Assigned in its scope's [`Scope::clocked`].
    Register(Storage),
    /// The word last read from that entry of [`Netlist::memories`].
    Memory(usize),
}

/// A signal of up to 32 bits. A port of a block is one net, which its parent sees too.
#[derive(Clone, Debug)]
pub struct Net {
    pub scope: ScopeId,
    pub name: String,
    pub doc: String,
    /// For a member of an interface: the doc comment of the field that holds the interface.
    pub heading: String,
    pub width: u32,
    pub port: Option<Direction>,
    /// The names of its values, if it holds an enum. One that it never has is empty.
    pub states: Vec<String>,
    pub driver: Driver,
    pub need: Need,
    /// The name of the `Vec` that it is a member of.
    pub row: Option<String>,
    /// For a port: the width that its block's `Pinout` gives it.
    pub declared: Option<u32>,
    /// It is a constant that differs between the instances of its block.
    pub parameter: bool,
    /// For a port or a parameter: why it stays whatever this instance makes of it, so that the
    /// instances of its block can share a module.
    pub kept: Need,
}

impl Net {
    /// A signal inside a block, with no comment.
    pub fn new(scope: ScopeId, name: &str, width: u32, driver: Driver) -> Self {
        Self {
            scope,
            name: name.into(),
            doc: String::new(),
            heading: String::new(),
            width,
            port: None,
            states: Vec::new(),
            driver,
            need: Need::Hardware,
            row: None,
            declared: None,
            parameter: false,
            kept: Need::None,
        }
    }
}

/// What happens to registers at a clock. Later assignments win.
#[derive(Clone, Debug, PartialEq)]
pub enum Stmt {
    Assign(NetId, Expr),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    /// Subject, arms by value, default.
    Case(Expr, Vec<(u32, Vec<Stmt>)>, Vec<Stmt>),
}

/// One instance of a block.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// The field that holds it.
    pub name: String,
    /// The name of the `Vec` that it is a member of.
    pub row: Option<String>,
    /// The Rust type.
    pub block: String,
    pub doc: String,
    /// What follows `doc` for this instance.
    pub note: String,
    /// The doc comment of the field that holds it.
    pub role: String,
    pub parent: Option<ScopeId>,
    /// Its registers, its properties and its memories' reads are on `host_clk` and `host_rst`.
    pub on_host_clock: bool,
    pub clocked: Vec<Stmt>,
}

/// The write side of a memory.
#[derive(Clone, Debug)]
pub struct WritePort {
    pub enable: Expr,
    /// One bit for each lane.
    pub lanes: Expr,
    pub address: Expr,
    pub data: Expr,
}

#[derive(Clone, Debug)]
pub struct Memory {
    pub name: String,
    pub doc: String,
    pub shape: Shape,
    /// The net that holds the word last read. The memory shares its scope and need.
    pub data: NetId,
    pub read: Expr,
    pub read_address: Expr,
    pub write: Option<WritePort>,
    /// Reads exactly when it does not write, at the same address.
    pub single_port: bool,
}

/// An assertion or an assumption.
#[derive(Clone, Debug)]
pub struct Property {
    pub scope: ScopeId,
    pub name: String,
    pub doc: String,
    pub assumed: bool,
    /// It goes if nothing reads its block.
    pub is_invariant: bool,
    pub when: Expr,
    pub holds: Expr,
}

/// A design lowered from rust-hdl structs, with every width exact and all unused logic removed.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Netlist {
    #[doc(hidden)]
    pub name: String,
    #[doc(hidden)]
    pub scopes: Vec<Scope>,
    #[doc(hidden)]
    pub nets: Vec<Net>,
    #[doc(hidden)]
    pub memories: Vec<Memory>,
    #[doc(hidden)]
    pub properties: Vec<Property>,
    /// Every needed [`Driver::Logic`] net, each after those it reads.
    #[doc(hidden)]
    pub order: Vec<NetId>,
    /// The net behind each [`Pin`], and the name of its port.
    #[doc(hidden)]
    pub lanes: Vec<(String, NetId)>,
    /// The top level has rust-hdl's own clock, and so no `rst`.
    #[doc(hidden)]
    pub clock_only: bool,
    /// The pins of `host_clk` and `host_rst`, if there is a second clock.
    #[doc(hidden)]
    pub host_pins: Option<[Pin; 2]>,
}

impl Stmt {
    /// Visits every assignment, with the conditions and subjects that lead to it.
    pub fn assignments<'a>(
        body: &'a [Stmt],
        path: &mut Vec<&'a Expr>,
        visit: &mut impl FnMut(NetId, &'a Expr, &[&'a Expr]),
    ) {
        for stmt in body {
            match stmt {
                Stmt::Assign(net, value) => visit(*net, value, path),
                Stmt::If(test, ..) | Stmt::Case(test, ..) => {
                    path.push(test);
                    for branch in stmt.branches() {
                        Self::assignments(branch, path, visit);
                    }
                    path.pop();
                }
            }
        }
    }

    /// The same, with an `if` that holds only another `if` written as one.
    pub fn flattened(&self) -> Stmt {
        if let Stmt::If(test, then, otherwise) = self
            && let ([Stmt::If(inner, then, none)], []) = (then.as_slice(), otherwise.as_slice())
            && none.is_empty()
        {
            return Stmt::If(Expr::binary(Op::And, test, inner), then.clone(), Vec::new())
                .flattened();
        }
        self.clone()
    }

    pub fn branches(&self) -> Vec<&[Stmt]> {
        match self {
            Stmt::Assign(..) => Vec::new(),
            Stmt::If(_, then, otherwise) => vec![then, otherwise],
            Stmt::Case(_, arms, default) => arms
                .iter()
                .map(|arm| arm.1.as_slice())
                .chain([default.as_slice()])
                .collect(),
        }
    }

    /// Rewrites every test and every assignment, dropping the assignments for which `assign`
    /// gives `None`, and the branches that this empties or settles.
    pub fn rewrite(
        body: &[Stmt],
        test: &impl Fn(&Expr) -> Expr,
        assign: &impl Fn(NetId, &Expr) -> Option<Expr>,
    ) -> Vec<Stmt> {
        let inner = |body: &[Stmt]| Self::rewrite(body, test, assign);
        let mut result = Vec::new();
        for stmt in body {
            match stmt {
                Stmt::Assign(net, value) => {
                    result.extend(assign(*net, value).map(|value| Stmt::Assign(*net, value)));
                }
                Stmt::If(condition, then, otherwise) => {
                    let condition = test(condition);
                    match (condition.value(), inner(then), inner(otherwise)) {
                        (Some(0), _, taken) | (Some(_), taken, _) => result.extend(taken),
                        (None, then, otherwise) if then == otherwise => result.extend(then),
                        (None, then, otherwise) if then.is_empty() => {
                            push_if(&mut result, condition.inverted(), otherwise, then);
                        }
                        (None, then, otherwise) => {
                            push_if(&mut result, condition, then, otherwise);
                        }
                    }
                }
                Stmt::Case(subject, arms, default) => {
                    let (subject, default) = (test(subject), inner(default));
                    let (low, high) = subject.range();
                    let mut arms: Vec<_> = arms
                        .iter()
                        .filter(|arm| (low..=high).contains(&arm.0))
                        .map(|(value, body)| (*value, inner(body)))
                        .filter(|arm| arm.1 != default)
                        .collect();
                    if arms.is_empty() {
                        result.extend(default);
                    } else if low == high {
                        result.extend(arms.remove(0).1);
                    } else {
                        result.push(Stmt::Case(
                            subject.resize(subject.significant()),
                            arms,
                            default,
                        ));
                    }
                }
            }
        }
        result
    }

    /// Only the statements that assign the chosen registers.
    pub fn only(body: &[Stmt], keep: &impl Fn(NetId) -> bool) -> Vec<Stmt> {
        Self::rewrite(body, &Expr::clone, &|net, value| {
            keep(net).then(|| value.clone())
        })
    }
}

/// Adds an `if` to `body`, as part of the one before if that has the same test.
fn push_if(body: &mut Vec<Stmt>, test: Expr, then: Vec<Stmt>, otherwise: Vec<Stmt>) {
    match body.last_mut() {
        Some(Stmt::If(same, first_then, first_otherwise)) if *same == test => {
            first_then.extend(then);
            first_otherwise.extend(otherwise);
        }
        _ => body.push(Stmt::If(test, then, otherwise)),
    }
}

impl Memory {
    /// Everything that the memory reads.
    pub fn inputs(&self) -> Vec<&Expr> {
        let write = self
            .write
            .iter()
            .flat_map(|w| [&w.enable, &w.lanes, &w.address, &w.data]);
        [&self.read, &self.read_address]
            .into_iter()
            .chain(write)
            .collect()
    }

    pub fn inputs_mut(&mut self) -> Vec<&mut Expr> {
        let write = self.write.iter_mut();
        let write = write.flat_map(|w| [&mut w.enable, &mut w.lanes, &mut w.address, &mut w.data]);
        [&mut self.read, &mut self.read_address]
            .into_iter()
            .chain(write)
            .collect()
    }
}

impl Netlist {
    /// The name of the top module.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn add(&mut self, net: Net) -> NetId {
        self.nets.push(net);
        self.nets.len() - 1
    }

    /// Replaces each expression for which `change` has another. It is told the scope whose text
    /// holds the expression, which for an input's value is the parent.
    pub(super) fn rewrite(&mut self, change: &impl Fn(ScopeId, &Expr) -> Option<Expr>) {
        let changed = |scope, value: &Expr| change(scope, value).unwrap_or_else(|| value.clone());
        for net in self.nets.iter_mut().filter(|net| net.need != Need::None) {
            let parent = self.scopes[net.scope].parent;
            let parent = parent.filter(|_| net.port == Some(Direction::Input));
            if let Driver::Logic(value) = &mut net.driver {
                *value = changed(parent.unwrap_or(net.scope), value);
            }
        }
        for (id, scope) in self.scopes.iter_mut().enumerate() {
            let test = |value: &Expr| changed(id, value);
            scope.clocked = Stmt::rewrite(&scope.clocked, &test, &|_, value| Some(test(value)));
        }
        for memory in &mut self.memories {
            let scope = self.nets[memory.data].scope;
            for input in memory.inputs_mut() {
                *input = changed(scope, input);
            }
        }
        for property in &mut self.properties {
            property.when = changed(property.scope, &property.when);
            property.holds = changed(property.scope, &property.holds);
        }
    }

    /// The ports that have no [`Pin`].
    pub(crate) fn clock_ports(&self) -> &'static [&'static str] {
        if self.clock_only {
            &["clk"]
        } else {
            &["clk", "rst"]
        }
    }

    /// The ports of the top module, starting with `clk` and `rst`. A top level with rust-hdl's own
    /// `Clock` has no `rst`.
    pub fn ports(&self) -> Vec<Port> {
        let clock = |name: &&str| Port::new(*name, Direction::Input, 1);
        let mut ports: Vec<_> = self.clock_ports().iter().map(clock).collect();
        for (name, net) in &self.lanes {
            let net = &self.nets[*net];
            match ports.last_mut() {
                Some(port) if port.name == *name => port.width += net.width,
                _ => ports.push(Port::new(
                    name,
                    net.port.unwrap_or(Direction::Output),
                    net.width,
                )),
            }
        }
        ports
    }

    /// The pins that make up a port, lowest bits first; none if there is no such port.
    pub fn pins(&self, port: &str) -> Vec<Pin> {
        self.all_pins()
            .filter(|pin| self.lanes[pin.0].0 == port)
            .collect()
    }

    /// The pin of a port of up to 32 bits.
    pub fn pin(&self, port: &str) -> Option<Pin> {
        self.pins(port).first().copied()
    }

    /// Every pin, in port order. `clk` and `rst` have none.
    pub fn all_pins(&self) -> impl Iterator<Item = Pin> + use<> {
        (0..self.lanes.len()).map(Pin)
    }

    /// Whether a net's block is on the second clock.
    pub(crate) fn is_on_host_clock(&self, net: NetId) -> bool {
        self.scopes[self.nets[net].scope].on_host_clock
    }

    #[doc(hidden)]
    pub fn pin_net(&self, pin: Pin) -> &Net {
        &self.nets[self.lanes[pin.0].1]
    }

    /// The instance names from the top down to `name` in `scope`, joined by dots.
    #[doc(hidden)]
    pub fn path(&self, scope: ScopeId, name: &str) -> String {
        let Scope {
            parent, name: own, ..
        } = &self.scopes[scope];
        match parent {
            Some(parent) => self.path(*parent, &format!("{own}.{name}")),
            None => name.into(),
        }
    }
}
