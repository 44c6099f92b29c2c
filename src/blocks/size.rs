//! The error for a size that a block cannot have.

use std::ops::RangeInclusive;

/// The most lines, rows or pixels along one side.
pub(super) const LARGEST_SIDE: u32 = 1 << 14;

/// Why a block cannot be built with the sizes that were asked for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SizeError(String);

/// Refuses with `message` unless `holds`.
pub(super) fn require(holds: bool, message: &str) -> Result<(), SizeError> {
    holds.then_some(()).ok_or_else(|| SizeError(message.into()))
}

/// Refuses a `value` outside `range`. `what` is the subject of the message.
pub(super) fn within(
    what: &str,
    value: impl Into<u64>,
    range: RangeInclusive<u32>,
) -> Result<(), SizeError> {
    let (value, (least, most)) = (value.into(), range.into_inner());
    let message = format!("{what} must be from {least} to {most}, not {value}");
    require(
        (u64::from(least)..=u64::from(most)).contains(&value),
        &message,
    )
}

/// The width of a port that numbers `count` things.
pub(super) fn index_bits(count: u32) -> u32 {
    crate::hdl::prelude::bits_for(count - 1).max(1)
}
