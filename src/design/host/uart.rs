//! The serial port: eight data bits, no parity and one stop bit.

use std::fmt;

use crate::design::Context;
use crate::design::reader::{Hertz, Result, Table};

const USUAL_RATES: [u32; 16] = [
    300, 1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200, 230_400, 460_800, 500_000,
    921_600, 1_000_000, 2_000_000, 3_000_000,
];
const FEWEST_BIT_CLOCKS: u32 = 4;
/// The share of the rate by which the core may be wrong.
const WORST_ERROR: f64 = 0.02;
/// How far from its middle, in bits, the stop bit may be sampled. The rest is the host's margin.
const WORST_DRIFT: f64 = 0.3;

/// The settings of the serial port.
#[derive(Clone, Copy, Debug)]
pub struct Uart {
    pub baud: u32,
    /// The clocks that the core gives a bit.
    pub bit_clocks: u32,
    /// Whether there is a `uart_rts_n` port.
    pub flow_control: bool,
}

/// The whole number of clocks for a bit, if one is near enough.
fn bit_clocks(clock: Hertz, baud: u32) -> Option<u32> {
    let exact = clock.0 / f64::from(baud);
    let whole = exact.round();
    let error = (whole / exact - 1.0).abs();
    let works = whole >= f64::from(FEWEST_BIT_CLOCKS)
        && error <= WORST_ERROR
        && 9.5 * error + 1.0 / whole <= WORST_DRIFT;
    works.then_some(whole as u32)
}

impl Uart {
    /// For a port whose rate means nothing, such as a pseudo-terminal.
    pub const NOMINAL: Self = Self {
        baud: 115_200,
        bit_clocks: FEWEST_BIT_CLOCKS,
        flow_control: false,
    };

    pub(super) fn read(context: &Context, table: &Table) -> Result<Self> {
        let clock = context.clock;
        let baud = table.int_or("baud", 50..=50_000_000, 115_200)?;
        let Some(bit_clocks) = bit_clocks(clock, baud) else {
            let exact = clock.0 / f64::from(baud);
            let message = format!(
                "{baud} baud cannot be made from {clock}: a bit would last {exact:.2} clocks, \
                 and must be near a whole number from {FEWEST_BIT_CLOCKS} up"
            );
            let nearest = Self::rates_at(clock).min_by_key(|rate| rate.abs_diff(baud));
            let whole = exact.ceil().max(FEWEST_BIT_CLOCKS.into());
            let rate = nearest.unwrap_or((clock.0 / whole).round() as u32);
            let error = table
                .error("baud", message)
                .help(format!("use baud = {rate}"));
            let works = |&wanted: &Hertz| {
                let made = context.clock_for(wanted);
                made.is_some_and(|made| bit_clocks(made, baud).is_some())
            };
            let multiples = (0..8).map(|more| (whole + f64::from(more)) * f64::from(baud));
            let mut clocks = multiples.filter_map(|least| context.clock_from(Hertz(least)));
            return Err(match clocks.find(works) {
                Some(clock) => error.help(format!("or set clock = \"{clock}\"")),
                None => error,
            });
        };
        if context
            .board
            .is_some_and(|board| board.clock_spread() > 0.0)
        {
            let message = "a serial port needs a clock within 2 %, and the on-chip oscillator can be 10 % off";
            let help = "use bus = \"spi\", or a board with a crystal oscillator";
            context.reading.warn(table.error("bus", message).help(help));
        }
        Ok(Self {
            baud,
            bit_clocks,
            flow_control: table.or("flow_control", false)?,
        })
    }

    /// The usual rates that `clock` can make.
    pub fn rates_at(clock: Hertz) -> impl Iterator<Item = u32> {
        (USUAL_RATES.into_iter()).filter(move |&rate| bit_clocks(clock, rate).is_some())
    }

    /// The fewest clocks from one byte to the next, with the sender on the fast side.
    pub fn byte_clocks(self) -> u64 {
        u64::from(self.bit_clocks) * 39 / 4
    }
}

impl fmt::Display for Uart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flow = if self.flow_control { ", RTS" } else { "" };
        write!(f, "{} baud 8N1{flow}", self.baud)
    }
}
