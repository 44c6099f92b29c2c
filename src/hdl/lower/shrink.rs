//! Removes every bit that cannot be set or is never read.

use std::collections::BTreeSet;

use super::stuck::stuck;
use super::users::{Touched, Users};
use crate::hdl::expr::{Expr, Kind};
use crate::hdl::netlist::{Driver, Need, Net, NetId, Netlist, Stmt};
use crate::hdl::port::Direction;
use crate::hdl::signal::{bits_for, low_bits};

pub(super) fn shrink(netlist: &mut Netlist) {
    for net in &mut netlist.nets {
        net.need = Need::Hardware;
    }
    let everything = Touched::all(netlist);
    apply(netlist, &vec![None; netlist.nets.len()], &everything);
    loop {
        let users = Users::of(netlist);
        let mut touched = Some(everything.clone());
        while let Some(last) = touched {
            touched = fold(netlist, &users, &last);
        }
        if !trim(netlist) {
            break;
        }
    }
    mark_hardware(netlist);
}

/// Replaces the registers that never change, and returns whether there were any. The netlist must
/// have its order.
pub(super) fn drop_stuck(netlist: &mut Netlist) -> bool {
    let values = stuck(netlist);
    let any = values.iter().any(Option::is_some);
    if any {
        for (net, _) in netlist
            .nets
            .iter_mut()
            .zip(&values)
            .filter(|pair| pair.1.is_some())
        {
            net.need = Need::None;
        }
        replace(netlist, &values);
    }
    any
}

/// Drops the invariants of blocks that nothing else needs, and returns whether there were any.
pub(super) fn drop_idle_invariants(netlist: &mut Netlist) -> bool {
    let all = netlist.properties.clone();
    netlist.properties.retain(|property| !property.is_invariant);
    let mut is_needed = vec![false; netlist.scopes.len()];
    for (net, width) in netlist.nets.iter().zip(demand(netlist, true)) {
        is_needed[net.scope] |= width > 0;
    }
    let count = all.len();
    netlist.properties = all;
    (netlist.properties).retain(|p| !p.is_invariant || p.scope == 0 || is_needed[p.scope]);
    netlist.properties.len() < count
}

/// Replaces nets everywhere by constants, by themselves at another width or by their equals.
pub(super) fn replace(netlist: &mut Netlist, replacements: &[Option<Expr>]) {
    apply(netlist, replacements, &Touched::all(netlist));
}

/// Finds again what is needed, and why. No width changes.
pub(super) fn remark(netlist: &mut Netlist) {
    for (id, width) in demand(netlist, true).into_iter().enumerate() {
        netlist.nets[id].need = if width == 0 {
            Need::None
        } else {
            Need::Hardware
        };
    }
    mark_hardware(netlist);
}

fn mark_hardware(netlist: &mut Netlist) {
    let hardware = demand(netlist, false);
    for (net, width) in netlist.nets.iter_mut().zip(hardware) {
        if width == 0 {
            net.need = net.need.min(Need::Proof);
        }
    }
    for net in &mut netlist.nets {
        if net.scope == 0 && net.port.is_some() {
            net.need = Need::Hardware;
        }
    }
}

/// The top level's ports keep their width, and enums their encoding.
fn is_fixed(netlist: &Netlist, id: NetId) -> bool {
    let net = &netlist.nets[id];
    (net.scope == 0 && net.port.is_some())
        || !net.states.is_empty()
        || (net.kept != Need::None && net.port != Some(Direction::Output))
        || matches!(net.driver, Driver::Memory(_))
}

/// For each register, the values assigned to it and the tests that choose between them.
fn register_inputs(netlist: &Netlist) -> Vec<(Vec<&Expr>, Vec<&Expr>)> {
    let mut inputs = vec![(Vec::new(), Vec::new()); netlist.nets.len()];
    for scope in &netlist.scopes {
        Stmt::assignments(&scope.clocked, &mut Vec::new(), &mut |id, value, tests| {
            inputs[id].0.push(value);
            inputs[id].1.extend(tests);
        });
    }
    inputs
}

/// Forwards: replaces nets that never change, and drops top bits that are always zero. It looks
/// only at what the `last` round touched, and returns what this one did, if anything.
fn fold(netlist: &mut Netlist, users: &Users, last: &Touched) -> Option<Touched> {
    let mut assigned = vec![Vec::new(); netlist.nets.len()];
    for (scope, _) in netlist.scopes.iter().zip(&last.scopes).filter(|s| *s.1) {
        Stmt::assignments(&scope.clocked, &mut Vec::new(), &mut |id, value, _| {
            assigned[id].push(value);
        });
    }
    let replacement = |(id, net): (NetId, &Net)| {
        let (fixed, significant) = match &net.driver {
            _ if net.need == Need::None => return None,
            Driver::Logic(value) if last.wires[id] => {
                (value.value().map(|_| value.clone()), value.significant())
            }
            Driver::Register(storage) if !storage.arbitrary && last.scopes[net.scope] => {
                let start = storage.reset.or(storage.initial).unwrap_or(0);
                let changes = || {
                    assigned[id]
                        .iter()
                        .filter(|value| *value.kind() != Kind::Net(id))
                };
                let fixed = changes().all(|value| value.value() == Some(start));
                let significant = changes()
                    .map(|value| value.significant())
                    .fold(bits_for(start), u32::max);
                (
                    fixed.then(|| Expr::constant(start, net.width)),
                    significant.max(1),
                )
            }
            _ => return None,
        };
        fixed.filter(|_| net.kept == Need::None).or_else(|| {
            (significant < net.width && !is_fixed(netlist, id)).then(|| Expr::net(id, significant))
        })
    };
    let replacements: Vec<_> = netlist.nets.iter().enumerate().map(replacement).collect();
    for (net, replacement) in netlist.nets.iter_mut().zip(&replacements) {
        if replacement
            .as_ref()
            .is_some_and(|value| value.value().is_some())
        {
            net.need = Need::None;
        }
    }
    let touched = users.touched_by(netlist, &replacements)?;
    apply(netlist, &replacements, &touched);
    Some(touched)
}

/// Backwards: drops nets and top bits that nothing reads.
fn trim(netlist: &mut Netlist) -> bool {
    let mut changed = false;
    let mut replacements = vec![None; netlist.nets.len()];
    for (id, width) in demand(netlist, true).into_iter().enumerate() {
        let net = &mut netlist.nets[id];
        if width == 0 {
            changed |= net.need != Need::None;
            net.need = Need::None;
        } else if width < net.width {
            changed = true;
            replacements[id] = Some(Expr::net(id, width));
        }
    }
    apply(netlist, &replacements, &Touched::all(netlist));
    changed
}

/// How many low bits of each net the outputs need, and with `properties` those too.
fn demand(netlist: &Netlist, properties: bool) -> Vec<u32> {
    let inputs = register_inputs(netlist);
    let mut widths = vec![0; netlist.nets.len()];
    let mut pending = Vec::new();
    for (_, id) in &netlist.lanes {
        if netlist.nets[*id].port == Some(Direction::Output) {
            pending.push((*id, 1));
        }
    }
    let need = |value: &Expr, pending: &mut Vec<_>| {
        value.reads(&mut |id, mask| pending.push((id, bits_for(mask))));
    };
    for property in netlist.properties.iter().filter(|_| properties) {
        need(&property.when, &mut pending);
        need(&property.holds, &mut pending);
    }
    // An output that is kept is needed as soon as anything else of its block is.
    let least = if properties {
        Need::Proof
    } else {
        Need::Hardware
    };
    let mut kept = vec![Vec::new(); netlist.scopes.len()];
    for (id, net) in netlist.nets.iter().enumerate() {
        if net.kept >= least && net.port == Some(Direction::Output) {
            kept[net.scope].push((id, net.width));
        }
    }
    while let Some((id, width)) = pending.pop() {
        let net = &netlist.nets[id];
        pending.append(&mut kept[net.scope]);
        // Once widths are final, a net that hardware reads at all is hardware as a whole.
        let width = if is_fixed(netlist, id) || !properties {
            net.width
        } else {
            width
        };
        if width <= widths[id] {
            continue;
        }
        widths[id] = width;
        match &net.driver {
            Driver::Outside => {}
            Driver::Logic(value) => need(&value.resize(width), &mut pending),
            Driver::Memory(index) => {
                netlist.memories[*index]
                    .inputs()
                    .into_iter()
                    .for_each(|input| need(input, &mut pending));
            }
            Driver::Register(_) => {
                inputs[id]
                    .0
                    .iter()
                    .for_each(|value| need(&value.resize(width), &mut pending));
                inputs[id]
                    .1
                    .iter()
                    .for_each(|test| need(test, &mut pending));
            }
        }
    }
    widths
}

/// Replaces nets by constants, by narrower selves or by their equals. `touched` covers their users.
fn apply(netlist: &mut Netlist, replacements: &[Option<Expr>], touched: &Touched) {
    let update = |value: &Expr| {
        value
            .substitute(&|id| replacements[id].clone())
            .unwrap_or_else(|| value.clone())
    };
    for (id, net) in netlist.nets.iter_mut().enumerate() {
        if !touched.wires[id] {
            continue;
        }
        if let Some(narrower) = replacements[id]
            .as_ref()
            .filter(|value| value.value().is_none())
        {
            net.width = narrower.width();
        }
        match &mut net.driver {
            Driver::Logic(value) if net.need != Need::None => {
                *value = update(&value.resize(net.width))
            }
            Driver::Register(storage) => {
                for value in [&mut storage.reset, &mut storage.initial]
                    .into_iter()
                    .flatten()
                {
                    *value &= low_bits(net.width);
                }
            }
            _ => {}
        }
    }
    let nets = &netlist.nets;
    for (scope, _) in netlist
        .scopes
        .iter_mut()
        .zip(&touched.scopes)
        .filter(|s| *s.1)
    {
        scope.clocked = Stmt::rewrite(&scope.clocked, &update, &|id, value| {
            (nets[id].need != Need::None).then(|| update(&value.resize(nets[id].width)))
        });
        drop_overridden(&mut scope.clocked, &mut BTreeSet::new());
    }
    for input in netlist
        .memories
        .iter_mut()
        .flat_map(|memory| memory.inputs_mut())
    {
        *input = update(input);
    }
    for memory in &mut netlist.memories {
        memory
            .write
            .take_if(|write| write.enable.value() == Some(0));
    }
    for property in &mut netlist.properties {
        property.when = update(&property.when);
        property.holds = update(&property.holds);
    }
    // One that cannot fail would count as proved, and keep alive the logic that it reads.
    (netlist.properties).retain(|p| p.when.value() != Some(0) && p.holds.value() != Some(1));
}

/// Removes assignments to registers in `later`, or that a later statement always overrides.
fn drop_overridden(body: &mut Vec<Stmt>, later: &mut BTreeSet<NetId>) {
    // What a branch assigns overrides nothing outside it.
    let branch = |body: &mut Vec<Stmt>, later: &mut BTreeSet<NetId>| {
        drop_overridden(body, later);
        for stmt in body {
            if let Stmt::Assign(id, _) = stmt {
                later.remove(id);
            }
        }
    };
    body.reverse();
    body.retain_mut(|stmt| match stmt {
        Stmt::Assign(id, _) => later.insert(*id),
        Stmt::If(_, then, otherwise) => {
            branch(then, later);
            branch(otherwise, later);
            true
        }
        Stmt::Case(_, arms, default) => {
            for body in arms.iter_mut().map(|arm| &mut arm.1).chain([default]) {
                branch(body, later);
            }
            true
        }
    });
    body.reverse();
}
