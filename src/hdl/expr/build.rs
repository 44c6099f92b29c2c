//! Constructors that fold constants and drop bits that cannot be set.

use std::sync::Arc;

use super::{Cmp, Expr, Kind, Label, NetId, Op, Reduce};
use crate::hdl::signal::{bits_for, low_bits};

impl Op {
    pub fn apply(self, a: u32, b: u32) -> u32 {
        match self {
            Op::Add => a.wrapping_add(b),
            Op::Sub => a.wrapping_sub(b),
            Op::Mul => a.wrapping_mul(b),
            Op::And => a & b,
            Op::Or => a | b,
            Op::Xor => a ^ b,
        }
    }
}

impl Cmp {
    fn negated(self) -> Self {
        match self {
            Cmp::Eq => Cmp::Ne,
            Cmp::Ne => Cmp::Eq,
            Cmp::Lt => Cmp::Ge,
            Cmp::Le => Cmp::Gt,
            Cmp::Gt => Cmp::Le,
            Cmp::Ge => Cmp::Lt,
        }
    }

    /// How many low bits cannot tip a comparison with `limit`, and would only lengthen its carry
    /// chain.
    pub fn idle_bits(self, limit: &Expr) -> u32 {
        let idle = match (self, limit.value()) {
            (Cmp::Lt | Cmp::Ge, Some(value)) => value.trailing_zeros(),
            (Cmp::Le | Cmp::Gt, Some(value)) => value.trailing_ones(),
            _ => 0,
        };
        if idle < limit.width() { idle } else { 0 }
    }

    /// The result, if the operands' ranges settle it.
    fn settled(self, a: (u32, u32), b: (u32, u32)) -> Option<bool> {
        let either = |yes: bool, no: bool| (yes || no).then_some(yes);
        match self {
            Cmp::Eq => either(a.0 == a.1 && a == b, (a.0 & !b.1) | (b.0 & !a.1) != 0),
            Cmp::Lt => either(a.1 < b.0, a.0 >= b.1),
            Cmp::Le => either(a.1 <= b.0, a.0 > b.1),
            Cmp::Ne | Cmp::Ge | Cmp::Gt => self.negated().settled(a, b).map(|result| !result),
        }
    }
}

impl Expr {
    /// The low `width` bits of `value`.
    pub fn constant(value: u32, width: u32) -> Self {
        Self::labelled(value, width, Label::default())
    }

    pub fn labelled(value: u32, width: u32, label: Label) -> Self {
        let kept = value & low_bits(width);
        let label = if kept == value {
            label
        } else {
            Label::default()
        };
        Self::raw(Kind::Const(kept, label), width)
    }

    pub fn bit(value: bool) -> Self {
        Self::constant(value.into(), 1)
    }

    pub fn net(net: NetId, width: u32) -> Self {
        Self::raw(Kind::Net(net), width)
    }

    /// Truncates, or extends with zeros.
    pub fn resize(&self, width: u32) -> Self {
        self.slice(0, width)
    }

    fn narrowed(&self) -> Self {
        self.resize(self.significant())
    }

    /// `width` bits from `lsb` up; zeros beyond the top.
    pub fn slice(&self, lsb: u32, width: u32) -> Self {
        let own = self.width();
        if lsb == 0 && width == own {
            return self.clone();
        }
        if lsb >= own {
            return Self::constant(0, width);
        }
        if let Kind::Const(value, label) = self.kind() {
            let label = if lsb == 0 {
                label.clone()
            } else {
                Label::default()
            };
            return Self::labelled(value >> lsb, width, label);
        }
        let top = lsb + width;
        if top > own {
            return Self::concat(vec![
                self.slice(lsb, own - lsb),
                Self::constant(0, top - own),
            ]);
        }
        match self.kind() {
            Kind::Slice(inner, base) => inner.slice(base + lsb, width),
            Kind::Concat(parts) => {
                let mut base = 0;
                let pieces = parts.iter().filter_map(|part| {
                    let (start, end) = (lsb.max(base), top.min(base + part.width()));
                    let piece = (start < end).then(|| part.slice(start - base, end - start));
                    base += part.width();
                    piece
                });
                Self::concat(pieces.collect())
            }
            Kind::Not(a) => a.slice(lsb, width).inverted(),
            Kind::Mux(c, a, b) => Self::mux(c, &a.slice(lsb, width), &b.slice(lsb, width)),
            Kind::Binary(op @ (Op::And | Op::Or | Op::Xor), a, b) => {
                Self::binary(*op, &a.slice(lsb, width), &b.slice(lsb, width))
            }
            // Carries and left shifts only travel upwards.
            Kind::Binary(op, a, b) if top < own => {
                Self::binary(*op, &a.resize(top), &b.resize(top)).slice(lsb, width)
            }
            Kind::ShiftLeft(a, by) if top < own => a.resize(top).shift_left(by).slice(lsb, width),
            _ => Self::raw(Kind::Slice(self.clone(), lsb), width),
        }
    }

    /// Joins parts, lowest bits first. There must be at least one.
    pub fn concat(parts: Vec<Expr>) -> Self {
        let mut merged: Vec<Expr> = Vec::with_capacity(parts.len());
        let flat = parts.iter().flat_map(|part| match part.kind() {
            Kind::Concat(inner) => inner.as_slice(),
            _ => std::slice::from_ref(part),
        });
        for part in flat {
            match merged.last().and_then(|low| Self::adjoin(low, part)) {
                Some(joined) => {
                    merged.pop();
                    merged.push(joined);
                }
                None => merged.push(part.clone()),
            }
        }
        if merged.len() == 1 {
            return merged.remove(0);
        }
        let width = merged.iter().map(Expr::width).sum();
        Self::raw(Kind::Concat(merged), width)
    }

    fn adjoin(low: &Expr, high: &Expr) -> Option<Expr> {
        let width = low.width() + high.width();
        match (low.kind(), high.kind()) {
            (Kind::Const(..), Kind::Const(0, _)) => Some(low.resize(width)),
            (Kind::Const(l, _), Kind::Const(h, _)) => {
                Some(Self::constant(l | (h << low.width()), width))
            }
            (Kind::Slice(a, l), Kind::Slice(b, h)) if l + low.width() == *h && a == b => {
                Some(a.slice(*l, width))
            }
            _ => None,
        }
    }

    pub fn inverted(&self) -> Self {
        match self.kind() {
            Kind::Const(value, _) => Self::constant(!value, self.width()),
            Kind::Not(inner) => inner.clone(),
            Kind::Compare(cmp, a, b) => {
                Self::raw(Kind::Compare(cmp.negated(), a.clone(), b.clone()), 1)
            }
            Kind::Concat(parts) => Self::concat(parts.iter().map(Expr::inverted).collect()),
            _ => Self::raw(Kind::Not(self.clone()), self.width()),
        }
    }

    /// The narrower operand is extended with zeros.
    pub fn binary(op: Op, a: &Expr, b: &Expr) -> Self {
        let width = a.width().max(b.width());
        let (a, b) = (a.resize(width), b.resize(width));
        let ones = Some(low_bits(width));
        let needed = match (op, a.value(), b.value()) {
            (_, Some(a), Some(b)) => return Self::constant(op.apply(a, b), width),
            (Op::And | Op::Mul, Some(0), _) | (Op::And | Op::Mul, _, Some(0)) => {
                return Self::constant(0, width);
            }
            (_, _, Some(0)) | (Op::Mul, _, Some(1)) => return a,
            (Op::Add | Op::Or | Op::Xor, Some(0), _) => return b,
            (Op::And | Op::Or | Op::Xor, x, y) if x == ones || y == ones => {
                let (all, other) = if x == ones { (a, b) } else { (b, a) };
                return match op {
                    Op::And => other,
                    Op::Or => all,
                    _ => other.inverted(),
                };
            }
            (Op::And | Op::Or, ..) if a == b => return a,
            (Op::Xor | Op::Sub, ..) if a == b => return Self::constant(0, width),
            (Op::And | Op::Or | Op::Xor, ..) => return Self::bitwise(op, a, b),
            (Op::Add, ..) if a.range().1 & b.range().1 == 0 => return Self::binary(Op::Or, &a, &b),
            (Op::Add, ..) => a.significant().max(b.significant()) + 1,
            (Op::Mul, ..) => a.significant() + b.significant(),
            (Op::Sub, ..) => width,
        };
        let needed = needed.min(width);
        Self::raw(Kind::Binary(op, a.resize(needed), b.resize(needed)), needed).resize(width)
    }

    /// Works piece by piece around fixed bits, so that masks become slices and
    /// `(a << n) | b` becomes `{a, b}`.
    fn bitwise(op: Op, a: Expr, b: Expr) -> Self {
        let width = a.width();
        // Flipping bits fixes none, so such a pattern is better left whole.
        let cuts = |side: &Expr| match (op, side.value()) {
            (Op::Xor, Some(_)) => 0,
            _ => side.cuts(),
        };
        let cuts = (cuts(&a) | cuts(&b)) & low_bits(width) & !1;
        if cuts == 0 {
            return Self::raw(Kind::Binary(op, a, b), width);
        }
        let mut start = 0;
        let ends = (1..=width).filter(|&bit| bit == width || (cuts >> bit) & 1 == 1);
        let pieces = ends.map(|end| {
            let (lsb, size) = (start, end - start);
            start = end;
            Self::binary(op, &a.slice(lsb, size), &b.slice(lsb, size))
        });
        Self::concat(pieces.collect())
    }

    /// A mask of the bits at which a run of fixed bits starts or ends.
    fn cuts(&self) -> u32 {
        let changes = |mask: u32| mask ^ (mask << 1);
        let (ones, possible) = self.range();
        let all = changes(ones) | changes(possible);
        if self.value().is_some() && all.count_ones() > 4 {
            // A busy pattern reads better whole.
            1u32.checked_shl(bits_for(ones)).unwrap_or(0)
        } else {
            all
        }
    }

    pub fn compare(cmp: Cmp, a: &Expr, b: &Expr) -> Self {
        if let Some(result) = cmp.settled(a.range(), b.range()) {
            return Self::bit(result);
        }
        let width = a.significant().max(b.significant());
        let (a, b) = (a.resize(width), b.resize(width));
        if a == b {
            return Self::bit(matches!(cmp, Cmp::Eq | Cmp::Le | Cmp::Ge));
        }
        match (cmp, a.kind(), b.value()) {
            (Cmp::Eq | Cmp::Ne, _, Some(value)) if width == 1 => {
                let plain = (cmp == Cmp::Eq) == (value == 1);
                return if plain { a } else { a.inverted() };
            }
            (Cmp::Ne, Kind::Concat(_), Some(0)) => return a.reduce(Reduce::Any),
            (Cmp::Eq, Kind::Concat(_), Some(0)) => return a.reduce(Reduce::Any).inverted(),
            _ => {}
        }
        // A named constant is kept whole, for the emitter to shorten in hardware only.
        let plain = matches!(
            a.kind(),
            Kind::Net(_) | Kind::Slice(..) | Kind::Binary(Op::Add | Op::Sub, ..)
        );
        match cmp.idle_bits(&b) {
            idle if idle > 0 && !(plain && b.is_labelled()) => Self::compare(
                cmp,
                &a.slice(idle, width - idle),
                &b.slice(idle, width - idle),
            ),
            _ => Self::raw(Kind::Compare(cmp, a, b), 1),
        }
    }

    pub fn reduce(&self, how: Reduce) -> Self {
        let (ones, possible) = self.range();
        match (how, self.kind()) {
            (Reduce::Parity, Kind::Const(value, _)) => Self::bit(value.count_ones() % 2 == 1),
            (Reduce::Any, _) if ones != 0 || possible == 0 => Self::bit(ones != 0),
            (Reduce::All, _) if possible != low_bits(self.width()) => Self::bit(false),
            (Reduce::All, Kind::Const(..)) => Self::bit(true),
            _ if self.significant() == 1 => self.resize(1),
            (_, Kind::Concat(parts)) if parts.iter().any(|part| part.value() == Some(0)) => {
                let live = parts.iter().filter(|part| part.value() != Some(0));
                Self::concat(live.cloned().collect()).reduce(how)
            }
            _ => Self::raw(Kind::Reduce(how, self.narrowed()), 1),
        }
    }

    pub fn shift_left(&self, by: &Expr) -> Self {
        let width = self.width();
        match by.value() {
            Some(0) => self.clone(),
            Some(by) if by >= width => Self::constant(0, width),
            Some(by) => Self::concat(vec![Self::constant(0, by), self.resize(width - by)]),
            None if self.value() == Some(0) => self.clone(),
            None => {
                let needed = self.significant().saturating_add(by.range().1).min(width);
                Self::raw(Kind::ShiftLeft(self.resize(needed), by.narrowed()), needed).resize(width)
            }
        }
    }

    pub fn shift_right(&self, by: &Expr) -> Self {
        match by.value() {
            Some(by) => self.slice(by, self.width()),
            None if self.value() == Some(0) => self.clone(),
            None => Self::raw(
                Kind::ShiftRight(self.narrowed(), by.narrowed()),
                self.significant(),
            )
            .resize(self.width()),
        }
    }

    /// The word at `address`, for each of whose values `words` has one.
    pub fn lookup(words: Arc<[u32]>, width: u32, address: &Expr) -> Self {
        match address.value() {
            Some(address) => Self::constant(words[address as usize], width),
            None => Self::raw(Kind::Lookup(words, address.clone()), width),
        }
    }

    /// `a` if the one-bit `condition` is 1, else `b`.
    pub fn mux(condition: &Expr, a: &Expr, b: &Expr) -> Self {
        let width = a.width().max(b.width());
        let needed = a.significant().max(b.significant());
        let (a, b) = (a.resize(needed), b.resize(needed));
        let and = |x: &Expr, y: &Expr| Self::binary(Op::And, x, y);
        let or = |x: &Expr, y: &Expr| Self::binary(Op::Or, x, y);
        let chosen = match (condition.kind(), a.kind(), b.kind()) {
            (Kind::Const(0, _), ..) => b,
            (Kind::Const(..), ..) => a,
            _ if a == b => a,
            (_, _, Kind::Const(0, _)) if needed == 1 => and(condition, &a),
            (_, Kind::Const(0, _), _) if needed == 1 => and(&condition.inverted(), &b),
            (_, Kind::Const(..), _) if needed == 1 => or(condition, &b),
            (_, _, Kind::Const(..)) if needed == 1 => or(&condition.inverted(), &a),
            _ if let Some(bit) = a.only_sets_a_bit_of(&b) => b.with_bit(bit, condition),
            (_, Kind::Mux(inner, x, y), _) if *y == b => Self::mux(&and(condition, inner), x, y),
            // One chain of choices, since naming `b` twice would double it at each `if`.
            (_, Kind::Mux(inner, x, y), Kind::Mux(..)) if y.falls_back_on(&b) => {
                Self::mux(&and(condition, inner), x, &Self::mux(condition, y, &b))
            }
            (Kind::Not(plain), ..) if !matches!(b.kind(), Kind::Mux(..)) => {
                Self::raw(Kind::Mux(plain.clone(), b, a), needed)
            }
            _ => Self::raw(Kind::Mux(condition.clone(), a, b), needed),
        };
        chosen.resize(width)
    }

    /// The place of the one bit that is 1 here and 0 in `other`, if the two are otherwise the same
    /// signals. A choice between them is then only wiring.
    fn only_sets_a_bit_of(&self, other: &Expr) -> Option<u32> {
        let set = self.range().0 & !other.range().1;
        let bit = set.trailing_zeros();
        (set.is_power_of_two()
            && other.value().is_none()
            && other.with_bit(bit, &Self::bit(true)) == *self)
            .then_some(bit)
    }

    fn with_bit(&self, place: u32, bit: &Expr) -> Self {
        let above = self.width() - place - 1;
        let low = (place > 0).then(|| self.resize(place));
        let high = (above > 0).then(|| self.slice(place + 1, above));
        Self::concat(low.into_iter().chain([bit.clone()]).chain(high).collect())
    }

    /// The same, with `name` in place of `last` where a chain of choices ends in that.
    pub fn ending_in(&self, last: &Expr, name: &Expr) -> Self {
        let narrow = self.narrowed();
        match narrow.kind() {
            _ if narrow == *last => name.resize(self.width()),
            Kind::Mux(test, a, rest) => {
                let rest = rest.ending_in(last, name);
                Self::mux(test, a, &rest).resize(self.width())
            }
            _ => self.clone(),
        }
    }

    /// Whether this is a chain of choices that ends in `last`.
    fn falls_back_on(&self, last: &Expr) -> bool {
        self == last || matches!(self.kind(), Kind::Mux(_, _, rest) if rest.falls_back_on(last))
    }
}
