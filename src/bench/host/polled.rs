//! A host on a link that cannot wait, which reads the status to learn how its accesses went.

use super::{HostDriver, Splitter, patience};
use crate::bench::{Bench, Error, Result};
use crate::design::Design;

/// The bits of the status byte.
pub const BUSY: u8 = 0x80;
pub const OVERRUN: u8 = 0x40;
pub const BUS_ERROR: u8 = 0x20;
pub const ERASING: u8 = 0x01;

/// The status register's address, and the bytes that clear its `overrun` and `bus_error`.
const CLEAR: (u32, [u8; 2]) = (0x04, [0x40, 0x01]);

/// Transfers at the link's full speed, with no regard for the core's state.
pub trait Link {
    fn rest(&self, bench: &mut Bench);
    fn status(&self, bench: &mut Bench) -> Result<u8>;
    fn write(&self, bench: &mut Bench, address: u32, bytes: &[u8]);
    fn read(&self, bench: &mut Bench, address: u32, count: usize) -> Result<Vec<u8>>;
}

/// Never sends more than the buffer holds before it has seen it empty.
pub struct Polled<L> {
    link: L,
    splitter: Splitter,
    memory_base: u32,
    patience: u64,
}

impl<L: Link> Polled<L> {
    pub fn new(design: &Design, link: L) -> Self {
        let depth = design.host.buffer_depth(design.memory.erase_stall());
        Self {
            link,
            splitter: Splitter::new(design, depth as usize - 4),
            memory_base: design.memory.base(),
            patience: patience(design) + 64 * u64::from(depth),
        }
    }

    /// Reads the status until these bits are low.
    fn wait(&self, bench: &mut Bench, bits: u8) -> Result<u8> {
        let end = bench.now() + self.patience;
        loop {
            let late = bench.now() > end;
            match self.link.status(bench)? {
                status if status & bits == 0 => return Ok(status),
                _ if late => return Err(Error::Timeout("the core to catch up".into())),
                _ => {}
            }
        }
    }

    /// Waits for the transfer to `address`, and reports and clears any error.
    fn finish(&self, bench: &mut Bench, address: u32) -> Result<()> {
        let status = self.wait(bench, BUSY)?;
        if status & (OVERRUN | BUS_ERROR) == 0 {
            return Ok(());
        }
        self.link.write(bench, CLEAR.0, &CLEAR.1);
        self.wait(bench, BUSY)?;
        Err(match status & OVERRUN {
            0 => Error::Unmapped(address),
            _ => Error::Overrun,
        })
    }
}

impl<L: Link> HostDriver for Polled<L> {
    fn rest(&mut self, bench: &mut Bench) {
        self.link.rest(bench);
    }

    fn write(&mut self, bench: &mut Bench, address: u32, bytes: &[u8]) -> Result<()> {
        for (address, range) in self.splitter.pieces(address, bytes.len()) {
            self.link.write(bench, address, &bytes[range]);
            self.finish(bench, address)?;
        }
        Ok(())
    }

    fn read(&mut self, bench: &mut Bench, address: u32, count: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        for (address, range) in self.splitter.pieces(address, count) {
            if address >= self.memory_base {
                self.wait(bench, BUSY | ERASING)?;
            }
            bytes.extend(self.link.read(bench, address, range.len())?);
            self.finish(bench, address)?;
        }
        Ok(bytes)
    }
}
