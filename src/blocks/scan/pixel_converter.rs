//! From one pixel format to another.

use crate::blocks::ports::{PixelSink, PixelSource};
use crate::hdl::prelude::*;

/// Gives a panel driver its pixels in the depth and colours that it shows.
///
/// A channel loses its low bits or repeats them, so white stays white. That is only wiring.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct PixelConverter {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The pixel source.
    pub source: PixelSink,
    /// The panel driver.
    pub pixels: PixelSource,
    titles: Titles,
    mixes: Const<Bit>,
    is_mono: Const<Bit>,
    mix_shift: Const<Word>,
    from: Vec<Const<Word>>,
    mask: Vec<Const<Word>>,
    up: Vec<Const<Word>>,
    down: Vec<Const<Word>>,
    bits: Vec<Const<Word>>,
    full: Vec<Const<Word>>,
    to: Vec<Const<Word>>,
    aligned: Vec<Node<Word>>,
    level: Vec<Node<Word>>,
    /// Colour becomes grey as (red + 2 green + blue) / 4, which takes a clock.
    grey: Reg<Word>,
    grey_last: Reg<Bit>,
    grey_full: Reg<Bit>,
}

impl PixelConverter {
    /// Each format is the bits of its channels: one for grey, or red, green and blue.
    /// No channel of `to` has more than 10 bits.
    pub fn new(from: &[u32], to: &[u32]) -> Self {
        let mixes = from.len() > to.len();
        let mixed = to[0].max(4);
        let lsb = |format: &[u32], k: usize| format.iter().skip(k + 1).sum::<u32>();
        let source = |k: usize| k.min(from.len() - 1);
        let wanted = |k: usize| match mixes {
            true => mixed,
            false => to.get(k).copied().unwrap_or(0),
        };
        let each = |value: &dyn Fn(usize) -> u32| (0..3).map(|k| Const::of(value(k))).collect();
        let mut titles = Titles::default();
        for (k, colour) in ["red", "green", "blue"].into_iter().enumerate() {
            if mixes {
                titles.give("level", k, colour, "");
            }
        }
        Self {
            titles,
            mixes: Const::new(mixes),
            is_mono: Const::new(from == [1]),
            mix_shift: Const::of(2 + mixed - to[0]),
            from: each(&|k| lsb(from, source(k))),
            mask: each(&|k| low_bits(from[source(k)])),
            up: each(&|k| wanted(k).saturating_sub(from[source(k)])),
            down: each(&|k| from[source(k)].saturating_sub(wanted(k))),
            bits: each(&|k| from[source(k)]),
            full: each(&|k| low_bits(wanted(k))),
            to: each(&|k| lsb(to, k)),
            aligned: signals(3),
            level: signals(3),
            grey: Reg::bits(to[0]).no_reset(),
            grey_last: Reg::default().no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for PixelConverter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, grey, grey_last, grey_full);
        for k in 0..self.level.len() {
            self.aligned[k].next = (((self.source.pixel.val() >> self.from[k].val())
                & self.mask[k].val())
                << self.up[k].val())
                >> self.down[k].val();
            self.level[k].next = self.aligned[k].val()
                | ((self.aligned[k].val()
                    | ((self.aligned[k].val()
                        | ((self.aligned[k].val()
                            | (self.aligned[k].val() >> self.bits[k].val()))
                            >> self.bits[k].val()))
                        >> self.bits[k].val()))
                    >> self.bits[k].val());
            if self.is_mono.val() {
                self.level[k].next = 0.into();
                if self.source.pixel.val().get_bit(0) {
                    self.level[k].next = self.full[k].val();
                }
            }
        }

        self.source.start.next = self.pixels.start.val();
        self.source.line.next = self.pixels.line.val();
        self.source.ready.next = self.pixels.ready.val();
        self.pixels.valid.next = self.source.valid.val();
        self.pixels.last.next = self.source.last.val();
        self.pixels.pixel.next = (self.level[0].val() << self.to[0].val())
            | (self.level[1].val() << self.to[1].val())
            | self.level[2].val();
        if self.mixes.val() {
            self.source.ready.next = self.pixels.ready.val() | !self.grey_full.q.val();
            if self.pixels.ready.val() | !self.grey_full.q.val() {
                self.grey.d.next =
                    (self.level[0].val() + self.level[2].val() + (self.level[1].val() << 1))
                        >> self.mix_shift.val();
                self.grey_last.d.next = self.source.last.val();
                self.grey_full.d.next = self.source.valid.val();
            }
            self.pixels.valid.next = self.grey_full.q.val();
            self.pixels.last.next = self.grey_last.q.val();
            self.pixels.pixel.next = self.grey.q.val();
        }
    }
}
