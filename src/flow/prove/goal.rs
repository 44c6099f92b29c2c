//! One assertion to prove, and what a trace that breaks it shows.

use super::Outcome;
use crate::hdl::Netlist;
use crate::hdl::netlist::{Need, Property};

/// Proofs treat reads from a memory of more bits than this as arbitrary values.
pub(super) const LARGEST_MEMORY: u32 = 2304;
/// Why a search gave only a bound.
pub(super) const OUT_OF_TIME: &str = "out of time";

/// An assertion on its way through the tools.
pub(super) struct Goal<'a> {
    /// Its place among the netlist's properties.
    pub index: usize,
    pub property: &'a Property,
    pub path: String,
    pub block: &'a str,
    /// Its name in Yosys once the hierarchy is flat.
    pub cell: String,
    pub outcome: Option<Outcome>,
}

impl Goal<'_> {
    /// Whether its path or block holds one of `words`.
    pub(super) fn matches(&self, words: &[String]) -> bool {
        (words.iter()).any(|word| self.path.contains(word) || self.block.contains(word))
    }

    pub(super) fn is_proved(&self) -> bool {
        self.outcome.as_ref().is_some_and(Outcome::is_proved)
    }

    /// It is neither proved nor broken by any trace so far.
    pub fn is_open(&self) -> bool {
        match &self.outcome {
            Some(Outcome::Bounded { why, .. }) => why == OUT_OF_TIME,
            outcome => outcome.is_none(),
        }
    }
}

/// A trace that breaks an assertion shows a fault only if it did not invent a memory's contents.
pub(super) fn refuted(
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

/// A memory that the assertion depends on, and whose contents the solvers do not see.
pub(super) fn cut_memory(netlist: &Netlist, goal: &Goal) -> Option<String> {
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
