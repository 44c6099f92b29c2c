//! The HD44780's address counter.

use crate::hdl::prelude::*;

/// Points into DDRAM or CGRAM, and skips the gaps between the lines of DDRAM.
///
/// From an address inside a gap, it counts without skipping until it reaches a line. A step must
/// come at least two clocks after any other change of the counter or the modes.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct AddressCounter {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Go to DDRAM address 0.
    pub home: Input<Bit>,
    /// Load the address in `instruction`.
    pub load: Input<Bit>,
    /// With `load`: 1aaaaaaa for DDRAM, or 01aaaaaa for CGRAM.
    pub instruction: Input<Word>,
    /// Move by one.
    pub step: Input<Bit>,
    /// With `step`: increment, rather than decrement.
    pub upward: Input<Bit>,
    /// DDRAM is two lines, at 0x00 and 0x40.
    pub split: Input<Bit>,
    /// A line has 40 cells, not 80.
    pub short_lines: Input<Bit>,
    /// The address.
    pub address: Output<Word>,
    /// The address is in CGRAM.
    pub in_glyphs: Output<Bit>,
    count: Reg<Word>,
    /// The address is in CGRAM.
    glyphs: Reg<Bit>,
    at_line_start: Reg<Bit>,
    at_line_end: Reg<Bit>,
    /// The start of the line on the other side of a gap.
    other_line: Node<Word>,
    moved: Node<Word>,
    /// A CGRAM address has six bits.
    stays_in_cgram: Assertion,
}

impl AddressCounter {
    /// A counter that resets to DDRAM address 0.
    pub fn new() -> Self {
        Self {
            count: Reg::bits(7),
            at_line_start: Reg::default().no_reset(),
            at_line_end: Reg::default().no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for AddressCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, glyphs, at_line_start, at_line_end);

        self.at_line_start.d.next = !self.glyphs.q.val()
            & ((self.count.q.val() & 0x3f) == 0)
            & (self.split.val() | !self.count.q.val().get_bit(6));
        self.at_line_end.d.next = self.count.q.val() == 0x4f;
        if self.short_lines.val() {
            self.at_line_end.d.next = !self.glyphs.q.val() & ((self.count.q.val() & 0x3f) == 0x27);
        }
        self.other_line.next = 0.into();
        if self.split.val() {
            self.other_line.next = !self.count.q.val() & 0x40;
        }

        self.moved.next = 0x7f.into();
        if self.upward.val() {
            self.moved.next = 1.into();
        }
        if self.step.val() {
            self.count.d.next = self.count.q.val() + self.moved.val();
            if self.glyphs.q.val() {
                self.count.d.next = (self.count.q.val() + self.moved.val()) & 0x3f;
            }
            if self.upward.val() & self.at_line_end.q.val() {
                self.count.d.next = self.other_line.val();
            }
            if !self.upward.val() & self.at_line_start.q.val() {
                self.count.d.next = 0x4f.into();
                if self.short_lines.val() {
                    self.count.d.next = self.other_line.val() | 0x27;
                }
            }
        }
        if self.load.val() {
            self.glyphs.d.next = !self.instruction.val().get_bit(7);
            self.count.d.next = (self.instruction.val() & 0x3f)
                | (self.instruction.val() & (self.instruction.val() >> 1) & 0x40);
        }
        if self.home.val() {
            self.glyphs.d.next = false;
            self.count.d.next = 0.into();
        }
        self.address.next = self.count.q.val();
        self.in_glyphs.next = self.glyphs.q.val();

        self.stays_in_cgram.when.next = self.glyphs.q.val();
        self.stays_in_cgram.holds.next = !self.count.q.val().get_bit(6);
    }
}
