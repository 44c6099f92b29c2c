//! HUB75 LED panels: `[panel]` and `[grey]`.

mod chip;
mod timing;

pub use self::chip::Chip;
use self::timing::FLICKER_RATE;
pub use self::timing::{Method, Timing};
use super::{LARGEST_SIDE, Order, Pipeline, Spec, Traits};
use crate::design::board::{PanelElectrics, Supply};
use crate::design::pixels::{Format, Layout};
use crate::design::reader::{Error, Hertz, Result, Seconds, Table};
use crate::design::{Context, Fact};

const SCANS: [(&str, u32); 6] = [
    ("8", 8),
    ("16", 16),
    ("32", 32),
    ("1/8", 8),
    ("1/16", 16),
    ("1/32", 32),
];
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

/// A chain of HUB75 panels, side by side.
#[derive(Clone, Debug)]
pub struct Hub75 {
    pub chain: u32,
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
        let (columns, chain) = read_columns(panel)?;
        let scan = read_scan(panel)?;
        let chip = Chip::read(panel)?;
        if chip == Chip::Fm6126a && !columns.is_multiple_of(16) {
            let message = format!("FM6126A chips drive 16 columns each, so cannot make {columns}");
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
            method,
            bits,
            half_period,
            gap: clocks(blanking).max(half_period),
            pulse_bits: clocks(shortest_pulse).next_power_of_two().ilog2(),
            unit_bits: 0,
        };
        let rate = read_rate(panel)?;
        let timing = (wanted.solve(rate)).ok_or_else(|| too_slow(context, wanted, rate))?;
        let brightness = panel.int_or("brightness", 0..=max_brightness, max_brightness)?;
        let max_brightness = whole_steps(panel, max_brightness, timing.step_bits())?;
        let edges = [("rising", false), ("falling", true)];
        Ok(Self {
            chain,
            chip,
            colour_order: (panel.choice("colour_order", &COLOUR_ORDERS)?).unwrap_or([0, 1, 2]),
            falling_edge: panel.choice("clock_phase", &edges)?.unwrap_or(false),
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

/// The columns of the whole chain, and the panels in it.
fn read_columns(panel: &Table) -> Result<(u32, u32)> {
    let width = panel.need_int("width", 1..=LARGEST_SIDE)?;
    let chain = panel.int_or("chain", 1..=LARGEST_SIDE / width, 1)?;
    Ok((width * chain, chain))
}

fn read_scan(panel: &Table) -> Result<u32> {
    let height = panel.need_int("height", 1..=LARGEST_SIDE)?;
    let fitting = SCANS.iter().map(|s| s.1).find(|scan| 2 * scan == height);
    let outdoor = "panels that light more than two rows at once, as outdoor ones do, scramble \
        their pixels and are not supported";
    // Such a panel lights two rows at once, as the others do.
    let uncounted = height.is_multiple_of(2) && height < 64 && fitting.is_none();
    if uncounted {
        let scan = height / 2;
        let asked = [format!("{scan}"), format!("1/{scan}")];
        let is_asked = panel.choice("scan", &asked.each_ref().map(|name| (name.as_str(), ())));
        if let Ok(asked) = is_asked {
            let message = format!("{height} rows take 1/{scan} scan, which is not supported");
            let help = "no setting drives this panel: rowscan scans only 8, 16 or 32 pairs of rows";
            let key = asked.map_or("height", |()| "scan");
            return Err(panel.error(key, message).help(help));
        }
    }
    let asked = panel.choice("scan", &SCANS).map_err(|e| e.help(outdoor))?;
    match (asked, fitting) {
        (None, Some(scan)) => Ok(scan),
        (Some(asked), Some(scan)) if asked == scan => Ok(scan),
        (None, None) => Err(panel
            .error("height", format!("no HUB75 scan ratio gives {height} rows"))
            .help("use height = 16, 32 or 64, for 1/8, 1/16 or 1/32 scan")),
        (Some(asked), _) => {
            let rows = 2 * asked;
            let message = format!("1/{asked} scan drives {rows} rows, and `height` is {height}");
            let error = panel.error("scan", message).help(match fitting {
                Some(scan) => format!("use scan = {scan}, or height = {rows}"),
                None => format!("use height = {rows}"),
            });
            Err(if height > rows {
                error.help(outdoor)
            } else {
                error
            })
        }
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
            width: timing.columns,
            height: 2 * timing.scan,
            layout: self.layout,
            format: Format::Rgb888,
            order: Order::Scattered,
            pixel_clocks: timing.pace() as u32,
            paper: false,
            frame: self.timing.clock.time_of(timing.frame_clocks()),
            start_up: self
                .timing
                .clock
                .time_of(timing.row_clocks() + 3 * timing.shift_clocks()),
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
        let mut panel = format!("HUB75, {}x{}", timing.columns / self.chain, 2 * scan);
        panel += &format!(", 1/{scan} scan");
        if self.chain > 1 {
            panel += &format!(", {} in a chain", self.chain);
        }
        if self.chip == Chip::Fm6126a {
            panel += ", FM6126A start-up";
        }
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
        vec![
            Fact::new("panel", panel),
            Fact::new("grey", format!("{bits}-bit {method}, gamma {}", self.gamma)),
            Fact::new("frame rate", format!("{:.1}", timing.frame_rate())),
            Fact::new("latency", format!("at most {latency:.2}")),
            Fact::new("brightness", light),
            Fact::new("shift clock", shift_clock),
            Fact::new("blanking", self.timing.clock.time_of(timing.gap.into())),
        ]
    }
}
