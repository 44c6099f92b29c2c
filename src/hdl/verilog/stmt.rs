//! Prints clocked logic: registers and memories.

use super::expr::hex;
use super::names::{Names, select, shout};
use super::text::{self, line};
use crate::hdl::expr::{Expr, Kind};
use crate::hdl::netlist::{Memory, Stmt};

impl Names<'_> {
    pub fn statements(&mut self, body: &[Stmt], indent: &str) -> String {
        body.iter()
            .map(|stmt| self.statement(stmt, "", indent))
            .collect()
    }

    /// `lead` starts the statement's first line.
    fn statement(&mut self, stmt: &Stmt, lead: &str, indent: &str) -> String {
        let deeper = format!("{indent}  ");
        match &stmt.flattened() {
            Stmt::Assign(id, value) => line(
                &format!(
                    "{lead}{} <= {};",
                    self.net(*id),
                    self.value_for(Some(*id), value)
                ),
                indent,
            ),
            Stmt::If(test, then, otherwise) => {
                let head = format!("{lead}if ({}) ", self.expr(test));
                if let ([only @ Stmt::Assign(..)], [], "") =
                    (then.as_slice(), otherwise.as_slice(), lead)
                {
                    return self.statement(only, &head, indent);
                }
                self.choice(&head, then, otherwise, indent)
            }
            Stmt::Case(subject, arms, default) => {
                let holder = match subject.kind() {
                    Kind::Net(id) => Some(*id),
                    _ => None,
                };
                let mut out = line(&format!("{lead}case ({})", self.expr(subject)), indent);
                for (value, body) in arms {
                    let label = self.value_for(holder, &Expr::constant(*value, subject.width()));
                    out += &self.arm(&label, body, &deeper);
                }
                let states = holder.map_or(&[][..], |id| &self.netlist.nets[id].states);
                let rest = (0..)
                    .zip(states)
                    .filter(|(k, _)| arms.iter().all(|arm| arm.0 != *k));
                let rest: Vec<_> = rest.map(|(_, state)| shout(state)).collect();
                let default = self.arm("default", default, &deeper);
                out + &text::annotated(&default, &rest.join(", "), &deeper) + indent + "endcase\n"
            }
        }
    }

    /// An `if`, whose first line starts with `head`.
    pub fn choice(
        &mut self,
        head: &str,
        then: &[Stmt],
        otherwise: &[Stmt],
        indent: &str,
    ) -> String {
        let deeper = format!("{indent}  ");
        let mut out = line(&format!("{head}begin"), indent) + &self.statements(then, &deeper);
        match otherwise {
            [] => {}
            [next @ Stmt::If(..)] => return out + &self.statement(next, "end else ", indent),
            _ => {
                out += &format!(
                    "{indent}end else begin\n{}",
                    self.statements(otherwise, &deeper)
                )
            }
        }
        out + indent + "end\n"
    }

    fn arm(&mut self, label: &str, body: &[Stmt], indent: &str) -> String {
        match body {
            [] => format!("{indent}{label}: ;\n"),
            [only @ (Stmt::Assign(..) | Stmt::If(..))] => {
                self.statement(only, &format!("{label}: "), indent)
            }
            _ => format!(
                "{indent}{label}: begin\n{}{indent}end\n",
                self.statements(body, &format!("{indent}  "))
            ),
        }
    }

    /// A memory, in the form that Yosys and the vendors' tools infer.
    pub fn memory(&mut self, memory: &Memory) -> String {
        let shape = &memory.shape;
        let name = self.fresh(&memory.name);
        let mut out = text::comment(&memory.doc, "  ");
        if shape.huge {
            out += "  (* ram_style = \"huge\" *)\n";
        } else if memory.write.is_some() && !shape.read_first {
            out += "  (* no_rw_check *)\n";
        }
        out += &format!(
            "  reg [{}:0] {name} [0:{}];\n",
            shape.width - 1,
            shape.depth - 1
        );
        out += &self.contents(&name, memory);

        let address = self.expr(&memory.read_address);
        let read = format!("{} <= {name}[{address}];", self.net(memory.data));
        out += "  always @(posedge clk) begin\n";
        if let Some(write) = &memory.write {
            out += &line(&format!("if ({}) begin", self.expr(&write.enable)), "    ");
            let word = format!("{name}[{}]", self.expr(&write.address));
            for lane in 0..shape.lanes() {
                let target = select(&word, shape.width, lane * shape.lane, shape.lane);
                let store = format!(
                    "{target} <= {};",
                    self.expr(&write.data.slice(lane * shape.lane, shape.lane))
                );
                out += &self.guarded(&write.lanes.slice(lane, 1), &store, "      ");
            }
            if memory.single_port {
                return out + "    end else begin\n" + &line(&read, "      ") + "    end\n  end\n";
            }
            out += "    end\n";
        }
        out + &self.guarded(&memory.read, &read, "    ") + "  end\n"
    }

    fn guarded(&mut self, test: &Expr, action: &str, indent: &str) -> String {
        match test.value() {
            Some(1) => line(action, indent),
            _ => line(&format!("if ({}) {action}", self.expr(test)), indent),
        }
    }

    /// Initial contents: a line for each word that has a note, and the others several to a line.
    fn contents(&mut self, name: &str, memory: &Memory) -> String {
        let (width, words) = (memory.shape.width, &memory.shape.contents);
        if words.is_empty() {
            return String::new();
        }
        let mut out = String::from("  initial begin\n");
        let cell = |index: usize| format!("{name}[{index}] = {};", hex(words[index], width));
        let per_line = (96 / (cell(words.len() - 1).len() + 1)).max(1);
        let per_line = 1 << per_line.ilog2();
        let notes = &memory.shape.notes;
        let column = cell(words.len() - 1).len();
        let mut start = 0;
        while start < words.len() {
            // Yosys takes time in the square of a block's length.
            if start > 0 && start % 64 == 0 {
                out += "  end\n  initial begin\n";
            }
            if let Some(note) = notes.get(start) {
                out += &format!("    {:column$}  {}\n", cell(start), text::verbatim(note));
                start += 1;
                continue;
            }
            let end = (start + 1).next_multiple_of(per_line).min(words.len());
            let cells: Vec<_> = (start..end).map(cell).collect();
            out += &format!("    {}\n", cells.join(" "));
            start = end;
        }
        out + "  end\n"
    }
}
