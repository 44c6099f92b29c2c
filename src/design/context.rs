//! What the parts of a design file are read from.

use std::path::Path;

use super::board::{Board, ClockPlan, Forwarding};
use super::bus::{Bus, ProtocolKind};
use super::reader::{Error, Hertz, Result, Table};
use super::reading::Reading;

/// The slowest and the fastest core clock.
pub(super) const CLOCKS: [Hertz; 2] = [Hertz(1e3), Hertz(500e6)];

/// `memory.kind`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MemoryKind {
    Auto,
    Block,
    Spram,
    /// The host's own memory.
    System,
}

/// What each part of the design reads its settings from.
pub struct Context<'a> {
    pub root: Table<'a>,
    /// `[panel]`, over its preset.
    pub panel: Table<'a>,
    /// The clock that the core gets.
    pub clock: Hertz,
    /// Where the design file is, for the files that it names.
    pub folder: &'a Path,
    pub board: Option<&'a Board>,
    pub reading: &'a Reading,
    pub preset: Option<Table<'a>>,
    /// The panel's own clock, if the core's must be a multiple of one.
    pub(super) panel_clock: Option<Hertz>,
    /// How the panel gets the core's clock. If it does, no other clock will do.
    pub(super) forwarding: Option<Forwarding>,
}

impl<'a> Context<'a> {
    /// The top-level table `name`, over the preset's table of that name.
    pub fn table(&self, name: &str) -> Result<Table<'a>> {
        let own = self.root.table(name)?;
        Ok(match &self.preset {
            Some(preset) => own.over(preset.table(name)?),
            None => own,
        })
    }

    /// Whether the file asks for text, by a `[text]` table or by its host's protocol.
    pub fn asks_for_text(&self) -> Result<bool> {
        Ok(self.table("text")?.exists() || self.protocol()?.needs_text())
    }

    /// The host's protocol.
    pub fn protocol(&self) -> Result<ProtocolKind> {
        let table = self.root.table("host")?;
        let usual = table.choice("bus", &Bus::ALL)?.map(Bus::usual_protocol);
        let named = table.choice("protocol", &ProtocolKind::ALL)?;
        Ok(named.or(usual).unwrap_or(ProtocolKind::Memory))
    }

    /// Where the file asks for the picture to be kept.
    pub(super) fn memory_kind(&self) -> Result<MemoryKind> {
        let kinds = [
            ("auto", MemoryKind::Auto),
            ("block", MemoryKind::Block),
            ("spram", MemoryKind::Spram),
            ("system", MemoryKind::System),
        ];
        Ok((self.table("memory")?.choice("kind", &kinds)?).unwrap_or(MemoryKind::Auto))
    }

    /// The clock that the core gets if the file asks for `wanted`, unless that would be refused.
    pub fn clock_for(&self, wanted: Hertz) -> Option<Hertz> {
        if self.forwarding.is_some() {
            return None;
        }
        let made = match self.board {
            Some(board) => ClockPlan::solve(board, wanted).ok()?.clock(),
            None => wanted,
        };
        (CLOCKS[0]..=CLOCKS[1]).contains(&made).then_some(made)
    }

    /// What to write as `clock` to get `least` or a little more, on this board and for this panel.
    pub fn clock_from(&self, least: Hertz) -> Option<Hertz> {
        let is_enough = |wanted: &Hertz| self.clock_for(*wanted).is_some_and(|made| made >= least);
        if self.forwarding.is_some() {
            return None;
        }
        if let Some(step) = self.panel_clock {
            let first = (least.0 / step.0) as u32;
            let multiples = (first.max(1)..=256).take(16);
            return (multiples.map(|k| Hertz(step.0 * f64::from(k)))).find(is_enough);
        }
        let least = match self.board {
            Some(board) => ClockPlan::at_least(board, least)?.clock(),
            None => least,
        };
        // Rounded up, so that the advice works as it is printed.
        let step = 10f64.powf(least.0.log10().floor() - 4.0);
        Some(Hertz((least.0 / step - 1e-6).ceil() * step)).filter(|&clock| clock <= CLOCKS[1])
    }

    /// The error for a pixel that needs `times` as many clocks, for `what`.
    pub fn pixel_too_short(&self, what: &str, times: u32) -> Error {
        // Only a pixel clock is sure to stay as it is when the core's rises. Each multiple of it has
        // its own error.
        match self.panel_clock {
            _ if self.forwarding.is_some() => self.root.error(
                "panel",
                format!("this panel takes a pixel at every clock, too fast for {what}"),
            ),
            Some(_) => self.clock_too_slow(what, Hertz(self.clock.0 * f64::from(times) * 0.98)),
            None => (self.root.error(
                "clock",
                format!("the panel takes pixels too fast for {what}"),
            ))
            .help(format!(
                "each pixel needs {times} times as many clocks: a slower panel clock gives that"
            )),
        }
    }

    /// The error for a clock below `least`, which `what` needs.
    pub fn clock_too_slow(&self, what: &str, least: Hertz) -> Error {
        let message = format!("a clock of {} is too slow for {what}", self.clock);
        let error = self.root.error("clock", message);
        match self.clock_from(least) {
            Some(clock) if self.panel_clock.is_some() => {
                error.help(format!("set clock = \"{clock}\""))
            }
            Some(clock) => error.help(format!("set `clock` to at least {clock}")),
            None => error.help(format!(
                "it needs {least}, and no such clock can be made for this design"
            )),
        }
    }
}
