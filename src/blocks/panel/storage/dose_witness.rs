//! The dose memory's assertions. They cost no logic.

use crate::blocks::size::index_bits;
use crate::hdl::prelude::*;

/// Checks the dose memory's requests, and follows the count of one arbitrary pixel.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub(super) struct DoseWitness {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Work on `line` begins.
    pub start: Input<Bit>,
    /// The clearing of every count begins.
    pub wipe: Input<Bit>,
    /// The line.
    pub line: Input<Word>,
    /// The line is only looked at.
    pub survey: Input<Bit>,
    /// Its pixels get all their stages at once.
    pub whole: Input<Bit>,
    /// Work is under way.
    pub busy: Input<Bit>,
    /// The state machine is idle.
    pub idle: Input<Bit>,
    /// A pixel is compared with its count.
    pub judge: Input<Bit>,
    /// It is its line's last.
    pub held_last: Input<Bit>,
    /// Its count before.
    pub had: Input<Word>,
    /// Its count after.
    pub has: Input<Word>,
    /// The watched pixel.
    pub pixel_x: Output<Word>,
    pub pixel_y: Output<Word>,
    height: Const<Word>,
    last_x: Const<Word>,
    /// Any one pixel, and the stages that it has had since its erase.
    watched_x: Reg<Word>,
    watched_y: Reg<Word>,
    watched_stages: Reg<Word>,
    at_watched: Node<Bit>,
    x: Reg<Word>,
    /// The line and the modes, as they were at `start`.
    job: Reg<Word>,
    asked: Node<Word>,
    wiped: Reg<Bit>,
    /// Work begins only when the last is over, and a line only after a wipe.
    work_is_in_turn: Assertion,
    /// The line exists, and it and the modes are held until it is over.
    work_is_steady: Assertion,
    /// The source gives pixels only for a line that was begun, and marks the last.
    lines_are_whole: Assertion,
    /// A pixel's count comes back from memory as it was left.
    counts_are_kept: Assertion,
}

impl DoseWitness {
    /// For counts of `bits` bits.
    pub fn new(width: u32, height: u32, bits: u32) -> Self {
        Self {
            height: Const::of(height),
            last_x: Const::of(width - 1),
            watched_x: Reg::arbitrary(index_bits(width), 2 % width),
            watched_y: Reg::arbitrary(index_bits(height), 4 % height),
            watched_stages: Reg::bits(bits),
            x: Reg::up_to(width),
            job: Reg::bits(bits_for(height) + 2),
            ..Self::default()
        }
    }
}

impl Logic for DoseWitness {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, watched_x, watched_y, watched_stages);
        dff_setup!(self, clock, x, job, wiped);

        self.pixel_x.next = self.watched_x.q.val();
        self.pixel_y.next = self.watched_y.q.val();
        self.asked.next = (self.line.val() << 2)
            | (bit_cast::<32, 1>(self.survey.val().into()) << 1)
            | bit_cast::<32, 1>(self.whole.val().into());
        self.at_watched.next = self.judge.val()
            & (self.x.q.val() == self.watched_x.q.val())
            & (self.line.val() == self.watched_y.q.val());
        if self.judge.val() {
            self.x.d.next = self.x.q.val() + 1;
        }
        if self.at_watched.val() {
            self.watched_stages.d.next = self.has.val();
        }
        if self.idle.val() {
            self.x.d.next = 0.into();
            self.job.d.next = self.asked.val();
        }
        if self.wipe.val() {
            self.wiped.d.next = true;
            self.watched_stages.d.next = 0.into();
        }
        self.work_is_in_turn.when.next = self.start.val() | self.wipe.val();
        self.work_is_in_turn.holds.next =
            !self.busy.val() & (self.wiped.q.val() | !self.start.val());
        self.work_is_steady.when.next = !self.idle.val();
        self.work_is_steady.holds.next =
            (self.asked.val() == self.job.q.val()) & (self.line.val() < self.height.val());
        self.lines_are_whole.when.next = self.judge.val();
        self.lines_are_whole.holds.next =
            self.held_last.val() == (self.x.q.val() == self.last_x.val());
        self.counts_are_kept.when.next = self.at_watched.val() & !self.whole.val();
        self.counts_are_kept.holds.next = self.had.val() == self.watched_stages.q.val();
    }
}
