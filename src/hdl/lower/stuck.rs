//! Finds registers that never leave their starting value, although each is assigned something.
//!
//! `armed <= armed && x` is one, and so are two that could only start each other. All registers are
//! supposed stuck, and each that would then change is struck off, until none is.

use crate::hdl::expr::{Expr, Kind, Op};
use crate::hdl::netlist::{Driver, Need, Netlist, Stmt};

/// The value of each stuck register.
pub(super) fn stuck(netlist: &Netlist) -> Vec<Option<Expr>> {
    let start = |id: usize| match netlist.nets[id].driver {
        Driver::Register(storage) if !storage.arbitrary && netlist.nets[id].need != Need::None => {
            Some(storage.reset.or(storage.initial).unwrap_or(0))
        }
        _ => None,
    };
    let mut known: Vec<_> = (0..netlist.nets.len()).map(start).collect();
    let (mut struck, mut is_first) = (true, true);
    while std::mem::take(&mut struck) {
        for &id in &netlist.order {
            // What is once unknown stays so.
            if let Driver::Logic(value) = &netlist.nets[id].driver
                && (is_first || known[id].is_some())
            {
                known[id] = evaluate(value, &known);
            }
        }
        is_first = false;
        for scope in &netlist.scopes {
            struck |= strike(&scope.clocked, &mut known);
        }
    }
    let value = |id: usize| {
        Some(Expr::constant(
            start(id).and(known[id])?,
            netlist.nets[id].width,
        ))
    };
    (0..known.len()).map(value).collect()
}

/// Strikes off the registers that `body` may change, and returns whether there were any.
fn strike(body: &[Stmt], known: &mut [Option<u32>]) -> bool {
    let mut struck = false;
    for stmt in body {
        match stmt {
            Stmt::Assign(id, value) => {
                if known[*id].is_some() && evaluate(value, known) != known[*id] {
                    known[*id] = None;
                    struck = true;
                }
            }
            Stmt::If(test, then, otherwise) => {
                let test = evaluate(test, known);
                struck |= test != Some(0) && strike(then, known);
                struck |= test != Some(1) && strike(otherwise, known);
            }
            Stmt::Case(subject, arms, default) => match evaluate(subject, known) {
                Some(value) => {
                    let arm = arms.iter().find(|arm| arm.0 == value);
                    struck |= strike(arm.map_or(default, |arm| &arm.1), known);
                }
                None => (stmt.branches().iter()).for_each(|body| struck |= strike(body, known)),
            },
        }
    }
    struck
}

/// The value of `expr`, if the `known` nets settle it.
fn evaluate(expr: &Expr, known: &[Option<u32>]) -> Option<u32> {
    let of = |operand: &Expr| evaluate(operand, known);
    match expr.kind() {
        Kind::Const(value, _) => Some(*value),
        Kind::Net(id) => known[*id],
        Kind::Binary(op @ (Op::And | Op::Or), a, b) => {
            let deciding = match op {
                Op::And => 0,
                _ => Expr::constant(u32::MAX, expr.width()).value()?,
            };
            match of(a) {
                Some(a) if a == deciding => Some(deciding),
                Some(a) => Some(op.apply(a, of(b)?)),
                None => of(b).filter(|b| *b == deciding),
            }
        }
        Kind::Mux(test, a, b) => match of(test) {
            Some(test) => of(if test == 0 { b } else { a }),
            None => of(a).filter(|a| of(b) == Some(*a)),
        },
        _ => {
            let fixed = |operand: &Expr| Some(Expr::constant(of(operand)?, operand.width()));
            let operands = expr.each_operand().map(fixed).collect::<Option<_>>()?;
            expr.with_operands(operands).value()
        }
    }
}
