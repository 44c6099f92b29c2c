//! The shared comparators and the column selectors of JP2002108308A.

use crate::blocks::size::{LARGEST_SIDE, SizeError, index_bits, within};
use crate::hdl::prelude::*;

/// Pulse-width modulation for any number of columns of one colour, with one comparator for each
/// palette entry rather than for each column. A column's pixel selects the comparator it follows.
///
/// `on` follows `count` and `level` a clock later, and `index` at once.
///
/// # Example
///
/// ```
/// use rowscan::{Simulator, blocks::grey::PwmGreyScale};
///
/// // Eight columns choose among four levels of 4 bits.
/// let mut grey = Simulator::new(&PwmGreyScale::with_palette(8, 4, 4)?)?;
/// grey.set("level[2]", 11)?;
/// grey.set("index[5]", 2)?;
/// let mut on = 0;
/// for count in 1..=15 {
///     grey.set("count", count)?;
///     grey.step(1)?;
///     on += grey.get("on[5]")?;
/// }
/// assert_eq!(on, 11);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Timing
///
/// Two columns, at levels 2 and 5 of 7. A dot repeats a value.
///
/// ```text
/// clock     0  1  2  3  4  5  6  7  8  9  10 11 12 13
/// count     1  2  3  4  5  6  7  1  2  3  4  5  6  7
/// level[0]  2  .  .  .  .  .  .  .  .  .  .  .  .  .
/// level[1]  5  .  .  .  .  .  .  .  .  .  .  .  .  .
/// index[0]  0  .  .  .  .  .  .  .  .  .  .  .  .  .
/// index[1]  1  .  .  .  .  .  .  .  .  .  .  .  .  .
/// on[0]     ___‾‾‾‾‾‾_______________‾‾‾‾‾‾____________
/// on[1]     ___‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾______‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾___
/// ```
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct PwmGreyScale {
    about: About<Self>,
    pinout: Pinout,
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
    reached: Vec<Node<Word>>,
    compared: Node<Word>,
    /// One bit for each palette entry: it is on.
    pulses: Reg<Word>,
}

impl PwmGreyScale {
    /// For `columns` columns and a palette of 1 to 32 `entries`, each a level of `bits` bits.
    ///
    /// `count` has one bit more, as a [`PwmCounter`](super::PwmCounter) of the same `bits` reaches
    /// 2 to that power in uniform mode. A column whose index is past the palette is off.
    pub fn with_palette(columns: u32, entries: u32, bits: u32) -> Result<Self, SizeError> {
        within("the number of columns", columns, 1..=LARGEST_SIDE)?;
        within("the number of palette entries", entries, 1..=32)?;
        within("the bits of a level", bits, 1..=16)?;
        Ok(Self {
            pinout: Pinout::exact()
                .port("count", bits + 1)
                .port("level", bits)
                .port("index", index_bits(entries)),
            ..Self::new(entries, columns as usize)
        })
    }

    /// For a palette of up to 32 `entries`, with ports of 32 bits.
    #[doc(hidden)]
    pub fn new(entries: u32, columns: usize) -> Self {
        Self {
            pinout: Pinout::default().port("index", index_bits(entries)),
            level: signals(entries as usize),
            index: signals(columns),
            on: signals(columns),
            reached: signals(entries as usize),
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
            self.reached[k].next = 0.into();
            if self.count.val() <= self.level[k].val() {
                self.reached[k].next = 1.into();
            }
            self.compared.next =
                self.compared.val() | ((self.reached[k].val() & 1) << self.place[k].val());
        }
        self.pulses.d.next = self.compared.val();
        for k in 0..self.on.len() {
            self.on[k].next = (self.pulses.q.val() >> self.index[k].val()).get_bit(0);
        }
    }
}
