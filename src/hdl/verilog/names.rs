//! The names inside one module, and which of their bits are read.

use std::collections::{HashMap, HashSet};

use super::sizes::{Size, Sizes};
use super::text::{self, hex, literal, shout};
use crate::hdl::expr::{Expr, Kind, Title};
use crate::hdl::keywords::identifier_fault;
use crate::hdl::netlist::{NetId, Netlist};

/// A `localparam`. The order of the fields keeps the states of one machine together and in turn.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Constant {
    /// The first net with the same states, and its value; nothing for a number.
    state: Option<(NetId, u32)>,
    title: Title,
    value: u32,
    width: u32,
}

/// A declared name.
struct Signal {
    name: String,
    /// Its members, and the bits of each. Members that differ count as one.
    shape: (u32, u32),
    /// For each bit, whether hardware reads it.
    read: Vec<bool>,
    /// Lint will expect every bit to be read.
    linted: bool,
}

/// A bit of a signal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Bit {
    pub signal: usize,
    pub lsb: u32,
}

/// The `generate` loop being printed.
#[derive(Default)]
pub(super) struct Turns {
    pub variable: String,
    pub count: u32,
    /// How far each reference of the first turn moves in each turn after it.
    pub strides: HashMap<Bit, i64>,
}

pub(super) struct Names<'a> {
    pub netlist: &'a Netlist,
    pub sizes: Sizes,
    /// Whether the text being written is only for proofs.
    pub proof: bool,
    /// The signal being assigned, after which an intermediate wire is named.
    pub target: String,
    pub turns: Turns,
    /// The declarations of the intermediate wires of the text being written.
    pub intermediates: String,
    /// The values that such wires hold.
    pub held: Vec<(Expr, Bit)>,
    pub taken: HashSet<String>,
    signals: Vec<Signal>,
    places: HashMap<NetId, Bit>,
    declared: HashMap<(String, u32, Option<NetId>), Constant>,
    /// The constants of the text being written.
    constants: Vec<Constant>,
}

impl<'a> Names<'a> {
    pub fn new(netlist: &'a Netlist, sizes: Sizes) -> Self {
        Self {
            netlist,
            sizes,
            proof: false,
            target: String::new(),
            turns: Turns::default(),
            intermediates: String::new(),
            held: Vec::new(),
            taken: ["unused", &netlist.name].map(String::from).into(),
            signals: Vec::new(),
            places: HashMap::new(),
            declared: HashMap::new(),
            constants: Vec::new(),
        }
    }

    /// `wanted`, or something like it if that name is in use.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let suffix = if wanted.contains(|c: char| c.is_ascii_lowercase()) {
            "value"
        } else {
            "VALUE"
        };
        let numbered = (2..).map(|count| format!("{wanted}_{count}"));
        let mut names = [wanted.into(), format!("{wanted}_{suffix}")]
            .into_iter()
            .chain(numbered);
        let free = |name: &String| identifier_fault(name).is_none() && !self.taken.contains(name);
        let name = names
            .by_ref()
            .take(10_000)
            .find(free)
            .unwrap_or_else(|| wanted.into());
        self.taken.insert(name.clone());
        name
    }

    /// A new signal of members with these `widths`.
    pub fn signal(&mut self, wanted: &str, widths: &[u32]) -> Bit {
        let width: u32 = widths.iter().sum();
        let even = widths.iter().all(|&own| own == widths[0]);
        let name = self.fresh(wanted);
        self.signals.push(Signal {
            name,
            shape: if even {
                (widths.len() as u32, widths[0])
            } else {
                (1, width)
            },
            read: vec![false; width as usize],
            linted: false,
        });
        Bit {
            signal: self.signals.len() - 1,
            lsb: 0,
        }
    }

    /// A new signal that holds `members`.
    pub fn name_nets(&mut self, wanted: &str, members: &[NetId]) -> Bit {
        let widths: Vec<_> = (members.iter().map(|&id| self.netlist.nets[id].width)).collect();
        let signal = self.signal(wanted, &widths);
        self.place(members, signal);
        signal
    }

    /// Lays `members` side by side from `at`.
    pub fn place(&mut self, members: &[NetId], mut at: Bit) {
        for &id in members {
            self.places.insert(id, at);
            at.lsb += self.netlist.nets[id].width;
        }
    }

    pub fn net(&self, id: NetId) -> Option<Bit> {
        self.places.get(&id).copied()
    }

    /// Where `expr` starts, if it is a net or a part of one.
    pub fn start(&self, expr: &Expr) -> Option<Bit> {
        match expr.kind() {
            Kind::Net(id) => self.net(*id),
            Kind::Slice(of, lsb) => self.start(of).map(|at| Bit {
                lsb: at.lsb + lsb,
                ..at
            }),
            _ => None,
        }
    }

    pub fn name(&self, of: Bit) -> String {
        self.signals[of.signal].name.clone()
    }

    pub fn width(&self, of: Bit) -> u32 {
        self.signals[of.signal].read.len() as u32
    }

    /// The range and the name, as a declaration has them.
    pub fn declare(&mut self, of: Bit) -> String {
        let Signal { name, shape, .. } = &self.signals[of.signal];
        let (name, (count, bits)) = (name.clone(), *shape);
        let range = self.sizes.text(Size::Range {
            name: name.clone(),
            count,
            bits,
        });
        format!("{range:<7} {name}")
    }

    /// Has lint expect hardware to read all of a signal.
    pub fn expect_read(&mut self, of: Bit) {
        self.signals[of.signal].linted |= !self.proof;
    }

    /// `size` bits from `at`, which moves by `stride` with the loop.
    pub fn select(&mut self, at: Bit, size: u32, stride: i64) -> String {
        let (name, width, lsb) = (self.name(at), self.width(at), at.lsb);
        if stride == 0 {
            return name + &self.sizes.text(Size::Select { width, lsb, size });
        }
        let variable = self.turns.variable.clone();
        let mut count = |count: u32| self.sizes.text(Size::Count(count));
        let step = match stride.unsigned_abs() as u32 {
            1 => variable,
            stride => format!("{} * {variable}", count(stride)),
        };
        let index = match (stride > 0, lsb) {
            (true, 0) => step,
            (true, _) => format!("{step} + {}", count(lsb)),
            (false, _) => format!("{} - {step}", count(lsb)),
        };
        match size {
            1 => format!("{name}[{index}]"),
            _ => format!("{name}[{index} +: {}]", count(size)),
        }
    }

    /// As [`Names::select`], for bits that are read.
    pub fn read(&mut self, at: Bit, size: u32) -> String {
        let stride = self.turns.strides.get(&at).copied().unwrap_or(0);
        for turn in 0..if stride == 0 { 1 } else { self.turns.count } {
            let lsb = i64::from(at.lsb) + i64::from(turn) * stride;
            self.mark(
                Bit {
                    lsb: lsb as u32,
                    ..at
                },
                size,
            );
        }
        self.select(at, size, stride)
    }

    /// Notes that bits are read.
    pub fn mark(&mut self, at: Bit, size: u32) {
        if !self.proof {
            self.signals[at.signal].read[at.lsb as usize..][..size as usize].fill(true);
        }
    }

    /// `size` bits from `lsb` of a named value. Its `localparam` has `width` bits, unless an
    /// earlier use has declared it.
    pub fn constant(
        &mut self,
        title: &Title,
        (value, width): (u32, u32),
        holder: Option<NetId>,
        (lsb, size): (u32, u32),
    ) -> String {
        let nets = &self.netlist.nets;
        let family = holder.and_then(|id| nets.iter().position(|n| n.states == nets[id].states));
        let key = (title.name.clone(), value, family);
        if !self.declared.contains_key(&key) {
            let constant = Constant {
                state: family.map(|family| (family, value)),
                title: Title {
                    name: self.fresh(&shout(&title.name)),
                    ..title.clone()
                },
                value,
                width,
            };
            self.constants.push(constant.clone());
            self.declared.insert(key.clone(), constant);
        }
        let Constant { title, width, .. } = &self.declared[&key];
        let (width, inside) = (*width, size.min(width.saturating_sub(lsb)));
        let bits = Size::Select {
            width,
            lsb,
            size: inside,
        };
        match size - inside {
            0 => title.name.clone() + &Sizes::Plain.text(bits),
            _ if inside == 0 => literal(0, size),
            zeros => format!(
                "{{{}, {}{}}}",
                literal(0, zeros),
                title.name,
                Sizes::Plain.text(bits)
            ),
        }
    }

    /// The `localparam`s of the text written since the last call, with their comments. The states
    /// of each machine are a group.
    pub fn take_constants(&mut self) -> Vec<Vec<(String, String)>> {
        let mut constants = std::mem::take(&mut self.constants);
        constants.sort();
        let names = constants.iter().map(|constant| constant.title.name.len());
        let column = names.max().unwrap_or(0);
        let declare = |Constant {
                           title,
                           value,
                           width,
                           ..
                       }: &Constant| {
            let (range, name) = (text::range(*width), &title.name);
            let number = if title.hex { hex } else { literal }(*value, *width);
            (
                format!("localparam {range:<6} {name:<column$} = {number};"),
                title.doc.clone(),
            )
        };
        let family = |constant: &Constant| constant.state.map(|state| state.0);
        let groups = constants.chunk_by(|a, b| family(a) == family(b));
        groups
            .map(|group| group.iter().map(declare).collect())
            .collect()
    }

    /// The bits that hardware declares and never reads, as selections.
    pub fn unread(&mut self) -> Vec<String> {
        let mut gaps = Vec::new();
        for (signal, own) in self.signals.iter().enumerate().filter(|s| s.1.linted) {
            let mut lsb = 0;
            for run in own.read.chunk_by(|a, b| a == b) {
                gaps.extend((!run[0]).then_some((Bit { signal, lsb }, run.len() as u32)));
                lsb += run.len() as u32;
            }
        }
        (gaps.into_iter().map(|(at, size)| self.select(at, size, 0))).collect()
    }
}
