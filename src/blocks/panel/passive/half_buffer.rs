//! The line buffer of a dual-scan panel.

use crate::hdl::prelude::*;

/// Keeps the dots of the upper half's line, and gives them out beside the lower half's, a clock
/// after those come.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct HalfBuffer {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// A half's line begins. Never with `valid`.
    pub restart: Input<Bit>,
    /// The dots are the upper half's.
    pub upper: Input<Bit>,
    /// `dots` is new in this clock. It cannot be made to wait.
    pub valid: Input<Bit>,
    /// A pixel's dots.
    pub dots: Input<Word>,
    /// `upper_dots` and `lower_dots` are new in this clock.
    pub pair_valid: Output<Bit>,
    /// The upper half's pixel.
    pub upper_dots: Output<Word>,
    /// The lower half's pixel.
    pub lower_dots: Output<Word>,
    column: Reg<Word>,
    lower: Reg<Word>,
    /// A dot of the lower half came at the last clock.
    full: Reg<Bit>,
    /// The line buffer: the dots of the upper half's line, by column.
    buffer: Ram,
}

impl HalfBuffer {
    /// For `width` pixels of `channels` dots.
    pub fn new(width: u32, channels: u32) -> Self {
        Self {
            column: Reg::up_to(width - 1).no_reset(),
            lower: Reg::bits(channels).no_reset(),
            buffer: Ram::new(channels, width),
            ..Self::default()
        }
    }
}

impl Logic for HalfBuffer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, column, lower, full);
        clock!(self, clock, buffer);
        if self.valid.val() {
            self.column.d.next = self.column.q.val() + 1;
        }
        if self.restart.val() {
            self.column.d.next = 0.into();
        }
        self.buffer.write.next = self.valid.val() & self.upper.val();
        self.buffer.write_address.next = self.column.q.val();
        self.buffer.write_data.next = self.dots.val();
        self.buffer.read.next = self.valid.val() & !self.upper.val();
        self.buffer.read_address.next = self.column.q.val();
        self.lower.d.next = self.dots.val();
        self.full.d.next = self.valid.val() & !self.upper.val();
        self.pair_valid.next = self.full.q.val();
        self.upper_dots.next = self.buffer.read_data.val();
        self.lower_dots.next = self.lower.q.val();
    }
}
