//! The temperature flag and the heater (JP2931363B2).

use crate::hdl::prelude::*;

/// Turns a temperature into a 2-bit flag, through one of two threshold tables, and drives a heater.
///
/// A reading counts once it has held for three clocks, so one whose bits change a clock apart is
/// never seen half changed.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Thermostat {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Degrees Celsius, as 8 bits of two's complement.
    pub temperature: Input<Word>,
    /// Use threshold table B rather than A.
    pub use_b: Input<Bit>,
    /// The reading that counts.
    pub reading: Output<Word>,
    /// How many of the table's three thresholds the reading has reached.
    pub flag: Output<Word>,
    /// High to heat the glass. Low in reset.
    pub heater: Output<Bit>,
    titles: Titles,
    table_a: Vec<Const<Word>>,
    table_b: Vec<Const<Word>>,
    heat_below: Const<Word>,
    heat_until: Const<Word>,
    sample: Reg<Word>,
    /// The last two samples are the same.
    agreed: Reg<Bit>,
    /// So were the two before.
    agreed_twice: Reg<Bit>,
    candidate: Reg<Word>,
    /// The reading plus 128, so that it compares as an unsigned number.
    level: Reg<Word>,
    /// The reading is at or above each of table A's thresholds.
    reached_a: Vec<Reg<Bit>>,
    /// The same for table B.
    reached_b: Vec<Reg<Bit>>,
    reached: Vec<Node<Bit>>,
    band: Reg<Word>,
    /// The reading is low enough to start the heater.
    cold: Reg<Bit>,
    /// It is high enough to stop it.
    warm: Reg<Bit>,
    heating: Reg<Bit>,
}

impl Thermostat {
    /// Each table rises, from above -128. The heater comes on below `heat_below`, and goes off at
    /// `heat_until`. Until a reading counts it is taken as `heat_until`.
    pub fn new(tables: [[i8; 3]; 2], heat_below: i8, heat_until: i8) -> Self {
        let level = |degrees: i8| u32::from(degrees.cast_unsigned() ^ 0x80);
        let [table_a, table_b] = tables.map(|table| table.map(|t| Const::of(level(t))).into());
        let mut titles = Titles::default();
        for (field, table) in ["table_a", "table_b"].into_iter().zip(tables) {
            let steps = ["cool", "mild", "warm"];
            for (k, (degrees, step)) in table.into_iter().zip(steps).enumerate() {
                titles.give(
                    field,
                    k,
                    &format!("{field}_{step}"),
                    &format!("{degrees} C, plus 128."),
                );
            }
        }
        Self {
            about: About::with_note(format!(
                "The heater comes on below {heat_below} C, and goes off at {heat_until} C."
            )),
            titles,
            table_a,
            table_b,
            heat_below: Const::of(level(heat_below)),
            heat_until: Const::of(level(heat_until)),
            sample: Reg::bits(8).no_reset(),
            candidate: Reg::bits(8).no_reset(),
            level: Reg::bits(8).reset_to(level(heat_until)),
            reached_a: signals(3),
            reached_b: signals(3),
            reached: signals(3),
            band: Reg::bits(2),
            heating: Reg::default().pin(),
            ..Self::default()
        }
    }
}

impl Logic for Thermostat {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sample, agreed, agreed_twice, candidate, level);
        dff_setup!(self, clock, band, cold, warm, heating);

        self.sample.d.next = self.temperature.val();
        self.candidate.d.next = self.sample.q.val();
        self.agreed.d.next = self.sample.q.val() == (self.temperature.val() & 0xff);
        self.agreed_twice.d.next = self.agreed.q.val();
        if self.agreed.q.val() & self.agreed_twice.q.val() {
            self.level.d.next = self.candidate.q.val() ^ 0x80;
        }
        self.reading.next = self.level.q.val() ^ 0x80;

        for k in 0..self.reached.len() {
            dff_setup!(self, clock, reached_a[k], reached_b[k]);
            self.reached_a[k].d.next = self.level.q.val() >= self.table_a[k].val();
            self.reached_b[k].d.next = self.level.q.val() >= self.table_b[k].val();
            self.reached[k].next = self.reached_a[k].q.val();
            if self.use_b.val() {
                self.reached[k].next = self.reached_b[k].q.val();
            }
        }
        self.band.d.next = 0.into();
        if self.reached[2].val() {
            self.band.d.next = 3.into();
        } else if self.reached[1].val() {
            self.band.d.next = 2.into();
        } else if self.reached[0].val() {
            self.band.d.next = 1.into();
        }
        self.flag.next = self.band.q.val();

        self.cold.d.next = self.level.q.val() < self.heat_below.val();
        self.warm.d.next = self.level.q.val() >= self.heat_until.val();
        self.heating.d.next = self.cold.q.val() | (self.heating.q.val() & !self.warm.q.val());
        self.heater.next = self.heating.q.val();
    }
}
