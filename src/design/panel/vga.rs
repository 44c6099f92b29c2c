//! A VGA monitor, or anything else that takes parallel pixels with syncs.

use std::ops::RangeInclusive;

use super::{LARGEST_SIDE, Order, Pipeline, Spec, Traits};
use crate::design::board::{Edge, PanelElectrics};
use crate::design::pixels::{Format, Layout};
use crate::design::reader::{Hertz, Result, Seconds, Table};
use crate::design::{Context, Fact};

/// How far the pixel clock may be from the mode's.
pub const TOLERANCE: f64 = 0.005;
/// The clocks between lines that any pixel source needs to get ready for the next.
const LEAST_BLANKING: u32 = Traits::LEAD + 16;

/// The line and frame rates of VESA's modes, with a little to spare.
const MONITOR_LINES: RangeInclusive<Hertz> = Hertz(30e3)..=Hertz(135e3);
const MONITOR_FRAMES: RangeInclusive<Hertz> = Hertz(47.0)..=Hertz(86.0);

/// The timing of a line in pixels, or of a frame in lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Axis {
    pub active: u32,
    pub front_porch: u32,
    pub sync: u32,
    pub back_porch: u32,
    /// Whether the sync pulse is high.
    pub positive: bool,
}

impl Axis {
    fn read(panel: &Table, size: &str, prefix: &str) -> Result<Self> {
        let length = |key: &str| panel.need_int(key, 1..=LARGEST_SIDE);
        let polarities = [("negative", false), ("positive", true)];
        let polarity = panel.choice(&format!("{prefix}_polarity"), &polarities)?;
        Ok(Self {
            active: length(size)?,
            front_porch: length(&format!("{prefix}_front_porch"))?,
            sync: length(&format!("{prefix}_sync"))?,
            back_porch: length(&format!("{prefix}_back_porch"))?,
            positive: polarity.unwrap_or(false),
        })
    }

    pub fn total(&self) -> u32 {
        self.active + self.front_porch + self.sync + self.back_porch
    }
}

/// Which signals place a TFT's pixels. The wrapper holds the others' pins inactive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    Both,
    DataEnable,
    Syncs,
}

/// How the pixels leave the FPGA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    /// To a resistor DAC.
    Analogue,
    /// In parallel, with a pixel clock on whose given edge the panel samples.
    Tft(Edge, Framing),
    /// The same, to a chip that encodes DVI.
    Transmitter,
    /// As DVI's symbols.
    Tmds,
}

pub(super) fn is_tft(panel: &Table) -> Result<bool> {
    let interface = panel.choice("interface", &[("analogue", false), ("tft", true)])?;
    Ok(interface.unwrap_or(false))
}

impl Link {
    fn read(panel: &Table) -> Result<Self> {
        if !is_tft(panel)? {
            return Ok(Self::Analogue);
        }
        let edge = panel.choice(
            "clock_phase",
            &[("rising", Edge::Rising), ("falling", Edge::Falling)],
        )?;
        let framings = [
            ("both", Framing::Both),
            ("de", Framing::DataEnable),
            ("sync", Framing::Syncs),
        ];
        let framing = panel.choice("framing", &framings)?;
        Ok(Self::Tft(
            edge.unwrap_or(Edge::Rising),
            framing.unwrap_or(Framing::Both),
        ))
    }

    /// The edge on which the far end samples a pixel clock of its own pin.
    fn sampling_edge(self) -> Option<Edge> {
        match self {
            Self::Tft(edge, _) => Some(edge),
            Self::Transmitter => Some(Edge::Rising),
            Self::Analogue | Self::Tmds => None,
        }
    }
}

/// A checked video mode.
#[derive(Clone, Debug)]
pub struct Vga {
    pub horizontal: Axis,
    pub vertical: Axis,
    /// The mode's pixel clock, from which the core's may differ by [`TOLERANCE`].
    pub pixel_clock: Hertz,
    /// The core's clocks to a pixel.
    pub divider: u32,
    /// The bits of each colour's port.
    pub colour_bits: u32,
    pub link: Link,
    clock: Hertz,
}

impl Vga {
    pub(super) fn read(context: &Context) -> Result<Self> {
        Self::read_for(context, Link::read(&context.panel)?)
    }

    pub(super) fn read_for(context: &Context, link: Link) -> Result<Self> {
        let (panel, clock) = (&context.panel, context.clock);
        let horizontal = Axis::read(panel, "width", "h")?;
        let vertical = Axis::read(panel, "height", "v")?;
        let pixel_clock = panel.or("pixel_clock", clock)?;
        let ratio = clock.0 / pixel_clock.0;
        if link != Link::Analogue && (ratio - 1.0).abs() > TOLERANCE {
            let message = format!(
                "this panel takes a pixel at every clock, so a clock of {clock} cannot give its {pixel_clock}"
            );
            return Err(context
                .root
                .error("clock", message)
                .help("remove `clock`: `panel.pixel_clock` sets it"));
        }
        if ratio.round() > 256.0 {
            let message = format!("a clock of {clock} is over 256 times the pixel clock");
            let least = Hertz(clock.0 / 256.0);
            let help = format!("set panel.pixel_clock = \"{least}\", or lower `clock`");
            return Err(panel.error("pixel_clock", message).help(help));
        }
        let divider = ratio.round().max(1.0);
        if (ratio / divider - 1.0).abs() > TOLERANCE {
            let message = format!(
                "a clock of {clock} is not within 0.5 % of a multiple of the {pixel_clock} pixel clock"
            );
            let mut error = context.root.error("clock", message);
            let below = ratio.floor().max(1.0);
            for times in [below, below + 1.0] {
                let wanted = Hertz(pixel_clock.0 * times);
                if context.clock_for(wanted).is_some() {
                    error = error.help(format!("set clock = \"{wanted}\""));
                }
            }
            let nearest = Hertz(clock.0 / divider);
            return Err(error.help(format!("set panel.pixel_clock = \"{nearest}\"")));
        }
        let divider = divider as u32;
        let blanking = horizontal.total() - horizontal.active;
        let least = LEAST_BLANKING.div_ceil(divider);
        if blanking < least {
            let message =
                format!("{blanking} pixels of blanking are too few to fetch the next line in");
            let help = format!("let the horizontal porches and sync add up to at least {least}");
            return Err(panel.error("h_back_porch", message).help(help));
        }
        let vga = Self {
            horizontal,
            vertical,
            pixel_clock,
            divider,
            colour_bits: match link {
                Link::Tmds => 8,
                Link::Analogue | Link::Tft(..) | Link::Transmitter => {
                    panel.int_or("colour_bits", 1..=8, 4)?
                }
            },
            link,
            clock,
        };
        match link {
            Link::Tft(..) => {}
            Link::Analogue | Link::Transmitter | Link::Tmds => vga.warn_of_odd_mode(context)?,
        }
        Ok(vga)
    }

    fn suits_a_monitor(&self) -> bool {
        MONITOR_LINES.contains(&Hertz(1.0 / self.line().0))
            && MONITOR_FRAMES.contains(&Hertz(1.0 / self.frame().0))
    }

    fn warn_of_odd_mode(&self, context: &Context) -> Result<()> {
        if context
            .board
            .is_some_and(|board| board.clock_spread() > 0.0)
        {
            let message = "the on-chip oscillator drifts too far for a monitor to lock to";
            let warning = context.root.error("board", message);
            (context.reading).warn(warning.help("use a board with a crystal oscillator"));
        }
        if self.suits_a_monitor() {
            return Ok(());
        }
        let [lines, frames] = [self.line(), self.frame()].map(|time| Hertz(1.0 / time.0));
        let message = format!(
            "no monitor takes this mode, with lines at {lines:.1} and frames at {frames:.1}"
        );
        let key = if context.asks_for_text()? {
            "text"
        } else {
            "pixels"
        };
        let size = |preset: &Table, key| preset.get::<u32>(key).ok().flatten();
        let scale = context.preset.as_ref().and_then(|preset| {
            let mut whole = self.clone();
            (whole.horizontal.active, whole.vertical.active) =
                (size(preset, "width")?, size(preset, "height")?);
            let across = whole.horizontal.active / self.horizontal.active;
            whole
                .suits_a_monitor()
                .then_some(across.min(whole.vertical.active / self.vertical.active))
        });
        let help = match scale {
            Some(scale @ 2..) => format!(
                "for a smaller picture, remove `width` and `height`, and set {key}.scale = {scale}"
            ),
            _ => format!(
                "use a model from `rowscan list` as it is: \
                 `{key}.scale` gives a smaller picture"
            ),
        };
        let warning = context.root.error("panel", message).help(help);
        context.reading.warn(warning);
        Ok(())
    }

    /// The pixel times in a line, with its blanking.
    pub fn line_pixels(&self) -> u32 {
        self.horizontal.total()
    }

    fn line(&self) -> Seconds {
        Seconds(f64::from(self.line_pixels() * self.divider) / self.clock.0)
    }

    fn frame(&self) -> Seconds {
        Seconds(self.line().0 * f64::from(self.vertical.total()))
    }
}

impl Spec for Vga {
    fn traits(&self) -> Traits {
        Traits {
            width: self.horizontal.active,
            height: self.vertical.active,
            layout: Layout::Colour([self.colour_bits; 3]),
            format: Format::Mono,
            order: Order::Raster,
            pixel_clocks: self.divider,
            paper: false,
            frame: self.frame(),
            start_up: Seconds(0.0),
            electrics: PanelElectrics {
                pixel_clock: self.link.sampling_edge(),
                ..PanelElectrics::default()
            },
            glass_cell: None,
            raster_pixels: Some(self.line_pixels()),
            stores: false,
        }
    }

    fn was_in_first_release(&self) -> bool {
        self.link == Link::Analogue
    }

    fn facts(&self, pipeline: &Pipeline) -> Vec<Fact> {
        let (width, height) = (self.horizontal.active, self.vertical.active);
        let pixel_clock = Hertz(self.clock.0 / f64::from(self.divider));
        let line_rate = Hertz(1.0 / self.line().0);
        // A row of text is read before its first line, and the top row in the frame before.
        let lines = self.vertical.total();
        let ahead = pipeline
            .source
            .text()
            .map_or(1, |text| lines - (text.rows - 1) * text.pitch().1 + 1);
        let latency = Seconds(self.line().0 * f64::from(lines + ahead));
        let link = match self.link {
            Link::Analogue => "VGA",
            Link::Tft(..) => "parallel TFT",
            Link::Transmitter => "DVI through a transmitter chip,",
            Link::Tmds => "DVI",
        };
        vec![
            Fact::new(
                "panel",
                format!(
                    "{link} {width}x{height}, pixels at {pixel_clock}, lines at {line_rate:.3}"
                ),
            ),
            Fact::new("frame rate", format!("{:.2}", Hertz(1.0 / self.frame().0))),
            Fact::new("latency", format!("at most {latency:.1}")),
        ]
    }
}
