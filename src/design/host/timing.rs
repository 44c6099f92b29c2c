//! The timing of the buses whose strobes the core samples: 6800, 8080 and SPI.

use std::fmt;

use crate::design::Context;
use crate::design::reader::{Hertz, Result, Seconds, Table};

/// What the FPGA's input and output pads may add to a read.
const PADS: f64 = 20e-9;
/// From the strobe to read data: the synchroniser, then the output register.
const READ_CLOCKS: f64 = 3.0;
/// A level must be sampled twice to count, so it must last longer than two clocks.
const LEVEL_CLOCKS: f64 = 2.5;
/// The index/data bus's shortest cycle, which is the time to write a byte beside scan-out.
const CYCLE_CLOCKS: u64 = 16;
/// SCK's shortest period, in which MISO must follow an edge through the synchroniser.
const SCK_CLOCKS: u64 = 8;
const SLOWEST_CLOCKS: u64 = 1 << 24;

/// What a host on a 6800 or 8080 bus promises, and what it expects.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BusTiming {
    /// The least time from one strobe's start to the next.
    pub cycle: Seconds,
    /// The least time for which the strobe is active.
    pub strobe: Seconds,
    /// How long RS and RW are steady before the strobe starts.
    pub address_setup: Seconds,
    /// How long write data is steady before the strobe ends.
    pub data_setup: Seconds,
    /// The most time from the strobe's start to read data.
    pub read_delay: Seconds,
}

impl BusTiming {
    /// The HD44780U at 4.5 to 5.5 V.
    pub const HD44780_5V: Self = Self::times([500e-9, 230e-9, 40e-9, 80e-9, 160e-9]);
    /// The HD44780U at 2.7 to 4.5 V.
    pub const HD44780_3V: Self = Self::times([1000e-9, 450e-9, 60e-9, 195e-9, 360e-9]);

    const fn times([cycle, strobe, address_setup, data_setup, read_delay]: [f64; 5]) -> Self {
        Self {
            cycle: Seconds(cycle),
            strobe: Seconds(strobe),
            address_setup: Seconds(address_setup),
            data_setup: Seconds(data_setup),
            read_delay: Seconds(read_delay),
        }
    }

    /// The index/data bus of the `memory` protocol, with a cycle of `cycle_clocks`.
    pub fn indexed(clock: Hertz, cycle_clocks: u64) -> Self {
        let clocks = [cycle_clocks as f64, 4.0, 1.0, 2.0, READ_CLOCKS + 1.0];
        Self::times(clocks.map(|clocks| clocks / clock.0))
    }

    /// The slowest clock that keeps up.
    pub fn least_clock(&self) -> Hertz {
        let level = self.strobe.0.min(self.cycle.0 - self.strobe.0);
        let read = READ_CLOCKS / (self.read_delay.0 - PADS);
        Hertz(read.max(LEVEL_CLOCKS / level).max(1.0 / self.data_setup.0))
    }

    /// Refuses a clock too slow for this timing, which `what` names.
    pub fn check(&self, context: &Context, what: &str) -> Result<()> {
        match context.clock < self.least_clock() {
            true => Err(context.clock_too_slow(what, self.least_clock())),
            false => Ok(()),
        }
    }
}

impl fmt::Display for BusTiming {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { cycle, strobe, .. } = self;
        write!(
            f,
            "cycles of at least {cycle:.1} and strobes of {strobe:.1}"
        )
    }
}

/// The whole clocks in the period that `key` gives, which must be at least `least`.
fn period_clocks(
    context: &Context,
    table: &Table,
    (key, limit): (&str, String),
    period: Option<Seconds>,
    least: u64,
) -> Result<u64> {
    let Some(period) = period else {
        return Ok(least);
    };
    // Limits are printed to six digits, and must be accepted as printed.
    let clocks = (period.0 * context.clock.0 * (1.0 + 1e-5)) as u64;
    if clocks >= least {
        return Ok(clocks.min(SLOWEST_CLOCKS));
    }
    let message = format!(
        "`{key}` is too fast for a clock of {}: a period takes {least} clocks",
        context.clock
    );
    let error = table.error(key, message);
    let error = error.help(format!("use {key} = \"{limit}\", or slower"));
    let faster = (period.0 > 0.0).then(|| context.clock_from(Hertz(least as f64 / period.0)));
    Err(match faster.flatten() {
        Some(clock) => error.help(format!("or set clock = \"{clock}\"")),
        None => error,
    })
}

/// The clocks in a cycle of the index/data bus.
pub(super) fn read_cycle(context: &Context, table: &Table) -> Result<u64> {
    let limit = context.clock.time_of(CYCLE_CLOCKS).to_string();
    let period = table.get("cycle")?;
    period_clocks(context, table, ("cycle", limit), period, CYCLE_CLOCKS)
}

/// The clocks in a period of SCK.
pub(super) fn read_sck(context: &Context, table: &Table) -> Result<u64> {
    let limit = Hertz(context.clock.0 / SCK_CLOCKS as f64).to_string();
    let period = table.get("sck")?.map(Hertz::period);
    period_clocks(context, table, ("sck", limit), period, SCK_CLOCKS)
}

pub(super) fn describe_spi(clock: Hertz, sck_clocks: u64) -> String {
    let sck = Hertz(clock.0 / sck_clocks as f64);
    format!("mode 0 or 3, SCK up to {sck}")
}
