//! Prints a module's registers.

use super::writer::Writer;
use crate::hdl::netlist::{Driver, Need, NetId};
use crate::hdl::verilog::chains::prioritised;
use crate::hdl::verilog::text::line;

impl Writer<'_> {
    /// One clocked block for the registers that have a reset, and one for those that have none.
    pub(super) fn clocked(&mut self, need: Need) -> Vec<String> {
        let netlist = self.plan.netlist;
        let [with, without] = [true, false].map(|resets| {
            let keep = |id: NetId| {
                let net = &netlist.nets[id];
                net.need == need
                    && matches!(net.driver, Driver::Register(s) if s.reset.is_some() == resets)
            };
            prioritised(&netlist.scopes[self.scope].clocked, &keep)
        });
        let mut blocks = Vec::new();
        let resets = self.resets(need);
        if !resets.is_empty() {
            let (on_clock, reset) = (self.on_clock(), self.reset());
            let body = self.names.statements(&with, "      ");
            blocks.push(format!(
                "  {on_clock}    if ({reset}) begin\n{resets}    end else begin\n{body}    end\n  end\n"
            ));
        }
        if !without.is_empty() {
            let on_clock = self.on_clock();
            blocks.push(format!(
                "  {on_clock}{}  end\n",
                self.names.statements(&without, "    ")
            ));
        }
        blocks
    }

    fn resets(&mut self, need: Need) -> String {
        let mut out = String::new();
        for vector in &self.plan.modules[self.scope].vectors {
            if let Some(values) = self.starts(vector, |storage| storage.reset)
                && let Some(at) = self.names.net(vector.members[0])
                && self.net(vector).need == need
            {
                let value = self.names.starting(Some(vector.members[0]), &values);
                out += &line(&format!("{} <= {value};", self.names.name(at)), "      ");
            }
        }
        out
    }
}
