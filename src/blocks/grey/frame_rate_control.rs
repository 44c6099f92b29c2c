//! Grey by frame-rate control.

use crate::hdl::prelude::*;

/// Gives each pixel a threshold that takes every value from 1 to m - 1 once in m - 1 frames.
///
/// A pixel that is on while `threshold <= level` is on in exactly `level` of those frames. The
/// threshold is a phase with its bits reversed, which spreads those frames evenly. The phase also
/// moves on from each pixel to the next and from each line to the next, so that any m - 1
/// neighbours in a line hold every threshold, and a flat grey is equally bright in every frame.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct FrameRateControl {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Go on to the next line.
    pub next_line: Input<Bit>,
    /// With `next_line`: it is a frame's first.
    pub first: Input<Bit>,
    /// Go to the line's first pixel. At least a clock after `next_line`.
    pub restart: Input<Bit>,
    /// Go on to the next pixel.
    pub next_pixel: Input<Bit>,
    /// This pixel's threshold.
    pub threshold: Output<Word>,
    period: Const<Word>,
    line_step: Const<Word>,
    line_wrap: Const<Word>,
    from: Vec<Const<Word>>,
    reversed: Node<Word>,
    frame_phase: Reg<Word>,
    line_phase: Reg<Word>,
    phase: Reg<Word>,
    /// No phase is zero, so black is never on.
    phases_are_not_zero: Assertion,
}

impl FrameRateControl {
    /// For levels of `bits` bits, from 1 to 8.
    pub fn new(bits: u32) -> Self {
        let period = low_bits(bits);
        // About the root of the period, which keeps like phases furthest apart. As a power of two
        // it shares no factor with the period.
        let line_step = 1 << (bits / 2);
        let phase = || Reg::bits(bits).reset_to(1);
        Self {
            period: Const::of(period),
            line_step: Const::of(line_step),
            line_wrap: Const::of(period - line_step),
            from: (0..bits).map(Const::of).collect(),
            frame_phase: phase(),
            line_phase: phase(),
            phase: phase(),
            ..Self::default()
        }
    }
}

impl Logic for FrameRateControl {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, frame_phase, line_phase, phase);
        if self.next_line.val() {
            self.line_phase.d.next = self.line_phase.q.val() + self.line_step.val();
            if self.line_phase.q.val() > self.line_wrap.val() {
                self.line_phase.d.next = self.line_phase.q.val() - self.line_wrap.val();
            }
            if self.first.val() {
                self.line_phase.d.next = self.frame_phase.q.val();
                self.frame_phase.d.next = self.frame_phase.q.val() + 1;
                if self.frame_phase.q.val() == self.period.val() {
                    self.frame_phase.d.next = 1.into();
                }
            }
        }
        if self.next_pixel.val() {
            self.phase.d.next = self.phase.q.val() + 1;
            if self.phase.q.val() == self.period.val() {
                self.phase.d.next = 1.into();
            }
        }
        if self.restart.val() {
            self.phase.d.next = self.line_phase.q.val();
        }

        self.reversed.next = 0.into();
        for k in 0..self.from.len() {
            self.reversed.next =
                (self.reversed.val() << 1) | ((self.phase.q.val() >> self.from[k].val()) & 1);
        }
        self.threshold.next = self.reversed.val();
        self.phases_are_not_zero.holds.next = self.phase.q.val().any()
            & self.line_phase.q.val().any()
            & self.frame_phase.q.val().any();
    }
}
