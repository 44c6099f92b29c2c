//! What the parts of a design file are read from.

use std::path::Path;

use super::bus::ProtocolKind;
use super::reader::{Error, Hertz, Result, Table};

/// What each part of the design reads its settings from.
pub struct Context<'a> {
    pub root: Table<'a>,
    /// `[panel]`, over its preset.
    pub panel: Table<'a>,
    /// The clock that the core gets.
    pub clock: Hertz,
    /// Where the design file is, for the files that it names.
    pub folder: &'a Path,
    pub(super) preset: Option<Table<'a>>,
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
        let named = (self.root.table("host")?).choice("protocol", &ProtocolKind::ALL)?;
        Ok(named.unwrap_or(ProtocolKind::Memory))
    }

    /// The error for a clock below `least`, which `what` needs.
    pub fn clock_too_slow(&self, what: &str, least: Hertz) -> Error {
        let message = format!("a clock of {} is too slow for {what}", self.clock);
        // Rounded up, so that the advice works as it is printed.
        let step = 10f64.powf(least.0.log10().floor() - 4.0);
        let least = Hertz((least.0 / step - 1e-6).ceil() * step);
        let error = self.root.error("clock", message);
        error.help(format!("set `clock` to at least {least}"))
    }
}

/// Refuses a design or board file in a format after the `newest`.
pub(super) fn read_version(root: &Table, newest: u32) -> Result<()> {
    let version = root.int_or("version", 1..=u32::MAX, newest)?;
    if version > newest {
        let message = format!("this file is in format {version}, and {newest} is the newest known");
        return Err(root.error("version", message).help("update rowscan"));
    }
    Ok(())
}
