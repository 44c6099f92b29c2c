//! The types that a key's value can be read as.

use std::ops::RangeInclusive;

use super::tree::{Item, Kind};
use super::{Error, Hertz, Result, Seconds};

/// A type that [`Table::get`](super::Table::get) can read.
pub trait Value: Sized {
    #[doc(hidden)]
    fn read(item: &Item) -> Result<Self>;
}

impl Value for bool {
    fn read(item: &Item) -> Result<Self> {
        match &item.kind {
            Kind::Bool(value) => Ok(*value),
            _ => Err(item.expected("true or false, without quotes")),
        }
    }
}

impl Value for i64 {
    fn read(item: &Item) -> Result<Self> {
        /// Every whole number up to this one has an exact `f64`.
        const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
        let whole = match &item.kind {
            Kind::Integer(value) => Some(*value),
            Kind::Text(text) => text.trim().replace('_', "").parse().ok(),
            _ => f64::read(item)
                .ok()
                .filter(|value| value.fract() == 0.0 && value.abs() < EXACT)
                .map(|value| value as i64),
        };
        whole.ok_or_else(|| item.expected("a whole number"))
    }
}

impl Value for u32 {
    fn read(item: &Item) -> Result<Self> {
        in_range(item, &(0..=u32::MAX))
    }
}

pub(super) fn in_range(item: &Item, range: &RangeInclusive<u32>) -> Result<u32> {
    let value = i64::read(item)?;
    let (low, high) = (range.start(), range.end());
    u32::try_from(value)
        .ok()
        .filter(|value| range.contains(value))
        .ok_or_else(|| Error::new(format!("{value} is out of range: use {low} to {high}")))
}

impl Value for f64 {
    fn read(item: &Item) -> Result<Self> {
        let number = match &item.kind {
            Kind::Integer(value) => Some(*value as f64),
            Kind::Float(text) | Kind::Text(text) => text.trim().replace('_', "").parse().ok(),
            _ => None,
        };
        number
            .filter(|number| number.is_finite())
            .ok_or_else(|| item.expected("a finite number"))
    }
}

impl Value for String {
    fn read(item: &Item) -> Result<Self> {
        match &item.kind {
            Kind::Text(text) => Ok(text.clone()),
            _ => Err(item.expected("text in quotes")),
        }
    }
}

fn quantity<T: std::str::FromStr<Err = Error>>(item: &Item, wanted: &str) -> Result<T> {
    match &item.kind {
        Kind::Integer(value) => value.to_string().parse(),
        Kind::Float(text) | Kind::Text(text) => text.parse(),
        _ => Err(item.expected(wanted)),
    }
}

impl Value for Hertz {
    fn read(item: &Item) -> Result<Self> {
        quantity(item, "a frequency such as \"12 MHz\"")
    }
}

impl Value for Seconds {
    fn read(item: &Item) -> Result<Self> {
        quantity(item, "a time such as \"1.5 ms\"")
    }
}

impl<T: Value> Value for Vec<T> {
    fn read(item: &Item) -> Result<Self> {
        let Kind::List(items) = &item.kind else {
            return Err(item.expected("a list in square brackets"));
        };
        let read = |(index, item)| {
            T::read(item).map_err(|error| error.help(format!("see item {} of the list", index + 1)))
        };
        items.iter().enumerate().map(read).collect()
    }
}
