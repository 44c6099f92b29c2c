//! The drive voltage and bias of a partial display.

use crate::hdl::prelude::*;

/// Changes the codes for the panel's supply in the same clock as the lines that they suit.
///
/// Codes that are written under `hold` wait for the frame that takes the other settings. Any others
/// pass in a few clocks.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct SupplyLatch {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The voltage, as the host wrote it.
    pub voltage: Input<Word>,
    /// The bias, as the host wrote it.
    pub bias: Input<Word>,
    /// Every frame takes the host's codes, however few lines it has.
    pub ignore_table: Input<Bit>,
    /// New settings are deferred.
    pub hold: Input<Bit>,
    /// The next frame's settings are sampled now, unless `hold` is high.
    pub frame_ending: Input<Bit>,
    /// The next frame's first line, from the clock after `frame_ending`.
    pub first_line: Input<Word>,
    /// Likewise, how many lines it asks for.
    pub driven_lines: Input<Word>,
    /// A frame begins, at least three clocks after `frame_ending`.
    pub frame_start: Input<Bit>,
    /// The rows and columns change at the next clock.
    pub commit: Input<Bit>,
    /// The bias above the voltage's eight bits.
    pub codes: Output<Word>,
    /// For each entry of the table: the most lines that it serves.
    most_lines: Vec<Const<Word>>,
    /// The first line from which no more than those remain.
    lowest_start: Vec<Const<Word>>,
    /// Its codes.
    entry: Vec<Const<Word>>,
    /// The next frame has few enough lines for each entry.
    fits: Vec<Reg<Bit>>,
    /// The settings have been held, and their frame has yet to begin.
    waiting: Reg<Bit>,
    /// They have been sampled since.
    sampled: Reg<Bit>,
    /// A frame's first line is on its way to the pins.
    starting: Reg<Bit>,
    passes: Node<Bit>,
    /// The host's codes for the next frame.
    staged: Reg<Word>,
    /// The next frame may use the table.
    follows: Reg<Bit>,
    /// The codes are from the table.
    tabled: Reg<Bit>,
    /// The codes of the frame that has begun. With one line driven, `staged` is already a frame on.
    coming: Reg<Word>,
    /// The codes in force.
    current: Reg<Word>,
}

impl SupplyLatch {
    /// The bits of the voltage.
    pub const VOLTAGE_BITS: u32 = 8;
    /// The bits of the bias.
    pub const BIAS_BITS: u32 = 4;

    /// For glass of `rows` rows. The `table` has lines and codes, with the most lines first. After
    /// reset the host's codes are `written`, and the table overrides them if `tabled` says so.
    pub fn new(rows: u32, table: &[(u32, u32)], written: u32, tabled: Option<u32>) -> Self {
        let codes = |reset| Reg::bits(Self::VOLTAGE_BITS + Self::BIAS_BITS).reset_to(reset);
        let each = |of: &dyn Fn(&(u32, u32)) -> u32| table.iter().map(of).map(Const::of).collect();
        let flag = |high| if high { Reg::high() } else { Reg::default() };
        Self {
            most_lines: each(&|entry| entry.0),
            lowest_start: each(&|entry| rows - entry.0),
            entry: table.iter().map(|entry| Const::hex(entry.1)).collect(),
            fits: signals(table.len()),
            staged: codes(written),
            tabled: flag(tabled.is_some()),
            coming: codes(tabled.unwrap_or(written)),
            current: codes(tabled.unwrap_or(written)),
            ..Self::default()
        }
    }
}

impl Logic for SupplyLatch {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, waiting, sampled, starting);
        dff_setup!(self, clock, staged, follows, tabled, coming, current);
        self.sampled.d.next = !self.hold.val() & (self.sampled.q.val() | self.frame_ending.val());
        self.waiting.d.next = self.hold.val()
            | (self.waiting.q.val() & !(self.sampled.q.val() & self.frame_start.val()));
        self.passes.next = !self.hold.val() & !self.waiting.q.val();
        if self.passes.val() | (self.frame_ending.val() & !self.hold.val()) {
            self.staged.d.next = self.voltage.val() | (self.bias.val() << 8);
            self.follows.d.next = !self.ignore_table.val();
        }

        if self.frame_start.val() | (self.passes.val() & !self.tabled.q.val()) {
            self.coming.d.next = self.staged.q.val();
        }
        if self.frame_start.val() {
            self.tabled.d.next = false;
        }
        for k in 0..self.fits.len() {
            dff_setup!(self, clock, fits[k]);
            self.fits[k].d.next = (self.driven_lines.val() <= self.most_lines[k].val())
                | (self.first_line.val() >= self.lowest_start[k].val());
            if self.frame_start.val() & self.follows.q.val() & self.fits[k].q.val() {
                self.coming.d.next = self.entry[k].val();
                self.tabled.d.next = true;
            }
        }

        self.starting.d.next =
            self.frame_start.val() | (self.starting.q.val() & !self.commit.val());
        if (self.starting.q.val() & self.commit.val())
            | (!self.starting.q.val() & self.passes.val())
        {
            self.current.d.next = self.coming.q.val();
        }
        self.codes.next = self.current.q.val();
    }
}
