//! The faults that a netlist has room for, and the planting of one.
//!
//! A fault is named by its block, its signal, its operator and the names that it touches, without
//! indices or widths. So it means the same in every design, as a slip in the block's source would.

use rowscan::hdl::expr::{Cmp, Expr, Kind, Op};
use rowscan::hdl::netlist::{Driver, Need, NetId, Stmt};
use rowscan::hdl::{Direction, Netlist};

/// A part of an expression is known by the first few names in it.
const NAMES: usize = 3;

type Names = Vec<String>;

/// Offers `choose` each fault of the blocks that `wanted` accepts, and plants those that it takes.
/// Logic that only assertions read is left alone. Gives whether any was planted.
pub fn visit(
    netlist: &mut Netlist,
    wanted: impl Fn(&str) -> bool,
    mut choose: impl FnMut(&str) -> bool,
) -> bool {
    // Two blocks may share a name, but not the first line of their doc comments too.
    let blocks: Vec<_> = (netlist.scopes.iter())
        .map(|s| format!("{}\t{}", s.block, s.doc.lines().next().unwrap_or("").trim()))
        .collect();
    let mut planted = false;
    for id in 0..netlist.nets.len() {
        let net = &netlist.nets[id];
        // A block's inputs are its parent's work.
        let owner = match net.port {
            Some(Direction::Input) => netlist.scopes[net.scope].parent,
            _ => Some(net.scope),
        };
        let Some(owner) = owner.filter(|&o| net.need == Need::Hardware && wanted(&blocks[o]))
        else {
            continue;
        };
        let mut signal = Signal {
            netlist,
            owner,
            place: String::new(),
            choose: &mut choose,
            planted: false,
        };
        signal.place = format!("{}\t{}", blocks[owner], signal.name(id));
        let (driver, clocked) = signal.net(id);
        if signal.planted {
            planted = true;
            netlist.nets[id].driver = driver;
            let scope = &mut netlist.scopes[owner];
            scope.clocked = Stmt::only(&scope.clocked, &|other| other != id);
            scope.clocked.extend(clocked);
        }
    }
    planted
}

/// The logic behind one net.
struct Signal<'a> {
    netlist: &'a Netlist,
    owner: usize,
    place: String,
    choose: &'a mut dyn FnMut(&str) -> bool,
    planted: bool,
}

/// `name` without the indices of `Vec`s.
fn plain(name: &str) -> String {
    let words = name.split('_').filter(|word| word.parse::<u32>().is_err());
    words.collect::<Vec<_>>().join("_")
}

fn merged(mut names: Names, more: &[String]) -> Names {
    for name in more {
        if names.len() < NAMES && !names.contains(name) {
            names.push(name.clone());
        }
    }
    names
}

fn one_more(constant: &Expr) -> Expr {
    Expr::binary(Op::Add, constant, &Expr::constant(1, constant.width()))
}

impl Signal<'_> {
    fn name(&self, id: NetId) -> String {
        let net = &self.netlist.nets[id];
        let scope = &self.netlist.scopes[net.scope];
        match scope.parent == Some(self.owner) {
            true => format!("{}.{}", plain(&scope.name), plain(&net.name)),
            false => plain(&net.name),
        }
    }

    fn offer(&mut self, operator: &str, names: &[String]) -> bool {
        let taken = (self.choose)(&format!("{}\t{operator}\t{}", self.place, names.join(" ")));
        self.planted |= taken;
        taken
    }

    /// The net's driver and, for a register, the statements that assign it.
    fn net(&mut self, id: NetId) -> (Driver, Vec<Stmt>) {
        let net = &self.netlist.nets[id];
        match net.driver.clone() {
            Driver::Logic(value) if value.value().is_none() => {
                let value = self.expr(&value).0;
                (Driver::Logic(self.stuck(&value)), Vec::new())
            }
            Driver::Register(mut storage) => {
                if storage.reset.is_some() && self.offer("wrong reset value", &[]) {
                    storage.reset = storage.reset.map(|value| value ^ 1);
                }
                let own = Stmt::only(&self.netlist.scopes[self.owner].clocked, &|n| n == id);
                (Driver::Register(storage), self.statements(&own, &[]))
            }
            other => (other, Vec::new()),
        }
    }

    fn stuck(&mut self, value: &Expr) -> Expr {
        let width = value.width();
        if self.offer("top bit stuck at 0", &[]) {
            let rest = Expr::constant((1 << (value.significant() - 1)) - 1, width);
            return Expr::binary(Op::And, value, &rest);
        }
        if self.offer("low bit stuck at 1", &[]) {
            return Expr::binary(Op::Or, value, &Expr::constant(1, width));
        }
        value.clone()
    }

    /// `guard` names the innermost test around `body`.
    fn statements(&mut self, body: &[Stmt], guard: &[String]) -> Vec<Stmt> {
        let each = |stmt: &Stmt| match stmt {
            Stmt::Assign(id, value) if *value.kind() == Kind::Net(*id) => Some(stmt.clone()),
            Stmt::Assign(id, value) => {
                let mut value = self.expr(value).0;
                if value.value().is_some() && self.offer("assigned constant off by one", guard) {
                    value = one_more(&value);
                }
                let dropped = self.offer("assignment dropped", guard);
                (!dropped).then_some(Stmt::Assign(*id, value))
            }
            Stmt::If(test, then, otherwise) => {
                let (mut test, names) = self.expr(test);
                if self.offer("condition inverted", &names) {
                    test = test.inverted();
                }
                if self.offer("condition always true", &names) {
                    test = Expr::bit(true);
                }
                let then = self.statements(then, &names);
                let other = [&["else".to_string()], &names[..]].concat();
                Some(Stmt::If(test, then, self.statements(otherwise, &other)))
            }
            Stmt::Case(subject, arms, default) => {
                let (subject, names) = self.expr(subject);
                let arms = arms.iter().map(|(value, body)| {
                    let guard = [&names[..], &[format!("= {value}")]].concat();
                    (*value, self.statements(body, &guard))
                });
                let arms = arms.collect();
                Some(Stmt::Case(subject, arms, self.statements(default, &names)))
            }
        };
        body.iter().filter_map(each).collect()
    }

    /// The expression, perhaps with the fault in it, and the names that it is known by.
    fn expr(&mut self, expr: &Expr) -> (Expr, Names) {
        match expr.kind() {
            Kind::Net(id) => return (expr.clone(), vec![self.name(*id)]),
            Kind::Const(_, label) => {
                return (
                    expr.clone(),
                    label.0.iter().map(|l| plain(&l.name)).collect(),
                );
            }
            _ => {}
        }
        let old = expr.operands();
        let (new, parts): (Vec<_>, Vec<_>) = old.iter().map(|part| self.expr(part)).unzip();
        let names = (parts.iter()).fold(Names::new(), |names, part| merged(names, part));
        let untouched = (old.iter().zip(&new)).all(|(a, b)| a.identity() == b.identity());
        let faulty = match untouched {
            true => self.operator(expr, &names, &parts),
            false => Some(expr.with_operands(new)),
        };
        let result = faulty.map_or_else(|| expr.clone(), |faulty| faulty.resize(expr.width()));
        (result, names)
    }

    /// A fault in the top operator of `expr`, whose operands are known by `parts`.
    fn operator(&mut self, expr: &Expr, names: &[String], parts: &[Names]) -> Option<Expr> {
        match expr.kind() {
            Kind::Mux(test, a, b) if self.offer("condition inverted", &parts[0]) => {
                Some(Expr::mux(test, b, a))
            }
            Kind::Binary(op, a, b) => {
                let (operator, other) = match op {
                    Op::And => ("& becomes |", Op::Or),
                    Op::Or => ("| becomes &", Op::And),
                    Op::Xor => ("^ becomes |", Op::Or),
                    Op::Add => ("+ becomes -", Op::Sub),
                    Op::Sub => ("- becomes +", Op::Add),
                    Op::Mul => ("* becomes +", Op::Add),
                };
                if self.offer(operator, names) {
                    return Some(Expr::binary(other, a, b));
                }
                if matches!(op, Op::Add | Op::Sub | Op::Mul) {
                    let off = b.value().is_some() && self.offer("operand off by one", names);
                    return off.then(|| Expr::binary(*op, a, &one_more(b)));
                }
                for (term, rest, names) in [(a, b, &parts[0]), (b, a, &parts[1])] {
                    let chain = matches!(term.kind(), Kind::Binary(inner, ..) if inner == op);
                    if !chain && self.offer("term dropped", names) {
                        return Some(rest.clone());
                    }
                }
                None
            }
            Kind::Compare(cmp, a, b) => {
                let other = match cmp {
                    Cmp::Eq => Cmp::Ne,
                    Cmp::Ne => Cmp::Eq,
                    Cmp::Lt => Cmp::Le,
                    Cmp::Le => Cmp::Lt,
                    Cmp::Gt => Cmp::Ge,
                    Cmp::Ge => Cmp::Gt,
                };
                if self.offer(&format!("{cmp:?} becomes {other:?}"), names) {
                    return Some(Expr::compare(other, a, b));
                }
                let off = b.value().is_some() && self.offer("limit off by one", names);
                off.then(|| Expr::compare(*cmp, a, &one_more(b)))
            }
            _ => None,
        }
    }
}
