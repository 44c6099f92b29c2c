//! The line-addressed ferroelectric panel of JP2931363B2, which sets the pace with its own HSYNC.

use super::memory_lcd::rate;
use super::{LARGEST_SIDE, Order, Pipeline, Spec, Traits};
use crate::design::board::PanelElectrics;
use crate::design::pixels::{Format, Layout};
use crate::design::reader::{Hertz, Result, Seconds};
use crate::design::scan::Scan;
use crate::design::{Context, Fact};

/// The clocks from HSYNC to a line's first pixel, at most, and some to spare.
const LEAD_CLOCKS: u64 = 64;
/// The pixel times in a line beyond its pixels and its closing word.
const LEAD_PIXELS: u32 = 4;
/// The clocks for which a sync pulse must be high to be seen, whatever its phase.
const SYNC_CLOCKS: f64 = 4.0;
/// A slower pace than this saves no logic in the pixel source.
const EASY_PACE: u64 = 4;
/// The low-power setting refreshes one line in this many HSYNCs.
pub const UPKEEP_LINES: u32 = 64;

#[derive(Clone, Debug)]
pub struct Ferroelectric {
    pub width: u32,
    pub height: u32,
    pub data_bits: u32,
    /// The shortest period of HSYNC.
    pub line_time: Seconds,
    pub sync_width: Seconds,
    pub max_data_clock: Hertz,
    /// The clocks that the driver gives each pixel.
    pub pixel_clocks: u32,
    pub scan: Scan,
    clock: Hertz,
}

impl Ferroelectric {
    pub(super) fn read(context: &Context) -> Result<Self> {
        let (panel, clock) = (&context.panel, context.clock);
        let width = panel.need_int("width", 2..=LARGEST_SIDE)?;
        let height = panel.need_int("height", 1..=LARGEST_SIDE)?;
        let widths = [("2", 2), ("4", 4), ("8", 8), ("16", 16)];
        let data_bits = panel.choice("data_bits", &widths)?.unwrap_or(4);
        if width % data_bits != 0 {
            let message = format!("{width} pixels are no whole number of {data_bits}-bit words");
            let help = format!("use width = {}", width.next_multiple_of(data_bits));
            return Err(panel.error("width", message).help(help));
        }
        let line_time: Seconds = panel.need("line_time")?;
        if !(1e-6..=0.1).contains(&line_time.0) {
            let error = panel.error(
                "line_time",
                format!("{line_time} is out of range for a line"),
            );
            return Err(error.help("use 1 us to 100 ms, and give the unit"));
        }
        let sync_width = panel.or("sync_width", Seconds(line_time.0 / 16.0))?;
        let (shortest, longest) = (Seconds(10e-9), Seconds(line_time.0 / 2.0));
        if !(shortest..=longest).contains(&sync_width) {
            let error = panel.error(
                "sync_width",
                format!("{sync_width} is out of range for HSYNC"),
            );
            return Err(error.help(format!("use {shortest} to {longest}")));
        }
        let max_data_clock = rate(panel, "max_data_clock", 10e6, [1e3, 250e6])?;

        let pixels = width + data_bits + LEAD_PIXELS;
        let pixel = Seconds(max_data_clock.period().0 / f64::from(data_bits));
        let spare = line_time.0 - pixel.0 * f64::from(pixels);
        // At this clock a line fits, however the pixel's time rounds up.
        let ample = (LEAD_CLOCKS as f64 + f64::from(pixels)) / spare;
        let paces = |clock: Hertz| {
            let room = ((line_time.0 * clock.0) as u64).saturating_sub(LEAD_CLOCKS);
            let seen = sync_width.0 * clock.0 >= SYNC_CLOCKS * (1.0 - 1e-9);
            let (fastest, slowest) = (pixel.clocks(clock).max(1), room / u64::from(pixels));
            (seen && fastest <= slowest).then(|| EASY_PACE.clamp(fastest, slowest) as u32)
        };
        let Some(pixel_clocks) = paces(clock) else {
            let ample = ample.max(SYNC_CLOCKS / sync_width.0) * 1.001;
            if spare <= 0.0 || ample > 500e6 {
                let message = format!("{width} pixels do not fit {line_time} at {max_data_clock}");
                let help = "raise `data_bits`, `max_data_clock` or `line_time`";
                return Err(panel.error("line_time", message).help(help));
            }
            let what = format!("{width} pixels in {line_time}, with an HSYNC of {sync_width}");
            return Err(context.clock_too_slow(&what, Hertz(ample)));
        };
        Ok(Self {
            width,
            height,
            data_bits,
            line_time,
            sync_width,
            max_data_clock,
            pixel_clocks,
            scan: Scan {
                blanks: true,
                ..Scan::read(context, height, true, panel.or("vsync", true)?)?
            },
            clock,
        })
    }

    /// The clocks from one HSYNC to the next.
    pub fn line_clocks(&self) -> u64 {
        self.line_time.clocks(self.clock)
    }

    /// The time of `lines` lines.
    pub fn time_of(&self, lines: u32) -> Seconds {
        Seconds(self.line_clocks() as f64 * f64::from(lines) / self.clock.0)
    }
}

impl Spec for Ferroelectric {
    fn patience(&self) -> u64 {
        let pixels = self.width + self.data_bits + LEAD_PIXELS;
        let busy = LEAD_CLOCKS + u64::from(pixels) * u64::from(self.pixel_clocks);
        self.line_clocks().saturating_sub(busy + 1)
    }

    fn traits(&self) -> Traits {
        Traits {
            width: self.width,
            height: self.height,
            layout: Layout::Grey(1),
            format: Format::Mono,
            order: Order::Addressed,
            pixel_clocks: self.pixel_clocks,
            paper: true,
            frame: self.time_of(self.height),
            start_up: Seconds(self.time_of(1).0 + f64::from(self.height) / self.clock.0),
            electrics: PanelElectrics::default(),
            glass_cell: None,
            raster_pixels: None,
            stores: false,
        }
    }

    fn facts(&self, pipeline: &Pipeline) -> Vec<Fact> {
        let data_clock = Hertz(self.clock.0 / f64::from(self.pixel_clocks * self.data_bits));
        let (bits, line, frame) = (self.data_bits, self.line_time, self.time_of(self.height));
        let mut facts = vec![
            Fact::new(
                "link",
                format!("{bits} bits at {data_clock:.3}, a line every {line}"),
            ),
            Fact::new(
                "frame rate",
                format!("{:.1} Hz, {frame:.1} a frame", 1.0 / frame.0),
            ),
        ];
        let (time, upkeep) = (|lines| self.time_of(lines), self.time_of(UPKEEP_LINES));
        facts.extend(self.scan.facts(time, upkeep, pipeline.has_registers));
        facts
    }
}
