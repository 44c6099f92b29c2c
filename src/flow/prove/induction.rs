//! Bounded checks and k-induction with yosys-smtbmc.

use super::Outcome;
use super::goal::{Goal, refuted};
use crate::flow::{Error, Result, Scratch, Tool, Toolbox};
use crate::hdl::Netlist;

/// The clocks from reset that are checked outright. They are the base case of the induction.
pub(super) const BOUND: u32 = 8;
/// The k of k-induction.
const DEPTH: u32 = 4;
/// The most seconds for the base case, without which nothing is proved.
const BASE_PATIENCE: u32 = 120;
/// The most seconds for any other question to the solver.
const PATIENCE: u32 = 20;
/// The seconds after which a question about all assertions together is asked in two parts instead.
const FIRST_PATIENCE: u32 = 4;

pub(super) struct Solver<'a> {
    scratch: &'a Scratch,
    smtbmc: Tool,
    name: &'static str,
}

enum Verdict {
    Passed,
    /// The goals that were false, and the step at which.
    Broke(Vec<usize>, u32),
    GaveUp,
}

impl<'a> Solver<'a> {
    /// Yices, which is much the faster, or else Z3.
    pub fn find(tools: &Toolbox, scratch: &'a Scratch) -> Result<Self> {
        let yices = tools.find("yices-smt2").map(|_| "yices");
        Ok(Self {
            scratch,
            smtbmc: tools.find("yosys-smtbmc")?,
            name: yices.or_else(|_| tools.find("z3").map(|_| "z3"))?,
        })
    }

    /// Gives an outcome to the goals that fail soon after reset, and to the largest set of the
    /// others that is inductive together.
    pub fn settle(&self, netlist: &Netlist, goals: &mut [Goal]) -> Result<()> {
        let mut standing: Vec<_> = (0..goals.len()).collect();
        let bound = BOUND.to_string();
        while !standing.is_empty() {
            let how = ["--presat", "-t", &bound];
            match self.check(goals, &standing, &[], &how, BASE_PATIENCE)? {
                Verdict::Passed => break,
                Verdict::GaveUp => {
                    return Err(Error::Invalid(format!("{} ran out of time", self.name)));
                }
                Verdict::Broke(broken, clock) => {
                    standing.retain(|k| !broken.contains(k));
                    for k in broken {
                        let waveform = || self.waveform(goals, k, clock);
                        goals[k].outcome = Some(refuted(netlist, &goals[k], clock, waveform));
                    }
                }
            }
        }
        if !self.induct(goals, &mut standing, &[], DEPTH, FIRST_PATIENCE)? {
            // Arithmetic that is easy over one clock can be too hard over several.
            let mut lemmas = standing.clone();
            if !self.induct(goals, &mut lemmas, &[], 1, PATIENCE)? {
                lemmas.clear();
            }
            standing.retain(|k| !lemmas.contains(k));
            if !self.induct(goals, &mut standing, &lemmas, DEPTH, PATIENCE)? {
                standing.clear();
            }
            standing.extend(lemmas);
        }
        for k in standing {
            goals[k].outcome = Some(Outcome::Inductive);
        }
        Ok(())
    }

    /// After [`Self::settle`]: proves the open goals that are inductive given all proved since.
    pub fn follow_up(&self, goals: &mut [Goal]) -> Result<()> {
        let lemmas = Vec::from_iter((0..goals.len()).filter(|&k| goals[k].is_proved()));
        let mut open = Vec::from_iter((0..goals.len()).filter(|&k| goals[k].is_open()));
        if self.induct(goals, &mut open, &lemmas, DEPTH, FIRST_PATIENCE)? {
            for k in open {
                goals[k].outcome = Some(Outcome::Inductive);
            }
        }
        Ok(())
    }

    /// Drops goals until those `standing` are inductive together over `depth` clocks, given the
    /// proved `lemmas`. It is false if the solver gave up first.
    fn induct(
        &self,
        goals: &[Goal],
        standing: &mut Vec<usize>,
        lemmas: &[usize],
        depth: u32,
        seconds: u32,
    ) -> Result<bool> {
        let how = ["-i", "-t", &depth.to_string()];
        while !standing.is_empty() {
            match self.check(goals, standing, lemmas, &how, seconds)? {
                Verdict::Passed => break,
                Verdict::GaveUp => return Ok(false),
                Verdict::Broke(broken, _) => standing.retain(|k| !broken.contains(k)),
            }
        }
        Ok(true)
    }

    /// A trace that breaks one goal after `clock` clocks.
    pub fn waveform(&self, goals: &[Goal], goal: usize, clock: u32) -> Option<Vec<u8>> {
        let steps = format!("{clock}:{}", clock + 1);
        match self.check(
            goals,
            &[goal],
            &[],
            &["-t", &steps, "--dump-vcd", "trace.vcd"],
            PATIENCE,
        ) {
            Ok(Verdict::Broke(..)) => self.scratch.read("trace.vcd").ok(),
            _ => None,
        }
    }

    fn check(
        &self,
        goals: &[Goal],
        standing: &[usize],
        lemmas: &[usize],
        how: &[&str],
        seconds: u32,
    ) -> Result<Verdict> {
        let model = String::from_utf8_lossy(&self.scratch.read("model.smt2")?).into_owned();
        let cells = |set: &[usize]| {
            set.iter()
                .map(|&k| goals[k].cell.as_str())
                .collect::<Vec<_>>()
        };
        self.scratch.write(
            "question.smt2",
            only(&model, &cells(standing), &cells(lemmas))?,
        )?;
        let seconds = seconds.to_string();
        let common = [
            "-s",
            self.name,
            "--unroll",
            "--noprogress",
            "--timeout",
            &seconds,
        ];
        let arguments = [&common, how, &["question.smt2"]].concat();
        let output = self.scratch.attempt(&self.smtbmc, &arguments)?;
        let log = output.log.as_str();
        if output.status.success() && log.contains("Status: PASSED") {
            return Ok(Verdict::Passed);
        }
        if log.contains("Assumptions are unsatisfiable") {
            return Err(Error::Invalid(
                "the assumptions contradict each other".into(),
            ));
        }
        let named = |line: &str, cell: &str| line.split(' ').any(|word| word == cell);
        let failures = || log.lines().filter(|line| line.contains("Assert failed"));
        let mut broken = standing.to_vec();
        broken.retain(|&k| failures().any(|line| named(line, &goals[k].cell)));
        if !broken.is_empty() {
            let step = number_after(log, "assertions in step ");
            return Ok(Verdict::Broke(broken, step.unwrap_or(0)));
        }
        if ["timeout", "interrupted", "unknown"]
            .iter()
            .any(|word| log.contains(word))
        {
            return Ok(Verdict::GaveUp);
        }
        Err(output.failure(&self.smtbmc))
    }
}

/// The number that follows the last `phrase` in `log`.
pub(super) fn number_after(log: &str, phrase: &str) -> Option<u32> {
    let rest = log.rsplit_once(phrase)?.1.trim_start();
    rest.split(|c: char| !c.is_ascii_digit())
        .next()?
        .parse()
        .ok()
}

/// `model` with every assertion but those of `cells` made true, and those of `lemmas` assumed.
/// Yosys names each in a comment, and defines it on the next line.
fn only(model: &str, cells: &[&str], lemmas: &[&str]) -> Result<String> {
    let (mut out, mut missing, mut cell) = (String::new(), cells.to_vec(), None);
    let mut assumed = String::new();
    for line in model.lines() {
        match (line.split_once(" Bool "), cell) {
            (Some((head, body)), Some(cell)) if !cells.contains(&cell) => {
                out += &format!("{head} Bool true)\n");
                if let Some((_, rest)) = head.split_once("| ").filter(|_| lemmas.contains(&cell)) {
                    out += &format!("(define-fun |lemma {cell}| {rest} Bool {body}\n");
                    assumed += &format!(" (|lemma {cell}| state)");
                }
            }
            _ => out.extend([line, "\n"]),
        }
        let named = line.strip_prefix("; yosys-smt2-assert ");
        cell = named.and_then(|rest| rest.split(' ').nth(1));
        missing.retain(|wanted| Some(*wanted) != cell);
    }
    let top = model
        .lines()
        .find_map(|line| line.strip_prefix("; yosys-smt2-topmod "));
    if let Some(top) = top.filter(|_| !assumed.is_empty()) {
        out = out.replace(
            &format!("(define-fun |{top}_u| "),
            "(define-fun |assumptions| ",
        );
        out += &format!(
            "(define-fun |{top}_u| ((state |{top}_s|)) Bool (and (|assumptions| state){assumed}))\n"
        );
    }
    match missing.first() {
        Some(cell) => Err(Error::Invalid(format!("Yosys has no assertion `{cell}`"))),
        None => Ok(out),
    }
}
