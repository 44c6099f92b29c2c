//! Prints a module's registers and properties.

use std::collections::HashSet;

use super::Writer;
use crate::hdl::expr::{Expr, Kind};
use crate::hdl::netlist::{Driver, Need, Stmt};
use crate::hdl::verilog::pins::assigned_once;
use crate::hdl::verilog::text;

impl Writer<'_> {
    /// The clocked blocks: one for each register that drives a pin, after one for all the others.
    pub(super) fn clocked(&mut self, need: Need) -> Vec<String> {
        let all = &self.plan.netlist.scopes[self.scope].clocked;
        let (mut blocks, mut together, mut resets) = (Vec::new(), HashSet::new(), Vec::new());
        for id in self.locals.clone() {
            let net = self.net(id);
            let (Driver::Register(storage), true) = (&net.driver, net.need == need) else {
                continue;
            };
            let value = storage.reset.map(|value| Expr::constant(value, net.width));
            let reset = value.map(|value| Stmt::Assign(id, value));
            let own = self.plan.pins[id].then(|| Stmt::only(all, &|other| other == id));
            match own.and_then(|own| assigned_once(&own, &[])) {
                Some(own) => {
                    // With nothing left to override, a register need not be told to hold.
                    let own = Stmt::rewrite(&own, &Expr::clone, &|id, value| {
                        (*value.kind() != Kind::Net(id)).then(|| value.clone())
                    });
                    blocks.push(self.pin_block(&own, reset));
                }
                None => {
                    together.insert(id);
                    resets.extend(reset);
                }
            }
        }
        let body = Stmt::only(all, &|id| together.contains(&id));
        blocks.insert(0, self.shared_block(&body, &resets));
        blocks
    }

    fn pin_block(&mut self, body: &[Stmt], reset: Option<Stmt>) -> String {
        let Some(reset) = reset else {
            return self.shared_block(body, &[]);
        };
        self.names.read("clk", 1);
        self.names.read("rst", 1);
        let choice = self.names.choice("if (rst) ", &[reset], body, "    ");
        format!("  always @(posedge clk) begin\n{choice}  end\n")
    }

    fn shared_block(&mut self, body: &[Stmt], resets: &[Stmt]) -> String {
        if body.is_empty() && resets.is_empty() {
            return String::new();
        }
        self.names.read("clk", 1);
        let mut out = format!(
            "  always @(posedge clk) begin\n{}",
            self.names.statements(body, "    ")
        );
        if !resets.is_empty() {
            self.names.read("rst", 1);
            out += &format!(
                "\n    if (rst) begin\n{}    end\n",
                self.names.statements(resets, "      ")
            );
        }
        out + "  end\n"
    }

    pub(super) fn properties(&mut self) -> Vec<String> {
        let all = &self.plan.netlist.properties;
        let mut parts = Vec::new();
        if self.scope == 0 && !all.is_empty() {
            parts.push("  initial assume (rst);\n".to_string());
        }
        for property in all.iter().filter(|property| property.scope == self.scope) {
            let when = match property.when.value() {
                Some(_) => "!rst".to_string(),
                None => format!("!rst && {}", self.names.operand(&property.when)),
            };
            let (label, holds) = (
                self.names.fresh(&property.name),
                self.names.expr(&property.holds),
            );
            let verb = if property.assumed { "assume" } else { "assert" };
            let mut part = text::comment(&property.doc, "  ")
                + &text::line(&format!("always @* if ({when}) begin"), "  ")
                + &text::line(&format!("{label}: {verb} ({holds});"), "    ");
            if !property.assumed {
                let reached = self.names.fresh(&format!("{label}_reached"));
                part += &format!("    {reached}: cover (1'b1);\n");
            }
            parts.push(part + "  end\n");
        }
        parts
    }
}
