//! The `busy` bit of the status register.

use crate::hdl::prelude::*;

/// Gathers the work under way into one flag, with no gap where one stage hands over to the next.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct BusyFlag {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// A line that is known to be dirty has yet to reach the glass.
    pub lines_wait: Input<Bit>,
    /// Other work. It counts from the next clock, and until `lines_wait` has had time to follow.
    pub work: Vec<Input<Bit>>,
    /// The glass has yet to show all that it should.
    pub busy: Output<Bit>,
    titles: Titles,
    working: Node<Bit>,
    /// There was work in each of the last two clocks.
    worked: Reg<Word>,
}

impl BusyFlag {
    /// With an input of `work` for each name and comment.
    pub fn new<'a>(work: impl ExactSizeIterator<Item = (&'a str, &'a str)>) -> Self {
        let mut flag = Self {
            work: signals(work.len()),
            worked: Reg::bits(2),
            ..Self::default()
        };
        for (k, (name, doc)) in work.enumerate() {
            flag.titles.give("work", k, name, doc);
        }
        flag
    }
}

impl Logic for BusyFlag {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, worked);
        self.working.next = false;
        for k in 0..self.work.len() {
            self.working.next = self.working.val() | self.work[k].val();
        }
        self.worked.d.next =
            (self.worked.q.val() << 1) | bit_cast::<32, 1>(self.working.val().into());
        self.busy.next = self.lines_wait.val() | self.worked.q.val().any();
    }
}
