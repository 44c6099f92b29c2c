//! Pulse-width modulation for columns that are shifted in.

use super::{Channel, CountReport, OnTimeWitness, PwmCounter, Slicer};
use crate::hdl::prelude::*;

/// Slices pixels into equally long passes, one for each count of the PWM generator.
///
/// A lamp is lit while the count is within its level. Gamma is applied to the count rather than to
/// the pixels: a table gives the lowest value whose level reaches each count.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct PwmPlanes {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The LED driver.
    pub pass: Slicer,
    titles: Titles,
    lsb: Vec<Const<Word>>,
    mask: Vec<Const<Word>>,
    drives: Vec<Const<Word>>,
    counter: PwmCounter,
    /// The PWM thresholds: for each count, the lowest value of a channel that is lit.
    threshold: Vec<Rom>,
    value: Vec<Node<Word>>,
    lit: Node<Word>,
    taken: Reg<Word>,
    /// Gamma correction: for each value of a channel, its level.
    gamma: Vec<Rom>,
    /// Any lamp.
    lamp: Reg<Word>,
    was_read: Reg<Bit>,
    witness: OnTimeWitness,
}

impl PwmPlanes {
    /// For `channels` whose levels have `bits` bits, never fall, and end at the highest.
    pub fn new(channels: &[Channel], bits: u32) -> Self {
        let each = |of: fn(&Channel) -> u32| channels.iter().map(|c| Const::of(of(c))).collect();
        let table = |channel: &Channel| {
            let lowest = |count| channel.levels.partition_point(|&level| level < count) as u32;
            let values: Vec<_> = (0..1 << bits).map(lowest).collect();
            Rom::new(bits_for(channel.mask()), &values)
        };
        let lamps = channels.iter().fold(0, |all, channel| all | channel.lamps);
        Self {
            titles: Channel::titles(channels, &["threshold", "value", "gamma"]),
            lsb: each(|channel| channel.lsb),
            mask: each(Channel::mask),
            drives: each(|channel| channel.lamps),
            counter: PwmCounter::new(bits, 1),
            threshold: channels.iter().map(table).collect(),
            value: signals(channels.len()),
            gamma: channels.iter().map(|c| Rom::new(bits, &c.levels)).collect(),
            lamp: Reg::arbitrary(bits_for(bits_for(lamps >> 1)), lamps.trailing_zeros()),
            // One clock for the table of thresholds, and one for the comparison.
            witness: OnTimeWitness::new(bits, 2),
            taken: Reg::up_to(lamps).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for PwmPlanes {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, taken, lamp, was_read);
        clock!(self, clock, counter, witness);
        self.pass.last.next = !self.counter.unfinished.val();
        self.counter.start.next =
            !self.counter.valid.val() | (self.pass.step.val() & self.pass.last.val());
        self.counter.step.next = self.pass.step.val();
        self.counter.down.next = false;
        self.counter.odd_even.next = false;
        self.counter.staggered.next = false;
        self.counter.uniform.next = false;
        self.lit.next = 0.into();
        for k in 0..self.threshold.len() {
            self.threshold[k].clock.next = self.clock.val();
            self.threshold[k].read.next = true;
            self.threshold[k].read_address.next = self.counter.count[0].val();
            self.value[k].next = (self.pass.pixel.val() >> self.lsb[k].val()) & self.mask[k].val();
            if self.value[k].val() >= self.threshold[k].read_data.val() {
                self.lit.next = self.lit.val() | self.drives[k].val();
            }
        }
        if self.pass.read.val() {
            self.taken.d.next = self.lit.val();
        }
        self.pass.lamps.next = self.taken.q.val();

        // The properties.
        CountReport::join(&mut self.counter.report, &mut self.witness.counter);
        self.was_read.d.next = self.pass.read.val();
        self.witness.on.next = (self.pass.lamps.val() >> self.lamp.q.val()).get_bit(0);
        self.witness.steady_extremes.next = false;
        self.witness.shown.next = false;
        self.witness.level.next = 0.into();
        for k in 0..self.gamma.len() {
            self.gamma[k].clock.next = self.clock.val();
            self.gamma[k].read.next = true;
            self.gamma[k].read_address.next = self.value[k].val();
            if (self.drives[k].val() >> self.lamp.q.val()).get_bit(0) {
                self.witness.shown.next = self.was_read.q.val();
                self.witness.level.next = self.gamma[k].read_data.val();
            }
        }
    }
}
