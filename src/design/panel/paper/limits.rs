//! The limits of e-paper's source and gate drivers, and the clocks that meet them.

use crate::design::panel::memory_lcd::rate;
use crate::design::panel::ram::time;
use crate::design::reader::{Hertz, Result, Seconds, Table};

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub max_cl: Hertz,
    /// The periods of CL between a row's last byte and LE.
    pub latch_clocks: u32,
    /// LE's least high time, and the least waits before and after it.
    pub latch_time: Seconds,
    pub max_ckv: Hertz,
    /// How long a row is driven, which lets the outputs settle.
    pub drive_time: Seconds,
    /// The edge of CKV that selects the top row.
    pub first_edge: u32,
    pub max_frame_rate: Hertz,
}

/// The same, as the driver counts them.
#[derive(Clone, Copy, Debug)]
pub struct Clocks {
    pub dot: u32,
    pub latch: u32,
    /// CKV's high time on a row that is skipped, and its low time.
    pub gate: [u32; 2],
    pub drive: u32,
}

impl Limits {
    pub(super) fn read(panel: &Table) -> Result<Self> {
        Ok(Self {
            max_cl: rate(panel, "max_cl", 15e6, [1e3, 250e6])?,
            latch_clocks: panel.int_or("latch_clocks", 0..=15, 4)?,
            latch_time: time(panel, "latch_time", 300e-9, 10e-6)?,
            max_ckv: rate(panel, "max_ckv", 200e3, [1e3, 10e6])?,
            drive_time: time(panel, "drive_time", 20e-6, 1e-3)?,
            first_edge: panel.int_or("first_edge", 2..=16, 5)?,
            max_frame_rate: rate(panel, "max_frame_rate", 85.0, [1.0, 1e6])?,
        })
    }

    /// For a core whose clock is at most `fastest`.
    pub(super) fn clocks(&self, fastest: Hertz) -> Clocks {
        let share =
            |rate: Hertz, share: f64| Seconds(rate.period().0 * share).clocks(fastest) as u32;
        // A short low time leaves more of a row for its drive.
        let (high, low) = (
            share(self.max_ckv, 0.75).max(4),
            share(self.max_ckv, 0.25).max(4),
        );
        let latch = self.latch_time.clocks(fastest).max(1) as u32;
        Clocks {
            dot: share(self.max_cl, 0.25).max(1),
            latch,
            gate: [high, low],
            drive: (self.drive_time.clocks(fastest) as u32).max(high),
        }
    }
}
