//! Runs a block's statements symbolically.
//!
//! Each wire ends as one expression. Assignments to registers keep their `if` and `match`
//! structure, which is how an engineer expects to read a state machine.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap};

use rust_hdl_core::ast::{
    VerilogBlockOrConditional as Otherwise, VerilogExpression as Ast, VerilogLink, VerilogStatement,
};

use super::error::Error;
use super::state::State;
use super::symbol::{Body, Clocked, Symbol};
use super::translate::{Operand, translate};
use crate::hdl::expr::{Cmp, Expr, Kind, Op};
use crate::hdl::netlist::{Driver, Net, NetId, Netlist, ScopeId, Stmt};

/// A wire's value part of the way through a block gets a name if it is a choice, or has more
/// operators than this. Otherwise a loop that reads it twice would double it at each step.
const LONGEST_UNNAMED: usize = 16;

struct Run<'a> {
    netlist: &'a Netlist,
    scope: ScopeId,
    body: &'a Body,
    indices: Vec<(String, u32)>,
    /// Assignments so far, and how many each wire has in all (known on the second run).
    seen: HashMap<NetId, usize>,
    total: HashMap<NetId, usize>,
    /// The clock inputs that have been given a clock, each with its `ClockDomain`'s reset.
    clocked: BTreeMap<&'a str, (Clocked, Option<NetId>)>,
    /// The children that run on the block's second clock.
    on_host_clock: Vec<ScopeId>,
    /// The first run only counts assignments.
    counting: bool,
    /// The values to name, each with the wire that held it. Their nets follow the netlist's.
    stages: RefCell<Vec<(NetId, Expr)>>,
}

/// Returns what the block clocks, each with the reset of its `ClockDomain` if it is on one.
pub(super) fn execute(
    netlist: &mut Netlist,
    scope: ScopeId,
    body: &Body,
) -> Result<Vec<(Clocked, Option<NetId>)>, Error> {
    let mut run = Run {
        netlist,
        scope,
        body,
        indices: Vec::new(),
        seen: HashMap::new(),
        total: HashMap::new(),
        clocked: BTreeMap::new(),
        on_host_clock: Vec::new(),
        counting: true,
        stages: RefCell::default(),
    };
    run.block(&body.statements, &mut State::default())?;
    run.total = std::mem::take(&mut run.seen);
    run.counting = false;
    let mut state = State::default();
    let clocked = run.block(&body.statements, &mut state)?;

    let mut drivers = Vec::new();
    let mut faults = Vec::new();
    for (name, symbol) in &body.symbols {
        let path = || netlist.path(scope, &name.replace('$', "."));
        match symbol {
            Symbol::ClockSink(_) | Symbol::ClockRelay
                if !run.clocked.contains_key(name.as_str()) =>
            {
                faults.push((name, Error::Undriven(path())));
            }
            Symbol::Next(id) if !state.registers.contains(id) => {
                faults.push((name, Error::Latch(path())));
            }
            Symbol::Own(id) | Symbol::Sink(id) | Symbol::Optional(id, _) => {
                match state.wires.get(id) {
                    Some(Some(value)) => drivers.push((*id, value.clone())),
                    Some(None) => faults.push((name, Error::Latch(path()))),
                    None if let Symbol::Optional(_, value) = symbol => {
                        drivers.push((*id, Expr::constant(*value, netlist.nets[*id].width)))
                    }
                    None => faults.push((name, Error::Undriven(path()))),
                }
            }
            _ => {}
        }
    }
    if let Some((_, fault)) = faults.into_iter().min_by_key(|fault| fault.0) {
        return Err(fault);
    }
    let sinks = std::mem::take(&mut run.clocked).into_values().collect();
    let on_host_clock = std::mem::take(&mut run.on_host_clock);
    // A value that has been given a name goes by it in the rest of its wire.
    let mut stages = run.stages.take();
    for k in (0..stages.len()).rev() {
        let (wire, value) = stages[k].clone();
        let width = value.significant();
        let (value, name) = (
            value.resize(width),
            Expr::net(netlist.nets.len() + k, width),
        );
        let next = stages[k + 1..].iter_mut().chain(&mut drivers);
        for later in next.filter(|later| later.0 == wire) {
            later.1 = later.1.ending_in(&value, &name);
        }
    }
    for (id, value) in stages {
        let wire = &netlist.nets[id];
        let (name, width) = (format!("{}_so_far", wire.name), value.significant());
        netlist.nets.push(Net {
            states: wire.states.clone(),
            ..Net::new(scope, &name, width, Driver::Logic(value.resize(width)))
        });
    }
    for (id, value) in drivers {
        netlist.nets[id].driver = Driver::Logic(value);
    }
    netlist.scopes[scope].clocked.extend(clocked);
    let inherited = netlist.scopes[scope].on_host_clock;
    for (id, child) in netlist.scopes.iter_mut().enumerate() {
        if child.parent == Some(scope) {
            child.on_host_clock = inherited || on_host_clock.contains(&id);
        }
    }
    Ok(sinks)
}

fn is_choice(value: &Expr) -> bool {
    match value.kind() {
        Kind::Concat(parts) => parts.iter().any(is_choice),
        kind => matches!(kind, Kind::Mux(..)),
    }
}

impl<'a> Run<'a> {
    fn fault(&self, why: impl Into<String>) -> Error {
        let scope = &self.netlist.scopes[self.scope];
        let place = match scope.parent {
            Some(parent) => self.netlist.path(parent, &scope.name),
            None => scope.block.clone(),
        };
        Error::Unsupported(place, why.into())
    }

    /// A number or a loop index.
    fn number(&self, text: &str) -> Option<u32> {
        if !text.starts_with(|c: char| c.is_ascii_digit()) {
            let index = self.indices.iter().rev().find(|(name, _)| name == text);
            return index.map(|index| index.1);
        }
        let text = text.replace('_', "");
        match text.get(..2) {
            Some("0x") => u32::from_str_radix(&text[2..], 16).ok(),
            Some("0b") => u32::from_str_radix(&text[2..], 2).ok(),
            _ => text.parse().ok(),
        }
    }

    /// A subscript: sums, differences and products of numbers and loop indices.
    fn subscript(&self, text: &str) -> Option<u32> {
        if let Some(at) = text.rfind(['+', '-']) {
            let (a, b) = (
                self.subscript(&text[..at])?,
                self.subscript(&text[at + 1..])?,
            );
            return if text[at..].starts_with('+') {
                a.checked_add(b)
            } else {
                a.checked_sub(b)
            };
        }
        text.split('*').try_fold(1u32, |product, factor| {
            product.checked_mul(self.number(factor)?)
        })
    }

    /// Turns `lanes[k+1]$d$next` into `lanes$3$d`.
    fn resolve(&self, written: &str) -> Result<(&'a str, &'a Symbol), String> {
        let mut rest = written.strip_suffix("$next").unwrap_or(written);
        if !rest.contains('[')
            && let Some((name, symbol)) = self.body.symbols.get_key_value(rest)
        {
            return Ok((name, symbol));
        }
        let mut packed = written.to_string();
        packed.retain(|c| !c.is_whitespace());
        rest = packed.strip_suffix("$next").unwrap_or(&packed);
        let mut name = String::with_capacity(rest.len() + 8);
        while let Some((head, tail)) = rest.split_once('[')
            && let Some((index, tail)) = tail.split_once(']')
        {
            let index = self.subscript(index);
            let index = index
                .ok_or_else(|| format!("the index in `{name}{rest}` is not fixed at generation"))?;
            name.extend([head, "$", &index.to_string()]);
            rest = tail;
        }
        name += rest;
        match self.body.symbols.get_key_value(&name) {
            Some((name, symbol)) => Ok((name, symbol)),
            None => Err(format!(
                "`{}` is not a signal, a state or a `Const` of this block, or is past the end of its `Vec`",
                name.replace('$', ".")
            )),
        }
    }

    fn read(&self, name: &str, state: &State) -> Result<Operand, String> {
        if let Some(index) = self.number(name) {
            return Ok(Operand::Literal(index));
        }
        let (name, symbol) = self.resolve(name)?;
        let value = match symbol {
            Symbol::Value(value) => value.clone(),
            Symbol::Own(id) => {
                let seen = self.seen.get(id);
                if self.counting || seen.is_none() || seen == self.total.get(id) {
                    Expr::net(*id, self.netlist.nets[*id].width)
                } else {
                    let value = state.wires.get(id).cloned().flatten();
                    let value = value.ok_or_else(|| {
                        format!("`{name}` is read while only some paths have assigned it")
                    })?;
                    self.stage(*id, value)
                }
            }
            Symbol::Clock(_) | Symbol::HostClock | Symbol::ClockSink(_) | Symbol::ClockRelay => {
                return Err("the clock passes through logic".into());
            }
            _ => {
                return Err(format!(
                    "`{}` is an input of a child, and cannot be read",
                    name.replace('$', ".")
                ));
            }
        };
        Ok(Operand::Sized(value))
    }

    /// `value`, or if it is long a net that holds it.
    fn stage(&self, wire: NetId, value: Expr) -> Expr {
        if value.size() <= LONGEST_UNNAMED && !is_choice(&value) {
            return value;
        }
        let mut stages = self.stages.borrow_mut();
        let known = stages.iter().position(|(_, known)| *known == value);
        let index = known.unwrap_or(stages.len());
        stages.extend(known.is_none().then(|| (wire, value.clone())));
        let net = Expr::net(self.netlist.nets.len() + index, value.significant());
        net.resize(value.width())
    }

    fn value(&self, ast: &Ast, state: &State) -> Result<Expr, Error> {
        let operand = translate(ast, &|name| self.read(name, state));
        Ok(operand.map_err(|why| self.fault(why))?.sized(32))
    }

    /// A test's value, and whether the `Const`s alone settle it. Only those may be skipped, so
    /// that both runs count the same assignments.
    fn test(&self, ast: &Ast, state: &State) -> Result<(Expr, Option<u32>), Error> {
        let reads_wire = Cell::new(false);
        let plain = translate(ast, &|name| match self.resolve(name) {
            Ok((_, Symbol::Value(value))) => Ok(Operand::Sized(value.clone())),
            Ok((_, Symbol::Own(id))) => {
                reads_wire.set(true);
                Ok(Operand::Sized(Expr::net(*id, self.netlist.nets[*id].width)))
            }
            _ => self.read(name, state),
        });
        let plain = plain.map_err(|why| self.fault(why))?.sized(32);
        let fixed = plain.value();
        if self.counting || !reads_wire.get() {
            return Ok((plain, fixed));
        }
        Ok((self.value(ast, state)?, fixed))
    }

    fn block(
        &mut self,
        statements: &[VerilogStatement],
        state: &mut State,
    ) -> Result<Vec<Stmt>, Error> {
        let mut clocked = Vec::new();
        for statement in statements {
            match statement {
                VerilogStatement::Assignment(Ast::Signal(target), value) => {
                    clocked.extend(self.assign(target, value, state)?);
                }
                VerilogStatement::SliceAssignment {
                    base: Ast::Signal(target),
                    width,
                    offset,
                    replacement,
                } => {
                    self.assign_bits(target, *width as u32, offset, replacement, state)?;
                }
                VerilogStatement::If(branch) => {
                    let otherwise = match &branch.otherwise {
                        Otherwise::Block(block) => block.as_slice(),
                        Otherwise::Conditional(next) => std::slice::from_ref(next.as_ref()),
                        Otherwise::None => &[],
                    };
                    let (test, fixed) = self.test(&branch.test, state)?;
                    if let Some(fixed) = fixed {
                        clocked.extend(
                            self.block(if fixed == 0 { otherwise } else { &branch.then }, state)?,
                        );
                        continue;
                    }
                    let mut taken = state.clone();
                    let then = self.block(&branch.then, &mut taken)?;
                    let otherwise = self.block(otherwise, state)?;
                    state.merge(&test, taken);
                    clocked.push(Stmt::If(test, then, otherwise));
                }
                VerilogStatement::Match(choice) => clocked.extend(self.choose(choice, state)?),
                VerilogStatement::Loop(repeat) => {
                    for index in repeat.from.as_usize()..repeat.to.as_usize() {
                        self.indices.push((repeat.index.clone(), index as u32));
                        clocked.extend(self.block(&repeat.block, state)?);
                        self.indices.pop();
                    }
                }
                VerilogStatement::Link(links) => {
                    for link in links {
                        self.link(link, state)?;
                    }
                }
                VerilogStatement::Macro(block) => clocked.extend(self.block(block, state)?),
                VerilogStatement::Comment(_) => {}
                _ => return Err(self.fault("only a signal, or a field of one, can be assigned")),
            }
        }
        Ok(clocked)
    }

    fn choose(
        &mut self,
        choice: &rust_hdl_core::ast::VerilogMatch,
        state: &mut State,
    ) -> Result<Vec<Stmt>, Error> {
        let (subject, _) = self.test(&choice.test, state)?;
        let mut arms: Vec<(u32, _, _)> = Vec::new();
        let mut default = None;
        for case in &choice.cases {
            let mut inside = state.clone();
            let body = self.block(&case.block, &mut inside)?;
            let value = match case.condition.as_str() {
                "default" => {
                    default = Some((body, inside));
                    break;
                }
                "true" => Some(1),
                "false" => Some(0),
                pattern => self.value(&Ast::Signal(pattern.into()), state)?.value(),
            };
            let value =
                value.ok_or_else(|| self.fault("a `match` arm must be a number or a state"))?;
            // As in Rust, the first of two arms wins.
            if arms.iter().all(|(earlier, ..)| *earlier != value) {
                arms.push((value, body, inside));
            }
        }
        let (default, rest) = default.map_or((Vec::new(), None), |(body, s)| (body, Some(s)));
        let (cases, outcomes): (Vec<_>, Vec<_>) = (arms.into_iter())
            .map(|(value, body, inside)| {
                let chosen = Expr::compare(Cmp::Eq, &subject, &Expr::constant(value, 32));
                ((value, body), (chosen, inside))
            })
            .unzip();
        state.choose(&outcomes, rest.as_ref());
        Ok(vec![Stmt::Case(subject, cases, default)])
    }

    fn is_host_clock(&self, value: &Ast) -> bool {
        matches!(value, Ast::Signal(name) if matches!(self.resolve(name), Ok((_, Symbol::HostClock))))
    }

    /// The reset of the `ClockDomain` that `value` names, if it does. It must name a clock.
    fn clock(&self, target: &str, value: &Ast) -> Result<Option<NetId>, Error> {
        match value {
            Ast::Signal(name) if let Ok((_, Symbol::Clock(reset))) = self.resolve(name) => {
                Ok(*reset)
            }
            Ast::Signal(name) if let Ok((_, Symbol::ClockRelay)) = self.resolve(name) => Ok(None),
            _ => Err(self.fault(format!(
                "`{}` must be the block's own clock: there is only one",
                target.replace('$', ".")
            ))),
        }
    }

    fn link(&mut self, link: &VerilogLink, state: &mut State) -> Result<(), Error> {
        let (VerilogLink::Forward(ends) | VerilogLink::Backward(ends)) = link else {
            return Err(self.fault("bidirectional signals are not supported"));
        };
        let member = ends.my_name.replace('.', "$");
        let (owner, other) = (
            format!("{}{member}", ends.owner_name),
            format!("{}{member}", ends.other_name),
        );
        let (target, source) = if matches!(link, VerilogLink::Forward(_)) {
            (other, owner)
        } else {
            (owner, other)
        };
        self.assign(&target, &Ast::Signal(source), state).map(drop)
    }

    /// Assigns a field of a `LogicStruct`.
    fn assign_bits(
        &mut self,
        target: &str,
        width: u32,
        offset: &Ast,
        value: &Ast,
        state: &mut State,
    ) -> Result<(), Error> {
        let (name, symbol) = self.resolve(target).map_err(|why| self.fault(why))?;
        let name = name.replace('$', ".");
        let (Symbol::Own(id) | Symbol::Sink(id)) = *symbol else {
            return Err(self.fault(format!("a part of `{name}` cannot be assigned")));
        };
        *self.seen.entry(id).or_default() += 1;
        if self.counting {
            return Ok(());
        }
        // Fields may also be given one after another, with no default first.
        let whole = self.netlist.nets[id].width;
        let Some(before) = state
            .wires
            .get(&id)
            .cloned()
            .unwrap_or(Some(Expr::constant(0, whole)))
        else {
            return Err(Error::Latch(self.netlist.path(self.scope, &name)));
        };
        let offset = self.value(offset, state)?;
        let placed = |bits: Expr| bits.resize(width).resize(whole).shift_left(&offset);
        let kept = Expr::binary(
            Op::And,
            &before,
            &placed(Expr::constant(u32::MAX, 32)).inverted(),
        );
        let after = Expr::binary(Op::Or, &kept, &placed(self.value(value, state)?));
        state.wires.insert(id, Some(after));
        Ok(())
    }

    fn assign(
        &mut self,
        target: &str,
        value: &Ast,
        state: &mut State,
    ) -> Result<Option<Stmt>, Error> {
        let (name, symbol) = self.resolve(target).map_err(|why| self.fault(why))?;
        match *symbol {
            Symbol::Own(id) if self.counting => *self.seen.entry(id).or_default() += 1,
            _ if self.counting => {}
            Symbol::ClockSink(what) => {
                let reset = match (what, self.is_host_clock(value)) {
                    (Clocked::SecondClock, true) => None,
                    (Clocked::SecondClock, false) if self.netlist.host_pins.is_some() => {
                        let name = name.replace('$', ".");
                        return Err(
                            self.fault(format!("`{name}` must be the block's `host_clock`"))
                        );
                    }
                    (Clocked::Block(child), true) => {
                        self.on_host_clock
                            .extend(self.netlist.host_pins.map(|_| child));
                        None
                    }
                    _ => self.clock(name, value)?,
                };
                self.clocked.insert(name, (what, reset));
            }
            Symbol::ClockRelay => {
                self.clock(name, value)?;
                self.clocked.insert(name, (Clocked::WithoutReset, None));
            }
            Symbol::Own(id) | Symbol::Sink(id) | Symbol::Optional(id, _) => {
                let value = self
                    .value(value, state)?
                    .resize(self.netlist.nets[id].width);
                state.wires.insert(id, Some(value));
                *self.seen.entry(id).or_default() += 1;
            }
            Symbol::Next(id) => {
                let width = self.netlist.nets[id].width;
                let value = self.value(value, state)?.resize(width);
                let first = !self.seen.contains_key(&id);
                self.seen.insert(id, 0);
                state.registers.insert(id);
                // A Verilog register holds its value without being told to.
                if !(first && value == Expr::net(id, width)) {
                    return Ok(Some(Stmt::Assign(id, value)));
                }
            }
            Symbol::Value(_) | Symbol::Clock(_) | Symbol::HostClock => {
                return Err(self.fault(format!("`{}` is driven elsewhere", name.replace('$', "."))));
            }
        }
        Ok(None)
    }
}
