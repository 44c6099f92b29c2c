//! Picks one column electrode, for properties. It costs no logic.

use crate::hdl::prelude::*;

/// Follows any one dot of one group of columns, from the line on show to its pin.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct SegmentProbe {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The group to watch.
    pub group: Input<Word>,
    /// The line on show, from the left.
    pub pixel: Vec<Input<Word>>,
    /// The palette: the entries of each channel in turn.
    pub entry: Vec<Input<Word>>,
    /// The pins change at the next clock.
    pub commit: Input<Bit>,
    /// With `commit`: the display is on.
    pub lit: Input<Bit>,
    /// The pins, from the left.
    pub segments: Vec<Input<Word>>,
    /// The watched pin has just taken a value.
    pub shown: Output<Bit>,
    /// With `shown`: the dot's level.
    pub level: Output<Word>,
    /// With `shown`: the dot is bright.
    pub on: Output<Bit>,
    width: Const<Word>,
    channels: Const<Word>,
    is_colour: Const<Bit>,
    group_bits: Const<Word>,
    last_group: Const<Word>,
    /// Each of a pixel's three dots is in a group of its own.
    by_dot: Const<Bit>,
    inverted: Const<Bit>,
    number: Vec<Const<Word>>,
    lsb: Vec<Const<Word>>,
    mask: Vec<Const<Word>>,
    first_entry: Vec<Const<Word>>,
    /// Any member of the group.
    member: Reg<Word>,
    /// Any channel, from the left.
    channel: Reg<Word>,
    /// The low bits of the watched pixel's column.
    turn: Node<Word>,
    x: Node<Word>,
    watched_pixel: Node<Word>,
    watched_entry: Node<Word>,
    watched_level: Node<Word>,
    watched_pin: Node<Word>,
    watched_word: Node<Word>,
    /// The dot's level one and two clocks ago.
    level_before: Reg<Word>,
    level_shown: Reg<Word>,
    committed: Reg<Bit>,
}

impl SegmentProbe {
    /// The clocks by which the pins trail their threshold, at least.
    pub const LAG: u32 = 2;

    /// For `width` pixels, whose one or three channels have `widths` bits from the top down, in a
    /// number of `groups` that is a power of two, up to 8. With a `palette`, channels pick levels of `bits`
    /// bits from it. With `inverted`, a bright dot is driven as 0.
    pub fn new(
        width: u32,
        widths: &[u32],
        groups: u32,
        by_dot: bool,
        bits: u32,
        palette: bool,
        inverted: bool,
    ) -> Self {
        let channels = widths.len() as u32;
        let each = |of: &dyn Fn(usize) -> u32| (0..widths.len()).map(of).map(Const::of).collect();
        let entries_before = |k: usize| widths[..k].iter().map(|width| 1 << width).sum::<u32>();
        let entries = u32::from(palette) * entries_before(widths.len());
        Self {
            pixel: signals(width as usize),
            entry: signals(entries as usize),
            segments: signals((width * channels).div_ceil(32) as usize),
            width: Const::of(width),
            channels: Const::of(channels),
            is_colour: Const::new(channels == 3),
            group_bits: Const::of(groups.ilog2()),
            last_group: Const::of(groups - 1),
            by_dot: Const::new(by_dot),
            inverted: Const::new(inverted),
            number: (0..width.max(entries).max(channels))
                .map(Const::of)
                .collect(),
            lsb: each(&|k| widths[k + 1..].iter().sum()),
            mask: each(&|k| low_bits(widths[k])),
            first_entry: each(&|k| u32::from(palette) * entries_before(k)),
            member: Reg::arbitrary(bits_for((width - 1) / groups), width / groups / 2),
            channel: Reg::arbitrary(bits_for(channels - 1), channels / 2),
            level_before: Reg::bits(bits),
            level_shown: Reg::bits(bits),
            ..Self::default()
        }
    }
}

impl Logic for SegmentProbe {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, member, channel);
        dff_setup!(self, clock, level_before, level_shown, committed);
        self.turn.next = self.group.val();
        if self.by_dot.val() {
            // Modulo 8, to divide by three is to multiply by three.
            self.turn.next = (((self.group.val() - self.channel.q.val()) << 1) + self.group.val()
                - self.channel.q.val())
                & self.last_group.val();
        }
        self.x.next = (self.member.q.val() << self.group_bits.val()) | self.turn.val();
        self.watched_pixel.next = 0.into();
        for k in 0..self.pixel.len() {
            if self.x.val() == self.number[k].val() {
                self.watched_pixel.next = self.pixel[k].val();
            }
        }
        self.watched_entry.next = 0.into();
        for k in 0..self.lsb.len() {
            if self.channel.q.val() == self.number[k].val() {
                self.watched_entry.next = self.first_entry[k].val()
                    + ((self.watched_pixel.val() >> self.lsb[k].val()) & self.mask[k].val());
            }
        }
        self.watched_level.next = self.watched_entry.val();
        for k in 0..self.entry.len() {
            if self.watched_entry.val() == self.number[k].val() {
                self.watched_level.next = self.entry[k].val();
            }
        }
        self.level_before.d.next = self.watched_level.val();
        self.level_shown.d.next = self.level_before.q.val();
        self.level.next = self.level_shown.q.val();

        self.watched_pin.next = self.x.val();
        if self.is_colour.val() {
            self.watched_pin.next = (self.x.val() << 1) + self.x.val() + self.channel.q.val();
        }
        self.watched_word.next = 0.into();
        for k in 0..self.segments.len() {
            if (self.watched_pin.val() >> 5) == self.number[k].val() {
                self.watched_word.next = self.segments[k].val();
            }
        }
        self.on.next = (self.watched_word.val() >> (self.watched_pin.val() & 31)).get_bit(0)
            ^ self.inverted.val();
        self.committed.d.next = self.commit.val() & self.lit.val();
        self.shown.next = self.committed.q.val()
            & (self.x.val() < self.width.val())
            & (self.channel.q.val() < self.channels.val());
    }
}
