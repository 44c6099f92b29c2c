//! The `hd44780` protocol: which chip to be, and on which bus.

use super::BusTiming;
use crate::design::reader::{Hertz, Result, Table};
use crate::design::text::Text;
use crate::design::{Context, Fact};

/// The most clocks for which an instruction or a data access is busy.
pub const BUSY_CLOCKS: u64 = 5;
/// The same for a clear, which writes every DDRAM address.
pub const CLEAR_CLOCKS: u64 = BUSY_CLOCKS + 128;
/// The same for reset, which empties CGRAM too.
pub const RESET_CLOCKS: u64 = CLEAR_CLOCKS + 64;
/// The most clocks in which a cell is painted, if scan-out delays both of its accesses.
const CELL_CLOCKS: u64 = 14;

/// The controller whose instruction set the host sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chip {
    Hd44780,
    St7032,
    St7036,
}

impl Chip {
    const ALL: [(&'static str, Self); 3] = [
        ("HD44780", Self::Hd44780),
        ("ST7032", Self::St7032),
        ("ST7036", Self::St7036),
    ];

    /// The low bits of function set that choose an instruction table.
    pub fn table_bits(self) -> u32 {
        self as u32
    }
}

/// An HD44780 module, as its host sees it.
#[derive(Clone, Debug)]
pub struct Hd44780 {
    pub chip: Chip,
    /// 8, or 4 if only DB7 to DB4 are wired.
    pub data_lines: u32,
    pub timing: BusTiming,
    pub columns: u32,
    pub rows: u32,
    /// The right half of the one row is DDRAM's second line.
    pub split: bool,
}

impl Hd44780 {
    pub(super) fn read(context: &Context, text: &Text) -> Result<Self> {
        check_size(context, text)?;
        let table = context.root.table("host")?;
        let timings = [
            ("5V", BusTiming::HD44780_5V),
            ("5 V", BusTiming::HD44780_5V),
            ("3V", BusTiming::HD44780_3V),
            ("3 V", BusTiming::HD44780_3V),
        ];
        let timing = table
            .choice("timing", &timings)?
            .unwrap_or(BusTiming::HD44780_5V);
        let relaxed = timing == BusTiming::HD44780_3V;
        let what = format!(
            "an HD44780's bus timing at {} V",
            if relaxed { 3 } else { 5 }
        );
        timing.check(context, &what).map_err(|error| {
            match context.clock >= BusTiming::HD44780_3V.least_clock() {
                true => error
                    .help("or, if the host keeps to the slower timing, set host.timing = \"3V\""),
                false => error,
            }
        })?;
        Ok(Self {
            chip: table.choice("chip", &Chip::ALL)?.unwrap_or(Chip::St7036),
            data_lines: table.choice("width", &[("4", 4), ("8", 8)])?.unwrap_or(8),
            timing,
            columns: text.columns,
            rows: text.rows,
            split: read_split(context, &table, text)?,
        })
    }

    /// The DDRAM address of a row's first cell, with no display shift.
    pub fn row_start(&self, row: u32) -> u32 {
        match self.rows {
            3 => row * self.columns,
            _ => row % 2 * 0x40 + row / 2 * self.columns,
        }
    }

    /// The cells of a row that have consecutive addresses.
    pub fn run(&self) -> u32 {
        self.columns >> u32::from(self.split)
    }

    /// The most clocks from the end of an instruction until display memory shows its effect:
    /// a pass over the cells that has just begun, and another.
    pub fn paint_clocks(&self) -> u64 {
        2 * CELL_CLOCKS * u64::from(self.columns * self.rows + 1)
    }

    pub(super) fn facts(&self, clock: Hertz) -> Vec<Fact> {
        let time = |clocks| clock.time_of(clocks);
        let chip = Chip::ALL[self.chip as usize].0;
        let modes = match self.data_lines {
            4 => "4-bit",
            _ => "4-bit or 8-bit",
        };
        let mut starts: Vec<_> = (0..self.rows)
            .map(|row| format!("{:#04x}", self.row_start(row)))
            .collect();
        starts.extend(
            self.split
                .then(|| format!("and 0x40 from column {}", self.run())),
        );
        let (busy, clear, paint) = (
            time(BUSY_CLOCKS),
            time(CLEAR_CLOCKS),
            time(self.paint_clocks()),
        );
        vec![
            Fact::new(
                "protocol",
                format!(
                    "hd44780 with the {chip}'s instructions, {modes}\n{}",
                    self.timing
                ),
            ),
            Fact::new("rows", format!("at {}", starts.join(", "))),
            Fact::new(
                "busy",
                format!(
                    "{busy:.1}, or {clear:.1} for a clear; display memory follows within {paint:.1}"
                ),
            ),
        ]
    }
}

fn read_split(context: &Context, table: &Table, text: &Text) -> Result<bool> {
    let split = table.choice("addresses", &[("linear", false), ("split", true)])?;
    if split == Some(true) && (text.rows > 1 || !text.columns.is_multiple_of(2)) {
        let error = table.error("addresses", "only one row of an even length can be split");
        return Err(error.help("use addresses = \"linear\""));
    }
    if split.is_none() && (text.columns, text.rows) == (16, 1) {
        let message =
            "most 16x1 modules have their right half at address 0x40, and this has it at 0x08";
        let help =
            "to match the module that your host expects, set addresses = \"split\" or \"linear\"";
        context
            .reading
            .warn(table.error("protocol", message).help(help));
    }
    Ok(split == Some(true))
}

/// Refuses a screen that no module's address map covers.
fn check_size(context: &Context, text: &Text) -> Result<()> {
    let (columns, rows) = (text.columns, text.rows);
    if matches!((columns, rows), (..=40, 1 | 2) | (16, 3) | (..=20, 4)) {
        return Ok(());
    }
    let key = if rows > 4 { "rows" } else { "columns" };
    let table = match context.table("text")? {
        table if table.has(key) || !context.panel.has(key) => table,
        _ => context.panel.clone(),
    };
    let message = format!("an HD44780 has no address map for {columns}x{rows} characters");
    let help = "use `columns` and `rows` of up to 40x2, up to 20x4, or exactly 16x3";
    Err(table.error(key, message).help(help))
}
