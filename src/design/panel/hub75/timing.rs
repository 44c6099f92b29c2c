//! How long each pass over a row of LEDs lasts.

use crate::design::reader::Hertz;

/// The clocks that a pixel source may take over a line, beyond those for its pixels.
const LINE_LATENCY: u64 = 32;
/// The fewest clocks in which every source can give a pixel.
const FASTEST_PACE: u64 = 2;
/// A source saves nothing by being slower than this.
const SLOWEST_PACE: u64 = 16;
/// The rate to aim for when the design names none.
const USUAL_RATE: f64 = 200.0;
/// The lowest rate accepted when the design names none.
pub const FLICKER_RATE: Hertz = Hertz(60.0);
/// Above this rate, the design's light is not given up for more.
const USUAL_DUTY: f64 = 0.5;
/// The most seconds for which a row is lit. Only a scan below 1/8 can come near it.
const LONGEST_ROW: f64 = 5e-3;
const LONGEST_UNIT_BITS: u32 = 22;

/// How grey is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// One pass for each bit, each twice as long as the last.
    Bcm,
    /// One pass for each level, all equally long.
    Pwm,
}

/// The times of a scan, in clocks.
#[derive(Clone, Copy, Debug)]
pub struct Timing {
    pub clock: Hertz,
    /// The shift clocks of a pass.
    pub columns: u32,
    /// The row addresses.
    pub scan: u32,
    /// The picture's lines for each address, and their width.
    pub lines: (u32, u32),
    /// The clocks on A that choose a row.
    pub select_clocks: u32,
    /// The last shift clocks of a pass, which wait for the latch.
    pub latch_clocks: u32,
    pub method: Method,
    pub bits: u32,
    /// Each level of the shift clock.
    pub half_period: u32,
    /// The latch pulse, and the dark time on each side of it.
    pub gap: u32,
    /// No pulse of light is shorter than 2 to this power.
    pub pulse_bits: u32,
    /// The shortest pass lasts 2 to this power.
    pub unit_bits: u32,
}

impl Timing {
    /// The brightest level.
    pub fn top_level(&self) -> u32 {
        (1 << self.bits) - 1
    }

    /// Brightness has 2 to this power steps above dark.
    pub fn step_bits(&self) -> u32 {
        (self.unit_bits - self.pulse_bits).min(7)
    }

    /// The most time given to a row address.
    pub fn row_clocks(&self) -> u64 {
        let select = u64::from(self.select_clocks) * 2 * u64::from(self.gap)
            + 2 * u64::from(self.select_clocks.min(1));
        let trail = (2 * self.latch_clocks + 2 * self.latch_clocks.min(1)) * self.half_period;
        let passes = match self.method {
            Method::Bcm => self.bits,
            Method::Pwm => self.top_level(),
        };
        self.least_row_clocks() + select + u64::from(passes) * u64::from(trail)
    }

    /// The least, as choosing a row may overlap a shift. A pass that is quicker than that waits for it.
    pub fn least_row_clocks(&self) -> u64 {
        let gap = u64::from(self.gap);
        let shift = (self.shift_clocks() + 2).saturating_sub(gap);
        let pass = |plane: u32| shift.max(1 << (self.unit_bits + plane)) + 1 + 3 * gap;
        match self.method {
            Method::Bcm => (0..self.bits).map(pass).sum(),
            Method::Pwm => pass(0) * u64::from(self.top_level()),
        }
    }

    /// The time to shift one pass.
    pub fn shift_clocks(&self) -> u64 {
        (2 * u64::from(self.columns) + 4) * u64::from(self.half_period)
    }

    pub fn frame_clocks(&self) -> u64 {
        self.row_clocks() * u64::from(self.scan)
    }

    pub fn frame_rate(&self) -> Hertz {
        Hertz(self.clock.0 / self.frame_clocks() as f64)
    }

    /// The time in each frame for which a white pixel is lit, at a brightness from 0 to 255.
    pub fn white_clocks(&self, brightness: u32) -> u64 {
        let steps = (u64::from(brightness) << self.step_bits()).div_ceil(256);
        (steps << (self.unit_bits - self.step_bits())) * u64::from(self.top_level())
    }

    /// The share of the time in which some row can be lit.
    pub fn duty(&self) -> f64 {
        self.white_clocks(255) as f64 / self.row_clocks() as f64
    }

    /// The clocks that the source has for each pixel.
    pub fn pace(&self) -> u64 {
        let line = (self.least_row_clocks() / u64::from(self.lines.0)).saturating_sub(LINE_LATENCY);
        (line / u64::from(self.lines.1)).min(SLOWEST_PACE)
    }

    /// Every workable length of pass, fastest first.
    fn choices(self) -> impl Iterator<Item = Self> {
        (self.pulse_bits..=LONGEST_UNIT_BITS)
            .map(move |unit_bits| Self { unit_bits, ..self })
            .filter(|timing| timing.pace() >= FASTEST_PACE)
            .filter(|timing| timing.white_clocks(255) as f64 <= LONGEST_ROW * timing.clock.0)
    }

    /// The highest frame rate, however dim.
    pub fn best_rate(self) -> Hertz {
        let fastest = self.choices().next();
        fastest.map_or(Hertz(0.0), |timing| timing.frame_rate())
    }

    /// The brightest timing that reaches `rate`. With none given, 200 Hz is given up only as far
    /// as it takes to keep half of the light.
    pub fn solve(self, rate: Option<Hertz>) -> Option<Self> {
        let reaching = |rate: f64| self.choices().filter(move |t| t.frame_rate().0 >= rate);
        if let Some(rate) = rate {
            return reaching(rate.0).last();
        }
        let bright = |timing: &Self| timing.duty() >= USUAL_DUTY;
        (reaching(USUAL_RATE).last().filter(bright))
            .or_else(|| reaching(FLICKER_RATE.0).find(bright))
            .or_else(|| reaching(FLICKER_RATE.0).last())
    }
}
