//! And-inverter graphs: read once from Yosys, and cut to one question at a time for ABC.

use std::collections::HashMap;

/// Twice a variable's number, plus 1 for its inverse. 0 is false.
pub(super) type Literal = u32;

#[derive(Clone, Copy, Default)]
enum Node {
    #[default]
    Input,
    /// It starts at zero, and takes this value at each clock.
    Latch(Literal),
    And(Literal, Literal),
}

#[derive(Clone)]
pub(super) struct Graph {
    /// By variable. Each gate comes after the gates that it reads.
    nodes: Vec<Node>,
    outputs: HashMap<String, Literal>,
    /// The signals that each named latch is, as paths from the top such as `fifos.head[0]`.
    latches: HashMap<usize, Vec<String>>,
    /// Each is 1 while its assumption is kept.
    pub assumptions: Vec<Literal>,
}

impl Graph {
    /// Reads ASCII AIGER with symbols, and with every latch starting at zero.
    pub fn parse(text: &str) -> Option<Self> {
        let mut lines = text.lines();
        let numbers = |line: &str| line.split(' ').filter_map(|n| n.parse().ok()).collect();
        let mut header: Vec<u32> = numbers(lines.next()?);
        header.resize(9, 0);
        let &[
            variables,
            inputs,
            latches,
            outputs,
            gates,
            0,
            constraints,
            0,
            0,
        ] = header.as_slice()
        else {
            return None;
        };
        let mut section = |count: u32| -> Vec<Vec<u32>> {
            lines.by_ref().take(count as usize).map(numbers).collect()
        };
        let [_, latches, outputs, constraints, gates] =
            [inputs, latches, outputs, constraints, gates].map(&mut section);
        let mut nodes = vec![Node::Input; variables as usize + 1];
        for latch in &latches {
            *nodes.get_mut(*latch.first()? as usize / 2)? = Node::Latch(*latch.get(1)?);
        }
        for gate in gates {
            *nodes.get_mut(*gate.first()? as usize / 2)? = Node::And(*gate.get(1)?, *gate.get(2)?);
        }
        let (mut named, mut signals) = (HashMap::new(), HashMap::new());
        for symbol in lines.take_while(|line| *line != "c") {
            if let Some((index, names)) = symbol.strip_prefix('o').and_then(|s| s.split_once(' ')) {
                let literal = *outputs.get(index.parse::<usize>().ok()?)?.first()?;
                named.extend(names.split(' ').map(|name| (name.to_owned(), literal)));
            }
            if let Some((index, names)) = symbol.strip_prefix('l').and_then(|s| s.split_once(' ')) {
                let literal = *latches.get(index.parse::<usize>().ok()?)?.first()?;
                let names = names.split(' ').map(|name| {
                    let name = name.trim_start_matches('!').replace(".u_", ".");
                    name.strip_prefix("u_").unwrap_or(&name).to_owned()
                });
                signals.insert(literal as usize / 2, names.collect());
            }
        }
        Some(Self {
            nodes,
            outputs: named,
            latches: signals,
            assumptions: constraints.concat(),
        })
    }

    pub fn output(&self, name: &str) -> Option<Literal> {
        self.outputs.get(name).copied()
    }

    /// The same, but that a register takes any value at any clock unless `kept` accepts its names
    /// and width. What cannot happen then cannot happen in the whole.
    pub fn keeping(&self, kept: impl Fn(&[String], u32) -> bool) -> Self {
        let mut widths = HashMap::new();
        for name in self.latches.values().flatten() {
            *widths.entry(register_of(name)).or_insert(0) += 1;
        }
        let mut loose = self.clone();
        for (&variable, names) in &self.latches {
            let width = names.iter().map(|name| widths[register_of(name)]).max();
            if !kept(names, width.unwrap_or(1)) {
                loose.nodes[variable] = Node::Input;
            }
        }
        loose
    }

    pub fn and(&mut self, a: Literal, b: Literal) -> Literal {
        self.nodes.push(Node::And(a, b));
        2 * (self.nodes.len() as u32 - 1)
    }

    /// Binary AIGER that asks whether `bad` can be 1 with `kept` 1 at every clock until then. It
    /// holds only the logic that they depend on.
    pub fn question(&self, bad: Literal, kept: Literal) -> Vec<u8> {
        let mut needed = vec![false; self.nodes.len()];
        let mut pending = vec![bad, kept];
        while let Some(literal) = pending.pop() {
            let variable = literal as usize / 2;
            if variable > 0 && !std::mem::replace(&mut needed[variable], true) {
                match self.nodes[variable] {
                    Node::Input => {}
                    Node::Latch(next) => pending.push(next),
                    Node::And(a, b) => pending.extend([a, b]),
                }
            }
        }
        // The format wants inputs, then latches, then gates.
        let mut kinds: [Vec<usize>; 3] = Default::default();
        for variable in (0..self.nodes.len()).filter(|&variable| needed[variable]) {
            kinds[match self.nodes[variable] {
                Node::Input => 0,
                Node::Latch(_) => 1,
                Node::And(..) => 2,
            }]
            .push(variable);
        }
        let (order, mut renumbered) = (kinds.concat(), vec![0; self.nodes.len()]);
        for (number, &variable) in (1..).zip(&order) {
            renumbered[variable] = 2 * number;
        }
        let new = |literal: Literal| renumbered[literal as usize / 2] | (literal & 1);
        let [inputs, latches, gates] = kinds.map(|kind| kind.len());
        let mut text = format!("aig {} {inputs} {latches} 0 {gates} 1 1\n", order.len());
        let mut binary = Vec::new();
        for variable in order {
            match self.nodes[variable] {
                Node::Input => {}
                Node::Latch(next) => text += &format!("{}\n", new(next)),
                Node::And(a, b) => {
                    let (high, low) = (new(a).max(new(b)), new(a).min(new(b)));
                    push_number(&mut binary, renumbered[variable] - high);
                    push_number(&mut binary, high - low);
                }
            }
        }
        text += &format!("{}\n{}\n", new(bad), new(kept));
        [text.into_bytes(), binary].concat()
    }
}

/// The register or memory that a bit's path lies in.
fn register_of(path: &str) -> &str {
    path.split_once('[').map_or(path, |parts| parts.0)
}

/// Seven bits to a byte, lowest first, with the top bit set on all but the last.
fn push_number(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}
