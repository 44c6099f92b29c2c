//! A chip with MIPI's Display Command Set, after the ILI9341's datasheet.

use image::{Rgb, RgbImage};

use super::chip::{Controller, Rewritten};
use crate::bench::panel::{LimitId, Log};
use crate::design::panel::ram::{Mount, Ram};

const MY: u8 = 0x80;
const MX: u8 = 0x40;
const MV: u8 = 0x20;
const BGR: u8 = 0x08;

/// All that a reset returns to its default.
#[derive(Default)]
struct Registers {
    command: u8,
    arguments: Vec<u8>,
    /// The bytes of a pixel, once they have been chosen.
    pixel_bytes: Option<usize>,
    mode: u8,
    /// The first and the last column, and row, once they have been set.
    window: [Option<(u32, u32)>; 2],
    place: (u32, u32),
    row_began: u64,
    is_awake: bool,
    is_on: bool,
    inverts: bool,
    is_idle: bool,
    is_partial: bool,
    scroll: u32,
    tears: bool,
    /// When it last woke or slept.
    changed: Option<u64>,
}

pub struct Dcs {
    glass: Mount,
    bgr: bool,
    inverted: bool,
    /// Each pixel of the RAM, unless it holds what it had at power-up.
    ram: Vec<Option<[u8; 3]>>,
    registers: Registers,
    reset_at: Option<u64>,
    /// When the last reset, sleep in or sleep out came.
    busy_from: Option<u64>,
    command_wait: LimitId,
    reset_wait: LimitId,
    sleep_wait: LimitId,
}

impl Dcs {
    pub fn new(log: &mut Log, panel: &Ram) -> Self {
        let (width, height) = panel.glass.ram;
        Self {
            glass: panel.glass,
            bgr: panel.bgr,
            inverted: panel.inverted,
            ram: vec![None; (width * height) as usize],
            registers: Registers::default(),
            reset_at: None,
            busy_from: None,
            command_wait: log.at_least("wait before a command", panel.waits.command),
            reset_wait: log.at_least("reset to sleep out", panel.waits.reset),
            sleep_wait: log.at_least("between sleep in and out", panel.waits.sleep),
        }
    }

    /// The columns and rows that the host can address in `mode`.
    fn extent(&self, mode: u8) -> [u32; 2] {
        let (width, height) = self.glass.ram;
        if mode & MV == 0 {
            [width, height]
        } else {
            [height, width]
        }
    }

    /// Where an address is in the RAM.
    fn locate(&self, mode: u8, (column, row): (u32, u32)) -> (u32, u32) {
        let (width, height) = self.glass.ram;
        let (x, y) = if mode & MV == 0 {
            (column, row)
        } else {
            (row, column)
        };
        (
            if mode & MX == 0 { x } else { width - 1 - x },
            if mode & MY == 0 { y } else { height - 1 - y },
        )
    }

    /// Where a pixel of the glass is in the RAM.
    fn wired(&self, x: u32, y: u32) -> (u32, u32) {
        let Mount {
            mirrors,
            swaps,
            offset,
            ..
        } = self.glass;
        let mode = [(mirrors.0, MX), (mirrors.1, MY), (swaps, MV)]
            .map(|(is_set, bit)| u8::from(is_set) * bit);
        self.locate(mode.iter().sum(), (x + offset.0, y + offset.1))
    }

    fn stored(&self, (x, y): (u32, u32)) -> Option<[u8; 3]> {
        self.ram[(y * self.glass.ram.0 + x) as usize]
    }

    /// Which of the glass's lines the host's `row` is, in the mode in force.
    fn slot(&self, row: u32) -> Option<u32> {
        let (mode, (width, height)) = (self.registers.mode, self.glass.size);
        let rows = [self.wired(0, 0), self.wired(width - 1, height - 1)].map(|(x, y)| {
            let (along, is_mirrored) = if mode & MV == 0 {
                (y, mode & MY)
            } else {
                (x, mode & MX)
            };
            if is_mirrored == 0 {
                along
            } else {
                self.extent(mode)[1] - 1 - along
            }
        });
        let (first, last) = (rows[0].min(rows[1]), rows[0].max(rows[1]));
        (first..=last).contains(&row).then(|| row - first)
    }

    fn window(&self, axis: usize) -> (u32, u32) {
        let whole = (0, self.extent(self.registers.mode)[axis] - 1);
        self.registers.window[axis].unwrap_or(whole)
    }

    fn command(&mut self, log: &mut Log, now: u64, command: u8) {
        log.since(self.command_wait, now, self.busy_from.take());
        let corner = (self.window(0).0, self.window(1).0);
        let registers = &mut self.registers;
        registers.command = command;
        registers.arguments.clear();
        match command {
            0x01 => self.reset(now),
            0x10 | 0x11 => {
                let wakes = command == 0x11;
                if wakes {
                    log.since(self.reset_wait, now, self.reset_at.take());
                }
                if wakes != registers.is_awake {
                    log.since(self.sleep_wait, now, registers.changed);
                }
                (registers.is_awake, registers.changed, self.busy_from) =
                    (wakes, Some(now), Some(now));
            }
            0x12 => registers.is_partial = true,
            0x13 => (registers.is_partial, registers.scroll) = (false, 0),
            0x20 | 0x21 => registers.inverts = command == 0x21,
            0x28 => registers.is_on = false,
            0x29 if !std::mem::replace(&mut registers.is_on, true) => {
                let (width, height) = self.glass.size;
                if (0..width * height)
                    .any(|k| self.stored(self.wired(k % width, k / width)).is_none())
                {
                    log.violate(
                        now,
                        "unfilled RAM",
                        "the display turns on before its RAM is written",
                    );
                }
            }
            0x2c => {
                (registers.place, registers.row_began) = (corner, now);
                if registers.pixel_bytes.is_none() {
                    log.violate(now, "set-up", "pixels come before their format is set");
                }
            }
            0x34 | 0x35 => registers.tears = command == 0x35,
            0x38 | 0x39 => registers.is_idle = command == 0x39,
            _ => {}
        }
    }

    fn argument(&mut self, log: &mut Log, now: u64) {
        let (extent, registers) = (self.extent(self.registers.mode), &mut self.registers);
        let number = |high, low| u32::from(u16::from_be_bytes([high, low]));
        match (registers.command, &registers.arguments[..]) {
            (command @ (0x2a | 0x2b), &[a, b, c, d]) => {
                let (axis, first, last) = (usize::from(command - 0x2a), number(a, b), number(c, d));
                registers.window[axis] = Some((first, last));
                if first > last || last >= extent[axis] {
                    let detail = format_args!("{first} to {last}, in a RAM of {}", extent[axis]);
                    log.violate(now, "window", detail);
                }
            }
            (0x36, &[mode]) => registers.mode = mode,
            (0x37, &[high, low]) => registers.scroll = number(high, low),
            (0x3a, &[format]) => registers.pixel_bytes = Some(if format & 7 == 5 { 2 } else { 3 }),
            _ => {}
        }
    }

    fn pixel(&mut self, now: u64) -> Option<Rewritten> {
        let widen = |level: u8, bits: u8| level << (8 - bits) | level >> (2 * bits - 8);
        let colour = match (self.registers.pixel_bytes, &self.registers.arguments[..]) {
            (Some(2), &[high, low]) => [
                widen(high >> 3, 5),
                widen((high & 7) << 3 | low >> 5, 6),
                widen(low & 31, 5),
            ],
            (_, &[red, green, blue]) => [red, green, blue].map(|level| widen(level >> 2, 6)),
            _ => return None,
        };
        self.registers.arguments.clear();
        let (mode, (column, row)) = (self.registers.mode, self.registers.place);
        let (columns, rows, extent) = (self.window(0), self.window(1), self.extent(mode));
        if column < extent[0] && row < extent[1] {
            let (x, y) = self.locate(mode, (column, row));
            self.ram[(y * self.glass.ram.0 + x) as usize] = Some(colour);
        }
        if column == columns.0 {
            self.registers.row_began = now;
        }
        if column < columns.1 {
            self.registers.place.0 += 1;
            return None;
        }
        self.registers.place = (columns.0, if row < rows.1 { row + 1 } else { rows.0 });
        let began = self.registers.row_began;
        self.slot(row).map(|slot| Rewritten { slot, began })
    }
}

impl Controller for Dcs {
    fn reset(&mut self, now: u64) {
        self.registers = Registers::default();
        (self.reset_at, self.busy_from) = (Some(now), Some(now));
        self.ram.fill(None);
    }

    fn take(&mut self, log: &mut Log, now: u64, is_data: bool, byte: u8) -> Option<Rewritten> {
        if !is_data {
            self.command(log, now, byte);
        } else if [0x2c, 0x3c].contains(&self.registers.command) {
            self.registers.arguments.push(byte);
            return self.pixel(now);
        } else if self.registers.arguments.len() < 8 {
            self.registers.arguments.push(byte);
            self.argument(log, now);
        }
        None
    }

    fn picture(&self, runs: bool) -> RgbImage {
        let (registers, (width, height)) = (&self.registers, self.glass.size);
        let is_lit = runs && self.is_lit();
        RgbImage::from_fn(width, height, |x, y| {
            let (column, row) = self.wired(x, y);
            let stored = self.stored((column, (row + registers.scroll) % self.glass.ram.1));
            let mut colour = stored.unwrap_or([255 * ((x ^ y) & 1) as u8, 0, 255]);
            if (registers.mode & BGR != 0) != self.bgr {
                colour.reverse();
            }
            Rgb(colour.map(|level| {
                let level = if registers.is_idle {
                    255 * (level >> 7)
                } else {
                    level
                };
                u8::from(is_lit)
                    * if registers.inverts == self.inverted {
                        level
                    } else {
                        !level
                    }
            }))
        })
    }

    fn is_lit(&self) -> bool {
        self.registers.is_awake && self.registers.is_on && !self.registers.is_partial
    }

    fn is_asleep(&self) -> bool {
        !self.registers.is_awake
    }

    fn tears(&self) -> bool {
        self.registers.tears && self.registers.is_awake
    }
}
