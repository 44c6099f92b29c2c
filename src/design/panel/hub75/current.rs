//! The current that a wall draws, and the brightness that keeps it within a budget.

use super::timing::Timing;
use super::wall::Wall;
use crate::design::reader::{Result, Table};

/// The amperes of one lit LED, for a design that gives no figure. It is a guess, on the high side.
const LED: f64 = 0.02;

#[derive(Clone, Copy, Debug)]
pub struct Current {
    /// The amperes of the whole wall while every LED of its selected rows is lit.
    peak: f64,
    is_guess: bool,
    budget: Option<f64>,
}

fn amperes(panel: &Table, key: &str) -> Result<Option<f64>> {
    match panel.get::<f64>(key)? {
        Some(value) if !(0.001..=10_000.0).contains(&value) => Err(panel
            .error(key, format!("{value} A is out of range"))
            .help("give amperes, as in 4.0")),
        value => Ok(value),
    }
}

impl Current {
    pub(super) fn read(panel: &Table, wall: &Wall, scan: u32) -> Result<Self> {
        let (each, budget) = (
            amperes(panel, "current")?,
            amperes(panel, "current_budget")?,
        );
        let guess = 3.0 * LED * f64::from(wall.panel.0 * wall.panel.1 / scan);
        Ok(Self {
            peak: each.unwrap_or(guess) * f64::from(wall.chain * wall.ports),
            is_guess: each.is_none(),
            budget,
        })
    }

    fn mean(&self, timing: &Timing, brightness: u32) -> f64 {
        self.peak * timing.white_clocks(brightness) as f64 / timing.least_row_clocks() as f64
    }

    /// The highest brightness up to `most` that keeps to the budget.
    pub(super) fn cap(&self, panel: &Table, timing: &Timing, most: u32) -> Result<u32> {
        let Some(budget) = self.budget else {
            return Ok(most);
        };
        (1..=most)
            .rev()
            .find(|&brightness| self.mean(timing, brightness) <= budget)
            .ok_or_else(|| {
                let least = (self.mean(timing, 1) * 100.0).ceil() / 100.0;
                let error = panel.error(
                    "current_budget",
                    format!("white at the lowest brightness takes {least} A"),
                );
                error.help(format!(
                    "use current_budget = {least} or more, or a lower `frame_rate`"
                ))
            })
    }

    pub(super) fn describe(&self, timing: &Timing, brightness: u32) -> String {
        let mean = (self.mean(timing, brightness) * 10.0).ceil() / 10.0;
        let mut text = format!(
            "about {mean:.1} A for white, in pulses of {:.1} A",
            self.peak
        );
        if self.is_guess {
            text += "\nthat guesses 20 mA an LED: give the panel's own `current`";
        }
        text
    }
}
