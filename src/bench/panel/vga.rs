//! A VGA monitor.
//!
//! It places pixels by the syncs alone, and checks `vga_de` against them. It shows nothing until
//! it has seen a vertical sync. A reset breaks the syncs, which no monitor minds: it locks again.

use image::{Rgb, RgbImage};

use super::{LimitId, Log, PanelModel};
use crate::design::Design;
use crate::design::panel::vga::{Axis, TOLERANCE, Vga};
use crate::design::reader::Seconds;

pub fn model(design: &Design, vga: &Vga) -> Box<dyn PanelModel> {
    Box::new(Monitor::new(design, vga))
}

/// The levels of `vga_hs`, `vga_vs` and `vga_de`.
#[derive(Clone, Copy, Default, PartialEq)]
struct Controls {
    hsync: bool,
    vsync: bool,
    enable: bool,
}

pub(super) struct Monitor {
    across: Axis,
    down: Axis,
    /// The clocks to a pixel.
    pixel: u64,
    white: u32,
    pub(super) log: Log,
    line_time: [LimitId; 2],
    in_reset: bool,
    controls: Controls,
    /// Red, green and blue, a byte each.
    colour: u32,
    /// When horizontal sync last began, or was last due.
    heard_at: u64,
    line_began: Option<u64>,
    frame_began: Option<u64>,
    /// The lines since vertical sync began.
    line: u32,
    enabled_at: Option<u64>,
    was_enabled: bool,
    /// The part of `drawing` that the beam has yet to paint in this line.
    beam: std::ops::Range<usize>,
    /// The clock at which the beam reaches the start of that part.
    beam_at: u64,
    drawing: Vec<u32>,
    shown: Vec<u32>,
    frames: u64,
    exposure: u64,
    exposed: bool,
}

impl Monitor {
    pub(super) fn new(design: &Design, vga: &Vga) -> Self {
        let (across, down) = (vga.horizontal, vga.vertical);
        let mut log = Log::new(design.clock);
        let line = f64::from(across.total()) / vga.pixel_clock.0;
        let line_time = [
            log.at_least("shortest line", Seconds(line / (1.0 + TOLERANCE + 1e-9))),
            log.at_most("longest line", Seconds(line / (1.0 - TOLERANCE - 1e-9))),
        ];
        let black = vec![0; (across.active * down.active) as usize];
        Self {
            across,
            down,
            pixel: vga.divider.into(),
            white: (1 << vga.colour_bits) - 1,
            log,
            line_time,
            in_reset: false,
            controls: Controls::default(),
            colour: 0,
            heard_at: 0,
            line_began: None,
            frame_began: None,
            line: 0,
            enabled_at: None,
            was_enabled: false,
            beam: 0..0,
            beam_at: 0,
            drawing: black.clone(),
            shown: black,
            frames: 0,
            exposure: 0,
            exposed: false,
        }
    }

    /// Paints the colour that has stood until `clock`.
    #[inline]
    fn paint(&mut self, clock: u64) {
        if self.beam.is_empty() || clock <= self.beam_at {
            return;
        }
        let clocks = clock - self.beam_at;
        let pixels = match self.pixel {
            1 => clocks,
            pixel => clocks.div_ceil(pixel),
        };
        let end = (self.beam.start + pixels as usize).min(self.beam.end);
        self.drawing[self.beam.start..end].fill(self.colour);
        self.beam.start = end;
        self.beam_at += pixels * self.pixel;
    }

    /// Objects if the time from `since` to `now` is not `pixels` long.
    fn expect(&mut self, rule: &'static str, since: Option<u64>, now: u64, pixels: u32) {
        let wanted = u64::from(pixels) * self.pixel;
        if let Some(clocks) = since.map(|since| now - since).filter(|&c| c != wanted) {
            let detail = format_args!("{clocks} clocks, and must be {wanted}");
            self.log.violate(now, rule, detail);
        }
    }

    /// The line of the picture that this is, if it is one.
    fn picture_line(&self) -> Option<u32> {
        self.frame_began?;
        let line = self.line.checked_sub(self.down.sync + self.down.back_porch);
        line.filter(|&line| line < self.down.active)
    }

    fn end_line(&mut self, clock: u64) {
        self.expect("line period", self.line_began, clock, self.across.total());
        if let Some(began) = self.line_began {
            for limit in self.line_time {
                self.log.measure(limit, clock, clock - began);
            }
        }
        let line = self.picture_line();
        if self.frame_began.is_some() && line.is_some() != self.was_enabled {
            let detail = "vga_de must pulse in every line of the picture, and in no other";
            self.log.violate(clock, "active lines", detail);
        }
        if let Some(line) = line {
            self.log.scanned(clock, line);
        }
        if line == Some(self.down.active - 1) {
            std::mem::swap(&mut self.drawing, &mut self.shown);
            self.frames += 1;
            self.exposed = self.frame_began >= Some(self.exposure);
        }
        self.line = self.line.saturating_add(1);
        (self.line_began, self.heard_at) = (Some(clock), clock);
        self.was_enabled = false;
    }

    #[inline(never)]
    fn controls_change(&mut self, clock: u64, now: Controls) {
        let (before, across) = (std::mem::replace(&mut self.controls, now), self.across);
        if self.in_reset {
            return;
        }
        let line_begins = now.hsync && !before.hsync;
        if line_begins {
            self.end_line(clock);
        } else if before.hsync && !now.hsync {
            self.expect("hsync width", self.line_began, clock, across.sync);
        }
        if now.vsync != before.vsync {
            let (rule, lines) = match now.vsync {
                true => ("frame period", self.down.total()),
                false => ("vsync width", self.down.sync),
            };
            self.expect(rule, self.frame_began, clock, lines * across.total());
            if self.line_began.is_some() && !line_begins {
                let detail = "vga_vs must change as horizontal sync begins";
                self.log.violate(clock, "vsync edge", detail);
            }
            if now.vsync {
                (self.frame_began, self.line) = (Some(clock), 0);
            }
        }
        let lead = across.sync + across.back_porch;
        if line_begins {
            let width = across.active as usize;
            let start = self.picture_line().map(|line| line as usize * width);
            self.beam = start.map_or(0..0, |start| start..start + width);
            self.beam_at = clock + u64::from(lead) * self.pixel;
        }
        if now.enable && !before.enable {
            self.expect("sync and back porch", self.line_began, clock, lead);
            (self.enabled_at, self.was_enabled) = (Some(clock), true);
        } else if before.enable && !now.enable {
            self.expect("active width", self.enabled_at, clock, across.active);
        }
    }
}

impl PanelModel for Monitor {
    fn ports(&self) -> Vec<&'static str> {
        vec!["vga_hs", "vga_vs", "vga_de", "vga_r", "vga_g", "vga_b"]
    }

    #[inline]
    fn observe(&mut self, clock: u64, pins: &[u32]) {
        let &[hs, vs, de, red, green, blue] = pins else {
            return;
        };
        self.paint(clock);
        let colour = (red << 16) | (green << 8) | blue;
        if self.pixel > 1 && colour != self.colour && !self.beam.is_empty() && clock < self.beam_at
        {
            let detail = "the colour changed part of the way through a pixel";
            self.log.violate(clock, "pixel width", detail);
        }
        self.colour = colour;
        let controls = Controls {
            hsync: (hs != 0) == self.across.positive,
            vsync: (vs != 0) == self.down.positive,
            enable: de != 0,
        };
        if controls != self.controls {
            self.controls_change(clock, controls);
        }
        if colour != 0 && !controls.enable {
            let detail = "the colour is not black outside the picture";
            self.log.violate(clock, "blanking", detail);
        }
    }

    fn advance(&mut self, clock: u64) {
        let line = u64::from(self.across.total()) * self.pixel;
        if self.in_reset {
            return;
        }
        if clock > self.heard_at + 2 * line {
            self.log
                .violate(clock, "line period", "horizontal sync has stopped");
            self.heard_at = clock;
        }
        if self.line > 2 * self.down.total() {
            self.log
                .violate(clock, "frame period", "vertical sync has stopped");
            (self.frame_began, self.line) = (None, 0);
        }
    }

    fn reset(&mut self, clock: u64, reset: bool) {
        (self.in_reset, self.heard_at) = (reset, clock);
        (self.line_began, self.frame_began, self.enabled_at) = (None, None, None);
        (self.beam, self.line) = (0..0, 0);
    }

    fn frames(&self) -> u64 {
        self.frames
    }

    fn expose(&mut self, clock: u64) {
        (self.exposure, self.exposed) = (clock, false);
    }

    fn exposed(&self) -> bool {
        self.exposed
    }

    fn picture(&self) -> RgbImage {
        let levels: Vec<u8> = (0..256)
            .map(|level: u32| (level.min(self.white) * 255 / self.white) as u8)
            .collect();
        RgbImage::from_fn(self.across.active, self.down.active, |x, y| {
            let [_, colour @ ..] = self.shown[(y * self.across.active + x) as usize].to_be_bytes();
            Rgb(colour.map(|level| levels[usize::from(level)]))
        })
    }

    fn log(&self) -> &Log {
        &self.log
    }
}
