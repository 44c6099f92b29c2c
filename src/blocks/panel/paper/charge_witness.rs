//! E-paper's DC balance, as assertions. They cost no logic.

use crate::blocks::size::index_bits;
use crate::hdl::prelude::*;

/// Sums the drive of one arbitrary dot, from the clear that follows a reset.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub(super) struct ChargeWitness {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// No row is in hand.
    pub between_rows: Input<Bit>,
    /// The row.
    pub line: Input<Word>,
    /// A clock before `valid`: the dot is to be white.
    pub level: Input<Bit>,
    /// The row's next dot goes to the panel.
    pub valid: Input<Bit>,
    /// It is driven.
    pub driven: Input<Bit>,
    /// The drive is towards white.
    pub lightens: Input<Bit>,
    /// The clear of unknown glass begins.
    pub afresh: Input<Bit>,
    /// The frames of a move, less one.
    pub repeats: Input<Word>,
    /// The writer has work left.
    pub writing: Input<Bit>,
    watched_x: Reg<Word>,
    watched_y: Reg<Word>,
    x: Reg<Word>,
    at_watched: Node<Bit>,
    was_white: Reg<Bit>,
    is_white: Reg<Bit>,
    /// Its darkening frames, less its lightening frames.
    net: Reg<Word>,
    /// No dot is driven past white or past black.
    drive_stays_between_white_and_black: Assertion,
    /// At rest, a dot's net drive is exactly its colour's.
    drive_ends_as_the_colours: Assertion,
}

impl ChargeWitness {
    /// For moves of up to `frames`.
    pub fn new(width: u32, height: u32, frames: u32) -> Self {
        Self {
            watched_x: Reg::arbitrary(index_bits(width), 2 % width),
            watched_y: Reg::arbitrary(index_bits(height), 4 % height),
            x: Reg::up_to(width),
            is_white: Reg::high(),
            net: Reg::up_to(frames),
            ..Self::default()
        }
    }
}

impl Logic for ChargeWitness {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, watched_x, watched_y, x, was_white, is_white, net
        );
        self.at_watched.next = self.valid.val()
            & (self.x.q.val() == self.watched_x.q.val())
            & (self.line.val() == self.watched_y.q.val());
        self.was_white.d.next = self.level.val();
        if self.valid.val() {
            self.x.d.next = self.x.q.val() + 1;
        }
        if self.between_rows.val() {
            self.x.d.next = 0.into();
        }
        if self.at_watched.val() {
            self.is_white.d.next = self.was_white.q.val();
            if self.driven.val() & self.lightens.val() {
                self.net.d.next = self.net.q.val() - 1;
            } else if self.driven.val() {
                self.net.d.next = self.net.q.val() + 1;
            }
        }
        if self.afresh.val() {
            self.net.d.next = 0.into();
        }
        self.drive_stays_between_white_and_black.when.next =
            self.at_watched.val() & self.driven.val();
        self.drive_stays_between_white_and_black.holds.next = (self.lightens.val()
            & self.net.q.val().any())
            | (!self.lightens.val() & (self.net.q.val() <= self.repeats.val()));
        self.drive_ends_as_the_colours.when.next = !self.writing.val();
        self.drive_ends_as_the_colours.holds.next = (self.is_white.q.val()
            & (self.net.q.val() == 0))
            | (!self.is_white.q.val() & (self.net.q.val() == self.repeats.val() + 1));
    }
}
