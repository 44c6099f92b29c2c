//! The assertions on how long a written line waits. They cost no logic.

use crate::hdl::prelude::*;

/// Counts the lines that are sent while one arbitrary written line waits.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub(crate) struct LatencyWitness {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Any one line.
    pub watched: Input<Word>,
    /// It is written.
    pub reported: Input<Bit>,
    /// A line starts on its way to the panel.
    pub sent: Input<Bit>,
    /// Its number.
    pub sent_line: Input<Word>,
    /// Refresh is sent back to the top, in a way that the bounds do not allow for.
    pub restart: Input<Bit>,
    /// The M in force.
    pub m: Input<Word>,
    /// The N in force.
    pub n: Input<Word>,
    nominal_m: Const<Word>,
    nominal_n: Const<Word>,
    bound: Const<Word>,
    any_bound: Const<Word>,
    excuses: Const<Bit>,
    /// The ratio is the one for which BOUND holds.
    nominal: Node<Bit>,
    /// The line has been written and not sent since.
    watched_waits: Reg<Bit>,
    /// How many others have been sent meanwhile.
    waited: Reg<Word>,
    /// Meanwhile the ratio has not been the nominal one, and refresh has been restarted.
    off_nominal: Reg<Bit>,
    restarted: Reg<Bit>,
    /// At the design's ratio, a written line waits for fewer than BOUND others. The latency that
    /// `rowscan check` prints is the time that those take.
    sent_within_bound: Assertion,
    /// However the ratio changes, it waits for fewer than ANY_BOUND, unless refresh is restarted.
    sent_at_any_ratio: Assertion,
}

impl LatencyWitness {
    /// `bound` holds at the ratio `nominal`, and `any_bound` at any.
    pub fn new(nominal: (u32, u32), bound: u32, any_bound: u32) -> Self {
        Self {
            nominal_m: Const::of(nominal.0),
            nominal_n: Const::of(nominal.1),
            bound: Const::of(bound),
            any_bound: Const::of(any_bound),
            excuses: Const::new(false),
            waited: Reg::up_to(bound.max(any_bound)),
            ..Self::default()
        }
    }

    /// With `excuses`, neither bound holds across a `restart`.
    pub fn excusing_restarts(self, excuses: bool) -> Self {
        Self {
            excuses: Const::new(excuses),
            ..self
        }
    }
}

impl Logic for LatencyWitness {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, watched_waits, waited);
        dff_setup!(self, clock, off_nominal, restarted);

        if self.reported.val() {
            self.watched_waits.d.next = true;
        }
        if self.sent.val() {
            self.waited.d.next = self.waited.q.val() + 1;
        }
        if self.sent.val() & (self.sent_line.val() == self.watched.val()) {
            self.watched_waits.d.next = false;
        }
        if !self.watched_waits.q.val() {
            self.waited.d.next = 0.into();
        }
        self.nominal.next = (self.m.val() == self.nominal_m.val())
            & (self.n.val() == self.nominal_n.val())
            & ((self.nominal_n.val().any() & !self.excuses.val()) | !self.restart.val());
        self.off_nominal.d.next =
            !self.nominal.val() | (self.off_nominal.q.val() & self.watched_waits.q.val());
        self.restarted.d.next =
            self.restart.val() | (self.restarted.q.val() & self.watched_waits.q.val());
        self.sent_at_any_ratio.when.next = self.watched_waits.q.val() & !self.restarted.q.val();
        self.sent_at_any_ratio.holds.next = self.waited.q.val() < self.any_bound.val();
        self.sent_within_bound.when.next = self.watched_waits.q.val() & !self.off_nominal.q.val();
        self.sent_within_bound.holds.next = self.waited.q.val() < self.bound.val();
    }
}
