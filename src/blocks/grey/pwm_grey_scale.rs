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
    reached: Node<Bit>,
    compared: Node<Word>,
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
            place: (0..entries).map(Const::of).collect(),
            pulses: Reg::bits(entries).no_reset(),
            ..Self::default()
        }
    }
}

impl Logic for PwmGreyScale {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, pulses);
        self.compared.next = 0.into();
        for k in 0..self.level.len() {
            self.reached.next = self.count.val() <= self.level[k].val();
            self.compared.next = self.compared.val()
                | (bit_cast::<32, 1>(self.reached.val().into()) << self.place[k].val());
        }
        self.pulses.d.next = self.compared.val();
        for k in 0..self.on.len() {
            self.on[k].next = (self.pulses.q.val() >> self.index[k].val()).get_bit(0);
        }
    }
}
