//! Compiles the loop that runs clocks.
//!
//! Each clock runs the stale units, moves shadowed registers to their places, applies reset, and
//! looks at the watched pins. A register that changes makes its readers stale for the next clock.

use std::collections::HashSet;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use cranelift_frontend::{Switch, Variable};

use super::plan::{BROKEN, ELAPSED, LIMIT, STALE, Slot, TRACE_FULL, TRACE_USED, Unit, WATCHED};
use super::values::Values;
use crate::hdl::expr::{Expr, Op};
use crate::hdl::netlist::{Driver, NetId, Stmt};
use crate::hdl::prelude::low_bits;

struct Clock<'v, 'a, 'f> {
    v: &'v mut Values<'a, 'f>,
    /// The registers whose next value waits in their shadow until all units have run.
    shadowed: &'v HashSet<NetId>,
    /// Which of the two clocks this is.
    is_host: bool,
    /// The units that must run at the next clock.
    stale: Variable,
    /// The groups of shadowed registers that have been assigned in this clock, by bit.
    waiting: Variable,
    groups: [Vec<NetId>; 32],
    /// The statement lists compiled so far that began a group.
    group_count: usize,
    /// The order in which registers joined `v.assigned`.
    trail: Vec<NetId>,
}

/// The body of `fn(state, trace)`.
pub(super) fn run(v: &mut Values, shadowed: &HashSet<NetId>) {
    let entry = v.code.current_block().expect("the function has begun");
    let trace = v.code.block_params(entry)[1];
    Clock::new(v, shadowed, false).repeat(trace);
}

/// The body of `fn(state)`, which makes one edge of the second clock.
pub(super) fn host_edge(v: &mut Values, shadowed: &HashSet<NetId>) {
    let mut clock = Clock::new(v, shadowed, true);
    let active = clock.v.load(STALE);
    clock.edge(active);
    let stale = clock.v.code.use_var(clock.stale);
    clock.v.store(STALE, stale);
    clock.v.code.ins().return_(&[]);
}

/// The body of `fn(state)`, which stores the ports that are logic.
pub(super) fn settle(v: &mut Values) {
    let ports = v.plan.computed_ports();
    for net in v.plan.shared_by(ports.clone()) {
        v.net(net);
    }
    for net in ports {
        let value = v.net(net);
        v.store(v.plan.slot(net), value);
    }
    v.code.ins().return_(&[]);
}

impl<'v, 'a, 'f> Clock<'v, 'a, 'f> {
    fn new(v: &'v mut Values<'a, 'f>, shadowed: &'v HashSet<NetId>, is_host: bool) -> Self {
        Self {
            stale: v.code.declare_var(I32),
            waiting: v.code.declare_var(I32),
            v,
            shadowed,
            is_host,
            groups: Default::default(),
            group_count: 0,
            trail: Vec::new(),
        }
    }

    /// One rising edge, for the `active` units. Those of the other clock stay stale.
    fn edge(&mut self, active: Value) {
        let (plan, is_host) = (self.v.plan, self.is_host);
        let zero = self.v.number(0);
        let stale = match plan.units_on(!is_host) | if is_host { WATCHED } else { 0 } {
            0 => zero,
            others => self.v.apply_number(Op::And, active, others),
        };
        self.v.code.def_var(self.stale, stale);
        self.v.code.def_var(self.waiting, zero);
        for unit in plan
            .units
            .iter()
            .filter(|unit| unit.on_host_clock == is_host)
        {
            self.when_any(active, unit.bit, |clock| clock.unit(unit));
        }
        self.v.assigned.clear();
        self.commit();
        self.reset();
    }

    fn repeat(&mut self, trace: Value) {
        let [top, busy, idle, exit] = self.v.blocks();
        let stale = self.v.load(STALE);
        self.v.code.def_var(self.stale, stale);
        self.v.code.ins().jump(top, &[]);

        self.v.code.switch_to_block(top);
        let active = self.v.code.use_var(self.stale);
        self.v.code.ins().brif(active, busy, &[], idle, &[]);

        self.v.code.switch_to_block(busy);
        self.edge(active);
        let elapsed = self.v.load(ELAPSED);
        let elapsed = self.v.apply_number(Op::Add, elapsed, 1);
        self.v.store(ELAPSED, elapsed);
        let stale = self.v.code.use_var(self.stale);
        self.when_any(stale, WATCHED, |clock| clock.watch(trace, elapsed));
        let limit = self.v.load(LIMIT);
        let more = (self.v.code.ins()).icmp(IntCC::UnsignedLessThan, elapsed, limit);
        self.v.code.ins().brif(more, top, &[], exit, &[]);

        // Nothing changed in the last clock, so nothing will until an input does.
        self.v.code.switch_to_block(idle);
        let limit = self.v.load(LIMIT);
        self.v.store(ELAPSED, limit);
        self.v.code.ins().jump(exit, &[]);

        self.v.code.switch_to_block(exit);
        let stale = self.v.code.use_var(self.stale);
        let stale = self.v.apply_number(Op::And, stale, !WATCHED);
        self.v.store(STALE, stale);
        self.v.code.ins().return_(&[]);
    }

    /// Fills `block`, which goes on to `join`, and returns the registers that it first assigns.
    fn arm(&mut self, block: Block, join: Block, body: impl FnOnce(&mut Self)) -> Vec<NetId> {
        self.v.code.switch_to_block(block);
        let (mark, start) = (self.v.mark(), self.trail.len());
        body(self);
        self.v.forget(mark);
        self.v.code.ins().jump(join, &[]);
        let assigned = self.trail.split_off(start);
        for net in &assigned {
            self.v.assigned.remove(net);
        }
        assigned
    }

    fn rejoin(&mut self, join: Block, assigned: Vec<NetId>) {
        self.v.code.switch_to_block(join);
        assigned.into_iter().for_each(|net| self.note(net));
    }

    fn note(&mut self, net: NetId) {
        if self.v.assigned.insert(net) {
            self.trail.push(net);
        }
    }

    fn when(&mut self, flag: Value, body: impl FnOnce(&mut Self)) {
        let [then, join] = self.v.blocks();
        self.v.code.ins().brif(flag, then, &[], join, &[]);
        let assigned = self.arm(then, join, body);
        self.rejoin(join, assigned);
    }

    fn when_any(&mut self, value: Value, mask: u32, body: impl FnOnce(&mut Self)) {
        let flag = self.v.apply_number(Op::And, value, mask);
        self.when(flag, body);
    }

    fn when_true(&mut self, test: &Expr, body: impl FnOnce(&mut Self)) {
        let [then, join] = self.v.blocks();
        self.v.branch(test, then, join);
        let assigned = self.arm(then, join, body);
        self.rejoin(join, assigned);
    }

    /// Moves the present block out of the way of the common path.
    fn rarely(&mut self) {
        if let Some(block) = self.v.code.current_block() {
            self.v.code.set_cold_block(block);
        }
    }

    fn unit(&mut self, unit: &Unit) {
        for &net in &unit.shared {
            self.v.net(net);
        }
        for &property in &unit.properties {
            self.property(property);
        }
        unit.reads.iter().for_each(|&memory| self.read(memory));
        unit.writes.iter().for_each(|&memory| self.write(memory));
        self.statements(&unit.clocked);
    }

    /// The first failure outside reset is noted, and ends the run.
    fn property(&mut self, index: usize) {
        let property = &self.v.plan.netlist.properties[index];
        let slot = BROKEN + usize::from(property.assumed);
        self.when_true(&property.when, |clock| {
            let reached = clock.v.plan.reached + index;
            let before = clock.v.load(reached);
            let reset = clock.v.load(clock.v.plan.reset_on(clock.is_host));
            let applies = clock.v.apply_number(Op::Xor, reset, 1);
            let now = clock.v.apply(Op::Or, before, applies);
            clock.v.store(reached, now);
            let [broken, join] = clock.v.blocks();
            clock.v.branch(&property.holds, join, broken);
            clock.arm(broken, join, |clock| {
                clock.rarely();
                let earlier = clock.v.load(slot);
                let excused = clock.v.apply(Op::Or, earlier, reset);
                let first = clock.v.compare_number(IntCC::Equal, excused, 0);
                clock.when(first, |clock| {
                    clock.v.store_number(slot, index as u32 + 1);
                    clock.v.store_number(LIMIT, 0);
                });
            });
            clock.v.code.switch_to_block(join);
        });
    }

    /// `base` plus a number of bytes.
    fn offset(&mut self, base: Value, mut bytes: Value) -> Value {
        let pointer = self.v.code.func.dfg.value_type(base);
        if pointer != I32 {
            bytes = self.v.code.ins().uextend(pointer, bytes);
        }
        self.v.code.ins().iadd(base, bytes)
    }

    fn word_address(&mut self, index: Value) -> Value {
        let two = self.v.number(2);
        let bytes = self.v.code.ins().ishl(index, two);
        self.offset(self.v.state, bytes)
    }

    fn read(&mut self, index: usize) {
        let (memory, base) = (
            &self.v.plan.netlist.memories[index],
            self.v.plan.memories[index],
        );
        self.when_true(&memory.read, |clock| {
            let index = clock.v.value(&memory.read_address);
            let address = clock.word_address(index);
            let word = clock.v.load_at(address, base);
            clock.assign(&[(memory.data, word)]);
        });
    }

    fn write(&mut self, index: usize) {
        let plan = self.v.plan;
        let (memory, base) = (&plan.netlist.memories[index], plan.memories[index]);
        let unit = plan.reader_of(index);
        let (Some(write), shape) = (&memory.write, &memory.shape) else {
            return;
        };
        self.when_true(&write.enable, |clock| {
            let index = clock.v.value(&write.address);
            let inside = (clock.v).compare_number(IntCC::UnsignedLessThan, index, shape.depth);
            clock.when(inside, |clock| {
                let address = clock.word_address(index);
                let mut word = clock.v.value(&write.data);
                if write.lanes.value() != Some(low_bits(shape.lanes())) {
                    let lanes = clock.v.value(&write.lanes);
                    let old = clock.v.load_at(address, base);
                    let flips = clock.v.apply(Op::Xor, old, word);
                    word = old;
                    for lane in 0..shape.lanes() {
                        let chosen = clock.v.apply_number(Op::And, lanes, 1 << lane);
                        let mask = low_bits(shape.lane) << (lane * shape.lane);
                        let flips = clock.v.apply_number(Op::And, flips, mask);
                        let new = clock.v.apply(Op::Xor, word, flips);
                        word = clock.v.code.ins().select(chosen, new, word);
                    }
                }
                clock.v.store_at(address, base, word);
                clock.raise(clock.stale, unit);
            });
        });
    }

    fn raise(&mut self, mask: Variable, bits: u32) {
        let old = self.v.code.use_var(mask);
        let new = self.v.apply_number(Op::Or, old, bits);
        self.v.code.def_var(mask, new);
    }

    fn statements(&mut self, body: &[Stmt]) {
        // Neighbouring assignments all read before any writes, so more can be stored in place.
        let plain = |stmt: &Stmt| matches!(stmt, Stmt::Assign(..));
        for run in body.chunk_by(|a, b| plain(a) && plain(b)) {
            for batch in run.chunks(8) {
                let values: Vec<_> = batch.iter().filter_map(|s| self.statement(s)).collect();
                self.assign(&values);
            }
        }
    }

    /// An assignment is left to the caller.
    fn statement(&mut self, stmt: &Stmt) -> Option<(NetId, Value)> {
        if let Stmt::Assign(net, value) = stmt {
            return Some((*net, self.v.value(value)));
        }
        let join = self.v.code.create_block();
        let arms: Vec<_> = (stmt.branches().into_iter())
            .map(|body| match body {
                [] => (join, body),
                _ => (self.v.code.create_block(), body),
            })
            .collect();
        match stmt {
            Stmt::Case(subject, cases, _) => {
                let mut switch = Switch::new();
                for (case, arm) in cases.iter().zip(&arms) {
                    switch.set_entry(case.0.into(), arm.0);
                }
                let subject = self.v.value(subject);
                switch.emit(&mut self.v.code, subject, arms[cases.len()].0);
            }
            Stmt::If(test, ..) | Stmt::Assign(_, test) => self.v.branch(test, arms[0].0, arms[1].0),
        }
        let mut assigned = Vec::new();
        for (block, body) in arms.into_iter().filter(|arm| arm.0 != join) {
            assigned.extend(self.arm(block, join, |clock| clock.statements(body)));
        }
        self.rejoin(join, assigned);
        None
    }

    /// Shadowed registers that are first assigned together form a group, and are moved together.
    fn assign(&mut self, values: &[(NetId, Value)]) {
        let (fresh, mut waiting, mut direct) = (self.group_count % 32, 0, Vec::new());
        let mut began = false;
        for &(net, value) in values {
            self.note(net);
            if !self.shadowed.contains(&net) {
                direct.push((net, value));
                continue;
            }
            self.v.store(self.v.plan.shadow(net), value);
            let group = self.groups.iter().position(|group| group.contains(&net));
            if group.is_none() {
                self.groups[fresh].push(net);
                began = true;
            }
            waiting |= 1 << group.unwrap_or(fresh);
        }
        self.group_count += usize::from(began);
        if waiting != 0 {
            self.raise(self.waiting, waiting);
        }
        for (net, value) in direct {
            self.update(net, value);
        }
    }

    /// Stores a register in its place. If that changes it, its readers become stale.
    fn update(&mut self, net: NetId, value: Value) {
        let (slot, readers) = (self.v.plan.slot(net), self.v.plan.readers[net]);
        if readers != 0 {
            let stale = self.v.code.use_var(self.stale);
            let more = self.v.apply_number(Op::Or, stale, readers);
            let old = self.v.load(slot);
            let changed = self.v.code.ins().icmp(IntCC::NotEqual, value, old);
            let stale = self.v.code.ins().select(changed, more, stale);
            self.v.code.def_var(self.stale, stale);
        }
        self.v.store(slot, value);
    }

    fn commit(&mut self) {
        let waiting = self.v.code.use_var(self.waiting);
        let groups = std::mem::take(&mut self.groups);
        let used = &groups[..self.group_count.min(32)];
        // Testing four groups at once skips quiet blocks quickly.
        for (row, four) in used.chunks(4).enumerate() {
            self.when_any(waiting, 0xf << (4 * row), |clock| {
                for (column, group) in four.iter().enumerate() {
                    clock.when_any(waiting, 1 << (4 * row + column), |clock| {
                        for &net in group {
                            let value = clock.v.load(clock.v.plan.shadow(net));
                            clock.update(net, value);
                        }
                    });
                }
            });
        }
    }

    fn reset(&mut self) {
        let reset = self.v.load(self.v.plan.reset_on(self.is_host));
        self.when(reset, |clock| {
            clock.rarely();
            let plan = clock.v.plan;
            for &net in &plan.stored {
                if let Driver::Register(storage) = plan.netlist.nets[net].driver
                    && let Some(value) = storage.reset
                    && plan.netlist.is_on_host_clock(net) == clock.is_host
                {
                    clock.v.store_number(plan.slot(net), value);
                    if clock.shadowed.contains(&net) {
                        clock.v.store_number(plan.shadow(net), value);
                    }
                }
            }
            clock.raise(clock.stale, u32::MAX);
        });
    }

    /// Runs `body` on the values of `pins` if any differs from the last time.
    fn on_change(&mut self, pins: &[(NetId, Slot)], body: impl FnOnce(&mut Self, &[Value])) {
        let values: Vec<_> = pins.iter().map(|pin| self.v.net(pin.0)).collect();
        let mut changes = None;
        for (pin, &value) in pins.iter().zip(&values) {
            let last = self.v.load(pin.1);
            let change = self.v.apply(Op::Xor, value, last);
            changes = Some(changes.map_or(change, |all| self.v.apply(Op::Or, all, change)));
        }
        let Some(changes) = changes else { return };
        self.when(changes, |clock| {
            for (pin, &value) in pins.iter().zip(&values) {
                clock.v.store(pin.1, value);
            }
            body(clock, &values);
        });
    }

    fn watch(&mut self, trace: Value, elapsed: Value) {
        let plan = self.v.plan;
        for net in plan.shared_by(plan.watched()) {
            self.v.net(net);
        }
        self.on_change(&plan.wake, |clock, _| clock.v.store_number(LIMIT, 0));
        self.on_change(&plan.traced, |clock, values| {
            let used = clock.v.load(TRACE_USED);
            let row = clock.offset(trace, used);
            for (column, &value) in [elapsed].iter().chain(values).enumerate() {
                clock.v.store_at(row, column, value);
            }
            let used = (clock.v).apply_number(Op::Add, used, 4 * (values.len() as u32 + 1));
            clock.v.store(TRACE_USED, used);
            let room = clock.v.load(TRACE_FULL);
            let full = (clock.v.code.ins()).icmp(IntCC::UnsignedGreaterThanOrEqual, used, room);
            clock.when(full, |clock| {
                clock.rarely();
                clock.v.store_number(LIMIT, 0);
            });
        });
    }
}
