//! Proves a netlist's assertions on its emitted Verilog.
//!
//! `induction` tries all assertions together with yosys-smtbmc. What that leaves goes, one
//! assertion at a time, to `search`, where ABC looks for a stronger invariant or for a trace from
//! reset. What it proves may let induction finish others.

mod aig;
mod effort;
mod goal;
mod induction;
mod outcome;
mod search;

use std::time::Instant;

pub use self::effort::{Effort, Hint};
pub use self::outcome::{Cover, Outcome, Proof};

use self::effort::Part;
use self::goal::{Goal, LARGEST_MEMORY, OUT_OF_TIME, cut_memory, refuted};
use self::induction::Solver;
use self::search::{Answer, Search};
use super::{Result, Scratch, Toolbox};
use crate::hdl::Netlist;

/// The time for one search among the flags and states. One that needs more seldom ends.
const HANDSHAKE_SECONDS: u64 = 3;

/// The result for every assertion of `netlist` that `effort` selects, in the order of the
/// hierarchy.
pub fn prove(tools: &Toolbox, netlist: &Netlist, effort: &Effort) -> Result<Vec<Proof>> {
    let (verilog, labels) = netlist.labelled_verilog();
    let assertions = netlist.properties.iter().enumerate();
    let mut goals: Vec<_> = (assertions.filter(|(_, property)| !property.assumed))
        .map(|(index, property)| {
            let (mut cell, mut scope) = (property.name.clone(), property.scope);
            while let Some(parent) = netlist.scopes[scope].parent {
                (cell, scope) = (format!("{}.{cell}", labels[scope]), parent);
            }
            Goal {
                index,
                property,
                path: netlist.path(property.scope, &property.name),
                block: &netlist.scopes[property.scope].block,
                cell,
                outcome: None,
            }
        })
        .collect();
    if goals.is_empty() {
        return Ok(Vec::new());
    }
    let (scratch, yosys) = (Scratch::new()?, tools.find("yosys")?);
    let solver = Solver::find(tools, &scratch)?;
    scratch.write("core.v", verilog)?;
    scratch.write("edges.v", include_str!("edges.v"))?;
    scratch.run(&yosys, &["-q", "-p", &model_script(netlist)])?;
    solver.settle(netlist, &mut goals)?;

    let mut chosen: Vec<_> = (0..goals.len()).collect();
    chosen.retain(|&k| effort.only.is_empty() || goals[k].matches(&effort.only));
    let abc = tools.find("yosys-abc").ok();
    let mut search = abc
        .map(|abc| Search::new(&scratch, &yosys, abc))
        .transpose()?;
    let deadline = Instant::now() + effort.time;
    if let Some(search) = &mut search {
        for hint in &effort.hints {
            follow(hint, &mut goals, search, share(deadline, 1))?;
        }
        prove_handshakes(
            &mut goals,
            &chosen,
            &solver,
            search,
            deadline - effort.time / 3,
        )?;
        strengthen(netlist, &mut goals, &chosen, &solver, search, deadline)?;
    }

    let mut proofs = Vec::new();
    for goal in chosen.into_iter().map(|k| &goals[k]) {
        let cover = match &mut search {
            _ if goal.property.when.value().is_some() => Cover::Always,
            _ if effort.witnessed.get(goal.index) == Some(&true) => Cover::Simulated,
            Some(search) => match search.cover(goal, share(deadline, 8).min(5))? {
                Answer::Never => Cover::Never,
                Answer::After(clocks) if cut_memory(netlist, goal).is_none() => {
                    Cover::Solved(clocks)
                }
                _ => Cover::Unknown,
            },
            None => Cover::Unknown,
        };
        proofs.push(Proof {
            assertion: goal.path.clone(),
            block: goal.block.into(),
            doc: goal.property.doc.clone(),
            outcome: goal.outcome.clone().unwrap_or_else(|| Outcome::Bounded {
                clocks: induction::BOUND,
                why: match search {
                    Some(_) => OUT_OF_TIME.into(),
                    None => "yosys-abc was not found".into(),
                },
            }),
            cover,
        });
    }
    Ok(proofs)
}

/// One of `parts` equal shares of the time left, in whole seconds and at least one.
fn share(deadline: Instant, parts: usize) -> u64 {
    let left = deadline.saturating_duration_since(Instant::now());
    (left.as_secs() / parts as u64).max(1)
}

/// Proves the open assertions of `hint`, if its registers are enough.
fn follow(hint: &Hint, goals: &mut [Goal], search: &mut Search, seconds: u64) -> Result<()> {
    let named = |goal: &Goal| goal.outcome.is_none() && goal.matches(&hint.assertions);
    let wanted: Vec<_> = goals.iter().filter(|goal| named(goal)).collect();
    let lemmas: Vec<_> = goals.iter().filter(|goal| goal.is_proved()).collect();
    if !wanted.is_empty()
        && let Answer::Never = search.refute(&wanted, &lemmas, Some(&hint.part), seconds)?
    {
        for goal in goals.iter_mut().filter(|goal| named(goal)) {
            goal.outcome = Some(Outcome::Invariant);
        }
    }
    Ok(())
}

/// Proves the open assertions that rest only on flags and states, or also on their own block's
/// counters. Such searches are small at any size of panel, and a trace from one means nothing.
fn prove_handshakes(
    goals: &mut [Goal],
    chosen: &[usize],
    solver: &Solver,
    search: &mut Search,
    deadline: Instant,
) -> Result<()> {
    let parts: [fn(&str) -> Part; 2] = [|_| Part::control(), Part::control_and];
    let mut fruitless = 0;
    for part in parts.into_iter().cycle() {
        let open = Vec::from_iter((chosen.iter().copied()).filter(|&k| goals[k].is_open()));
        if fruitless == parts.len() || open.is_empty() || Instant::now() >= deadline {
            break;
        }
        let lemmas: Vec<_> = goals.iter().filter(|goal| goal.is_proved()).collect();
        let tries = open.iter().map(|&k| (&goals[k], part(&goals[k].path)));
        let proved = search.prove_each(tries, &lemmas, HANDSHAKE_SECONDS, deadline)?;
        for &place in &proved {
            goals[open[place]].outcome = Some(Outcome::Invariant);
        }
        fruitless += 1;
        if !proved.is_empty() {
            fruitless = 0;
            solver.follow_up(goals)?;
        }
    }
    Ok(())
}

/// Searches for each open assertion in turn, for three times as long in each round, so that the
/// easy ones are proved in time to help the hard ones.
fn strengthen(
    netlist: &Netlist,
    goals: &mut [Goal],
    chosen: &[usize],
    solver: &Solver,
    search: &mut Search,
    deadline: Instant,
) -> Result<()> {
    let mut open: Vec<_> = chosen.to_vec();
    open.retain(|&k| goals[k].outcome.is_none());
    let mut reached = vec![induction::BOUND; goals.len()];
    let mut longest = 1;
    while !open.is_empty() {
        // The assertions of one block often lean on each other, so later rounds try them together
        // too.
        let scope = |k: &usize| goals[*k].property.scope;
        let blocks = open.chunk_by(|a, b| scope(a) == scope(b));
        let blocks = blocks.filter(|block| longest > 1 && block.len() > 1);
        let groups: Vec<_> = blocks.chain(open.chunks(1)).collect();
        let mut decided = Vec::new();
        for (done, &group) in groups.iter().enumerate() {
            let k = group[0];
            if longest > 1 && Instant::now() >= deadline {
                return Ok(());
            } else if decided.contains(&k) {
                continue;
            }
            let wanted: Vec<_> = group.iter().map(|&k| &goals[k]).collect();
            let lemmas: Vec<_> = goals.iter().filter(|other| other.is_proved()).collect();
            let seconds = share(deadline, groups.len() - done).min(longest);
            let own = Part::around(&goals[k].path);
            let answer = match search.refute(&wanted, &lemmas, Some(&own), seconds)? {
                Answer::After(_) => search.refute(&wanted, &lemmas, None, seconds)?,
                answer => answer,
            };
            match answer {
                Answer::Never => {
                    group
                        .iter()
                        .for_each(|&k| goals[k].outcome = Some(Outcome::Invariant));
                    decided.extend(group);
                }
                _ if group.len() > 1 => {}
                Answer::After(clock) => {
                    let waveform = || solver.waveform(goals, k, clock);
                    goals[k].outcome = Some(refuted(netlist, &goals[k], clock, waveform));
                    decided.push(k);
                }
                Answer::NotWithin(clocks) => {
                    reached[k] = reached[k].max(clocks);
                    goals[k].outcome = Some(Outcome::Bounded {
                        clocks: reached[k],
                        why: OUT_OF_TIME.into(),
                    });
                }
            }
        }
        open.retain(|k| !decided.contains(k));
        if decided.iter().any(|&k| goals[k].is_proved()) {
            solver.follow_up(goals)?;
            open.retain(|&k| !goals[k].is_proved());
        }
        longest = longest.saturating_mul(3);
    }
    Ok(())
}

/// Makes `model.il` and `model.smt2`: the flat design, without the logic that no property reads.
fn model_script(netlist: &Netlist) -> String {
    let cut = |width: u32| {
        let depth = LARGEST_MEMORY / width;
        format!("cutpoint t:$mem_v2 r:WIDTH={width} %i r:SIZE>{depth} %i; ")
    };
    let mut widths: Vec<_> = netlist.memories.iter().map(|m| m.shape.width).collect();
    widths.sort_unstable();
    widths.dedup();
    let edges = netlist.host_pins.map_or(
        "",
        |_| "memory_map; opt_clean; techmap -map edges.v t:$dff;",
    );
    format!(
        "read_verilog -formal core.v; hierarchy -top {}; proc; flatten; \
         setattr -set keep 1 t:$assert t:$cover t:$assume; delete -output; opt_clean; \
         memory_collect; {} {edges} opt -keepdc -fast -nodffe -nosdff; setundef -undriven -anyseq; \
         write_rtlil model.il; chformal -cover -remove; opt_clean; dffunmap; \
         write_smt2 -wires model.smt2",
        netlist.name(),
        widths.into_iter().map(cut).collect::<String>(),
    )
}
