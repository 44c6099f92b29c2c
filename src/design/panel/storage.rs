//! Storage LCDs: `[panel]` and `[write]`.

use super::{LARGEST_SIDE, Order, Pipeline, Spec, Traits};
use crate::design::board::PanelElectrics;
use crate::design::pixels::{Format, Layout};
use crate::design::reader::{Hertz, Result, Seconds, Table};
use crate::design::text::Text;
use crate::design::{Context, Fact};
use crate::hdl::prelude::bits_for;

/// The lines of a bitmap that are erased and written together.
const BITMAP_BAND: u32 = 16;
/// The fewest clocks in half a drive cycle, which keeps its frequency within 2 %.
const SHORTEST_HALF: f64 = 25.0;
const LONGEST_DELAY: Seconds = Seconds(2.0);

/// A storage LCD, and how it is written.
#[derive(Clone, Debug)]
pub struct Storage {
    pub width: u32,
    pub height: u32,
    pub max_shift_clock: Hertz,
    pub write_frequency: Hertz,
    pub erase_frequency: Hertz,
    /// M.
    pub cycles: u32,
    /// P.
    pub stages: u32,
    /// Whether a pass begins one character, rather than all that wait.
    pub singly: bool,
    /// Half a period of the shift clocks, of a write cycle and of an erase cycle, in clocks.
    pub halves: [u32; 3],
    idle_delay: Option<Seconds>,
    clock: Hertz,
}

impl Storage {
    pub(super) fn read(context: &Context) -> Result<Self> {
        let (panel, table, clock) = (&context.panel, context.table("write")?, context.clock);
        let is_text = context.asks_for_text()?;
        let cycles = table.int_or("cycles", 1..=255, 12)?;
        let stages = table.or("stages", if is_text { cycles.min(2) } else { 1 })?;
        if !(1..=cycles).contains(&stages) {
            let message = format!("{cycles} cycles cannot be split into {stages} stages");
            return Err(table
                .error("stages", message)
                .help(format!("use 1 to {cycles} stages")));
        }
        let singly = table.choice("admit", &[("all", false), ("one", true)])? == Some(true);
        if singly && !is_text {
            let error = table.error("admit", "a bitmap has no characters to admit one by one");
            return Err(error.help("remove `admit`, or add a [text] table"));
        }
        let idle_delay: Option<Seconds> = table.get("idle_delay")?;
        if let Some(delay) = idle_delay.filter(|delay| *delay > LONGEST_DELAY) {
            let error = table.error(
                "idle_delay",
                format!("{delay} is too long to leave a character unfinished"),
            );
            return Err(error.help(format!("use at most {LONGEST_DELAY}")));
        }

        let max_shift_clock =
            frequency(panel, "shift_clock", Hertz(1e6), [Hertz(1e3), Hertz(100e6)])?;
        let write_frequency = frequency(
            &table,
            "frequency",
            Hertz(1500.0),
            [Hertz(10.0), Hertz(1e6)],
        )?;
        let erase_frequency = frequency(
            &table,
            "erase_frequency",
            Hertz(25.0),
            [Hertz(1.0), Hertz(1e6)],
        )?;
        let half = |rate: Hertz| clock.0 / rate.0 / 2.0;
        let fastest = Hertz(write_frequency.0.max(erase_frequency.0));
        if half(fastest) < SHORTEST_HALF {
            let least = Hertz(2.0 * SHORTEST_HALF * fastest.0);
            return Err(context.clock_too_slow(&format!("a drive of {fastest}"), least));
        }
        let shift = Seconds(max_shift_clock.period().0 / 2.0)
            .clocks(clock)
            .max(1) as u32;
        Ok(Self {
            width: panel.need_int("width", 1..=LARGEST_SIDE)?,
            height: panel.need_int("height", 1..=LARGEST_SIDE)?,
            max_shift_clock,
            write_frequency,
            erase_frequency,
            cycles,
            stages,
            singly,
            halves: [
                shift,
                half(write_frequency).round() as u32,
                half(erase_frequency).round() as u32,
            ],
            idle_delay,
            clock,
        })
    }

    /// The lines that are worked on together: a row of text.
    pub fn band(&self, text: Option<&Text>) -> u32 {
        text.map_or(BITMAP_BAND, |text| text.pitch().1)
            .min(self.height)
    }

    /// The words of the dose memory in one line.
    fn words(&self) -> u32 {
        self.width
            .div_ceil(16 / bits_for(self.stages).next_power_of_two())
    }

    /// The most clocks that it takes to go through a line, at `pace` clocks a pixel.
    fn line_clocks(&self, pace: u32) -> u64 {
        let (width, pace) = (u64::from(self.width), u64::from(pace));
        // A word's turn, and a fetch by the pixel source, may each miss a beat.
        let gaps = if pace > 4 {
            0
        } else {
            4 * u64::from(self.words()) + width / 2
        };
        (width.max(self.height.into()) + 4) * pace + gaps + 64
    }

    /// The most clocks of a survey, which looks through `lines` and drives nothing.
    pub fn survey_clocks(&self, lines: u32) -> u64 {
        u64::from(lines) * self.line_clocks(2)
    }

    /// The most clocks of a pass that gives `lines` a drive of `cycles` each.
    fn pass_clocks(&self, lines: u32, cycles: u32) -> u64 {
        let [shift, write, _] = self.halves;
        u64::from(lines) * (self.line_clocks(2 * shift) + 2 * u64::from(write) * u64::from(cycles))
    }

    fn stage_clocks(&self, lines: u32) -> u64 {
        let survey = if self.singly {
            self.survey_clocks(lines)
        } else {
            0
        };
        survey + self.pass_clocks(lines, self.cycles.div_ceil(self.stages))
    }

    /// The most clocks that it takes to erase `lines` together and write them whole.
    fn rewrite_clocks(&self, lines: u32) -> u64 {
        let erase = self.line_clocks(2 * self.halves[0]) + 2 * u64::from(self.halves[2]);
        self.survey_clocks(lines) + erase + self.pass_clocks(lines, self.cycles)
    }

    /// T, in clocks: half a pass unless the design says.
    pub fn idle_clocks(&self, text: Option<&Text>) -> u32 {
        let usual = (self.stage_clocks(self.band(text)) / 2).min(LONGEST_DELAY.clocks(self.clock));
        self.idle_delay
            .map_or(usual, |delay| delay.clocks(self.clock))
            .max(2) as u32
    }
}

fn frequency(table: &Table, key: &str, usual: Hertz, [least, most]: [Hertz; 2]) -> Result<Hertz> {
    match table.or(key, usual)? {
        rate if (least..=most).contains(&rate) => Ok(rate),
        rate => Err(table
            .error(key, format!("{rate} is out of range"))
            .help(format!("use {least} to {most}"))),
    }
}

impl Spec for Storage {
    fn traits(&self) -> Traits {
        Traits {
            width: self.width,
            height: self.height,
            layout: Layout::Grey(1),
            format: Format::Mono,
            order: Order::Addressed,
            pixel_clocks: 4,
            paper: false,
            frame: self.clock.time_of(self.rewrite_clocks(self.height)),
            start_up: self
                .clock
                .time_of(self.rewrite_clocks(0) + u64::from(self.memory_words())),
            electrics: PanelElectrics::default(),
            glass_cell: None,
            raster_pixels: None,
            stores: true,
        }
    }

    fn memory_words(&self) -> u32 {
        self.words() * self.height
    }

    fn facts(&self, pipeline: &Pipeline) -> Vec<Fact> {
        let Self {
            width,
            height,
            cycles,
            stages,
            ..
        } = *self;
        let [shift, write, erase] = self
            .halves
            .map(|half| Hertz(self.clock.0 / f64::from(half) / 2.0));
        let band = self.band(pipeline.source.text());
        let (survey, stage) = (self.survey_clocks(band), self.stage_clocks(band));
        let delay = u64::from(self.idle_clocks(pipeline.source.text()));
        let complete = survey + u64::from(stages) * stage + if stages > 1 { delay } else { 0 };
        let [shows, complete, delay, rewrite, page] = [
            survey + stage,
            complete,
            delay,
            self.rewrite_clocks(band),
            self.rewrite_clocks(height),
        ]
        .map(|clocks| self.clock.time_of(clocks));
        let admits = if self.singly {
            "one new character"
        } else {
            "all that wait"
        };
        vec![
            Fact::new(
                "panel",
                format!("storage LCD, {width}x{height}, shifted at {shift}"),
            ),
            Fact::new(
                "drive",
                format!("{cycles} cycles at {write} to write, one at {erase} to erase"),
            ),
            Fact::new(
                "stages",
                format!("{stages}; a pass admits {admits}; idle delay {delay:.1}"),
            ),
            Fact::new(
                "frame rate",
                format!("none, as the glass keeps its image; a page takes at most {page:.1}"),
            ),
            Fact::new(
                "latency",
                format!(
                    "on idle glass, new ink shows within {shows:.1} and is complete within {complete:.1}\n\
                     {band} lines are erased and rewritten within {rewrite:.1}; the host waits when two rows ahead"
                ),
            ),
        ]
    }
}
