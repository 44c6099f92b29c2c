//! Property-directed reachability with ABC, on the logic that one assertion depends on.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Instant;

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

/// How ABC searches a part of the design.
const IN_PART: &str = "dc2; pdr";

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
        // For the whole, ABC takes in registers only as it needs them, so most timers stay out.
        let how = part.map_or("pdr -t", |_| IN_PART);
        let question = self.question(goals, lemmas, part)?;
        self.ask(0, &question, how, seconds)
    }

    /// Tries each goal from its part, on all processors, and begins none after `deadline`. Gives
    /// the places of those proved.
    pub fn prove_each<'g>(
        &mut self,
        tries: impl Iterator<Item = (&'g Goal<'g>, Part)>,
        lemmas: &[&Goal],
        seconds: u64,
        deadline: Instant,
    ) -> Result<Vec<usize>> {
        let questions = tries.map(|(goal, part)| self.question(&[goal], lemmas, Some(&part)));
        let (questions, next) = (questions.collect::<Result<Vec<_>>>()?, AtomicUsize::new(0));
        let work = || -> Result<Vec<usize>> {
            let mut proved = Vec::new();
            loop {
                let k = next.fetch_add(1, Ordering::Relaxed);
                let Some(question) = questions.get(k).filter(|_| Instant::now() < deadline) else {
                    return Ok(proved);
                };
                if let Answer::Never = self.ask(k, question, IN_PART, seconds)? {
                    proved.push(k);
                }
            }
        };
        thread::scope(|scope| {
            let processors = thread::available_parallelism().map_or(1, usize::from);
            let workers = Vec::from_iter((0..processors).map(|_| scope.spawn(work)));
            let found = (workers.into_iter())
                .map(|worker| worker.join().unwrap_or_else(|panic| resume_unwind(panic)));
            Ok(found.collect::<Result<Vec<_>>>()?.concat())
        })
    }

    fn question(
        &mut self,
        goals: &[&Goal],
        lemmas: &[&Goal],
        part: Option<&Part>,
    ) -> Result<Vec<u8>> {
        let bad = self.keeping(goals.iter().map(|goal| &goal.cell))? ^ 1;
        let kept = self.keeping(lemmas.iter().map(|lemma| &lemma.cell))?;
        let loose = part.map(|part| self.graph.keeping(|names, width| part.holds(names, width)));
        Ok(loose.as_ref().unwrap_or(&self.graph).question(bad, kept))
    }

    /// Can the goal's cover be reached?
    pub fn cover(&mut self, goal: &Goal, seconds: u64) -> Result<Answer> {
        let applies = self.port(&format!("{}_reached", goal.cell), "EN")?;
        self.ask(
            0,
            &self.graph.question(applies, self.assumed),
            "pdr",
            seconds,
        )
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

    /// Questions that are asked at once each have their own `number`.
    fn ask(&self, number: usize, question: &[u8], how: &str, seconds: u64) -> Result<Answer> {
        let file = format!("question{number}.aig");
        self.scratch.write(&file, question)?;
        let script = format!("read_aiger {file}; fold; strash; {how} -T {seconds}");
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
