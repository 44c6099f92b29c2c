//! The `terminal` protocol's settings, and the time that it takes over a byte.

use super::Uart;
pub use crate::design::escapes::Escapes;
use crate::design::panel::{Order, Traits};
use crate::design::reader::{Hertz, Result};
use crate::design::text::Text;
use crate::design::{Context, Fact};

/// How the cursor is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cursor {
    None,
    Underline,
    Block,
}

/// A checked terminal.
#[derive(Clone, Debug)]
pub struct TerminalSettings {
    pub escapes: Escapes,
    pub cursor: Cursor,
    pub blinks: bool,
    order: Order,
    rows: u64,
    columns: u64,
    /// The most clocks for an erase at the patent's pace, or zero.
    paced_erase: u64,
}

/// The most clocks for a printable ASCII character that does not scroll.
const CHARACTER: u64 = 90;
const XTERM_CHARACTER: u64 = 130;
/// The clocks that the program adds to each row that it clears or copies.
const ROW_OVERHEAD: u64 = 50;
/// The most clocks to test one column for a tab stop.
const TAB_STEP: u64 = 20;

impl TerminalSettings {
    /// The most clocks for a byte that writes at most one cell, and is no tab, short of `xterm`.
    pub const BYTE_CLOCKS: u64 = 250;

    pub(super) fn read(context: &Context, traits: &Traits, text: &Text) -> Result<Self> {
        let table = context.root.table("host")?;
        let shapes = [
            ("underline", (Cursor::Underline, false)),
            ("block", (Cursor::Block, false)),
            ("blinking-underline", (Cursor::Underline, true)),
            ("blinking-block", (Cursor::Block, true)),
            ("none", (Cursor::None, false)),
        ];
        let stores = traits.stores;
        let usual = if stores {
            Cursor::None
        } else {
            Cursor::Underline
        };
        let (cursor, blinks) = table.choice("cursor", &shapes)?.unwrap_or((usual, false));
        if stores && cursor != Cursor::None {
            let message =
                "a storage panel would erase and rewrite a row each time the cursor moved";
            return Err(table.error("cursor", message).help("use cursor = \"none\""));
        }
        let row_time = traits
            .frame
            .clocks(context.clock)
            .div_ceil(text.rows.into());
        Ok(Self {
            escapes: Escapes::read(context)?,
            cursor,
            blinks,
            order: text.order,
            rows: text.rows.into(),
            columns: text.columns.into(),
            paced_erase: text
                .pace
                .map_or(0, |pace| u64::from(pace.rows + 1) * row_time),
        })
    }

    /// Whether a cell is read first, and written only if it would change.
    pub fn spares_cells(&self) -> bool {
        self.order == Order::Addressed
    }

    /// Whether rows scroll through a table, rather than round a ring.
    pub fn maps_rows(&self) -> bool {
        self.escapes >= Escapes::Vt100 && !self.spares_cells()
    }

    /// Whether a scroll region moves its cells one by one.
    pub fn copies_cells(&self) -> bool {
        self.escapes >= Escapes::Vt100 && self.spares_cells()
    }

    /// The clocks to clear a row. A raster panel's reads are rare, and the overhead covers them.
    fn row_clocks(&self) -> u64 {
        let cell = match self.order {
            Order::Raster => 2,
            Order::Scattered => 3,
            Order::Addressed => 8,
        };
        let table = if self.maps_rows() { 2 * self.rows } else { 0 };
        (cell * self.columns).max(table) + ROW_OVERHEAD
    }

    /// The most clocks for each of a run of line feeds, or of ASCII characters, on the bottom row.
    pub fn line_feed_clocks(&self) -> u64 {
        let character = if self.is_xterm() {
            XTERM_CHARACTER
        } else {
            CHARACTER
        };
        self.row_clocks().max(character + ROW_OVERHEAD)
    }

    fn is_xterm(&self) -> bool {
        self.escapes == Escapes::Xterm
    }

    /// The most clocks to move a row's cells along, for an insert or a delete.
    pub fn shift_clocks(&self) -> u64 {
        let cell = match self.order {
            Order::Raster => 5,
            Order::Scattered => 7,
            Order::Addressed => 12,
        };
        u64::from(self.is_xterm()) * (cell * self.columns + ROW_OVERHEAD)
    }

    /// The most clocks for a byte that writes at most one character, and is no tab.
    pub fn byte_clocks(&self) -> u64 {
        (Self::BYTE_CLOCKS << u32::from(self.is_xterm())) + self.shift_clocks()
    }

    /// The most clocks to repeat a character: a row at a time, or if it is wide, singly for a row.
    fn repeat_clocks(&self) -> u64 {
        let most = (2 * (self.rows.max(self.columns) + 1).next_power_of_two()).max(256);
        let run = XTERM_CHARACTER + self.shift_clocks();
        let rows =
            (most / self.columns + 2) * (run + self.row_clocks() + self.region_feed_clocks());
        u64::from(self.is_xterm()) * rows.max(self.columns.div_ceil(2) * (run + ROW_OVERHEAD))
    }

    /// The same at the bottom of a scroll region.
    pub fn region_feed_clocks(&self) -> u64 {
        match self.copies_cells() {
            true => self.rows * (12 * self.columns + 2 * ROW_OVERHEAD),
            false => self.line_feed_clocks(),
        }
    }

    /// The most clocks for a tab.
    pub fn tab_clocks(&self) -> u64 {
        Self::BYTE_CLOCKS + TAB_STEP * self.columns
    }

    /// The most clocks for any one byte, apart from those for which an addressed panel holds writes.
    pub fn longest_stall(&self) -> u64 {
        let rows = self.rows * (self.row_clocks() + ROW_OVERHEAD);
        let sequences = [
            self.region_feed_clocks(),
            self.paced_erase,
            self.repeat_clocks(),
        ];
        sequences.into_iter().fold(rows, u64::max) + 2 * self.tab_clocks()
    }

    pub(super) fn fact(&self, clock: Hertz, uart: Option<Uart>) -> Fact {
        let (whole, region) = (self.line_feed_clocks(), self.region_feed_clocks());
        let mut value = format!(
            "{} escapes; a line feed scrolls within {whole} clocks",
            self.escapes.name()
        );
        if region != whole {
            value += &format!(", or {region} in a scroll region");
        }
        if let Some(uart) = uart {
            let safe_baud = |clocks: u64| (clock.0 * 9.5 / clocks as f64) as u64;
            let too_fast = [
                (whole, "line feeds"),
                (region, "line feeds in a scroll region"),
            ]
            .into_iter()
            .find(|(clocks, _)| *clocks > uart.byte_clocks());
            value += &match too_fast {
                None => format!("\nkeeps up with unbroken scrolling at {} baud", uart.baud),
                Some((_, what)) if uart.flow_control => {
                    format!("\ntoo slow for unbroken {what}, so flow control pauses the sender")
                }
                Some((clocks, what)) => format!(
                    "\ntoo slow for unbroken {what}, which can overrun the buffer:\n\
                     set host.flow_control = true, or send at most {} baud",
                    safe_baud(clocks)
                ),
            };
        }
        Fact::new("terminal", value)
    }
}
