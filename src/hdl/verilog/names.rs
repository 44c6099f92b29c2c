//! The names inside one module, and which of their bits are read.

use std::collections::{HashMap, HashSet};

use super::expr::{hex, literal};
use super::text;
use crate::hdl::expr::Title;
use crate::hdl::keywords::identifier_fault;
use crate::hdl::netlist::{NetId, Netlist};
use crate::hdl::signal::low_bits;

/// A `localparam`. The order of the fields keeps the states of one machine together and in turn.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Constant {
    /// The first net with the same states, and its value; nothing for a number.
    state: Option<(NetId, u32)>,
    title: Title,
    value: u32,
    width: u32,
}

pub(super) struct Names<'a> {
    pub netlist: &'a Netlist,
    taken: HashSet<String>,
    nets: HashMap<NetId, String>,
    /// The name and width of all that hardware declares, in order, and the bits that it reads.
    declared: Vec<(String, u32)>,
    read: HashMap<String, u32>,
    parameters: HashMap<(String, u32, u32), String>,
    /// Whether the text being written is only for proofs.
    pub proof: bool,
    /// The constants and the intermediate wires of the text being written.
    constants: Vec<Constant>,
    pub intermediates: String,
}

impl<'a> Names<'a> {
    pub fn new(netlist: &'a Netlist) -> Self {
        Self {
            netlist,
            taken: ["clk", "rst", "unused", &netlist.name]
                .map(String::from)
                .into(),
            nets: HashMap::new(),
            declared: Vec::new(),
            read: HashMap::new(),
            parameters: HashMap::new(),
            proof: false,
            constants: Vec::new(),
            intermediates: String::new(),
        }
    }

    /// `wanted`, with a number after it if that name is in use.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_string();
        let mut count = 1;
        while identifier_fault(&name).is_some() && count == 1 || !self.taken.insert(name.clone()) {
            count += 1;
            name = format!("{wanted}_{count}");
        }
        name
    }

    pub fn name_net(&mut self, id: NetId, wanted: &str) {
        let name = self.fresh(wanted);
        self.nets.insert(id, name);
    }

    /// Lets a net go by another's name.
    pub fn alias(&mut self, id: NetId, other: NetId) {
        self.nets.insert(id, self.net(other));
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    pub fn has(&self, id: NetId) -> bool {
        self.nets.contains_key(&id)
    }

    pub fn net(&self, id: NetId) -> String {
        self.nets[&id].clone()
    }

    /// Notes a name whose bits lint will expect to see read.
    pub fn declare(&mut self, name: &str, width: u32) {
        if !self.proof {
            self.declared.push((name.into(), width));
        }
    }

    pub fn read(&mut self, name: &str, mask: u32) {
        if !self.proof {
            *self.read.entry(name.into()).or_default() |= mask;
        }
    }

    /// The `localparam` for a named value, declared on first use.
    pub fn parameter(
        &mut self,
        wanted: &Title,
        value: u32,
        width: u32,
        holder: Option<NetId>,
    ) -> String {
        let key = (wanted.name.clone(), value, width);
        if let Some(name) = self.parameters.get(&key) {
            return name.clone();
        }
        let name = self.fresh(&shout(&wanted.name));
        let nets = &self.netlist.nets;
        let family =
            holder.and_then(|id| nets.iter().position(|net| net.states == nets[id].states));
        self.constants.push(Constant {
            state: family.map(|family| (family, value)),
            title: Title {
                name: name.clone(),
                ..wanted.clone()
            },
            value,
            width,
        });
        self.parameters.insert(key, name.clone());
        name
    }

    /// The `localparam` lines for the text written since the last call.
    pub fn take_constants(&mut self) -> String {
        let mut constants = std::mem::take(&mut self.constants);
        constants.sort();
        let column = constants
            .iter()
            .map(|c| c.title.name.len())
            .max()
            .unwrap_or(0);
        let mut out = String::new();
        let family = |constant: &Constant| constant.state.map(|state| state.0);
        for group in constants.chunk_by(|a, b| family(a) == family(b)) {
            if !out.is_empty() {
                out.push('\n');
            }
            for constant in group {
                let (range, title) = (text::range(constant.width), &constant.title);
                let number = if title.hex { hex } else { literal };
                let (name, number) = (&title.name, number(constant.value, constant.width));
                let code = format!("localparam {range:<6} {name:<column$} = {number};");
                out += &text::documented(&code, &title.doc, "  ");
            }
        }
        out
    }

    /// The bits that hardware declares and never reads, as selections.
    pub fn unread(&self) -> Vec<String> {
        let mut selections = Vec::new();
        for (name, width) in &self.declared {
            let mut left = low_bits(*width) & !self.read.get(name).unwrap_or(&0);
            while left != 0 {
                let lsb = left.trailing_zeros();
                let size = (left >> lsb).trailing_ones();
                selections.push(select(name, *width, lsb, size));
                left &= !(low_bits(size) << lsb);
            }
        }
        selections
    }
}

/// `size` bits from `lsb` of a name that has `width`.
pub(super) fn select(name: &str, width: u32, lsb: u32, size: u32) -> String {
    match size {
        _ if size == width => name.into(),
        1 => format!("{name}[{lsb}]"),
        _ => format!("{name}[{}:{lsb}]", lsb + size - 1),
    }
}

/// `LastLine` and `last_line` as `LAST_LINE`.
pub(super) fn shout(name: &str) -> String {
    let mut out = String::new();
    let mut after_lower = false;
    for c in name.chars() {
        if c.is_ascii_uppercase() && after_lower {
            out.push('_');
        }
        after_lower = c.is_ascii_lowercase();
        out.push(c.to_ascii_uppercase());
    }
    out
}
