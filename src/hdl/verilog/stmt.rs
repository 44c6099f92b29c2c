//! Prints the statements of a clocked block.

use super::names::Names;
use super::text::{self, line, shout};
use crate::hdl::expr::{Expr, Kind};
use crate::hdl::netlist::{NetId, Stmt};

/// The text of a branch. A lone assignment needs no `begin` and `end`.
enum Branch {
    Lone(String),
    Block(String),
}

impl Names<'_> {
    /// No statement of `body` may override another.
    pub fn statements(&mut self, body: &[Stmt], indent: &str) -> String {
        let assignments = self.assignments(body);
        let mut out: String = assignments.iter().map(|text| line(text, indent)).collect();
        for stmt in body {
            out += &self.compound(stmt, "", indent);
        }
        out
    }

    /// The plain assignments of `body`. Neighbours in a vector share one where they line up.
    fn assignments(&mut self, body: &[Stmt]) -> Vec<String> {
        let mut all: Vec<(NetId, Expr)> = Vec::new();
        let mut signals = Vec::new();
        for stmt in body {
            if let Stmt::Assign(id, value) = stmt {
                all.push((*id, value.clone()));
                let signal = self.net(*id).map(|at| at.signal);
                signals.extend((!signals.contains(&signal)).then_some(signal));
            }
        }
        let places = |id: NetId| self.net(id).map(|at| (at.signal, at.lsb));
        all.sort_by_key(|(id, _)| {
            let signal = places(*id).map(|place| place.0);
            (signals.iter().position(|own| *own == signal), places(*id))
        });
        let adjoins = |low: &(NetId, Expr), high: &(NetId, Expr)| {
            places(low.0).map(|(signal, lsb)| (signal, lsb + low.1.width())) == places(high.0)
        };
        let runs: Vec<_> = all.chunk_by(adjoins).collect();
        let mut texts = Vec::new();
        for run in runs {
            let values: Vec<_> = run.iter().map(|member| member.1.clone()).collect();
            if let Some(at) = self.net(run[0].0).filter(|_| run.len() > 1)
                && let Some(value) = self.lined_up(&values)
            {
                let target = self.select(at, values.iter().map(Expr::width).sum(), 0);
                texts.push(format!("{target} <= {value};"));
                continue;
            }
            for (id, value) in run {
                let Some(at) = self.net(*id) else { continue };
                self.target = self.name(at);
                let target = self.select(at, value.width(), 0);
                texts.push(format!("{target} <= {};", self.value_for(Some(*id), value)));
            }
        }
        texts
    }

    fn branch(&mut self, body: &[Stmt], indent: &str) -> Branch {
        if !body.iter().all(|stmt| matches!(stmt, Stmt::Assign(..))) {
            return Branch::Block(self.statements(body, indent));
        }
        let mut texts = self.assignments(body);
        match texts.len() {
            1 => Branch::Lone(texts.remove(0)),
            _ => Branch::Block(texts.iter().map(|text| line(text, indent)).collect()),
        }
    }

    /// An `if` or a `case`. `lead` starts its first line.
    fn compound(&mut self, stmt: &Stmt, lead: &str, indent: &str) -> String {
        match stmt {
            Stmt::Assign(..) => String::new(),
            Stmt::If(..) => self.chain(stmt, lead, indent),
            Stmt::Case(subject, arms, default) => self.case(subject, arms, default, indent),
        }
    }

    fn chain(&mut self, stmt: &Stmt, lead: &str, indent: &str) -> String {
        let deeper = format!("{indent}  ");
        let (mut links, mut rest) = (Vec::new(), vec![stmt.clone()]);
        while let [stmt @ Stmt::If(..)] = rest.as_slice()
            && let Stmt::If(test, then, otherwise) = stmt.flattened()
        {
            let head = if links.is_empty() { lead } else { "else " };
            let head = format!("{head}if ({}) ", self.expr(&test));
            links.push((head, self.branch(&then, &deeper)));
            rest = otherwise;
        }
        if !rest.is_empty() {
            links.push(("else ".into(), self.branch(&rest, &deeper)));
        }
        let terse = (lead.is_empty() || links.len() == 1)
            && links.iter().all(|link| matches!(link.1, Branch::Lone(_)));
        let mut out = String::new();
        for (head, branch) in links {
            let end = if out.is_empty() { "" } else { "end " };
            let opening = line(&format!("{end}{head}begin"), indent);
            out += &match branch {
                Branch::Lone(text) if terse => line(&(head + &text), indent),
                Branch::Lone(text) => opening + &line(&text, &deeper),
                Branch::Block(text) => opening + &text,
            };
        }
        if terse { out } else { out + indent + "end\n" }
    }

    fn case(
        &mut self,
        subject: &Expr,
        arms: &[(u32, Vec<Stmt>)],
        default: &[Stmt],
        indent: &str,
    ) -> String {
        let deeper = format!("{indent}  ");
        let holder = match subject.kind() {
            Kind::Net(id) => Some(*id),
            _ => None,
        };
        let mut out = line(&format!("case ({})", self.expr(subject)), indent);
        for (k, (_, body)) in arms.iter().enumerate() {
            if arms[..k].iter().any(|earlier| earlier.1 == *body) {
                continue;
            }
            let alike = arms.iter().filter(|arm| arm.1 == *body);
            let label =
                |arm: &(u32, _)| self.value_for(holder, &Expr::constant(arm.0, subject.width()));
            let labels: Vec<_> = alike.map(label).collect();
            out += &self.arm(&labels.join(", "), body, &deeper);
        }
        let states = holder.map_or(&[][..], |id| &self.netlist.nets[id].states);
        let rest = (0..)
            .zip(states)
            .filter(|(k, state)| !state.is_empty() && arms.iter().all(|arm| arm.0 != *k));
        let rest: Vec<_> = rest.map(|(_, state)| shout(state)).collect();
        let default = self.arm("default", default, &deeper);
        out + &text::annotated(&default, &rest.join(", "), &deeper) + indent + "endcase\n"
    }

    fn arm(&mut self, label: &str, body: &[Stmt], indent: &str) -> String {
        match body {
            [] => format!("{indent}{label}: ;\n"),
            [only @ Stmt::If(..)] => self.compound(only, &format!("{label}: "), indent),
            _ => match self.branch(body, &format!("{indent}  ")) {
                Branch::Lone(text) => line(&format!("{label}: {text}"), indent),
                Branch::Block(text) => format!("{indent}{label}: begin\n{text}{indent}end\n"),
            },
        }
    }
}
