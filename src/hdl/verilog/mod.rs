//! Prints a netlist as Verilog-2005 meant for review.

mod expr;
mod module;
mod names;
mod pins;
mod rows;
mod stmt;
mod text;

use super::netlist::{Driver, Need, NetId, Netlist, ScopeId, Stmt};
use super::port::Direction;

/// What each module needs from its parent, and its parent from it.
struct Plan<'a> {
    netlist: &'a Netlist,
    /// Why each net crosses its module's boundary; `None` if it does not.
    exposed: Vec<Need>,
    /// The needed nets of each scope, and its children.
    nets: Vec<Vec<NetId>>,
    children: Vec<Vec<ScopeId>>,
    /// Whether each net is, in effect, an output of the top level.
    pins: Vec<bool>,
    /// Whether anything reads each net.
    read: Vec<bool>,
    /// For each scope: why it exists, why it has `clk`, and why it has `rst`.
    scopes: Vec<[Need; 3]>,
}

impl<'a> Plan<'a> {
    fn new(netlist: &'a Netlist) -> Self {
        let mut plan = Self {
            netlist,
            exposed: vec![Need::None; netlist.nets.len()],
            nets: vec![Vec::new(); netlist.scopes.len()],
            children: vec![Vec::new(); netlist.scopes.len()],
            pins: pins::pin_drivers(netlist),
            read: vec![false; netlist.nets.len()],
            scopes: vec![[Need::None; 3]; netlist.scopes.len()],
        };
        for (id, net) in netlist
            .nets
            .iter()
            .enumerate()
            .filter(|(_, net)| net.need != Need::None)
        {
            let (clocked, reset) = match &net.driver {
                Driver::Register(storage) => (true, storage.reset.is_some()),
                Driver::Memory(index) => {
                    for input in netlist.memories[*index].inputs() {
                        plan.read_in(net.scope, input, net.need);
                    }
                    (true, false)
                }
                Driver::Logic(value) => {
                    plan.read_in(plan.driven_in(id), value, net.need);
                    (false, false)
                }
                Driver::Outside => (false, false),
            };
            plan.nets[net.scope].push(id);
            plan.require(net.scope, net.need, [true, clocked, reset]);
            if net.port == Some(Direction::Input) || (net.scope == 0 && net.port.is_some()) {
                plan.exposed[id] = net.need;
            }
        }
        for (scope, body) in netlist.scopes.iter().enumerate() {
            Stmt::assignments(&body.clocked, &mut Vec::new(), &mut |id, value, tests| {
                for expr in tests.iter().chain([&value]) {
                    plan.read_in(scope, expr, netlist.nets[id].need);
                }
            });
        }
        for property in &netlist.properties {
            plan.read_in(property.scope, &property.when, Need::Proof);
            plan.read_in(property.scope, &property.holds, Need::Proof);
            plan.require(property.scope, Need::Proof, [true, false, true]);
        }
        plan.scopes[0] = [Need::Hardware; 3];
        if netlist.clock_only {
            plan.scopes
                .iter_mut()
                .for_each(|scope| scope[2] = Need::None);
        }
        for (child, scope) in netlist.scopes.iter().enumerate() {
            if let Some(parent) = scope.parent.filter(|_| plan.scopes[child][0] != Need::None) {
                plan.children[parent].push(child);
            }
        }
        plan
    }

    fn children_first(&self, scope: ScopeId) -> Vec<ScopeId> {
        let children = self.children[scope].iter();
        let below = children.flat_map(|&child| self.children_first(child));
        below.chain([scope]).collect()
    }

    /// The scope whose text drives a net: for an input, the parent.
    fn driven_in(&self, id: NetId) -> ScopeId {
        let net = &self.netlist.nets[id];
        match (net.port, self.netlist.scopes[net.scope].parent) {
            (Some(Direction::Input), Some(parent)) => parent,
            _ => net.scope,
        }
    }

    fn read_in(&mut self, scope: ScopeId, value: &super::expr::Expr, need: Need) {
        value.reads(&mut |id, _| {
            self.read[id] = true;
            if self.netlist.nets[id].scope != scope {
                self.exposed[id] = self.exposed[id].max(need);
            }
        });
    }

    fn require(&mut self, scope: ScopeId, need: Need, which: [bool; 3]) {
        for (slot, wanted) in self.scopes[scope].iter_mut().zip(which) {
            if wanted {
                *slot = (*slot).max(need);
            }
        }
        if let Some(parent) = self.netlist.scopes[scope].parent {
            self.require(parent, need, which);
        }
    }
}

impl Netlist {
    /// One self-contained Verilog-2005 file. The same netlist always gives the same text.
    pub fn verilog(&self) -> String {
        let plan = Plan::new(self);
        let mut modules: Vec<(ScopeId, String, module::Text)> = Vec::new();
        let mut module_of = vec![String::new(); self.scopes.len()];
        let mut ports_of = vec![Vec::new(); self.scopes.len()];
        for scope in plan.children_first(0) {
            let (text, ports) = module::write(&plan, scope, &module_of, &ports_of);
            ports_of[scope] = ports;
            let block = &self.scopes[scope].block;
            let siblings = || {
                modules
                    .iter()
                    .filter(|other| self.scopes[other.0].block == *block)
            };
            if let Some(twin) = siblings().find(|other| other.2 == text) {
                module_of[scope].clone_from(&twin.1);
                continue;
            }
            module_of[scope] = match siblings().count() {
                _ if scope == 0 => self.name.clone(),
                0 => format!("{}_{block}", self.name),
                earlier => format!("{}_{block}_{}", self.name, earlier + 1),
            };
            modules.push((scope, module_of[scope].clone(), text));
        }
        modules.sort_by_key(|module| module.0);
        let mut body = String::new();
        for (_, name, text) in &modules {
            body += &format!("\n{}module {name} {}", text.before, text.after);
        }
        let body = rows::packed(&body);
        let preamble = preamble(&body);
        format!("{preamble}\n`default_nettype none\n{body}\n`default_nettype wire\n")
    }
}

/// The file's conventions, each with a piece of text that shows that a file has use for it.
const CONVENTIONS: [(&str, &str); 6] = [
    (
        "if (rst)",
        "Everything runs on the rising edge of clk. Where a block assigns a register twice, the \
        later assignment wins, so the synchronous reset comes last. A register that drives an \
        output has a block of its own, and is assigned once.",
    ),
    (
        "  reg ",
        "A register that needs no reset has none, which saves logic. Its initial value keeps X \
        out of simulation. A register with both is safe from configuration on.",
    ),
    (
        "(* no_rw_check *)",
        "no_rw_check marks a memory for which a read of the word being written may give anything, \
        so that Yosys adds no logic to define it.",
    ),
    (
        "(* ASYNC_REG",
        "ASYNC_REG marks the two stages of a synchroniser.",
    ),
    (
        "localparam",
        "A comparison such as x[7:2] >= K[7:2] means x >= K: bits that cannot change the result are left out of the \
        carry chain.",
    ),
    (
        "`ifdef FORMAL",
        "FORMAL sections hold properties, and the ports and logic that only they need. They are \
        for proofs: leave FORMAL undefined in an FPGA build.",
    ),
];

fn preamble(body: &str) -> String {
    let mut doc = String::from("Generated by rowscan. Change the design, not this file.\n");
    for (_, convention) in CONVENTIONS.iter().filter(|(sign, _)| body.contains(sign)) {
        doc += &format!("\n- {convention}");
    }
    text::comment(&doc, "")
}
