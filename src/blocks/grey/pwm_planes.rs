//! Pulse-width modulation for columns that are shifted in.

use super::{Channel, PwmCounter};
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
    /// Go on to the next pass, or from the last to the first. That takes two clocks.
    pub step: Input<Bit>,
    /// This pass is the last.
    pub last: Output<Bit>,
    /// Take `pixel` at the next clock.
    pub read: Input<Bit>,
    /// A pixel.
    pub pixel: Input<Word>,
    /// The lamps that the pixel last taken lights in this pass.
    pub lamps: Output<Word>,
    lsb: Vec<Const<Word>>,
    mask: Vec<Const<Word>>,
    drives: Vec<Const<Word>>,
    counter: PwmCounter,
    threshold: Vec<Rom>,
    lit: Vec<Node<Word>>,
    taken: Reg<Word>,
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
            lsb: each(|channel| channel.lsb),
            mask: each(Channel::mask),
            drives: each(|channel| channel.lamps),
            counter: PwmCounter::new(bits, 1),
            threshold: channels.iter().map(table).collect(),
            lit: signals(channels.len() + 1),
            taken: Reg::up_to(lamps).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for PwmPlanes {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, taken);
        clock!(self, clock, counter);
        self.last.next = !self.counter.unfinished.val();
        self.counter.start.next = !self.counter.valid.val() | (self.step.val() & self.last.val());
        self.counter.step.next = self.step.val();
        self.counter.down.next = false;
        self.counter.odd_even.next = false;
        self.counter.staggered.next = false;
        self.counter.uniform.next = false;
        self.lit[0].next = 0.into();
        for k in 0..self.threshold.len() {
            self.threshold[k].clock.next = self.clock.val();
            self.threshold[k].read.next = true;
            self.threshold[k].read_address.next = self.counter.count[0].val();
            self.lit[k + 1].next = self.lit[k].val();
            if ((self.pixel.val() >> self.lsb[k].val()) & self.mask[k].val())
                >= self.threshold[k].read_data.val()
            {
                self.lit[k + 1].next = self.lit[k].val() | self.drives[k].val();
            }
            if self.read.val() {
                self.taken.d.next = self.lit[k + 1].val();
            }
        }
        self.lamps.next = self.taken.q.val();
    }
}
