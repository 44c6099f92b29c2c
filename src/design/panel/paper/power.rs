//! `[power]`: what makes e-paper's rails, and when they fall.

use crate::design::Context;
use crate::design::panel::ram::time;
use crate::design::reader::{Hertz, Result, Seconds};

/// The unit of the sequencer's waits.
const TICK: Seconds = Seconds(100e-6);
/// The ED047TC1's least time for -20 V to fall.
const DISCHARGE: Seconds = Seconds(0.5);
/// The TPS65185's fastest SCL, and the share of its period that a quarter must have.
const SCL: (Hertz, f64) = (Hertz(400e3), 0.26);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Supply {
    /// An enable for each rail, and perhaps a power-good input.
    Pins { has_good: bool },
    /// With VCOM in steps of -10 mV.
    Tps65185 { vcom: u32 },
}

#[derive(Clone, Copy, Debug)]
pub struct Power {
    pub supply: Supply,
    /// How long the rails stay up after the last frame.
    pub idle: Seconds,
    /// How long the logic supply outlasts them.
    pub discharge: Seconds,
    /// How long power good may take.
    pub good_wait: Seconds,
    /// The clocks of a tick, and of a quarter of SCL's period.
    pub tick: u32,
    pub quarter: u32,
}

impl Power {
    pub(super) fn read(context: &Context, fastest: Hertz) -> Result<Self> {
        let table = context.table("power")?;
        let supply = match table.choice("control", &[("pins", false), ("TPS65185", true)])? {
            Some(true) => {
                let help = "give the volts on the panel's own label, as in vcom = -1.56";
                let volts: f64 = table
                    .get("vcom")?
                    .ok_or_else(|| table.missing("vcom").help(help))?;
                if !(-5.11..=-0.01).contains(&volts) {
                    let message = format!("a VCOM of {volts} V is not from -0.01 to -5.11");
                    return Err(table.error("vcom", message).help(help));
                }
                if !(-2.5..=-1.0).contains(&volts) {
                    let message = format!(
                        "a VCOM of {volts} V is outside the usual -1 to -2.5, and a wrong one harms the panel"
                    );
                    context
                        .reading
                        .warn(table.error("vcom", message).help(help));
                }
                Supply::Tps65185 {
                    vcom: (-100.0 * volts).round() as u32,
                }
            }
            _ if table.has("vcom") => {
                let error = table.error("vcom", "with enable pins, your own supply sets VCOM");
                return Err(error.help("remove `vcom`, or set control = \"TPS65185\""));
            }
            _ => Supply::Pins {
                has_good: table.or("good", false)?,
            },
        };
        let has_good = supply != Supply::Pins { has_good: false };
        let discharge = time(&table, "discharge", DISCHARGE.0, 60.0)?;
        if discharge < DISCHARGE {
            let message = format!(
                "the panel may lose 3.3 V with its -20 V still up, as that takes {DISCHARGE} to fall"
            );
            context.reading.warn(
                table
                    .error("discharge", message)
                    .help("remove `discharge`, unless you have measured your supply"),
            );
        }
        Ok(Self {
            supply,
            idle: time(&table, "idle", 3.0, 60.0)?,
            discharge,
            good_wait: match has_good {
                true => Seconds(time(&table, "good_wait", 0.2, 60.0)?.0.max(1e-3)),
                false => TICK,
            },
            tick: TICK.clocks(fastest).max(2) as u32,
            quarter: Seconds(SCL.0.period().0 * SCL.1).clocks(fastest).max(2) as u32,
        })
    }

    /// The ticks of `time`.
    pub fn ticks(time: Seconds) -> u32 {
        time.clocks(Hertz(1.0 / TICK.0)) as u32
    }

    /// From rails that are down until the first frame, less the time that power good takes.
    pub fn rise(&self) -> Seconds {
        Seconds(match self.supply {
            Supply::Pins { .. } => 1.5e-3,
            Supply::Tps65185 { .. } => 2.7e-3,
        })
    }

    pub(super) fn describe(&self) -> String {
        let by = match self.supply {
            Supply::Pins { has_good: false } => "six enable pins".into(),
            Supply::Pins { has_good: true } => "six enable pins and power good".into(),
            Supply::Tps65185 { vcom } => {
                format!("a TPS65185, with VCOM at -{:.2} V", f64::from(vcom) / 100.0)
            }
        };
        format!("by {by}; the rails fall after {} at rest", self.idle)
    }
}
