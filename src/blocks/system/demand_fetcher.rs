//! Fetches each row when a panel that can wait asks for it.

use super::ports::{FetchMaster, LineVerdict, RowChooser};
use crate::blocks::WrapCounter;
use crate::blocks::ports::{PixelSink, PixelSource};
use crate::hdl::prelude::*;

/// Holds each line back until its row is in the line buffer.
///
/// The wait is limited, so that a bus that hangs cannot stop the panel's driver. The line is then
/// blank.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct DemandFetcher {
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
    /// Reset is over.
    pub started: Output<Bit>,
    /// High for one clock: a line has begun without its row.
    pub underran: Output<Bit>,
    /// High for one clock: the bus gave an error.
    pub refused: Output<Bit>,
    /// The host's address has been written.
    pub moved: Input<Bit>,
    /// Changes whenever the glass needs every line again: after a blank one, or a new address.
    pub edition: Output<Bit>,
    framed: Const<Bit>,
    /// The driver has asked for this line, and is kept waiting.
    waiting: Reg<Bit>,
    wanted: Reg<Word>,
    patience: WrapCounter,
    fetching: Reg<Bit>,
    fetched: Reg<Word>,
    /// The row being fetched is the one that the driver waits for.
    is_wanted: Reg<Bit>,
    /// A frame has ended, and the host's address has yet to be taken up.
    renewing: Reg<Bit>,
    releases: Reg<Bit>,
    is_blank: Reg<Bit>,
    is_started: Reg<Bit>,
    editions: Reg<Bit>,
    begins: Node<Bit>,
    arrives: Node<Bit>,
    /// No row is fetched over the one that is being shown.
    shown_row_is_left_alone: Assertion,
}

impl DemandFetcher {
    /// For `rows` rows, each waited for at most `patience` clocks. If the panel is `framed`, the
    /// address changes between its frames, and otherwise between any two lines.
    pub fn new(rows: u32, patience: u32, framed: bool) -> Self {
        Self {
            framed: Const::new(framed),
            wanted: Reg::up_to(rows - 1).no_reset(),
            patience: WrapCounter::new(patience),
            fetched: Reg::up_to(rows - 1).no_reset(),
            is_blank: Reg::high(),
            ..Self::default()
        }
    }
}

impl Logic for DemandFetcher {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, waiting, wanted, fetching, fetched, is_wanted);
        dff_setup!(
            self, clock, renewing, releases, is_blank, is_started, editions
        );
        clock!(self, clock, patience);
        self.source.start.next = self.releases.q.val();
        self.source.line.next = self.wanted.q.val();
        self.source.ready.next = self.pixels.ready.val();
        self.pixels.valid.next = self.source.valid.val();
        self.pixels.pixel.next = self.source.pixel.val();
        self.pixels.last.next = self.source.last.val();

        self.rows.renew.next =
            !self.fetching.q.val() & (self.renewing.q.val() | !self.framed.val());
        self.renewing.d.next =
            self.frame_done.val() | (self.renewing.q.val() & self.fetching.q.val());
        self.begins.next = self.waiting.q.val() & !self.fetching.q.val();
        self.arrives.next = self.is_wanted.q.val() & self.fetch.ready.val();
        if self.fetch.ready.val() {
            self.fetching.d.next = false;
        }
        if self.begins.val() {
            self.fetching.d.next = true;
            self.fetched.d.next = self.wanted.q.val();
            self.is_wanted.d.next = true;
        }
        self.patience.step.next = true;
        self.patience.clear.next = !self.waiting.q.val();
        self.releases.d.next =
            self.arrives.val() | (self.waiting.q.val() & self.patience.last.val());
        self.underran.next = self.waiting.q.val() & self.patience.last.val() & !self.arrives.val();
        self.refused.next = self.fetching.q.val() & self.fetch.ready.val() & self.fetch.error.val();
        if self.arrives.val() | self.patience.last.val() {
            self.waiting.d.next = false;
            self.is_wanted.d.next = false;
        }
        if self.arrives.val() {
            self.is_blank.d.next = self.fetch.error.val();
        }
        if self.pixels.start.val() {
            self.waiting.d.next = true;
            self.wanted.d.next = self.pixels.line.val();
            self.is_blank.d.next = true;
        }

        self.rows.row.next = self.fetched.q.val();
        self.fetch.valid.next = self.fetching.q.val();
        self.fetch.address.next = self.rows.address.val();
        self.fetch.slot.next = 0.into();
        self.line.slot.next = 0.into();
        self.line.blank.next = self.is_blank.q.val();
        self.is_started.d.next = true;
        self.started.next = self.is_started.q.val();
        self.editions.d.next = self.editions.q.val()
            ^ (self.moved.val() | (self.releases.q.val() & self.is_blank.q.val()));
        self.edition.next = self.editions.q.val();

        self.shown_row_is_left_alone.when.next = self.fetching.q.val();
        self.shown_row_is_left_alone.holds.next = self.is_blank.q.val();
    }
}
