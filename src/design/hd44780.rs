//! The `hd44780` protocol: which chip to be, on which bus, with which character codes.

use super::host::BusTiming;
use super::memory::Memory;
use super::panel::Traits;
use super::reader::{Error, Result};
use super::text::{Glyphs, Text};
use super::{Context, Design, Fact, Source};

/// The most clocks for which an instruction or a data access is busy.
pub const BUSY_CLOCKS: u64 = 5;
/// The same for a clear, which writes every DDRAM address.
pub const CLEAR_CLOCKS: u64 = BUSY_CLOCKS + 128;
/// The same for reset, which empties CGRAM too.
pub const RESET_CLOCKS: u64 = CLEAR_CLOCKS + 64;
/// The most clocks in which a cell is painted, if scan-out delays both of its accesses.
const CELL_CLOCKS: u64 = 14;

/// Codes 0xe0 to 0xff of the A00 character ROM. Two have no one character, and get the nearest.
const A00_SYMBOLS: &str = "αäßεµσρg√¹jˣ¢£ñöpqθ∞ΩüΣπxy千万円÷ █";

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
}

impl Hd44780 {
    pub(super) fn read(context: &Context, _: &Traits, source: &Source, _: &Memory) -> Result<Self> {
        let Source::Text(text) = source else {
            return Err(Error::new("`hd44780` needs text"));
        };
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
        })
    }

    /// The DDRAM address of a row's first cell, with no display shift.
    pub fn row_start(&self, row: u32) -> u32 {
        match self.rows {
            3 => row * self.columns,
            _ => row % 2 * 0x40 + row / 2 * self.columns,
        }
    }

    /// The most clocks from the end of an instruction until display memory shows its effect:
    /// a pass over the cells that has just begun, and another.
    pub fn paint_clocks(&self) -> u64 {
        2 * CELL_CLOCKS * u64::from(self.columns * self.rows + 1)
    }

    pub(super) fn facts(&self, design: &Design) -> Vec<Fact> {
        let time = |clocks| design.clock.time_of(clocks);
        let chip = Chip::ALL[self.chip as usize].0;
        let modes = match self.data_lines {
            4 => "4-bit",
            _ => "4-bit or 8-bit",
        };
        let starts: Vec<_> = (0..self.rows)
            .map(|row| format!("{:#04x}", self.row_start(row)))
            .collect();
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

/// The characters of the codes, by `host.charset`.
pub(super) fn read_glyphs(context: &Context) -> Result<Glyphs> {
    let charsets = [("A00", a00 as fn(u8) -> char), ("latin1", latin1)];
    let charset = context.root.table("host")?.choice("charset", &charsets)?;
    let charset = charset.unwrap_or(a00);
    Ok(Glyphs::from_table(std::array::from_fn(|code| {
        charset(code as u8)
    })))
}

/// The usual ROM. Hosts use its handakuten as a degree sign, and its middle dot as a bullet.
fn a00(code: u8) -> char {
    let known = match code {
        0x5c => Some('¥'),
        0x7e => Some('→'),
        0x7f => Some('←'),
        0x20..0x7e => Some(code.into()),
        0xa5 => Some('·'),
        0xb0 => Some('-'),
        0xdf => Some('°'),
        0xa1..0xdf => char::from_u32(u32::from('｡') + u32::from(code - 0xa1)),
        0xe0.. => A00_SYMBOLS.chars().nth(usize::from(code - 0xe0)),
        _ => None,
    };
    known.unwrap_or(' ')
}

fn latin1(code: u8) -> char {
    Some(char::from(code))
        .filter(|c| !c.is_control())
        .unwrap_or(' ')
}
