//! The palette of an indexed format.

use crate::blocks::ports::{PixelSink, PixelSource};
use crate::hdl::prelude::*;

/// Looks each pixel up in a palette. It takes a clock.
///
/// The host writes a hidden page, and a flip shows it between frames, so that no frame mixes two
/// palettes. Both pages start as the design's palette, and reset leaves them as they are.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub(crate) struct ColourTable {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The indices.
    pub source: PixelSink,
    /// Their colours.
    pub pixels: PixelSource,
    /// The host writes an entry of the hidden page.
    pub write: Input<Bit>,
    /// With `write`: the entry, in the low bits.
    pub entry: Input<Word>,
    /// With `write`: its red, green and blue, a byte each.
    pub colour: Input<Word>,
    /// Request a flip. Ignored while `pending`.
    pub flip: Input<Bit>,
    /// The panel is between frames. One that has none flips between lines.
    pub frame_done: Input<Bit>,
    /// A flip has yet to take effect.
    pub pending: Output<Bit>,
    /// The page that is shown, or about to be.
    pub page: Output<Bit>,
    framed: Const<Bit>,
    index_bits: Const<Word>,
    index_mask: Const<Word>,
    from: Vec<Const<Word>>,
    mask: Vec<Const<Word>>,
    to: Vec<Const<Word>>,
    /// The palette's two pages.
    entries: Ram,
    wanted: Reg<Bit>,
    shown: Reg<Bit>,
    is_between: Node<Bit>,
    accepts: Node<Bit>,
    last: Reg<Bit>,
    /// A colour is on offer.
    full: Reg<Bit>,
    /// A line has had some of its pixels looked up, and not all.
    in_line: Reg<Bit>,
    /// The page never changes within a line.
    no_line_mixes_pages: Assertion,
}

impl ColourTable {
    /// For `colours` as 0x00RRGGBB, a power of two of them, of which it keeps each channel's top
    /// `kept` bits.
    pub fn new(colours: &[u32], kept: [u32; 3], framed: bool) -> Self {
        let from = |k: usize| 24 - 8 * k as u32 - kept[k];
        let to = |k: usize| kept[k + 1..].iter().sum();
        let each = |value: &dyn Fn(usize) -> u32| (0..3).map(|k| Const::of(value(k))).collect();
        let cut = |colour: &u32| {
            let channel = |k| (colour >> from(k) & low_bits(kept[k])) << to(k);
            (0..3).map(channel).sum()
        };
        let page: Vec<u32> = colours.iter().map(cut).collect();
        let count = colours.len() as u32;
        Self {
            framed: Const::new(framed),
            index_bits: Const::of(count.ilog2()),
            index_mask: Const::of(count - 1),
            from: each(&from),
            mask: each(&|k| low_bits(kept[k])),
            to: each(&to),
            entries: Ram::new(kept.iter().sum(), 2 * count).holding(&page.repeat(2)),
            wanted: Reg::default().no_reset(),
            shown: Reg::default().no_reset(),
            last: Reg::default().no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for ColourTable {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, wanted, shown, last, full, in_line);
        clock!(self, clock, entries);

        // The pages.
        self.is_between.next = self.pixels.start.val();
        if self.framed.val() {
            self.is_between.next = self.frame_done.val();
        }
        self.pending.next = self.wanted.q.val() != self.shown.q.val();
        if self.flip.val() & !self.pending.val() {
            self.wanted.d.next = !self.shown.q.val();
        }
        if self.is_between.val() {
            self.shown.d.next = self.wanted.q.val();
        }
        self.page.next = self.wanted.q.val();
        self.entries.write.next = self.write.val();
        self.entries.write_address.next = (bit_cast::<32, 1>((!self.shown.q.val()).into())
            << self.index_bits.val())
            | (self.entry.val() & self.index_mask.val());
        self.entries.write_data.next =
            (((self.colour.val() >> self.from[0].val()) & self.mask[0].val()) << self.to[0].val())
                | (((self.colour.val() >> self.from[1].val()) & self.mask[1].val())
                    << self.to[1].val())
                | ((self.colour.val() >> self.from[2].val()) & self.mask[2].val());

        // The pixels.
        self.accepts.next = self.pixels.ready.val() | !self.full.q.val();
        self.source.start.next = self.pixels.start.val();
        self.source.line.next = self.pixels.line.val();
        self.source.ready.next = self.accepts.val();
        self.entries.read.next = self.accepts.val();
        self.entries.read_address.next = (bit_cast::<32, 1>(self.shown.q.val().into())
            << self.index_bits.val())
            | self.source.pixel.val();
        if self.accepts.val() {
            self.last.d.next = self.source.last.val();
            self.full.d.next = self.source.valid.val();
        }
        self.pixels.valid.next = self.full.q.val();
        self.pixels.pixel.next = self.entries.read_data.val();
        self.pixels.last.next = self.last.q.val();

        if self.accepts.val() & self.source.valid.val() {
            self.in_line.d.next = !self.source.last.val();
        }
        self.no_line_mixes_pages.when.next = self.is_between.val();
        self.no_line_mixes_pages.holds.next = !self.in_line.q.val();
    }
}
