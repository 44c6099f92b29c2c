//! HUB75 LED panels: `[panel]` and `[grey]`.

mod chip;
mod current;
mod map;
mod row_select;
mod timing;
mod wall;

pub use self::chip::Chip;
use self::current::Current;
pub use self::map::{Band, Map};
pub use self::row_select::RowSelect;
use self::timing::FLICKER_RATE;
pub use self::timing::{Method, Timing};
pub use self::wall::Wall;
use super::memory_lcd::rate;
use super::{Order, Pipeline, Spec, Traits};
use crate::design::board::{PanelElectrics, Supply};
use crate::design::pixels::{Format, Layout};
use crate::design::reader::{Error, Hertz, Result, Seconds, Table};
use crate::design::{Context, Fact};

/// The colour on each data pin, with 0 for red.
const COLOUR_ORDERS: [(&str, [usize; 3]); 6] = [
    ("rgb", [0, 1, 2]),
    ("rbg", [0, 2, 1]),
    ("grb", [1, 0, 2]),
    ("gbr", [1, 2, 0]),
    ("brg", [2, 0, 1]),
    ("bgr", [2, 1, 0]),
];
const MOST_PLANES: u32 = 10;
/// Any slower, and one row stays lit for long enough to be overdriven.
const LOWEST_RATE: Hertz = Hertz(30.0);
const SHIFT_CLOCKS: [Hertz; 2] = [Hertz(10e3), Hertz(50e6)];
const LONGEST_PAUSE: Seconds = Seconds(20e-6);

/// A wall of HUB75 panels.
#[derive(Clone, Debug)]
pub struct Hub75 {
    pub wall: Wall,
    pub map: Map,
    pub row_select: RowSelect,
    /// The clocks of each step of the scan test, if the design has one.
    pub scan_test: Option<u32>,
    pub current: Current,
    pub chip: Chip,
    /// The colour on each data pin, with 0 for red.
    pub colour_order: [usize; 3],
    /// Whether the panel takes data on the falling edge of the shift clock.
    pub falling_edge: bool,
    /// The fastest shift clock that the panel takes.
    pub shift_clock: Hertz,
    /// The least dark time on each side of a change of address or latch.
    pub blanking: Seconds,
    /// The shortest pulse of light that the panel shows well.
    pub shortest_pulse: Seconds,
    /// The brightness after reset, from 0 to 255.
    pub brightness: u32,
    /// The most that the brightness register can ask for.
    pub max_brightness: u32,
    pub gamma: f64,
    /// The pixels that the driver keeps in its line buffers.
    pub layout: Layout,
    pub timing: Timing,
}

impl Hub75 {
    pub(super) fn read(context: &Context) -> Result<Self> {
        let (panel, grey) = (&context.panel, context.table("grey")?);
        let wall = Wall::read(panel)?;
        let scan_test = panel
            .has("scan_test")
            .then(|| rate(panel, "scan_test", 1.0, [0.2, 1e6]))
            .transpose()?;
        let map = Map::read(panel, wall.panel, scan_test.is_some())?;
        let (scan, columns) = (map.scan, wall.panel.0 * wall.chain * map.order.len() as u32);
        let (chip, row_select) = (Chip::read(panel)?, RowSelect::read(panel, scan)?);
        if !chip.writes().is_empty() && !columns.is_multiple_of(16) {
            let message = format!(
                "{} chips drive 16 columns each, so cannot make {columns}",
                chip.name()
            );
            return Err(panel.error("width", message).help("use a multiple of 16"));
        }
        let shift_clock = panel.or("shift_clock", Hertz(20e6))?;
        if !(SHIFT_CLOCKS[0]..=SHIFT_CLOCKS[1]).contains(&shift_clock) {
            let message = format!("a shift clock of {shift_clock} is out of range");
            let help = format!("use {} to {}", SHIFT_CLOCKS[0], SHIFT_CLOCKS[1]);
            return Err(panel.error("shift_clock", message).help(help));
        }
        let blanking = read_pause(panel, "blanking", Seconds(120e-9))?;
        let shortest_pulse = read_pause(panel, "shortest_pulse", Seconds(0.0))?;
        let max_brightness = panel.int_or("max_brightness", 1..=255, 255)?;
        let gamma = grey.or("gamma", 1.0)?;
        if !(1.0..=4.0).contains(&gamma) {
            let error = grey.error("gamma", format!("a gamma of {gamma} is out of range"));
            return Err(error.help("use 1.0 to 4.0: 2.2 suits photographs"));
        }

        let is_text = context.asks_for_text()?;
        let stored = match is_text {
            true => Layout::Colour([4; 3]),
            false => Format::read(context)?.unwrap_or(Format::Rgb888).layout(),
        };
        let (method, bits) = read_depth(&grey, stored, gamma)?;
        if is_text && bits == 1 && gamma > 1.0 {
            let message = "with one bit, all that gamma can do is turn light grey text off";
            let help = "remove `gamma`, or use bits = 2 or more";
            return Err(grey.error("gamma", message).help(help));
        }
        let clocks = |time: Seconds| time.clocks(context.clock).max(1) as u32;
        let half_period = clocks(Seconds(0.5 / shift_clock.0));
        let wanted = Timing {
            clock: context.clock,
            columns,
            scan,
            lines: (wall.size().1 / scan, wall.size().0),
            select_clocks: row_select.clocks(scan),
            latch_clocks: chip.latch_clocks(),
            method,
            bits,
            half_period,
            gap: clocks(blanking).max(half_period),
            pulse_bits: clocks(shortest_pulse).next_power_of_two().ilog2(),
            unit_bits: 0,
        };
        let least = read_rate(panel)?;
        let timing = (wanted.solve(least)).ok_or_else(|| too_slow(context, wanted, least))?;
        let brightness = panel.int_or("brightness", 0..=max_brightness, max_brightness)?;
        let max_brightness = whole_steps(panel, max_brightness, timing.step_bits())?;
        let current = Current::read(panel, &wall, scan)?;
        let max_brightness = current.cap(panel, &timing, max_brightness)?;
        let edges = [("rising", false), ("falling", true)];
        let falling_edge = panel.choice("clock_phase", &edges)?.unwrap_or(false);
        if falling_edge && chip == Chip::Mbi5124 {
            let error = panel.error(
                "clock_phase",
                "an MBI5124 takes data only on the rising edge",
            );
            return Err(error.help("remove `clock_phase`"));
        }
        Ok(Self {
            wall,
            map,
            row_select,
            scan_test: scan_test.map(|rate| clocks(rate.period()).max(2)),
            current,
            chip,
            colour_order: (panel.choice("colour_order", &COLOUR_ORDERS)?).unwrap_or([0, 1, 2]),
            falling_edge,
            shift_clock,
            blanking,
            shortest_pulse,
            brightness: brightness.min(max_brightness),
            max_brightness,
            gamma,
            // Gamma needs every bit of a dark pixel. Without it, bits below the planes are of no use.
            layout: match stored {
                _ if gamma > 1.0 => stored,
                Layout::Grey(stored) => Layout::Grey(stored.min(bits)),
                Layout::Colour(stored) => Layout::Colour(stored.map(|stored| stored.min(bits))),
            },
            timing,
        })
    }

    /// The light for each value of a channel of `bits` bits, in units of the shortest pass.
    pub fn levels(&self, bits: u32) -> Vec<u32> {
        let (white, top) = ((1 << bits) - 1, f64::from(self.timing.top_level()));
        let level = |value| (f64::from(value) / f64::from(white)).powf(self.gamma) * top;
        (0..=white).map(|v: u32| level(v).round() as u32).collect()
    }
}

/// The highest whole step of brightness within `limit`, since the hardware rounds up to a step.
fn whole_steps(panel: &Table, limit: u32, step_bits: u32) -> Result<u32> {
    let step = 256 >> step_bits;
    match limit {
        255 => Ok(limit),
        _ if limit >= step => Ok(limit / step * step),
        _ => Err(panel
            .error(
                "max_brightness",
                format!("the LEDs cannot be held to {limit}, as brightness has steps of {step}"),
            )
            .help(format!(
                "use at least {}, or a lower `frame_rate` or `shortest_pulse`",
                step.min(255)
            ))),
    }
}

fn read_pause(panel: &Table, key: &str, default: Seconds) -> Result<Seconds> {
    let time = panel.or(key, default)?;
    if time > LONGEST_PAUSE {
        let error = panel.error(key, format!("{time} is too long for `{key}`"));
        return Err(error.help(format!("use at most {LONGEST_PAUSE}, as in \"200 ns\"")));
    }
    Ok(time)
}

fn read_rate(panel: &Table) -> Result<Option<Hertz>> {
    match panel.get("frame_rate")? {
        Some(rate) if rate < LOWEST_RATE => Err(panel
            .error("frame_rate", format!("{rate} keeps each row lit too long"))
            .help(format!("use at least {LOWEST_RATE}"))),
        rate => Ok(rate),
    }
}

fn read_depth(grey: &Table, stored: Layout, gamma: f64) -> Result<(Method, u32)> {
    let methods = [("bcm", Method::Bcm), ("pwm", Method::Pwm)];
    let method = grey.choice("method", &methods)?.unwrap_or(Method::Bcm);
    let usual = match stored {
        Layout::Grey(1) => 1,
        _ if method == Method::Pwm => 4,
        Layout::Grey(bits) if gamma == 1.0 => bits,
        Layout::Colour([4, 4, 4]) if gamma == 1.0 => 4,
        _ => 8,
    };
    let bits = grey.int_or("bits", 1..=MOST_PLANES, usual)?;
    Ok((method, bits))
}

/// The refusal of a rate that `wanted` cannot reach.
fn too_slow(context: &Context, wanted: Timing, rate: Option<Hertz>) -> Error {
    let (least, best) = (rate.unwrap_or(FLICKER_RATE), wanted.best_rate());
    // Rounded down, so that the advice works as it is printed.
    let best = Hertz((best.0 * 10.0).floor() / 10.0);
    let Timing { columns, bits, .. } = wanted;
    let message = format!(
        "{columns} columns at {bits} bits refresh at {} Hz at best from a clock of {}, short of {least}",
        best.0, wanted.clock
    );
    let mut error = context.panel.error("frame_rate", message);
    if best >= LOWEST_RATE {
        error = error.help(format!("set frame_rate = \"{} Hz\" or less", best.0));
    }
    let reaches = |&bits: &u32| Timing { bits, ..wanted }.best_rate() >= least;
    if let Some(bits) = (1..bits).rev().find(reaches) {
        error = error.help(format!("bits = {bits} in [grey] reaches {least}"));
    }
    error.help("a faster `clock` and `shift_clock`, or a shorter chain, raises the rate")
}

impl Spec for Hub75 {
    fn traits(&self) -> Traits {
        let timing = &self.timing;
        Traits {
            width: self.wall.size().0,
            height: self.wall.size().1,
            layout: self.layout,
            format: Format::Rgb888,
            order: Order::Scattered,
            pixel_clocks: timing.pace() as u32,
            paper: false,
            frame: self.timing.clock.time_of(timing.frame_clocks()),
            start_up: self.timing.clock.time_of(
                timing.row_clocks()
                    + (self.chip.writes().len().max(2) as u64 + 1) * timing.shift_clocks(),
            ),
            electrics: PanelElectrics {
                tolerates_5v: true,
                supply: Supply::Volts5,
                ..PanelElectrics::default()
            },
            glass_cell: None,
            raster_pixels: None,
            stores: false,
        }
    }

    fn facts(&self, _: &Pipeline) -> Vec<Fact> {
        let timing = &self.timing;
        let Timing { scan, bits, .. } = *timing;
        let mut panel = format!("HUB75, {}x{}", self.wall.panel.0, self.wall.panel.1);
        panel += &format!(", 1/{scan} scan");
        if self.wall.chain > 1 {
            panel += &format!(", {} in a chain", self.wall.chain);
        }
        if !self.chip.writes().is_empty() {
            panel += &format!(", {} start-up", self.chip.name());
        }
        if self.row_select != RowSelect::Binary {
            panel += &format!(", rows by `{}`", self.row_select.name());
        }
        let mut facts = vec![Fact::new("panel", panel)];
        facts.extend((!self.map.is_plain()).then(|| Fact::new("map", self.map.describe())));
        facts.extend(self.wall.describe().map(|wall| Fact::new("wall", wall)));
        let testing = "shown in place of the picture until the host clears `scan_test`";
        facts.extend(self.scan_test.map(|_| Fact::new("scan test", testing)));
        let method = match timing.method {
            Method::Bcm => "binary-coded planes",
            Method::Pwm => "PWM",
        };
        let light = format!(
            "{} steps; lit {:.0} % of the time at {}; shortest pass {:.1}",
            1 << timing.step_bits(),
            timing.white_clocks(self.max_brightness) as f64 / timing.row_clocks() as f64 * 100.0,
            self.max_brightness,
            self.timing.clock.time_of(1 << timing.unit_bits)
        );
        let shift_clock = Hertz(timing.clock.0 / f64::from(2 * timing.half_period));
        // A pixel that just misses its fetch waits a frame for the next, which runs two rows ahead.
        let latency = self
            .timing
            .clock
            .time_of(timing.frame_clocks() + 3 * timing.row_clocks());
        facts.extend([
            Fact::new("grey", format!("{bits}-bit {method}, gamma {}", self.gamma)),
            Fact::new("frame rate", format!("{:.1}", timing.frame_rate())),
            Fact::new("latency", format!("at most {latency:.2}")),
            Fact::new("brightness", light),
            Fact::new(
                "current",
                self.current.describe(timing, self.max_brightness),
            ),
            Fact::new("shift clock", shift_clock),
            Fact::new("blanking", self.timing.clock.time_of(timing.gap.into())),
        ]);
        facts
    }

    fn was_in_first_release(&self) -> bool {
        self.map.is_plain()
            && self.wall.describe().is_none()
            && [8, 16, 32].contains(&self.map.scan)
    }
}
