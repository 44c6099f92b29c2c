//! Expressions in which every operand has an exact width of 1 to 32 bits.
//!
//! Nothing extends or truncates implicitly, so an expression means the same in Rust, in compiled
//! code and in Verilog. The constructors in `build` simplify as they go.

mod build;

use std::slice::from_ref;
use std::sync::Arc;

use super::signal::low_bits;

/// An index into a netlist's nets.
pub type NetId = usize;

/// An operator whose operands and result share one width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Add,
    Sub,
    Mul,
    And,
    Or,
    Xor,
}

/// An unsigned comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cmp {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

/// An operator over all bits of one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduce {
    Any,
    All,
    Parity,
}

/// The name of the `Const` that a number came from. It has no bearing on equality.
#[derive(Clone, Debug, Default, Eq)]
pub struct Label(pub Option<Arc<Title>>);

/// How a `Const` is declared in Verilog.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Title {
    pub name: String,
    pub doc: String,
    pub hex: bool,
}

impl PartialEq for Label {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// The top operator of an expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Const(u32, Label),
    Net(NetId),
    /// Bits from the given one up.
    Slice(Expr, u32),
    /// Lowest bits first.
    Concat(Vec<Expr>),
    Not(Expr),
    Binary(Op, Expr, Expr),
    Compare(Cmp, Expr, Expr),
    Reduce(Reduce, Expr),
    /// A shift by a variable amount; bits shifted in are zero.
    ShiftLeft(Expr, Expr),
    ShiftRight(Expr, Expr),
    /// Condition, value if 1, value if 0.
    Mux(Expr, Expr, Expr),
    /// A table with a word for every value of the address.
    Lookup(Arc<[u32]>, Expr),
}

/// A shared, immutable expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expr(Arc<(Kind, u32)>);

impl Expr {
    fn raw(kind: Kind, width: u32) -> Self {
        Self(Arc::new((kind, width)))
    }

    pub fn kind(&self) -> &Kind {
        &self.0.0
    }

    pub fn width(&self) -> u32 {
        self.0.1
    }

    /// The same for all clones of this expression, and for no other while one of them lives.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// The value, if it is fixed.
    pub fn value(&self) -> Option<u32> {
        match self.kind() {
            Kind::Const(value, _) => Some(*value),
            _ => None,
        }
    }

    /// Whether this is a number that has a name.
    pub fn is_labelled(&self) -> bool {
        self.title().is_some()
    }

    /// The name of a number that has one.
    pub fn title(&self) -> Option<&Title> {
        match self.kind() {
            Kind::Const(_, Label(title)) => title.as_deref(),
            _ => None,
        }
    }

    /// Whether it only picks, joins and inverts bits.
    pub fn is_wiring(&self) -> bool {
        match self.kind() {
            Kind::Const(..) | Kind::Net(_) => true,
            Kind::Slice(inner, _) | Kind::Not(inner) => inner.is_wiring(),
            Kind::Concat(parts) => parts.iter().all(Expr::is_wiring),
            _ => false,
        }
    }

    /// The smallest and largest values that the fixed bits allow. The first is also a mask of the
    /// bits known to be 1, and the second of the bits that may be.
    pub fn range(&self) -> (u32, u32) {
        match self.kind() {
            Kind::Const(value, _) => (*value, *value),
            Kind::Concat(parts) => parts.iter().rev().fold((0, 0), |(low, high), part| {
                let (l, h) = part.range();
                ((low << part.width()) | l, (high << part.width()) | h)
            }),
            _ => (0, low_bits(self.width())),
        }
    }

    /// The width without leading bits that are always zero, and at least 1.
    pub fn significant(&self) -> u32 {
        super::signal::bits_for(self.range().1).max(1)
    }

    pub fn operands(&self) -> Vec<&Expr> {
        self.each_operand().collect()
    }

    pub fn each_operand(&self) -> impl Iterator<Item = &Expr> {
        let (first, rest): (&[Expr], _) = match self.kind() {
            Kind::Const(..) | Kind::Net(_) => (&[], [None, None]),
            Kind::Slice(a, _) | Kind::Not(a) | Kind::Reduce(_, a) | Kind::Lookup(_, a) => {
                (from_ref(a), [None, None])
            }
            Kind::Concat(parts) => (parts, [None, None]),
            Kind::Binary(_, a, b)
            | Kind::Compare(_, a, b)
            | Kind::ShiftLeft(a, b)
            | Kind::ShiftRight(a, b) => (from_ref(a), [Some(b), None]),
            Kind::Mux(c, a, b) => (from_ref(c), [Some(a), Some(b)]),
        };
        first.iter().chain(rest[0]).chain(rest[1])
    }

    /// The number of operators, as written out.
    pub fn size(&self) -> usize {
        match self.kind() {
            Kind::Const(..) | Kind::Net(_) => 0,
            _ => 1 + self.each_operand().map(Expr::size).sum::<usize>(),
        }
    }

    /// The same operator on other operands of the same widths.
    pub fn with_operands(&self, operands: Vec<Expr>) -> Expr {
        let o = &operands;
        match self.kind() {
            Kind::Const(..) | Kind::Net(_) => self.clone(),
            Kind::Slice(_, lsb) => o[0].slice(*lsb, self.width()),
            Kind::Concat(_) => Expr::concat(operands),
            Kind::Not(_) => o[0].inverted(),
            Kind::Binary(op, ..) => Expr::binary(*op, &o[0], &o[1]),
            Kind::Compare(cmp, ..) => Expr::compare(*cmp, &o[0], &o[1]),
            Kind::Reduce(how, _) => o[0].reduce(*how),
            Kind::ShiftLeft(..) => o[0].shift_left(&o[1]),
            Kind::ShiftRight(..) => o[0].shift_right(&o[1]),
            Kind::Mux(..) => Expr::mux(&o[0], &o[1], &o[2]),
            Kind::Lookup(words, _) => Expr::lookup(words.clone(), self.width(), &o[0]),
        }
    }

    /// Reports each use of a net, with a mask of the bits used.
    pub fn reads(&self, visit: &mut impl FnMut(NetId, u32)) {
        match self.kind() {
            Kind::Net(net) => visit(*net, low_bits(self.width())),
            Kind::Slice(inner, lsb) => match inner.kind() {
                Kind::Net(net) => visit(*net, low_bits(self.width()) << lsb),
                _ => inner.reads(visit),
            },
            Kind::Const(..) => {}
            _ => self.each_operand().for_each(|operand| operand.reads(visit)),
        }
    }

    /// Replaces the nets for which `lookup` has a value. `None` if it had none.
    pub fn substitute(&self, lookup: &impl Fn(NetId) -> Option<Expr>) -> Option<Expr> {
        match self.kind() {
            Kind::Const(..) => None,
            Kind::Net(net) => lookup(*net).map(|value| value.resize(self.width())),
            _ => self.with_changed_operands(|operand| operand.substitute(lookup)),
        }
    }

    /// Replaces the operands for which `change` has a value. `None` if it had none.
    pub fn with_changed_operands(&self, change: impl Fn(&Expr) -> Option<Expr>) -> Option<Expr> {
        // Most expressions stay as they are, so nothing is copied until an operand changes.
        let mut operands: Option<Vec<Expr>> = None;
        for (k, operand) in self.each_operand().enumerate() {
            if let Some(new) = change(operand) {
                operands.get_or_insert_with(|| self.each_operand().cloned().collect())[k] = new;
            }
        }
        operands.map(|operands| self.with_operands(operands))
    }
}
