//! The pair of FIFOs that remember which lines the host has written (JP2931363B2).

use crate::blocks::lfsr::Lfsr;
use crate::blocks::ports::ChangeReceiver;
use crate::hdl::prelude::*;

interface! {
    /// The line-ratio controller's end of its link to the FIFO pair.
    QueueReader =>
    /// The FIFO pair's end of its link to the line-ratio controller.
    QueueHolder,
    forward {
        /// The FIFOs swap roles. Lines left in the draining one stay at the front.
        swap: Bit,
        /// Remove `oldest`. Only with `draining`, and three clocks after a `swap` or `take`.
        take: Bit,
        /// The line taken, from the clock after `take` and for three clocks.
        line: Word,
        /// High from reset. In the clock after each, `line` is forgotten: name every line.
        wiping: Bit,
        /// For proofs: `line` starts on its way to the panel.
        sent: Bit,
        /// For proofs: the ratio is the one for which the bound holds.
        nominal: Bit,
        /// For proofs: the panel sends refresh back to the top.
        restarted: Bit,
    }
    backward {
        /// The draining FIFO holds a line. It follows `swap` and `take` within two clocks.
        draining: Bit,
        /// The collecting FIFO holds a line.
        collecting: Bit,
        /// With `draining`: its first line.
        oldest: Word,
    }
}

/// Queues the number of each written line: one FIFO collects while the other drains.
///
/// Both live in one ring. The draining FIFO runs from `head` to `boundary`, the collecting one from
/// there to `tail`, and a swap moves the boundary. A flag for each line keeps it from being queued
/// twice, so the ring cannot overflow. The flag falls before the line's pixels are read, so a write
/// to a line that is being sent queues it again.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct FifoPair {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The lines that have been written.
    pub changes: ChangeReceiver,
    /// The line-ratio controller.
    pub queue: QueueHolder,
    top: Const<Word>,
    taps: Const<Word>,
    lines: Const<Word>,
    bound: Const<Word>,
    any_bound: Const<Word>,
    /// The line numbers. The three pointers count as shift registers, which need no adder.
    ring: Ram,
    /// For each line, whether it is in the ring.
    queued: Ram,
    /// The oldest line.
    head: Reg<Word>,
    /// The first line of the collecting FIFO.
    boundary: Reg<Word>,
    /// The free slot after its last.
    tail: Reg<Word>,
    /// The flag of `written` has just been read.
    checking: Reg<Bit>,
    written: Reg<Word>,
    /// The written line was not yet in the ring.
    push: Node<Bit>,
    /// The collecting FIFO holds a line.
    collecting: Reg<Bit>,
    /// The draining FIFO holds a line.
    draining: Reg<Bit>,
    /// Reports stop for two clocks after a take, which frees the flags for `clearing`.
    holding: Reg<Bit>,
    /// One, two and three clocks after a take. In the third, the line's flag falls.
    taken: Reg<Bit>,
    freed: Reg<Bit>,
    clearing: Reg<Bit>,
    /// How many lines are in the ring.
    level: Reg<Word>,
    /// Any one line.
    watched: Reg<Word>,
    watched_is_held: Reg<Bit>,
    /// How many lines are in front of it.
    ahead: Reg<Word>,
    /// It has been written and not sent since.
    watched_waits: Reg<Bit>,
    /// How many others have been sent meanwhile.
    waited: Reg<Word>,
    /// Meanwhile the ratio has not been the nominal one, and refresh has been restarted.
    off_nominal: Reg<Bit>,
    restarted: Reg<Bit>,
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
    /// At the design's ratio, a written line waits for fewer than BOUND others. The latency that
    /// `rowscan check` prints is the time that those take.
    sent_within_bound: Assertion,
    /// However the ratio changes, it waits for fewer than ANY_BOUND, unless refresh is restarted.
    sent_at_any_ratio: Assertion,
    /// Once the flags are wiped, writes are held for two clocks at a time.
    holds_are_short: Assertion,
    /// Reports leave a clock between them, in which the flag is set.
    reports_are_spaced: Assertion,
    /// A report names a line that exists.
    reports_are_in_range: Assertion,
}

impl FifoPair {
    /// For a panel of `lines` lines. It claims that a written one waits for fewer than `bound`
    /// others at the nominal ratio, and fewer than `any_bound` at any.
    pub fn new(lines: u32, bound: u32, any_bound: u32) -> Self {
        let lfsr = Lfsr::with_states(lines + 1);
        let pointer = || Reg::bits(lfsr.width).reset_to(1);
        let width = bits_for(lines - 1).max(1);
        Self {
            top: Const::of(lfsr.top()),
            taps: Const::of(lfsr.taps),
            lines: Const::of(lines),
            bound: Const::of(bound),
            any_bound: Const::of(any_bound),
            ring: Ram::new(width, 1 << lfsr.width),
            queued: Ram::new(1, 1 << width),
            head: pointer(),
            boundary: pointer(),
            tail: pointer(),
            written: Reg::bits(width).no_reset(),
            holding: Reg::high(),
            level: Reg::up_to(lines + 1),
            watched: Reg::arbitrary(width, lines / 2),
            ahead: Reg::up_to(lines),
            waited: Reg::up_to(bound.max(any_bound)),
            ..Self::default()
        }
    }
}

impl Logic for FifoPair {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, head, boundary, tail, checking, written);
        dff_setup!(self, clock, collecting, draining, holding, taken, freed);
        dff_setup!(self, clock, clearing, level, watched, watched_is_held);
        dff_setup!(self, clock, ahead, watched_waits, waited);
        dff_setup!(self, clock, off_nominal, restarted);
        clock!(self, clock, ring, queued);

        // Collecting. The slot at the tail is free, so it is written whatever the flag says.
        self.queued.read.next = self.changes.valid.val();
        self.queued.read_address.next = self.changes.row.val();
        self.checking.d.next = self.changes.valid.val();
        self.written.d.next = self.changes.row.val();
        self.push.next = self.checking.q.val() & !self.queued.read_data.val().any();
        self.ring.write.next = self.checking.q.val();
        self.ring.write_address.next = self.tail.q.val();
        self.ring.write_data.next = self.written.q.val();
        if self.queue.swap.val() {
            self.boundary.d.next = self.tail.q.val();
            self.collecting.d.next = false;
        }
        if self.push.val() {
            self.collecting.d.next = true;
            self.tail.d.next = self.tail.q.val() << 1;
            if (self.tail.q.val() & self.top.val()).any() {
                self.tail.d.next = (self.tail.q.val() << 1) ^ self.taps.val();
            }
        }

        // Draining.
        self.ring.read.next = self.draining.q.val();
        self.ring.read_address.next = self.head.q.val();
        if self.queue.take.val() {
            self.head.d.next = self.head.q.val() << 1;
            if (self.head.q.val() & self.top.val()).any() {
                self.head.d.next = (self.head.q.val() << 1) ^ self.taps.val();
            }
        }
        self.draining.d.next = (self.head.q.val() != self.boundary.q.val())
            | (self.queue.swap.val() & self.collecting.q.val());
        self.queue.draining.next = self.draining.q.val();
        self.queue.collecting.next = self.collecting.q.val();
        self.queue.oldest.next = self.ring.read_data.val();

        // The flags.
        self.taken.d.next = self.queue.take.val();
        self.freed.d.next = self.taken.q.val();
        self.holding.d.next = self.queue.wiping.val() | self.queue.take.val() | self.taken.q.val();
        self.clearing.d.next = self.queue.wiping.val() | self.freed.q.val();
        self.changes.hold.next = self.holding.q.val();
        self.queued.write.next = self.checking.q.val() | self.clearing.q.val();
        self.queued.write_address.next = self.queue.line.val();
        self.queued.write_data.next = 0.into();
        if self.checking.q.val() {
            self.queued.write_address.next = self.written.q.val();
            self.queued.write_data.next = 1.into();
        }

        // The properties. A line counts as held until its flag falls.
        if self.push.val() {
            self.level.d.next = self.level.q.val() + 1;
        }
        if self.clearing.q.val() & self.level.q.val().any() {
            self.level.d.next = self.level.q.val() - 1;
            self.ahead.d.next = self.ahead.q.val() - 1;
            if !self.ahead.q.val().any() {
                self.watched_is_held.d.next = false;
            }
        }
        if self.push.val() & (self.written.q.val() == self.watched.q.val()) {
            self.watched_is_held.d.next = true;
            self.ahead.d.next = self.level.q.val();
        }
        if self.changes.valid.val() & (self.changes.row.val() == self.watched.q.val()) {
            self.watched_waits.d.next = true;
        }
        if self.queue.sent.val() {
            self.waited.d.next = self.waited.q.val() + 1;
        }
        if self.queue.sent.val() & (self.queue.line.val() == self.watched.q.val()) {
            self.watched_waits.d.next = false;
        }
        if !self.watched_waits.q.val() {
            self.waited.d.next = 0.into();
        }
        self.off_nominal.d.next =
            !self.queue.nominal.val() | (self.off_nominal.q.val() & self.watched_waits.q.val());
        self.restarted.d.next =
            self.queue.restarted.val() | (self.restarted.q.val() & self.watched_waits.q.val());
        self.holds_are_short.when.next = self.freed.q.val();
        self.holds_are_short.holds.next =
            !self.queue.wiping.val() & !self.queue.take.val() & !self.taken.q.val();
        self.reports_are_spaced.when.next = self.changes.valid.val();
        self.reports_are_spaced.holds.next = !self.checking.q.val();
        self.reports_are_in_range.when.next = self.changes.valid.val();
        self.reports_are_in_range.holds.next = self.changes.row.val() < self.lines.val();
        self.never_overflows.when.next = self.push.val();
        self.never_overflows.holds.next = self.level.q.val() < self.lines.val();
        self.never_underflows.when.next = self.queue.take.val();
        self.never_underflows.holds.next = self.level.q.val().any() & self.draining.q.val();
        self.queued_exactly_once.when.next =
            self.checking.q.val() & (self.written.q.val() == self.watched.q.val());
        self.queued_exactly_once.holds.next = self.push.val() != self.watched_is_held.q.val();
        self.first_in_first_out.when.next = self.queue.take.val();
        self.first_in_first_out.holds.next = (self.ring.read_data.val() == self.watched.q.val())
            == (self.watched_is_held.q.val() & !self.ahead.q.val().any());
        self.flags_have_one_user.when.next = self.clearing.q.val();
        self.flags_have_one_user.holds.next = !self.checking.q.val() & !self.changes.valid.val();
        self.sent_at_any_ratio.when.next = self.watched_waits.q.val() & !self.restarted.q.val();
        self.sent_at_any_ratio.holds.next = self.waited.q.val() < self.any_bound.val();
        self.sent_within_bound.when.next = self.watched_waits.q.val() & !self.off_nominal.q.val();
        self.sent_within_bound.holds.next = self.waited.q.val() < self.bound.val();
    }
}
