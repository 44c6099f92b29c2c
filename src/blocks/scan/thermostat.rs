//! The temperature flag and the heater (JP2931363B2).

use super::steady_reading::SteadyReading;
use crate::hdl::prelude::*;

/// Turns a temperature into a 2-bit flag, through one of several threshold tables, and drives a
/// heater.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
pub struct Thermostat {
    about: About<Self>,
    /// Clock and reset.
    pub clock: ClockIn,
    /// Degrees Celsius, as 8 bits of two's complement.
    pub temperature: Input<Word>,
    /// The threshold table, from 0 for A. Any past the last gives the last.
    pub choice: Input<Word>,
    /// The reading that counts.
    pub reading: Output<Word>,
    /// How many of the table's three thresholds the reading has reached.
    pub flag: Output<Word>,
    /// High to heat the glass. Low in reset.
    pub heater: Output<Bit>,
    titles: Titles,
    position: Vec<Const<Word>>,
    threshold: Vec<Const<Word>>,
    heat_below: Const<Word>,
    heat_until: Const<Word>,
    filter: SteadyReading,
    /// The reading plus 128, so that it compares as an unsigned number.
    level: Node<Word>,
    /// The reading is at or above each threshold of each table.
    passed: Vec<Reg<Bit>>,
    /// The same for the chosen table.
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
    pub fn new(tables: &[[i8; 3]], heat_below: i8, heat_until: i8) -> Self {
        let level = |degrees: i8| Const::of(u32::from(degrees.cast_unsigned() ^ 0x80));
        let mut titles = Titles::default();
        for (t, (letter, table)) in ('a'..).zip(tables).enumerate() {
            for (k, step) in ["cool", "mild", "warm"].into_iter().enumerate() {
                let (name, doc) = (
                    format!("table_{letter}_{step}"),
                    format!("{} C, plus 128.", table[k]),
                );
                titles.give("threshold", 3 * t + k, &name, &doc);
                titles.give("passed", 3 * t + k, &format!("reached_{letter}[{k}]"), "");
            }
        }
        Self {
            about: About::with_note(format!(
                "The heater comes on below {heat_below} C, and goes off at {heat_until} C."
            )),
            titles,
            position: (0..tables.len() as u32).map(Const::of).collect(),
            threshold: tables.iter().flatten().copied().map(level).collect(),
            heat_below: level(heat_below),
            heat_until: level(heat_until),
            filter: SteadyReading::new(heat_until.cast_unsigned()),
            passed: signals(3 * tables.len()),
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
        dff_setup!(self, clock, band, cold, warm, heating);
        clock!(self, clock, filter);
        self.filter.raw.next = self.temperature.val();
        self.reading.next = self.filter.steady.val();
        self.level.next = self.filter.steady.val() ^ 0x80;

        for k in 0..self.passed.len() {
            dff_setup!(self, clock, passed[k]);
            self.passed[k].d.next = self.level.val() >= self.threshold[k].val();
        }
        for k in 0..self.reached.len() {
            self.reached[k].next = self.passed[k].q.val();
            for t in 1..self.position.len() {
                if self.choice.val() >= self.position[t].val() {
                    self.reached[k].next = self.passed[t * 3 + k].q.val();
                }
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

        self.cold.d.next = self.level.val() < self.heat_below.val();
        self.warm.d.next = self.level.val() >= self.heat_until.val();
        self.heating.d.next = self.cold.q.val() | (self.heating.q.val() & !self.warm.q.val());
        self.heater.next = self.heating.q.val();
    }
}
