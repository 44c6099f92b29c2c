//! Rotation and mirroring, on the host's side of the framebuffer.

use crate::blocks::ports::{MemoryMaster, MemorySlave};
use crate::hdl::prelude::*;

/// Where the words of the host's picture go.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turn {
    /// The host's rows, and the words of each.
    pub rows: u32,
    pub words: u32,
    pub reverses_rows: bool,
    pub reverses_words: bool,
    /// Whether each column of words then becomes a row.
    pub transposes: bool,
    /// Whether two 16-bit words of such a row then share one of 32 bits.
    pub pairs: bool,
}

/// Moves each word of the host's picture to where scan-out will come to it. It takes a clock.
///
/// The padding after a row has no place: a write there is dropped, and a read gives any word.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub(crate) struct AddressTurner {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The host's accesses.
    pub host: MemorySlave,
    /// The same, in the panel's order.
    pub memory: MemoryMaster,
    last_row: Const<Word>,
    last_word: Const<Word>,
    reverses_rows: Const<Bit>,
    reverses_words: Const<Bit>,
    transposes: Const<Bit>,
    pairs: Const<Bit>,
    /// The host's row and word, counted from the end that the panel comes to first.
    row: Reg<Word>,
    word: Reg<Word>,
    /// They are in the picture, or the access is an erase.
    has_place: Reg<Bit>,
    /// They are those of the access in hand.
    asked: Reg<Bit>,
}

impl AddressTurner {
    pub fn new(turn: Turn) -> Self {
        Self {
            last_row: Const::of(turn.rows - 1),
            last_word: Const::of(turn.words - 1),
            reverses_rows: Const::new(turn.reverses_rows),
            reverses_words: Const::new(turn.reverses_words),
            transposes: Const::new(turn.transposes),
            pairs: Const::new(turn.pairs),
            row: Reg::up_to(turn.rows - 1).no_reset(),
            word: Reg::up_to(turn.words - 1).no_reset(),
            has_place: Reg::default().no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for AddressTurner {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, row, word, has_place, asked);
        self.row.d.next = self.host.row.val();
        if self.reverses_rows.val() {
            self.row.d.next = self.last_row.val() - self.host.row.val();
        }
        self.word.d.next = self.host.column.val();
        if self.reverses_words.val() {
            self.word.d.next = self.last_word.val() - self.host.column.val();
        }
        self.has_place.d.next = self.host.erase.val()
            | ((self.host.row.val() <= self.last_row.val())
                & (self.host.column.val() <= self.last_word.val()));
        self.host.ready.next =
            self.memory.ready.val() | (self.asked.q.val() & !self.has_place.q.val());
        self.asked.d.next = self.host.valid.val() & !self.host.ready.val();

        self.memory.valid.next =
            self.host.valid.val() & self.asked.q.val() & self.has_place.q.val();
        self.memory.write.next = self.host.write.val();
        self.memory.erase.next = self.host.erase.val();
        self.memory.lanes.next = self.host.lanes.val();
        self.memory.write_data.next = self.host.write_data.val();
        self.host.read_data.next = self.memory.read_data.val();
        self.memory.row.next = self.row.q.val();
        self.memory.column.next = self.word.q.val();
        if self.transposes.val() {
            self.memory.row.next = self.word.q.val();
            self.memory.column.next = self.row.q.val();
        }
        if self.pairs.val() {
            self.memory.column.next = self.row.q.val() >> 1;
            self.memory.write_data.next =
                (self.host.write_data.val() << 16) | (self.host.write_data.val() & 0xffff);
            self.memory.lanes.next = self.host.lanes.val() & 3;
            if self.row.q.val().get_bit(0) {
                self.memory.lanes.next = (self.host.lanes.val() & 3) << 2;
                self.host.read_data.next = self.memory.read_data.val() >> 16;
            }
        }
    }
}
