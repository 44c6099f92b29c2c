//! Parallel e-paper: `[panel]`, `[write]` and `[power]`.

mod limits;
mod power;
mod refresh;
mod waveform;

pub use self::limits::{Clocks, Limits};
pub use self::power::{Power, Supply};
pub use self::refresh::{Range, Run, Sensor};

use self::refresh::Waveforms;
use super::memory_lcd::rate;
use super::ram::time;
use super::{LARGEST_SIDE, Order, Pipeline, Spec, Traits};
use crate::design::board::{Board, PanelElectrics};
use crate::design::pixels::{Format, Layout};
use crate::design::reader::{Hertz, Result, Seconds};
use crate::design::{Context, Fact};

/// The most clocks that a row takes to get going and to be handed over.
const ROW_OVERHEAD: u64 = 48;
/// The seconds of a move at room temperature beyond which `check` warns.
const LONGEST_MOVE: f64 = 1.0;
/// The gate clocks of a frame beside its rows and its lead-in.
const TAIL: u64 = 7;

#[derive(Clone, Debug)]
pub struct Paper {
    pub width: u32,
    pub height: u32,
    /// The bits of a dot.
    pub bits: u32,
    pub limits: Limits,
    pub clocks: Clocks,
    pub skips: bool,
    /// The clocks from one frame to the next.
    pub frame: u32,
    /// The entries of the list of moving dots. Grey glass has none.
    pub moving_runs: Option<u32>,
    /// From cold to warm.
    pub ranges: Vec<Range>,
    pub sensor: Sensor,
    /// The updates after which a full refresh is due, unless that is 0.
    pub refresh_after: u32,
    /// The clocks for which the glass must be still before it.
    pub idle_delay: u32,
    pub power: Power,
    /// What `check` says of the waveform file.
    file: Option<String>,
    clock: Hertz,
}

impl Paper {
    pub(super) fn read(context: &Context) -> Result<Self> {
        let (panel, write, clock) = (&context.panel, context.table("write")?, context.clock);
        let width = panel.need_int("width", 4..=LARGEST_SIDE)?;
        let height = panel.need_int("height", 1..=LARGEST_SIDE)?;
        if width % 4 != 0 {
            let error = panel.error("width", format!("{width} dots are no whole bytes of four"));
            return Err(error.help(format!("use width = {}", width.next_multiple_of(4))));
        }
        let fastest = Hertz(clock.0 * (1.0 + context.board.map_or(0.0, Board::clock_spread)));
        let limits = Limits::read(panel)?;
        let clocks = limits.clocks(fastest);
        let Waveforms {
            bits,
            ranges,
            sensor,
            frame_rate,
            file,
        } = Waveforms::read(context, clocks.drive, fastest)?;
        let moving_runs = match bits {
            1 => {
                let usual = if context.asks_for_text()? { 2048 } else { 4096 };
                let usual = (width * height + 32).next_power_of_two().min(usual);
                Some(write.int_or("moving_runs", 32..=1 << 16, usual)?)
            }
            _ => None,
        };
        if let Some(runs) = moving_runs.filter(|runs| !runs.is_power_of_two()) {
            let error = write.error("moving_runs", format!("{runs} is no power of two"));
            return Err(error.help(format!("use moving_runs = {}", runs.next_power_of_two())));
        }
        let mut paper = Self {
            width,
            height,
            bits,
            limits,
            clocks,
            skips: panel.or("skip_rows", true)?,
            frame: 0,
            moving_runs,
            ranges,
            sensor,
            refresh_after: write.int_or("refresh_after", 0..=65535, 500)?,
            idle_delay: time(&write, "idle_delay", 2.0, 8.0)?.clocks(clock).max(8) as u32,
            power: Power::read(context, fastest)?,
            file,
            clock,
        };
        paper.frame = paper.solve_frame(context, frame_rate, fastest)?;
        let rewrite = paper.time_of(paper.usual_range().frames(refresh::REWRITE));
        if rewrite.0
            > if bits == 1 {
                LONGEST_MOVE
            } else {
                3.0 * LONGEST_MOVE
            }
        {
            let message = format!(
                "a dot is driven for {rewrite:.1}, far longer than ink needs, which may harm the panel"
            );
            let help = "use a higher frame rate, a shorter `drive_time` or fewer `cycles`";
            context
                .reading
                .warn(context.root.error("panel", message).help(help));
        }
        Ok(paper)
    }

    /// The frame that the design or its waveform file asks for, or else the shortest.
    fn solve_frame(
        &self,
        context: &Context,
        of_file: Option<Hertz>,
        fastest: Hertz,
    ) -> Result<u32> {
        let write = context.table("write")?;
        let shortest = self
            .work_clocks()
            .max(self.limits.max_frame_rate.period().clocks(fastest));
        let most = Hertz(self.clock.0 / shortest as f64);
        let asked = write
            .has("frame_rate")
            .then(|| rate(&write, "frame_rate", 1.0, [1.0, 1e6]));
        let frame = match asked.transpose()?.or(of_file) {
            // A tolerance, as 85 Hz is both a file's rate and a panel's limit.
            Some(wanted) if wanted.0 > most.0 * 1.01 => {
                let message =
                    format!("{wanted} is more than this panel and clock can do: {most:.1}");
                let key = if write.has("frame_rate") {
                    "frame_rate"
                } else {
                    "waveform"
                };
                let slower = format!(
                    "set write.frame_rate = \"{} Hz\", which drives each dot for longer",
                    most.0.floor()
                );
                let error = write
                    .error(key, message)
                    .help("use a faster `clock`, or a shorter `panel.drive_time`");
                return Err(if most.0 >= 1.0 {
                    error.help(format!("or {slower}"))
                } else {
                    error
                });
            }
            Some(wanted) => wanted.period().clocks(self.clock).max(shortest),
            None => shortest,
        };
        u32::try_from(frame).map_err(|_| {
            let error = context
                .root
                .error("panel", format!("a frame would take {:.1}", most.period()));
            error.help("raise `max_cl` or `max_ckv`, or shorten `drive_time`")
        })
    }

    /// The most clocks for which any waveform drives a row.
    pub fn longest_drive(&self) -> u32 {
        let runs = self
            .ranges
            .iter()
            .flat_map(|range| range.waveforms.iter().flatten());
        runs.map(|run| run.clocks)
            .max()
            .unwrap_or(self.clocks.drive)
    }

    /// The most clocks of a frame in which every row is driven.
    fn work_clocks(&self) -> u64 {
        let Clocks {
            dot, latch, gate, ..
        } = self.clocks;
        let [dot, latch, high, low] = [dot, latch, gate[0], gate[1]].map(u64::from);
        let dots = u64::from(self.width + self.words() + 4 * (self.limits.latch_clocks + 2));
        let shift = dots * dot + 3 * latch + ROW_OVERHEAD;
        let row = shift.max(u64::from(self.longest_drive()).max(high) + low);
        // Each entry of the list holds up the dots for two clocks.
        let runs = self.moving_runs.unwrap_or(0).min(self.width * self.height);
        let gates = (u64::from(self.limits.first_edge) + TAIL) * (high + low);
        (u64::from(self.height) + 1) * row + 2 * dot * u64::from(runs) + gates
    }

    fn words(&self) -> u32 {
        self.width.div_ceil(16 / self.bits)
    }

    /// The range that holds room temperature.
    pub fn usual_range(&self) -> &Range {
        &self.ranges[refresh::usual(self.ranges.iter().map(|range| range.from))]
    }

    fn time_of(&self, frames: u32) -> Seconds {
        self.clock
            .time_of(u64::from(frames) * u64::from(self.frame))
    }

    fn moves(&self, is_grey: bool) -> String {
        let frames = |range: &Range| match self.bits {
            1 => range.frames(refresh::REWRITE),
            _ => range.frames(refresh::ERASE) + range.frames(refresh::REWRITE),
        };
        let usual = frames(self.usual_range());
        let what = if self.bits == 1 { "a move" } else { "a change" };
        let mut lines = format!(
            "{usual} frames {what} at room temperature, {:.1}",
            self.time_of(usual)
        );
        if self.bits == 1 && is_grey {
            lines += "\nin black and white: grey needs `write.waveform`";
        }
        if let [coldest, next, ..] = &self.ranges[..] {
            let count = self.ranges.len();
            lines += &format!(
                "\n{count} ranges follow the temperature, with {} frames below {} °C",
                frames(coldest),
                next.from
            );
        }
        lines
    }
}

impl Spec for Paper {
    fn traits(&self) -> Traits {
        let usual = self.usual_range();
        let frames = usual.frames(refresh::CLEAR) + usual.frames(refresh::REWRITE) + 1;
        Traits {
            width: self.width,
            height: self.height,
            layout: Layout::Grey(self.bits),
            format: match self.bits {
                1 => Format::Mono,
                2 => Format::Grey2,
                _ => Format::Grey4,
            },
            order: Order::Addressed,
            pixel_clocks: self.clocks.dot,
            paper: true,
            frame: self.time_of(1),
            start_up: Seconds(self.power.rise().0 + self.time_of(frames).0),
            electrics: PanelElectrics::default(),
            glass_cell: None,
            raster_pixels: None,
            stores: false,
        }
    }

    fn memory_words(&self) -> u32 {
        self.words() * self.height
    }

    fn was_in_first_release(&self) -> bool {
        false
    }

    fn facts(&self, pipeline: &Pipeline) -> Vec<Fact> {
        let Self {
            width,
            height,
            clock,
            ..
        } = *self;
        let (usual, time) = (self.usual_range(), |frames| {
            self.time_of(frames).rounded_up()
        });
        let [flash, erase, rewrite] =
            [refresh::FLASH, refresh::ERASE, refresh::REWRITE].map(|it| usual.frames(it));
        let cl = Hertz(clock.0 / f64::from(4 * self.clocks.dot));
        let driven = clock.time_of(self.longest_drive().into());
        let latency = match self.moving_runs {
            Some(runs) => format!(
                "a new dot moves within {:.1}, and is complete within {:.1}\n\
                 {:.1} if over {runs} runs of dots must move, as their rows are erased and rewritten",
                time(2),
                time(rewrite + 2),
                time(2 * rewrite + erase + 3)
            ),
            None => format!(
                "{:.1} at most, as changed rows are erased and rewritten",
                time(2 * (erase + rewrite) + 3)
            ),
        };
        let rise = self.power.rise().rounded_up();
        let mut refresh = format!("{:.1}", time(flash + rewrite));
        if self.refresh_after > 0 {
            let delay = clock.time_of(self.idle_delay.into());
            refresh += &format!(
                "; by itself after {} updates, once still for {delay:.1}",
                self.refresh_after
            );
        }
        let mut facts = vec![
            Fact::new(
                "panel",
                format!(
                    "e-paper, {width}x{height}, CL {cl:.3}, each row driven for up to {driven:.1}"
                ),
            ),
            Fact::new(
                "frame rate",
                format!(
                    "{:.1} Hz, {:.1} a frame, while anything moves",
                    1.0 / self.time_of(1).0,
                    self.time_of(1)
                ),
            ),
            Fact::new(
                "drive",
                self.moves(
                    pipeline
                        .source
                        .bitmap()
                        .is_some_and(|bitmap| bitmap.format.bits() > 1),
                ),
            ),
            Fact::new(
                "latency",
                format!(
                    "{latency}\nlonger in the cold or behind a full refresh, and by {rise:.1} if the rails are down"
                ),
            ),
            Fact::new("full refresh", refresh),
            Fact::new(
                "start-up",
                format!(
                    "{:.1}, for the flashing clear",
                    pipeline.traits.start_up.rounded_up()
                ),
            ),
            Fact::new("power", self.power.describe()),
        ];
        facts.extend(self.file.iter().map(|file| Fact::new("waveform", file)));
        facts
    }
}
