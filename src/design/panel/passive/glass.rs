//! The glass of a passive-matrix panel, and the pins that reach it.

use crate::design::Context;
use crate::design::panel::LARGEST_SIDE;
use crate::design::pixels::Format;
use crate::design::reader::{Error, Result, Table};

/// The most column electrodes that are driven directly.
const MOST_ELECTRODES: u32 = 2048;

/// How the glass is reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    /// One pin for each row and column.
    Electrodes,
    /// Shift registers whose column latch and row enable have pins of their own.
    ShiftRegister,
    /// A stock module, with this many data pins for each of one or two halves.
    Module { data_bits: u32, halves: u32 },
}

impl Interface {
    const ALL: [(&'static str, Self); 6] = [
        ("electrodes", Self::Electrodes),
        ("shift-register", Self::ShiftRegister),
        ("stn-4bit", Self::module(4, 1)),
        ("stn-8bit", Self::module(8, 1)),
        ("stn-4bit-dual", Self::module(4, 2)),
        ("stn-8bit-dual", Self::module(8, 2)),
    ];

    const fn module(data_bits: u32, halves: u32) -> Self {
        Self::Module { data_bits, halves }
    }

    pub(super) fn name(self) -> &'static str {
        let found = Self::ALL.iter().find(|known| known.1 == self);
        found.map_or("", |known| known.0)
    }
}

/// The glass, and the pins that reach it.
#[derive(Clone, Copy, Debug)]
pub struct Glass {
    pub interface: Interface,
    pub width: u32,
    pub height: u32,
    /// The dots of a pixel: 1, or 3 for colour.
    pub channels: u32,
    /// 2 for dual scan.
    pub halves: u32,
    /// The data pins of each half.
    pub data_bits: u32,
    /// Whether a driven dot is dark.
    pub positive: bool,
    /// Whether any range of lines can be driven alone.
    pub partial: bool,
}

impl Glass {
    /// The column electrodes of one half.
    pub fn columns(&self) -> u32 {
        self.width * self.channels
    }

    /// The row electrodes of one half.
    pub fn rows(&self) -> u32 {
        self.height / self.halves
    }

    pub fn is_module(&self) -> bool {
        matches!(self.interface, Interface::Module { .. })
    }

    /// Why `key` cannot ask for a partial display.
    pub(super) fn not_partial(&self, table: &Table, key: &str) -> Error {
        let (message, help) = match self.is_module() {
            true => (
                "a stock module has no row enable, so it drives every row",
                "a partial display needs interface = \"electrodes\" or \"shift-register\"",
            ),
            false => (
                "this design drives every row",
                "use panel.partial_display = true",
            ),
        };
        table.error(key, message).help(help)
    }

    /// Whether the row driver has to be stepped past the rows that are not driven.
    pub fn skips(&self) -> bool {
        self.partial && self.interface == Interface::ShiftRegister
    }

    pub(super) fn read(context: &Context, format: Option<Format>) -> Result<Self> {
        let panel = &context.panel;
        let interface = panel.choice("interface", &Interface::ALL)?.ok_or_else(|| {
            let names = Interface::ALL.map(|known| known.0).join(", ");
            panel
                .missing("interface")
                .help(format!("use one of {names}"))
        })?;
        let stores_colour = format.is_some_and(|format| format.layout().channels().len() == 3);
        let (data_bits, halves, colour) = match interface {
            Interface::Electrodes => (1, 1, stores_colour),
            Interface::ShiftRegister => {
                let widths = [("1", 1), ("2", 2), ("4", 4), ("8", 8)];
                let bits = panel.choice("data_bits", &widths)?.unwrap_or(4);
                (bits, 1, stores_colour)
            }
            Interface::Module { data_bits, halves } => (data_bits, halves, data_bits == 8),
        };
        let kinds = [("negative", false), ("positive", true)];
        let timing = context.table("timing")?;
        let has_window = timing.has("first_line") || timing.has("driven_lines");
        let usually_partial = match interface {
            Interface::Electrodes => true,
            Interface::ShiftRegister => has_window || panel.has("supply_by_lines"),
            Interface::Module { .. } => false,
        };
        let glass = Self {
            interface,
            width: panel.need_int("width", 2..=LARGEST_SIDE)?,
            height: panel.need_int("height", 2 * halves..=LARGEST_SIDE)?,
            channels: if panel.or("colour", colour)? { 3 } else { 1 },
            halves,
            data_bits,
            positive: panel.choice("glass", &kinds)?.unwrap_or(false),
            partial: panel.or("partial_display", usually_partial)?,
        };
        if glass.partial && glass.is_module() {
            return Err(glass.not_partial(panel, "partial_display"));
        }

        let columns = glass.columns();
        if !glass.height.is_multiple_of(halves) {
            let error = panel.error("height", "a dual-scan panel has two equal halves");
            return Err(error.help(format!("use height = {}", glass.height + 1)));
        }
        if !columns.is_multiple_of(data_bits) {
            let message = format!("{columns} columns cannot be shifted {data_bits} at a time");
            let width = glass.width.next_multiple_of(data_bits);
            let help = format!("count the drivers' unused outputs too: width = {width}");
            return Err(panel.error("width", message).help(help));
        }
        if interface == Interface::Electrodes && columns > MOST_ELECTRODES {
            let message = format!("{columns} column pins are more than {MOST_ELECTRODES}");
            let help = "use interface = \"shift-register\"";
            return Err(panel.error("width", message).help(help));
        }
        if interface == Interface::ShiftRegister && data_bits < glass.channels {
            let error = panel.error("data_bits", "colour needs at least four data pins");
            return Err(error.help("use data_bits = 4 or 8, or colour = false"));
        }
        Ok(glass)
    }
}
