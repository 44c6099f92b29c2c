//! The dots of e-paper that are moving.

use crate::blocks::size::index_bits;
use crate::hdl::prelude::*;

/// The entries that are kept free for the dots already in the pipeline.
const MARGIN: u32 = 16;

/// Holds the frames that each dot has yet to be driven, from one frame to the next.
///
/// Few dots move at once, so it stores runs of equal counts in a FIFO, in the order of the scan: each
/// as its last column and its count. A row with no moving dot has no entry. All counts fall together,
/// so only a dot that starts or turns round can make the list longer.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub(super) struct MoveList {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// No row is in hand.
    pub between_rows: Input<Bit>,
    /// The row in hand has entries.
    pub listed: Input<Bit>,
    /// Goes on to the next dot.
    pub step: Input<Bit>,
    /// The frames that the dot in hand had left after the last frame.
    pub had: Output<Word>,
    /// That dot ends its run, so a step now may be followed by none in the next clock.
    pub run_ends: Output<Bit>,
    /// The next entry is being read, so there may be no step in the next clock.
    pub waits: Output<Bit>,
    /// `has` is the next dot's.
    pub keep: Input<Bit>,
    /// The frames that it has left after this frame.
    pub has: Input<Word>,
    /// Ends a row in which a dot was driven.
    pub close: Input<Bit>,
    /// A dot may start or turn round.
    pub room: Output<Bit>,
    count_bits: Const<Word>,
    count_mask: Const<Word>,
    /// With all these bits set in the number of entries, the list is nearly full.
    crowded: Const<Word>,
    /// The moving dots.
    runs: Ram,
    head: Reg<Word>,
    tail: Reg<Word>,
    filling: Reg<Word>,
    has_room: Reg<Bit>,
    column: Reg<Word>,
    popping: Reg<Bit>,
    /// The run that is being gathered: its last column so far, and its count.
    run_end: Reg<Word>,
    run_count: Reg<Word>,
    gathering: Reg<Bit>,
    pushing: Reg<Bit>,
    entry: Reg<Word>,
    /// No entry is written over one that has yet to be read.
    never_overflows: Assertion,
}

impl MoveList {
    /// For rows of `width` dots and counts of `bits` bits. The `entries` are a power of two, from 32.
    pub fn new(width: u32, bits: u32, entries: u32) -> Self {
        let (column, place) = (
            || Reg::bits(index_bits(width)).no_reset(),
            || Reg::up_to(entries - 1),
        );
        Self {
            count_bits: Const::of(bits),
            count_mask: Const::of(low_bits(bits)),
            crowded: Const::hex(entries - MARGIN),
            runs: Ram::new(index_bits(width) + bits, entries),
            head: place(),
            tail: place(),
            filling: place(),
            column: column(),
            entry: Reg::bits(index_bits(width) + bits).no_reset(),
            run_end: column(),
            run_count: Reg::bits(bits).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for MoveList {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, head, tail, filling, has_room, column);
        dff_setup!(self, clock, popping, run_end, run_count, gathering);
        dff_setup!(self, clock, pushing, entry);
        clock!(self, clock, runs);

        // The last frame's runs.
        self.runs.read.next = true;
        self.runs.read_address.next = self.head.q.val();
        self.had.next = 0.into();
        if self.listed.val() {
            self.had.next = self.runs.read_data.val() & self.count_mask.val();
        }
        if self.step.val() {
            self.column.d.next = self.column.q.val() + 1;
        }
        self.run_ends.next = self.listed.val()
            & ((self.runs.read_data.val() >> self.count_bits.val()) == self.column.q.val());
        self.popping.d.next = self.step.val() & self.run_ends.val();
        if self.popping.q.val() {
            self.head.d.next = self.head.q.val() + 1;
        }
        self.waits.next = self.popping.q.val();

        // This frame's.
        self.pushing.d.next = self.close.val()
            | (self.keep.val()
                & self.gathering.q.val()
                & (self.has.val() != self.run_count.q.val()));
        self.runs.write.next = self.pushing.q.val();
        self.runs.write_address.next = self.tail.q.val();
        self.runs.write_data.next = self.entry.q.val();
        self.entry.d.next =
            (self.run_end.q.val() << self.count_bits.val()) | self.run_count.q.val();
        if self.pushing.q.val() {
            self.tail.d.next = self.tail.q.val() + 1;
        }
        if self.keep.val() {
            self.gathering.d.next = true;
            self.run_count.d.next = self.has.val();
            if self.gathering.q.val() {
                self.run_end.d.next = self.run_end.q.val() + 1;
            }
        }
        if self.between_rows.val() {
            self.column.d.next = 0.into();
            self.run_end.d.next = 0.into();
            self.gathering.d.next = false;
        }

        self.filling.d.next = self.tail.q.val() - self.head.q.val();
        self.has_room.d.next = (self.filling.q.val() & self.crowded.val()) != self.crowded.val();
        self.room.next = self.has_room.q.val();
        self.never_overflows.when.next = self.pushing.q.val();
        self.never_overflows.holds.next = self.filling.q.val() < (self.crowded.val() | 13);
    }
}
