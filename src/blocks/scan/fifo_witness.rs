//! The FIFO pair's assertions. They cost no logic.

use crate::blocks::size::index_bits;
use crate::hdl::prelude::*;

/// Checks the FIFO pair's order and dirty flags, by following one arbitrary line.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub(super) struct FifoWitness {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// A written line is reported.
    pub reported: Input<Bit>,
    /// Its number.
    pub reported_line: Input<Word>,
    /// The dirty flag of `written` has just been read.
    pub checking: Input<Bit>,
    /// The line reported in the last clock.
    pub written: Input<Word>,
    /// That line enters the ring.
    pub push: Input<Bit>,
    /// The draining FIFO holds a line.
    pub draining: Input<Bit>,
    /// Its first line.
    pub oldest: Input<Word>,
    /// That line is removed.
    pub take: Input<Bit>,
    /// One clock after `take`.
    pub taken: Input<Bit>,
    /// Two clocks after `take`.
    pub freed: Input<Bit>,
    /// A dirty flag is cleared.
    pub clearing: Input<Bit>,
    /// All the dirty flags are being cleared, after reset.
    pub wiping: Input<Bit>,
    /// The pointers and flags are as reset left them.
    pub untouched: Input<Bit>,
    /// The line that is followed.
    pub line: Output<Word>,
    /// That line is reported.
    pub line_is_reported: Output<Bit>,
    lines: Const<Word>,
    /// How many lines are in the ring.
    level: Reg<Word>,
    /// Any one line.
    watched: Reg<Word>,
    watched_is_held: Reg<Bit>,
    /// How many lines are in front of it.
    ahead: Reg<Word>,
    /// The first wipe is over.
    wiped: Reg<Bit>,
    /// Nothing is queued or taken until then.
    wipe_is_quiet: Assertion,
    /// The ring never holds more than every line once.
    never_overflows: Assertion,
    /// Nothing is taken from an empty ring.
    never_underflows: Assertion,
    /// A line in the ring is not queued again, and any other written line is.
    queued_exactly_once: Assertion,
    /// A line comes out after those in front of it, and at no other time.
    first_in_first_out: Assertion,
    /// A flag is never cleared while one is read or set.
    flags_have_one_user: Assertion,
    /// Once the flags are wiped, writes are held for two clocks at a time.
    holds_are_short: Assertion,
    /// Reports leave a clock between them, in which the flag is set.
    reports_are_spaced: Assertion,
    /// A report names a line that exists.
    reports_are_in_range: Assertion,
}

impl FifoWitness {
    pub fn new(lines: u32) -> Self {
        Self {
            lines: Const::of(lines),
            level: Reg::up_to(lines + 1),
            watched: Reg::arbitrary(index_bits(lines), lines / 2),
            ahead: Reg::up_to(lines),
            ..Self::default()
        }
    }
}

impl Logic for FifoWitness {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, level, watched, watched_is_held, ahead, wiped);

        self.line.next = self.watched.q.val();
        self.line_is_reported.next =
            self.reported.val() & (self.reported_line.val() == self.watched.q.val());

        // A line counts as held until its dirty flag is cleared.
        if self.push.val() {
            self.level.d.next = self.level.q.val() + 1;
        }
        if self.clearing.val() & self.level.q.val().any() {
            self.level.d.next = self.level.q.val() - 1;
            self.ahead.d.next = self.ahead.q.val() - 1;
            if !self.ahead.q.val().any() {
                self.watched_is_held.d.next = false;
            }
        }
        if self.push.val() & (self.written.val() == self.watched.q.val()) {
            self.watched_is_held.d.next = true;
            self.ahead.d.next = self.level.q.val();
        }
        self.wiped.d.next = self.wiped.q.val() | !self.wiping.val();
        self.wipe_is_quiet.when.next = !self.wiped.q.val();
        self.wipe_is_quiet.holds.next = self.untouched.val()
            & !(self.checking.val() | self.draining.val() | self.taken.val() | self.freed.val());
        self.holds_are_short.when.next = self.freed.val();
        self.holds_are_short.holds.next = !self.wiping.val() & !self.take.val() & !self.taken.val();
        self.reports_are_spaced.when.next = self.reported.val();
        self.reports_are_spaced.holds.next = !self.checking.val();
        self.reports_are_in_range.when.next = self.reported.val();
        self.reports_are_in_range.holds.next = self.reported_line.val() < self.lines.val();
        self.never_overflows.when.next = self.push.val();
        self.never_overflows.holds.next = self.level.q.val() < self.lines.val();
        self.never_underflows.when.next = self.take.val();
        self.never_underflows.holds.next = self.level.q.val().any() & self.draining.val();
        self.queued_exactly_once.when.next =
            self.checking.val() & (self.written.val() == self.watched.q.val());
        self.queued_exactly_once.holds.next = self.push.val() != self.watched_is_held.q.val();
        self.first_in_first_out.when.next = self.take.val();
        self.first_in_first_out.holds.next = (self.oldest.val() == self.watched.q.val())
            == (self.watched_is_held.q.val() & !self.ahead.q.val().any());
        self.flags_have_one_user.when.next = self.clearing.val();
        self.flags_have_one_user.holds.next = !self.checking.val() & !self.reported.val();
    }
}
