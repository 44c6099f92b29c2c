//! Prints expressions. Operands always have equal widths, so Verilog's sizing rules change nothing.

use super::names::{Names, select};
use super::text;
use crate::hdl::expr::{Cmp, Expr, Kind, Label, Op, Reduce, Title};
use crate::hdl::netlist::NetId;
use crate::hdl::signal::low_bits;

pub(super) fn literal(value: u32, width: u32) -> String {
    match width {
        1 => format!("1'b{value}"),
        _ if value > 9999 || (value > 9 && value == low_bits(width)) => {
            format!("{width}'h{value:x}")
        }
        _ => format!("{width}'d{value}"),
    }
}

pub(super) fn hex(value: u32, width: u32) -> String {
    match width {
        1 => literal(value, 1),
        _ => format!(
            "{width}'h{value:0digits$x}",
            digits = width.div_ceil(4) as usize
        ),
    }
}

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
        match value
            .value()
            .and_then(|number| Some((number, states.get(number as usize)?)))
        {
            Some((number, state)) => {
                let width = holder.map_or(1, |id| self.netlist.nets[id].width);
                let title = Title {
                    name: state.clone(),
                    ..Title::default()
                };
                self.parameter(&title, number, width, holder)
            }
            None => self.expr(value),
        }
    }

    /// The right side of an `assign`. A chain of choices gets a line for each.
    pub fn assignment(&mut self, target: &str, holder: Option<NetId>, value: &Expr) -> String {
        let mut choices = Vec::new();
        let mut rest = value;
        while let Kind::Mux(test, then, otherwise) = rest.kind() {
            let then = if then.value().is_some() {
                self.value_for(holder, then)
            } else {
                self.operand(then)
            };
            choices.push(format!("{} ? {then} :", self.choice_test(test)));
            rest = otherwise;
        }
        let last = self.value_for(holder, rest);
        if choices.len() < 2 {
            return text::line(
                &format!("{target} = {} {last};", choices.concat()).replace("=  ", "= "),
                "  ",
            );
        }
        let lines: String = choices
            .iter()
            .map(|choice| text::line(choice, "      "))
            .collect();
        format!(
            "  {target} =\n{lines}{}",
            text::line(&format!("{last};"), "      ")
        )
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
                self.parameter(title, *value, width, None)
            }
            Kind::Const(value, _) => literal(*value, width),
            Kind::Net(_) => self.selection(expr, 0, width),
            Kind::Slice(inner, lsb) => self
                .indexed(inner, *lsb, width)
                .unwrap_or_else(|| self.selection(inner, *lsb, width)),
            Kind::Concat(parts) => {
                let parts: Vec<_> = parts.iter().rev().map(|part| self.expr(part)).collect();
                format!("{{{}}}", parts.join(", "))
            }
            Kind::Not(a) => match a.kind() {
                Kind::Reduce(Reduce::Any, all) => {
                    format!("{} == {}", self.operand(all), literal(0, all.width()))
                }
                Kind::Reduce(..) => format!("!({})", self.expr(a)),
                _ => format!("{}{}", if width == 1 { '!' } else { '~' }, self.operand(a)),
            },
            Kind::Reduce(how, a) => {
                let symbol = match how {
                    Reduce::Any => {
                        return format!("{} != {}", self.operand(a), literal(0, a.width()));
                    }
                    Reduce::All => '&',
                    Reduce::Parity => '^',
                };
                match a.kind() {
                    Kind::Not(_) => format!("{symbol}({})", self.expr(a)),
                    _ => format!("{symbol}{}", self.operand(a)),
                }
            }
            Kind::Binary(op, a, b) => {
                let symbol = match (op, width) {
                    (Op::And, 1) => "&&",
                    (Op::Or, 1) => "||",
                    (Op::And, _) => "&",
                    (Op::Or, _) => "|",
                    (Op::Xor, _) => "^",
                    (Op::Add, _) => "+",
                    (Op::Sub, _) => "-",
                    (Op::Mul, _) => "*",
                };
                let logical = symbol.len() == 2;
                let mut side = |side: &Expr, chains: bool| match side.kind() {
                    Kind::Binary(inner, ..) if inner == op && chains => self.expr(side),
                    Kind::Compare(..) | Kind::Not(_) | Kind::Reduce(Reduce::Any, _) if logical => {
                        self.expr(side)
                    }
                    // A mask reads best in hexadecimal.
                    Kind::Const(mask, Label(None)) if matches!(op, Op::And | Op::Or | Op::Xor) => {
                        format!("{width}'h{mask:x}")
                    }
                    _ => self.operand(side),
                };
                format!("{} {symbol} {}", side(a, true), side(b, logical))
            }
            Kind::Compare(cmp, a, b) => self.comparison(*cmp, a, b),
            Kind::ShiftLeft(a, by) => format!("{} << {}", self.operand(a), self.operand(by)),
            Kind::ShiftRight(a, by) => format!("{} >> {}", self.operand(a), self.operand(by)),
            Kind::Lookup(words, address) => {
                let name = self.fresh("WORDS");
                let all: Vec<_> = words.iter().rev().map(|&word| hex(word, width)).collect();
                let bits = words.len() as u32 * width;
                let table = format!(
                    "localparam [{}:0] {name} = {{{}}};",
                    bits - 1,
                    all.join(", ")
                );
                self.intermediates += &text::line(&table, "  ");
                format!("{name}[{width} * {} +: {width}]", self.operand(address))
            }
            Kind::Mux(test, a, b) => format!(
                "{} ? {} : {}",
                self.choice_test(test),
                self.operand(a),
                self.operand(b)
            ),
        }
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
        if idle > 0 && b.is_labelled() && !self.proof && !whole {
            let left = self.operand(&a.slice(idle, width - idle));
            let right = select(&self.expr(b), width, idle, width - idle);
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
                self.parameter(title, 0, width, None)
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
        let name = self.named(of);
        self.read(&name, low_bits(width) << lsb);
        select(&name, of.width(), lsb, width)
    }

    fn named(&mut self, expr: &Expr) -> String {
        if let Kind::Net(id) = expr.kind() {
            return self.net(*id);
        }
        let name = self.fresh(if matches!(expr.kind(), Kind::Binary(..)) {
            "sum"
        } else {
            "shifted"
        });
        let wire = self.assignment(
            &format!("wire {} {name}", text::range(expr.width())),
            None,
            expr,
        );
        self.intermediates += &wire;
        self.declare(&name, expr.width());
        name
    }

    /// The low bits of a right shift as `word[index +: width]`, where that cannot leave the word.
    fn indexed(&mut self, of: &Expr, lsb: u32, width: u32) -> Option<String> {
        let Kind::ShiftRight(word, by) = of.kind() else {
            return None;
        };
        let inside = by.range().1.saturating_add(width) <= word.width();
        if lsb != 0
            || !inside
            || !word.width().is_power_of_two()
            || by.width() != word.width().ilog2()
        {
            return None;
        }
        let name = self.named(word);
        self.read(&name, u32::MAX);
        let index = self.expr(by);
        Some(if width == 1 {
            format!("{name}[{index}]")
        } else {
            format!("{name}[{index} +: {width}]")
        })
    }
}
