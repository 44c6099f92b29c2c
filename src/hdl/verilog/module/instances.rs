//! Prints the instances inside a module.

use super::Writer;
use crate::hdl::netlist::{Driver, Need};
use crate::hdl::port::Direction;
use crate::hdl::verilog::text::{self, Item, line, range};

impl Writer<'_> {
    /// A child that hardware needs may also have ports for proofs. Their wires are declared
    /// further down, so its inputs among them get wires of their own, declared here.
    pub(super) fn instances(&mut self, need: Need) -> Vec<String> {
        let netlist = self.plan.netlist;
        let mut instances = Vec::new();
        for child in self.children.clone() {
            let [exists, clk, rst] = self.plan.scopes[child];
            let instance = &netlist.scopes[child].name;
            let (mut items, mut early, mut late) = (Vec::new(), String::new(), String::new());
            for (name, wanted) in [("clk", clk), ("rst", rst)] {
                if wanted != Need::None {
                    items.push(Item::bare(format!(".{name}({name})"), wanted < exists));
                }
                if wanted == need {
                    self.names.read(name, 1);
                }
            }
            for (id, port) in &self.ports_of[child] {
                let (net, wanted) = (self.net(*id), self.plan.exposed[*id]);
                let input = match (&net.driver, net.port) {
                    (Driver::Logic(value), Some(Direction::Input)) => Some(value),
                    _ => None,
                };
                let connection = if wanted < exists {
                    let bridge = format!("proof_{instance}_{port}");
                    early += &format!("  wire {:<7} {bridge};\n", range(net.width));
                    late += &match input {
                        _ if need != Need::Proof => String::new(),
                        Some(value) => {
                            self.names
                                .assignment(&format!("assign {bridge}"), None, value)
                        }
                        None => format!("  assign {} = {bridge};\n", self.names.net(*id)),
                    };
                    bridge
                } else if exists == need {
                    input.map_or(String::new(), |value| self.names.expr(value))
                } else {
                    continue;
                };
                let connection = if connection.is_empty() {
                    self.names.net(*id)
                } else {
                    connection
                };
                let item = line(&format!(".{port}({connection})"), "      ");
                items.push(Item::bare(item.trim().into(), wanted < exists));
            }
            if exists == need {
                let early = if early.is_empty() {
                    early
                } else {
                    format!("`ifdef FORMAL\n{early}`endif\n")
                };
                let name = self.names.fresh(&format!("u_{instance}"));
                let list = text::list(&items, "      ");
                let role = text::comment(&netlist.scopes[child].role, "  ");
                instances.push(format!(
                    "{early}{role}  {} {name} (\n{list}  );\n",
                    self.module_of[child]
                ));
            } else {
                instances.push(late);
            }
        }
        instances
    }
}
