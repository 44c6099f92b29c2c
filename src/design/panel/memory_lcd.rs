//! Memory-in-Pixel LCDs, from Sharp and JDI: the datasheet's limits, and the link that meets them.

use super::{LARGEST_SIDE, Order, Pipeline, Spec, Traits, beat};
use crate::design::board::{Board, PanelElectrics, Supply};
use crate::design::pixels::{Format, Layout};
use crate::design::reader::{Hertz, Result, Seconds, Table};
use crate::design::scan::Scan;
use crate::design::{Context, Fact};

/// The SCLK periods of a header, and of each wait around SCS.
const STEP: u32 = 16;
/// The SCLK periods that a transaction adds to its lines: setup, trailer, hold and rest.
const OVERHEAD: u32 = 4 * STEP;
/// The most dummy bits after a line's pixels.
const MOST_PADDING: u32 = 255;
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
    /// The dots of a pixel: 1, or 3 for red, green and blue.
    pub dots: u32,
    pub address_bits: u32,
    pub msb_first: bool,
    /// The data clocks of a line: its pixels, and any padding after them.
    pub line_bits: u32,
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

    /// The fastest link for a `clock` that may be off by the share `spread`, if VCOM can then be kept
    /// in range.
    fn solve(
        &self,
        clock: Hertz,
        spread: f64,
        (width, height): (u32, u32),
        vcom: Hertz,
    ) -> Option<Link> {
        let fastest = Hertz(clock.0 * (1.0 + spread));
        let clocks = |time: Seconds| time.clocks(fastest).max(2);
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
        let longest = self.min_vcom_rate.period().0 - POWER_UP_WAIT.0;
        let range = |spread: f64| {
            let shortest = (1.0 + spread) / self.max_vcom_rate.0;
            let fewest = lines(bit_rate * shortest + jitter).ceil().max(4.0);
            (
                fewest,
                lines(bit_rate * longest * (1.0 - spread) - jitter).floor(),
            )
        };
        // A narrow range of rates is met only at the nominal clock.
        let (fewest, most) = Some(range(spread))
            .filter(|(a, b)| a <= b)
            .unwrap_or(range(0.0));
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
                power_up_steps: (POWER_UP_WAIT.clocks(fastest) + 1).div_ceil(step) as u32,
            }
        })
    }
}

/// The address field of the known model of that size, or else the likeliest.
fn read_address_bits(context: &Context, width: u32, height: u32) -> Result<u32> {
    let panel = &context.panel;
    if let Some(bits) = panel.choice("address_bits", &[("8", 8), ("9", 9), ("10", 10)])? {
        return Ok(bits);
    }
    Ok(match (width, height) {
        (_, ..256) => 8,
        (230 | 240, 303) => 9,
        (_, ..512) => {
            let message =
                format!("a panel of {height} lines may take 9-bit addresses, and 10 bits are sent");
            let help = "see its datasheet, and set address_bits = 9 or 10";
            context
                .reading
                .warn(panel.error("height", message).help(help));
            10
        }
        _ => 10,
    })
}

/// Every model's line is a whole number of bytes, and one that is padded a whole number of steps.
fn read_line_bits(context: &Context, width: u32) -> Result<u32> {
    let panel = &context.panel;
    match panel.int("line_bits", width..=width + MOST_PADDING)? {
        Some(bits) => return Ok(bits),
        None if width.is_multiple_of(8) => return Ok(width),
        None if context.reading.corrects() => return Ok(width.next_multiple_of(STEP)),
        None => {}
    }
    let message = format!("no known panel takes a line of {width} bits, which is not whole bytes");
    let help = "see its datasheet, and give the data clocks of a line as `line_bits`";
    context
        .reading
        .warn(panel.error("width", message).help(help));
    Ok(width)
}

impl MemoryLcd {
    pub(super) fn read(context: &Context) -> Result<Self> {
        let panel = &context.panel;
        let width = panel.need_int("width", 1..=LARGEST_SIDE)?;
        let height = panel.need_int("height", 1..=LARGEST_SIDE)?;
        let address_bits = read_address_bits(context, width, height)?;
        let dots = if panel.or("colour", false)? { 3 } else { 1 };
        let line_bits = read_line_bits(context, width * dots)?;
        let most = (1 << address_bits) - 1;
        if height > most {
            let message = format!("{address_bits}-bit addresses reach {most} lines, not {height}");
            let error = panel.error("height", message);
            let error = error.help(format!("use a `height` of at most {most}"));
            return Err(match height < 1024 {
                true => error.help(format!(
                    "or address_bits = {}, if the panel takes that",
                    if height < 512 { "9 or 10" } else { "10" }
                )),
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
        let spread = context.board.map_or(0.0, Board::clock_spread);
        let solve = |clock| limits.solve(clock, spread, (line_bits, height), vcom);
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
        let order = panel.choice("address_order", &[("lsb", false), ("msb", true)])?;
        let mut scan = Scan::read(context, height, false, false)?;
        // No datasheet says what colour the clear command leaves on colour glass.
        (scan.blanks, scan.preempted_slots) = (dots == 3, 2);
        Ok(Self {
            width,
            height,
            dots,
            msb_first: order.unwrap_or(false),
            address_bits,
            line_bits,
            vcom_by_pin: by_pin.unwrap_or(false),
            limits,
            link,
            scan,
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
        u64::from(self.line_bits + STEP) * u64::from(self.bit_clocks())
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
        let (steps, is_mono) = (2 * self.link.power_up_steps + 8, self.dots == 1);
        let start_up = u64::from(steps * STEP) * u64::from(self.bit_clocks());
        Traits {
            width: self.width,
            height: self.height,
            layout: if is_mono {
                Layout::Grey(1)
            } else {
                Layout::Colour([1; 3])
            },
            format: if is_mono {
                Format::Mono
            } else {
                Format::Rgb332
            },
            order: Order::Addressed,
            pixel_clocks: self.bit_clocks() * self.dots,
            paper: is_mono,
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

    /// An inversion of VCOM waits for the line in hand, and must stay within its limits. The
    /// line's header passes meanwhile, at no cost.
    fn patience(&self) -> u64 {
        let header = u64::from(STEP * self.bit_clocks());
        let jitter = self.line_clocks() + u64::from(OVERHEAD * self.bit_clocks()) + header;
        let period = u64::from(self.link.vcom_period);
        let [shortest, longest] = [self.limits.max_vcom_rate, self.limits.min_vcom_rate]
            .map(|rate| rate.period().clocks(self.clock));
        let slack = (period.saturating_sub(shortest)).min(longest.saturating_sub(period));
        slack.saturating_sub(jitter) + header
    }

    fn was_in_first_release(&self) -> bool {
        self.dots == 1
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
        let mut link = format!("SCLK {sclk:.3}, {line:.1} a line");
        if self.line_bits > self.width * self.dots {
            let (bits, address) = (self.line_bits, self.address_bits);
            link += &format!("\nlines are padded to {bits} bits, after a {address}-bit address");
        }
        let mut facts = vec![
            Fact::new("link", link),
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
