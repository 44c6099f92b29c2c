//! A board whose protocol is `memory`, on a serial port.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use anyhow::{anyhow, ensure};

use super::port::SerialLink;
use crate::Controller;
use crate::bench::host::packet::Client;
use crate::bench::{Addressed, Error, Located, Result, changed_runs, write_palette};
use crate::cli::progress::Progress;
use crate::design::host::Uart;
use crate::design::pixels::Palette;

/// What a USB serial adapter and the operating system may add to a round trip, in seconds.
const LATENCY: f64 = 0.04;
/// Up to this many bytes between two changes are quicker to send than another request.
const LONGEST_GAP: usize = 12;

pub struct Board<'a> {
    controller: &'a Controller,
    client: Client,
    port: SerialLink,
    baud: u32,
    timeout: Duration,
    /// The lines known to be in each page, starting with the one that is written next.
    pages: VecDeque<Vec<Vec<u8>>>,
    started: Instant,
    written: usize,
}

impl<'a> Board<'a> {
    pub fn new(
        controller: &'a Controller,
        uart: Uart,
        port: SerialLink,
        timeout: Duration,
    ) -> Self {
        let design = controller.design();
        Self {
            controller,
            client: Client::new(design, uart, LATENCY, timeout.as_secs_f64()),
            port,
            baud: uart.baud,
            timeout,
            pages: vec![Vec::new(); design.memory.contents.pages as usize].into(),
            started: Instant::now(),
            written: 0,
        }
    }

    /// Refuses a board that holds another design. A bitstream that cannot tell is taken on trust.
    pub fn check_design(&mut self) -> anyhow::Result<()> {
        let design = self.controller.design();
        let (name, own) = (design.name(), design.identity());
        match Located::find(self.controller.registers(), "design_id")?.get(self) {
            Ok(held) => ensure!(
                held == own,
                "the board on {} holds another design, so nothing was written: its design_id is {held:#010x}, \
                 and that of `{name}` is {own:#010x}\n  = help: give the design file that the board was built \
                 from, or load this one with `rowscan build --program`",
                self.port.name
            ),
            Err(Error::Unmapped(_)) => {
                say!("The board's bitstream is too old to say which design it holds.")
            }
            Err(error) => return Err(error.into()),
        }
        Ok(())
    }

    /// Writes the bytes that differ from what the board holds, and shows them.
    pub fn show(&mut self, lines: &[Vec<u8>], progress: &Progress, what: &str) -> Result<()> {
        let memory = &self.controller.design().memory;
        let (base, stride) = (memory.base(), memory.stride() as usize);
        let paged = self.pages.len() > 1;
        if paged {
            self.await_flip("flip_pending")?;
        }
        let held = self.pages.pop_front().unwrap_or_default();
        let runs = changed_runs(&held, lines, stride, LONGEST_GAP).into_iter();
        let runs = Vec::from_iter(runs.map(|(offset, bytes)| (base + offset as u32, bytes)));
        let (total, mut done) = (runs.iter().map(|run| run.1.len()).sum::<usize>(), 0);
        self.written += total;
        self.client.write_runs(&mut self.port, &runs, |bytes| {
            done += bytes;
            progress.set(format!("{what}: {} %", 100 * done / total));
        })?;
        self.pages.push_back(lines.to_vec());
        if paged {
            Located::find(self.controller.registers(), "flip")?.set(self, 1)?;
        }
        Ok(())
    }

    pub fn load_palette(&mut self, palette: &Palette) -> Result<()> {
        self.await_flip("palette_pending")?;
        let registers = self.controller.registers();
        write_palette(self, registers, palette)
    }

    fn await_flip(&mut self, field: &str) -> Result<()> {
        let pending = Located::find(self.controller.registers(), field)?;
        let frame = Duration::from_secs_f64(self.controller.design().traits.frame.0);
        let end = Instant::now() + self.timeout + 2 * frame;
        while pending.get(self)? == 1 {
            if Instant::now() > end {
                return Err(Error::Port("the board never flipped its pages".into()));
            }
        }
        Ok(())
    }

    /// Adds what a user can do about an error.
    pub fn explain(&self, error: anyhow::Error) -> anyhow::Error {
        let built = "that the board holds a bitstream built from this design file";
        match error.downcast_ref() {
            Some(Error::Timeout(_)) => anyhow!(
                "no reply on {} at {} baud\n  = help: check the port, and {built}",
                self.port.name,
                self.baud
            ),
            Some(Error::Unmapped(_)) => anyhow!("{error}\n  = help: check {built}"),
            _ => error,
        }
    }

    pub fn summary(&self) -> String {
        let (bytes, seconds) = (self.written, self.started.elapsed().as_secs_f64());
        let retries = match self.client.retries() {
            0 => String::new(),
            1 => ", with 1 retry".into(),
            count => format!(", with {count} retries"),
        };
        format!("Wrote {bytes} bytes in {seconds:.2} s{retries}.")
    }
}

impl Addressed for Board<'_> {
    fn read_bytes(&mut self, address: u32, count: usize) -> Result<Vec<u8>> {
        self.client.read(&mut self.port, address, count)
    }

    fn write_bytes(&mut self, address: u32, bytes: &[u8]) -> Result<()> {
        self.written += bytes.len();
        self.client.write(&mut self.port, address, bytes)
    }
}
