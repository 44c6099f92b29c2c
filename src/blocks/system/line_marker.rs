//! Reports the rows that the host says it has changed.

use crate::blocks::ports::{ChangeSender, MemorySlave};
use crate::hdl::prelude::*;

/// Reports a run of rows as dirty, for a picture whose writes the core cannot see.
///
/// The host's word has the first row in its low half, and the number that follow in its high half.
/// Rows past the last are ignored. The next word waits until the run is over.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct LineMarker {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The host's writes to the register.
    pub host: MemorySlave,
    /// The dirty rows.
    pub changes: ChangeSender,
    /// A run is being reported.
    pub busy: Output<Bit>,
    last_row: Const<Word>,
    row_mask: Const<Word>,
    accepted: Reg<Bit>,
    marking: Reg<Bit>,
    reporting: Reg<Bit>,
    row: Reg<Word>,
    /// The rows of the run after this one.
    left: Reg<Word>,
    accepts: Node<Bit>,
    /// Only rows of the picture are reported.
    stays_in_the_picture: Assertion,
}

impl LineMarker {
    /// For `rows` rows.
    pub fn new(rows: u32) -> Self {
        Self {
            last_row: Const::of(rows - 1),
            row_mask: Const::hex(0xffff),
            row: Reg::up_to(rows - 1).no_reset(),
            left: Reg::bits(16).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for LineMarker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, accepted, marking, reporting, row, left);
        self.accepts.next = self.host.valid.val() & !self.marking.q.val() & !self.accepted.q.val();
        self.accepted.d.next = self.accepts.val();
        self.reporting.d.next =
            self.marking.q.val() & !self.reporting.q.val() & !self.changes.hold.val();
        if self.reporting.q.val() {
            self.row.d.next = self.row.q.val() + 1;
            self.left.d.next = self.left.q.val() - 1;
            self.marking.d.next =
                self.left.q.val().any() & (self.row.q.val() != self.last_row.val());
        }
        if self.accepts.val() {
            self.row.d.next = self.host.write_data.val();
            self.left.d.next = self.host.write_data.val() >> 16;
            self.marking.d.next =
                (self.host.write_data.val() & self.row_mask.val()) <= self.last_row.val();
        }
        self.host.ready.next = self.accepted.q.val();
        self.host.read_data.next = 0.into();
        self.changes.valid.next = self.reporting.q.val();
        self.changes.row.next = self.row.q.val();
        self.busy.next = self.marking.q.val();

        self.stays_in_the_picture.when.next = self.marking.q.val() | self.reporting.q.val();
        self.stays_in_the_picture.holds.next =
            self.marking.q.val() & (self.row.q.val() <= self.last_row.val());
    }
}
