//! The frame-timing generator of JP2002108308A.

use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

/// The sizes of a [`FrameTiming`], and its settings after reset.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FrameShape {
    /// The core's clocks in a cycle of the oscillator: at least [`FrameTiming::LEAST_PRESCALE`].
    pub prescale: u32,
    /// The panel's lines.
    pub lines: u32,
    /// Whether fewer lines can be driven. If not, `first_line` and `driven_lines` are ignored.
    pub partial: bool,
    /// The cycles of the oscillator for which a row that is passed by lasts, or 0 if none ever is.
    pub skip_cycles: u32,
    /// The bits of `options`.
    pub option_bits: u32,
    /// The divider.
    pub divider: u32,
    /// The clocks per line.
    pub clocks: u32,
    /// The first line.
    pub first_line: u32,
    /// The driven lines.
    pub driven_lines: u32,
    /// The options.
    pub options: u32,
}

/// Scans at oscillator / (divider x clocks per line x driven lines) frames a second.
///
/// It runs one line ahead: the next line is fetched while the current one is displayed. The
/// settings are sampled together as a frame's last line begins, and apply to the whole next frame.
/// Every setting is safe: zero counts as one, and the scan stops at the panel's last line. A line
/// is extended by whole line clocks while `fetching` is high. It is also extended while
/// `modulating` is high.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct FrameTiming {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Enables the scan. Once high it must stay so until reset.
    pub run: Input<Bit>,
    /// Defers new settings, so that several can be changed atomically.
    pub hold: Input<Bit>,
    /// Oscillator cycles in a line clock.
    pub divider: Input<Word>,
    /// Line clocks in a line.
    pub clocks: Input<Word>,
    /// The first line to drive, from 0.
    pub first_line: Input<Word>,
    /// How many lines to drive.
    pub driven_lines: Input<Word>,
    /// Any other settings that must change between frames.
    pub options: Input<Word>,
    /// The next line is not ready. It must rise in the clock after `fetch`.
    pub fetching: Input<Bit>,
    /// The line needs another line clock. It must settle in the clock after `step`.
    pub modulating: Input<Bit>,
    /// Make every line clock and line as short as it can be.
    pub hurry: Input<Bit>,
    /// The row driver must pass a row by before the next line. It must settle in the clock after `fetch`.
    pub behind: Input<Bit>,
    /// High for one clock as each cycle of the oscillator begins.
    pub tick: Output<Bit>,
    /// High for one clock as each line clock begins.
    pub step: Output<Bit>,
    /// With `step`: `next_line` becomes `line`.
    pub line_start: Output<Bit>,
    /// With `step`, in place of `line_start`: the row driver passes a row by.
    pub skip: Output<Bit>,
    /// With `line_start`: it is a frame's first.
    pub frame_start: Output<Bit>,
    /// With `line_start`: it is a frame's last.
    pub frame_ending: Output<Bit>,
    /// Two clocks after `line_start`: the outputs that describe the next line have been updated.
    pub fetch: Output<Bit>,
    /// The line being displayed.
    pub line: Output<Word>,
    /// The line to be shown next.
    pub next_line: Output<Word>,
    /// The line to be shown next is a frame's first.
    pub next_first: Output<Bit>,
    /// The options for the line to be shown next.
    pub next_options: Output<Word>,
    /// The `first_line` that has been sampled for that line's frame.
    pub next_first_line: Output<Word>,
    /// The `driven_lines` likewise.
    pub next_driven_lines: Output<Word>,
    /// For assertions: the clocks since the oscillator's cycle began.
    pub phase: Output<Word>,
    partial: Const<Bit>,
    last_line: Const<Word>,
    skip_cycles: Const<Word>,
    oscillator: WrapCounter,
    divider_taken: Reg<Word>,
    clocks_taken: Reg<Word>,
    first_taken: Reg<Word>,
    driven_taken: Reg<Word>,
    options_taken: Reg<Word>,
    /// The divider for the line being displayed.
    divider_now: Reg<Word>,
    cycles_left: Reg<Word>,
    clocks_left: Reg<Word>,
    lines_left: Reg<Word>,
    /// The line clock ends with this cycle of the oscillator.
    last_cycle: Reg<Bit>,
    /// The line may end with this line clock.
    last_clock: Reg<Bit>,
    /// The line to be shown next is a frame's last.
    next_last: Reg<Bit>,
    /// A cycle of the oscillator begins.
    ticked: Reg<Bit>,
    /// A line clock begins.
    stepped: Reg<Bit>,
    /// A line begins.
    started: Reg<Bit>,
    /// A row that is passed by begins.
    skipped: Reg<Bit>,
    /// A row is being passed by, which cannot be hurried.
    skipping: Reg<Bit>,
    line_ends: Node<Bit>,
    /// A frame's last line began a clock ago.
    wrapped: Reg<Bit>,
    /// A line began a clock ago, so the next is chosen.
    advancing: Reg<Bit>,
    /// The next line has just been chosen.
    advanced: Reg<Bit>,
    /// The line being displayed.
    shown: Reg<Word>,
    /// The line to be shown next.
    coming: Reg<Word>,
    coming_first: Reg<Bit>,
    /// Once started, the oscillator keeps running.
    oscillator_never_stops: Assertion,
    /// Only lines that the panel has are fetched and shown.
    lines_exist: Assertion,
    /// No line begins before its pixels are ready and the one before is complete.
    no_line_is_cut_short: Assertion,
}

impl FrameTiming {
    /// The fewest clocks in a cycle of the oscillator.
    pub const LEAST_PRESCALE: u32 = 4;
    /// The bits of `divider`.
    pub const DIVIDER_BITS: u32 = 6;
    /// The bits of `clocks`.
    pub const CLOCKS_BITS: u32 = 8;

    /// A generator with the sizes and reset values of `shape`.
    pub fn new(shape: FrameShape) -> Self {
        let last = shape.lines - 1;
        Self {
            partial: Const::new(shape.partial),
            last_line: Const::of(last),
            skip_cycles: Const::of(shape.skip_cycles),
            oscillator: WrapCounter::new(shape.prescale),
            divider_taken: Reg::bits(Self::DIVIDER_BITS).reset_to(shape.divider),
            clocks_taken: Reg::bits(Self::CLOCKS_BITS).reset_to(shape.clocks),
            first_taken: Reg::up_to(last).reset_to(shape.first_line),
            driven_taken: Reg::up_to(shape.lines).reset_to(shape.driven_lines),
            options_taken: Reg::bits(shape.option_bits).reset_to(shape.options),
            divider_now: Reg::bits(Self::DIVIDER_BITS).reset_to(shape.divider),
            cycles_left: Reg::up_to(low_bits(Self::DIVIDER_BITS).max(shape.skip_cycles)),
            clocks_left: Reg::bits(Self::CLOCKS_BITS),
            lines_left: Reg::up_to(shape.lines),
            shown: Reg::up_to(last),
            coming: Reg::up_to(last).reset_to(last),
            ..Self::default()
        }
    }
}

impl Logic for FrameTiming {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, divider_taken, clocks_taken, options_taken);
        dff_setup!(self, clock, first_taken, driven_taken, divider_now);
        dff_setup!(self, clock, cycles_left, clocks_left, lines_left);
        dff_setup!(self, clock, last_cycle, last_clock, next_last);
        dff_setup!(self, clock, ticked, stepped, started, wrapped);
        dff_setup!(self, clock, skipped, skipping);
        dff_setup!(
            self,
            clock,
            advancing,
            advanced,
            shown,
            coming,
            coming_first
        );
        clock!(self, clock, oscillator);
        self.oscillator.step.next = self.run.val();
        self.oscillator.clear.next = false;

        // Each flag has a cycle of the oscillator in which to settle.
        self.last_cycle.d.next =
            !(self.cycles_left.q.val() >> 1).any() | (self.hurry.val() & !self.skipping.q.val());
        self.last_clock.d.next =
            (!(self.clocks_left.q.val() >> 1).any() | self.hurry.val()) & !self.modulating.val();
        self.next_last.d.next = (self.coming.q.val() == self.last_line.val())
            | (self.partial.val() & !(self.lines_left.q.val() >> 1).any());
        self.ticked.d.next = self.oscillator.last.val();
        self.stepped.d.next = self.oscillator.last.val() & self.last_cycle.q.val();
        self.line_ends.next = self.oscillator.last.val()
            & self.last_cycle.q.val()
            & self.last_clock.q.val()
            & !self.fetching.val();
        self.started.d.next = self.line_ends.val() & !self.behind.val();
        self.skipped.d.next = self.line_ends.val() & self.behind.val();
        if self.stepped.q.val() {
            self.skipping.d.next = self.skipped.q.val();
        }
        self.advancing.d.next = self.started.q.val();
        self.advanced.d.next = self.advancing.q.val();
        self.wrapped.d.next = self.started.q.val() & self.next_last.q.val();

        if self.ticked.q.val() {
            self.cycles_left.d.next = self.cycles_left.q.val() - 1;
            if self.stepped.q.val() {
                self.cycles_left.d.next = self.divider_now.q.val();
            }
            if self.started.q.val() {
                self.cycles_left.d.next = self.divider_taken.q.val();
            }
            if self.skipped.q.val() {
                self.cycles_left.d.next = self.skip_cycles.val();
            }
        }
        if self.stepped.q.val() & !self.last_clock.q.val() & self.clocks_left.q.val().any() {
            self.clocks_left.d.next = self.clocks_left.q.val() - 1;
        }
        if self.skipped.q.val() {
            self.clocks_left.d.next = 0.into();
        }
        if self.started.q.val() {
            self.divider_now.d.next = self.divider_taken.q.val();
            self.clocks_left.d.next = self.clocks_taken.q.val();
            self.shown.d.next = self.coming.q.val();
        }
        if self.started.q.val() & self.next_last.q.val() & !self.hold.val() {
            self.divider_taken.d.next = self.divider.val();
            self.clocks_taken.d.next = self.clocks.val();
            self.first_taken.d.next = self.first_line.val();
            self.driven_taken.d.next = self.driven_lines.val();
            self.options_taken.d.next = self.options.val();
        }
        if self.advancing.q.val() {
            self.coming_first.d.next = self.wrapped.q.val();
            self.coming.d.next = self.coming.q.val() + 1;
            self.lines_left.d.next = self.lines_left.q.val() - 1;
            if self.wrapped.q.val() {
                self.lines_left.d.next = self.driven_taken.q.val();
                self.coming.d.next = 0.into();
                if self.partial.val() {
                    self.coming.d.next = self.first_taken.q.val();
                    if self.first_taken.q.val() > self.last_line.val() {
                        self.coming.d.next = self.last_line.val();
                    }
                }
            }
        }

        self.tick.next = self.ticked.q.val();
        self.step.next = self.stepped.q.val();
        self.line_start.next = self.started.q.val();
        self.skip.next = self.skipped.q.val();
        self.frame_start.next = self.started.q.val() & self.coming_first.q.val();
        self.frame_ending.next = self.started.q.val() & self.next_last.q.val();
        self.fetch.next = self.advanced.q.val();
        self.line.next = self.shown.q.val();
        self.next_line.next = self.coming.q.val();
        self.next_first.next = self.coming_first.q.val();
        self.next_options.next = self.options_taken.q.val();
        self.next_first_line.next = self.first_taken.q.val();
        self.next_driven_lines.next = self.driven_taken.q.val();

        self.phase.next = self.oscillator.value.val();
        self.oscillator_never_stops.when.next = self.oscillator.value.val().any();
        self.oscillator_never_stops.holds.next = self.run.val();
        self.lines_exist.holds.next = (self.coming.q.val() <= self.last_line.val())
            & (self.shown.q.val() <= self.last_line.val());
        self.no_line_is_cut_short.when.next = self.started.q.val();
        self.no_line_is_cut_short.holds.next =
            self.stepped.q.val() & !self.fetching.val() & !self.modulating.val();
    }
}
