//! What the rest of the pipeline needs to know of a panel.

use super::board::PanelElectrics;
use super::format::{Format, Layout};
use super::reader::Seconds;

/// The most pixels on a side.
pub const LARGEST_SIDE: u32 = 4096;

/// The order in which a driver asks for lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Every line once a frame, from top to bottom, without a break.
    Raster,
    /// Frame after frame, but in an order of its own, or not all lines.
    Scattered,
    /// The panel keeps its image, so the driver is told what has changed.
    Addressed,
}

/// What a pixel source and a host need to know of a panel.
#[derive(Clone, Debug)]
pub struct Traits {
    pub width: u32,
    pub height: u32,
    /// The pixels that the driver takes. Others are converted.
    pub layout: Layout,
    /// The bitmap format for a design that names none.
    pub format: Format,
    pub order: Order,
    /// Once a line's first pixel has been on offer for [`Traits::LEAD`] clocks, the source must
    /// keep up with a driver that takes one every this many clocks. A driver that can wait for
    /// its pixels gives the pace at which it would rather not.
    pub pixel_clocks: u32,
    /// Whether blank is white, as on paper, rather than black.
    pub paper: bool,
    /// The time in which the panel is scanned once.
    pub frame: Seconds,
    /// The time from the end of the power-on erase until the panel shows the memory.
    pub start_up: Seconds,
    pub electrics: PanelElectrics,
    /// The width and height of a cell, if the glass itself is divided into characters.
    pub glass_cell: Option<(u32, u32)>,
    /// The pixel times of a line with its blanking, if it has rasters that can pace an erase.
    pub raster_pixels: Option<u32>,
    /// Whether it is never refreshed, and takes many cycles of drive to rewrite a row.
    pub stores: bool,
}

impl Traits {
    /// The clocks that a source may take to get up to speed.
    pub const LEAD: u32 = 8;
}
