//! Compiles expressions, each at the point where it is first needed.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use cranelift_frontend::FunctionBuilder;

use super::plan::{Plan, Slot};
use crate::hdl::expr::{Cmp, Expr, Kind, Op, Reduce};
use crate::hdl::netlist::NetId;
use crate::hdl::prelude::low_bits;

/// A branch pays for itself, and for its mispredictions, if it can skip more operations than this.
const WORTH_A_BRANCH: u32 = 12;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Net(NetId),
    Expr(usize),
}

/// A function being built. Every value has 32 bits, with zeros above its width.
pub(super) struct Values<'a, 'f> {
    pub plan: &'a Plan<'a>,
    pub code: FunctionBuilder<'f>,
    /// The address of slot 0.
    pub state: Value,
    /// The registers that the code so far may have assigned on its way here.
    pub assigned: HashSet<NetId>,
    /// The registers that are read after such an assignment, and so cannot be stored in place.
    pub hazards: HashSet<NetId>,
    /// What has been computed on every path to here, and in which order.
    known: HashMap<Key, Value>,
    learnt: Vec<Key>,
}

impl<'a, 'f> Values<'a, 'f> {
    /// Starts a function whose first parameter is the address of the state.
    pub fn new(plan: &'a Plan<'a>, mut code: FunctionBuilder<'f>) -> Self {
        let entry = code.create_block();
        code.append_block_params_for_function_params(entry);
        code.switch_to_block(entry);
        Self {
            plan,
            state: code.block_params(entry)[0],
            code,
            assigned: HashSet::new(),
            hazards: HashSet::new(),
            known: HashMap::new(),
            learnt: Vec::new(),
        }
    }

    /// A point to which [`Values::forget`] can return, on leaving a branch.
    pub fn mark(&self) -> usize {
        self.learnt.len()
    }

    pub fn forget(&mut self, mark: usize) {
        for key in self.learnt.drain(mark..) {
            self.known.remove(&key);
        }
    }

    fn learn(&mut self, key: Key, value: Value) -> Value {
        self.known.insert(key, value);
        self.learnt.push(key);
        value
    }

    pub fn number(&mut self, value: u32) -> Value {
        self.code.ins().iconst(I32, i64::from(value))
    }

    pub fn load_at(&mut self, base: Value, slot: Slot) -> Value {
        let flags = MemFlagsData::trusted();
        self.code.ins().load(I32, flags, base, 4 * slot as i32)
    }

    pub fn store_at(&mut self, base: Value, slot: Slot, value: Value) {
        let flags = MemFlagsData::trusted();
        self.code.ins().store(flags, value, base, 4 * slot as i32);
    }

    pub fn load(&mut self, slot: Slot) -> Value {
        self.load_at(self.state, slot)
    }

    pub fn store(&mut self, slot: Slot, value: Value) {
        self.store_at(self.state, slot, value);
    }

    pub fn store_number(&mut self, slot: Slot, value: u32) {
        let value = self.number(value);
        self.store(slot, value);
    }

    pub fn apply(&mut self, op: Op, a: Value, b: Value) -> Value {
        let ins = self.code.ins();
        match op {
            Op::Add => ins.iadd(a, b),
            Op::Sub => ins.isub(a, b),
            Op::Mul => ins.imul(a, b),
            Op::And => ins.band(a, b),
            Op::Or => ins.bor(a, b),
            Op::Xor => ins.bxor(a, b),
        }
    }

    pub fn apply_number(&mut self, op: Op, a: Value, b: u32) -> Value {
        let b = self.number(b);
        self.apply(op, a, b)
    }

    pub fn compare_number(&mut self, how: IntCC, a: Value, b: u32) -> Value {
        let b = self.number(b);
        self.code.ins().icmp(how, a, b)
    }

    fn masked(&mut self, value: Value, width: u32) -> Value {
        match width {
            32 => value,
            _ => self.apply_number(Op::And, value, low_bits(width)),
        }
    }

    pub fn net(&mut self, id: NetId) -> Value {
        if let Some(value) = self.known.get(&Key::Net(id)) {
            return *value;
        }
        let value = match self.plan.wire(id) {
            Some(expr) => self.value(expr),
            None => {
                if self.assigned.contains(&id) {
                    self.hazards.insert(id);
                }
                self.load(self.plan.slot(id))
            }
        };
        self.learn(Key::Net(id), value)
    }

    pub fn value(&mut self, expr: &Expr) -> Value {
        let key = Key::Expr(expr.identity());
        if let Some(value) = self.known.get(&key) {
            return *value;
        }
        let width = expr.width();
        let value = match expr.kind() {
            Kind::Const(value, _) => return self.number(*value),
            Kind::Net(id) => return self.net(*id),
            Kind::Slice(inner, lsb) => {
                let mut value = self.value(inner);
                if *lsb > 0 {
                    let by = self.number(*lsb);
                    value = self.code.ins().ushr(value, by);
                }
                if lsb + width < inner.width() {
                    value = self.masked(value, width);
                }
                value
            }
            Kind::Concat(parts) => self.concat(parts, expr.range().0),
            Kind::Not(a) => {
                let a = self.value(a);
                self.apply_number(Op::Xor, a, low_bits(width))
            }
            Kind::Binary(op, a, b) => {
                let (a, b) = (self.value(a), self.value(b));
                let result = self.apply(*op, a, b);
                match op {
                    Op::And | Op::Or | Op::Xor => result,
                    Op::Add | Op::Sub | Op::Mul => self.masked(result, width),
                }
            }
            Kind::Reduce(Reduce::Parity, a) => {
                let a = self.value(a);
                let ones = self.code.ins().popcnt(a);
                self.masked(ones, 1)
            }
            Kind::Compare(..) | Kind::Reduce(..) => {
                let flag = self.flag(expr);
                self.code.ins().uextend(I32, flag)
            }
            Kind::ShiftLeft(a, by) => {
                let shifted = self.shift(a, by, true);
                self.masked(shifted, width)
            }
            Kind::ShiftRight(a, by) => self.shift(a, by, false),
            Kind::Mux(test, a, b) => self.mux(test, a, b),
            Kind::Lookup(words, address) => self.lookup(words, address),
        };
        self.learn(key, value)
    }

    /// The code holds the address of `words`, which the engine keeps alive.
    fn lookup(&mut self, words: &Arc<[u32]>, address: &Expr) -> Value {
        self.plan.tables.borrow_mut().push(words.clone());
        let pointer = self.code.func.dfg.value_type(self.state);
        let base = words.as_ptr().expose_provenance() as i64;
        let base = self.code.ins().iconst(pointer, base);
        let index = self.value(address);
        let offset = self.apply_number(Op::Mul, index, 4);
        let offset = self.code.ins().uextend(pointer, offset);
        let word = self.code.ins().iadd(base, offset);
        self.load_at(word, 0)
    }

    fn concat(&mut self, parts: &[Expr], fixed: u32) -> Value {
        let mut whole = (fixed != 0).then(|| self.number(fixed));
        let mut lsb = 0;
        for part in parts {
            if part.value().is_none() {
                let mut value = self.value(part);
                if lsb > 0 {
                    let by = self.number(lsb);
                    value = self.code.ins().ishl(value, by);
                }
                whole = Some(whole.map_or(value, |low| self.apply(Op::Or, value, low)));
            }
            lsb += part.width();
        }
        whole.unwrap_or_else(|| self.number(0))
    }

    fn shift(&mut self, a: &Expr, by: &Expr, left: bool) -> Value {
        let (value, amount) = (self.value(a), self.value(by));
        let shifted = match left {
            true => self.code.ins().ishl(value, amount),
            false => self.code.ins().ushr(value, amount),
        };
        if by.range().1 < 32 {
            return shifted;
        }
        // The processor takes the amount modulo 32.
        let inside = self.compare_number(IntCC::UnsignedLessThan, amount, 32);
        let zero = self.number(0);
        self.code.ins().select(inside, shifted, zero)
    }

    fn mux(&mut self, test: &Expr, a: &Expr, b: &Expr) -> Value {
        if self.plan.cost(a).max(self.plan.cost(b)) <= WORTH_A_BRANCH {
            let (a, b) = (self.value(a), self.value(b));
            let flag = self.flag(test);
            return self.code.ins().select(flag, a, b);
        }
        let [yes, no, join] = self.blocks();
        self.branch(test, yes, no);
        for (block, expr) in [(yes, a), (no, b)] {
            self.code.switch_to_block(block);
            let mark = self.mark();
            let value = self.value(expr);
            self.forget(mark);
            self.code.ins().jump(join, &[value.into()]);
        }
        let chosen = self.code.append_block_param(join, I32);
        self.code.switch_to_block(join);
        chosen
    }

    pub fn blocks<const N: usize>(&mut self) -> [Block; N] {
        std::array::from_fn(|_| self.code.create_block())
    }

    /// The logic behind any wires that have yet to be computed.
    fn unfolded<'e>(&self, expr: &'e Expr) -> &'e Expr
    where
        'a: 'e,
    {
        match expr.kind() {
            Kind::Net(id) if !self.known.contains_key(&Key::Net(*id)) => {
                self.plan.wire(*id).map_or(expr, |e| self.unfolded(e))
            }
            _ => expr,
        }
    }

    /// Something that is not zero when a one-bit expression is 1, in the form that a processor
    /// can test directly.
    fn flag(&mut self, expr: &Expr) -> Value {
        let expr = self.unfolded(expr);
        match expr.kind() {
            Kind::Compare(cmp, a, b) => {
                let how = match cmp {
                    Cmp::Eq => IntCC::Equal,
                    Cmp::Ne => IntCC::NotEqual,
                    Cmp::Lt => IntCC::UnsignedLessThan,
                    Cmp::Le => IntCC::UnsignedLessThanOrEqual,
                    Cmp::Gt => IntCC::UnsignedGreaterThan,
                    Cmp::Ge => IntCC::UnsignedGreaterThanOrEqual,
                };
                let (a, b) = (self.value(a), self.value(b));
                self.code.ins().icmp(how, a, b)
            }
            Kind::Reduce(Reduce::Any, a) => {
                let value = self.value(a);
                self.compare_number(IntCC::NotEqual, value, 0)
            }
            Kind::Reduce(Reduce::All, a) => {
                let value = self.value(a);
                self.compare_number(IntCC::Equal, value, low_bits(a.width()))
            }
            _ => self.value(expr),
        }
    }

    /// Ends the present block with a jump on a one-bit expression, computing no more of it than
    /// settles the matter.
    pub fn branch(&mut self, test: &Expr, yes: Block, no: Block) {
        let test = self.unfolded(test);
        match test.kind() {
            Kind::Not(inner) => self.branch(inner, no, yes),
            Kind::Binary(op @ (Op::And | Op::Or), a, b) if self.plan.cost(test) > 4 => {
                let (first, second) = match self.plan.cost(a) <= 2 * self.plan.cost(b) + 2 {
                    true => (a, b),
                    false => (b, a),
                };
                let rest = self.code.create_block();
                match op {
                    Op::And => self.branch(first, rest, no),
                    _ => self.branch(first, yes, rest),
                }
                self.code.switch_to_block(rest);
                let mark = self.mark();
                self.branch(second, yes, no);
                self.forget(mark);
            }
            _ => {
                let flag = self.flag(test);
                self.code.ins().brif(flag, yes, &[], no, &[]);
            }
        }
    }
}
