//! From lines of pixels to the serial input of a segment driver.

use super::LineFollower;
use crate::blocks::ports::PixelSink;
use crate::hdl::prelude::*;

/// Shifts out the dots of one common line, leftmost first, as an HD44100 takes them.
///
/// `data` changes as `shift_clock` rises, and is to be taken as it falls, a tick later. A pixel
/// that is late stretches the low time. On folded glass a common serves two pixel lines, the
/// second from the lower half.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct SegmentShifter {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The common driver.
    pub line: LineFollower,
    /// The pixel source: one bit, and 1 is clear glass.
    pub pixels: PixelSink,
    /// CL2.
    pub shift_clock: Output<Bit>,
    /// The dot: 1 is dark.
    pub data: Output<Bit>,
    /// High for one clock after `data` has changed.
    pub shift: Output<Bit>,
    folded: Const<Bit>,
    fold: Const<Word>,
    /// High for one clock: ask the source for the line.
    starting: Reg<Bit>,
    /// The pixel line is the common's second.
    lower: Reg<Bit>,
    pixel_line: Reg<Word>,
    /// Pixels of the line remain to be taken.
    active: Reg<Bit>,
    /// High for one clock: take its pixel.
    taking: Reg<Bit>,
    /// The dot on `data` ends its pixel line.
    ending: Reg<Bit>,
    /// The shift clock is high.
    high: Reg<Bit>,
    /// The dot being shifted out is dark.
    dark: Reg<Bit>,
    /// The whole line has been shifted out.
    done: Reg<Bit>,
    /// The shift clock rests low whenever the line may be latched.
    rests_when_loaded: Assertion,
}

impl SegmentShifter {
    /// For glass of `commons` common lines.
    pub fn new(commons: u32, folded: bool) -> Self {
        Self {
            folded: Const::new(folded),
            fold: Const::of(commons),
            pixel_line: Reg::up_to((commons << u32::from(folded)) - 1).no_reset(),
            high: Reg::default().pin(),
            dark: Reg::default().pin(),
            ..Self::default()
        }
    }
}

impl Logic for SegmentShifter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, starting, lower, pixel_line, active, taking);
        dff_setup!(self, clock, ending, high, dark, done);

        self.starting.d.next = false;
        self.taking.d.next = false;
        if self.line.tick.val() {
            self.high.d.next = false;
            self.ending.d.next = false;
            if self.active.q.val() & self.pixels.valid.val() & !self.high.q.val() {
                self.high.d.next = true;
                self.dark.d.next = !self.pixels.pixel.val().get_bit(0);
                self.taking.d.next = true;
                self.ending.d.next = self.pixels.last.val();
            }
            if self.ending.q.val() {
                self.active.d.next = false;
                if self.folded.val() & !self.lower.q.val() {
                    self.lower.d.next = true;
                    self.starting.d.next = true;
                } else {
                    self.done.d.next = true;
                }
            }
        }
        if self.starting.q.val() {
            self.active.d.next = true;
        }
        if self.line.fetch.val() {
            self.starting.d.next = true;
            self.lower.d.next = false;
            self.done.d.next = false;
        }

        self.pixels.line.next = self.line.common.val();
        if self.folded.val() {
            self.pixel_line.d.next = self.line.common.val();
            if self.active.q.val() {
                self.pixel_line.d.next = self.line.common.val() + self.fold.val();
            }
            self.pixels.line.next = self.pixel_line.q.val();
        }
        self.pixels.start.next = self.starting.q.val();
        self.pixels.ready.next = self.taking.q.val();
        self.line.loaded.next = self.done.q.val();
        self.shift_clock.next = self.high.q.val();
        self.data.next = self.dark.q.val();
        self.shift.next = self.taking.q.val();

        self.rests_when_loaded.when.next = self.done.q.val();
        self.rests_when_loaded.holds.next = !self.high.q.val()
            & !self.active.q.val()
            & !self.starting.q.val()
            & !self.ending.q.val();
    }
}
