//! The times of a second clock's edges among the core's.

use crate::design::reader::Hertz;
use crate::hdl::Pin;

/// Times are in core clocks, with this many bits of fraction.
const FRACTION: u32 = 32;
/// "About this rate": it runs a little fast, so that its edges drift through every phase.
const DRIFT: f64 = 1.000_173;

pub(super) struct HostClock {
    pub clock: Pin,
    pub reset: Pin,
    pub is_high: bool,
    half_period: u128,
    next: u128,
}

impl HostClock {
    pub fn new([clock, reset]: [Pin; 2], own: Hertz, core: Hertz) -> Self {
        let half_period = (core.0 / (2.0 * own.0 * DRIFT) * 2f64.powi(FRACTION as i32)) as u128;
        Self {
            clock,
            reset,
            is_high: false,
            half_period,
            next: half_period,
        }
    }

    /// The core's edges that come before this clock's next change.
    pub fn due(&self) -> u64 {
        (self.next >> FRACTION) as u64
    }

    /// Changes level. Returns how far that is from the core's last edge to its next.
    pub fn toggle(&mut self) -> f64 {
        let part = f64::from(self.next as u32) / 2f64.powi(FRACTION as i32);
        self.next += self.half_period;
        self.is_high = !self.is_high;
        part
    }
}
