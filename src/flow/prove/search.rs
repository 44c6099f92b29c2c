//! Property-directed reachability with ABC, on the logic that one claim depends on.

use super::Goal;
use super::induction::number_after;
use crate::flow::{Result, Scratch, Tool, Toolbox};

/// Whether a state can be reached from reset.
pub(super) enum Answer {
    Never,
    After(u32),
    /// Not in this many clocks, and then time ran out.
    NotWithin(u32),
}

pub(super) struct Search<'a> {
    scratch: &'a Scratch,
    yosys: &'a Tool,
    abc: Tool,
}

impl<'a> Search<'a> {
    pub fn find(tools: &Toolbox, scratch: &'a Scratch, yosys: &'a Tool) -> Result<Self> {
        Ok(Self {
            scratch,
            yosys,
            abc: tools.find("yosys-abc")?,
        })
    }

    /// Can the goal be false, given that the proved `lemmas` are true?
    pub fn refute(&self, goal: &Goal, lemmas: &[&Goal], seconds: u64) -> Result<Answer> {
        let assume = |lemma: &&Goal| format!("chformal -assert2assume c:{}; ", lemma.cell);
        let lemmas: String = lemmas.iter().map(assume).collect();
        self.reach(&lemmas, &goal.cell, seconds)
    }

    /// Can the goal apply? Its cover becomes an assertion that it cannot.
    pub fn cover(&self, goal: &Goal, seconds: u64) -> Result<Answer> {
        let cell = format!("{}_reached", goal.cell);
        let negate = format!("chtype -set $assert c:{cell}; connect -port {cell} A 1'b0;");
        self.reach(&negate, &cell, seconds)
    }

    fn reach(&self, preparation: &str, cell: &str, seconds: u64) -> Result<Answer> {
        let script = format!(
            "read_rtlil model.il; {preparation} select -assert-count 1 c:{cell}; \
             delete t:$assert t:$cover %u c:{cell} %d; opt_clean; memory_map; \
             setundef -undriven -anyseq; techmap; opt -keepdc -fast -nodffe -nosdff; dffunmap; \
             setundef -undriven -anyseq; aigmap; opt_clean; write_aiger -I -L -zinit question.aig"
        );
        self.scratch.run(self.yosys, &["-q", "-p", &script])?;
        let script = format!("read_aiger question.aig; fold; strash; scorr; dc2; pdr -T {seconds}");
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
