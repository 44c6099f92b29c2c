//! The start-up of column drivers that have registers.

use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

/// Supplies the register writes without which some column drivers stay dark.
///
/// Each is a whole row of one 16-bit word, repeated for every chip. The number of its last shift
/// clocks for which the latch pin is high names the register.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct ChipSetup {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The shifter accepts `data` and `latch`. Never high in consecutive clocks.
    pub taken: Input<Bit>,
    /// The shifter has finished a row.
    pub finished: Input<Bit>,
    /// High from reset until every write is finished.
    pub active: Output<Bit>,
    /// The next bit.
    pub data: Output<Bit>,
    /// The latch pin is high for that bit.
    pub latch: Output<Bit>,
    /// Each write's word, with its first bit lowest.
    words: Vec<Const<Word>>,
    /// The first column of each for which the latch is high.
    latches: Vec<Const<Word>>,
    columns: WrapCounter,
    word: Node<Word>,
    /// One-hot: the write in hand.
    write: Reg<Word>,
    running: Reg<Bit>,
    next_data: Reg<Bit>,
    next_latch: Reg<Bit>,
}

impl ChipSetup {
    /// For rows of `width` pixels, a multiple of 16. Each write has its word and its latched clocks.
    pub fn new(width: u32, writes: &[(u16, u32)]) -> Self {
        Self {
            words: writes
                .iter()
                .map(|write| Const::hex(write.0.reverse_bits().into()))
                .collect(),
            latches: writes
                .iter()
                .map(|write| Const::of(width - write.1))
                .collect(),
            columns: WrapCounter::new(width),
            write: Reg::bits(writes.len() as u32).reset_to(1),
            running: Reg::high(),
            ..Self::default()
        }
    }
}

impl Logic for ChipSetup {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, write, running, next_data, next_latch);
        clock!(self, clock, columns);
        self.columns.step.next = self.taken.val();
        self.columns.clear.next = false;
        self.word.next = 0.into();
        self.next_latch.d.next = false;
        for k in 0..self.words.len() {
            if self.write.q.val().get_bit(k) {
                self.word.next = self.words[k].val();
                self.next_latch.d.next = self.columns.value.val() >= self.latches[k].val();
            }
            if self.finished.val() {
                self.running.d.next = self.running.q.val() & !self.write.q.val().get_bit(k);
            }
        }
        self.next_data.d.next = ((self.word.val() >> (self.columns.value.val() & 15)) & 1).any();
        if self.finished.val() {
            self.write.d.next = self.write.q.val() << 1;
        }
        self.active.next = self.running.q.val();
        self.data.next = self.next_data.q.val();
        self.latch.next = self.next_latch.q.val();
    }
}
