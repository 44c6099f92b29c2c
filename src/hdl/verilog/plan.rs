//! What each module needs from its parent, and which nets share a vector.

use std::collections::BTreeSet;

use crate::hdl::expr::Expr;
use crate::hdl::netlist::{Driver, Need, Net, NetId, Netlist, ScopeId, Stmt};
use crate::hdl::port::Direction;

/// Nets under one name: a single one, or the members of a `Vec` from the lowest bits up.
#[derive(Clone, PartialEq)]
pub(super) struct Vector {
    pub name: String,
    pub members: Vec<NetId>,
    /// Why it crosses its module's boundary; `None` if it does not.
    pub exposed: Need,
}

#[derive(Clone)]
pub(super) struct Module {
    /// Why it exists.
    pub need: Need,
    pub clocked: bool,
    pub resets: bool,
    /// Whether it needs a second clock, and that clock's reset.
    pub host: [bool; 2],
    pub vectors: Vec<Vector>,
    pub children: Vec<ScopeId>,
}

pub(super) struct Plan<'a> {
    pub netlist: &'a Netlist,
    /// By scope.
    pub modules: Vec<Module>,
    /// Whether each net's own block reads it.
    pub read_inside: Vec<bool>,
    /// For each net, the others of its own block that hardware computes from it.
    pub feeds: Vec<BTreeSet<NetId>>,
    exposed: Vec<Need>,
}

impl<'a> Plan<'a> {
    pub fn new(netlist: &'a Netlist) -> Self {
        let absent = Module {
            need: Need::None,
            clocked: false,
            resets: false,
            host: [false; 2],
            vectors: Vec::new(),
            children: Vec::new(),
        };
        let mut plan = Self {
            netlist,
            modules: vec![absent; netlist.scopes.len()],
            read_inside: vec![false; netlist.nets.len()],
            feeds: vec![BTreeSet::new(); netlist.nets.len()],
            exposed: vec![Need::None; netlist.nets.len()],
        };
        for (id, net) in netlist.nets.iter().enumerate() {
            if net.need != Need::None {
                plan.note(id, net);
            }
        }
        for (scope, body) in netlist.scopes.iter().enumerate() {
            Stmt::assignments(&body.clocked, &mut Vec::new(), &mut |id, value, tests| {
                for expr in tests.iter().chain([&value]) {
                    plan.computes(id, scope, expr);
                }
            });
        }
        for property in &netlist.properties {
            plan.read_in(property.scope, &property.when, Need::Proof);
            plan.read_in(property.scope, &property.holds, Need::Proof);
            plan.require(property.scope, Need::Proof, false, !netlist.clock_only);
        }
        plan.require(0, Need::Hardware, true, !netlist.clock_only);
        for (child, scope) in netlist.scopes.iter().enumerate() {
            if let Some(parent) = scope
                .parent
                .filter(|_| plan.modules[child].need != Need::None)
            {
                plan.modules[parent].children.push(child);
            }
        }
        plan.gather();
        plan
    }

    /// The first member of a vector, which speaks for all.
    pub fn net(&self, vector: &Vector) -> &'a Net {
        &self.netlist.nets[vector.members[0]]
    }

    /// The values of a vector's members, if it is a wire.
    pub fn values(&self, vector: &Vector) -> Option<Vec<Expr>> {
        let value = |&id: &NetId| match &self.netlist.nets[id].driver {
            Driver::Logic(value) => Some(value.clone()),
            _ => None,
        };
        vector.members.iter().map(value).collect()
    }

    pub fn widths(&self, vector: &Vector) -> Vec<u32> {
        (vector.members.iter().map(|&id| self.netlist.nets[id].width)).collect()
    }

    /// Each port of the module that the instances of `row` share, as each of them has it.
    pub fn ports_across(&self, row: &[ScopeId]) -> Vec<Vec<&Vector>> {
        let mut ports: Vec<Vec<&Vector>> = Vec::new();
        for module in row.iter().map(|&scope| &self.modules[scope]) {
            let own = module.vectors.iter().filter(|v| v.exposed == module.need);
            for (k, vector) in own.enumerate() {
                ports.resize(ports.len().max(k + 1), Vec::new());
                ports[k].push(vector);
            }
        }
        ports
    }

    /// The most levels of blocks below `scope`.
    pub fn height(&self, scope: ScopeId) -> usize {
        let children = self.modules[scope].children.iter();
        children.map(|&c| self.height(c) + 1).max().unwrap_or(0)
    }

    fn note(&mut self, id: NetId, net: &Net) {
        let parent = self.netlist.scopes[net.scope].parent;
        let is_input = net.port == Some(Direction::Input);
        match &net.driver {
            Driver::Register(storage) => {
                self.require(net.scope, net.need, true, storage.reset.is_some());
            }
            Driver::Memory(index) => {
                for input in self.netlist.memories[*index].inputs() {
                    self.computes(id, net.scope, input);
                }
                let host = [self.netlist.memories[*index].shape.two_clocks, false];
                self.require_both(net.scope, net.need, [true, false], host);
            }
            Driver::Logic(value) => {
                let place = parent.filter(|_| is_input).unwrap_or(net.scope);
                self.computes(id, place, value);
                self.require(net.scope, net.need, false, false);
            }
            Driver::Outside => {}
        }
        if net.port.is_some() {
            let need = if is_input || parent.is_none() {
                net.need
            } else {
                net.kept.min(net.need)
            };
            self.exposed[id] = self.exposed[id].max(need);
        }
    }

    /// The text of `scope` reads `value` to give the net `target`.
    fn computes(&mut self, target: NetId, scope: ScopeId, value: &Expr) {
        let need = self.netlist.nets[target].need;
        self.read_in(scope, value, need);
        value.reads(&mut |id, _| {
            if need == Need::Hardware && id != target && self.netlist.nets[id].scope == scope {
                self.feeds[id].insert(target);
            }
        });
    }

    fn read_in(&mut self, scope: ScopeId, value: &Expr, need: Need) {
        value.reads(&mut |id, _| match self.netlist.nets[id].scope == scope {
            true => self.read_inside[id] = true,
            false => self.exposed[id] = self.exposed[id].max(need),
        });
    }

    fn require(&mut self, scope: ScopeId, need: Need, clocked: bool, resets: bool) {
        self.require_both(scope, need, [clocked, resets], [false; 2]);
    }

    /// `own` and `host` each say whether a clock and its reset are used.
    fn require_both(&mut self, scope: ScopeId, need: Need, own: [bool; 2], host: [bool; 2]) {
        let module = &mut self.modules[scope];
        module.need = module.need.max(need);
        module.clocked |= own[0];
        module.resets |= own[1];
        module.host = [0, 1].map(|k| module.host[k] | host[k]);
        match self.netlist.scopes[scope].parent {
            Some(parent) if self.takes_host_clock(scope) => {
                self.require_both(parent, need, [false; 2], own);
            }
            Some(parent) => self.require_both(parent, need, own, host),
            None => {}
        }
    }

    /// Whether a block's clock is its parent's second.
    pub fn takes_host_clock(&self, scope: ScopeId) -> bool {
        let scopes = &self.netlist.scopes;
        let parent = scopes[scope].parent.unwrap_or(scope);
        scopes[scope].on_host_clock && !scopes[parent].on_host_clock
    }

    fn gather(&mut self) {
        let nets = &self.netlist.nets;
        for (id, net) in nets.iter().enumerate().filter(|n| n.1.need != Need::None) {
            let vectors = &mut self.modules[net.scope].vectors;
            let mut all = vectors.iter_mut().rev().filter(|_| net.row.is_some());
            match all.find(|vector| alike(&nets[vector.members[0]], net)) {
                Some(vector) => {
                    vector.members.push(id);
                    vector.exposed = vector.exposed.max(self.exposed[id]);
                }
                None => vectors.push(Vector {
                    name: net.row.as_ref().unwrap_or(&net.name).clone(),
                    members: vec![id],
                    exposed: self.exposed[id],
                }),
            }
        }
        let vectors = self.modules.iter().flat_map(|module| &module.vectors);
        let mut looped: Vec<_> = vectors.map(|vector| vector.members.clone()).collect();
        looped.retain(|members| members.len() > 1);
        let mut loops = self.loops(&looped).into_iter();
        looped.retain(|_| loops.next() == Some(true));
        for (scope, module) in self.modules.iter_mut().enumerate() {
            let apart = |vector: Vector| {
                let is_port = scope == 0 && vector.exposed != Need::None;
                if is_port || !looped.contains(&vector.members) {
                    return vec![vector];
                }
                let alone = |&id: &NetId| Vector {
                    name: nets[id].name.clone(),
                    members: vec![id],
                    exposed: self.exposed[id],
                };
                vector.members.iter().map(alone).collect()
            };
            module.vectors = module.vectors.drain(..).flat_map(apart).collect();
        }
    }

    /// Whether each of the `joined` sets of nets would depend on itself if all were vectors. A
    /// linter would take that for a loop.
    pub fn loops(&self, joined: &[Vec<NetId>]) -> Vec<bool> {
        let vectors = self.modules.iter().flat_map(|module| &module.vectors);
        let all: Vec<_> = vectors
            .map(|vector| &vector.members)
            .chain(joined)
            .collect();
        let mut holder = vec![0; self.netlist.nets.len()];
        for (k, members) in all.iter().enumerate() {
            members.iter().for_each(|&id| holder[id] = k);
        }
        let reaches_itself = |start: usize| {
            let (mut seen, mut pending) = (vec![false; all.len()], vec![start]);
            while let Some(next) = pending.pop() {
                for &id in all[next] {
                    if let Driver::Logic(value) = &self.netlist.nets[id].driver {
                        value.reads(&mut |source, _| {
                            let fresh = !std::mem::replace(&mut seen[holder[source]], true);
                            pending.extend(fresh.then_some(holder[source]));
                        });
                    }
                }
            }
            seen[start]
        };
        (all.len() - joined.len()..all.len())
            .map(reaches_itself)
            .collect()
    }
}

/// Whether two nets of one block can be declared as one.
fn alike(a: &Net, b: &Net) -> bool {
    let storage = |net: &Net| match net.driver {
        Driver::Register(s) => Some((s.reset.is_some(), s.initial.is_some(), s.arbitrary)),
        _ => None,
    };
    (&a.row, a.need, storage(a)) == (&b.row, b.need, storage(b))
}
