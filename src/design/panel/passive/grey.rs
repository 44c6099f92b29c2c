//! `[grey]` for a passive-matrix panel.

use super::Glass;
use crate::design::Context;
use crate::design::pixels::Format;
use crate::design::reader::{Result, Table};
use crate::hdl::prelude::low_bits;

const MOST_BITS: u32 = 4;
/// The palette's channels, and the entries of each.
const CHANNELS: [(&str, u32); 3] = [("red", 8), ("green", 8), ("blue", 4)];

/// The name and the entries of each channel.
type Palette = [(&'static str, Vec<u32>); 3];

/// How levels between off and on are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Pwm,
    Frc,
}

/// The grey scale, with its waveform options as they are after reset.
#[derive(Clone, Debug)]
pub struct Grey {
    pub method: Method,
    pub bits: u32,
    /// The bitmap's format, whether or not the design names it.
    pub format: Format,
    /// The palette, if pixels go through one.
    pub palette: Option<Palette>,
    /// The groups of columns that have a PWM count of their own.
    pub groups: u32,
    /// Whether a pixel's three data lines are in different groups.
    pub by_dot: bool,
    pub by_line: bool,
    pub by_frame: bool,
    pub odd_even: bool,
    pub staggered: bool,
    pub uniform: bool,
    /// Its value after reset. The logic is built only if the design gives one.
    pub steady_extremes: Option<bool>,
}

impl Grey {
    pub(super) fn read(context: &Context, glass: &Glass, format: Option<Format>) -> Result<Self> {
        let table = context.table("grey")?;
        let asked = table.int("bits", 1..=MOST_BITS)?;
        let format = format.unwrap_or(match (glass.channels, asked) {
            (3, _) => Format::Rgb332,
            (_, None | Some(1)) => Format::Mono,
            (_, Some(2)) => Format::Grey2,
            _ => Format::Grey4,
        });
        let shades = match glass.channels {
            3 => format.layout().bits(),
            _ => format.bits(),
        };
        let bits = asked.unwrap_or(shades.min(MOST_BITS));
        let is_module = glass.is_module();
        let methods = [("pwm", Method::Pwm), ("frc", Method::Frc)];
        let usual = match is_module || bits == 1 {
            true => Method::Frc,
            false => Method::Pwm,
        };
        let method = table.choice("method", &methods)?.unwrap_or(usual);
        if is_module && method == Method::Pwm {
            let message = "a stock STN module cannot take PWM: it steps its rows and latches its \
                           columns with the same pulse, so a column cannot change within a line";
            return Err(table
                .error("method", message)
                .help("use method = \"frc\"")
                .help("PWM needs interface = \"electrodes\" or \"shift-register\""));
        }

        let only_pwm = |key: &str| {
            let error = table.error(
                key,
                format!("`{key}` shapes PWM pulses, and there are none"),
            );
            error.help(if is_module {
                "remove it"
            } else {
                "remove it, or use method = \"pwm\""
            })
        };
        let option = |key| match table.or(key, false)? {
            true if method == Method::Frc => Err(only_pwm(key)),
            value => Ok(value),
        };
        let (odd_even, staggered) = (option("odd_even")?, option("staggered")?);
        let usual = if staggered {
            4
        } else {
            1 + u32::from(odd_even)
        };
        let counts = [("1", 1), ("2", 2), ("4", 4), ("8", 8)];
        let groups = table.choice("column_groups", &counts)?.unwrap_or(usual);
        if groups > 1 && method == Method::Frc {
            return Err(only_pwm("column_groups"));
        }
        if groups == 1 && (odd_even || staggered) {
            let message = "`odd_even` and `staggered` need more than one group of columns";
            let error = table.error("column_groups", message);
            return Err(error.help("use column_groups = 2, 4 or 8"));
        }
        let units = [("pixel", false), ("data-line", true)];
        let by_dot = table.choice("group_by", &units)?.unwrap_or(false);
        if by_dot && groups == 1 {
            return Err(match method {
                Method::Frc => only_pwm("group_by"),
                Method::Pwm => table
                    .error("group_by", "there is only one group of columns")
                    .help("use column_groups = 2, 4 or 8"),
            });
        }
        let (uniform, steady_extremes) = (option("uniform")?, option("steady_extremes")?);
        if steady_extremes && !uniform {
            let message = "black and white are steady already without `uniform`";
            let help = "add uniform = true, for its longer valid period, or remove this";
            return Err(table.error("steady_extremes", message).help(help));
        }
        let has_palette = format == Format::Rgb332 && glass.channels == 3 && bits >= 3;
        Ok(Self {
            method,
            bits,
            format,
            palette: read_palette(&table, has_palette, bits)?,
            groups,
            by_dot: by_dot && glass.channels == 3,
            by_line: option("by_line")?,
            by_frame: option("by_frame")?,
            odd_even,
            staggered,
            uniform,
            steady_extremes: table.has("steady_extremes").then_some(steady_extremes),
        })
    }

    /// The fewest clocks in a line: for PWM, the valid period.
    pub fn least_clocks(&self) -> u32 {
        match self.method {
            Method::Pwm => low_bits(self.bits) + 2 * u32::from(self.uniform),
            Method::Frc => 1,
        }
    }

    pub(super) fn describe(&self) -> String {
        let levels = 1 << self.bits;
        let mut text = match self.method {
            Method::Frc if self.bits == 1 => "none: each dot is on or off".into(),
            Method::Frc => format!(
                "{levels} levels by frame-rate control, over {} frames",
                levels - 1
            ),
            Method::Pwm => format!(
                "{levels} levels by PWM, in a valid period of {} clocks",
                self.least_clocks()
            ),
        };
        if self.palette.is_some() {
            text += &format!("; 256 colours of {}", 1 << (3 * self.bits));
        }
        text
    }
}

fn read_palette(table: &Table, exists: bool, bits: u32) -> Result<Option<Palette>> {
    let top = low_bits(bits);
    let [red, green, blue] = CHANNELS.map(|(name, count)| {
        let key = format!("palette_{name}");
        let Some(entries) = table.get::<Vec<u32>>(&key)? else {
            let even = |k| (2 * k * top + count - 1) / (2 * (count - 1));
            return Ok((name, (0..count).map(even).collect()));
        };
        if !exists {
            let help = "remove it: only `rgb332` pixels have one, on colour glass with at least 3 bits of grey";
            return Err(table.error(&key, "this design has no palette").help(help));
        }
        if entries.len() != count as usize || entries.iter().any(|&entry| entry > top) {
            let message = format!("`{key}` must be {count} levels, each from 0 to {top}");
            return Err(table.error(&key, message));
        }
        Ok((name, entries))
    });
    let channels = [red?, green?, blue?];
    Ok(exists.then_some(channels))
}
