//! The colour palette of JP2002108308A, for pixels that pass one at a time.

use crate::hdl::prelude::*;

/// Turns a pixel of 3 + 3 + 2 bits into three levels, through 8 + 8 + 4 entries. It takes a clock.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Palette {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The entries: eight of red, eight of green, then four of blue.
    pub entry: Vec<Input<Word>>,
    /// `pixel` is new in this clock. It cannot be made to wait.
    pub valid: Input<Bit>,
    /// The pixel, with red in the top bits.
    pub pixel: Input<Word>,
    /// `levels` is new in this clock.
    pub levels_valid: Output<Bit>,
    /// The levels, with red in the top bits.
    pub levels: Output<Word>,
    bits: Const<Word>,
    eight: Vec<Const<Word>>,
    four: Vec<Const<Word>>,
    red: Reg<Word>,
    green: Reg<Word>,
    blue: Reg<Word>,
    /// A pixel came at the last clock.
    full: Reg<Bit>,
}

impl Palette {
    /// For entries of `bits` bits.
    pub fn new(bits: u32) -> Self {
        let level = || Reg::bits(bits).no_reset();
        Self {
            entry: signals(20),
            bits: Const::of(bits),
            eight: (0..8).map(Const::of).collect(),
            four: (0..4).map(Const::of).collect(),
            red: level(),
            green: level(),
            blue: level(),
            ..Self::default()
        }
    }
}

impl Logic for Palette {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, red, green, blue, full);
        self.red.d.next = 0.into();
        self.green.d.next = 0.into();
        self.blue.d.next = 0.into();
        for k in 0..self.eight.len() {
            if ((self.pixel.val() >> 5) & 7) == self.eight[k].val() {
                self.red.d.next = self.entry[k].val();
            }
            if ((self.pixel.val() >> 2) & 7) == self.eight[k].val() {
                self.green.d.next = self.entry[k + 8].val();
            }
        }
        for k in 0..self.four.len() {
            if (self.pixel.val() & 3) == self.four[k].val() {
                self.blue.d.next = self.entry[k + 16].val();
            }
        }
        self.full.d.next = self.valid.val();
        self.levels_valid.next = self.full.q.val();
        self.levels.next = (((self.red.q.val() << self.bits.val()) | self.green.q.val())
            << self.bits.val())
            | self.blue.q.val();
    }
}
