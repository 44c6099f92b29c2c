//! Removes the states that a machine never enters in this design.

use std::collections::{BTreeMap, BTreeSet};

use crate::hdl::expr::{Cmp, Expr, Kind};
use crate::hdl::netlist::{Driver, Need, NetId, Netlist, Stmt};

/// For each machine that leaves some state out, those that it is ever given.
type Entered = BTreeMap<NetId, BTreeSet<u32>>;

/// Drops the tests for such states and their branches, and returns whether there were any.
pub(super) fn drop_unreachable(netlist: &mut Netlist) -> bool {
    let entered = entered(netlist);
    if entered.is_empty() {
        return false;
    }
    for (&id, states) in &entered {
        let names = (0..).zip(&mut netlist.nets[id].states);
        names
            .filter(|name| !states.contains(&name.0))
            .for_each(|name| name.1.clear());
    }
    let any = std::cell::Cell::new(false);
    netlist.rewrite(&|_, value| settled(value, &entered).inspect(|_| any.set(true)));
    for scope in &mut netlist.scopes {
        any.set(drop_arms(&mut scope.clocked, &entered) | any.get());
    }
    any.get()
}

fn entered(netlist: &Netlist) -> Entered {
    let mut entered = Entered::new();
    for (id, net) in netlist.nets.iter().enumerate() {
        if let Driver::Register(storage) = net.driver
            && net.need != Need::None
            && !net.states.is_empty()
        {
            // An engine starts a register that has no initial value at zero.
            let starts = [storage.reset, storage.initial.or(Some(0))];
            entered.insert(id, starts.into_iter().flatten().collect());
        }
    }
    for scope in &netlist.scopes {
        Stmt::assignments(&scope.clocked, &mut Vec::new(), &mut |id, value, _| match (
            entered.get_mut(&id),
            value.value(),
        ) {
            (Some(states), Some(state)) => _ = states.insert(state),
            (Some(_), None) if *value.kind() != Kind::Net(id) => _ = entered.remove(&id),
            _ => {}
        });
    }
    entered.retain(|&id, states| states.len() < netlist.nets[id].states.len());
    entered
}

fn is_never(subject: &Expr, state: u32, entered: &Entered) -> bool {
    matches!(subject.kind(), Kind::Net(id) if entered.get(id).is_some_and(|all| !all.contains(&state)))
}

/// `expr` without its tests for such states. `None` if it has none.
fn settled(expr: &Expr, entered: &Entered) -> Option<Expr> {
    if let Kind::Compare(cmp @ (Cmp::Eq | Cmp::Ne), subject, state) = expr.kind()
        && state
            .value()
            .is_some_and(|state| is_never(subject, state, entered))
    {
        return Some(Expr::bit(*cmp == Cmp::Ne));
    }
    expr.with_changed_operands(|operand| settled(operand, entered))
}

fn drop_arms(body: &mut [Stmt], entered: &Entered) -> bool {
    let mut any = false;
    for stmt in body {
        match stmt {
            Stmt::Assign(..) => {}
            Stmt::If(_, then, otherwise) => {
                any |= drop_arms(then, entered) | drop_arms(otherwise, entered);
            }
            Stmt::Case(subject, arms, default) => {
                let count = arms.len();
                arms.retain(|arm| !is_never(subject, arm.0, entered));
                any |= arms.len() < count;
                for body in arms.iter_mut().map(|arm| &mut arm.1).chain([default]) {
                    any |= drop_arms(body, entered);
                }
            }
        }
    }
    any
}
