//! Picks a dot out of a stream, for properties. It costs no logic.

use crate::hdl::prelude::*;

/// Follows any one channel of one group of columns through a `LevelComparator`.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct DotProbe {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The group to watch.
    pub group: Input<Word>,
    /// A line begins.
    pub restart: Input<Bit>,
    /// The comparator takes a pixel.
    pub valid: Input<Bit>,
    /// The pixel's levels.
    pub levels: Input<Word>,
    /// The group that the comparator puts it in.
    pub turn: Input<Word>,
    /// The comparator's output, a clock later.
    pub dots: Input<Word>,
    /// That output holds a watched dot.
    pub shown: Output<Bit>,
    /// With `shown`: the dot's level.
    pub level: Output<Word>,
    /// With `shown`: the dot is on.
    pub on: Output<Bit>,
    has_groups: Const<Bit>,
    /// Each of a pixel's three dots is in a group of its own.
    by_dot: Const<Bit>,
    last_group: Const<Word>,
    number: Vec<Const<Word>>,
    lsb: Vec<Const<Word>>,
    /// Any channel, from the lowest in a pixel.
    channel: Reg<Word>,
    /// The low bits of the next pixel's column.
    column: Reg<Word>,
    /// The group of that pixel's watched dot.
    dot_group: Node<Word>,
    was_watched: Reg<Bit>,
    was_level: Reg<Word>,
    /// A pixel's group is its column, modulo the number of groups.
    groups_take_turns: Assertion,
}

impl DotProbe {
    /// The clocks by which the dots trail their threshold.
    pub const LAG: u32 = 1;

    /// For `channels` of `bits` bits, and a number of `groups` that is a power of two.
    pub fn new(bits: u32, channels: u32, groups: u32, by_dot: bool) -> Self {
        Self {
            has_groups: Const::new(groups > 1),
            by_dot: Const::new(by_dot),
            last_group: Const::of(groups - 1),
            number: (0..channels).map(Const::of).collect(),
            lsb: (0..channels).map(|k| Const::of(k * bits)).collect(),
            channel: Reg::arbitrary(bits_for(channels - 1), channels / 2),
            column: Reg::up_to(groups - 1),
            was_level: Reg::bits(bits),
            ..Self::default()
        }
    }
}

impl Logic for DotProbe {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, channel, column, was_watched, was_level);
        if self.valid.val() {
            self.column.d.next = self.column.q.val() + 1;
        }
        if self.restart.val() {
            self.column.d.next = 0.into();
        }
        self.dot_group.next = self.column.q.val();
        if self.by_dot.val() {
            self.dot_group.next = ((self.column.q.val() << 1) + self.column.q.val() + 2
                - self.channel.q.val())
                & self.last_group.val();
        }
        self.was_watched.d.next = false;
        for k in 0..self.lsb.len() {
            if self.channel.q.val() == self.number[k].val() {
                self.was_watched.d.next =
                    self.valid.val() & (self.dot_group.val() == self.group.val());
                self.was_level.d.next = self.levels.val() >> self.lsb[k].val();
            }
        }
        self.shown.next = self.was_watched.q.val();
        self.level.next = self.was_level.q.val();
        self.on.next = (self.dots.val() >> self.channel.q.val()).get_bit(0);
        self.groups_take_turns.when.next = self.has_groups.val();
        self.groups_take_turns.holds.next = self.turn.val() == self.column.q.val();
    }
}
