//! What alternates from line to line and from frame to frame.

use crate::hdl::prelude::*;

/// Chooses each line's drive polarity, and which way its PWM count runs.
///
/// Every frame has the same pattern of polarities, or its opposite, so the two cancel at each pixel
/// whatever the number of lines. Frame-rate control repeats in an odd number of frames, so each of
/// its frames is shown both ways. `by_frame` repeats in two, so the polarity then turns over in
/// every second frame. The outputs are new in the clock after `next_line`.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Alternator {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Go on to the next line. Never in two clocks running.
    pub next_line: Input<Bit>,
    /// With `next_line`: it is a frame's first.
    pub first: Input<Bit>,
    /// Turn the polarity over after every this many lines of a frame. Zero is never.
    pub inversion_lines: Input<Word>,
    /// Count up and down on alternate lines.
    pub by_line: Input<Bit>,
    /// Count up and down in alternate frames.
    pub by_frame: Input<Bit>,
    /// The line's polarity.
    pub polarity: Output<Bit>,
    /// The line's PWM count runs down.
    pub down: Output<Bit>,
    /// The low bits of the number of the frame.
    frames: Reg<Word>,
    odd_line: Reg<Bit>,
    lines_left: Reg<Word>,
    /// The polarity turns over with the next line.
    turn_due: Reg<Bit>,
    /// The polarity is the opposite of that of the frame's first line.
    turned: Reg<Bit>,
}

impl Alternator {
    /// `inversion_lines` has `bits` bits.
    pub fn new(bits: u32) -> Self {
        Self {
            frames: Reg::bits(2),
            lines_left: Reg::bits(bits),
            ..Self::default()
        }
    }
}

impl Logic for Alternator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, frames, odd_line, lines_left, turn_due, turned);
        self.turn_due.d.next = (self.lines_left.q.val() == 1) & self.inversion_lines.val().any();
        if self.next_line.val() {
            self.odd_line.d.next = !self.odd_line.q.val();
            self.turned.d.next = self.turned.q.val() ^ self.turn_due.q.val();
            self.lines_left.d.next = self.lines_left.q.val() - 1;
            if self.turn_due.q.val() | self.first.val() {
                self.lines_left.d.next = self.inversion_lines.val();
            }
            if self.first.val() {
                self.frames.d.next = self.frames.q.val() + 1;
                self.odd_line.d.next = false;
                self.turned.d.next = false;
            }
        }
        self.polarity.next = self.turned.q.val() ^ self.frames.q.val().get_bit(0);
        if self.by_frame.val() {
            self.polarity.next = self.turned.q.val() ^ self.frames.q.val().get_bit(1);
        }
        self.down.next = (self.by_line.val() & self.odd_line.q.val())
            ^ (self.by_frame.val() & self.frames.q.val().get_bit(0));
    }
}
