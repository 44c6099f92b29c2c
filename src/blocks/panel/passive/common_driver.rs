//! The pins of directly driven rows.

use crate::hdl::prelude::*;

/// The row electrodes. At most one is high, and none in reset.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct CommonDriver {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Change the pins at the next clock.
    pub commit: Input<Bit>,
    /// With `commit`: select a row, rather than none.
    pub select: Input<Bit>,
    /// With `commit`: the row.
    pub line: Input<Word>,
    /// The pins, with the top row in the lowest bit.
    pub commons: Vec<Output<Word>>,
    one: Const<Word>,
    number: Vec<Const<Word>>,
    pins: Vec<Reg<Word>>,
    selected: Reg<Bit>,
    selected_line: Reg<Word>,
    expected: Vec<Node<Word>>,
    as_expected: Node<Bit>,
    /// Only the row last chosen is selected, and only if `select` was high.
    one_common_at_a_time: Assertion,
}

impl CommonDriver {
    /// For `rows` rows, 32 to a word.
    pub fn new(rows: u32) -> Self {
        let words = rows.div_ceil(32);
        let pins = |k| Reg::bits(u32::min(rows - 32 * k, 32)).pin();
        Self {
            commons: signals(words as usize),
            one: Const::of(1),
            number: (0..words).map(Const::of).collect(),
            pins: (0..words).map(pins).collect(),
            selected_line: Reg::up_to(rows - 1),
            expected: signals(words as usize),
            ..Self::default()
        }
    }
}

impl Logic for CommonDriver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, selected, selected_line);
        if self.commit.val() {
            self.selected.d.next = self.select.val();
            self.selected_line.d.next = self.line.val();
        }
        self.as_expected.next = true;
        for k in 0..self.pins.len() {
            self.pins[k].clock.next = self.clock.val();
            self.pins[k].d.next = self.pins[k].q.val();
            if self.commit.val() {
                self.pins[k].d.next = 0.into();
                if self.select.val() & ((self.line.val() >> 5) == self.number[k].val()) {
                    self.pins[k].d.next = self.one.val() << (self.line.val() & 31);
                }
            }
            self.commons[k].next = self.pins[k].q.val();

            self.expected[k].next = 0.into();
            if self.selected.q.val() & ((self.selected_line.q.val() >> 5) == self.number[k].val()) {
                self.expected[k].next = self.one.val() << (self.selected_line.q.val() & 31);
            }
            self.as_expected.next =
                self.as_expected.val() & (self.pins[k].q.val() == self.expected[k].val());
        }
        self.one_common_at_a_time.holds.next = self.as_expected.val();
    }
}
