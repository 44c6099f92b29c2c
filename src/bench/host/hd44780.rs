//! A host that drives an HD44780 module as its datasheet says, as fast as it allows.

use super::HostDriver;
use super::parallel::Pins;
use crate::bench::error::{Error, Result};
use crate::bench::rig::Bench;
use crate::design::Design;
use crate::design::hd44780::{Hd44780, RESET_CLOCKS};
use crate::design::text::Text;

const BUSY: u8 = 0x80;
const CLEAR: u8 = 0x01;
const SET_ADDRESS: u8 = 0x80;
/// Two lines, display on, clear, and write from left to right.
const SET_UP: [u8; 4] = [0x28, 0x0c, CLEAR, 0x06];
const EIGHT_BIT: u8 = 0x10;
const TAB_STOP: usize = 8;

/// The host's end of the `hd44780` protocol. It initialises the module before its first character.
pub struct Host {
    pins: Pins,
    module: Hd44780,
    text: Option<Text>,
    /// Each byte takes two strobes.
    pub four_bit: bool,
    initialised: bool,
}

impl Host {
    pub fn new(design: &Design, module: &Hd44780) -> Self {
        Self {
            pins: Pins::new(design, module.timing),
            module: module.clone(),
            text: design.text().cloned(),
            four_bit: module.data_lines == 4,
            initialised: false,
        }
    }

    /// One write cycle, with `lines` on DB7 to DB0 or as many of them as are wired.
    pub fn strobe(&self, bench: &mut Bench, rs: bool, lines: u8) {
        self.pins
            .write(bench, rs, lines >> (8 - self.module.data_lines));
    }

    /// One read cycle.
    pub fn sample(&self, bench: &mut Bench, rs: bool) -> Result<u8> {
        Ok(self.pins.read(bench, rs)? << (8 - self.module.data_lines))
    }

    /// Writes an instruction, or with `rs` data, whether or not the module is busy.
    pub fn put(&self, bench: &mut Bench, rs: bool, byte: u8) {
        if self.four_bit {
            // An HD44780 pulls its open lines up.
            self.strobe(bench, rs, byte | 0x0f);
            self.strobe(bench, rs, byte << 4 | 0x0f);
        } else {
            self.strobe(bench, rs, byte);
        }
    }

    /// Reads the busy flag and the address, or with `rs` data.
    pub fn get(&self, bench: &mut Bench, rs: bool) -> Result<u8> {
        let first = self.sample(bench, rs)?;
        Ok(match self.four_bit {
            true => first & 0xf0 | self.sample(bench, rs)? >> 4,
            false => first,
        })
    }

    /// Polls until the busy flag is low, and returns the address counter.
    pub fn wait(&self, bench: &mut Bench) -> Result<u8> {
        for _ in 0..RESET_CLOCKS {
            match self.get(bench, false)? {
                status if status & BUSY == 0 => return Ok(status),
                _ => {}
            }
        }
        Err(Error::Timeout("the busy flag to fall".into()))
    }

    /// Writes an instruction, or with `rs` data, and waits until it is done.
    pub fn execute(&self, bench: &mut Bench, rs: bool, byte: u8) -> Result<()> {
        self.put(bench, rs, byte);
        self.wait(bench).map(drop)
    }

    /// The datasheet's initialisation by instruction, which works from any state. Its waits are cut
    /// to what the core needs.
    pub fn initialise(&mut self, bench: &mut Bench) -> Result<()> {
        let strobes = [0x30, 0x30, 0x30, 0x20];
        for lines in &strobes[..3 + usize::from(self.four_bit)] {
            bench.run(RESET_CLOCKS);
            self.strobe(bench, false, *lines);
        }
        let mut set_up = SET_UP;
        set_up[0] |= if self.four_bit { 0 } else { EIGHT_BIT };
        self.initialised = true;
        self.wait(bench)?;
        set_up
            .into_iter()
            .try_for_each(|byte| self.execute(bench, false, byte))
    }

    /// A line's codes, with `?` for a character that has none, and tabs as spaces.
    fn codes(&self, line: &str) -> Vec<u8> {
        let mut codes = Vec::new();
        for character in line.chars() {
            match character {
                '\t' => codes.resize((codes.len() + 1).next_multiple_of(TAB_STOP), b' '),
                _ if character.is_control() => {}
                _ => codes.push(
                    self.text
                        .as_ref()
                        .and_then(|text| text.code(character))
                        .unwrap_or(b'?'),
                ),
            }
        }
        codes
    }
}

impl HostDriver for Host {
    fn rest(&mut self, bench: &mut Bench) {
        self.pins.rest(bench);
        self.initialised = false;
    }

    fn send(&mut self, bench: &mut Bench, bytes: &[u8]) -> Result<()> {
        if !self.initialised {
            self.initialise(bench)?;
        }
        bytes
            .iter()
            .try_for_each(|&byte| self.execute(bench, true, byte))
    }

    /// Long lines wrap, and as on a terminal, the rows that remain are the last.
    fn print(&mut self, bench: &mut Bench, text: &str) -> Result<()> {
        self.initialise(bench)?;
        let mut rows = Vec::new();
        for codes in text.lines().map(|line| self.codes(line)) {
            rows.extend(codes.is_empty().then(Vec::new));
            rows.extend(
                codes
                    .chunks(self.module.columns as usize)
                    .map(<[u8]>::to_vec),
            );
        }
        let scrolled = rows.len().saturating_sub(self.module.rows as usize);
        for (row, codes) in (0..).zip(&rows[scrolled..]) {
            for (line, codes) in (row..).zip(codes.chunks(self.module.run() as usize)) {
                self.execute(
                    bench,
                    false,
                    SET_ADDRESS | self.module.row_start(line) as u8,
                )?;
                self.send(bench, codes)?;
            }
        }
        Ok(())
    }

    fn flush(&mut self, bench: &mut Bench) -> Result<()> {
        bench.run(RESET_CLOCKS + self.module.paint_clocks());
        Ok(())
    }
}
