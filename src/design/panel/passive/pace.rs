//! The column drivers' timing limits, and the pace of fetching and shifting that keeps them.

use super::{Glass, Grey, Interface, Method};
use crate::design::Context;
use crate::design::panel::Traits;
use crate::design::pixels::Format;
use crate::design::reader::{Hertz, Result, Seconds};

/// The fewest clocks in a cycle of the frame timing's oscillator.
pub const LEAST_PRESCALE: u32 = 4;

const LONGEST_LIMIT: Seconds = Seconds(100e-6);
/// The clocks that a pixel source may take to offer a line's first pixel.
const FIRST_PIXEL: u32 = 16;
/// The clocks from taking a pixel until its dots are gathered or latched.
const PIPELINE: u32 = 4;

/// The shortest times that shift-register drivers accept.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub cl2_high: Seconds,
    pub cl2_low: Seconds,
    pub data_setup: Seconds,
    pub data_hold: Seconds,
    pub cl1_high: Seconds,
    /// Between CL2 and CL1, either way.
    pub cl_gap: Seconds,
    pub flm_setup: Seconds,
    pub flm_hold: Seconds,
}

impl Limits {
    pub(super) fn read(context: &Context, glass: &Glass) -> Result<Self> {
        let table = context.table("timing")?;
        let time = |key, nanoseconds: f64| {
            if glass.interface == Interface::Electrodes {
                return Ok(Seconds(0.0));
            }
            match table.or(key, Seconds(nanoseconds / 1e9))? {
                time if time > LONGEST_LIMIT => Err(table
                    .error(key, format!("{time} is too long for `{key}`"))
                    .help(format!("use at most {LONGEST_LIMIT}"))),
                time => Ok(time),
            }
        };
        Ok(Self {
            cl2_high: time("cl2_high", 100.0)?,
            cl2_low: time("cl2_low", 100.0)?,
            data_setup: time("data_setup", 80.0)?,
            data_hold: time("data_hold", 80.0)?,
            cl1_high: time("cl1_high", 200.0)?,
            cl_gap: time("cl_gap", 200.0)?,
            flm_setup: time("flm_setup", 200.0)?,
            flm_hold: time("flm_hold", 200.0)?,
        })
    }
}

/// How a line is fetched and shifted, in clocks of the core.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    pub cl2_high: u32,
    pub cl1_high: u32,
    /// Before a line's first pixel.
    pub lead: u32,
    /// From one pixel to the next.
    pub pixel: u32,
    /// After a line's last pixel.
    pub tail: u32,
    /// The pace at which the pixel source must keep up.
    pub source: u32,
    /// The most that fetching and shifting a line can take.
    pub pass: u32,
    /// Whether the columns are shifted again for every clock of the valid period.
    pub every_clock: bool,
}

impl Pace {
    /// The fastest pace that takes at least `least` clocks for a pixel.
    pub(super) fn new(
        clock: Hertz,
        glass: &Glass,
        grey: &Grey,
        limits: &Limits,
        least: u32,
    ) -> Self {
        let clocks = |time: Seconds| (time.clocks(clock) as u32).max(1);
        let cl2_high = clocks(limits.cl2_high).max(clocks(limits.data_setup));
        let cl2_low = clocks(limits.cl2_low).max(clocks(limits.data_hold));
        let cl1_high = clocks(limits.cl1_high).max(clocks(limits.flm_setup));
        let gap = clocks(limits.cl_gap);
        let shifts = glass.interface != Interface::Electrodes;
        let every_clock = shifts && grey.method == Method::Pwm;

        let fastest = least.max(if grey.format == Format::Rgb888 { 2 } else { 1 });
        let mut pixel = fastest;
        if shifts {
            pixel = pixel.max(glass.channels);
            while closest_groups(glass, pixel) < cl2_high + cl2_low {
                pixel += 1;
            }
        }
        let quiet = gap.max(cl2_low).max(clocks(limits.flm_hold));
        let (lead, tail) = match shifts {
            true => (
                quiet + if every_clock { 0 } else { cl1_high },
                PIPELINE + glass.channels + cl2_high + gap,
            ),
            false => (1, PIPELINE),
        };
        let upper = (glass.halves - 1) * fastest;
        let overhead = glass.halves * (FIRST_PIXEL + Traits::LEAD + tail);
        Self {
            cl2_high,
            cl1_high,
            lead,
            pixel,
            tail,
            source: if upper > 0 { fastest } else { pixel },
            pass: lead + overhead + glass.width * (pixel + upper) + 4,
            every_clock,
        }
    }

    /// The fewest clocks from one pulse of CL1 to the next, when rows are passed by.
    pub(super) fn skip(&self) -> u32 {
        match self.every_clock {
            true => self.least_prescale(),
            // The lead has a pulse and the marker's hold time. CL1 is also low as long as it is high.
            false => self.lead.max(2 * self.cl1_high) + 1,
        }
    }

    /// The fewest clocks in a cycle of the oscillator.
    pub(super) fn least_prescale(&self) -> u32 {
        match self.every_clock {
            true => self.pass + self.cl1_high + 1,
            false => LEAST_PRESCALE,
        }
    }
}

/// The fewest clocks between two pulses of CL2, if a pixel comes every `pixel` clocks and its dots
/// are gathered one a clock.
fn closest_groups(glass: &Glass, pixel: u32) -> u32 {
    let complete = |group: u32| {
        let dot = (group + 1) * glass.data_bits - 1;
        dot / glass.channels * pixel + dot % glass.channels
    };
    let gaps = (0..glass.channels).map(|group| complete(group + 1) - complete(group));
    gaps.min().unwrap_or(0)
}
