//! A pulse at a fixed rate.

use super::lfsr::Lfsr;
use crate::hdl::prelude::*;

/// Pulses once in a fixed number of clocks. It counts in a shift register, so it needs no adder.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct PeriodTimer {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Low holds the timer at the start of a period.
    pub run: Input<Bit>,
    /// High in the last clock of each period.
    pub tick: Output<Bit>,
    /// High for one clock, a fixed time after each `tick`.
    pub mark: Output<Bit>,
    /// A mask of the top bit of `count`.
    top_bit: Const<Word>,
    /// The polynomial, less its highest power.
    taps: Const<Word>,
    /// The state in the clock before `tick`.
    before_tick: Const<Word>,
    /// The state in the clock before `mark`.
    before_mark: Const<Word>,
    /// A Galois LFSR, which starts each period at 1.
    count: Reg<Word>,
    ticking: Reg<Bit>,
    marking: Reg<Bit>,
}

impl PeriodTimer {
    /// For a `period` of at least 2 clocks.
    pub fn new(period: u32) -> Self {
        Self {
            about: About::with_note(format!("The period is {period} clocks.")),
            ..Self::marked(period, 2)
        }
    }

    /// With `mark` coming `delay` clocks after `tick`: from 2 to `period`.
    pub fn marked(period: u32, delay: u32) -> Self {
        let lfsr = Lfsr::with_states(period);
        Self {
            about: About::with_note(format!(
                "The period is {period} clocks, and `mark` comes {delay} clocks after `tick`."
            )),
            top_bit: Const::hex(lfsr.top()),
            taps: Const::hex(lfsr.taps),
            before_tick: Const::hex(lfsr.after(period - 2)),
            before_mark: Const::hex(lfsr.after(delay - 2)),
            count: Reg::bits(lfsr.width).reset_to(1),
            ..Self::default()
        }
    }
}

impl Logic for PeriodTimer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, ticking, marking);
        self.count.d.next = self.count.q.val() << 1;
        if (self.count.q.val() & self.top_bit.val()).any() {
            self.count.d.next = (self.count.q.val() << 1) ^ self.taps.val();
        }
        if self.ticking.q.val() | !self.run.val() {
            self.count.d.next = 1.into();
        }
        self.ticking.d.next = self.run.val() & (self.count.q.val() == self.before_tick.val());
        self.marking.d.next = self.run.val() & (self.count.q.val() == self.before_mark.val());
        self.tick.next = self.ticking.q.val();
        self.mark.next = self.marking.q.val();
    }
}
