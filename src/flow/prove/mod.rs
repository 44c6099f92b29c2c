//! Proves a netlist's claims on its emitted Verilog.
//!
//! `induction` tries all claims together with yosys-smtbmc. What that leaves goes, one claim at a
//! time, to `search`, where ABC looks for a stronger invariant or for a trace from reset.

mod aig;
mod induction;
mod search;

use std::fmt;
use std::time::{Duration, Instant};

use self::induction::Solver;
use self::search::{Answer, Search};
use super::{Result, Scratch, Toolbox};
use crate::hdl::Netlist;
use crate::hdl::netlist::{Need, Property};

/// A memory of more bits than this is taken to give any word at any read.
const LARGEST_MEMORY: u32 = 2304;

/// What is known of a claim.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It always holds, by k-induction together with the other claims so proved.
    Inductive,
    /// It always holds, by an inductive invariant that ABC found.
    Invariant,
    /// It holds for the first `clocks` from reset, and no more is known.
    Bounded {
        /// How many, the clock of reset among them.
        clocks: u32,
        /// Why the proof stopped there.
        why: String,
    },
    /// Some inputs make it false.
    Failed {
        /// After how many clocks.
        clock: u32,
        /// A VCD file of every signal on the way there, if the solver gave one in time.
        waveform: Option<Vec<u8>>,
    },
}

/// Whether a claim ever applies. One that does not holds for no better reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cover {
    /// It applies at every clock outside reset.
    Always,
    /// A native simulation that kept to the assumptions got there.
    Simulated,
    /// The solver got there after this many clocks.
    Solved(u32),
    /// It is proved never to apply in this design.
    Never,
    /// Neither got there.
    Unknown,
}

/// One claim, and how far it was proved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proof {
    /// The path of its field from the top.
    pub claim: String,
    /// The Rust type that states it.
    pub block: String,
    /// What it says.
    pub doc: String,
    /// Whether it holds.
    pub outcome: Outcome,
    /// Whether it applies.
    pub cover: Cover,
}

impl Outcome {
    /// Whether the claim holds for ever.
    pub fn is_proved(&self) -> bool {
        matches!(self, Self::Inductive | Self::Invariant)
    }
}

impl Cover {
    /// Whether there is a trace in which the claim applies.
    pub fn is_reached(self) -> bool {
        !matches!(self, Self::Never | Self::Unknown)
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Inductive => write!(f, "proved by induction"),
            Self::Invariant => write!(f, "proved by an invariant"),
            Self::Bounded { clocks, why } => write!(f, "only bounded, to {clocks} clocks ({why})"),
            Self::Failed { clock, .. } => write!(f, "FAILED after {clock} clocks"),
        }
    }
}

impl fmt::Display for Cover {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Always => write!(f, "applies at every clock"),
            Self::Simulated => write!(f, "cover reached in simulation"),
            Self::Solved(clocks) => write!(f, "cover reached by the solver in {clocks} clocks"),
            Self::Never => write!(f, "never applies in this design"),
            Self::Unknown => write!(f, "cover not reached"),
        }
    }
}

/// How hard to try.
#[derive(Clone, Debug)]
pub struct Effort {
    /// The time that the claims share which induction leaves. Each gets a second in any case.
    pub time: Duration,
    /// For each of the netlist's properties, whether a simulation saw it apply. It may be empty.
    pub witnessed: Vec<bool>,
    /// If not empty, search only for the claims whose path or block holds one of these.
    pub only: Vec<String>,
    /// Instances of the top level that may be enough for a proof, given the claims already proved.
    /// A claim's own instance is always tried alone first.
    pub focus: Vec<String>,
}

impl Effort {
    /// All claims, in about `seconds`, with no simulation to go on.
    pub fn seconds(seconds: u64) -> Self {
        Self {
            time: Duration::from_secs(seconds),
            witnessed: Vec::new(),
            only: Vec::new(),
            focus: Vec::new(),
        }
    }
}

/// A claim on its way through the tools.
struct Goal<'a> {
    /// Its place among the netlist's properties.
    index: usize,
    property: &'a Property,
    /// Its name in Yosys once the hierarchy is flat.
    cell: String,
    outcome: Option<Outcome>,
}

impl Goal<'_> {
    fn is_proved(&self) -> bool {
        self.outcome.as_ref().is_some_and(Outcome::is_proved)
    }
}

/// The result for every claim of `netlist` that `effort` selects, in the order of the hierarchy.
pub fn prove(tools: &Toolbox, netlist: &Netlist, effort: &Effort) -> Result<Vec<Proof>> {
    let claims = netlist.properties.iter().enumerate();
    let mut goals: Vec<_> = (claims.filter(|(_, property)| !property.assumed))
        .map(|(index, property)| {
            let path = netlist.path(property.scope, "").replace('.', ".u_");
            let cell = format!("u_{path}");
            Goal {
                index,
                property,
                cell: format!("{}{}", &cell[..cell.len() - 2], property.name),
                outcome: None,
            }
        })
        .collect();
    if goals.is_empty() {
        return Ok(Vec::new());
    }
    let (scratch, yosys) = (Scratch::new()?, tools.find("yosys")?);
    let solver = Solver::find(tools, &scratch)?;
    scratch.write("core.v", netlist.verilog())?;
    scratch.run(&yosys, &["-q", "-p", &model_script(netlist)])?;
    solver.settle(netlist, &mut goals)?;

    let name = |goal: &Goal| netlist.path(goal.property.scope, &goal.property.name);
    let block = |goal: &Goal| netlist.scopes[goal.property.scope].block.clone();
    let mut chosen: Vec<_> = (0..goals.len()).collect();
    chosen.retain(|&k| {
        let names = [name(&goals[k]), block(&goals[k])];
        let named = |part: &String| names.iter().any(|name| name.contains(part));
        effort.only.is_empty() || effort.only.iter().any(named)
    });
    let abc = tools.find("yosys-abc").ok();
    let mut search = abc
        .map(|abc| Search::new(&scratch, &yosys, abc))
        .transpose()?;
    let deadline = Instant::now() + effort.time;
    if let Some(search) = &mut search {
        strengthen(
            netlist,
            &mut goals,
            &chosen,
            &solver,
            search,
            &effort.focus,
            deadline,
        )?;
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
            claim: name(goal),
            block: block(goal),
            doc: goal.property.doc.clone(),
            outcome: goal.outcome.clone().unwrap_or_else(|| Outcome::Bounded {
                clocks: induction::BOUND,
                why: match search {
                    Some(_) => "out of time".into(),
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

/// Searches for each open claim in turn, for three times as long in each round, so that the easy ones
/// are proved in time to help the hard ones.
fn strengthen(
    netlist: &Netlist,
    goals: &mut [Goal],
    chosen: &[usize],
    solver: &Solver,
    search: &mut Search,
    focus: &[String],
    deadline: Instant,
) -> Result<()> {
    let mut open: Vec<_> = chosen.to_vec();
    open.retain(|&k| goals[k].outcome.is_none());
    let mut reached = vec![induction::BOUND; goals.len()];
    let mut longest = 1;
    while !open.is_empty() {
        // The claims of one block often lean on each other, so later rounds try them together too.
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
            let path = netlist.path(goals[k].property.scope, "");
            let own: Vec<_> = path.split('.').take(1).map(String::from).collect();
            let mut foci = vec![own.as_slice(), focus];
            foci.retain(|focus| !focus.is_empty());
            match search.refute(&wanted, &lemmas, &foci, seconds)? {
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
                        why: "out of time".into(),
                    });
                }
            }
        }
        open.retain(|k| !decided.contains(k));
        longest = longest.saturating_mul(3);
    }
    Ok(())
}

/// A trace that breaks a claim shows a fault only if it did not invent a memory's contents.
fn refuted(
    netlist: &Netlist,
    goal: &Goal,
    clock: u32,
    waveform: impl FnOnce() -> Option<Vec<u8>>,
) -> Outcome {
    match cut_memory(netlist, goal) {
        Some(memory) => Outcome::Bounded {
            clocks: clock,
            why: format!("it may depend on the contents of `{memory}`, which is too large"),
        },
        None => Outcome::Failed {
            clock,
            waveform: waveform(),
        },
    }
}

/// A memory that the claim depends on, and whose contents the solvers do not see.
fn cut_memory(netlist: &Netlist, goal: &Goal) -> Option<String> {
    let mut cone = netlist.clone();
    cone.lanes.clear();
    cone.properties = vec![goal.property.clone()];
    cone.settle().ok()?;
    let memory = cone.memories.iter().find(|memory| {
        let bits = u64::from(memory.shape.width) * u64::from(memory.shape.depth);
        cone.nets[memory.data].need != Need::None && bits > u64::from(LARGEST_MEMORY)
    })?;
    Some(netlist.path(cone.nets[memory.data].scope, &memory.name))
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
    format!(
        "read_verilog -formal core.v; hierarchy -top {}; proc; flatten; \
         setattr -set keep 1 t:$assert t:$cover t:$assume; delete -output; opt_clean; \
         memory_collect; {} opt -keepdc -fast -nodffe -nosdff; setundef -undriven -anyseq; \
         write_rtlil model.il; chformal -cover -remove; opt_clean; dffunmap; \
         write_smt2 -wires model.smt2",
        netlist.name(),
        widths.into_iter().map(cut).collect::<String>(),
    )
}
