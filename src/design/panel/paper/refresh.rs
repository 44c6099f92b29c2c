//! The waveforms that the core plays: its own for black and white, and a file's for grey.

use super::waveform::{Table as Moves, WHITE, Waveform};
use crate::design::Context;
use crate::design::pixels::{Format, Layout};
use crate::design::reader::{Hertz, Result, Seconds, Table};
use crate::design::scan::ROOM;

pub(super) const CLEAR: usize = 0;
pub(super) const FLASH: usize = 1;
pub(super) const ERASE: usize = 2;
pub(super) const REWRITE: usize = 3;

const DARKEN: u32 = 1;
const LIGHTEN: u32 = 2;
const MOST_FRAMES: u32 = 255;
/// Below each temperature, a move takes so many times its frames.
const COLD: [(i8, f64); 3] = [(5, 2.2), (12, 1.8), (19, 1.4)];

/// Frames that are all alike.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// A pixel code for each level, from black.
    pub codes: u32,
    pub frames: u32,
    /// The clocks for which a row is driven.
    pub clocks: u32,
}

/// A range of temperature.
#[derive(Clone, Debug)]
pub struct Range {
    /// Its lowest, in degrees Celsius.
    pub from: i8,
    /// The clear of unknown glass, the flash, the erase and the rewrite.
    pub waveforms: [Vec<Run>; 4],
    /// The clocks of drive that take a dot from white to black.
    pub swing: u32,
}

impl Range {
    pub(super) fn frames(&self, waveform: usize) -> u32 {
        self.waveforms[waveform].iter().map(|run| run.frames).sum()
    }
}

/// Where the temperature comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sensor {
    None,
    Register,
    Port,
}

pub(super) struct Waveforms {
    pub bits: u32,
    pub ranges: Vec<Range>,
    pub sensor: Sensor,
    /// The rate that a file is made for, and what `check` says of it.
    pub frame_rate: Option<Hertz>,
    pub file: Option<String>,
}

/// Which of the ranges with these lowest temperatures holds room temperature.
pub(super) fn usual(froms: impl Iterator<Item = i8>) -> usize {
    froms.skip(1).filter(|&from| from <= ROOM).count()
}

/// A frame of rest, which also empties the gate driver, and then two balanced flashes.
fn clear(bits: u32, frames: u32, clocks: u32) -> Vec<Run> {
    let all = |code: u32, frames| Run {
        codes: (0..1 << bits).map(|level| code << (2 * level)).sum(),
        frames,
        clocks,
    };
    let flash = [all(DARKEN, frames), all(LIGHTEN, frames)];
    [&[all(0, 1)][..], &flash, &flash].concat()
}

impl Waveforms {
    /// For a panel that drives a row for `drive` clocks, of a clock that is at most `fastest`.
    pub(super) fn read(context: &Context, drive: u32, fastest: Hertz) -> Result<Self> {
        let write = context.table("write")?;
        let has_registers = context.protocol()?.has_registers();
        let sensors = [
            ("none", Sensor::None),
            ("register", Sensor::Register),
            ("port", Sensor::Port),
        ];
        let sensor = match write.choice("temperature", &sensors)? {
            Some(Sensor::Register) if !has_registers => {
                let error = write.error(
                    "temperature",
                    "this host has no registers to hold the temperature",
                );
                return Err(error.help("use temperature = \"port\""));
            }
            Some(sensor) => sensor,
            None if has_registers => Sensor::Register,
            None => Sensor::None,
        };
        let mut found = match write.get::<String>("waveform")? {
            Some(name) => Self::of_file(context, &name, drive, fastest)?,
            None => Self::black_and_white(&write, sensor, drive)?,
        };
        if sensor == Sensor::None {
            let usual = usual(found.ranges.iter().map(|range| range.from));
            found.ranges = vec![found.ranges.swap_remove(usual)];
        }
        Ok(Self { sensor, ..found })
    }

    fn black_and_white(write: &Table, sensor: Sensor, clocks: u32) -> Result<Self> {
        let cycles = write.int_or("cycles", 1..=MOST_FRAMES, 10)?;
        let scaled = |(below, times): (i8, f64)| {
            (
                below,
                ((f64::from(cycles) * times).round() as u32).min(MOST_FRAMES),
            )
        };
        let mut cold = match write.get::<Vec<Vec<i64>>>("cold")? {
            Some(_) if sensor == Sensor::None => {
                let error = write.error("cold", "nothing gives this design the temperature");
                return Err(error.help("set temperature = \"port\", or remove `cold`"));
            }
            Some(pairs) => read_cold(&pairs).ok_or_else(|| {
                let message = "`cold` must list up to 15 different temperatures below 25 °C, each with 1 to 255 frames";
                write.error("cold", message).help("write it as in cold = [[15, 14], [5, 22]]")
            })?,
            None => COLD.map(scaled).into(),
        };
        cold.push((i8::MAX, cycles));
        let froms = [i8::MIN].into_iter().chain(cold.iter().map(|pair| pair.0));
        let range = |(from, &(_, frames)): (i8, &(i8, u32))| {
            let run = |black: u32, white: u32| Run {
                codes: black | white << 2,
                frames,
                clocks,
            };
            Range {
                from,
                waveforms: [
                    clear(1, frames, clocks),
                    vec![run(0, DARKEN), run(LIGHTEN, LIGHTEN)],
                    vec![run(LIGHTEN, 0)],
                    vec![run(DARKEN, 0)],
                ],
                swing: frames * clocks,
            }
        };
        Ok(Self {
            bits: 1,
            ranges: froms.zip(&cold).map(range).collect(),
            sensor,
            frame_rate: None,
            file: None,
        })
    }

    fn of_file(context: &Context, name: &str, drive: u32, fastest: Hertz) -> Result<Self> {
        let write = context.table("write")?;
        let layout = Format::read(context)?.map(Format::layout);
        if layout == Some(Layout::Grey(1)) || context.asks_for_text()? {
            let error = write.error(
                "waveform",
                "a waveform file is for grey, and this design is black and white",
            );
            return Err(error.help("remove `waveform`"));
        }
        if let Some(key) = ["cycles", "cold", "moving_runs"]
            .into_iter()
            .find(|key| write.has(key))
        {
            let error = write.error(
                key,
                format!("`{key}` is for black and white, and the waveform file times every change"),
            );
            return Err(error.help(format!("remove `{key}`")));
        }
        let bits = if layout == Some(Layout::Grey(2)) {
            2
        } else {
            4
        };
        let file = Waveform::open(&context.folder.join(name))
            .map_err(|why| write.error("waveform", why))?;
        if !file.covers(ROOM) {
            let message = "the waveform has no range for room temperature, so the nearest is used";
            context.reading.warn(
                write
                    .error("waveform", message)
                    .help("use the panel's own file"),
            );
        }
        let levels = Vec::from_iter((0..1 << bits).map(|level| level * WHITE / ((1 << bits) - 1)));
        let clocks_of = |moves: &Moves, frame: usize| match moves.times.get(frame) {
            Some(&time) => (Seconds(time).clocks(fastest) as u32).max(4),
            None => drive,
        };
        // The clocks of darkening, less those of lightening.
        let net = |moves: &Moves, from: usize, to: usize| -> i64 {
            let each = moves.frames.iter().enumerate();
            each.map(|(k, frame)| {
                i64::from(clocks_of(moves, k)) * [0, 1, -1][usize::from(frame[from][to])]
            })
            .sum()
        };
        let runs = |moves: &Moves, ends: &dyn Fn(usize) -> (usize, usize)| {
            let mut runs: Vec<Run> = Vec::new();
            for (k, frame) in moves.frames.iter().enumerate() {
                let code = |(at, &level): (usize, &usize)| {
                    u32::from(frame[ends(level).0][ends(level).1]) << (2 * at)
                };
                let (codes, clocks) = (
                    levels.iter().enumerate().map(code).sum(),
                    clocks_of(moves, k),
                );
                match runs.last_mut() {
                    Some(run)
                        if (run.codes, run.clocks) == (codes, clocks)
                            && run.frames < MOST_FRAMES =>
                    {
                        run.frames += 1
                    }
                    _ => runs.push(Run {
                        codes,
                        frames: 1,
                        clocks,
                    }),
                }
            }
            runs
        };
        let range = |(&from, moves): (&i8, &Moves)| {
            let erase = runs(moves, &|level| (level, WHITE));
            let mut rewrite = runs(moves, &|level| (WHITE, level));
            // The frames of rest that follow have this one's time.
            if !moves.times.is_empty() {
                rewrite.push(Run {
                    codes: 0,
                    frames: 1,
                    clocks: drive,
                });
            }
            let swing = net(moves, WHITE, 0).max(drive.into()) as u32;
            let clear = clear(bits, swing.div_ceil(drive).min(MOST_FRAMES), drive);
            Range {
                from,
                waveforms: [clear, erase.clone(), erase, rewrite],
                swing,
            }
        };
        let loops = file
            .grey
            .iter()
            .flat_map(|moves| levels.iter().map(move |&level| (moves, level)));
        let left =
            loops.map(|(moves, level)| (net(moves, WHITE, level) + net(moves, level, WHITE)).abs());
        let imbalance = match left.max().unwrap_or(0) {
            0 => "balanced: no change of level leaves any drive".to_owned(),
            clocks => {
                let frames = clocks as f64 / f64::from(drive);
                let text = format!(
                    "unbalanced: a change from white and back leaves up to {frames:.2} frames of drive"
                );
                let warning = write.error("waveform", format!("the waveform is {text}"));
                context.reading.warn(
                    warning
                        .help("that builds up, and makes images stick: use the panel's own file"),
                );
                text
            }
        };
        Ok(Self {
            bits,
            ranges: file.froms.iter().zip(&file.grey).map(range).collect(),
            sensor: Sensor::None,
            frame_rate: file.frame_rate,
            file: Some(format!("{}\n{imbalance}", file.describe())),
        })
    }
}

/// The pairs of `cold`, from the coldest.
fn read_cold(pairs: &[Vec<i64>]) -> Option<Vec<(i8, u32)>> {
    let pair = |pair: &Vec<i64>| match pair[..] {
        [below @ -100..=25, frames @ 1..=255] => Some((below as i8, frames as u32)),
        _ => None,
    };
    let mut cold: Vec<_> = pairs.iter().map(pair).collect::<Option<_>>()?;
    cold.sort_unstable();
    (cold.len() < 16 && cold.windows(2).all(|two| two[0].0 < two[1].0)).then_some(cold)
}
