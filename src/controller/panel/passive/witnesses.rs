//! Wires the blocks that only watch the pins and state assertions.

use super::scan::{Pwm, Scan, pulse};
use crate::blocks::grey::OnTimeWitness;
use crate::blocks::panel::passive::RowWitness;
use crate::end;
use crate::hdl::prelude::low_bits;
use crate::hdl::{Assembly, Part, Wire};

impl Scan<'_> {
    /// Asserts when `rows`, the pins that select a row, may be high.
    pub(super) fn watch_rows(&self, top: &mut Assembly, rows: &[Wire]) {
        let Self {
            panel,
            timing,
            strobe,
            ..
        } = self;
        let period = self.pwm.as_ref().map(|_| low_bits(panel.grey.bits));
        let (delay, high) = pulse(panel);
        let witness = RowWitness::new(rows.len(), panel.rate.prescale, period, delay + high + 1);
        let witness = top.add("row_witness", witness, |b| &mut b.clock);
        for (k, &word) in rows.iter().enumerate() {
            top.feed(end!(witness.rows[k]), word);
        }
        top.join(end!(strobe.disp), end!(witness.disp));
        top.join(end!(strobe.clocks_left), end!(witness.strobe_left));
        top.join(end!(timing.step), end!(witness.step));
        top.join(end!(timing.line_start), end!(witness.line_start));
        top.join(end!(timing.phase), end!(witness.phase));
        top.feed(end!(witness.uniform), self.uniform);
        match &self.pwm {
            Some(Pwm { counter, .. }) => {
                top.join(end!(counter.report.steps_left), end!(witness.counter_left))
            }
            None => top.tie(end!(witness.counter_left), 0),
        }
    }

    /// Adds the assertions on the on-time of an output that trails the thresholds by `lag` clocks.
    pub(super) fn watch_on_time(
        &self,
        top: &mut Assembly,
        pwm @ Pwm { counter, .. }: &Pwm,
        lag: u32,
    ) -> Part<OnTimeWitness> {
        let witness = OnTimeWitness::new(self.panel.grey.bits, pwm.lag + lag);
        let witness = top.add("on_time_witness", witness, |b| &mut b.clock);
        top.join(end!(counter.report), end!(witness.counter));
        top.feed(end!(witness.steady_extremes), pwm.steady);
        witness
    }
}
