//! Scan-out of a picture that lies on its side.

use crate::blocks::ports::{ScanMaster, ScanSlave};
use crate::hdl::prelude::*;

/// The lines of a picture on its side. A word holds one pixel of each line of a strip.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strips {
    pub lines: u32,
    /// The lines of a strip: a power of two, at least 2.
    pub height: u32,
    /// Whether the first line is the highest pixel of its word, in a strip that may be short.
    pub reversed: bool,
}

impl Strips {
    pub(super) fn count(self) -> u32 {
        self.lines.div_ceil(self.height)
    }

    /// The places in the first strip that come before line 0.
    pub(super) fn skipped(self) -> u32 {
        u32::from(self.reversed) * (self.count() * self.height - self.lines)
    }
}

/// Reads the strip of words that a line runs through, and takes that line's pixel from each.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub(crate) struct StripPicker {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The pixel source, which names a line a clock before it asks for a word of it.
    pub source: ScanSlave,
    /// The framebuffer, whose rows are strips.
    pub memory: ScanMaster,
    /// The places in the first strip that come before line 0.
    skipped: Const<Word>,
    strip_shift: Const<Word>,
    strip_mask: Const<Word>,
    reversal: Const<Word>,
    pixel_bits: Const<Word>,
    pixel_shift: Const<Word>,
    pixel_mask: Const<Word>,
    pairs: Const<Bit>,
    /// The line's place: its strip, and below that its place in the strip.
    place: Reg<Word>,
    /// Which pixel of a word is the line's.
    pick: Reg<Word>,
    lower: Node<Word>,
    upper: Node<Word>,
}

impl StripPicker {
    /// For 16-bit words, of which a read gives two if it `pairs` them.
    pub fn new(strips: Strips, pairs: bool) -> Self {
        let bits = 16 / strips.height;
        Self {
            skipped: Const::of(strips.skipped()),
            strip_shift: Const::of(strips.height.ilog2()),
            strip_mask: Const::of(strips.height - 1),
            reversal: Const::of(u32::from(strips.reversed) * (strips.height - 1)),
            pixel_bits: Const::of(bits),
            pixel_shift: Const::of(bits.ilog2()),
            pixel_mask: Const::of(low_bits(bits)),
            pairs: Const::new(pairs),
            place: Reg::up_to(strips.count() * strips.height - 1).no_reset(),
            pick: Reg::up_to(strips.height - 1).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for StripPicker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place, pick);
        self.place.d.next = self.source.row.val() + self.skipped.val();
        self.pick.d.next = (self.place.q.val() & self.strip_mask.val()) ^ self.reversal.val();
        self.memory.request.next = self.source.request.val();
        self.memory.row.next = self.place.q.val() >> self.strip_shift.val();
        self.source.ending.next = self.memory.ending.val();
        self.source.valid.next = self.memory.valid.val();
        self.source.last.next = self.memory.last.val();
        self.lower.next = ((self.memory.data.val() & 0xffff)
            >> (self.pick.q.val() << self.pixel_shift.val()))
            & self.pixel_mask.val();
        self.upper.next = ((self.memory.data.val() >> 16)
            >> (self.pick.q.val() << self.pixel_shift.val()))
            & self.pixel_mask.val();
        self.source.data.next = self.lower.val();
        if self.pairs.val() {
            self.source.data.next = (self.upper.val() << self.pixel_bits.val()) | self.lower.val();
        }
    }
}
