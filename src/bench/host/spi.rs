//! An SPI master.

use super::polled::Link;
use crate::bench::{Bench, Result};
use crate::design::Design;

const WRITE: u8 = 0x02;
const READ: u8 = 0x0b;
const STATUS: u8 = 0x05;

/// A master at the design's fastest SCK, with no gap between bytes.
pub struct Spi {
    period: u64,
    /// Whether SCK idles high, as in mode 3.
    pub idles_high: bool,
}

impl Spi {
    /// In mode 0.
    pub fn new(design: &Design) -> Self {
        Self {
            period: design.host.byte_clocks.unwrap_or(64) / 8,
            idles_high: false,
        }
    }

    /// Lowers chip select, a period after it last rose and a period before SCK first does.
    pub fn select(&self, bench: &mut Bench) {
        bench.run(self.period);
        bench.set(bench.pin("spi_cs_n"), 0);
        bench.run(self.period / 2);
    }

    /// Exchanges the top `bits` of a byte.
    pub fn shift(&self, bench: &mut Bench, byte: u8, bits: u32) -> u8 {
        let [sck, mosi, miso] = ["spi_sck", "spi_mosi", "spi_miso"].map(|port| bench.pin(port));
        (0..bits).fold(0, |taken, k| {
            bench.set(sck, 0);
            bench.set(mosi, u32::from(byte >> (7 - k)) & 1);
            bench.run(self.period.div_ceil(2));
            let bit = bench.get(miso) as u8;
            bench.set(sck, 1);
            bench.run(self.period / 2);
            (taken << 1) | bit
        })
    }

    /// One whole transfer.
    pub fn transfer(&self, bench: &mut Bench, bytes: &[u8]) -> Vec<u8> {
        self.select(bench);
        let taken = bytes.iter().map(|&b| self.shift(bench, b, 8)).collect();
        self.rest(bench);
        taken
    }
}

impl Link for Spi {
    fn rest(&self, bench: &mut Bench) {
        bench.set(bench.pin("spi_sck"), self.idles_high.into());
        bench.set(bench.pin("spi_cs_n"), 1);
    }

    fn status(&self, bench: &mut Bench) -> Result<u8> {
        Ok(self.transfer(bench, &[STATUS, 0])[1])
    }

    fn write(&self, bench: &mut Bench, address: u32, bytes: &[u8]) {
        self.transfer(
            bench,
            &[&[WRITE][..], &address.to_be_bytes(), bytes].concat(),
        );
    }

    fn read(&self, bench: &mut Bench, address: u32, count: usize) -> Result<Vec<u8>> {
        let out = [&[READ][..], &address.to_be_bytes(), &vec![0; count + 1]].concat();
        Ok(self.transfer(bench, &out).split_off(6))
    }
}
