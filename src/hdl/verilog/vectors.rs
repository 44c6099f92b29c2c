//! Prints values of any width: as one expression where the members line up, or else as a loop.

use std::collections::HashMap;

use super::names::{Bit, Names, Turns};
use super::sizes::Size;
use super::text::{self, line};
use crate::hdl::expr::{Expr, Kind, Op};
use crate::hdl::netlist::NetId;

/// The most parts of a concatenation that reads better than a loop.
const SHORT: usize = 8;
const FEWEST_TURNS: usize = 4;
/// The most statements in a loop: three colours in each of sixteen groups.
const LONGEST_BODY: usize = 48;

/// A stretch of a concatenation.
enum Run<'e> {
    Bits { at: Bit, size: u32, inverted: bool },
    Zeros { size: u32, first: &'e Expr },
    Other(&'e Expr),
}

/// Pieces that repeat, with their references moving on in step.
struct Loop {
    period: usize,
    turns: usize,
    strides: HashMap<Bit, i64>,
}

/// The parts of `values`, lowest first.
fn pieces(values: &[Expr]) -> Vec<&Expr> {
    let parts = values.iter().flat_map(|value| match value.kind() {
        Kind::Concat(parts) => parts.as_slice(),
        _ => std::slice::from_ref(value),
    });
    parts.collect()
}

impl Names<'_> {
    fn runs<'e>(&self, pieces: &[&'e Expr]) -> Vec<Run<'e>> {
        let mut runs = Vec::new();
        for &piece in pieces {
            let (plain, flipped) = match piece.kind() {
                Kind::Not(inner) => (inner, true),
                _ => (piece, false),
            };
            let is_zero = piece.value() == Some(0);
            // In a loop, neighbours may move apart.
            let last = runs.last_mut().filter(|_| self.turns.strides.is_empty());
            match (last, self.start(plain)) {
                (Some(Run::Zeros { size, .. }), _) if is_zero => *size += piece.width(),
                (Some(Run::Bits { at, size, inverted }), Some(next))
                    if (at.signal, at.lsb + *size, *inverted)
                        == (next.signal, next.lsb, flipped) =>
                {
                    *size += piece.width();
                }
                (_, Some(at)) => runs.push(Run::Bits {
                    at,
                    size: piece.width(),
                    inverted: flipped,
                }),
                _ if is_zero => runs.push(Run::Zeros {
                    size: piece.width(),
                    first: piece,
                }),
                _ => runs.push(Run::Other(piece)),
            }
        }
        runs
    }

    /// `values` side by side, lowest first, as an operand.
    pub fn joined(&mut self, values: &[Expr]) -> String {
        let runs = self.runs(&pieces(values));
        let bare = matches!(
            runs[..],
            [Run::Bits {
                inverted: false,
                ..
            } | Run::Zeros { .. }]
        );
        let text = self.listed(&runs);
        if bare { text } else { format!("{{{text}}}") }
    }

    fn listed(&mut self, runs: &[Run]) -> String {
        let text = |run: &Run| match *run {
            Run::Bits {
                at,
                size,
                inverted: false,
            } => self.read(at, size),
            Run::Bits { at, size, .. } => self.operator(["!", "~"], size) + &self.read(at, size),
            Run::Zeros { size, first } if size == first.width() => self.expr(first),
            Run::Zeros { size, .. } => self.number(0, size),
            Run::Other(value) => self.expr(value),
        };
        runs.iter().rev().map(text).collect::<Vec<_>>().join(", ")
    }

    fn is_short(&self, values: &[Expr]) -> bool {
        values.iter().all(Expr::is_wiring) && self.runs(&pieces(values)).len() <= SHORT
    }

    /// Several `values` as one short expression, if they line up.
    pub fn lined_up(&mut self, values: &[Expr]) -> Option<String> {
        if self.is_short(values) {
            let runs = self.runs(&pieces(values));
            return Some(match runs.len() {
                1 => self.listed(&runs),
                _ => self.joined(values),
            });
        }
        let sides = |value: &Expr| match (values[0].kind(), value.kind()) {
            (Kind::Mux(same, ..), Kind::Mux(test, a, b)) if same == test => {
                Some((a.clone(), b.clone()))
            }
            (Kind::Binary(same, ..), Kind::Binary(op, a, b)) if same == op => {
                Some((a.clone(), b.clone()))
            }
            _ => None,
        };
        let (a, b): (Vec<_>, Vec<_>) = values.iter().map(sides).collect::<Option<_>>()?;
        let is_whole = |side: &[Expr]| self.is_short(side) && self.runs(&pieces(side)).len() <= 2;
        let (lead, symbol) = match values[0].kind() {
            _ if !is_whole(&a) || !is_whole(&b) => return None,
            Kind::Mux(test, ..) => (format!("{} ? ", self.operand(test)), ':'),
            Kind::Binary(Op::And, ..) => (String::new(), '&'),
            Kind::Binary(Op::Or, ..) => (String::new(), '|'),
            Kind::Binary(Op::Xor, ..) => (String::new(), '^'),
            _ => return None,
        };
        Some(format!(
            "{lead}{} {symbol} {}",
            self.joined(&a),
            self.joined(&b)
        ))
    }

    /// `values` as one expression, however long.
    pub fn side_by_side(&mut self, values: &[Expr]) -> String {
        match values {
            [value] => self.expr(value),
            _ => (self.lined_up(values)).unwrap_or_else(|| self.joined(values)),
        }
    }

    /// Where `values` are, if they lie side by side in one signal. They then count as read.
    pub fn stretch(&mut self, values: &[Expr]) -> Option<Bit> {
        let [
            Run::Bits {
                at,
                size,
                inverted: false,
            },
        ] = self.runs(&pieces(values))[..]
        else {
            return None;
        };
        self.mark(at, size);
        Some(at)
    }

    /// The module's `genvar`, declared on first use.
    pub fn loop_variable(&mut self) -> String {
        if self.turns.variable.is_empty() {
            self.turns.variable = self.fresh("k");
            self.intermediates += &format!("  genvar {};\n", self.turns.variable);
        }
        self.turns.variable.clone()
    }

    /// Whether `values` are best assigned by a loop.
    pub fn wants_loop(&self, values: &[Expr]) -> bool {
        let pieces = pieces(values);
        !self.is_short(values) && (0..pieces.len()).any(|k| self.find_loop(&pieces[k..]).is_some())
    }

    /// The continuous assignments of `values` to the signal `target`, whose first net is `holder`.
    pub fn drive(&mut self, target: Bit, holder: Option<NetId>, values: &[Expr]) -> String {
        self.target = self.name(target);
        let whole = format!("assign {}", self.target);
        if values.len() > 1
            && let Some(text) = self.lined_up(values)
        {
            return line(&format!("{whole} = {text};"), "  ");
        }
        if self.wants_loop(values) {
            return self.loops(target, &pieces(values));
        }
        if values.len() > 1 && values.iter().all(Expr::is_wiring) {
            return line(&format!("{whole} = {};", self.joined(values)), "  ");
        }
        let (mut out, mut at) = (String::new(), target);
        for value in values {
            let target = format!("assign {}", self.select(at, value.width(), 0));
            out += &self.assignment(&target, holder, value, "  ");
            at.lsb += value.width();
        }
        out
    }

    fn loops(&mut self, mut at: Bit, mut pieces: &[&Expr]) -> String {
        let width = |pieces: &[&Expr]| pieces.iter().map(|piece| piece.width()).sum::<u32>();
        let mut out = String::new();
        while let Some(first) = pieces.first() {
            let Some(Loop {
                period,
                turns,
                strides,
            }) = self.find_loop(pieces)
            else {
                let target = format!("assign {}", self.select(at, first.width(), 0));
                out += &self.assignment(&target, None, first, "  ");
                at.lsb += first.width();
                pieces = &pieces[1..];
                continue;
            };
            let k = self.loop_variable();
            self.turns = Turns {
                variable: k.clone(),
                count: turns as u32,
                strides,
            };
            let label = self.fresh(&format!("each_{}", self.target));
            let count = self.sizes.text(Size::Count(turns as u32));
            let (stride, mut part) = (width(&pieces[..period]), at);
            let mut body = String::new();
            for piece in &pieces[..period] {
                let target = format!("assign {}", self.select(part, piece.width(), stride.into()));
                body += &self.assignment(&target, None, piece, text::IN_LOOP);
                part.lsb += piece.width();
            }
            out += &text::generate(&k, "0", &count, &label, &body);
            self.turns.strides.clear();
            at.lsb += stride * turns as u32;
            pieces = &pieces[period * turns..];
        }
        out
    }

    /// The loop that covers most of `pieces` from the first.
    fn find_loop(&self, pieces: &[&Expr]) -> Option<Loop> {
        let mut best: Option<Loop> = None;
        for period in 1..=LONGEST_BODY.min(pieces.len() / FEWEST_TURNS) {
            let covered = best.as_ref().map_or(0, |best| best.period * best.turns);
            if covered == pieces.len() {
                break;
            }
            let mut strides = HashMap::new();
            let later = pieces.chunks_exact(period).skip(1).zip(1..);
            let follows = |(turn, k): &(&[&Expr], i64)| {
                let mut pairs = pieces.iter().zip(*turn);
                pairs.all(|(first, own)| self.moved(first, own, *k, &mut strides))
            };
            let turns = 1 + later.take_while(follows).count();
            let moves = strides.values().any(|&stride| stride != 0);
            if turns >= FEWEST_TURNS && period * turns > covered && moves {
                best = Some(Loop {
                    period,
                    turns,
                    strides,
                });
            }
        }
        best
    }

    /// Whether `own` is `first` after `turns` turns. The first turn sets the `strides`.
    fn moved(&self, first: &Expr, own: &Expr, turns: i64, strides: &mut HashMap<Bit, i64>) -> bool {
        if first.width() != own.width() {
            return false;
        }
        if let (Some(from), Some(to)) = (self.start(first), self.start(own)) {
            let distance = i64::from(to.lsb) - i64::from(from.lsb);
            return from.signal == to.signal
                && *strides.entry(from).or_insert(distance) * turns == distance;
        }
        let same = match (first.kind(), own.kind()) {
            (Kind::Const(a, _), Kind::Const(b, _)) => a == b,
            (Kind::Not(_), Kind::Not(_)) | (Kind::Mux(..), Kind::Mux(..)) => true,
            (Kind::Concat(a), Kind::Concat(b)) => a.len() == b.len(),
            (Kind::Binary(a, ..), Kind::Binary(b, ..)) => a == b,
            (Kind::Compare(a, ..), Kind::Compare(b, ..)) => a == b,
            (Kind::Reduce(a, _), Kind::Reduce(b, _)) => a == b,
            (Kind::ShiftLeft(..), Kind::ShiftLeft(..)) => true,
            (Kind::ShiftRight(..), Kind::ShiftRight(..)) => true,
            // Any other selection needs a wire of its own, outside the loop.
            (Kind::Slice(a, 0), Kind::Slice(b, 0)) => {
                let word = |slice: &Expr| self.indexable(slice).map(|parts| parts.0.clone());
                a.width() == b.width()
                    && word(first).is_some_and(|word| self.is_signal(&word))
                    && word(first) == word(own)
            }
            _ => false,
        };
        let mut operands = first.each_operand().zip(own.each_operand());
        same && operands.all(|(first, own)| self.moved(first, own, turns, strides))
    }
}
