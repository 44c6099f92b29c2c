//! Turns "the last assignment wins" into `if`/`else` chains.
//!
//! Each register is then assigned at most once in a clock, so its priorities read from the top
//! down, and an event-driven simulator shows no pulse of zero width on it. Registers that share a
//! condition are put back under one `if` or `case`.

use std::collections::HashMap;

use crate::hdl::expr::{Cmp, Expr, Kind, Op};
use crate::hdl::netlist::{NetId, Stmt};

/// The statements of the registers that `keep` chooses, with no assignment overriding another.
pub(super) fn prioritised(body: &[Stmt], keep: &impl Fn(NetId) -> bool) -> Vec<Stmt> {
    let mut merged = Vec::new();
    for (_, own) in by_register(body, keep) {
        let chain = pruned(&once(&own, Vec::new()), &mut Vec::new());
        chain.into_iter().for_each(|stmt| merge(&mut merged, stmt));
    }
    without_short_cases(merged)
}

/// A `case` of one arm reads better as an `if`.
fn without_short_cases(body: Vec<Stmt>) -> Vec<Stmt> {
    let plain = |stmt| match stmt {
        Stmt::Case(subject, mut arms, default) if arms.len() == 1 && default.is_empty() => {
            let (value, body) = arms.remove(0);
            Stmt::If(is(&subject, value), without_short_cases(body), default)
        }
        Stmt::If(test, then, otherwise) => Stmt::If(
            test,
            without_short_cases(then),
            without_short_cases(otherwise),
        ),
        other => other,
    };
    body.into_iter().map(plain).collect()
}

fn is(subject: &Expr, value: u32) -> Expr {
    Expr::compare(Cmp::Eq, subject, &Expr::constant(value, subject.width()))
}

/// Each register's own statements, in the order of their first assignments.
fn by_register(body: &[Stmt], keep: &impl Fn(NetId) -> bool) -> Vec<(NetId, Vec<Stmt>)> {
    let (mut all, mut index) = (Vec::<(NetId, Vec<Stmt>)>::new(), HashMap::new());
    let mut add = |id: NetId, stmt: Stmt| {
        let k = *index.entry(id).or_insert(all.len());
        if k == all.len() {
            all.push((id, Vec::new()));
        }
        all[k].1.push(stmt);
    };
    for stmt in body {
        let branches = stmt.branches().into_iter();
        let branches: Vec<_> = branches.map(|body| by_register(body, keep)).collect();
        let ids: Vec<_> = branches.iter().flatten().map(|own| own.0).collect();
        let mut branches: Vec<HashMap<_, _>> =
            branches.into_iter().map(HashMap::from_iter).collect();
        for id in ids {
            let mut own: Vec<_> = (branches.iter_mut())
                .map(|branch| branch.remove(&id).unwrap_or_default())
                .collect();
            let last = own.pop().unwrap_or_default();
            match stmt {
                _ if last.is_empty() && own.iter().all(Vec::is_empty) => {}
                Stmt::If(test, ..) => add(id, Stmt::If(test.clone(), own.concat(), last)),
                Stmt::Case(subject, arms, _) => {
                    let arms = arms.iter().map(|arm| arm.0).zip(own).collect();
                    add(id, Stmt::Case(subject.clone(), arms, last));
                }
                Stmt::Assign(..) => {}
            }
        }
        if let Stmt::Assign(id, _) = stmt
            && keep(*id)
        {
            add(*id, stmt.clone());
        }
    }
    all
}

/// Whether every path assigns the register.
fn is_total(body: &[Stmt]) -> bool {
    (body.iter()).any(|stmt| stmt.branches().into_iter().all(is_total))
}

/// One register's statements as a single tree. `earlier` is what happens where they assign nothing.
fn once(body: &[Stmt], earlier: Vec<Stmt>) -> Vec<Stmt> {
    body.iter().fold(earlier, |earlier, stmt| {
        let alone = |body: &[Stmt]| once(body, Vec::new());
        let tree = match stmt {
            Stmt::Assign(..) => stmt.clone(),
            Stmt::If(test, then, otherwise) if is_total(then) => {
                return vec![Stmt::If(
                    test.clone(),
                    alone(then),
                    once(otherwise, earlier),
                )];
            }
            Stmt::If(test, then, otherwise) if is_total(otherwise) && !earlier.is_empty() => {
                return vec![Stmt::If(
                    test.inverted(),
                    alone(otherwise),
                    once(then, earlier),
                )];
            }
            Stmt::If(test, then, otherwise) => {
                Stmt::If(test.clone(), alone(then), alone(otherwise))
            }
            Stmt::Case(subject, arms, default) => {
                // The state register itself stays in its `case`.
                let rest = match earlier.as_slice() {
                    [Stmt::Assign(id, _)] if *subject.kind() == Kind::Net(*id) => earlier.clone(),
                    _ => Vec::new(),
                };
                let arms = arms.iter().map(|arm| (arm.0, once(&arm.1, rest.clone())));
                Stmt::Case(subject.clone(), arms.collect(), once(default, rest.clone()))
            }
        };
        let tree = vec![tree];
        if earlier.is_empty() || is_total(&tree) {
            return tree;
        }
        let links = guarded(&tree).into_iter().rev();
        links.fold(earlier, |rest, (test, then)| {
            vec![Stmt::If(test, then, rest)]
        })
    })
}

/// The parts of a tree that always assign, each with its condition, in order of priority.
fn guarded(tree: &[Stmt]) -> Vec<(Expr, Vec<Stmt>)> {
    let under = |test: &Expr, body: &[Stmt]| -> Vec<_> {
        let both = |(inner, then)| (Expr::binary(Op::And, test, &inner), then);
        guarded(body).into_iter().map(both).collect()
    };
    match tree {
        _ if is_total(tree) => vec![(Expr::bit(true), tree.to_vec())],
        [Stmt::If(test, then, otherwise)] if is_total(then) => {
            [under(test, then), guarded(otherwise)].concat()
        }
        [Stmt::If(test, then, otherwise)] => {
            [under(test, then), under(&test.inverted(), otherwise)].concat()
        }
        [Stmt::Case(subject, arms, default)] => {
            let (mut links, mut none) = (Vec::new(), Expr::bit(true));
            for (value, body) in arms {
                let test = is(subject, *value);
                links.extend(under(&test, body));
                if !is_total(body) {
                    none = Expr::binary(Op::And, &none, &test.inverted());
                }
            }
            [links, under(&none, default)].concat()
        }
        _ => Vec::new(),
    }
}

/// Notes that the one-bit `test` has `value`, and what follows from that.
fn learn(facts: &mut Vec<(Expr, bool)>, test: &Expr, value: bool) {
    match (test.kind(), value) {
        (Kind::Not(inner), _) => learn(facts, inner, !value),
        (Kind::Binary(Op::And, a, b), true) | (Kind::Binary(Op::Or, a, b), false) => {
            learn(facts, a, value);
            learn(facts, b, value);
        }
        _ => facts.extend([(test.clone(), value), (test.inverted(), !value)]),
    }
}

/// `test`, without the terms that the `facts` settle.
fn given(test: &Expr, facts: &[(Expr, bool)]) -> Expr {
    let decides = |(fact, value): &(Expr, bool)| match (fact.kind(), test.kind()) {
        _ if fact == test => Some(*value),
        (Kind::Compare(Cmp::Eq, a, x), Kind::Compare(cmp @ (Cmp::Eq | Cmp::Ne), b, y))
            if *value && a == b =>
        {
            Some((x.value()? == y.value()?) == (*cmp == Cmp::Eq))
        }
        _ => None,
    };
    match (facts.iter().find_map(decides), test.kind()) {
        (Some(value), _) => Expr::bit(value),
        (None, Kind::Not(inner)) => given(inner, facts).inverted(),
        (None, Kind::Binary(op @ (Op::And | Op::Or), a, b)) => {
            Expr::binary(*op, &given(a, facts), &given(b, facts))
        }
        _ => test.clone(),
    }
}

/// One register's tree, without the branches that cannot be taken or that make no difference.
fn pruned(tree: &[Stmt], facts: &mut Vec<(Expr, bool)>) -> Vec<Stmt> {
    fn supposing(facts: &mut Vec<(Expr, bool)>, test: &Expr, body: &[Stmt]) -> Vec<Stmt> {
        let known = facts.len();
        learn(facts, test, true);
        let body = pruned(body, facts);
        facts.truncate(known);
        body
    }
    match tree {
        // With nothing left to override, a register need not be told to hold.
        [Stmt::Assign(id, value)] if *value.kind() == Kind::Net(*id) => Vec::new(),
        [Stmt::If(test, then, otherwise)] => {
            let test = given(test, facts);
            match test.value() {
                Some(value) => pruned(if value == 0 { otherwise } else { then }, facts),
                None => {
                    let then = supposing(facts, &test, then);
                    let otherwise = supposing(facts, &test.inverted(), otherwise);
                    choice(test, then, otherwise)
                }
            }
        }
        [Stmt::Case(subject, arms, default)] => {
            let default = pruned(default, facts);
            let mut kept = Vec::new();
            for (value, body) in arms {
                let test = is(subject, *value);
                let body = supposing(facts, &test, body);
                kept.extend((body != default).then_some((*value, body)));
            }
            match kept.is_empty() {
                true => default,
                false => vec![Stmt::Case(subject.clone(), kept, default)],
            }
        }
        _ => tree.to_vec(),
    }
}

/// The shortest way to write an `if`.
fn choice(test: Expr, then: Vec<Stmt>, otherwise: Vec<Stmt>) -> Vec<Stmt> {
    match (then.as_slice(), otherwise.as_slice()) {
        _ if then == otherwise => then,
        ([], _) => choice(test.inverted(), otherwise, then),
        (_, [Stmt::If(next, same, rest)]) if *same == then => {
            choice(Expr::binary(Op::Or, &test, next), then, rest.clone())
        }
        ([Stmt::Assign(id, a)], [Stmt::Assign(_, b)])
            if a.width() == 1 && a.value().is_some() && b.value().is_some() =>
        {
            vec![Stmt::Assign(*id, Expr::mux(&test, a, b))]
        }
        _ => vec![Stmt::If(test, then, otherwise)],
    }
}

/// Adds a statement for a register that `body` does not assign, so that order does not matter.
fn merge(body: &mut Vec<Stmt>, stmt: Stmt) {
    let all =
        |body: &mut Vec<Stmt>, more: &[Stmt]| more.iter().for_each(|s| merge(body, s.clone()));
    if matches!(stmt, Stmt::Assign(..)) {
        return body.push(stmt);
    }
    for earlier in body.iter_mut() {
        match (earlier, &stmt) {
            (Stmt::If(same, yes, no), Stmt::If(test, then, otherwise)) if same == test => {
                all(yes, then);
                return all(no, otherwise);
            }
            (Stmt::If(other, yes, no), Stmt::If(test, then, otherwise))
                if *other == test.inverted() =>
            {
                all(yes, otherwise);
                return all(no, then);
            }
            (Stmt::Case(same, known, rest), Stmt::Case(subject, arms, default))
                if same == subject =>
            {
                for (value, _) in arms {
                    if known.iter().all(|arm| arm.0 != *value) {
                        known.push((*value, rest.clone()));
                    }
                }
                known.sort_by_key(|arm| arm.0);
                for (value, body) in known {
                    let arm = arms.iter().find(|arm| arm.0 == *value);
                    all(body, arm.map_or(default, |arm| &arm.1));
                }
                return all(rest, default);
            }
            _ => {}
        }
    }
    body.push(stmt);
}
