//! The built-in test pattern.

use crate::blocks::ports::{PixelSink, PixelSource};
use crate::hdl::prelude::*;

/// Shows a test pattern in place of display memory, until the host writes there.
///
/// The pattern is a border, a mark in every corner but the bottom right, and ramps that brighten to
/// the right. In colour the marks are red at the top left, green at the top right and blue at the
/// bottom left, and the ramps are red, green, blue and white. One-bit channels are dithered.
///
/// The source runs on unseen, and sets the pace. Pixels come a clock later than its own.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct TestPattern {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The pixel source. A line's first pixel must come at least three clocks after `start`.
    pub source: PixelSink,
    /// The panel driver.
    pub pixels: PixelSource,
    /// The host writes the switch.
    pub set: Input<Bit>,
    /// With `set`: its new value.
    pub set_to: Input<Bit>,
    /// The host has written to display memory, which turns the switch off.
    pub written: Input<Bit>,
    /// An erase is running. The start of any but the one after reset turns the switch off too.
    pub erasing: Input<Bit>,
    /// The panel is between frames. Ignored for a panel that has none.
    pub frame_done: Input<Bit>,
    /// The switch, which is on after reset. The picture follows from the next frame or line.
    pub on: Output<Bit>,
    titles: Titles,
    framed: Const<Bit>,
    last_line: Const<Word>,
    mark: Const<Word>,
    right_mark: Const<Word>,
    bottom_mark: Const<Word>,
    slope: Const<Word>,
    dither_shift: Const<Word>,
    ink: Const<Word>,
    ground: Const<Word>,
    white: Const<Word>,
    /// For each colour: the first line after its ramp, its mark, and its place in a pixel.
    band_end: Vec<Const<Word>>,
    mark_colour: Vec<Const<Word>>,
    band_colour: Vec<Const<Word>>,
    ramp_shift: Vec<Const<Word>>,
    lsb: Vec<Const<Word>>,
    dithers: Vec<Const<Bit>>,
    was_erasing: Reg<Bit>,
    /// The pattern is wanted.
    switch: Reg<Bit>,
    /// The pattern replaces the pixels of this frame or line.
    showing: Reg<Bit>,
    y: Reg<Word>,
    /// The line is the first or the last.
    on_edge: Reg<Bit>,
    /// The line crosses the upper marks.
    at_top: Reg<Bit>,
    /// It crosses the lower mark.
    at_bottom: Reg<Bit>,
    /// It is above the end of each ramp.
    in_band: Vec<Reg<Bit>>,
    /// The channels that this line's ramp drives.
    band: Reg<Word>,
    x: Reg<Word>,
    /// The pixel is its line's first.
    x_first: Reg<Bit>,
    at_left: Reg<Bit>,
    at_right: Reg<Bit>,
    ramp: Reg<Word>,
    /// The threshold of a 2x2 ordered dither.
    threshold: Node<Word>,
    level: Vec<Node<Word>>,
    pattern: Node<Word>,
    accepts: Node<Bit>,
    pixel: Reg<Word>,
    last: Reg<Bit>,
    /// `pixel` is on offer.
    full: Reg<Bit>,
}

impl TestPattern {
    /// For `width` x `height` pixels, whose `channels` are one of grey, or red, green and blue, of
    /// up to 10 bits. On `paper` the ground is white. A panel that is not `framed` switches by line.
    pub fn new(width: u32, height: u32, channels: &[u32], paper: bool, framed: bool) -> Self {
        let bits = channels.iter().sum();
        let white = low_bits(bits);
        let (ink, ground) = if paper { (0, white) } else { (white, 0) };
        let mark = (width.min(height) / 8).max(1);
        let ramp_bits = (bits_for(width) + 6).max(10);
        let ramp_lines = height.saturating_sub(2 * mark + 2);
        let is_grey = channels.len() == 1;
        let depth = |k: usize| channels.get(k).copied().unwrap_or(0);
        let lsb = |k: usize| channels.iter().skip(k + 1).sum::<u32>();
        let colour = |k: usize, grey| match is_grey {
            true => grey,
            false => low_bits(depth(k)) << lsb(k),
        };
        let each = |value: &dyn Fn(usize) -> u32| (0..3).map(|k| Const::of(value(k))).collect();
        let flag = || Reg::default().no_reset();
        let mut titles = Titles::default();
        for (k, ramp) in ["first", "second", "third"].into_iter().enumerate() {
            let doc = format!("The first line after the {ramp} ramp.");
            titles.give("band_end", k, &format!("{ramp}_ramp_end"), &doc);
        }
        Self {
            titles,
            framed: Const::new(framed),
            last_line: Const::of(height - 1),
            mark: Const::of(mark),
            right_mark: Const::of(width.saturating_sub(mark + 2)),
            bottom_mark: Const::of(height.saturating_sub(mark + 1)),
            slope: Const::of(low_bits(ramp_bits) / width.saturating_sub(2).max(1)),
            dither_shift: Const::of(ramp_bits - 3),
            ink: Const::hex(ink),
            ground: Const::hex(ground),
            white: Const::hex(white),
            band_end: each(&|k| mark + 1 + ramp_lines * (k as u32 + 1) / 4),
            mark_colour: each(&|k| colour(k, ink)),
            band_colour: each(&|k| colour(k, white)),
            ramp_shift: each(&|k| ramp_bits - depth(k)),
            lsb: each(&lsb),
            dithers: (0..3).map(|k| Const::new(depth(k) == 1)).collect(),
            was_erasing: Reg::high(),
            switch: Reg::high(),
            showing: Reg::high(),
            y: Reg::up_to(height - 1).no_reset(),
            on_edge: flag(),
            at_top: flag(),
            at_bottom: flag(),
            in_band: (0..3).map(|_| flag()).collect(),
            band: Reg::bits(bits).no_reset(),
            x: Reg::up_to(width - 1).no_reset(),
            x_first: flag(),
            at_left: flag(),
            at_right: flag(),
            ramp: Reg::bits(ramp_bits).no_reset(),
            level: signals(3),
            pixel: Reg::bits(bits).no_reset(),
            last: flag(),
            ..Self::default()
        }
    }
}

impl Logic for TestPattern {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, switch, showing, y, on_edge, at_top, at_bottom);
        dff_setup!(self, clock, band, x, x_first, at_left, at_right, ramp);
        dff_setup!(self, clock, was_erasing, pixel, last, full);

        // The switch.
        self.was_erasing.d.next = self.erasing.val();
        if self.written.val() | (self.erasing.val() & !self.was_erasing.q.val()) {
            self.switch.d.next = false;
        }
        if self.set.val() {
            self.switch.d.next = self.set_to.val();
        }
        if (self.framed.val() & self.frame_done.val())
            | (!self.framed.val() & self.pixels.start.val())
        {
            self.showing.d.next = self.switch.q.val();
        }
        self.on.next = self.switch.q.val();

        // Down the panel.
        self.on_edge.d.next = (self.y.q.val() == 0) | (self.y.q.val() == self.last_line.val());
        self.at_top.d.next = self.y.q.val() <= self.mark.val();
        self.at_bottom.d.next = self.y.q.val() >= self.bottom_mark.val();
        for k in 0..self.in_band.len() {
            self.in_band[k].clock.next = self.clock.val();
            self.in_band[k].d.next = self.y.q.val() < self.band_end[k].val();
        }
        self.band.d.next = self.white.val();
        if self.in_band[0].q.val() {
            self.band.d.next = self.band_colour[0].val();
        } else if self.in_band[1].q.val() {
            self.band.d.next = self.band_colour[1].val();
        } else if self.in_band[2].q.val() {
            self.band.d.next = self.band_colour[2].val();
        }

        // Along the line.
        self.accepts.next = self.pixels.ready.val() | !self.full.q.val();
        if self.source.valid.val() & self.accepts.val() {
            self.x.d.next = self.x.q.val() + 1;
            self.x_first.d.next = false;
            self.at_left.d.next = self.at_left.q.val() & (self.x.q.val() != self.mark.val());
            self.at_right.d.next =
                self.at_right.q.val() | (self.x.q.val() == self.right_mark.val());
            self.ramp.d.next = self.ramp.q.val() + self.slope.val();
        }
        if self.pixels.start.val() {
            self.y.d.next = self.pixels.line.val();
            self.x.d.next = 0.into();
            self.x_first.d.next = true;
            self.at_left.d.next = true;
            self.at_right.d.next = false;
            self.ramp.d.next = 0.into();
        }

        // The pattern.
        self.threshold.next =
            (((self.x.q.val() ^ self.y.q.val()) & 1) << 2) | ((self.y.q.val() & 1) << 1);
        for k in 0..self.level.len() {
            self.level[k].next = self.ramp.q.val() >> self.ramp_shift[k].val();
            if self.dithers[k].val() {
                self.level[k].next = bit_cast::<32, 1>(
                    ((self.ramp.q.val() >> self.dither_shift.val()) > self.threshold.val()).into(),
                );
            }
        }
        self.pattern.next = ((self.level[0].val() << self.lsb[0].val())
            | (self.level[1].val() << self.lsb[1].val())
            | self.level[2].val())
            & self.band.q.val();
        if self.on_edge.q.val() | self.x_first.q.val() | self.source.last.val() {
            self.pattern.next = self.ink.val();
        } else if self.at_top.q.val() & self.at_left.q.val() {
            self.pattern.next = self.mark_colour[0].val();
        } else if self.at_top.q.val() & self.at_right.q.val() {
            self.pattern.next = self.mark_colour[1].val();
        } else if self.at_bottom.q.val() & self.at_left.q.val() {
            self.pattern.next = self.mark_colour[2].val();
        } else if self.at_top.q.val() | self.at_bottom.q.val() {
            self.pattern.next = self.ground.val();
        }

        self.source.start.next = self.pixels.start.val();
        self.source.line.next = self.pixels.line.val();
        self.source.ready.next = self.accepts.val();
        if self.accepts.val() {
            self.pixel.d.next = self.source.pixel.val();
            if self.showing.q.val() {
                self.pixel.d.next = self.pattern.val();
            }
            self.last.d.next = self.source.last.val();
            self.full.d.next = self.source.valid.val();
        }
        self.pixels.valid.next = self.full.q.val();
        self.pixels.pixel.next = self.pixel.q.val();
        self.pixels.last.next = self.last.q.val();
    }
}
