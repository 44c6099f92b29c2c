//! The prover gives each kind of assertion its own verdict.

use rowscan::flow::{Cover, Effort, Outcome, prove};
use rowscan::hdl::Netlist;
use rowscan::hdl::prelude::*;

use crate::tools::toolbox;

/// Assertions of every fate.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
struct Assertions {
    about: About<Self>,
    clock: ClockIn,
    step: Input<Bit>,
    data: Input<Bits<4>>,
    /// Counts in twos to 40, and stays there.
    count: Reg<Word>,
    long: Reg<Word>,
    few: Rom,
    many: Rom,
    fetched: Reg<Bit>,
    modest: Assumption,
    inductive: Assertion,
    needs_an_invariant: Assertion,
    rests_on_the_assumption: Assertion,
    soon_false: Assertion,
    later_false: Assertion,
    false_too_late_to_see: Assertion,
    vacuous: Assertion,
    about_a_small_memory: Assertion,
    about_a_large_memory: Assertion,
}

impl Logic for Assertions {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, long, fetched);
        clock!(self, clock, few, many);
        if self.step.val() && self.count.q.val() != 40 {
            self.count.d.next = self.count.q.val() + 2;
        }
        self.long.d.next = self.long.q.val() + 1;
        self.fetched.d.next = true;
        self.few.read.next = true;
        self.few.read_address.next = self.long.q.val();
        self.many.read.next = true;
        self.many.read_address.next = self.long.q.val();

        self.modest.holds.next = self.data.val() < 9;
        self.inductive.holds.next = !self.count.q.val().get_bit(0);
        self.needs_an_invariant.when.next = self.count.q.val() > 30;
        self.needs_an_invariant.holds.next = self.count.q.val() != 60;
        self.rests_on_the_assumption.holds.next = self.data.val() != 12;
        self.soon_false.holds.next = self.count.q.val() != 6;
        self.later_false.holds.next = self.count.q.val() != 38;
        self.false_too_late_to_see.holds.next = !self.long.q.val().all();
        self.vacuous.when.next = self.count.q.val() == 3;
        self.vacuous.holds.next = self.step.val();
        self.about_a_small_memory.when.next = self.fetched.q.val();
        self.about_a_small_memory.holds.next = self.few.read_data.val() != 7;
        self.about_a_large_memory.when.next = self.fetched.q.val();
        self.about_a_large_memory.holds.next = self.many.read_data.val() != 7;
    }
}

#[test]
fn each_assertion_gets_the_verdict_that_it_deserves() {
    let table = |words: u32| Rom::new(8, &Vec::from_iter((0..words).map(|k| k % 7)));
    let top = Assertions {
        count: Reg::bits(6),
        few: table(16),
        many: table(512),
        ..Assertions::default()
    };
    let netlist = Netlist::lower("core", &top).unwrap();
    let proofs = prove(&toolbox(), &netlist, &Effort::seconds(2)).unwrap();
    assert_eq!(proofs.len(), 9);
    let of = |assertion: &str| {
        proofs
            .iter()
            .find(|proof| proof.assertion == assertion)
            .unwrap()
    };
    let verdict = |assertion| (of(assertion).outcome.clone(), of(assertion).cover);

    assert_eq!(verdict("inductive"), (Outcome::Inductive, Cover::Always));
    // One clock of reset, then 16 steps.
    assert!(matches!(
        verdict("needs_an_invariant"),
        (Outcome::Invariant, Cover::Solved(17..))
    ));
    assert_eq!(verdict("vacuous"), (Outcome::Inductive, Cover::Never));
    assert!(of("rests_on_the_assumption").outcome.is_proved());
    assert!(of("about_a_small_memory").outcome.is_proved());
    for (assertion, soonest) in [("soon_false", 4), ("later_false", 20)] {
        let Outcome::Failed {
            clock,
            waveform: Some(waveform),
        } = &of(assertion).outcome
        else {
            panic!("{assertion}: {}", of(assertion).outcome);
        };
        assert!(*clock >= soonest);
        assert!(String::from_utf8_lossy(waveform).contains(" count $end"));
    }
    for (assertion, reason) in [
        ("false_too_late_to_see", "time"),
        ("about_a_large_memory", "`many`"),
    ] {
        let outcome = &of(assertion).outcome;
        assert!(
            matches!(outcome, Outcome::Bounded { why, .. } if why.contains(reason)),
            "{outcome}"
        );
    }
}
