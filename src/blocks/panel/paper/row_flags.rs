//! Which rows of e-paper have changed.

use crate::blocks::panel::storage::BandHolder;
use crate::blocks::ports::ChangeReceiver;
use crate::hdl::prelude::*;

/// Keeps a dirty flag for each row, and offers the whole panel as one band. The host never waits.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct RowFlags {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The lines that have changed.
    pub changes: ChangeReceiver,
    /// The writer.
    pub band: BandHolder,
    /// The row in hand.
    pub line: Input<Word>,
    /// Clears its flag. Hold it for two clocks, as a report may take the memory for one.
    pub clear: Input<Bit>,
    /// Its flag, a clock late.
    pub dirty: Output<Bit>,
    /// A row has changed since the last pass began.
    pub busy: Output<Bit>,
    /// The dirty flags.
    flags: Ram,
    changed: Reg<Bit>,
}

impl RowFlags {
    pub fn new(height: u32) -> Self {
        Self {
            flags: Ram::new(1, height),
            ..Self::default()
        }
    }
}

impl Logic for RowFlags {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, changed);
        clock!(self, clock, flags);
        self.flags.read.next = true;
        self.flags.read_address.next = self.line.val();
        self.flags.write.next = self.changes.valid.val() | self.clear.val();
        self.flags.write_data.next = bit_cast::<32, 1>(self.changes.valid.val().into());
        self.flags.write_address.next = self.line.val();
        if self.changes.valid.val() {
            self.flags.write_address.next = self.changes.row.val();
        }
        self.dirty.next = self.flags.read_data.val().get_bit(0);
        self.changes.hold.next = false;

        self.changed.d.next =
            self.changes.valid.val() | (self.changed.q.val() & !self.band.seen.val());
        self.band.first.next = 0.into();
        self.band.changed.next = self.changed.q.val();
        self.band.waiting.next = false;
        self.busy.next = self.changed.q.val();
    }
}
