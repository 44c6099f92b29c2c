//! Sharp Memory-in-Pixel LCDs: the datasheet's limits, and the link that meets them.

use super::{LARGEST_SIDE, Order, Pipeline, Spec, Traits, beat};
use crate::design::board::{PanelElectrics, Supply};
use crate::design::pixels::{Format, Layout};
use crate::design::reader::{Hertz, Result, Seconds, Table};
use crate::design::scan::Scan;
use crate::design::{Context, Fact};

/// The SCLK periods of a header, and of each wait around SCS.
const STEP: u32 = 16;
/// The SCLK periods that a transaction adds to its lines: setup, trailer, hold and rest.
const OVERHEAD: u32 = 4 * STEP;
const FEWEST_CLOCKS_A_BIT: u32 = 4;
/// The wait after DISP rises, and again after VCOM starts.
pub const POWER_UP_WAIT: Seconds = Seconds(30e-6);
/// A datasheet's frame rate is a rounded figure: 20 stands for the 20.03 of its own top SCLK.
pub const FRAME_RATE_ROUNDING: f64 = 1.005;

/// What the datasheet allows.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub max_sclk: Hertz,
    pub max_frame_rate: Hertz,
    pub sclk_width: Seconds,
    pub si_setup: Seconds,
    pub si_hold: Seconds,
    pub scs_setup: Seconds,
    pub scs_hold: Seconds,
    pub scs_low: Seconds,
    pub extcomin_high: Seconds,
    pub min_vcom_rate: Hertz,
    pub max_vcom_rate: Hertz,
}

/// The link's times, in clocks.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub low: u32,
    pub high: u32,
    pub vcom_period: u32,
    /// The lines that fit between two inversions.
    pub vcom_lines: u32,
    /// Each wait at power-up, in steps of 16 SCLK periods.
    pub power_up_steps: u32,
}

#[derive(Clone, Debug)]
pub struct MemoryLcd {
    pub width: u32,
    pub height: u32,
    pub address_bits: u32,
    pub vcom_by_pin: bool,
    pub limits: Limits,
    pub link: Link,
    pub scan: Scan,
    supply: Supply,
    clock: Hertz,
}

/// The frequency `key`, which must lie from `low` to `high`.
pub(super) fn rate(panel: &Table, key: &str, usual: f64, [low, high]: [f64; 2]) -> Result<Hertz> {
    match panel.or(key, Hertz(usual))? {
        rate if (low..=high).contains(&rate.0) => Ok(rate),
        rate => Err(panel
            .error(key, format!("{rate} is out of range for `{key}`"))
            .help(format!("use {} to {}", Hertz(low), Hertz(high)))),
    }
}

impl Limits {
    /// What is not given is as cautious as the slowest model known.
    fn read(panel: &Table) -> Result<Self> {
        let time = |key: &str, usual: f64| match panel.or(key, Seconds(usual))? {
            time if time.0 <= 100e-6 => Ok(time),
            time => Err(panel
                .error(key, format!("{time} is too long for `{key}`"))
                .help("use up to 100 us, and give the unit")),
        };
        let limits = Self {
            max_sclk: rate(panel, "max_sclk", 1e6, [1e3, 5e6])?,
            max_frame_rate: rate(panel, "max_frame_rate", 1e6, [0.1, 1e6])?,
            sclk_width: time("sclk_width", 404.55e-9)?,
            si_setup: time("si_setup", 250e-9)?,
            si_hold: time("si_hold", 350e-9)?,
            scs_setup: time("scs_setup", 6e-6)?,
            scs_hold: time("scs_hold", 2e-6)?,
            scs_low: time("scs_low", 6e-6)?,
            extcomin_high: time("extcomin_high", 2e-6)?,
            min_vcom_rate: rate(panel, "min_vcom_rate", 1.0, [0.25, 1e3])?,
            max_vcom_rate: rate(panel, "max_vcom_rate", 10.0, [0.25, 1e3])?,
        };
        if limits.max_vcom_rate.0 < limits.min_vcom_rate.0 * 1.02 {
            let message = "the range of VCOM rates leaves no room for a line to finish";
            let help = "set `max_vcom_rate` at least 2 % above `min_vcom_rate`";
            return Err(panel.error("max_vcom_rate", message).help(help));
        }
        Ok(limits)
    }

    /// The fastest link at `clock`, if VCOM can then be kept in range.
    fn solve(&self, clock: Hertz, (width, height): (u32, u32), vcom: Hertz) -> Option<Link> {
        let clocks = |time: Seconds| time.clocks(clock).max(2);
        let low = clocks(self.sclk_width).max(clocks(self.si_setup));
        let high = clocks(self.sclk_width).max(clocks(self.si_hold));
        let gap = self.scs_setup.0.max(self.scs_hold.0).max(self.scs_low.0);
        let line = width + STEP;
        let frame = 1.0 / (self.max_frame_rate.0 * FRAME_RATE_ROUNDING);
        let periods = [
            self.max_sclk.period().0,
            gap / f64::from(STEP - 1),
            frame / f64::from(line * height),
        ];
        let period = periods.map(|time| clocks(Seconds(time))).into_iter();
        let period = period.fold(low + high, u64::max);
        let high = (period / 2).clamp(high, period - low);

        // An inversion waits for the line in hand. A whole number of lines between inversions makes
        // each wait equally long, and so both polarities.
        let bit_rate = clock.0 / period as f64;
        let (line, overhead) = (f64::from(line), f64::from(OVERHEAD));
        let jitter = line + overhead + f64::from(STEP);
        let lines = |bits: f64| (bits - overhead) / line;
        let fewest = lines(bit_rate / self.max_vcom_rate.0 + jitter)
            .ceil()
            .max(4.0);
        let longest = self.min_vcom_rate.period().0 - POWER_UP_WAIT.0;
        let most = lines(bit_rate * longest - jitter).floor();
        (fewest <= most).then(|| {
            let wanted = lines(bit_rate / vcom.0).round().clamp(fewest, most);
            let lines = beat::vcom_lines(wanted, [fewest, most], height);
            let bits = lines * line + overhead;
            let step = period * u64::from(STEP);
            Link {
                low: (period - high) as u32,
                high: high as u32,
                vcom_period: (bits as u64 * period).next_multiple_of(2) as u32,
                vcom_lines: lines as u32,
                power_up_steps: (POWER_UP_WAIT.clocks(clock) + 1).div_ceil(step) as u32,
            }
        })
    }
}

impl MemoryLcd {
    pub(super) fn read(context: &Context) -> Result<Self> {
        let panel = &context.panel;
        let width = panel.need_int("width", 1..=LARGEST_SIDE)?;
        let height = panel.need_int("height", 1..=LARGEST_SIDE)?;
        let address_bits = panel.choice("address_bits", &[("8", 8), ("10", 10)])?;
        let address_bits = address_bits.unwrap_or(if height < 256 { 8 } else { 10 });
        let most = (1 << address_bits) - 1;
        if height > most {
            let message = format!("{address_bits}-bit addresses reach {most} lines, not {height}");
            let error = panel.error("height", message);
            let error = error.help(format!("use a `height` of at most {most}"));
            return Err(match height < 1024 {
                true => error.help("or address_bits = 10, if the panel takes that"),
                false => error,
            });
        }
        let limits = Limits::read(panel)?;
        let range = [limits.min_vcom_rate.0, limits.max_vcom_rate.0];
        let mut usual = (range[0] * range[1]).sqrt();
        if context.asks_for_text()? {
            usual = usual.max(beat::BLINKING_RATE.min(range[1]));
        }
        let vcom = rate(panel, "vcom_rate", usual, range)?;
        let solve = |clock| limits.solve(clock, (width, height), vcom);
        let Some(link) = solve(context.clock) else {
            let what = format!("inverting VCOM {} to {} times a second", range[0], range[1]);
            // Up to four times the top SCLK, a faster clock gives a faster link.
            let top = limits.max_sclk.0 * f64::from(FEWEST_CLOCKS_A_BIT);
            let series = (3..9).flat_map(|power| (1..10).map(move |k| k * 10u32.pow(power)));
            let faster = series.map(f64::from).filter(|&hz| hz > context.clock.0);
            let mut faster = faster.take_while(|&hz| hz <= 4.0 * top).map(Hertz);
            return Err(match faster.find(|&clock| solve(clock).is_some()) {
                Some(least) => context.clock_too_slow(&what, least),
                None => panel
                    .error("max_sclk", format!("a line takes too long for {what}"))
                    .help("raise `max_sclk` or `max_frame_rate`, or widen the range of VCOM rates"),
            });
        };
        let by_pin = panel.choice("vcom", &[("command", false), ("pin", true)])?;
        let supply = panel.choice(
            "supply",
            &[("3 V", Supply::Volts3), ("5 V", Supply::Volts5)],
        )?;
        Ok(Self {
            width,
            height,
            address_bits,
            vcom_by_pin: by_pin.unwrap_or(false),
            limits,
            link,
            scan: Scan::read(context, height, false, false)?,
            supply: supply.unwrap_or_default(),
            clock: context.clock,
        })
    }

    /// The clocks of one SCLK period.
    pub fn bit_clocks(&self) -> u32 {
        self.link.low + self.link.high
    }

    /// The clocks of one line, with its header.
    pub fn line_clocks(&self) -> u64 {
        u64::from(self.width + STEP) * u64::from(self.bit_clocks())
    }

    /// The longest that `lines` lines take, with the breaks for VCOM among them.
    pub fn time_of(&self, lines: u32) -> Seconds {
        let sending = u64::from(lines) * self.line_clocks();
        // An inversion just as a transaction opens costs a second break.
        let gap = u64::from(2 * OVERHEAD) * u64::from(self.bit_clocks());
        let breaks = sending.div_ceil(
            u64::from(self.link.vcom_period)
                .saturating_sub(gap)
                .max(gap),
        );
        self.clock.time_of(sending + breaks * gap)
    }
}

impl Spec for MemoryLcd {
    fn traits(&self) -> Traits {
        let steps = 2 * self.link.power_up_steps + 8;
        let start_up = u64::from(steps * STEP) * u64::from(self.bit_clocks());
        Traits {
            width: self.width,
            height: self.height,
            layout: Layout::Grey(1),
            format: Format::Mono,
            order: Order::Addressed,
            pixel_clocks: self.bit_clocks(),
            paper: true,
            frame: self
                .clock
                .time_of(self.line_clocks() * u64::from(self.height)),
            start_up: self.clock.time_of(start_up + u64::from(self.height)),
            electrics: PanelElectrics {
                supply: self.supply,
                extmode: self.vcom_by_pin,
                ..PanelElectrics::default()
            },
            glass_cell: None,
            raster_pixels: None,
            stores: false,
        }
    }

    fn safe_blink(&self, blink: Seconds) -> Seconds {
        let polarity = self.link.vcom_period.into();
        self.clock
            .time_of(beat::blink_clocks(blink.clocks(self.clock), polarity))
    }

    fn facts(&self, pipeline: &Pipeline) -> Vec<Fact> {
        let every = |clocks: u32| Hertz(self.clock.0 / f64::from(clocks));
        let (sclk, line) = (
            every(self.bit_clocks()),
            self.clock.time_of(self.line_clocks()),
        );
        let how = match self.vcom_by_pin {
            true => "pin: tie EXTMODE high",
            false => "command: tie EXTMODE low",
        };
        let (vcom, frame) = (every(self.link.vcom_period).0, pipeline.traits.frame);
        let mut vcom = format!("{vcom:.1} inversions a second, by {how}");
        let dc = beat::host_dc(f64::from(self.link.vcom_lines) / f64::from(self.height));
        if dc > beat::MOST_DC {
            vcom += &format!(
                "\na host in step with the frames can leave {:.0} % DC: raise `vcom_rate` if the panel allows, or change no dot in a regular rhythm",
                100.0 * dc
            );
        }
        let swing = beat::blink_dc(self.clock.time_of(self.link.vcom_period.into()).0);
        if pipeline.source.text().is_some() && swing > beat::MOST_BLINK_DC {
            vcom += &format!(
                "\na blinking cursor can leave {:.3} % DC in 200 s, which does not build up",
                100.0 * swing
            );
        }
        let mut facts = vec![
            Fact::new("link", format!("SCLK {sclk:.3}, {line:.1} a line")),
            Fact::new("VCOM", vcom),
            Fact::new(
                "frame rate",
                format!("{:.1} Hz, {frame:.1} a frame", 1.0 / frame.0),
            ),
        ];
        let time = |lines| self.time_of(lines);
        let upkeep = self.clock.time_of(self.link.vcom_period.into());
        facts.extend(self.scan.facts(time, upkeep, pipeline.has_registers));
        facts
    }
}
