//! Character glass: rows of dot-matrix cells on common and segment lines, with no controller.

use super::{LARGEST_SIDE, Order, Pipeline, Spec, Traits};
use crate::design::board::{PanelElectrics, Supply};
use crate::design::pixels::{Format, Layout};
use crate::design::reader::{Hertz, Result, Seconds, Table};
use crate::design::{Context, Fact};

const MOST_COMMONS: u32 = 256;
const FRAME_RATES: [Hertz; 2] = [Hertz(20.0), Hertz(2000.0)];
const LONGEST_LIMIT: Seconds = Seconds(1e-3);
/// A dot takes two ticks, and a source is asked for no more than one pixel in four clocks.
const SHORTEST_TICK: u64 = 2;
/// The ticks of a line's time that go to the latch pulse and the gaps beside it.
const LATCH_TICKS: u64 = 4;

/// The limits of a serial segment driver. The defaults are what an HD44780 gives an HD44100.
#[derive(Clone, Copy, Debug)]
pub struct SerialLimits {
    /// The shortest period of CL2.
    pub cycle: Seconds,
    /// The shortest high time of CL1 and CL2, and low time of CL2.
    pub pulse: Seconds,
    /// From CL2's last fall to CL1's rise.
    pub latch_setup: Seconds,
    pub data_setup: Seconds,
    pub data_hold: Seconds,
    /// The longest time from CL1's fall to a change of M or of the commons.
    pub polarity_delay: Seconds,
}

impl SerialLimits {
    fn read(table: &Table) -> Result<Self> {
        let time = |key: &str, nanoseconds: f64| match table.or(key, Seconds(nanoseconds / 1e9))? {
            time if time <= LONGEST_LIMIT => Ok(time),
            time => Err(table
                .error(key, format!("`{key}` of {time} is out of range"))
                .help(format!("use at most {LONGEST_LIMIT}"))),
        };
        Ok(Self {
            cycle: time("clock_cycle", 2500.0)?,
            pulse: time("clock_pulse", 800.0)?,
            latch_setup: time("latch_setup", 500.0)?,
            data_setup: time("data_setup", 300.0)?,
            data_hold: time("data_hold", 300.0)?,
            polarity_delay: time("polarity_delay", 1000.0)?,
        })
    }

    /// The shortest half period of CL2 that meets them all.
    fn tick(&self) -> Seconds {
        let times = [
            self.pulse,
            self.latch_setup,
            self.data_setup,
            self.data_hold,
        ];
        Seconds(times.iter().fold(self.cycle.0 / 2.0, |a, b| a.max(b.0)))
    }
}

/// Character glass, and how it is scanned.
#[derive(Clone, Debug)]
pub struct Character {
    pub columns: u32,
    pub rows: u32,
    /// The dots of a cell, across and down.
    pub cell: (u32, u32),
    /// The lower half of the rows shares the upper half's commons, and has segments of its own.
    pub folded: bool,
    /// The limits of the segment drivers, if they are outside the core.
    pub serial: Option<SerialLimits>,
    /// Polarity changes with each line as well as each frame.
    pub inverts_lines: bool,
    /// The clocks in half a period of the shift clock.
    pub tick_clocks: u32,
    /// The ticks for which each common is selected.
    pub line_ticks: u32,
    clock: Hertz,
}

impl Character {
    /// The frames in which a still picture cancels at every dot.
    pub const ROUND: u32 = 2;

    pub(super) fn read(context: &Context) -> Result<Self> {
        let table = &context.panel;
        let cell = (
            table.int_or("cell_width", 1..=32, 5)?,
            table.int_or("cell_height", 2..=32, 8)?,
        );
        let drives = [("direct", false), ("serial", true)];
        let inversions = [("frame", false), ("line", true)];
        let mut glass = Self {
            columns: table.need_int("columns", 1..=LARGEST_SIDE / cell.0)?,
            rows: table.need_int("rows", 1..=MOST_COMMONS / cell.1)?,
            cell,
            folded: table.or("folded", false)?,
            serial: match table.choice("segments", &drives)? {
                Some(true) => Some(SerialLimits::read(&context.table("timing")?)?),
                _ => None,
            },
            inverts_lines: table.choice("inversion", &inversions)?.unwrap_or(false),
            tick_clocks: 0,
            line_ticks: 0,
            clock: context.clock,
        };
        if glass.folded && !glass.rows.is_multiple_of(2) {
            let message = format!("glass of {} rows cannot be folded in half", glass.rows);
            let help = "use an even number of rows, or folded = false";
            let error = table.error("rows", message).help(help);
            return Err(match glass.rows {
                1 => error.help("`host.addresses` gives one row the two halves of a 16x1 module"),
                _ => error,
            });
        }
        let rate = table.or("frame_rate", Hertz(80.0))?;
        if !(FRAME_RATES[0]..=FRAME_RATES[1]).contains(&rate) {
            let error = table.error(
                "frame_rate",
                format!("a frame rate of {rate} is out of range"),
            );
            return Err(error.help(format!("use {} to {}", FRAME_RATES[0], FRAME_RATES[1])));
        }
        (glass.tick_clocks, glass.line_ticks) = glass
            .solve(context.clock, rate)
            .ok_or_else(|| glass.refusal(context, rate))?;
        Ok(glass)
    }

    fn tick_at(&self, clock: Hertz) -> u64 {
        let least = self.serial.map_or(0, |limits| limits.tick().clocks(clock));
        least.max(SHORTEST_TICK)
    }

    /// The fewest ticks in which a common's dots can be fetched, shifted and latched.
    fn least_ticks(&self, tick: u64) -> u64 {
        // A text source reads a whole row of cells before it offers a line's first pixel.
        let wait = (64 + 2 * u64::from(self.width())).div_ceil(tick) + 1;
        2 * u64::from(self.segments()) + (wait << u32::from(self.folded)) + LATCH_TICKS
    }

    /// The clocks in a tick and the ticks in a line, if a line fits.
    fn solve(&self, clock: Hertz, rate: Hertz) -> Option<(u32, u32)> {
        let tick = self.tick_at(clock);
        let ticks = (clock.0 / rate.0 / f64::from(self.commons()) / tick as f64).round() as u64;
        (ticks >= self.least_ticks(tick)).then_some((tick as u32, ticks as u32))
    }

    fn refusal(&self, context: &Context, rate: Hertz) -> crate::design::reader::Error {
        let (segments, commons) = (self.segments(), self.commons());
        let what = format!("{segments} segments and {commons} commons at {rate}");
        // Rounding the tick makes some faster clocks worse, so the advice is tried as printed.
        let decades = (3..9).flat_map(|power| (10..100).map(move |k| k * 10u64.pow(power - 1)));
        let faster = decades
            .map(|hertz| Hertz(hertz as f64))
            .filter(|clock| clock.0 > context.clock.0 && clock.0 <= 500e6)
            .filter(|&clock| self.solve(clock, rate).is_some())
            .filter_map(|clock| context.clock_for(context.clock_from(clock)?))
            .find(|&clock| self.solve(clock, rate).is_some());
        let error = match faster {
            Some(clock) => context.clock_too_slow(&what, clock),
            None => {
                let error = format!("a frame is too short to shift out {what}");
                context.panel.error("frame_rate", error)
            }
        };
        let tick = self.tick_at(context.clock);
        let frame = tick * self.least_ticks(tick) * u64::from(commons);
        let most = Hertz((context.clock.0 / frame as f64).floor());
        match (most >= FRAME_RATES[0], faster) {
            (true, _) => error.help(format!(
                "a `frame_rate` of up to {most} works at this clock"
            )),
            (false, Some(_)) => error,
            (false, None) => error.help("use fewer columns or rows"),
        }
    }

    pub fn width(&self) -> u32 {
        self.columns * self.cell.0
    }

    pub fn height(&self) -> u32 {
        self.rows * self.cell.1
    }

    pub fn commons(&self) -> u32 {
        self.height() >> u32::from(self.folded)
    }

    pub fn segments(&self) -> u32 {
        self.width() << u32::from(self.folded)
    }

    /// The time for which each common is selected.
    pub fn line_time(&self) -> Seconds {
        Seconds(f64::from(self.tick_clocks) * f64::from(self.line_ticks) / self.clock.0)
    }

    fn lines(&self, count: u32) -> Seconds {
        Seconds(self.line_time().0 * f64::from(count))
    }
}

impl Spec for Character {
    fn patience(&self) -> u64 {
        0
    }

    fn traits(&self) -> Traits {
        Traits {
            width: self.width(),
            height: self.height(),
            layout: Layout::Grey(1),
            format: Format::Mono,
            order: Order::Scattered,
            pixel_clocks: 2 * self.tick_clocks,
            paper: true,
            frame: self.lines(self.commons()),
            start_up: self.lines(2),
            electrics: PanelElectrics {
                tolerates_5v: self.serial.is_some(),
                supply: Supply::Volts5,
                ..PanelElectrics::default()
            },
            glass_cell: Some(self.cell),
            raster_pixels: None,
            stores: false,
        }
    }

    fn dc_round(&self) -> Option<u32> {
        Some(Self::ROUND)
    }

    fn facts(&self, _: &Pipeline) -> Vec<Fact> {
        let (columns, rows, (across, down)) = (self.columns, self.rows, self.cell);
        let (commons, segments) = (self.commons(), self.segments());
        let drive = match self.serial {
            Some(_) => {
                let rate = Hertz(self.clock.0 / f64::from(2 * self.tick_clocks));
                format!("shifted out at {rate}")
            }
            None => "latched in the core".into(),
        };
        let period = match self.inverts_lines {
            true => "each line",
            false => "after one or two frames",
        };
        let rate = Hertz(1.0 / self.lines(commons).0);
        // A write may just miss the fetch of its row of cells, which is a line ahead of the glass.
        let latency = self.lines(commons + down + 1);
        vec![
            Fact::new(
                "panel",
                format!("character glass, {columns}x{rows} cells of {across}x{down} dots"),
            ),
            Fact::new(
                "commons",
                format!("{commons}, with polarity inverted {period}"),
            ),
            Fact::new("segments", format!("{segments}, {drive}")),
            Fact::new("frame rate", format!("{rate:.1}")),
            Fact::new(
                "latency",
                format!("at most {latency:.2} from display memory to the glass"),
            ),
        ]
    }
}
