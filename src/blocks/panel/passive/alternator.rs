//! What alternates from line to line and from frame to frame.

use super::PolaritySequence;
use crate::hdl::prelude::*;

/// Chooses each line's drive polarity, and which way its PWM count runs.
///
/// Every frame has the same pattern of polarities, or its opposite, so the two cancel at each pixel
/// whatever the number of lines. The outputs are new two clocks after `next_line`.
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
    /// The polarity of a frame's first line.
    sequence: PolaritySequence,
    odd_frame: Reg<Bit>,
    odd_line: Reg<Bit>,
    lines_left: Reg<Word>,
    /// The polarity turns over with the next line.
    turn_due: Reg<Bit>,
    /// The polarity is the opposite of that of the frame's first line.
    turned: Reg<Bit>,
}

impl Alternator {
    /// `inversion_lines` has `bits` bits, and a still picture cancels in `round` frames.
    pub fn new(bits: u32, round: u32) -> Self {
        Self {
            sequence: PolaritySequence::new(round),
            lines_left: Reg::bits(bits),
            ..Self::default()
        }
    }
}

impl Logic for Alternator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, odd_frame, odd_line);
        dff_setup!(self, clock, lines_left, turn_due, turned);
        clock!(self, clock, sequence);
        self.sequence.step.next = self.next_line.val() & self.first.val();
        self.turn_due.d.next = (self.lines_left.q.val() == 1) & self.inversion_lines.val().any();
        if self.next_line.val() {
            self.odd_line.d.next = !self.odd_line.q.val();
            self.turned.d.next = self.turned.q.val() ^ self.turn_due.q.val();
            self.lines_left.d.next = self.lines_left.q.val() - 1;
            if self.turn_due.q.val() | self.first.val() {
                self.lines_left.d.next = self.inversion_lines.val();
            }
            if self.first.val() {
                self.odd_frame.d.next = !self.odd_frame.q.val();
                self.odd_line.d.next = false;
                self.turned.d.next = false;
            }
        }
        self.polarity.next = self.turned.q.val() ^ self.sequence.polarity.val();
        self.down.next = (self.by_line.val() & self.odd_line.q.val())
            ^ (self.by_frame.val() & self.odd_frame.q.val());
    }
}
