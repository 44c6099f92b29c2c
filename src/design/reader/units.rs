//! Frequencies and times, as written and as shown.

use std::fmt;
use std::str::FromStr;

use super::{Error, Result, quoted};

pub(super) const COMMA_HELP: &str =
    "use a point for decimals and `_` to group digits, as in 25.175 or 12_000_000";

/// Units and their powers of ten, largest first.
type Units = [(&'static str, i32); 4];
const FREQUENCY: Units = [("GHz", 9), ("MHz", 6), ("kHz", 3), ("Hz", 0)];
const TIME: Units = [("s", 0), ("ms", -3), ("us", -6), ("ns", -9)];

/// A frequency. One that was read from a file is positive and finite.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Hertz(pub f64);

/// A length of time. One that was read from a file is finite and not negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Seconds(pub f64);

impl Hertz {
    /// The length of one cycle.
    pub fn period(self) -> Seconds {
        self.time_of(1)
    }

    /// The length of so many cycles.
    pub fn time_of(self, cycles: u64) -> Seconds {
        Seconds(cycles as f64 / self.0)
    }
}

impl Seconds {
    /// So that a bound holds as it is printed, to one decimal.
    pub fn rounded_up(self) -> Self {
        let step = 1000f64.powf((self.0.log10() / 3.0).floor().min(0.0)) / 10.0;
        Self((self.0 / step).ceil() * step)
    }

    /// Rounded, for a reader.
    #[must_use]
    pub fn to_three_figures(self) -> Self {
        Self(format!("{:.2e}", self.0).parse().unwrap_or(self.0))
    }

    /// The fewest cycles of `clock` that last at least this long.
    pub fn clocks(self, clock: Hertz) -> u64 {
        // An exact product can come out a few units in the last place too high.
        (self.0 * clock.0 * (1.0 - 16.0 * f64::EPSILON)).ceil() as u64
    }
}

impl FromStr for Hertz {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match parse(text, &FREQUENCY, "a frequency", "12 MHz")? {
            value if value > 0.0 => Ok(Self(value)),
            _ => Err(Error::new("a frequency must be above zero")),
        }
    }
}

impl FromStr for Seconds {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match parse(text, &TIME, "a time", "1.5 ms")? {
            value if value >= 0.0 => Ok(Self(value.abs())),
            _ => Err(Error::new("a time cannot be negative")),
        }
    }
}

/// Moves the unit into the exponent before parsing, so that every spelling rounds alike.
fn parse(text: &str, units: &Units, what: &str, example: &str) -> Result<f64> {
    let fail = || Error::new(format!("{} is not {what}", quoted(text)));
    let invalid = || {
        let names = units.map(|(name, _)| name).join(", ");
        fail().help(format!(
            "write it like \"{example}\"; the units are {names}"
        ))
    };
    if text.contains(',') {
        return Err(fail().help(format!("a comma is ambiguous: {COMMA_HELP}")));
    }
    let plain = text
        .to_lowercase()
        .replace(['µ', 'μ'], "u")
        .replace('_', "");
    let plain = plain.trim();
    let (number, unit) = plain.split_at(plain.trim_end_matches(char::is_alphabetic).len());
    let known = units
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(unit));
    let scale = match known {
        Some((_, scale)) => *scale,
        None if unit.is_empty() => 0,
        None => return Err(invalid()),
    };
    let number = number.trim_end();
    let (digits, exponent) = number.split_once('e').unwrap_or((number, "0"));
    let exponent: i16 = exponent.parse().map_err(|_| invalid())?;
    let value = format!("{digits}e{}", i32::from(exponent) + scale).parse::<f64>();
    value
        .ok()
        .filter(|value| value.is_normal() || *value == 0.0)
        .ok_or_else(invalid)
}

/// Shows six significant digits at most, in the largest unit that keeps the number from 1 up.
fn show(value: f64, units: &Units, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let round = |value: f64| format!("{value:.5e}").parse().unwrap_or(value);
    let scaled = units.map(|(name, power)| (name, power, round(value / 10f64.powi(power))));
    let fits = |&(_, power, number): &(&str, i32, f64)| match value == 0.0 {
        true => power == 0,
        false => number.abs() >= 1.0,
    };
    let (name, _, number) = scaled.into_iter().find(fits).unwrap_or(scaled[3]);
    let text = match number == 0.0 || (1e-6..1e9).contains(&number.abs()) {
        true => format!("{number} {name}"),
        false => format!("{number:e} {name}"),
    };
    // A precision would cut the unit off.
    match f.precision() {
        Some(decimals) => write!(f, "{number:.decimals$} {name}"),
        None => f.pad(&text),
    }
}

impl fmt::Display for Hertz {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        show(self.0, &FREQUENCY, f)
    }
}

impl fmt::Display for Seconds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        show(self.0, &TIME, f)
    }
}
