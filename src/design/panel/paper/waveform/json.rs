//! epdiy's JSON waveforms.

use serde::Deserialize;

use super::contents::{Contents, Frame, Result, Table, code};

/// The longest that a frame may drive a row, in microseconds.
const LONGEST_TIME: f64 = 1000.0;

#[derive(Deserialize)]
struct File {
    temperature_ranges: Ranges,
    modes: Vec<Mode>,
}

#[derive(Deserialize)]
struct Ranges {
    range_bounds: Vec<Bounds>,
}

#[derive(Deserialize)]
struct Bounds {
    from: i64,
    to: i64,
}

#[derive(Deserialize)]
struct Mode {
    mode: u32,
    ranges: Vec<Phases>,
}

#[derive(Deserialize)]
struct Phases {
    index: usize,
    /// By frame, then by the level that a move is to, and then by the one that it is from.
    phases: Vec<Vec<Vec<u8>>>,
    phase_times: Option<Vec<f64>>,
}

pub(super) fn parse(bytes: &[u8]) -> Result<Contents> {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    let file: File =
        serde_json::from_slice(bytes).map_err(|error| format!("it is damaged: {error}"))?;
    let bounds = file.temperature_ranges.range_bounds;
    let mode = |mode: &Mode| {
        let name = match mode.mode {
            0 => "INIT".into(),
            1 => "DU".into(),
            2 => "GC16".into(),
            4 => "A2".into(),
            5 => "GL16".into(),
            other => other.to_string(),
        };
        let of = |index| {
            mode.ranges
                .iter()
                .find(|range| range.index == index)
                .map(table)
        };
        Ok((
            name,
            (0..bounds.len()).filter_map(of).collect::<Result<_>>()?,
        ))
    };
    Ok(Contents {
        bounds: (
            bounds.iter().map(|range| range.from).collect(),
            bounds.last().map(|range| range.to),
        ),
        modes: file
            .modes
            .iter()
            .take(32)
            .map(mode)
            .collect::<Result<_>>()?,
        frame_rate: None,
    })
}

fn table(range: &Phases) -> Result<Table> {
    let frame = |codes: &Vec<Vec<u8>>| {
        if ![16, 32].contains(&codes.len()) || codes.iter().any(|row| row.len() != codes.len()) {
            return Err("it is damaged: a phase must have 16 or 32 levels each way".to_owned());
        }
        let (mut frame, step): (Frame, _) = ([[0; 16]; 16], codes.len() / 16);
        for at in 0..256 {
            frame[at % 16][at / 16] = code(codes[at / 16 * step][at % 16 * step].into())?;
        }
        Ok(frame)
    };
    let times = range.phase_times.as_deref().unwrap_or_default();
    let is_sound = times.len() == range.phases.len()
        && times.iter().all(|time| (0.5..=LONGEST_TIME).contains(time));
    if !times.is_empty() && !is_sound {
        return Err(format!(
            "`phase_times` must give each phase 0.5 to {LONGEST_TIME} us"
        ));
    }
    Ok(Table {
        frames: range.phases.iter().map(frame).collect::<Result<_>>()?,
        times: times.iter().map(|time| time * 1e-6).collect(),
    })
}
