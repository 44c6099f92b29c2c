//! `[scan]`: refresh and partial rewrite, for panels that keep their image.

use super::reader::{Result, Seconds, Table};
use super::{Context, Fact};
use crate::hdl::prelude::{bits_for, low_bits};

/// The values of the image-type register, in order.
pub const IMAGE_TYPES: [&str; 5] = ["text", "line_art", "natural_image", "photo", "fine_photo"];
/// The names of the threshold tables.
const LETTERS: [&str; 8] = ["a", "b", "c", "d", "e", "f", "g", "h"];
const SOURCES: [(&str, bool); 2] = [("port", true), ("register", false)];
const MOST_LINES: u32 = 255;
const USUAL_RATIO: Ratio = Ratio { m: 4, n: 3 };
const USUAL_BITS: u32 = 6;
/// From cold to warm, for each image type. Cold glass and photos get more refresh.
const USUAL_TABLE: [[(u32, u32); 4]; 5] = [
    [(6, 4), (4, 4), (4, 6), (4, 8)],
    [(8, 4), (6, 4), (4, 4), (4, 6)],
    [(16, 4), (12, 4), (8, 4), (6, 4)],
    [(32, 4), (32, 8), (16, 6), (16, 8)],
    [(48, 4), (48, 6), (32, 6), (32, 8)],
];
/// What the temperature register holds after reset, in degrees Celsius.
pub const ROOM: i8 = 25;

/// M refresh lines, then N written ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ratio {
    pub m: u32,
    pub n: u32,
}

/// Ratios by image type and temperature flag.
#[derive(Clone, Debug)]
pub struct Ratios {
    /// Four for each image type, from cold to warm.
    pub entries: Vec<Ratio>,
    pub writable: bool,
    pub image_type: u32,
    pub condition: Option<Condition>,
}

/// A second reading beside temperature, which has ratios of its own from a threshold up.
#[derive(Clone, Debug)]
pub struct Condition {
    /// Whether it comes from the `condition` port, rather than a register.
    pub from_port: bool,
    pub threshold: u32,
    pub entries: Vec<Ratio>,
}

/// The temperature reading and what follows from it, in degrees Celsius.
#[derive(Clone, Debug)]
pub struct Thermal {
    /// Whether it comes from the `temperature` port, rather than a register.
    pub from_port: bool,
    /// Tables A, B and any more.
    pub thresholds: Vec<[i8; 3]>,
    /// The table in use after reset.
    pub choice: u32,
    /// Whether a switch or a knob chooses the table, rather than a register.
    pub choice_from_port: bool,
    pub heater: bool,
    pub heat_below: i8,
    pub heat_until: i8,
}

/// Which line goes out when.
#[derive(Clone, Debug)]
pub struct Scan {
    pub lines: u32,
    /// The ratio after reset, at room temperature.
    pub ratio: Ratio,
    /// The bits of M and of N.
    pub bits: u32,
    pub table: Option<Ratios>,
    pub thermal: Option<Thermal>,
    pub early_end: bool,
    /// Whether a new ratio waits for the frame's end.
    pub deferred: bool,
    pub low_power: bool,
    /// Whether the panel can send refresh back to the top.
    pub restarts: bool,
    /// Whether refresh must blank the panel after reset, as no command clears it.
    pub blanks: bool,
    /// Whether the driver can ask for that again.
    pub refills: bool,
    /// Whether a write to an idle queue ends the refresh phase, if the design says.
    pub preempt: Option<bool>,
    /// The line slots that such a write takes to reach the glass.
    pub preempted_slots: u32,
}

impl Scan {
    /// For a panel of `lines` lines. A `sensed` one has a temperature sensor and a heater.
    pub fn read(context: &Context, lines: u32, sensed: bool, restarts: bool) -> Result<Self> {
        let scan = context.table("scan")?;
        let fixed = ["refresh_lines", "partial_lines"].map(|key| scan.has(key).then_some(key));
        let fixed = fixed.into_iter().flatten().next();
        let kinds = [("none", None), ("rom", Some(false)), ("ram", Some(true))];
        let needs_table = [
            (
                "`ratios` and `image_type` need",
                scan.table("ratios")?.exists() | scan.has("image_type"),
            ),
            ("`threshold_switch` needs", scan.has("threshold_switch")),
            ("`more_thresholds` needs", scan.has("more_thresholds")),
            ("`condition` needs", scan.table("condition")?.exists()),
        ];
        let wanted = needs_table
            .into_iter()
            .find_map(|(what, given)| given.then_some(what));
        let usual = (fixed.is_none() && (sensed || wanted.is_some())).then_some(false);
        let table = match (scan.choice("table", &kinds)?.unwrap_or(usual), fixed) {
            (Some(_), Some(key)) => {
                let error = scan.error(key, format!("`{key}` has no effect beside a ratio table"));
                return Err(error.help("put the ratios in [scan.ratios], or remove `table`"));
            }
            (Some(writable), None) => Some(Ratios::read(context, &scan, writable)?),
            (None, _) => None,
        };
        if let (None, Some(what)) = (&table, wanted) {
            let error = scan.error(fixed.unwrap_or("table"), format!("{what} a ratio table"));
            let help = "set table = \"rom\", and remove `refresh_lines` and `partial_lines`";
            return Err(error.help(help));
        }
        let heater = scan.or("heater", sensed)?;
        let thermal = match heater || table.is_some() {
            true => Some(Thermal::read(context, &scan, sensed, heater)?),
            false => None,
        };
        let ratio = match table.as_ref().zip(thermal.as_ref()) {
            Some((table, thermal)) => {
                table.entries[table.image_type as usize * 4 + thermal.flag(ROOM)]
            }
            None => {
                let m = scan.int_or("refresh_lines", 0..=MOST_LINES, USUAL_RATIO.m)?;
                let n = scan.int_or("partial_lines", 0..=MOST_LINES, USUAL_RATIO.n)?;
                Ratio::checked(&scan, "partial_lines", m, n)?
            }
        };

        let all = table.iter().flat_map(Ratios::pages).flatten();
        let largest = all.chain([&ratio]).map(|r| r.m.max(r.n)).max();
        let needed = bits_for(largest.unwrap_or(1));
        let bits = scan.int_or("ratio_bits", 1..=8, needed.max(USUAL_BITS))?;
        if bits < needed {
            let message = format!("{bits} bits count only {} lines", low_bits(bits));
            let error = scan.error("ratio_bits", message);
            return Err(error.help(format!("use ratio_bits = {needed}, or smaller ratios")));
        }
        let change = scan.choice("change", &[("now", false), ("frame", true)])?;
        let (early_end, preempt) = (scan.or("early_end", true)?, scan.get("preempt")?);
        if preempt == Some(true) && !early_end {
            let message = "a write cannot go at once while empty partial phases keep their slots";
            return Err(scan
                .error("preempt", message)
                .help("set early_end = true, or remove `preempt`"));
        }
        Ok(Self {
            lines,
            ratio,
            bits,
            table,
            thermal,
            early_end,
            deferred: change.unwrap_or(false),
            low_power: scan.or("low_power", false)?,
            restarts,
            blanks: false,
            refills: false,
            preempt,
            preempted_slots: 4,
        })
    }

    /// The longest refresh phase at `m`. The one that blanks the panel has at least a line.
    fn phase(&self, m: u32) -> u32 {
        m.max(self.blanks.into())
    }

    /// The most lines that refresh sends before it comes to any given one. The panel may restart
    /// each lap once.
    fn lap(&self) -> u32 {
        self.lines << u32::from(self.restarts)
    }

    /// The most line slots between two refreshes of a line, if there is any refresh.
    pub fn refresh_bound(&self, Ratio { m, n }: Ratio) -> Option<u32> {
        (m > 0).then(|| self.lap().div_ceil(m) * (m + n) + 2)
    }

    fn ratios(&self) -> Vec<Ratio> {
        match &self.table {
            Some(table) => table.pages().flatten().copied().collect(),
            None => vec![self.ratio],
        }
    }

    /// The ratio at which a lap takes longest, unless one of them has no refresh.
    pub fn slowest_refresh(&self) -> Option<Ratio> {
        let slots = |ratio: &Ratio| self.refresh_bound(*ratio).unwrap_or(u32::MAX);
        self.ratios()
            .into_iter()
            .max_by_key(slots)
            .filter(|ratio| ratio.m > 0)
    }

    /// The most line slots of the lap that blanks the panel.
    pub fn filling_slots(&self) -> u32 {
        let slots = |Ratio { m, n }| self.refresh_bound(Ratio { m: m.max(1), n });
        self.ratios()
            .into_iter()
            .filter_map(slots)
            .max()
            .unwrap_or(0)
    }

    /// The most line slots from a write until that line has been sent, whatever else is written.
    /// It gets there through the queue or by refresh, whichever is sure to be sooner.
    pub fn bound(&self, Ratio { m, n }: Ratio) -> u32 {
        let ways = [(self.lines, n), (self.lap(), m)].into_iter();
        ways.filter(|&(_, pace)| pace > 0)
            .map(|(lines, pace)| (lines.div_ceil(pace) + 1) * (self.phase(m) + n) + 2)
            .fold(self.any_bound(), u32::min)
    }

    /// The same however the ratio changes. Every line sent brings either refresh or the queue a
    /// step nearer, but for one partial phase's spare slots.
    pub fn any_bound(&self) -> u32 {
        let spare = if self.early_end {
            0
        } else {
            low_bits(self.bits)
        };
        self.lines + self.lap() + spare + 2
    }

    /// The ratio and the bounds. `time` gives the longest that a number of line slots can take, and
    /// on low power an idle core has a slot every `upkeep`.
    pub fn facts(
        &self,
        time: impl Fn(u32) -> Seconds,
        upkeep: Seconds,
        has_registers: bool,
    ) -> Vec<Fact> {
        let (time, all) = (|lines| time(lines).rounded_up(), self.ratios());
        let Ratio { m, n } = self.ratio;
        let from = match &self.table {
            Some(table) => format!(
                " for {} at {ROOM} C, from a table in {}",
                IMAGE_TYPES[table.image_type as usize],
                if table.writable { "RAM" } else { "ROM" }
            ),
            None => String::new(),
        };
        let worst = |of: &dyn Fn(Ratio) -> u32| all.iter().map(|&r| of(r)).max().unwrap_or(0);
        let bound = worst(&|ratio| self.bound(ratio));
        let lone = worst(&|r| {
            if r.n == 0 {
                self.bound(r)
            } else if self.preempt == Some(true) {
                self.preempted_slots
            } else {
                self.phase(r.m) + r.n + 4
            }
        });
        let at = match self.table {
            Some(_) => "the slowest ratio that the table starts with",
            None => "this ratio",
        };
        let latency = format!(
            "{:.1} for a lone write\n{:.1} at most, whatever pixels are written, at {at}\n\
             {:.1} at most, if it also changes the ratio",
            time(lone.min(bound)),
            time(bound),
            time(self.any_bound())
        );
        let slots = all.iter().filter_map(|&r| self.refresh_bound(r)).max();
        let mut refresh = Vec::new();
        if let Some(slots) = slots {
            let vsync = if self.restarts {
                " and whenever VSYNC comes"
            } else {
                ""
            };
            let mut times = [
                (time(slots), "off"),
                (Seconds(upkeep.0 * f64::from(slots)).rounded_up(), "on"),
            ];
            times.rotate_left(self.low_power.into());
            let (first, (other, power)) = (times[0].0, times[1]);
            refresh.push(format!(
                "{first:.1} at most for every line, whatever is drawn at this ratio{vsync}"
            ));
            if has_registers {
                refresh.push(format!("{other:.1} at most, with `low_power` {power}"));
            }
        }
        if all.iter().any(|ratio| ratio.m == 0) {
            refresh.push("none at 0 refresh lines: only written lines are sent".into());
        }
        let mut ratio = format!("{m} refresh : {n} partial{from}");
        if self.preempt == Some(true) {
            ratio += "; a write to an idle queue goes next";
        }
        if has_registers && all.iter().any(|ratio| ratio.n == 0) {
            ratio +=
                "\nat 0 partial lines `busy` stays 1 after a write: wait for the latency instead";
        }
        vec![
            Fact::new("line ratio", ratio),
            Fact::new("latency", latency),
            Fact::new("refresh", refresh.join("\n")),
        ]
    }
}

impl Ratio {
    fn checked(table: &Table, key: &str, m: u32, n: u32) -> Result<Self> {
        match m + n {
            0 => Err(table
                .error(
                    key,
                    "with 0 refresh lines and 0 partial lines, nothing would reach the panel",
                )
                .help(
                    "make either at least 1: 4 refresh lines to 3 partial lines suits most uses",
                )),
            _ => Ok(Self { m, n }),
        }
    }

    /// With about half the partial lines, which never needs wider registers.
    fn with_more_refresh(self) -> Self {
        Self {
            n: self.n.div_ceil(2),
            ..self
        }
    }
}

/// The rows that `ratios` gives, and those of `usual` for the other image types.
fn read_rows(ratios: &Table, usual: &[Ratio]) -> Result<Vec<Ratio>> {
    let mut entries = Vec::new();
    for (key, usual) in IMAGE_TYPES.into_iter().zip(usual.chunks(4)) {
        let pairs: Vec<_> = ratios.or(key, usual.iter().map(|r| vec![r.m, r.n]).collect())?;
        let fits = |pair: &Vec<u32>| pair.len() == 2 && pair.iter().all(|&k| k <= MOST_LINES);
        if pairs.len() != 4 || !pairs.iter().all(fits) {
            let message = format!("`{key}` needs four pairs of numbers up to {MOST_LINES}");
            let help = "give [M, N] from cold to warm, as in [[8, 4], [6, 4], [4, 4], [4, 6]]";
            return Err(ratios.error(key, message).help(help));
        }
        for pair in pairs {
            entries.push(Ratio::checked(ratios, key, pair[0], pair[1])?);
        }
    }
    Ok(entries)
}

impl Ratios {
    fn read(context: &Context, scan: &Table, writable: bool) -> Result<Self> {
        let usual = USUAL_TABLE
            .as_flattened()
            .iter()
            .map(|&(m, n)| Ratio { m, n });
        let entries = read_rows(&scan.table("ratios")?, &Vec::from_iter(usual))?;
        let types: Vec<_> = IMAGE_TYPES.into_iter().zip(0..).collect();
        let condition = scan.table("condition")?;
        let condition = condition
            .exists()
            .then(|| Condition::read(context, &condition, &entries));
        Ok(Self {
            condition: condition.transpose()?,
            entries,
            writable,
            image_type: scan.choice("image_type", &types)?.unwrap_or(0),
        })
    }

    /// The entries, and then those for the second condition.
    pub fn pages(&self) -> impl Iterator<Item = &[Ratio]> {
        let second = self.condition.iter().map(|c| &c.entries[..]);
        [&self.entries[..]].into_iter().chain(second)
    }
}

impl Condition {
    fn read(context: &Context, table: &Table, usual: &[Ratio]) -> Result<Self> {
        let from_port = table.choice("source", &SOURCES)?.unwrap_or(true);
        if !from_port && !context.protocol()?.has_registers() {
            let error = table.error("source", "this host has no registers to hold the reading");
            return Err(error.help("use source = \"port\""));
        }
        Ok(Self {
            from_port,
            threshold: table.int_or("threshold", 1..=255, 128)?,
            entries: match table.table("ratios")? {
                ratios if ratios.exists() => read_rows(&ratios, usual)?,
                _ => usual.iter().map(|r| r.with_more_refresh()).collect(),
            },
        })
    }
}

impl Thermal {
    fn read(context: &Context, scan: &Table, sensed: bool, heater: bool) -> Result<Self> {
        let degrees = |key: &str, value: i64| match i8::try_from(value) {
            Ok(value) if value > i8::MIN => Ok(value),
            _ => Err(scan
                .error(key, format!("{value} degrees is out of range"))
                .help("use -127 to 127")),
        };
        let thresholds = |key: &str, table: &[i64]| match *table {
            [a, b, c] if a < b && b < c => {
                Ok([degrees(key, a)?, degrees(key, b)?, degrees(key, c)?])
            }
            _ => Err(scan
                .error(key, format!("`{key}` needs three rising temperatures"))
                .help("give degrees Celsius, as in [10, 20, 35]")),
        };
        let below = degrees("heater_below", scan.or("heater_below", 10)?)?;
        let hysteresis = scan.int_or("heater_hysteresis", 0..=100, 3)?;
        let until = degrees(
            "heater_hysteresis",
            i64::from(below) + i64::from(hysteresis),
        )?;
        let source = scan.choice("temperature", &SOURCES)?;
        let mut tables = Vec::new();
        for (key, usual) in [
            ("thresholds_a", [10, 20, 35]),
            ("thresholds_b", [15, 30, 45]),
        ] {
            tables.push(thresholds(key, &scan.or(key, usual.to_vec())?)?);
        }
        for table in scan.or("more_thresholds", Vec::<Vec<i64>>::new())? {
            tables.push(thresholds("more_thresholds", &table)?);
        }
        if tables.len() > LETTERS.len() {
            let message = format!("{} threshold tables are too many", tables.len());
            let help = format!("give up to {} beside A and B", LETTERS.len() - 2);
            return Err(scan.error("more_thresholds", message).help(help));
        }
        let letters = Vec::from_iter(LETTERS.into_iter().zip(0..).take(tables.len()));
        let choice = scan.choice("thresholds", &letters)?;
        let switch_is_port = scan.choice("threshold_switch", &SOURCES)?;
        if switch_is_port == Some(false) && !context.protocol()?.has_registers() {
            let message = "this host has no registers to hold the choice";
            let help = "use threshold_switch = \"port\", or remove it";
            return Err(scan.error("threshold_switch", message).help(help));
        }
        let choice_from_port = switch_is_port.unwrap_or(false);
        if choice_from_port && choice.is_some() {
            let message = "`thresholds` has no effect when a port chooses the table";
            let help = match context.protocol()?.has_registers() {
                true => "remove it, or set threshold_switch = \"register\"",
                false => "remove it",
            };
            return Err(scan.error("thresholds", message).help(help));
        }
        Ok(Self {
            from_port: source.unwrap_or(sensed),
            thresholds: tables,
            choice: choice.unwrap_or(0),
            choice_from_port,
            heater,
            heat_below: below,
            heat_until: until,
        })
    }

    fn flag(&self, degrees: i8) -> usize {
        let thresholds = self.thresholds[self.choice as usize];
        thresholds.iter().filter(|&&t| degrees >= t).count()
    }
}
