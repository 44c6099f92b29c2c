//! `[panel]`: the kinds of panel, and what the rest of the pipeline needs to know of each.

pub mod character;
pub mod ferroelectric;
pub mod hub75;
pub mod memory_lcd;
pub mod passive;
pub mod storage;
pub mod vga;

use super::board::PanelElectrics;
use super::pixels::{Format, Layout};
use super::reader::{Hertz, Result, Seconds, Table};
use super::{Context, Design, Fact};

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
}

impl Traits {
    /// The clocks that a source may take to get up to speed.
    pub const LEAD: u32 = 8;
}

/// The checked settings of one kind of panel.
pub trait Spec {
    fn traits(&self) -> Traits;
    /// Its lines of `rowscan check`: the frame rate and the latency bound among them.
    fn facts(&self, design: &Design) -> Vec<Fact>;
    /// The 16-bit words of a large single-port memory of the driver's own, if it has one.
    fn memory_words(&self) -> u32 {
        0
    }
}

macro_rules! kinds {
    ($($name:literal => $module:ident :: $kind:ident,)+) => {
        /// A kind of panel: one driver, one model and its settings.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            $($kind,)+
        }

        /// A panel with its settings.
        #[derive(Clone, Debug)]
        pub enum Panel {
            $($kind(Box<$module::$kind>),)+
        }

        impl Kind {
            pub const ALL: &[(&str, Self)] = &[$(($name, Self::$kind),)+];

            pub(super) fn read_panel(self, context: &Context) -> Result<Panel> {
                Ok(match self {
                    $(Self::$kind => Panel::$kind(Box::new($module::$kind::read(context)?)),)+
                })
            }
        }

        impl Panel {
            pub fn spec(&self) -> &dyn Spec {
                match self {
                    $(Self::$kind(panel) => panel.as_ref(),)+
                }
            }

            pub fn kind(&self) -> Kind {
                match self {
                    $(Self::$kind(_) => Kind::$kind,)+
                }
            }
        }
    };
}

kinds! {
    "memory-lcd" => memory_lcd::MemoryLcd,
    "ferroelectric" => ferroelectric::Ferroelectric,
    "vga" => vga::Vga,
    "character" => character::Character,
    "passive" => passive::Passive,
    "hub75" => hub75::Hub75,
    "storage" => storage::Storage,
}

impl Kind {
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].0
    }

    pub(super) fn read(panel: &Table) -> Result<Self> {
        panel.choice("kind", Self::ALL)?.ok_or_else(|| {
            let help = "name a model from `rowscan list`, or give the panel's `kind`";
            panel.missing("model").help(help)
        })
    }

    /// The clock that the panel itself calls for, if there is one.
    pub(super) fn natural_clock(self, panel: &Table) -> Result<Option<Hertz>> {
        match self {
            Self::Vga => panel.get("pixel_clock"),
            _ => Ok(None),
        }
    }
}
