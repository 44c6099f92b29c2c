//! One axis of a raster.

use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

/// Counts through the four parts of a line or a frame, and flags the end of the first three.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct SyncCounter {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Count at the next clock.
    pub step: Input<Bit>,
    /// The count.
    pub value: Output<Word>,
    /// The next step wraps.
    pub last: Output<Bit>,
    /// Each of the first three parts is over.
    pub past: Vec<Output<Bit>>,
    titles: Titles,
    ends: Vec<Const<Word>>,
    counter: WrapCounter,
    /// The count is past each part. Only the 1 bits of the part's end are tested: on the way up, no
    /// smaller count has them all.
    passed: Vec<Reg<Bit>>,
    /// The flag is high just when the count is past its part.
    flag_is_exact: Vec<Assertion>,
}

impl SyncCounter {
    /// Each of the `parts` is at least one step long.
    pub fn new(parts: [u32; 4]) -> Self {
        let end = |k: usize| Const::of(parts[..=k].iter().sum::<u32>() - 1);
        let mut titles = Titles::default();
        for (k, part) in ["first", "second", "third"].into_iter().enumerate() {
            let doc = format!("The last count of the {part} part.");
            titles.give("ends", k, &format!("{part}_end"), &doc);
            titles.give("flag_is_exact", k, &format!("{part}_flag_is_exact"), "");
        }
        let [a, b, c, d] = parts;
        Self {
            about: About::with_note(format!("The parts last {a}, {b}, {c} and {d} steps.")),
            titles,
            past: signals(3),
            ends: (0..3).map(end).collect(),
            counter: WrapCounter::new(parts.iter().sum()),
            passed: signals(3),
            flag_is_exact: signals(3),
            ..Self::default()
        }
    }
}

impl Logic for SyncCounter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, counter);
        self.counter.step.next = self.step.val();
        self.counter.clear.next = false;
        self.value.next = self.counter.value.val();
        self.last.next = self.counter.last.val();
        for k in 0..self.passed.len() {
            dff_setup!(self, clock, passed[k]);
            if self.step.val() {
                self.passed[k].d.next = !self.counter.last.val()
                    & (self.passed[k].q.val()
                        | ((self.counter.value.val() & self.ends[k].val()) == self.ends[k].val()));
            }
            self.past[k].next = self.passed[k].q.val();
            self.flag_is_exact[k].holds.next =
                self.passed[k].q.val() == (self.counter.value.val() > self.ends[k].val());
        }
    }
}
