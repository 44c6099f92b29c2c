//! Property-directed reachability with ABC, on the logic that one assertion depends on.

use super::aig::{Graph, Literal};
use super::effort::Part;
use super::goal::Goal;
use super::induction::number_after;
use crate::flow::{Error, Result, Scratch, Tool};

/// Turns each assertion and cover into two outputs, `NAME.A` and `NAME.EN`, and the rest into
/// gates.
const TO_GATES: &str = "read_rtlil model.il; expose -evert t:$assert t:$cover; \
    memory_map; setundef -undriven -anyseq; \
    opt -keepdc -fast -nodffe -nosdff; techmap; dffunmap; setundef -undriven -anyseq; aigmap; \
    opt_clean; write_aiger -ascii -zinit -symbols model.aag";

/// Whether a state can be reached from reset.
pub(super) enum Answer {
    Never,
    After(u32),
    /// Not in this many clocks, and then time ran out.
    NotWithin(u32),
}

pub(super) struct Search<'a> {
    scratch: &'a Scratch,
    abc: Tool,
    graph: Graph,
    /// 1 while every assumption is kept.
    assumed: Literal,
}

impl<'a> Search<'a> {
    pub fn new(scratch: &'a Scratch, yosys: &Tool, abc: Tool) -> Result<Self> {
        scratch.run(yosys, &["-q", "-p", TO_GATES])?;
        let graph = Graph::parse(&String::from_utf8_lossy(&scratch.read("model.aag")?));
        let mut graph = graph.ok_or_else(|| Error::Invalid("cannot read Yosys's AIGER".into()))?;
        let assumed =
            (graph.assumptions.clone().into_iter()).fold(1, |all, one| graph.and(all, one));
        Ok(Self {
            scratch,
            abc,
            graph,
            assumed,
        })
    }

    /// Can any of `goals` be false, given that the proved `lemmas` are true? From a `part`, a
    /// trace that breaks one may be none that the whole can follow.
    pub fn refute(
        &mut self,
        goals: &[&Goal],
        lemmas: &[&Goal],
        part: Option<&Part>,
        seconds: u64,
    ) -> Result<Answer> {
        let bad = self.keeping(goals.iter().map(|goal| &goal.cell))? ^ 1;
        let kept = self.keeping(lemmas.iter().map(|lemma| &lemma.cell))?;
        match part {
            Some(part) => {
                let loose = self.graph.keeping(|names| part.holds(names));
                self.ask(loose.question(bad, kept), "dc2; pdr", seconds)
            }
            // ABC takes in registers only as it needs them, so most timers stay out of the proof.
            None => self.ask(self.graph.question(bad, kept), "pdr -t", seconds),
        }
    }

    /// Can the goal's cover be reached?
    pub fn cover(&mut self, goal: &Goal, seconds: u64) -> Result<Answer> {
        let applies = self.port(&format!("{}_reached", goal.cell), "EN")?;
        self.ask(self.graph.question(applies, self.assumed), "pdr", seconds)
    }

    fn port(&self, cell: &str, port: &str) -> Result<Literal> {
        let found = self.graph.output(&format!("{cell}.{port}"));
        found.ok_or_else(|| Error::Invalid(format!("Yosys has no property `{cell}`")))
    }

    /// 1 when the property applies and is false.
    fn broken(&mut self, cell: &str) -> Result<Literal> {
        let (applies, holds) = (self.port(cell, "EN")?, self.port(cell, "A")?);
        Ok(self.graph.and(applies, holds ^ 1))
    }

    /// 1 when no assumption is broken, nor any of `cells`.
    fn keeping<'c>(&mut self, mut cells: impl Iterator<Item = &'c String>) -> Result<Literal> {
        cells.try_fold(self.assumed, |kept, cell| {
            let broken = self.broken(cell)?;
            Ok(self.graph.and(kept, broken ^ 1))
        })
    }

    fn ask(&self, question: Vec<u8>, how: &str, seconds: u64) -> Result<Answer> {
        self.scratch.write("question.aig", question)?;
        let script = format!("read_aiger question.aig; fold; strash; {how} -T {seconds}");
        let output = self.scratch.attempt(&self.abc, &["-c", &script])?;
        let log = output.log.as_str();
        if log.contains("Property proved") {
            Ok(Answer::Never)
        } else if let Some(frame) = number_after(log, "was asserted in frame") {
            Ok(Answer::After(frame))
        } else if log.contains("Property UNDECIDED") {
            // The frame that it was working on is not finished.
            let frame = number_after(log, "in frame").unwrap_or(0);
            Ok(Answer::NotWithin(frame.saturating_sub(1)))
        } else {
            Err(output.failure(&self.abc))
        }
    }
}
