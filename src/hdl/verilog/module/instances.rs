//! Prints the instances inside a module.

use super::writer::Writer;
use crate::hdl::netlist::{Need, ScopeId};
use crate::hdl::port::Direction;
use crate::hdl::verilog::plan::Vector;
use crate::hdl::verilog::text::{self, Item, line};

impl Writer<'_> {
    pub(super) fn instances(&mut self, need: Need) -> Vec<String> {
        let mut children = self.children().to_vec();
        children.retain(|&child| self.plan.modules[child].need == need);
        children
            .into_iter()
            .map(|child| self.instance(child))
            .collect()
    }

    fn instance(&mut self, child: ScopeId) -> String {
        let (module, scope) = (&self.plan.modules[child], &self.plan.netlist.scopes[child]);
        let instance = &self.instances[child];
        let (mut connections, mut gathering) = (Vec::new(), String::new());
        if module.clocked {
            connections.push(("clk".to_string(), self.clock()));
        }
        if module.resets {
            connections.push(("rst".into(), self.reset()));
        }
        for vector in module.vectors.iter().filter(|v| v.exposed == module.need) {
            let (first, port) = (vector.members[0], &instance.ports[&vector.members[0]]);
            let connection = match self.net(vector).port {
                Some(Direction::Input) => {
                    self.input(&format!("{}_{port}", scope.name), vector, &mut gathering)
                }
                _ => self
                    .names
                    .net(first)
                    .map(|at| self.names.name(at))
                    .unwrap_or_default(),
            };
            connections.push((port.clone(), connection));
        }
        connections.extend(self.formal_connections(child));

        let bound = |(name, value): &(String, String)| format!(".{name}({value})");
        let item = |pair| Item::new(line(&bound(pair), "      ").trim().into(), "");
        let items: Vec<_> = connections.iter().map(item).collect();
        let name = self.names.fresh(&format!("u_{}", scope.name));
        let role = format!("{} {}", self.reword(&scope.role, ""), instance.note);
        let parameters: Vec<_> = instance.parameters.iter().map(bound).collect();
        let module = &instance.module;
        let head = match format!("  {module} #({}) {name} (\n", parameters.join(", ")) {
            _ if parameters.is_empty() => format!("  {module} {name} (\n"),
            head if head.len() <= text::COLUMNS => head,
            _ => format!(
                "  {module} #(\n{}  ) {name} (\n",
                line(&parameters.join(", "), "      ")
            ),
        };
        format!(
            "{gathering}{}{head}{}  );\n",
            text::comment(role.trim(), "  "),
            text::list(&items, "      ")
        )
    }

    /// What feeds an input. If that takes a loop, it goes in `gathering`, and into the wire `name`.
    pub(super) fn input(&mut self, name: &str, vector: &Vector, gathering: &mut String) -> String {
        let values = self.plan.values(vector).unwrap_or_default();
        self.names.target = name.into();
        if !self.names.wants_loop(&values) {
            return self.names.side_by_side(&values);
        }
        let widths: Vec<_> = values.iter().map(|value| value.width()).collect();
        let wire = self.names.signal(name, &widths);
        *gathering += &format!("  wire {};\n", self.names.declare(wire));
        *gathering += &self.names.drive(wire, None, &values);
        self.names.name(wire)
    }
}
