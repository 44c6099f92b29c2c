//! The common-line counter and the common driver.

use crate::blocks::WrapCounter;
use crate::blocks::panel::words::word_widths;
use crate::hdl::prelude::*;

interface! {
    /// The common driver's end of its link to the segment shifter.
    LineLeader =>
    /// The segment shifter's end of its link to the common driver.
    LineFollower,
    forward {
        /// High for one clock in each half period of the shift clock.
        tick: Bit,
        /// Shift out the dots of `common`. High for one clock, when the shifter is idle.
        fetch: Bit,
        /// The common line to be selected next.
        common: Word,
    }
    backward {
        /// All of its dots are shifted out. Low from the clock after `fetch`.
        loaded: Bit,
    }
}

/// Selects each common line in turn for the same time, while the next one's dots are shifted out.
///
/// A line's time ends with a pulse on `latch`. As that falls, the next common is selected and the
/// polarity may change. The glass is switched on and off only between pairs of frames, so every dot
/// has had both polarities for equally long. In reset nothing is selected and `lit` is low.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct CommonDriver {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Display memory is fit to show. Scanning starts then, and only reset stops it.
    pub started: Input<Bit>,
    /// The host wants the glass lit.
    pub display_on: Input<Bit>,
    /// The polarity of the next frame's first line. The two frames of a pair must differ.
    pub frame_polarity: Input<Bit>,
    /// The segment shifter. A line that is not loaded in time keeps the last one selected.
    pub line: LineLeader,
    /// One bit for each common line: 1 selects it.
    pub commons: Vec<Output<Word>>,
    /// CL1: the segments take their new dots as this falls.
    pub latch: Output<Bit>,
    /// M: the polarity of the drive.
    pub polarity: Output<Bit>,
    /// The bias supply may be on.
    pub lit: Output<Bit>,
    /// The pins change at the next clock.
    pub turn: Output<Bit>,
    /// With `turn`: `lit` will be high.
    pub lights: Output<Bit>,
    /// High for one clock between a frame's last pixel and the next frame's first.
    pub frame_done: Output<Bit>,
    inverts_lines: Const<Bit>,
    word_index: Vec<Const<Word>>,
    pace: WrapCounter,
    /// The ticks of a line's time.
    timer: WrapCounter,
    /// The common-line counter.
    counter: WrapCounter,
    /// The scan has started.
    running: Reg<Bit>,
    /// High for one clock: shift out the next line's dots.
    fetching: Reg<Bit>,
    line_ends: Node<Bit>,
    latching: Reg<Bit>,
    /// High for one clock: change to the next common line.
    turning: Reg<Bit>,
    /// The next common is a frame's first.
    first: Reg<Bit>,
    /// The next frame is the second of its pair.
    odd: Reg<Bit>,
    /// The display is on, as sampled once in a pair of frames.
    lit_next: Reg<Bit>,
    /// The same, for the line on the glass.
    lit_now: Reg<Bit>,
    /// The polarity of the drive.
    inverted: Reg<Bit>,
    frame_ended: Reg<Bit>,
    /// A single 1 enters at each lit frame's start, and leaves at its end.
    selected: Vec<Reg<Word>>,
    carry: Vec<Node<Word>>,
    /// The common whose turn it is.
    shown: Reg<Word>,
    expected: Vec<Node<Word>>,
    as_expected: Node<Bit>,
    last_common: Const<Word>,
    /// Exactly one common line is selected while the glass is lit, and none while it is not.
    one_common_at_a_time: Assertion,
    /// The counter is one line ahead of the glass, which is lit only for whole frames.
    commons_follow_the_counter: Assertion,
}

impl CommonDriver {
    /// Each of `commons` lines lasts `line_ticks` ticks of `tick_clocks` clocks.
    /// Both are at least 2. If `inverts_lines`, the polarity changes with each line of a frame.
    pub fn new(commons: u32, tick_clocks: u32, line_ticks: u32, inverts_lines: bool) -> Self {
        let words = commons.div_ceil(32) as usize;
        Self {
            commons: signals(words),
            inverts_lines: Const::new(inverts_lines),
            word_index: (0..words as u32).map(Const::of).collect(),
            pace: WrapCounter::new(tick_clocks),
            timer: WrapCounter::new(line_ticks),
            counter: WrapCounter::new(commons),
            latching: Reg::default().pin(),
            first: Reg::high(),
            lit_now: Reg::default().pin(),
            inverted: Reg::default().pin(),
            selected: word_widths(commons)
                .map(|bits| Reg::bits(bits).pin())
                .collect(),
            carry: signals(words + 1),
            shown: Reg::up_to(commons - 1).reset_to(commons - 1),
            expected: signals(words),
            last_common: Const::of(commons - 1),
            ..Self::default()
        }
    }
}

impl Logic for CommonDriver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, running, fetching, latching, turning, first, odd
        );
        dff_setup!(self, clock, lit_next, lit_now, inverted, frame_ended, shown);
        clock!(self, clock, pace, timer, counter);

        // A line's time.
        self.pace.step.next = true;
        self.pace.clear.next = false;
        self.line_ends.next = self.pace.last.val() & self.timer.last.val() & self.line.loaded.val();
        self.timer.step.next = self.pace.last.val() & !self.timer.last.val();
        self.timer.clear.next = self.line_ends.val() | !self.running.q.val();
        self.turning.d.next = self.pace.last.val() & self.latching.q.val();
        if self.line_ends.val() {
            self.latching.d.next = true;
        }
        self.frame_ended.d.next = self.line_ends.val() & self.counter.last.val();
        self.running.d.next = self.running.q.val() | self.started.val();
        self.fetching.d.next = self.turning.q.val() | (self.started.val() & !self.running.q.val());

        // The turn to the next line.
        self.counter.step.next = self.turning.q.val();
        self.counter.clear.next = false;
        if self.turning.q.val() {
            self.latching.d.next = false;
            self.first.d.next = self.counter.last.val();
            self.lit_now.d.next = self.lit_next.q.val();
            self.inverted.d.next = self.inverted.q.val() ^ self.inverts_lines.val();
            if self.first.q.val() {
                self.inverted.d.next = self.frame_polarity.val();
                self.odd.d.next = !self.odd.q.val();
            }
            self.shown.d.next = self.counter.value.val();
        } else if self.first.q.val() & !self.odd.q.val() {
            self.lit_next.d.next = self.display_on.val();
        }
        self.carry[0].next = bit_cast::<32, 1>((self.first.q.val() & self.lit_next.q.val()).into());
        for k in 0..self.selected.len() {
            dff_setup!(self, clock, selected[k]);
            self.carry[k + 1].next = self.selected[k].q.val() >> 31;
            if self.turning.q.val() {
                self.selected[k].d.next = (self.selected[k].q.val() << 1) | self.carry[k].val();
            }
            self.commons[k].next = self.selected[k].q.val();
        }

        self.line.tick.next = self.pace.last.val();
        self.line.fetch.next = self.fetching.q.val();
        self.line.common.next = self.counter.value.val();
        self.latch.next = self.latching.q.val();
        self.polarity.next = self.inverted.q.val();
        self.lit.next = self.lit_now.q.val();
        self.turn.next = self.turning.q.val();
        self.lights.next = self.lit_next.q.val();
        self.frame_done.next = self.frame_ended.q.val();

        self.as_expected.next = true;
        for k in 0..self.selected.len() {
            self.expected[k].next = 0.into();
            if (self.shown.q.val() >> 5) == self.word_index[k].val() {
                self.expected[k].next =
                    bit_cast::<32, 1>(self.lit_now.q.val().into()) << (self.shown.q.val() & 31);
            }
            if self.selected[k].q.val() != self.expected[k].val() {
                self.as_expected.next = false;
            }
        }
        self.one_common_at_a_time.holds.next = self.as_expected.val();
        self.commons_follow_the_counter.holds.next = (self.first.q.val()
            & (self.counter.value.val() == 0)
            & (self.shown.q.val() == self.last_common.val()))
            | (!self.first.q.val()
                & (self.counter.value.val() == self.shown.q.val() + 1)
                & (self.lit_next.q.val() == self.lit_now.q.val()));
    }
}
