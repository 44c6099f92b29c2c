//! Fetches rows ahead of a raster.

use super::ports::{FetchMaster, LineVerdict, RowChooser};
use crate::blocks::ports::{PixelSink, PixelSource};
use crate::hdl::prelude::*;

/// Keeps the line buffer full of the rows that come next, from the top of each frame down.
///
/// A line whose row has not come when it starts is blank. Rows that are no longer wanted are
/// skipped, and each frame starts afresh. The first frame after reset is not shown.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Prefetcher {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The pixel source.
    pub source: PixelSink,
    /// The same pixels, for the panel driver.
    pub pixels: PixelSource,
    /// The panel has taken a frame's last pixel.
    pub frame_done: Input<Bit>,
    /// The rows' addresses.
    pub rows: RowChooser,
    /// The bus reader.
    pub fetch: FetchMaster,
    /// The line buffer.
    pub line: LineVerdict,
    /// The buffer has had a vertical blanking in which to fill.
    pub started: Output<Bit>,
    /// High for one clock: a line has begun without its row.
    pub underran: Output<Bit>,
    /// High for one clock: the bus gave an error.
    pub refused: Output<Bit>,
    row_count: Const<Word>,
    /// The rows that the line buffer holds.
    slots: Const<Word>,
    slot_mask: Const<Word>,
    /// The row of the latest line.
    shown: Reg<Word>,
    /// The row being fetched, or else the next to be.
    ahead: Reg<Word>,
    fetching: Reg<Bit>,
    /// A frame has ended, and the next waits for the fetch that is under way.
    restarting: Reg<Bit>,
    /// The two flags below are up to date.
    compared: Reg<Bit>,
    has_room: Reg<Bit>,
    is_behind: Reg<Bit>,
    /// For each slot: its row met a bus error.
    spoiled: Reg<Word>,
    /// A line began in the last clock.
    began: Reg<Bit>,
    /// Its row had not come by then.
    is_missing: Reg<Bit>,
    is_blank: Reg<Bit>,
    was_late: Reg<Bit>,
    is_started: Reg<Bit>,
    is_idle: Node<Bit>,
    acts: Node<Bit>,
    is_late: Node<Bit>,
    slot_bit: Node<Word>,
    one: Const<Word>,
    /// No row is fetched over the one that is being shown.
    shown_row_is_left_alone: Assertion,
    /// No row is fetched from past the picture's end.
    stays_in_the_picture: Assertion,
    /// A line of this frame has been shown from memory.
    in_frame: Reg<Bit>,
    /// The address changes between frames only.
    no_frame_mixes_addresses: Assertion,
}

impl Prefetcher {
    /// For `rows` rows, of which the buffer holds `slots`: a power of two, from 2 to 32.
    pub fn new(rows: u32, slots: u32) -> Self {
        Self {
            row_count: Const::of(rows),
            slots: Const::of(slots),
            slot_mask: Const::of(slots - 1),
            shown: Reg::up_to(rows - 1),
            ahead: Reg::up_to(rows),
            restarting: Reg::high(),
            has_room: Reg::default().no_reset(),
            is_behind: Reg::default().no_reset(),
            is_missing: Reg::default().no_reset(),
            spoiled: Reg::bits(slots).no_reset(),
            is_blank: Reg::high(),
            one: Const::of(1),
            ..Self::default()
        }
    }
}

impl Logic for Prefetcher {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, shown, ahead, fetching, restarting, compared);
        dff_setup!(self, clock, has_room, is_behind, spoiled, began, is_blank);
        dff_setup!(self, clock, was_late, is_started, in_frame, is_missing);
        self.source.start.next = self.pixels.start.val();
        self.source.line.next = self.pixels.line.val();
        self.source.ready.next = self.pixels.ready.val();
        self.pixels.valid.next = self.source.valid.val();
        self.pixels.pixel.next = self.source.pixel.val();
        self.pixels.last.next = self.source.last.val();

        // The next row.
        self.is_idle.next = !self.fetching.q.val() & !self.restarting.q.val();
        self.has_room.d.next = (self.ahead.q.val() != self.row_count.val())
            & (self.ahead.q.val() < self.shown.q.val() + self.slots.val());
        self.is_behind.d.next = self.ahead.q.val() < self.shown.q.val();
        self.acts.next = self.compared.q.val() & self.has_room.q.val() & self.is_idle.val();
        self.compared.d.next = self.is_idle.val() & !self.acts.val();
        if self.acts.val() {
            self.fetching.d.next = !self.is_behind.q.val();
        }
        if (self.acts.val() & self.is_behind.q.val())
            | (self.fetching.q.val() & self.fetch.ready.val())
        {
            self.ahead.d.next = self.ahead.q.val() + 1;
        }
        self.slot_bit.next = self.one.val() << (self.ahead.q.val() & self.slot_mask.val());
        if self.fetching.q.val() & self.fetch.ready.val() {
            self.fetching.d.next = false;
            self.spoiled.d.next = self.spoiled.q.val() & !self.slot_bit.val();
            if self.fetch.error.val() {
                self.spoiled.d.next = self.spoiled.q.val() | self.slot_bit.val();
            }
        }
        self.rows.renew.next = self.restarting.q.val() & !self.fetching.q.val();
        if self.rows.renew.val() {
            self.restarting.d.next = false;
            self.ahead.d.next = 0.into();
        }
        self.rows.row.next = self.ahead.q.val();
        self.fetch.valid.next = self.fetching.q.val();
        self.fetch.address.next = self.rows.address.val();
        self.fetch.slot.next = self.ahead.q.val() & self.slot_mask.val();
        self.refused.next = self.fetching.q.val() & self.fetch.ready.val() & self.fetch.error.val();

        // The line.
        self.began.d.next = self.pixels.start.val();
        if self.pixels.start.val() {
            self.shown.d.next = self.pixels.line.val();
            self.is_blank.d.next = true;
        }
        self.is_missing.d.next =
            self.restarting.q.val() | (self.ahead.q.val() <= self.pixels.line.val());
        self.is_late.next = self.restarting.q.val() | self.is_missing.q.val();
        self.was_late.d.next = self.began.q.val() & self.is_late.val() & self.is_started.q.val();
        if self.began.q.val() & !self.pixels.start.val() {
            self.is_blank.d.next = self.is_late.val()
                | (self.spoiled.q.val() >> (self.shown.q.val() & self.slot_mask.val())).get_bit(0);
        }
        if self.frame_done.val() {
            self.restarting.d.next = true;
            self.shown.d.next = 0.into();
            self.is_blank.d.next = true;
            self.is_started.d.next = true;
        }
        self.line.slot.next = self.shown.q.val() & self.slot_mask.val();
        self.line.blank.next = self.is_blank.q.val();
        self.started.next = self.is_started.q.val();
        self.underran.next = self.was_late.q.val();

        self.shown_row_is_left_alone.when.next = self.fetching.q.val() & !self.is_blank.q.val();
        self.shown_row_is_left_alone.holds.next = self.fetch.slot.val() != self.line.slot.val();
        self.stays_in_the_picture.when.next = self.fetching.q.val();
        self.stays_in_the_picture.holds.next = self.ahead.q.val() < self.row_count.val();
        self.in_frame.d.next =
            (self.in_frame.q.val() | !self.is_blank.q.val()) & !self.frame_done.val();
        self.no_frame_mixes_addresses.when.next = self.rows.renew.val();
        self.no_frame_mixes_addresses.holds.next = !self.in_frame.q.val() & self.is_blank.q.val();
    }
}
