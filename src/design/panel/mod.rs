//! `[panel]`: the kinds of panel.

mod beat;
pub mod character;
pub mod dvi;
pub mod ferroelectric;
pub mod hub75;
pub mod memory_lcd;
pub mod paper;
pub mod passive;
pub mod ram;
pub mod storage;
pub mod vga;

mod spec;

pub use self::spec::{Pipeline, Spec};
use super::Context;
use super::board::Forwarding;
use super::reader::{Hertz, Result, Table};
pub use super::traits::{LARGEST_SIDE, Order, Traits};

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
            /// The name and the text of each kind's file of presets.
            pub(super) const PRESETS: &[(&str, &str)] = &[$((
                stringify!($module),
                include_str!(concat!("../presets/", stringify!($module), ".toml")),
            ),)+];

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

            /// Its settings, if it is of the kind `P`.
            pub fn of_kind<P: 'static>(&self) -> Option<&P> {
                match self {
                    $(Self::$kind(panel) => (panel.as_ref() as &dyn std::any::Any).downcast_ref(),)+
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
    "dvi" => dvi::Dvi,
    "character" => character::Character,
    "passive" => passive::Passive,
    "hub75" => hub75::Hub75,
    "storage" => storage::Storage,
    "ram" => ram::Ram,
    "e-paper" => paper::Paper,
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

    /// How the panel gets the core's clock, if it does.
    pub(super) fn forwarding(self, panel: &Table) -> Result<Option<Forwarding>> {
        Ok(match self {
            Self::Dvi => Some(Forwarding::Serial),
            Self::Vga => vga::is_tft(panel)?.then_some(Forwarding::Parallel),
            Self::MemoryLcd
            | Self::Ferroelectric
            | Self::Character
            | Self::Passive
            | Self::Hub75
            | Self::Storage
            | Self::Ram
            | Self::Paper => None,
        })
    }

    /// The clock that the panel itself calls for, if there is one.
    pub(super) fn natural_clock(self, panel: &Table) -> Result<Option<Hertz>> {
        match self {
            Self::Vga | Self::Dvi => panel.get("pixel_clock"),
            Self::MemoryLcd
            | Self::Ferroelectric
            | Self::Character
            | Self::Passive
            | Self::Hub75
            | Self::Storage
            | Self::Ram
            | Self::Paper => Ok(None),
        }
    }
}
