//! E-paper waveform files. The core plays their GC16 mode.

mod contents;
mod iwf;
mod json;
mod wbf;

use std::path::Path;

pub use self::contents::Table;

use self::contents::{Contents, MOST_FRAMES, MOST_RANGES, Result, read};
use crate::design::reader::Hertz;

/// The highest of the 16 levels.
pub const WHITE: usize = 15;
/// The mode that takes any level to any other.
const GREY_MODE: &str = "GC16";

pub struct Waveform {
    /// The lowest temperature of each range, in degrees Celsius.
    pub froms: Vec<i8>,
    top: Option<i64>,
    modes: Vec<String>,
    /// GC16, for each range.
    pub grey: Vec<Table>,
    pub frame_rate: Option<Hertz>,
}

impl Waveform {
    pub fn open(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let bytes = read(path)?;
        let contents = match extension.to_str() {
            Some("wbf") => wbf::parse(&bytes),
            Some("iwf") => iwf::parse(&bytes, path.parent().unwrap_or(Path::new(""))),
            Some("json") => json::parse(&bytes),
            _ => Err("its name must end in .wbf, .iwf or .json".into()),
        };
        contents
            .and_then(Self::checked)
            .map_err(|why| format!("cannot use the waveform {}: {why}", path.display()))
    }

    fn checked(
        Contents {
            bounds: (froms, top),
            mut modes,
            frame_rate,
        }: Contents,
    ) -> Result<Self> {
        let froms: Option<Vec<i8>> = froms.into_iter().map(|from| from.try_into().ok()).collect();
        let froms = froms.filter(|froms| {
            (1..=MOST_RANGES).contains(&froms.len()) && froms.is_sorted_by(|a, b| a < b)
        });
        let froms = froms.ok_or(format!(
            "it must have 1 to {MOST_RANGES} ranges of temperature, from cold to warm"
        ))?;
        let names = Vec::from_iter(modes.iter().map(|mode| mode.0.clone()));
        let at = names
            .iter()
            .position(|name| name.eq_ignore_ascii_case(GREY_MODE));
        let grey = modes
            .swap_remove(at.ok_or(format!("it has no {GREY_MODE} mode"))?)
            .1;
        let is_whole = |table: &Table| (1..=MOST_FRAMES).contains(&table.frames.len());
        if grey.len() != froms.len() || !grey.iter().all(is_whole) {
            return Err(format!(
                "its {GREY_MODE} mode must have 1 to {MOST_FRAMES} frames in every range"
            ));
        }
        Ok(Self {
            froms,
            top,
            modes: names,
            grey,
            frame_rate,
        })
    }

    pub fn covers(&self, degrees: i8) -> bool {
        self.froms[0] <= degrees && self.top.is_none_or(|top| top >= degrees.into())
    }

    pub fn describe(&self) -> String {
        // A name is the file's own text, and goes into a comment in the Verilog.
        let plain = |name: &String| {
            String::from_iter(
                name.chars()
                    .filter(|c| c.is_ascii_alphanumeric() || "_- ".contains(*c))
                    .take(16),
            )
        };
        let modes = Vec::from_iter(self.modes.iter().map(plain)).join(", ");
        let froms = Vec::from_iter(self.froms.iter().map(i8::to_string)).join(", ");
        let top = self
            .top
            .map_or(String::new(), |top| format!(" up to {top}"));
        format!("modes {modes}; the core plays {GREY_MODE}\nranges from {froms}{top} °C")
    }
}
