//! The index/data protocol of the 6800 and 8080 buses.

use super::parallel::Pins;
use super::polled::Link;
use crate::bench::{Bench, Result};
use crate::design::Design;
use crate::design::host::BusTiming;

/// The clocks from one cycle's start to that of a data read, in which the core fetches the byte.
const FETCH_CLOCKS: u64 = 32;

/// A host whose cycles are as short as the design allows.
pub struct Indexed {
    pub pins: Pins,
    cycle: u64,
}

impl Indexed {
    pub fn new(design: &Design) -> Self {
        let cycle = design.host.byte_clocks.unwrap_or(FETCH_CLOCKS);
        Self {
            pins: Pins::new(design, BusTiming::indexed(design.clock, cycle)),
            cycle,
        }
    }

    /// Sends an address in as few bytes as hold it.
    pub fn index(&self, bench: &mut Bench, address: u32) {
        let skipped = (address.leading_zeros() as usize / 8).min(3);
        for &byte in &address.to_be_bytes()[skipped..] {
            self.pins.write(bench, false, byte);
        }
    }
}

impl Link for Indexed {
    fn rest(&self, bench: &mut Bench) {
        self.pins.rest(bench);
    }

    fn status(&self, bench: &mut Bench) -> Result<u8> {
        self.pins.read(bench, false)
    }

    fn write(&self, bench: &mut Bench, address: u32, bytes: &[u8]) {
        self.index(bench, address);
        for &byte in bytes {
            self.pins.write(bench, true, byte);
        }
    }

    fn read(&self, bench: &mut Bench, address: u32, count: usize) -> Result<Vec<u8>> {
        self.index(bench, address);
        let read = |_| {
            bench.run(FETCH_CLOCKS.saturating_sub(self.cycle));
            self.pins.read(bench, true)
        };
        (0..count).map(read).collect()
    }
}
