//! Prints expressions. Operands always have equal widths, so Verilog's sizing rules change nothing.

use super::names::{Bit, Names};
use super::sizes::{Place, Size};
use super::tables;
use super::text::{self, hex, shout};
use crate::hdl::expr::{Cmp, Expr, Kind, Label, Op, Reduce, Title};
use crate::hdl::netlist::NetId;

/// The fewest members of a row between which a choice is printed as an index.
const LONG_CHOICE: usize = 16;

/// The signal and the mask, if `expr` is some bits of one signal in their places among zeros.
fn masked(expr: &Expr) -> Option<(Expr, u32)> {
    let Kind::Concat(parts) = expr.kind() else {
        return None;
    };
    let (mut source, mut place) = (None, 0);
    for part in parts {
        match part.kind() {
            Kind::Const(0, _) => {}
            Kind::Slice(of, lsb) if *lsb == place && *source.get_or_insert(of) == of => {}
            _ => return None,
        }
        place += part.width();
    }
    let source = source.filter(|source| matches!(source.kind(), Kind::Net(_)))?;
    (place <= source.width()).then(|| (source.resize(place), expr.range().1))
}

impl Names<'_> {
    /// A value for `holder`, in which numbers take the names of its states.
    pub fn value_for(&mut self, holder: Option<NetId>, value: &Expr) -> String {
        let states = holder.map_or(&[][..], |id| &self.netlist.nets[id].states);
        let state = |number: u32| states.get(number as usize).filter(|name| !name.is_empty());
        match (value.value()).and_then(|number| Some((number, state(number)?))) {
            Some((number, state)) => {
                let width = holder.map_or(1, |id| self.netlist.nets[id].width);
                let title = Title {
                    name: state.clone(),
                    ..Title::default()
                };
                self.constant(&title, (number, width), holder, (0, width))
            }
            None => self.expr(value),
        }
    }

    /// A register's reset or initial value, from those of its members.
    pub fn starting(&mut self, holder: Option<NetId>, values: &[Expr]) -> String {
        match values {
            [value] if holder.is_some_and(|id| !self.netlist.nets[id].states.is_empty()) => {
                self.value_for(holder, value)
            }
            [value] => self.literal(value.value().unwrap_or(0), value.width(), Place::Start),
            _ => self.joined(values),
        }
    }

    pub fn number(&mut self, value: u32, width: u32) -> String {
        self.literal(value, width, Place::Plain)
    }

    fn literal(&mut self, value: u32, width: u32, place: Place) -> String {
        self.sizes.text(Size::Literal {
            value,
            width,
            place,
        })
    }

    /// The first spelling for one bit, and the second for more.
    pub fn operator(&mut self, spellings: [&'static str; 2], width: u32) -> String {
        self.sizes.text(Size::Operator { spellings, width })
    }

    /// A continuous assignment. A chain of choices gets a line for each.
    pub fn assignment(
        &mut self,
        target: &str,
        holder: Option<NetId>,
        value: &Expr,
        indent: &str,
    ) -> String {
        let mut choices = Vec::new();
        let mut rest = value;
        if let Some((choice, otherwise)) = self.member_choice(value) {
            let Some(otherwise) = otherwise else {
                return text::line(&format!("{target} = {choice};"), indent);
            };
            choices.push(choice);
            rest = otherwise;
        }
        while let Kind::Mux(test, then, otherwise) = rest.kind() {
            let test = self.choice_test(test);
            let then = match then.value() {
                Some(_) => self.value_for(holder, then),
                None => self.operand(then),
            };
            choices.push(format!("{test} ? {then} :"));
            rest = otherwise;
        }
        choices.push(format!("{};", self.value_for(holder, rest)));
        if choices.len() < 3 {
            return text::line(&format!("{target} = {}", choices.join(" ")), indent);
        }
        let deeper = format!("{indent}    ");
        let lines = choices.iter().map(|choice| text::line(choice, &deeper));
        format!("{indent}{target} =\n{}", lines.collect::<String>())
    }

    /// A long chain that picks member `k` of a vector when one index is `k`, from the last down.
    /// Returns the selection, and if the index can be past the end, a test before it and the rest.
    fn member_choice<'e>(&mut self, value: &'e Expr) -> Option<(String, Option<&'e Expr>)> {
        let (mut members, mut rest, mut index) = (Vec::new(), value, None);
        while let Kind::Mux(test, then, otherwise) = rest.kind()
            && let Kind::Compare(Cmp::Eq, own, number) = test.kind()
            && *index.get_or_insert(own) == own
        {
            members.push((number.value()?, self.start(then)?));
            rest = otherwise;
        }
        let (index, size, first) = (index?, value.width(), members.last()?.1);
        let in_order = |((number, at), k): (&(u32, Bit), u32)| {
            *number == k
                && *at
                    == Bit {
                        lsb: k * size,
                        ..first
                    }
        };
        if members.len() < LONG_CHOICE || size == 1 || !members.iter().rev().zip(0..).all(in_order)
        {
            return None;
        }
        let count = members.len() as u32;
        self.mark(first, count * size);
        let inside = Expr::compare(Cmp::Lt, index, &Expr::constant(count, 32));
        let member = format!(
            "{}[{size} * {} +: {size}]",
            self.name(first),
            self.operand(index)
        );
        Some(match inside.value() {
            Some(_) => (member, None),
            None => (
                format!("{} ? {member} :", self.choice_test(&inside)),
                Some(rest),
            ),
        })
    }

    fn choice_test(&mut self, test: &Expr) -> String {
        if matches!(test.kind(), Kind::Mux(..) | Kind::Binary(..)) {
            self.operand(test)
        } else {
            self.expr(test)
        }
    }

    pub fn expr(&mut self, expr: &Expr) -> String {
        let width = expr.width();
        match expr.kind() {
            Kind::Const(value, Label(Some(title))) if width > 1 && *value > 0 => {
                self.constant(title, (*value, width), None, (0, width))
            }
            Kind::Const(value, _) => self.number(*value, width),
            Kind::Net(_) => self.selection(expr, 0, width),
            Kind::Slice(inner, lsb) => match self.indexable(expr) {
                Some((word, by)) => self.indexed(word, by, width),
                None => self.selection(inner, *lsb, width),
            },
            Kind::Concat(parts) => self.joined(parts),
            Kind::Not(a) => match a.kind() {
                Kind::Reduce(Reduce::Any, all) => {
                    format!("{} == {}", self.operand(all), self.number(0, all.width()))
                }
                Kind::Reduce(..) => format!("!({})", self.expr(a)),
                _ => self.operator(["!", "~"], width) + &self.operand(a),
            },
            Kind::Reduce(how, a) => {
                let symbol = match how {
                    Reduce::Any => {
                        return format!("{} != {}", self.operand(a), self.number(0, a.width()));
                    }
                    Reduce::All => '&',
                    Reduce::Parity => '^',
                };
                match a.kind() {
                    Kind::Not(_) => format!("{symbol}({})", self.expr(a)),
                    _ => format!("{symbol}{}", self.operand(a)),
                }
            }
            Kind::Binary(op, a, b) => self.binary(*op, a, b),
            Kind::Compare(cmp, a, b) => self.comparison(*cmp, a, b),
            Kind::ShiftLeft(a, by) => format!("{} << {}", self.operand(a), self.operand(by)),
            Kind::ShiftRight(a, by) => format!("{} >> {}", self.operand(a), self.operand(by)),
            Kind::Lookup(words, address) => {
                let name = self.fresh(&format!("{}_WORDS", shout(&self.target)));
                self.intermediates += &tables::table(&name, words, width, 0);
                // The first word is in the top bits.
                let index = self.operand(&address.inverted());
                match width {
                    1 => format!("{name}[{index}]"),
                    _ => format!("{name}[{width} * {{{index}}} +: {width}]"),
                }
            }
            Kind::Mux(test, a, b) => format!(
                "{} ? {} : {}",
                self.choice_test(test),
                self.operand(a),
                self.operand(b)
            ),
        }
    }

    fn binary(&mut self, op: Op, a: &Expr, b: &Expr) -> String {
        let width = a.width();
        let spellings = match op {
            Op::And => ["&&", "&"],
            Op::Or => ["||", "|"],
            Op::Xor => ["^"; 2],
            Op::Add => ["+"; 2],
            Op::Sub => ["-"; 2],
            Op::Mul => ["*"; 2],
        };
        let logical = width == 1 && matches!(op, Op::And | Op::Or);
        let symbol = self.operator(spellings, width);
        let mut side = |side: &Expr, chains: bool| match side.kind() {
            Kind::Binary(inner, ..) if *inner == op && chains => self.expr(side),
            Kind::Compare(..) | Kind::Not(_) | Kind::Reduce(Reduce::Any, _) if logical => {
                self.expr(side)
            }
            // A mask reads best in hexadecimal.
            Kind::Const(mask, Label(None)) if matches!(op, Op::And | Op::Or | Op::Xor) => {
                format!("{width}'h{mask:x}")
            }
            Kind::Const(1, Label(None)) if side == b => self.literal(1, width, Place::Term),
            _ => self.operand(side),
        };
        format!("{} {symbol} {}", side(a, true), side(b, logical))
    }

    fn comparison(&mut self, cmp: Cmp, a: &Expr, b: &Expr) -> String {
        let symbol = match cmp {
            Cmp::Eq => "==",
            Cmp::Ne => "!=",
            Cmp::Lt => "<",
            Cmp::Le => "<=",
            Cmp::Gt => ">",
            Cmp::Ge => ">=",
        };
        let (width, idle) = (a.width(), cmp.idle_bits(b));
        // Synthesis shortens a comparison by itself only where that leaves a power of two.
        let whole = matches!(cmp, Cmp::Lt | Cmp::Ge) && b.value().is_some_and(u32::is_power_of_two);
        if let (Some(title), Some(value)) = (b.title(), b.value())
            && idle > 0
            && !self.proof
            && !whole
        {
            let left = self.operand(&a.slice(idle, width - idle));
            let right = self.constant(title, (value, width), None, (idle, width - idle));
            return format!("{left} {symbol} {right}");
        }
        if let (Cmp::Eq | Cmp::Ne, Some((source, mask)), Some(value)) = (cmp, masked(a), b.value())
        {
            let right = if b.is_labelled() {
                self.expr(b)
            } else {
                hex(value, width)
            };
            let mask = if mask == value {
                right.clone()
            } else {
                hex(mask, width)
            };
            return format!("({} & {mask}) {symbol} {right}", self.operand(&source));
        }
        let left = self.operand(a);
        let right = match (a.kind(), b.kind()) {
            // Zero has a name only as one of a set of codes.
            (_, Kind::Const(0, Label(Some(title)))) if title.hex => {
                self.constant(title, (0, width), None, (0, width))
            }
            (Kind::Net(id), Kind::Const(..)) => self.value_for(Some(*id), b),
            _ => self.operand(b),
        };
        format!("{left} {symbol} {right}")
    }

    /// An expression that can stand beside any operator.
    pub fn operand(&mut self, expr: &Expr) -> String {
        match expr.kind() {
            Kind::Const(..) | Kind::Net(_) | Kind::Slice(..) | Kind::Concat(_) => self.expr(expr),
            Kind::Not(a) if !matches!(a.kind(), Kind::Reduce(..)) => self.expr(expr),
            _ => format!("({})", self.expr(expr)),
        }
    }

    /// Verilog selects bits of names only, so any other expression gets a wire first.
    fn selection(&mut self, of: &Expr, lsb: u32, width: u32) -> String {
        let at = self.named(of);
        self.read(
            Bit {
                lsb: at.lsb + lsb,
                ..at
            },
            width,
        )
    }

    /// Where `expr` is. If it is no signal, it gets a wire.
    fn named(&mut self, expr: &Expr) -> Bit {
        match self.start(expr) {
            Some(at) => at,
            None => self.hold(expr),
        }
    }

    fn hold(&mut self, expr: &Expr) -> Bit {
        if let Some(known) = self.held.iter().find(|held| held.0 == *expr) {
            return known.1;
        }
        let what = match expr.kind() {
            Kind::Binary(Op::Sub, ..) => "difference",
            Kind::Binary(Op::Mul, ..) => "product",
            Kind::Binary(Op::Add, ..) => "sum",
            Kind::ShiftLeft(..) | Kind::ShiftRight(..) => "shifted",
            _ => "word",
        };
        let at = self.signal(&format!("{}_{what}", self.target), &[expr.width()]);
        self.expect_read(at);
        self.held.push((expr.clone(), at));
        let target = format!("wire {}", self.declare(at));
        let wire = self.assignment(&target, None, expr, "  ");
        self.intermediates += &wire;
        at
    }

    /// The word and the index, if `slice` is the low bits of a right shift that cannot leave the
    /// word.
    pub fn indexable<'e>(&self, slice: &'e Expr) -> Option<(&'e Expr, &'e Expr)> {
        let Kind::Slice(shifted, 0) = slice.kind() else {
            return None;
        };
        let Kind::ShiftRight(word, by) = shifted.kind() else {
            return None;
        };
        let inside = by.range().1.saturating_add(slice.width()) <= word.width();
        let exact = word.width().is_power_of_two() && by.width() == word.width().ilog2();
        (inside && exact).then_some((word, by))
    }

    /// Whether `expr` is the whole of a signal.
    pub fn is_signal(&self, expr: &Expr) -> bool {
        (self.start(expr)).is_some_and(|at| self.width(at) == expr.width())
    }

    fn indexed(&mut self, word: &Expr, by: &Expr, width: u32) -> String {
        let at = match self.is_signal(word) {
            true => self.named(word),
            false => self.hold(word),
        };
        self.mark(at, word.width());
        let (name, index) = (self.name(at), self.expr(by));
        match width {
            1 => format!("{name}[{index}]"),
            _ => format!("{name}[{index} +: {width}]"),
        }
    }
}
