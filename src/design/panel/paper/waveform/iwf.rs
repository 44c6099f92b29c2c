//! The interchangeable waveform format: an INI file, with a CSV file for each table.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::path::Path;

use super::contents::{Contents, MOST_FRAMES, MOST_RANGES, Result, Table, code, read};
use crate::design::reader::decode;

/// The values by `SECTION.KEY`, in capitals.
struct Ini(HashMap<String, String>);

fn text(bytes: &[u8]) -> Result<String> {
    decode(bytes).map_err(|error| error.message().to_owned())
}

impl Ini {
    fn parse(text: &str) -> Self {
        let (mut section, mut values) = ("", HashMap::new());
        for line in text
            .lines()
            .map(|line| line.split([';', '#']).next().unwrap_or("").trim())
        {
            if let Some(name) = line.strip_prefix('[') {
                section = name.trim_end_matches(']').trim();
            } else if let Some((key, value)) = line.split_once('=') {
                values.insert(
                    format!("{section}.{}", key.trim()).to_uppercase(),
                    value.trim().into(),
                );
            }
        }
        Self(values)
    }

    fn text(&self, key: &str) -> Result<&str> {
        self.0
            .get(key)
            .map(String::as_str)
            .ok_or(format!("it has no {key}"))
    }

    fn number(&self, key: &str, range: RangeInclusive<i64>) -> Result<i64> {
        let number = self
            .text(key)?
            .parse()
            .ok()
            .filter(|number| range.contains(number));
        number.ok_or(format!(
            "its {key} is not from {} to {}",
            range.start(),
            range.end()
        ))
    }
}

pub(super) fn parse(bytes: &[u8], folder: &Path) -> Result<Contents> {
    let ini = Ini::parse(&text(bytes)?);
    let (prefix, is_first) = (
        ini.text("WAVEFORM.PREFIX")?,
        ini.text("WAVEFORM.VERSION")?.starts_with('1'),
    );
    let bits = ini
        .text("WAVEFORM.BPP")
        .map_or(Ok(4), |_| ini.number("WAVEFORM.BPP", 4..=5))?;
    let ranges = 0..ini.number("WAVEFORM.TEMPS", 1..=MOST_RANGES as i64)?;
    let table = |mode: i64, range: i64| {
        let (name, count) = match is_first {
            true => (
                format!("M{mode}_T{range}"),
                format!("MODE{mode}.T{range}FC"),
            ),
            false => {
                let number = ini.number(&format!("MODE{mode}.T{range}TABLE"), 0..=9999)?;
                (format!("TB{number}"), format!("WAVEFORM.TB{number}FC"))
            }
        };
        let (name, frames) = (
            format!("{prefix}_{name}.csv"),
            ini.number(&count, 0..=MOST_FRAMES as i64)?,
        );
        let lines = text(&read(&folder.join(&name))?)?;
        csv(&lines, frames as usize, 1 << (bits - 4)).map_err(|why| format!("in {name}, {why}"))
    };
    let mode = |mode: i64| {
        let name = ini.text(&format!("MODE{mode}.NAME"))?.to_owned();
        Ok((
            name,
            ranges
                .clone()
                .map(|range| table(mode, range))
                .collect::<Result<_>>()?,
        ))
    };
    let from = |range| ini.number(&format!("WAVEFORM.T{range}RANGE"), -128..=127);
    Ok(Contents {
        bounds: (
            ranges.clone().map(from).collect::<Result<_>>()?,
            ini.number("WAVEFORM.TUPBOUND", -128..=255).ok(),
        ),
        modes: (0..ini.number("WAVEFORM.MODES", 1..=16)?)
            .map(mode)
            .collect::<Result<_>>()?,
        frame_rate: None,
    })
}

/// Lines of the levels from, the levels to, and a code for each frame. The greys are `step` apart.
fn csv(text: &str, frames: usize, step: usize) -> Result<Table> {
    let mut table = Table {
        frames: vec![[[0; 16]; 16]; frames],
        times: Vec::new(),
    };
    let greys = |field: &str| {
        let (first, last) = field.split_once(':').unwrap_or((field, field));
        let levels: RangeInclusive<usize> =
            first.trim().parse().ok()?..=last.trim().parse().ok()?;
        (*levels.end() < 16 * step)
            .then(|| Vec::from_iter((0..16).filter(|grey| levels.contains(&(grey * step)))))
    };
    for (number, line) in (1..)
        .zip(text.lines())
        .filter(|line| !line.1.trim().is_empty())
    {
        let fields = Vec::from_iter(line.trim().trim_end_matches(',').split(',').map(str::trim));
        let wrong =
            || format!("line {number} is damaged: it must have two levels and {frames} codes");
        let [from, to, codes @ ..] = &fields[..] else {
            return Err(wrong());
        };
        let ends = greys(from)
            .zip(greys(to))
            .filter(|_| codes.len() == frames && number <= 1024);
        let (froms, tos) = ends.ok_or_else(wrong)?;
        for (frame, value) in table.frames.iter_mut().zip(codes) {
            let code = code(value.parse().map_err(|_| wrong())?)?;
            for &from in &froms {
                tos.iter().for_each(|&to| frame[from][to] = code);
            }
        }
    }
    Ok(table)
}
