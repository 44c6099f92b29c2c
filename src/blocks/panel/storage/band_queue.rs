//! Which lines of a storage LCD to work on.

use crate::blocks::ports::ChangeReceiver;
use crate::hdl::prelude::*;

interface! {
    /// The band of lines in hand, from the queue's side.
    BandHolder =>
    /// The band of lines in hand, from the writer's side.
    BandWorker,
    forward {
        /// The band's first line.
        first: Word,
        /// The band has changed since `seen`.
        changed: Bit,
        /// Another band is waiting.
        waiting: Bit,
    }
    backward {
        /// A pass over the band begins.
        seen: Bit,
        /// Go on to the waiting band. Only with `waiting`, and not with `changed`.
        take: Bit,
        /// The writer is still at the band, so a change to it may join in.
        engaged: Bit,
        /// Offer every band of the panel in turn.
        sweep: Bit,
    }
}

/// Gathers changed lines into bands, which for text are its rows.
///
/// It holds the band in hand, the next one, and one report beyond those. Then the host is made to
/// wait, so that memory never runs further ahead of the glass. Reports made during an erase are
/// dropped, as the writer sweeps the whole panel after one.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct BandQueue {
    about: About<Self>,
    pinout: Pinout,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The lines that have changed.
    pub changes: ChangeReceiver,
    /// The writer.
    pub band: BandHolder,
    /// The memory's erase is running.
    pub erasing: Input<Bit>,
    /// The writer is in a pass. A change below `band_line` is then in time for that pass, and asks
    /// for no other.
    pub passing: Input<Bit>,
    /// With `passing`: the line that the pass has reached, from the band's first.
    pub band_line: Input<Word>,
    /// A change has yet to be worked on.
    pub busy: Output<Bit>,
    slices: Const<Word>,
    slice_mask: Const<Word>,
    /// The first line from which a band reaches the bottom.
    bottom: Const<Word>,
    report: Reg<Word>,
    reported: Reg<Bit>,
    /// The report's distance below each band's first line. One above it wraps to a large number.
    below_first: Reg<Word>,
    below_next: Reg<Word>,
    in_first: Reg<Bit>,
    in_next: Reg<Bit>,
    /// The report is below `band_line`. A clock's lag is safe, as the memory was written before it.
    ahead: Reg<Bit>,
    /// The distances, and then the flags, are those of this report.
    measured: Reg<Bit>,
    judged: Reg<Bit>,
    first: Reg<Word>,
    changed: Reg<Bit>,
    next_first: Reg<Word>,
    next_waits: Reg<Bit>,
    sweeping: Reg<Bit>,
    from_top: Reg<Bit>,
    /// No report comes while the one before is still held.
    no_report_is_lost: Assertion,
}

impl BandQueue {
    /// For a panel of `height` lines, in bands of `slices`.
    ///
    /// Join `passing` and `band_line` to the writer's. Left open, they cost a pass more for each
    /// change of several lines.
    pub fn new(height: u32, slices: u32) -> Self {
        let line = || Reg::up_to(height - 1);
        let distance = || Reg::bits(bits_for(height) + 1).no_reset();
        let mut queue = Self {
            pinout: Pinout::exact().omit("passing").omit("band_line"),
            slices: Const::of(slices),
            slice_mask: Const::of(low_bits(bits_for(slices.saturating_sub(1)))),
            bottom: Const::of(height.saturating_sub(slices)),
            report: line().no_reset(),
            below_first: distance(),
            below_next: distance(),
            in_first: Reg::default().no_reset(),
            in_next: Reg::default().no_reset(),
            ahead: Reg::default().no_reset(),
            first: line(),
            next_first: line().no_reset(),
            ..Self::default()
        };
        queue.passing.connect();
        queue.band_line.connect();
        queue
    }
}

impl Logic for BandQueue {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, report, reported, measured, judged);
        dff_setup!(self, clock, below_first, below_next, in_first, in_next);
        dff_setup!(self, clock, first, changed, next_first, next_waits);
        dff_setup!(self, clock, ahead, sweeping, from_top);
        self.changes.hold.next = self.reported.q.val();
        self.band.first.next = self.first.q.val();
        self.band.changed.next = self.changed.q.val();
        self.band.waiting.next = self.next_waits.q.val() | self.sweeping.q.val();
        self.busy.next = self.band.waiting.val() | self.changed.q.val() | self.reported.q.val();

        self.below_first.d.next = self.report.q.val() - self.first.q.val();
        self.below_next.d.next = self.report.q.val() - self.next_first.q.val();
        self.in_first.d.next = self.below_first.q.val() < self.slices.val();
        self.in_next.d.next = self.below_next.q.val() < self.slices.val();
        self.ahead.d.next =
            (self.below_first.q.val() & self.slice_mask.val()) > self.band_line.val();
        self.measured.d.next = self.reported.q.val() & !self.band.take.val();
        self.judged.d.next = self.measured.q.val() & self.reported.q.val() & !self.band.take.val();

        if self.band.seen.val() {
            self.changed.d.next = false;
        }
        if self.reported.q.val() & self.judged.q.val() & !self.band.take.val() {
            if self.next_waits.q.val() {
                self.reported.d.next = !self.in_next.q.val();
            } else if self.in_first.q.val() & self.band.engaged.val() & !self.sweeping.q.val() {
                self.reported.d.next = false;
                if !(self.passing.val() & self.ahead.q.val()) {
                    self.changed.d.next = true;
                }
            } else {
                self.reported.d.next = false;
                self.next_first.d.next = self.report.q.val();
                self.next_waits.d.next = true;
            }
        }
        if self.changes.valid.val() {
            self.report.d.next = self.changes.row.val();
            self.reported.d.next = true;
        }
        if self.erasing.val() {
            self.reported.d.next = false;
        }

        if !self.from_top.q.val() & (self.first.q.val() >= self.bottom.val()) {
            self.sweeping.d.next = false;
        }
        if self.band.take.val() {
            if self.from_top.q.val() {
                self.first.d.next = 0.into();
                self.from_top.d.next = false;
            } else if self.sweeping.q.val() {
                self.first.d.next = self.first.q.val() + self.slices.val();
            } else {
                self.first.d.next = self.next_first.q.val();
                self.next_waits.d.next = false;
            }
        }
        if self.band.sweep.val() {
            self.sweeping.d.next = true;
            self.from_top.d.next = true;
        }

        self.no_report_is_lost.when.next = self.changes.valid.val();
        self.no_report_is_lost.holds.next = !self.reported.q.val();
    }
}
