//! Prints what only proofs need: properties, and the signals that cross between modules for them.
//!
//! Such signals travel in one bundle each way, which is zero without `FORMAL`. No list of ports or
//! connections then has a conditional part.

use super::writer::Writer;
use crate::hdl::expr::Expr;
use crate::hdl::netlist::{Need, ScopeId};
use crate::hdl::port::Direction;
use crate::hdl::verilog::names::Bit;
use crate::hdl::verilog::plan::Vector;
use crate::hdl::verilog::text::{self, Item, line};

fn port_name(direction: Direction) -> &'static str {
    match direction {
        Direction::Input => "formal_in",
        Direction::Output => "formal_out",
    }
}

impl<'a> Writer<'a> {
    /// What a bundle of `scope` holds, from its top bits down.
    fn bundled(&self, scope: ScopeId, direction: Direction) -> Vec<&'a Vector> {
        match self.plan.modules[scope].need {
            Need::Hardware => self.crossing(scope, direction, Need::Proof),
            _ => Vec::new(),
        }
    }

    /// Makes the bundles of `scope`, which is this module or a child.
    fn bundles(&mut self, scope: ScopeId, prefix: &str) -> Vec<(Direction, Bit)> {
        let mut made = Vec::new();
        for direction in [Direction::Input, Direction::Output] {
            let members = self
                .bundled(scope, direction)
                .into_iter()
                .flat_map(|v| &v.members);
            let width: u32 = members.map(|&id| self.plan.netlist.nets[id].width).sum();
            if width > 0 {
                let at = self
                    .names
                    .signal(&format!("{prefix}{}", port_name(direction)), &[width]);
                if !self.drives(scope, direction) {
                    self.names.expect_read(at);
                }
                self.bundles.push((scope, direction, at));
                made.push((direction, at));
            }
        }
        made
    }

    fn drives(&self, scope: ScopeId, direction: Direction) -> bool {
        (scope == self.scope) == (direction == Direction::Output)
    }

    pub(super) fn formal_ports(&mut self) -> Vec<Item> {
        let item = |(direction, at)| {
            let keyword = if direction == Direction::Input {
                "input "
            } else {
                "output"
            };
            let code = format!("{keyword} wire {}", self.names.declare(at));
            Item::new(code, "For the FORMAL section. Zero without it.")
        };
        let bundles = self
            .bundles
            .clone()
            .into_iter()
            .map(|bundle| (bundle.1, bundle.2));
        bundles.map(item).collect()
    }

    /// Makes this module's own bundles. It comes before [`Writer::formal_ports`].
    pub(super) fn open_bundles(&mut self) {
        self.bundles(self.scope, "");
    }

    pub(super) fn formal_connections(&mut self, child: ScopeId) -> Vec<(String, String)> {
        let prefix = format!("{}_", self.plan.netlist.scopes[child].name);
        let mut connections = Vec::new();
        for (direction, at) in self.bundles(child, &prefix) {
            let wire = format!("  wire {};\n", self.names.declare(at));
            self.names.intermediates += &wire;
            connections.push((port_name(direction).into(), self.names.name(at)));
        }
        connections
    }

    /// Packs and unpacks the bundles.
    pub(super) fn bundle_assignments(&mut self) -> String {
        let mut out = String::new();
        for (scope, direction, at) in self.bundles.clone() {
            let (drives, mut parts) = (self.drives(scope, direction), Vec::new());
            for vector in self.bundled(scope, direction) {
                parts.push(match self.names.net(vector.members[0]) {
                    Some(own) => self.names.name(own),
                    None => self.input(&format!("formal_{}", vector.name), vector, &mut out),
                });
            }
            let (name, parts) = (self.names.name(at), format!("{{{}}}", parts.join(", ")));
            let (target, value) = if drives { (name, parts) } else { (parts, name) };
            out += &line(&format!("assign {target} = {value};"), "  ");
        }
        out
    }

    /// What the bundles are without `FORMAL`.
    pub(super) fn idle_bundles(&mut self) -> String {
        let mut out = String::new();
        for (scope, direction, at) in self.bundles.clone() {
            if self.drives(scope, direction) {
                let zero = self.names.number(0, self.names.width(at));
                out += &format!("  assign {} = {zero};\n", self.names.name(at));
            }
        }
        out
    }

    pub(super) fn properties(&mut self) -> Vec<String> {
        let netlist = self.plan.netlist;
        let (all, resets) = (&netlist.properties, !netlist.clock_only);
        let mut parts = Vec::new();
        if self.scope == 0 && !all.is_empty() && resets {
            let both = netlist.host_pins.map_or("", |_| " && host_rst");
            parts.push(format!("  initial assume (rst{both});\n"));
        }
        for property in all.iter().filter(|property| property.scope == self.scope) {
            let label = self.names.fresh(&property.name);
            self.names.target.clone_from(&label);
            let when =
                (property.when != Expr::bit(true)).then(|| self.names.operand(&property.when));
            let terms: Vec<_> = resets
                .then(|| "!rst".to_string())
                .into_iter()
                .chain(when)
                .collect();
            let head = match terms.is_empty() {
                true => "always @* begin".into(),
                false => format!("always @* if ({}) begin", terms.join(" && ")),
            };
            let holds = self.names.expr(&property.holds);
            let verb = if property.assumed { "assume" } else { "assert" };
            let mut part = text::comment(
                &self.glossary.renamed(&property.doc, "", |id| {
                    self.names.net(id).map(|at| self.names.name(at))
                }),
                "  ",
            ) + &line(&head, "  ")
                + &line(&format!("{label}: {verb} ({holds});"), "    ");
            if !property.assumed {
                let reached = self.names.fresh(&format!("{label}_reached"));
                part += &format!("    {reached}: cover (1'b1);\n");
            }
            parts.push(part + "  end\n");
        }
        parts
    }
}
