//! The shared comparators and the column selectors of JP2002108308A.

use crate::hdl::prelude::*;

/// Pulse-width modulation for any number of columns of one colour, with one comparator for each
/// palette entry rather than for each column. A column's pixel selects the comparator it follows.
///
/// `on` follows `count` and `level` a clock later, and `index` at once.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct PwmGreyScale {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// The count of a `PwmCounter`.
    pub count: Input<Word>,
    /// The palette: for how many counts each entry is on.
    pub level: Vec<Input<Word>>,
    /// The palette entry of each column.
    pub index: Vec<Input<Word>>,
    /// Whether each column is on.
    pub on: Vec<Output<Bit>>,
    place: Vec<Const<Word>>,
    is_final: Vec<Const<Bit>>,
    compared: Vec<Node<Word>>,
    /// One bit for each palette entry: it is on.
    pulses: Reg<Word>,
}

impl PwmGreyScale {
    /// For a palette of up to 32 `entries`.
    pub fn new(entries: u32, columns: usize) -> Self {
        Self {
            level: signals(entries as usize),
            index: signals(columns),
            on: signals(columns),
            place: (0..entries).map(|k| Const::of(1 << k)).collect(),
            is_final: (1..=entries).map(|k| Const::new(k == entries)).collect(),
            compared: signals(entries as usize + 1),
            pulses: Reg::bits(entries).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for PwmGreyScale {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, pulses);
        self.compared[0].next = 0.into();
        for k in 0..self.level.len() {
            self.compared[k + 1].next = self.compared[k].val();
            if self.count.val() <= self.level[k].val() {
                self.compared[k + 1].next = self.compared[k].val() | self.place[k].val();
            }
            if self.is_final[k].val() {
                self.pulses.d.next = self.compared[k + 1].val();
            }
        }
        for k in 0..self.on.len() {
            self.on[k].next = (self.pulses.q.val() >> self.index[k].val()).get_bit(0);
        }
    }
}
