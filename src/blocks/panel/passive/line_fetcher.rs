//! Reads a line at the pace of the column drivers.

use crate::blocks::ports::PixelSink;
use crate::hdl::prelude::*;

/// The times that a [`LineFetcher`] keeps, in clocks. Each is at least one.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FetchPace {
    /// From `go` until the line is asked for.
    pub lead: u32,
    /// The least from one pixel to the next.
    pub pixel: u32,
    /// From the last pixel until `busy` falls.
    pub tail: u32,
}

impl FetchPace {
    /// Gathers the three times.
    pub fn new(lead: u32, pixel: u32, tail: u32) -> Self {
        Self { lead, pixel, tail }
    }
}

#[derive(Copy, Clone, Debug, PartialEq, LogicState)]
enum Stage {
    Idle,
    Lead,
    Fetch,
    Tail,
}

/// Takes a line from the pixel source no faster than the columns can be shifted, so that nothing
/// after it ever has to wait.
///
/// For a dual-scan panel it first takes the line of the upper half, as fast as that comes.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct LineFetcher {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The pixel source.
    pub source: PixelSink,
    /// Fetch a line. Never while `busy`.
    pub go: Input<Bit>,
    /// The line, which must hold while `busy`.
    pub line: Input<Word>,
    /// From the clock after `go` until the tail is over.
    pub busy: Output<Bit>,
    /// A line, or a half's line, begins.
    pub restart: Output<Bit>,
    /// The pixels are the upper half's.
    pub upper: Output<Bit>,
    /// `pixel` is new in this clock.
    pub valid: Output<Bit>,
    /// The pixel.
    pub pixel: Output<Word>,
    lead_clocks: Const<Word>,
    gap: Const<Word>,
    tail_clocks: Const<Word>,
    half: Const<Word>,
    stage: Reg<Stage>,
    /// The clocks left of the lead, the tail, or the gap between pixels.
    left: Reg<Word>,
    in_upper: Reg<Bit>,
    lower_line: Reg<Word>,
    start: Reg<Bit>,
    ready: Reg<Bit>,
    /// A pixel was taken at the last clock.
    taken: Reg<Bit>,
    /// The pixel on offer a clock ago.
    held: Reg<Word>,
    /// A line is never asked for before the one before is complete.
    one_line_at_a_time: Assertion,
}

impl LineFetcher {
    /// For pixels of `bits` bits. `half` is the first line of a dual-scan panel's lower half, or 0.
    pub fn new(pace: FetchPace, bits: u32, half: u32) -> Self {
        Self {
            lead_clocks: Const::of(pace.lead),
            gap: Const::of(pace.pixel - 1),
            tail_clocks: Const::of(pace.tail),
            half: Const::of(half),
            left: Reg::up_to(pace.lead.max(pace.pixel - 1).max(pace.tail)).no_reset(),
            lower_line: Reg::up_to((2 * half).saturating_sub(1)).no_reset(),
            held: Reg::bits(bits).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for LineFetcher {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stage, left, in_upper, lower_line);
        dff_setup!(self, clock, start, ready, taken, held);
        self.upper.next = self.in_upper.q.val() & self.half.val().any();
        self.start.d.next = false;
        self.left.d.next = self.left.q.val() - 1;
        match self.stage.q.val() {
            Stage::Idle => {
                self.left.d.next = self.lead_clocks.val();
                if self.go.val() {
                    self.in_upper.d.next = true;
                    self.stage.d.next = Stage::Lead;
                }
            }
            Stage::Lead => {
                if self.left.q.val() == 1 {
                    self.start.d.next = true;
                    self.ready.d.next = true;
                    self.stage.d.next = Stage::Fetch;
                }
            }
            Stage::Fetch => {
                if self.ready.q.val() {
                    self.left.d.next = self.gap.val();
                    if self.source.valid.val() {
                        self.ready.d.next = self.upper.val() | !self.gap.val().any();
                        if self.source.last.val() {
                            self.ready.d.next = false;
                            self.left.d.next = self.tail_clocks.val();
                            self.stage.d.next = Stage::Tail;
                        }
                    }
                } else if self.left.q.val() == 1 {
                    self.ready.d.next = true;
                }
            }
            Stage::Tail => {
                if self.left.q.val() == 1 {
                    self.stage.d.next = Stage::Idle;
                    if self.upper.val() {
                        self.in_upper.d.next = false;
                        self.start.d.next = true;
                        self.ready.d.next = true;
                        self.stage.d.next = Stage::Fetch;
                    }
                }
            }
        }

        self.lower_line.d.next = self.line.val() + self.half.val();
        self.source.line.next = self.line.val();
        if self.half.val().any() & !self.upper.val() {
            self.source.line.next = self.lower_line.q.val();
        }
        self.source.start.next = self.start.q.val();
        self.source.ready.next = self.ready.q.val();
        self.taken.d.next = self.ready.q.val() & self.source.valid.val();
        self.held.d.next = self.source.pixel.val();
        self.busy.next = self.stage.q.val() != Stage::Idle;
        self.restart.next = self.start.q.val();
        self.valid.next = self.taken.q.val();
        self.pixel.next = self.held.q.val();
        self.one_line_at_a_time.when.next = self.go.val();
        self.one_line_at_a_time.holds.next = !self.busy.val();
    }
}
