//! Random logic, on which the simplifier, the compiled code and the emitted Verilog must all
//! agree with a naive evaluator.

use fastrand::Rng;
use rowscan::engine::{Compiled, Watch};
use rowscan::hdl::expr::{Cmp, Expr, Op, Reduce};
use rowscan::hdl::netlist::{Driver, Net, Scope, Stmt, Storage};
use rowscan::hdl::prelude::low_bits;
use rowscan::hdl::{Direction, Netlist};

use crate::icarus::{replay, simulate};
use crate::lint::assert_lint_free;

type Evaluate = std::rc::Rc<dyn Fn(&[u32]) -> u32>;
/// Sets next values from present ones.
type Act = Box<dyn Fn(&[u32], &mut [u32])>;

/// An expression, and its plain meaning given the value of every net.
#[derive(Clone)]
struct Term(Expr, Evaluate);

fn term(expr: Expr, width: u32, evaluate: impl Fn(&[u32]) -> u32 + 'static) -> Term {
    assert_eq!(expr.width(), width);
    let masked = move |nets: &[u32]| evaluate(nets) & low_bits(width);
    Term(expr, std::rc::Rc::new(masked))
}

struct Maker {
    random: Rng,
    netlist: Netlist,
    /// Reused now and then, so that rules about equal operands apply.
    made: Vec<Term>,
}

impl Maker {
    fn width(&mut self) -> u32 {
        self.random
            .choice([1, 1, 1, 2, 3, 4, 4, 7, 8, 16, 31, 32])
            .unwrap()
    }

    fn number(&mut self) -> u32 {
        let (any, shift) = (self.random.u32(..), self.random.u32(..32));
        let special = [
            0,
            1,
            u32::MAX,
            1 << shift,
            u32::MAX << shift,
            any >> shift,
            any % 8,
            any,
        ];
        self.random.choice(special).unwrap()
    }

    fn net(&mut self, width: u32, port: Option<Direction>, driver: Driver) -> usize {
        let id = self.netlist.nets.len();
        let name = format!("n{id}");
        self.netlist.lanes.extend(port.map(|_| (name.clone(), id)));
        self.netlist.nets.push(Net {
            port,
            ..Net::new(0, &name, width, driver)
        });
        id
    }

    fn term(&mut self, width: u32, depth: u32) -> Term {
        let made = self.fresh(width, depth);
        self.made.push(made.clone());
        made
    }

    fn fresh(&mut self, width: u32, depth: u32) -> Term {
        let other = self.width();
        let kind = self.random.u32(if depth == 0 { 0..4 } else { 0..18 });
        let below = depth.saturating_sub(1);
        match kind {
            0 => {
                let value = self.number();
                term(Expr::constant(value, width), width, move |_| value)
            }
            1 if !self.made.is_empty() => {
                let recent = self.made.len().saturating_sub(4)..self.made.len();
                let Term(a, f) = self.made[self.random.usize(recent)].clone();
                term(a.resize(width), width, move |n| f(n))
            }
            1..=3 => {
                let id = self.random.usize(..self.netlist.nets.len());
                let net = Expr::net(id, self.netlist.nets[id].width);
                term(net.resize(width), width, move |n| n[id])
            }
            4 | 5 => {
                let (Term(a, f), lsb) = (self.term(other, below), self.random.u32(..other));
                term(a.slice(lsb, width), width, move |n| f(n) >> lsb)
            }
            6 if width > 1 => {
                let low = other % (width - 1) + 1;
                let (Term(a, f), Term(b, g)) =
                    (self.term(low, below), self.term(width - low, below));
                term(Expr::concat(vec![a, b]), width, move |n| {
                    f(n) | (g(n) << low)
                })
            }
            6 | 7 => {
                let Term(a, f) = self.term(width, below);
                term(a.inverted(), width, move |n| !f(n))
            }
            8..=11 => {
                let (Term(a, f), Term(b, g)) =
                    (self.term(width, below), self.term(other.min(width), below));
                let op = [Op::Add, Op::Sub, Op::Mul, Op::And, Op::Or, Op::Xor];
                let op = self.random.choice(op).unwrap();
                term(Expr::binary(op, &a, &b), width, move |n| match op {
                    Op::Add => f(n).wrapping_add(g(n)),
                    Op::Sub => f(n).wrapping_sub(g(n)),
                    Op::Mul => f(n).wrapping_mul(g(n)),
                    Op::And => f(n) & g(n),
                    Op::Or => f(n) | g(n),
                    Op::Xor => f(n) ^ g(n),
                })
            }
            12 | 13 => {
                let (Term(a, f), Term(b, g)) = (self.term(other, below), self.term(other, below));
                let cmp = [Cmp::Eq, Cmp::Ne, Cmp::Lt, Cmp::Le, Cmp::Gt, Cmp::Ge];
                let cmp = self.random.choice(cmp).unwrap();
                term(Expr::compare(cmp, &a, &b).resize(width), width, move |n| {
                    u32::from(match cmp {
                        Cmp::Eq => f(n) == g(n),
                        Cmp::Ne => f(n) != g(n),
                        Cmp::Lt => f(n) < g(n),
                        Cmp::Le => f(n) <= g(n),
                        Cmp::Gt => f(n) > g(n),
                        Cmp::Ge => f(n) >= g(n),
                    })
                })
            }
            14 => {
                let Term(a, f) = self.term(other, below);
                let how = self
                    .random
                    .choice([Reduce::Any, Reduce::All, Reduce::Parity])
                    .unwrap();
                term(a.reduce(how).resize(width), width, move |n| match how {
                    Reduce::Any => u32::from(f(n) != 0),
                    Reduce::All => u32::from(f(n) == low_bits(other)),
                    Reduce::Parity => f(n).count_ones() % 2,
                })
            }
            15 => {
                let (Term(a, f), Term(by, g)) =
                    (self.term(width, below), self.term(other.min(6), below));
                if self.random.bool() {
                    term(a.shift_left(&by), width, move |n| f(n).unbounded_shl(g(n)))
                } else {
                    term(a.shift_right(&by), width, move |n| f(n).unbounded_shr(g(n)))
                }
            }
            _ => {
                let (Term(c, test), Term(a, f), Term(b, g)) = (
                    self.term(1, below),
                    self.term(width, below),
                    self.term(width, below),
                );
                let choose = move |n: &[u32]| if test(n) == 1 { f(n) } else { g(n) };
                term(Expr::mux(&c, &a, &b), width, choose)
            }
        }
    }

    fn statements(&mut self, registers: &[usize], depth: u32) -> (Vec<Stmt>, Act) {
        let count = self.random.u32(0..4);
        let (body, acts): (Vec<_>, Vec<_>) =
            (0..count).map(|_| self.statement(registers, depth)).unzip();
        (
            body,
            Box::new(move |now, next| acts.iter().for_each(|act| act(now, next))),
        )
    }

    fn statement(&mut self, registers: &[usize], depth: u32) -> (Stmt, Act) {
        let kind = if depth == 0 { 0 } else { self.random.u32(0..4) };
        if kind < 2 {
            let id = *self.random.choice(registers).unwrap();
            let Term(value, f) = self.term(self.netlist.nets[id].width, 2);
            return (
                Stmt::Assign(id, value),
                Box::new(move |now, next| next[id] = f(now)),
            );
        }
        let Term(test, f) = self.term(kind - 1, 2);
        let [(a, on_1), (b, on_2), (rest, otherwise)] =
            [(); 3].map(|()| self.statements(registers, depth - 1));
        let stmt = match kind {
            2 => Stmt::If(test, a, rest),
            _ => Stmt::Case(test, vec![(1, a), (2, b)], rest),
        };
        let act = move |now: &[u32], next: &mut [u32]| match f(now) {
            1 => on_1(now, next),
            2 => on_2(now, next),
            _ => otherwise(now, next),
        };
        (stmt, Box::new(act))
    }
}

const INPUTS: usize = 5;

/// A random design, random steps for it, and the outputs that those must give.
fn design(seed: u64) -> (Netlist, Vec<Vec<u32>>, Vec<Vec<u32>>) {
    let mut maker = Maker {
        random: Rng::with_seed(seed),
        netlist: Netlist::default(),
        made: Vec::new(),
    };
    maker.netlist.name = "core".into();
    maker.netlist.scopes.push(Scope::default());
    for width in [1, 3, 4, 8, 32] {
        maker.net(width, Some(Direction::Input), Driver::Outside);
    }
    let mut now = vec![0; INPUTS];
    let (mut registers, mut resets, mut wires, mut outputs) = (vec![], vec![], vec![], vec![]);
    for _ in 0..10 {
        let width = maker.width();
        let start = maker.number() & low_bits(width);
        let storage = Storage {
            reset: maker.random.bool().then_some(start),
            initial: Some(start),
            ..Storage::default()
        };
        registers.push(maker.net(width, None, Driver::Register(storage)));
        resets.extend(storage.reset.map(|value| (now.len(), value)));
        now.push(start);
    }
    let mut add_wires = |maker: &mut Maker, port: Option<Direction>| {
        for _ in 0..20 {
            let width = maker.width();
            let Term(value, evaluate) = maker.term(width, 3);
            let id = maker.net(width, port, Driver::Logic(value));
            wires.push((id, evaluate));
            outputs.extend(port.map(|_| id));
        }
    };
    add_wires(&mut maker, None);
    let (clocked, acts): (Vec<_>, Vec<_>) = (0..12).map(|_| maker.statement(&registers, 2)).unzip();
    maker.netlist.scopes[0].clocked = clocked;
    add_wires(&mut maker, Some(Direction::Output));
    // Registers that drive pins are printed in another form.
    for &register in &registers[..4] {
        let width = maker.netlist.nets[register].width;
        let value = Driver::Logic(Expr::net(register, width));
        let id = maker.net(width, Some(Direction::Output), value);
        wires.push((id, std::rc::Rc::new(move |nets: &[u32]| nets[register])));
        outputs.push(id);
    }
    now.resize(maker.netlist.nets.len(), 0);

    let (mut steps, mut expected) = (Vec::new(), Vec::new());
    for step in 0..60 {
        // Inputs often rest, so that the compiled code has clocks to skip.
        for (value, net) in now.iter_mut().zip(maker.netlist.nets.clone()).take(INPUTS) {
            if step % 20 < 12 && maker.random.bool() {
                *value = maker.number() & low_bits(net.width);
            }
        }
        let reset = maker.random.u32(..20) == 0;
        steps.push([&[reset.into()], &now[..INPUTS]].concat());
        for (id, evaluate) in &wires {
            now[*id] = evaluate(&now);
        }
        expected.push(outputs.iter().map(|&id| now[id]).collect());
        let mut next = now.clone();
        acts.iter().for_each(|act| act(&now, &mut next));
        for &(id, value) in resets.iter().filter(|_| reset) {
            next[id] = value;
        }
        now = next;
    }
    maker.netlist.settle().unwrap();
    (maker.netlist, steps, expected)
}

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..crate::environment::setting("ROWSCAN_SEEDS").unwrap_or(usual)
}

#[test]
fn simplified_and_compiled_logic_keeps_its_meaning() {
    for seed in seeds(100) {
        let (netlist, steps, expected) = design(seed);
        let mut engine = Compiled::new(&netlist, &Watch::all(&netlist), false).unwrap();
        for (found, expected) in replay(&mut engine, &netlist, &steps).iter().zip(&expected) {
            assert_eq!(found, expected, "seed {seed}\n{}", netlist.verilog());
        }
    }
}

#[test]
fn emitted_logic_keeps_its_meaning_and_lints_clean() {
    for seed in seeds(25) {
        let (netlist, steps, expected) = design(seed);
        assert!(
            simulate(&netlist, &steps, 0) == expected,
            "seed {seed}\n{}",
            netlist.verilog()
        );
        assert_lint_free(&netlist.verilog());
    }
}
