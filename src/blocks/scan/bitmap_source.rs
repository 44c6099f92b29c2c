//! The pixel source for bitmaps.

use crate::blocks::WrapCounter;
use crate::blocks::ports::{PixelSource, ScanMaster};
use crate::hdl::prelude::*;

/// Reads a line's words from display memory and hands out their pixels.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct BitmapSource {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Display memory.
    pub scan: ScanMaster,
    /// The panel driver.
    pub pixels: PixelSource,
    queued: Const<Bit>,
    packed: Const<Bit>,
    pixel_bits: Const<Word>,
    pixel_mask: Const<Word>,
    /// The place of a word's last pixel.
    word_end: Const<Word>,
    /// The place of the last pixel in a line's last word.
    last_word_end: Const<Word>,
    room: Const<Word>,
    mirrors: Const<Bit>,
    /// The lowest bit of a word's highest pixel.
    top_pixel: Const<Word>,
    /// The place of the last pixel in a mirrored line's first word, and the bits that it lacks.
    first_word_end: Const<Word>,
    first_word_gap: Const<Word>,
    /// The next word is its line's first, which is short.
    is_short: Reg<Bit>,
    line: Reg<Word>,
    _words_in_line: u32,
    _pixel_bits: u32,
    _per_word: u32,
    _width: u32,
    counts_words: Const<Bit>,
    /// The words requested of this line. An erase moves the refresh counter on in mid-line, so that
    /// cannot tell where the line ends.
    words: Vec<WrapCounter>,
    /// The word being read, and then the word that arrives, is its line's last.
    reading_last: Reg<Bit>,
    arriving_last: Reg<Bit>,
    /// A request in this clock is for the line's last word.
    ending: Node<Bit>,
    /// Words of the line remain to be requested.
    fetching: Reg<Bit>,
    /// A word is requested in this clock.
    request: Reg<Bit>,
    /// Words requested for which room is still kept.
    owed: Reg<Word>,
    /// There is room for one more word.
    freed: Node<Bit>,
    wanted: Node<Bit>,
    queue_word: Vec<Reg<Word>>,
    queue_last: Vec<Reg<Bit>>,
    queue_full: Vec<Reg<Bit>>,
    /// The word on offer at each stage, starting with the shift register.
    offered_word: Vec<Node<Word>>,
    offered_last: Vec<Node<Bit>>,
    offered: Vec<Node<Bit>>,
    accepts: Vec<Node<Bit>>,
    used_up: Node<Bit>,
    load: Node<Bit>,
    shifter: Reg<Word>,
    /// The shift register's word is its line's last.
    shifter_last: Reg<Bit>,
    shifter_full: Reg<Bit>,
    /// Pixels in the shift register after the one on offer.
    left: Reg<Word>,
    /// The pixel on offer is its word's last.
    word_ends: Reg<Bit>,
    /// There is room for every word that arrives.
    nothing_is_lost: Assertion,
}

impl BitmapSource {
    /// For `lines` lines of `width` pixels. A word holds `per_word` of them, `pixel_bits` apart.
    /// A `queue` of q words reads ahead, and sustains q words in q + 3 clocks.
    pub fn new(width: u32, lines: u32, pixel_bits: u32, per_word: u32, queue: u32) -> Self {
        let word = || Reg::bits(pixel_bits * per_word).no_reset();
        let flag = || Reg::default().no_reset();
        let stages = queue as usize;
        Self {
            about: About::with_note(note(width, pixel_bits, per_word, queue)),
            queued: Const::new(queue > 0),
            packed: Const::new(per_word > 1),
            pixel_bits: Const::of(pixel_bits % 32),
            pixel_mask: Const::of(low_bits(pixel_bits)),
            word_end: Const::of(per_word - 1),
            last_word_end: Const::of((width - 1) % per_word),
            room: Const::of(queue.max(1)),
            mirrors: Const::new(false),
            top_pixel: Const::of(0),
            first_word_end: Const::of(0),
            first_word_gap: Const::of(0),
            is_short: flag(),
            _pixel_bits: pixel_bits,
            _per_word: per_word,
            _width: width,
            line: Reg::up_to(lines - 1).no_reset(),
            _words_in_line: width.div_ceil(per_word),
            counts_words: Const::new(false),
            reading_last: flag(),
            arriving_last: flag(),
            owed: Reg::up_to(queue.max(1)),
            queue_word: (0..stages).map(|_| word()).collect(),
            queue_last: (0..stages).map(|_| flag()).collect(),
            queue_full: signals(stages),
            offered_word: signals(stages + 1),
            offered_last: signals(stages + 1),
            offered: signals(stages + 1),
            accepts: signals(stages + 1),
            shifter: word(),
            shifter_last: flag(),
            left: Reg::up_to(per_word - 1).no_reset(),
            word_ends: flag(),
            ..Self::default()
        }
    }

    /// With `counts`, it finds each line's end itself. It must, if the erase shares the refresh
    /// counter, as in [`ScanOrder::Sequential`](crate::blocks::ScanOrder::Sequential).
    #[must_use]
    pub fn counting_words(self, counts: bool) -> Self {
        let counter = counts.then(|| WrapCounter::new(self._words_in_line));
        Self {
            counts_words: Const::new(counts),
            words: counter.into_iter().collect(),
            ..self
        }
    }

    /// With `mirrors`, it hands out each word's highest pixel first. The short word of a line is
    /// then its first.
    #[must_use]
    pub(crate) fn mirroring(self, mirrors: bool) -> Self {
        let (bits, word_end) = (self._pixel_bits, self._per_word - 1);
        if !mirrors || word_end == 0 {
            return self;
        }
        let first_word_end = (self._width - 1) % self._per_word;
        Self {
            mirrors: Const::new(true),
            top_pixel: Const::of(word_end * bits),
            last_word_end: Const::of(word_end),
            first_word_end: Const::of(first_word_end),
            first_word_gap: Const::of((word_end - first_word_end) * bits),
            ..self
        }
    }
}

fn note(width: u32, pixel_bits: u32, per_word: u32, queue: u32) -> String {
    let pace = match queue {
        0 => "A word is requested when the one before is used up, which leaves a gap of three clocks.".into(),
        _ => format!("A {queue}-word queue reads ahead, and can be refilled every {} clocks.", queue + 3),
    };
    format!("A line has {width} {pixel_bits}-bit pixels, {per_word} to a word. {pace}")
}

impl Logic for BitmapSource {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, line, fetching, request, owed);
        dff_setup!(self, clock, shifter, shifter_last, shifter_full);
        dff_setup!(
            self,
            clock,
            left,
            word_ends,
            reading_last,
            arriving_last,
            is_short
        );

        self.ending.next = self.scan.ending.val();
        for k in 0..self.words.len() {
            self.words[k].clock.next = self.clock.val();
            self.words[k].step.next = self.request.q.val();
            self.words[k].clear.next = false;
            self.ending.next = self.words[k].last.val();
        }
        self.reading_last.d.next = self.ending.val();
        self.arriving_last.d.next = self.reading_last.q.val();

        self.pixels.valid.next = self.shifter_full.q.val();
        self.pixels.pixel.next =
            (self.shifter.q.val() >> self.top_pixel.val()) & self.pixel_mask.val();
        self.pixels.last.next =
            self.shifter_last.q.val() & (self.word_ends.q.val() | !self.packed.val());
        self.used_up.next = self.shifter_full.q.val()
            & self.pixels.ready.val()
            & (self.word_ends.q.val() | !self.packed.val());

        // The queue. Words enter at the highest stage, and leave from stage 0.
        for k in 0..self.offered.len() {
            self.offered[k].next = self.scan.valid.val();
            self.offered_word[k].next = self.scan.data.val();
            self.offered_last[k].next = self.scan.last.val();
            if self.counts_words.val() {
                self.offered_last[k].next = self.arriving_last.q.val();
            }
        }
        self.accepts[0].next = !self.queued.val() | !self.shifter_full.q.val() | self.used_up.val();
        for k in 0..self.queue_word.len() {
            self.offered[k].next = self.queue_full[k].q.val();
            self.offered_word[k].next = self.queue_word[k].q.val();
            self.offered_last[k].next = self.queue_last[k].q.val();
            self.accepts[k + 1].next = !self.queue_full[k].q.val() | self.accepts[k].val();
        }
        for k in 0..self.queue_word.len() {
            dff_setup!(self, clock, queue_word[k], queue_last[k], queue_full[k]);
            if self.accepts[k + 1].val() {
                self.queue_word[k].d.next = self.offered_word[k + 1].val();
                self.queue_last[k].d.next = self.offered_last[k + 1].val();
                self.queue_full[k].d.next = self.offered[k + 1].val();
            }
        }
        self.load.next = self.offered[0].val() & self.accepts[0].val();

        // The shift register.
        if self.pixels.ready.val() & self.packed.val() {
            self.shifter.d.next = self.shifter.q.val() >> self.pixel_bits.val();
            if self.mirrors.val() {
                self.shifter.d.next = self.shifter.q.val() << self.pixel_bits.val();
            }
            self.left.d.next = self.left.q.val() - 1;
            self.word_ends.d.next = self.left.q.val() == 1;
        }
        if self.used_up.val() {
            self.shifter_full.d.next = false;
        }
        if self.load.val() {
            self.shifter.d.next = self.offered_word[0].val();
            self.shifter_last.d.next = self.offered_last[0].val();
            self.shifter_full.d.next = true;
            self.left.d.next = self.word_end.val();
            self.word_ends.d.next = false;
            if self.offered_last[0].val() {
                self.left.d.next = self.last_word_end.val();
                self.word_ends.d.next = self.last_word_end.val() == 0;
            }
            self.is_short.d.next = false;
            if self.is_short.q.val() & self.first_word_gap.val().any() {
                self.shifter.d.next = self.offered_word[0].val() << self.first_word_gap.val();
                self.left.d.next = self.first_word_end.val();
                self.word_ends.d.next = self.first_word_end.val() == 0;
            }
        }

        // The requests.
        self.freed.next = self.used_up.val();
        if self.queued.val() {
            self.freed.next = self.load.val();
        }
        self.wanted.next = self.fetching.q.val()
            & !self.request.q.val()
            & ((self.owed.q.val() != self.room.val()) | self.freed.val());
        self.request.d.next = self.wanted.val();
        if self.wanted.val() & !self.freed.val() {
            self.owed.d.next = self.owed.q.val() + 1;
        }
        if self.freed.val() & !self.wanted.val() {
            self.owed.d.next = self.owed.q.val() - 1;
        }
        if self.request.q.val() & self.ending.val() {
            self.fetching.d.next = false;
        }
        if self.pixels.start.val() {
            self.fetching.d.next = true;
            self.is_short.d.next = true;
            self.line.d.next = self.pixels.line.val();
        }
        self.scan.request.next = self.request.q.val();
        self.scan.row.next = self.line.q.val();

        self.nothing_is_lost.when.next = self.scan.valid.val();
        for k in 0..self.accepts.len() {
            self.nothing_is_lost.holds.next =
                self.accepts[k].val() & (self.queued.val() | !self.shifter_full.q.val());
        }
    }
}
