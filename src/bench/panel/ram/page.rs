//! A chip whose RAM is in pages: an SSD1306 after its datasheet, and an SH1106 or ST7565 as they differ.

use image::{Rgb, RgbImage};

use super::chip::{Controller, Rewritten};
use crate::bench::panel::{LimitId, Log};
use crate::design::panel::ram::{CommandSet, Mount, Ram};

const PAGES: u32 = 8;

/// All that a reset returns to its default.
#[derive(Default)]
struct Registers {
    /// A command, and the arguments that it has had so far.
    pending: Vec<u8>,
    column: u32,
    page: u32,
    page_began: u64,
    /// The SSD1306's windowed addressing: 0 along a page, 1 down a column.
    direction: Option<u8>,
    window: [Option<(u32, u32)>; 2],
    /// The column that read-modify-write returns to.
    saved_column: Option<u32>,
    mirrors: (bool, bool),
    start_line: u32,
    offset: u32,
    rows: Option<u32>,
    contrast: Option<u8>,
    is_powered: bool,
    is_on: bool,
    is_all_on: bool,
    reverses: bool,
    scrolls: bool,
}

pub struct Paged {
    chip: CommandSet,
    glass: Mount,
    is_positive: bool,
    /// Each byte of the RAM, unless it holds what it had at power-up.
    ram: Vec<Option<u8>>,
    registers: Registers,
    reset_at: Option<u64>,
    reset_wait: LimitId,
}

impl Paged {
    pub fn new(log: &mut Log, panel: &Ram) -> Self {
        Self {
            chip: panel.chip,
            glass: panel.glass,
            is_positive: panel.inverted,
            ram: vec![None; (panel.glass.ram.0 * PAGES) as usize],
            registers: Registers::default(),
            reset_at: None,
            reset_wait: log.at_least("wait before a command", panel.waits.reset),
        }
    }

    fn arguments(&self, command: u8) -> usize {
        use CommandSet::{Sh1106, Ssd1306, St7565};
        match (self.chip, command) {
            (_, 0x81) | (St7565, 0xac | 0xad | 0xf8) | (Sh1106, 0xad) => 1,
            (Ssd1306 | Sh1106, 0xa8 | 0xd3 | 0xd5 | 0xd9..=0xdb) => 1,
            (Ssd1306, 0x20 | 0x23 | 0x8d | 0xd6) => 1,
            (Ssd1306, 0x21 | 0x22 | 0xa3) => 2,
            (Ssd1306, 0x29 | 0x2a) => 5,
            (Ssd1306, 0x26 | 0x27) => 6,
            _ => 0,
        }
    }

    /// The segment that a column drives, or the other way.
    fn segment(&self, column: u32, is_mirrored: bool) -> u32 {
        if is_mirrored {
            self.glass.ram.0 - 1 - column
        } else {
            column
        }
    }

    /// An SSD1306 mirrors its columns as they are written, and the others as they are shown.
    fn mirrors_early(&self) -> bool {
        self.chip == CommandSet::Ssd1306
    }

    /// The bit that a pixel of the glass shows: `None` if it is not scanned, and else if it is known.
    fn bit(&self, x: u32, y: u32) -> Option<Option<bool>> {
        let (registers, glass) = (&self.registers, &self.glass);
        let segment = self.segment(x + glass.offset.0, glass.mirrors.0);
        let column = self.segment(segment, registers.mirrors.0 && !self.mirrors_early());
        let column = (column + u32::from(registers.scrolls)) % glass.ram.0;
        let usual = if self.chip == CommandSet::St7565 {
            glass.size.1
        } else {
            64
        };
        let rows = registers.rows.unwrap_or(usual);
        let common = if glass.mirrors.1 {
            glass.size.1 - 1 - y
        } else {
            y
        };
        let reversed = rows.checked_sub(common + 1)?;
        let row = if registers.mirrors.1 {
            reversed
        } else {
            common
        };
        let row = (row + registers.start_line + registers.offset) % 64;
        Some(
            self.ram[(row / 8 * glass.ram.0 + column) as usize]
                .map(|byte| byte >> (row % 8) & 1 == 1),
        )
    }

    fn obey(&mut self, log: &mut Log, now: u64, command: &[u8]) {
        let (is_ssd, is_lcd) = (self.mirrors_early(), self.chip == CommandSet::St7565);
        let registers = &mut self.registers;
        let low = |mask: u8| u32::from(command[command.len() - 1] & mask);
        match *command {
            [0x00..=0x0f] => registers.column = registers.column & 0xf0 | low(15),
            [0x10..=0x1f] => registers.column = registers.column & 0x0f | low(15) << 4,
            [0x20, mode] => registers.direction = Some(mode & 3).filter(|&mode| mode < 2),
            [0x21, first, last] => {
                (registers.window[0], registers.column) =
                    (Some((first.into(), last.into())), first.into());
            }
            [0x22, first, last] => {
                (registers.window[1], registers.page) =
                    (Some((first.into(), last.into())), first.into());
            }
            [0x28..=0x2f] if is_lcd => registers.is_powered = low(7) != 0,
            [0x2e | 0x2f] if is_ssd => registers.scrolls = low(1) == 1,
            [0x40..=0x7f] => registers.start_line = low(63),
            [0x81, contrast] => registers.contrast = Some(contrast),
            [0x8d, _] => registers.is_powered = true,
            [0xa0 | 0xa1] => registers.mirrors.0 = low(1) == 1,
            [0xa4 | 0xa5] => registers.is_all_on = low(1) == 1,
            [0xa6 | 0xa7] => registers.reverses = low(1) == 1,
            [0xa8, _] => registers.rows = Some(low(63) + 1),
            [0xae] => registers.is_on = false,
            [0xaf] if !std::mem::replace(&mut registers.is_on, true) => self.turn_on(log, now),
            [0xb0..=0xbf] => registers.page = low(15),
            [0xc0..=0xcf] => registers.mirrors.1 = low(8) != 0,
            [0xd3, _] => registers.offset = low(63),
            [0xe0] if !is_ssd => registers.saved_column = Some(registers.column),
            [0xe2] if is_lcd => *registers = Registers::default(),
            [0xee] => registers.column = registers.saved_column.take().unwrap_or(registers.column),
            _ => {}
        }
    }

    /// An SH1106's converter runs from reset.
    fn has_power(&self) -> bool {
        self.registers.is_powered || self.chip == CommandSet::Sh1106
    }

    fn turn_on(&self, log: &mut Log, now: u64) {
        let (width, height) = self.glass.size;
        if !self.has_power() {
            log.violate(
                now,
                "set-up",
                "the display turns on before its supply is chosen",
            );
        }
        if (0..width * height).any(|k| self.bit(k % width, k / width) == Some(None)) {
            log.violate(
                now,
                "unfilled RAM",
                "the display turns on before its RAM is written",
            );
        }
    }

    fn write(&mut self, log: &mut Log, now: u64, byte: u8) -> Option<Rewritten> {
        let (width, Registers { column, page, .. }) = (self.glass.ram.0, &self.registers);
        let (column, page) = (*column, *page);
        if !self.has_power() && self.ram.iter().all(Option::is_none) {
            log.violate(now, "set-up", "pixels come before the supply is chosen");
        }
        if column >= width || page >= PAGES {
            log.violate(
                now,
                "window",
                format_args!("column {column} of page {page} is beyond the RAM"),
            );
            return None;
        }
        let stored = self.segment(column, self.registers.mirrors.0 && self.mirrors_early());
        self.ram[(page * width + stored) as usize] = Some(byte);

        let glass = &self.glass;
        let first = match self.registers.mirrors.0 == glass.mirrors.0 {
            true => glass.offset.0,
            false => width - glass.size.0 - glass.offset.0,
        };
        let wraps = self.mirrors_early();
        let registers = &mut self.registers;
        if column == first {
            registers.page_began = now;
        }
        let step = |at: &mut u32, (first, last): (u32, u32)| {
            let ends = *at >= last;
            *at = if ends { first } else { *at + 1 };
            ends
        };
        let columns = registers.window[0].unwrap_or((0, width - 1));
        let pages = registers.window[1].unwrap_or((0, PAGES - 1));
        match registers.direction {
            Some(0) => _ = step(&mut registers.column, columns) && step(&mut registers.page, pages),
            Some(_) => _ = step(&mut registers.page, pages) && step(&mut registers.column, columns),
            None if wraps => _ = step(&mut registers.column, (0, width - 1)),
            None => registers.column += 1,
        }
        let ends = column == first + glass.size.0 - 1 && page < glass.size.1 / 8;
        ends.then_some(Rewritten {
            slot: page,
            began: registers.page_began,
        })
    }
}

impl Controller for Paged {
    fn reset(&mut self, now: u64) {
        (self.registers, self.reset_at) = (Registers::default(), Some(now));
        self.ram.fill(None);
    }

    fn take(&mut self, log: &mut Log, now: u64, is_data: bool, byte: u8) -> Option<Rewritten> {
        log.since(self.reset_wait, now, self.reset_at.take());
        if is_data {
            return self.write(log, now, byte);
        }
        self.registers.pending.push(byte);
        if self.registers.pending.len() > self.arguments(self.registers.pending[0]) {
            let command = std::mem::take(&mut self.registers.pending);
            self.obey(log, now, &command);
        }
        None
    }

    fn picture(&self, runs: bool) -> RgbImage {
        let (registers, (width, height)) = (&self.registers, self.glass.size);
        let is_lit = runs && self.is_lit();
        RgbImage::from_fn(width, height, |x, y| {
            let bit = self
                .bit(x, y)
                .filter(|_| is_lit)
                .map(|bit| bit.unwrap_or((x ^ y) & 1 == 0));
            let is_driven = bit.is_some_and(|bit| registers.is_all_on || bit != registers.reverses);
            Rgb([255 * u8::from(is_driven != self.is_positive); 3])
        })
    }

    fn is_lit(&self) -> bool {
        self.registers.is_on && self.has_power()
    }

    fn is_asleep(&self) -> bool {
        !self.registers.is_on && (self.registers.is_all_on || self.chip != CommandSet::St7565)
    }

    fn contrast(&self) -> Option<u8> {
        self.registers.contrast
    }
}
