//! Prints the instances inside a module. A row of like ones is a `generate` loop.

use super::writer::Writer;
use crate::hdl::clock::HOST_PORTS;
use crate::hdl::expr::Expr;
use crate::hdl::netlist::{Need, ScopeId};
use crate::hdl::port::Direction;
use crate::hdl::verilog::names::Bit;
use crate::hdl::verilog::plan::Vector;
use crate::hdl::verilog::sizes::Size;
use crate::hdl::verilog::text::{self, Item, line};

impl Writer<'_> {
    pub(super) fn instances(&mut self, need: Need) -> Vec<String> {
        let mut rows = self.rows.clone();
        rows.retain(|row| self.plan.modules[row[0]].need == need);
        rows.iter().map(|row| self.row(row)).collect()
    }

    fn row(&mut self, row: &[ScopeId]) -> String {
        let (first, name) = (row[0], self.row_name(row));
        let (module, instance) = (&self.plan.modules[first], &self.instances[first]);
        let (mut connections, mut out) = (Vec::new(), String::new());
        let on_host = self.plan.takes_host_clock(first);
        if module.clocked {
            let clock = if on_host { self.host(0) } else { self.clock() };
            connections.push(("clk".to_string(), clock));
        }
        if module.resets {
            let reset = if on_host { self.host(1) } else { self.reset() };
            connections.push(("rst".into(), reset));
        }
        for k in (0..2).filter(|&k| module.host[k]) {
            connections.push((HOST_PORTS[k].0.into(), self.host(k)));
        }
        for across in self.plan.ports_across(row) {
            let port = &instance.ports[&across[0].members[0]];
            let connection = self.connection(&format!("{name}_{port}"), &across, &mut out);
            connections.push((port.clone(), connection));
        }
        connections.extend(self.formal_connections(first));

        let role = self.reword(&self.plan.netlist.scopes[first].role, "");
        out += &text::comment(format!("{role} {}", instance.note).trim(), "  ");
        let label = self.names.fresh(&format!("u_{name}"));
        if row.len() == 1 {
            out += &self.instance(first, &label, &connections, "  ");
            self.labels.push((first, label));
            return out;
        }
        let (each, k) = (
            self.names.fresh(&format!("each_{name}")),
            self.names.loop_variable(),
        );
        let labels = (0..).map(|turn| format!("{each}[{turn}].{label}"));
        self.labels.extend(row.iter().copied().zip(labels));
        let count = self.names.sizes.text(Size::Count(row.len() as u32));
        let body = self.instance(first, &label, &connections, text::IN_LOOP);
        out + &text::generate(&k, "0", &count, &each, &body)
    }

    fn instance(
        &self,
        child: ScopeId,
        label: &str,
        connections: &[(String, String)],
        indent: &str,
    ) -> String {
        let (instance, deeper) = (&self.instances[child], format!("{indent}    "));
        let bound = |(name, value): &(String, String)| format!(".{name}({value})");
        let item = |pair| Item::new(line(&bound(pair), &deeper).trim().into(), "");
        let items: Vec<_> = connections.iter().map(item).collect();
        let parameters: Vec<_> = instance.parameters.iter().map(bound).collect();
        let (module, parameters) = (&instance.module, parameters.join(", "));
        let head = match format!("{indent}{module} #({parameters}) {label} (\n") {
            _ if parameters.is_empty() => format!("{indent}{module} {label} (\n"),
            head if head.len() <= text::COLUMNS => head,
            _ => format!(
                "{indent}{module} #(\n{}{indent}) {label} (\n",
                line(&parameters, &deeper)
            ),
        };
        format!("{head}{}{indent});\n", text::list(&items, &deeper))
    }

    /// What one port of each instance of a row connects to.
    fn connection(&mut self, name: &str, across: &[&Vector], gathering: &mut String) -> String {
        let values: Vec<_> = across.iter().filter_map(|v| self.plan.values(v)).collect();
        let size = self.plan.widths(across[0]).iter().sum();
        let at = match self.names.net(across[0].members[0]) {
            Some(at) if self.net(across[0]).port == Some(Direction::Output) => at,
            _ if values.iter().all(|own| *own == values[0]) => {
                return self.input(name, across[0], gathering);
            }
            _ => self.gathered(name, &values.concat(), gathering),
        };
        if across.len() == 1 {
            return self.names.name(at);
        }
        self.names.loop_variable();
        self.names.select(at, size, size.into())
    }

    /// What feeds an input. If that takes a loop, it goes in `gathering`, and into the wire `name`.
    pub(super) fn input(&mut self, name: &str, vector: &Vector, gathering: &mut String) -> String {
        let values = self.plan.values(vector).unwrap_or_default();
        self.names.target = name.into();
        if !self.names.wants_loop(&values) {
            return self.names.side_by_side(&values);
        }
        let wire = self.gathered(name, &values, gathering);
        self.names.name(wire)
    }

    /// Where `values` lie side by side: in a signal that has them so, or else in the wire `name`.
    fn gathered(&mut self, name: &str, values: &[Expr], gathering: &mut String) -> Bit {
        if let Some(at) = self.names.stretch(values) {
            return at;
        }
        let widths: Vec<_> = values.iter().map(Expr::width).collect();
        let wire = self.names.signal(name, &widths);
        *gathering += &format!("  wire {};\n", self.names.declare(wire));
        *gathering += &self.names.drive(wire, None, values);
        wire
    }
}
