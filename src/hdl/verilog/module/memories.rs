//! Prints memories, in the forms that Yosys and the vendors' tools infer.

use super::writer::Writer;
use crate::hdl::expr::{Expr, Op};
use crate::hdl::netlist::{Memory, Need, Shape};
use crate::hdl::verilog::sizes::{Size, Sizes};
use crate::hdl::verilog::tables;
use crate::hdl::verilog::text::{self, hex, line, shout};

/// The most turns that Verilator allows a `generate` loop. Yosys takes time in the square of a
/// table's length, so this also bounds that.
const MOST_TURNS: usize = 1024;
const SHARED: &str = "The same contents as a memory above.";
/// The shortest run of one value that is worth a loop of its own.
const SHORTEST_RUN: usize = 64;

impl Writer<'_> {
    pub(super) fn memories(&mut self, need: Need) -> Vec<String> {
        let netlist = self.plan.netlist;
        let own = |memory: &&Memory| {
            let data = &netlist.nets[memory.data];
            data.scope == self.scope && data.need == need
        };
        let own: Vec<_> = netlist.memories.iter().filter(own).collect();
        own.into_iter().map(|memory| self.memory(memory)).collect()
    }

    fn memory(&mut self, memory: &Memory) -> String {
        let shape = &memory.shape;
        let name = self.names.fresh(&memory.name);
        self.names.target.clone_from(&name);
        let mut out = text::comment(&self.reword(&memory.doc, ""), "  ");
        if shape.split && shape.lanes() > 1 {
            return out + &self.lanes(&name, memory);
        } else if shape.huge {
            out += "  (* ram_style = \"huge\" *)\n";
        } else if memory.write.is_some() && !shape.read_first {
            out += "  (* no_rw_check *)\n";
        }
        out += &format!(
            "  reg [{}:0] {name} [0:{}];\n",
            shape.width - 1,
            shape.depth - 1
        );
        out += &match self.file_prefix {
            _ if shape.contents.is_empty() => String::new(),
            Some(prefix) if shape.contents.iter().any(|&word| word != 0) => {
                self.files(prefix, &name, shape)
            }
            _ => self.contents(&name, shape),
        };

        let data = self.names.net(memory.data).map(|at| self.names.name(at));
        let address = self.names.expr(&memory.read_address);
        let read = format!("{} <= {name}[{address}];", data.unwrap_or_default());
        out += &match shape.two_clocks {
            true => format!("  always @(posedge {}) begin\n", self.host(0)),
            false => format!("  {}", self.on_clock()),
        };
        if let Some(write) = &memory.write {
            out += &line(
                &format!("if ({}) begin", self.names.expr(&write.enable)),
                "    ",
            );
            let word = format!("{name}[{}]", self.names.expr(&write.address));
            for lane in 0..shape.lanes() {
                let (width, lsb, size) = (shape.width, lane * shape.lane, shape.lane);
                let bits = Sizes::Plain.text(Size::Select { width, lsb, size });
                let store = format!(
                    "{word}{bits} <= {};",
                    self.names.expr(&write.data.slice(lsb, size))
                );
                out += &self.guarded(&write.lanes.slice(lane, 1), &store, "      ");
            }
            if memory.single_port {
                return out + "    end else begin\n" + &line(&read, "      ") + "    end\n  end\n";
            }
            out += "    end\n";
        }
        if shape.two_clocks {
            out += &format!("  end\n  {}", self.on_clock());
        }
        out + &self.guarded(&memory.read, &read, "    ") + "  end\n"
    }

    /// A single-port memory, as an array for each lane.
    fn lanes(&mut self, name: &str, memory: &Memory) -> String {
        let (shape, mut out) = (&memory.shape, String::new());
        let data = self.names.net(memory.data).map(|at| self.names.name(at));
        let (data, address) = (
            data.unwrap_or_default(),
            self.names.expr(&memory.read_address),
        );
        let write = memory
            .write
            .as_ref()
            .expect("a memory with lanes is written");
        for lane in 0..shape.lanes() {
            let (width, lsb, size) = (shape.width, lane * shape.lane, shape.lane);
            let array = self.names.fresh(&format!("{name}_lane{lane}"));
            out += &format!(
                "  reg [{}:0] {array} [0:{}];\n  {}",
                size - 1,
                shape.depth - 1,
                self.on_clock()
            );
            let store = format!(
                "{array}[{address}] <= {};",
                self.names.expr(&write.data.slice(lsb, size))
            );
            let writes = Expr::binary(Op::And, &write.enable, &write.lanes.slice(lane, 1));
            out += &self.guarded(&writes, &store, "    ");
            let bits = Sizes::Plain.text(Size::Select { width, lsb, size });
            let read = format!("{data}{bits} <= {array}[{address}];");
            out += &(self.guarded(&write.enable.inverted(), &read, "    ") + "  end\n");
        }
        out
    }

    fn guarded(&mut self, test: &Expr, action: &str, indent: &str) -> String {
        match test.value() {
            Some(0) => String::new(),
            Some(_) => line(action, indent),
            None => line(&format!("if ({}) {action}", self.names.expr(test)), indent),
        }
    }

    /// Reads the contents from files whose names start with `prefix`.
    fn files(&mut self, prefix: &str, memory: &str, shape: &Shape) -> String {
        let parts = tables::files(shape);
        let ends = parts
            .iter()
            .skip(1)
            .map(|part| part.0)
            .chain([shape.contents.len()]);
        let (mut found, mut beside) = (String::new(), String::new());
        let mut is_shared = false;
        let folder = rom_folder(self.plan.netlist.name());
        for ((first, text), end) in parts.iter().zip(ends) {
            let (name, range) = match parts.len() {
                1 => (format!("{prefix}_{memory}.hex"), String::new()),
                _ => (
                    format!("{prefix}_{memory}_from{first}.hex"),
                    format!(", {first}, {}", end - 1),
                ),
            };
            let name = match self.files.iter().find(|file| file.1 == *text) {
                Some(same) => {
                    is_shared = true;
                    same.0.clone()
                }
                None => {
                    self.files.push((name.clone(), text.clone()));
                    name
                }
            };
            found += &line(
                &format!("initial $readmemh({{`{folder}, \"/{name}\"}}, {memory}{range});"),
                "  ",
            );
            beside += &line(
                &format!("initial $readmemh(\"{name}\", {memory}{range});"),
                "  ",
            );
        }
        let note = text::comment(if is_shared { SHARED } else { "" }, "  ");
        format!("{note}`ifdef {folder}\n{found}`else\n{beside}`endif\n")
    }

    /// Words with a note have a line each. The others come from a table, and a run of one value at
    /// the end from a loop.
    fn contents(&mut self, memory: &str, shape: &Shape) -> String {
        let (mut out, first) = tables::annotated(memory, shape);
        let (words, width) = (&shape.contents, shape.width as usize);
        let last = words[words.len() - 1];
        let varied = words
            .iter()
            .rposition(|&word| word != last)
            .map_or(0, |at| at + 1);
        let end = match first + varied.saturating_sub(first).next_multiple_of(32) {
            end if end > first && end + SHORTEST_RUN > words.len() => words.len(),
            end => end,
        };
        for (part, start) in words[first..end]
            .chunks(MOST_TURNS)
            .zip((first..).step_by(MOST_TURNS))
        {
            let suffix = if start == first {
                String::new()
            } else {
                format!("_from{start}")
            };
            let known = self
                .tables
                .iter()
                .find(|table| table.1 == part && table.2 == width);
            out += &text::comment(if known.is_some() { SHARED } else { "" }, "  ");
            let table = known.map(|table| table.0.clone()).unwrap_or_else(|| {
                let name = self.names.fresh(&shout(&format!("{memory}_words{suffix}")));
                out += &tables::table(&name, part, shape.width, start);
                self.tables.push((name.clone(), part.to_vec(), width));
                name
            });
            let (k, top) = (self.names.loop_variable(), start + part.len() - 1);
            let word = match width {
                1 => format!("{table}[{top} - {k}]"),
                _ => format!("{table}[{width} * ({top} - {k}) +: {width}]"),
            };
            let label = self.names.fresh(&format!("load_{memory}{suffix}"));
            let body = line(&format!("initial {memory}[{k}] = {word};"), text::IN_LOOP);
            out += &text::generate(
                &k,
                &start.to_string(),
                &(top + 1).to_string(),
                &label,
                &body,
            );
        }
        if end < words.len() {
            let (at, count) = (self.names.fresh(&format!("{memory}_at")), words.len());
            let head = format!("initial for ({at} = {end}; {at} < {count}; {at} = {at} + 1)");
            out += &format!(
                "  integer {at};\n  {head}\n    {memory}[{at}] = {};\n",
                hex(last, shape.width)
            );
        }
        out
    }
}

/// The macro that names the folder of a design's ROM files.
pub(in crate::hdl::verilog) fn rom_folder(design: &str) -> String {
    format!("{}_ROM_DIR", design.to_ascii_uppercase())
}
