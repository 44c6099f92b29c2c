//! `[timing]`: the oscillator, and the solver that picks the settings for a frame rate.

use std::ops::RangeInclusive;

use super::{Glass, Grey, Limits, Method, Pace};
use crate::design::Context;
use crate::design::reader::{Error, Hertz, Result};
use crate::hdl::prelude::low_bits;

/// The bits of the register field `divider`.
pub const DIVIDER_BITS: u32 = 6;
/// The bits of the register field `clocks_per_line`.
pub const CLOCKS_BITS: u32 = 8;
const MOST_DIVIDER: u32 = low_bits(DIVIDER_BITS);
const MOST_CLOCKS: u32 = low_bits(CLOCKS_BITS);
/// Clocks past the valid period cost contrast, so the solver gives a PWM line no more than this.
const MOST_PWM_CLOCKS: u32 = 64;
const USUAL_RATE: Hertz = Hertz(70.0);
const SLOWEST_RATE: Hertz = Hertz(10.0);
/// The display is turned off at any rate below this. It is far enough under the slowest for the
/// tolerance, and for the two clocks that `uniform` adds to a line of 15.
const BLANKING_RATE: Hertz = Hertz(8.0);
/// How far, as a fraction, the frame rate may be from the one asked for.
const TOLERANCE: f64 = 0.05;
/// With this many clocks for a pixel, a bitmap needs no queue.
const EASY_PACE: u32 = 4;

/// The two numbers that fix the time of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setting {
    pub divider: u32,
    pub clocks: u32,
}

/// The frame timing after reset, and what bounds any other.
#[derive(Clone, Debug)]
pub struct Rate {
    pub target: Hertz,
    pub oscillator: Hertz,
    /// The core's clocks in a cycle of the oscillator.
    pub prescale: u32,
    pub setting: Setting,
    pub first_line: u32,
    pub driven_lines: u32,
    /// The cycles of the oscillator that each row outside the window takes.
    pub skip_cycles: u32,
    rows: u32,
    /// The fewest cycles of the oscillator in which a line is sure to be fetched.
    least_cycles: u32,
    clocks: RangeInclusive<u32>,
}

impl Rate {
    /// The frame rate after reset.
    pub fn frame_rate(&self) -> Hertz {
        self.of(self.setting, self.driven_lines)
    }

    /// The frame rate of a setting that no clamp touches.
    pub fn of(&self, setting: Setting, lines: u32) -> Hertz {
        let line = f64::from(setting.divider * setting.clocks);
        let skipped = f64::from(self.skipped_cycles(lines));
        Hertz(self.oscillator.0 / line / (f64::from(lines) + skipped / line))
    }

    /// The cycles of the oscillator that a frame of `lines` spends on the other rows.
    pub fn skipped_cycles(&self, lines: u32) -> u32 {
        self.skip_cycles * (self.rows - lines)
    }

    /// The setting that comes closest to `target` with `lines` driven. Of equals, it is the one
    /// with the fewest clocks for PWM, and otherwise the one with the smallest divider.
    pub fn solve(&self, lines: u32, target: Hertz) -> Setting {
        let found = self.search(lines, target, 1..=MOST_DIVIDER, self.clocks.clone());
        found.unwrap_or(self.setting)
    }

    /// The most cycles of the oscillator for which a frame may be lit, if the registers can ask for
    /// more.
    pub fn frame_limit(&self) -> Option<u32> {
        let limit = (self.oscillator.0 / BLANKING_RATE.0) as u32;
        (limit < self.rows * self.skip_cycles.max(MOST_DIVIDER * (MOST_CLOCKS + 1)))
            .then_some(limit)
    }

    fn search(
        &self,
        lines: u32,
        target: Hertz,
        dividers: RangeInclusive<u32>,
        clocks: RangeInclusive<u32>,
    ) -> Option<Setting> {
        let is_pwm = *self.clocks.end() == MOST_PWM_CLOCKS;
        let cost = |setting: &Setting| {
            let error = (self.of(*setting, lines).0 - target.0).abs();
            let tie = if is_pwm {
                setting.clocks
            } else {
                setting.divider
            };
            (error.to_bits(), tie)
        };
        let all = dividers.flat_map(|divider| {
            let setting = move |clocks| Setting { divider, clocks };
            clocks.clone().map(setting)
        });
        all.filter(|setting| setting.divider * setting.clocks >= self.least_cycles)
            .min_by_key(cost)
    }

    pub(super) fn read(
        context: &Context,
        glass: &Glass,
        grey: &Grey,
        limits: &Limits,
    ) -> Result<(Pace, Self)> {
        let request = Request::read(context, glass, grey, limits)?;
        let clock = context.clock;
        request
            .plan(clock, grey)
            .map_err(|miss| request.refusal(context, grey, miss))
    }
}

/// Why a request cannot be met.
enum Miss {
    /// The oscillator asked for is above this, the fastest that can be had.
    Oscillator(Hertz),
    /// The oscillator asked for is no whole fraction of the clock. This is the nearest.
    Fraction(Hertz),
    /// No divider and clocks allowed make a line of this many cycles.
    Line(u32),
    /// This is the nearest frame rate.
    Rate(Hertz),
}

/// What the design file asks for.
#[derive(Clone, Copy)]
struct Request<'a> {
    glass: &'a Glass,
    limits: &'a Limits,
    target: Option<Hertz>,
    oscillator: Option<Hertz>,
    divider: Option<u32>,
    clocks: Option<u32>,
    first_line: u32,
    lines: u32,
}

impl<'a> Request<'a> {
    fn read(context: &Context, glass: &'a Glass, grey: &Grey, limits: &'a Limits) -> Result<Self> {
        let table = context.table("timing")?;
        let rows = glass.rows();
        let first_line = table.int_or("first_line", 0..=rows - 1, 0)?;
        let lines = table.int_or("driven_lines", 1..=rows - first_line, rows - first_line)?;
        if lines < rows && !glass.partial {
            let key = if first_line > 0 {
                "first_line"
            } else {
                "driven_lines"
            };
            return Err(glass.not_partial(&table, key));
        }
        let at_least = |key, least: Hertz| match table.get::<Hertz>(key)? {
            Some(rate) if rate < least => Err(table
                .error(
                    key,
                    format!("{rate} is too slow: the glass would see it as DC"),
                )
                .help(format!("use at least {least}"))),
            rate => Ok(rate),
        };
        Ok(Self {
            glass,
            limits,
            target: at_least("frame_rate", SLOWEST_RATE)?,
            oscillator: at_least("oscillator", Hertz(SLOWEST_RATE.0 * f64::from(rows)))?,
            divider: table.int("divider", 1..=MOST_DIVIDER)?,
            clocks: table.int("clocks_per_line", grey.least_clocks()..=MOST_CLOCKS)?,
            first_line,
            lines,
        })
    }

    /// Takes the easy pace where that leaves a quarter of the line spare.
    fn plan(&self, clock: Hertz, grey: &Grey) -> std::result::Result<(Pace, Rate), Miss> {
        let pace = |least| Pace::new(clock, self.glass, grey, self.limits, least);
        let (easy, fast) = (pace(EASY_PACE), pace(1));
        let rate = self.solve(clock, grey, &fast)?;
        let line = u64::from(rate.prescale) * u64::from(rate.setting.divider * rate.setting.clocks);
        let full_screen = line * u64::from(self.lines) / u64::from(self.glass.rows());
        if easy.every_clock || u64::from(easy.pass) * 4 > full_screen * 3 {
            return Ok((fast, rate));
        }
        let least_cycles = easy.pass.div_ceil(rate.prescale);
        Ok((
            easy,
            Rate {
                least_cycles,
                ..rate
            },
        ))
    }

    fn solve(&self, clock: Hertz, grey: &Grey, pace: &Pace) -> std::result::Result<Rate, Miss> {
        let target = self.target.unwrap_or(USUAL_RATE);
        let prescale = self.prescale(clock, grey, pace, target)?;
        let most = match grey.method {
            Method::Pwm => MOST_PWM_CLOCKS,
            Method::Frc => MOST_CLOCKS,
        };
        let mut rate = Rate {
            target,
            oscillator: Hertz(clock.0 / f64::from(prescale)),
            prescale,
            setting: Setting {
                divider: 1,
                clocks: most,
            },
            first_line: self.first_line,
            driven_lines: self.lines,
            skip_cycles: u32::from(self.glass.skips()) * pace.skip().div_ceil(prescale),
            rows: self.glass.rows(),
            least_cycles: pace.pass.div_ceil(prescale),
            clocks: grey.least_clocks()..=most,
        };
        let dividers = self.divider.map_or(1..=MOST_DIVIDER, |one| one..=one);
        let clocks = self.clocks.map_or(rate.clocks.clone(), |one| one..=one);
        let found = rate.search(self.lines, target, dividers, clocks);
        rate.setting = found.ok_or(Miss::Line(rate.least_cycles))?;
        let reached = rate.frame_rate();
        let is_fixed = self.target.is_none() && self.oscillator.and(self.clocks).is_some();
        if is_fixed && reached >= SLOWEST_RATE {
            rate.target = reached;
        }
        match (reached.0 / rate.target.0 - 1.0).abs() <= TOLERANCE {
            true => Ok(rate),
            false => Err(Miss::Rate(reached)),
        }
    }

    fn prescale(
        &self,
        clock: Hertz,
        grey: &Grey,
        pace: &Pace,
        target: Hertz,
    ) -> std::result::Result<u32, Miss> {
        let least = pace.least_prescale();
        if let Some(oscillator) = self.oscillator {
            let exact = clock.0 / oscillator.0;
            let prescale = exact.round();
            return match prescale as u32 {
                whole if whole < least => Err(Miss::Oscillator(Hertz(clock.0 / f64::from(least)))),
                _ if (exact / prescale - 1.0).abs() > 0.02 => {
                    Err(Miss::Fraction(Hertz(clock.0 / prescale)))
                }
                whole => Ok(whole),
            };
        }
        // A PWM line is best nearly all valid period. Otherwise more clocks give a finer register.
        let (divider, rows) = (self.divider.unwrap_or(1), self.glass.rows());
        // A row that is passed by takes at least a cycle, so a window wants a fast oscillator.
        let lines = match self.glass.skips() && self.divider.is_none() {
            true => rows.min(self.lines * MOST_DIVIDER / 2),
            false => self.lines,
        };
        let skipped = f64::from(u32::from(self.glass.skips()) * (rows - lines));
        let line = |clocks: u32| {
            let line =
                clock.0 / target.0 / (f64::from(lines * divider) + skipped / f64::from(clocks));
            line.max(f64::from(pace.pass.div_ceil(divider)))
        };
        let fewest = grey.least_clocks();
        let counts: Vec<u32> = match (self.clocks, grey.method) {
            (Some(clocks), _) => vec![clocks],
            (None, Method::Pwm) => (fewest..=fewest + 3).collect(),
            (None, Method::Frc) => (1..=100).rev().collect(),
        };
        let prescale = |clocks: u32| {
            let enough = pace.pass.div_ceil(clocks * divider);
            ((line(clocks) / f64::from(clocks)).round() as u32)
                .max(least)
                .max(enough)
        };
        // Errors under a part in five hundred count as equal, so that the order above decides.
        let error = |&clocks: &u32| {
            let made = f64::from(prescale(clocks)) * f64::from(clocks);
            ((made / line(clocks) - 1.0).abs() * 500.0) as u64
        };
        Ok(counts.into_iter().min_by_key(error).map_or(least, prescale))
    }

    fn refusal(&self, context: &Context, grey: &Grey, miss: Miss) -> Error {
        let table = match context.table("timing") {
            Ok(table) => table,
            Err(error) => return error,
        };
        let clock = context.clock;
        let nearest = match miss {
            Miss::Oscillator(most) => {
                let message = format!("this oscillator is too fast for a clock of {clock}");
                let help = format!("use at most {most}, a faster clock, or leave `oscillator` out");
                return table.error("oscillator", message).help(help);
            }
            Miss::Fraction(nearest) => {
                let message = format!("this oscillator is no whole fraction of {clock}");
                let help = format!("the nearest is {nearest}");
                return table.error("oscillator", message).help(help);
            }
            Miss::Line(cycles) => {
                let message = format!("a line takes {cycles} cycles of the oscillator to fetch");
                let help = "make divider x clocks_per_line at least that, or slow the oscillator";
                return table.error("clocks_per_line", message).help(help);
            }
            Miss::Rate(nearest) => nearest,
        };
        let target = self.target.unwrap_or(USUAL_RATE);
        let message = format!("a frame rate of {target} cannot be reached from a clock of {clock}");
        let mut error = table.error("frame_rate", message);
        error = error.help(format!("the best that this design can do is {nearest:.1}"));
        if nearest > target {
            return error.help("or use a slower `oscillator`");
        }
        let shallower = |&bits: &u32| {
            self.plan(
                clock,
                &Grey {
                    bits,
                    ..grey.clone()
                },
            )
            .is_ok()
        };
        if let Some(bits) = (1..grey.bits).rev().find(shallower) {
            error = error.help(format!("or keep the rate with grey.bits = {bits}"));
        }
        let faster = |&megahertz: &u32| {
            let clock = context.clock_for(Hertz(f64::from(megahertz) * 1e6));
            clock.is_some_and(|clock| clock > context.clock && self.plan(clock, grey).is_ok())
        };
        match [6, 12, 24, 36, 48, 60, 72, 96, 120, 240]
            .into_iter()
            .find(faster)
        {
            Some(megahertz) => error.help(format!("or set clock = \"{megahertz} MHz\"")),
            None => error,
        }
    }
}
