//! A passive-matrix panel: driven at its electrodes, through separately latched drivers, or as a
//! stock STN module.

mod glass;
mod grey;
mod pace;
mod rate;
mod supply;

pub use self::glass::{Glass, Interface};
pub use self::grey::{Grey, Method};
pub use self::pace::{LEAST_PRESCALE, Limits, Pace};
pub use self::rate::{CLOCKS_BITS, DIVIDER_BITS, Rate, Setting};
pub use self::supply::{Codes, SupplyPorts};

use super::{Order, Pipeline, Spec, Traits};
use crate::design::board::{PanelElectrics, Supply};
use crate::design::pixels::{Format, Layout};
use crate::design::reader::{Hertz, Result, Seconds};
use crate::design::{Context, Fact};
use crate::hdl::prelude::low_bits;

const LONGEST_POWER_UP: Seconds = Seconds(1.0);

/// The checked settings of a passive-matrix panel.
#[derive(Clone, Debug)]
pub struct Passive {
    pub glass: Glass,
    pub grey: Grey,
    pub limits: Limits,
    pub pace: Pace,
    pub rate: Rate,
    /// The lines between changes of polarity, or 0 for none within a frame.
    pub inversion_lines: u32,
    /// The frames after reset for which the display stays off.
    pub dark_frames: u32,
    pub supply: Option<SupplyPorts>,
}

impl Passive {
    pub(super) fn read(context: &Context) -> Result<Self> {
        let format = Format::read(context)?;
        let glass = Glass::read(context, format)?;
        let grey = Grey::read(context, &glass, format)?;
        let limits = Limits::read(context, &glass)?;
        let (pace, rate) = Rate::read(context, &glass, &grey, &limits)?;

        let timing = context.table("timing")?;
        let power_up = timing.or("power_up", Seconds(0.0))?;
        if power_up > LONGEST_POWER_UP {
            let error = timing.error("power_up", format!("{power_up} is too long to stay dark"));
            return Err(error.help(format!("use at most {LONGEST_POWER_UP}")));
        }
        Ok(Self {
            glass,
            grey,
            limits,
            pace,
            inversion_lines: timing.int_or("inversion_lines", 0..=255, 0)?,
            dark_frames: (power_up.clocks(rate.frame_rate()) as u32).max(2),
            supply: SupplyPorts::read(&context.panel, &glass)?,
            rate,
        })
    }

    /// The frames in which a still picture cancels at every dot: twice those in which the grey scale
    /// repeats. `by_frame` makes PWM repeat in two.
    pub fn round(&self) -> u32 {
        match self.grey.method {
            Method::Pwm => 4,
            Method::Frc => 2 * low_bits(self.grey.bits),
        }
    }

    /// The numbers of lines that `check` tabulates, from the most.
    fn line_counts(&self) -> Vec<u32> {
        let rows = self.glass.rows();
        let step = match rows {
            ..=20 => rows.div_ceil(6),
            _ => rows.div_ceil(60) * 10,
        };
        let mut counts = Vec::from_iter((1..=rows).rev().step_by(step as usize));
        let table = self.supply.iter().flat_map(|supply| &supply.table);
        counts.extend(table.map(|entry| entry.0));
        counts.sort_by_key(|lines| rows - lines);
        counts.dedup();
        counts
    }

    /// The settings for the design's rate with fewer and fewer lines.
    fn partial_table(&self) -> String {
        let mut table = String::from("driven_lines  divider  clocks_per_line  frame rate");
        for lines in self.line_counts() {
            let setting = self.rate.solve(lines, self.rate.target);
            let Setting { divider, clocks } = setting;
            let rate = self.rate.of(setting, lines);
            table += &format!("\n{lines:12}  {divider:7}  {clocks:15}  {rate:.1}");
        }
        table
    }

    /// With the solver's setting for `lines`: the b of the bias 1/b that gives most contrast, and the
    /// drive voltage that then puts 1 V RMS on a driven dot.
    fn best_drive(&self, lines: u32) -> (f64, f64) {
        let setting = self.rate.solve(lines, self.rate.target);
        let selected = match self.grey.method {
            Method::Pwm => self.grey.least_clocks(),
            Method::Frc => setting.clocks,
        };
        let frame = self.rate.oscillator.0 / self.rate.of(setting, lines).0;
        let duty = f64::from(setting.divider * selected) / frame;
        let bias = 1.0 + duty.sqrt().recip();
        (bias, bias / (1.0 + (bias * bias - 1.0) * duty).sqrt())
    }

    /// What the supply should give for each of those settings, and the codes that it gets.
    fn supply_table(&self) -> String {
        let supply = self
            .supply
            .as_ref()
            .filter(|supply| !supply.table.is_empty());
        let mut table = String::from("driven_lines  best bias  drive voltage");
        if supply.is_some() {
            table += "  lcd_voltage  lcd_bias";
        }
        let full = self.best_drive(self.glass.rows()).1;
        for lines in self.line_counts() {
            let (bias, voltage) = self.best_drive(lines);
            let (bias, percent) = (format!("1/{bias:.1}"), 100.0 * voltage / full);
            table += &format!("\n{lines:12}  {bias:>9}  {percent:11.0} %");
            if let Some(Codes { voltage, bias }) = supply.map(|supply| supply.codes_for(lines)) {
                table += &format!("  {voltage:11}  {bias:8}");
            }
        }
        table
    }
}

impl Spec for Passive {
    fn patience(&self) -> u64 {
        0
    }

    fn traits(&self) -> Traits {
        let frame = self.rate.frame_rate().period();
        let bits = self.grey.bits;
        Traits {
            width: self.glass.width,
            height: self.glass.height,
            layout: match self.glass.channels {
                _ if self.grey.palette.is_some() => Format::Rgb332.layout(),
                1 => Layout::Grey(bits),
                _ => Layout::Colour([bits; 3]),
            },
            format: self.grey.format,
            order: Order::Scattered,
            pixel_clocks: self.pace.source,
            paper: self.glass.positive,
            frame,
            start_up: Seconds(frame.0 * f64::from(self.dark_frames)),
            electrics: PanelElectrics {
                tolerates_5v: self.glass.is_module(),
                supply: match self.glass.interface {
                    Interface::Module { .. } => Supply::Volts5,
                    _ => Supply::Volts3,
                },
                ..PanelElectrics::default()
            },
            glass_cell: None,
            raster_pixels: None,
            stores: false,
        }
    }

    fn dc_round(&self) -> Option<u32> {
        Some(self.round())
    }

    fn facts(&self, pipeline: &Pipeline) -> Vec<Fact> {
        let (glass, rate) = (&self.glass, &self.rate);
        let colour = if glass.channels == 3 { "colour " } else { "" };
        let (width, height, interface) = (glass.width, glass.height, glass.interface.name());
        let Setting { divider, clocks } = rate.setting;
        let (oscillator, lines): (Hertz, _) = (rate.oscillator, rate.driven_lines);
        let frame = rate.frame_rate();
        // A pixel written just after its line was fetched waits a frame, and is a line ahead.
        let latency = Seconds(frame.period().0 * (1.0 + 2.0 / f64::from(lines)));
        let mut polarity = format!(
            "changes after one or two frames, irregularly; a still picture cancels in {}",
            self.round()
        );
        if self.inversion_lines > 0 {
            polarity += &format!("; it also turns over every {} lines", self.inversion_lines);
        }
        let skipped = match rate.skipped_cycles(lines) {
            0 => String::new(),
            cycles => format!(" + {cycles} for the other rows"),
        };
        let mut facts = vec![
            Fact::new(
                "panel",
                format!("{width}x{height} {colour}passive matrix, {interface}"),
            ),
            Fact::new(
                "frame rate",
                format!(
                    "{frame:.1} = {oscillator} / (divider {divider} x {clocks} clocks x {lines} lines{skipped})"
                ),
            ),
            Fact::new("latency", format!("at most {latency:.1}")),
            Fact::new("grey", self.grey.describe()),
            Fact::new("polarity", polarity),
        ];
        if glass.partial && pipeline.has_registers {
            facts.push(Fact::new("partial display", self.partial_table()));
            facts.push(Fact::new("supply by lines", self.supply_table()));
        }
        facts
    }
}
