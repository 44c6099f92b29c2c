//! How the files write lines and numbers.

/// Lines of text, each ended.
pub(super) fn text(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().map(|line| line + "\n").collect()
}

/// A number with at most six decimals.
pub(super) fn decimal(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}

pub(super) fn volts(millivolts: u32) -> String {
    format!("{} V", f64::from(millivolts) / 1e3)
}
