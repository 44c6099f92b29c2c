//! The pins that shift dots into column drivers.

use crate::blocks::WrapCounter;
use crate::hdl::prelude::*;

/// Gathers dots, one a clock, into groups, and shifts each group out with a pulse on CL2.
///
/// The data changes as CL2 rises, with the leftmost dot in the top bit. Every pin is low in reset.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct ColumnShifter {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// `dots` is new. The sender paces pixels so that groups come no faster than CL2 may run.
    pub valid: Input<Bit>,
    /// For each half of the panel, a pixel's dots, leftmost in the top bit.
    pub dots: Vec<Input<Word>>,
    /// The shift clock.
    pub cl2: Output<Bit>,
    /// The data, with the first half's in the low bits.
    pub data: Output<Word>,
    width: Const<Word>,
    is_second: Vec<Const<Bit>>,
    top: Const<Word>,
    all: Const<Word>,
    invert: Const<Word>,
    high: Const<Word>,
    /// One bit for each dot of `waiting` that is yet to be gathered.
    due: Reg<Word>,
    gathers: Node<Bit>,
    waiting: Vec<Reg<Word>>,
    group: Vec<Reg<Word>>,
    gathered: WrapCounter,
    /// A whole group has been gathered, and goes to the pins at the next clock.
    complete: Reg<Bit>,
    high_left: Reg<Word>,
    cl2_pin: Reg<Bit>,
    data_pin: Vec<Reg<Word>>,
    /// A group never comes while the one before is being shifted.
    groups_are_paced: Assertion,
}

impl ColumnShifter {
    /// For one or two `halves`, each with `width` data pins, and pixels of `channels` dots. CL2 is high for `high`
    /// clocks. With `invert`, a bright dot is sent as 0.
    pub fn new(halves: u32, width: u32, channels: u32, high: u32, invert: bool) -> Self {
        let each = |make: &dyn Fn() -> Reg<Word>| (0..halves).map(|_| make()).collect();
        Self {
            dots: signals(halves as usize),
            width: Const::of(width),
            is_second: (0..halves).map(|k| Const::new(k == 1)).collect(),
            top: Const::of(channels - 1),
            all: Const::of(low_bits(channels)),
            invert: Const::of(if invert { low_bits(width) } else { 0 }),
            high: Const::of(high - 1),
            due: Reg::bits(channels),
            waiting: each(&|| Reg::bits(channels).no_reset()),
            group: each(&|| Reg::bits(width).no_reset()),
            gathered: WrapCounter::new(width),
            high_left: Reg::up_to(high - 1).no_reset(),
            cl2_pin: Reg::default().pin(),
            data_pin: each(&|| Reg::bits(width).pin()),
            ..Self::default()
        }
    }
}

impl Logic for ColumnShifter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, due, complete, high_left, cl2_pin);
        clock!(self, clock, gathered);
        self.gathers.next = self.due.q.val().get_bit(0);
        self.due.d.next = self.due.q.val() >> 1;
        if self.valid.val() {
            self.due.d.next = self.all.val();
        }
        self.gathered.step.next = self.gathers.val();
        self.gathered.clear.next = false;
        self.complete.d.next = self.gathers.val() & self.gathered.last.val();

        self.data.next = self.data_pin[0].q.val();
        for k in 0..self.group.len() {
            self.waiting[k].clock.next = self.clock.val();
            self.group[k].clock.next = self.clock.val();
            self.data_pin[k].clock.next = self.clock.val();
            self.waiting[k].d.next = self.dots[k].val();
            if self.top.val().any() & !self.valid.val() {
                self.waiting[k].d.next = self.waiting[k].q.val() << 1;
            }
            self.group[k].d.next = self.group[k].q.val();
            if self.gathers.val() {
                self.group[k].d.next =
                    (self.group[k].q.val() << 1) | (self.waiting[k].q.val() >> self.top.val());
            }
            self.data_pin[k].d.next = self.data_pin[k].q.val();
            if self.complete.q.val() {
                self.data_pin[k].d.next = self.group[k].q.val() ^ self.invert.val();
            }
            if self.is_second[k].val() {
                self.data.next =
                    self.data_pin[0].q.val() | (self.data_pin[k].q.val() << self.width.val());
            }
        }

        self.high_left.d.next = self.high.val();
        self.cl2_pin.d.next = self.complete.q.val();
        if self.cl2_pin.q.val() {
            self.high_left.d.next = self.high_left.q.val() - 1;
            self.cl2_pin.d.next = self.high_left.q.val().any();
        }
        self.cl2.next = self.cl2_pin.q.val();
        self.groups_are_paced.when.next = self.complete.q.val();
        self.groups_are_paced.holds.next = !self.cl2_pin.q.val();
    }
}
