//! The values of a block's wires part of the way through its statements.

use std::collections::{BTreeMap, BTreeSet};

use crate::hdl::expr::{Expr, Op};
use crate::hdl::netlist::NetId;

/// What is known at one point of the block. `None` marks a wire assigned on only some paths.
#[derive(Clone, Default)]
pub(super) struct State {
    pub wires: BTreeMap<NetId, Option<Expr>>,
    /// The registers assigned on every path.
    pub registers: BTreeSet<NetId>,
}

impl State {
    /// Joins `taken`, reached when `test` is 1, with `self`, reached when it is 0.
    pub fn merge(&mut self, test: &Expr, taken: State) {
        self.registers.retain(|id| taken.registers.contains(id));
        // Both maps are in order, so one pass pairs them up.
        let mut taken = taken.wires.into_iter().peekable();
        let mut only_taken = Vec::new();
        for (id, b) in &mut self.wires {
            while let Some((other, _)) = taken.next_if(|(other, _)| other < id) {
                only_taken.push((other, None));
            }
            let a = taken.next_if(|(other, _)| other == id).and_then(|a| a.1);
            if a != *b {
                *b = a.zip(b.take()).map(|(a, b)| Expr::mux(test, &a, &b));
            }
        }
        self.wires.extend(only_taken);
        self.wires.extend(taken.map(|(id, _)| (id, None)));
    }

    /// Joins the arms of a `match`, each with the test that chooses it. Without a `default`, Rust
    /// has checked that the arms are exhaustive.
    pub fn choose(&mut self, arms: &[(Expr, State)], default: Option<&State>) {
        let all: Vec<_> = arms.iter().map(|arm| &arm.1).chain(default).collect();
        let Some(last) = all.last() else { return };
        self.registers.clone_from(&last.registers);
        (self.registers).retain(|id| all.iter().all(|arm| arm.registers.contains(id)));
        let ids: BTreeSet<_> = all.iter().flat_map(|arm| arm.wires.keys()).collect();
        for id in ids {
            let values = all.iter().map(|arm| arm.wires.get(id)?.as_ref());
            let value = values.collect::<Option<Vec<_>>>().map(|values| {
                let before = self.wires.get(id).and_then(Option::as_ref);
                let usual = before.filter(|before| default.is_none() && values.contains(before));
                let tests = arms.iter().map(|arm| &arm.0);
                one_of(
                    tests.zip(values.clone()),
                    usual.unwrap_or(values[values.len() - 1]),
                )
            });
            self.wires.insert(*id, value);
        }
    }
}

/// The value whose test is 1, else `rest`. No two tests are 1 together, so each value needs
/// naming only once, and `rest` not at all.
fn one_of<'a>(arms: impl Iterator<Item = (&'a Expr, &'a Expr)>, rest: &Expr) -> Expr {
    let mut choices: Vec<(Expr, &Expr)> = Vec::new();
    for (test, value) in arms.filter(|arm| arm.1 != rest) {
        match choices.iter_mut().find(|choice| choice.1 == value) {
            Some(choice) => choice.0 = Expr::binary(Op::Or, &choice.0, test),
            None => choices.push((test.clone(), value)),
        }
    }
    if *rest == Expr::bit(false) {
        return choices.iter().fold(rest.clone(), |any, (test, value)| {
            Expr::binary(Op::Or, &any, &Expr::binary(Op::And, test, value))
        });
    }
    (choices.iter().rev()).fold(rest.clone(), |rest, (test, value)| {
        Expr::mux(test, value, &rest)
    })
}
