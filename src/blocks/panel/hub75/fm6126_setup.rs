//! The start-up of FM6126A column drivers.

use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

/// Register 1, first bit on the left: full current.
const CURRENT: u16 = 0x7fff;
/// Register 2: outputs enabled.
const OUTPUTS: u16 = 0x0040;

/// Supplies the two register writes without which an FM6126A stays dark.
///
/// Each is a whole row of one 16-bit word, repeated for every chip. The latch pin is high for the
/// last 11 shift clocks of the first write, and the last 12 of the second.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Fm6126Setup {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The shifter accepts `data` and `latch`. Never high in consecutive clocks.
    pub taken: Input<Bit>,
    /// The shifter has finished a row.
    pub finished: Input<Bit>,
    /// High from reset until both writes are finished.
    pub active: Output<Bit>,
    /// The next bit.
    pub data: Output<Bit>,
    /// The latch pin is high for that bit.
    pub latch: Output<Bit>,
    first_word: Const<Word>,
    second_word: Const<Word>,
    first_latch: Const<Word>,
    second_latch: Const<Word>,
    columns: WrapCounter,
    word: Node<Word>,
    /// The first write is finished.
    on_second: Reg<Bit>,
    running: Reg<Bit>,
    next_data: Reg<Bit>,
    next_latch: Reg<Bit>,
}

impl Fm6126Setup {
    /// For rows of `width` pixels, a multiple of 16.
    pub fn new(width: u32) -> Self {
        Self {
            first_word: Const::of(CURRENT.reverse_bits().into()),
            second_word: Const::of(OUTPUTS.reverse_bits().into()),
            first_latch: Const::of(width.saturating_sub(11)),
            second_latch: Const::of(width.saturating_sub(12)),
            columns: WrapCounter::new(width),
            running: Reg::high(),
            ..Self::default()
        }
    }
}

impl Logic for Fm6126Setup {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, on_second, running, next_data, next_latch);
        clock!(self, clock, columns);
        self.columns.step.next = self.taken.val();
        self.columns.clear.next = false;
        self.word.next = self.first_word.val();
        self.next_latch.d.next = self.columns.value.val() >= self.first_latch.val();
        if self.on_second.q.val() {
            self.word.next = self.second_word.val();
            self.next_latch.d.next = self.columns.value.val() >= self.second_latch.val();
        }
        self.next_data.d.next = ((self.word.val() >> (self.columns.value.val() & 15)) & 1).any();
        if self.finished.val() {
            self.on_second.d.next = true;
            self.running.d.next = !self.on_second.q.val();
        }
        self.active.next = self.running.q.val();
        self.data.next = self.next_data.q.val();
        self.latch.next = self.next_latch.q.val();
    }
}
