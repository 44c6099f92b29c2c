//! Prints a module's registers and properties.

use super::Writer;
use crate::hdl::expr::Expr;
use crate::hdl::netlist::{Driver, Need, Net, Stmt};
use crate::hdl::verilog::text;

impl Writer<'_> {
    pub(super) fn clocked(&mut self, need: Need) -> String {
        let netlist = self.plan.netlist;
        let body = Stmt::only(&netlist.scopes[self.scope].clocked, &|id| {
            netlist.nets[id].need == need
        });
        let resets: Vec<_> = (self.locals.iter())
            .filter_map(|&id| match self.net(id) {
                net @ Net {
                    driver: Driver::Register(storage),
                    ..
                } if net.need == need => {
                    Some(Stmt::Assign(id, Expr::constant(storage.reset?, net.width)))
                }
                _ => None,
            })
            .collect();
        if body.is_empty() && resets.is_empty() {
            return String::new();
        }
        self.names.read("clk", 1);
        let mut out = format!(
            "  always @(posedge clk) begin\n{}",
            self.names.statements(&body, "    ")
        );
        if !resets.is_empty() {
            self.names.read("rst", 1);
            out += &format!(
                "\n    if (rst) begin\n{}    end\n",
                self.names.statements(&resets, "      ")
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
