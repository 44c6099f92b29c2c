//! Masters of the two buses that hold a word's access until its answer: Wishbone and native.

use super::{HostDriver, patience, read_words, words};
use crate::bench::{Bench, Error, Result};
use crate::design::Design;

/// The names of a bus's ports.
pub struct Ports {
    /// All are high during an access.
    request: &'static [&'static str],
    /// Write, address, lanes and data.
    access: [&'static str; 4],
    /// Any of them ends the access.
    answers: &'static [&'static str],
    error: &'static str,
    read_data: &'static str,
}

pub const NATIVE: Ports = Ports {
    request: &["mem_valid"],
    access: ["mem_write", "mem_addr", "mem_sel", "mem_wdata"],
    answers: &["mem_ready"],
    error: "mem_error",
    read_data: "mem_rdata",
};

pub const WISHBONE: Ports = Ports {
    request: &["wb_cyc", "wb_stb"],
    access: ["wb_we", "wb_adr", "wb_sel", "wb_dat_w"],
    answers: &["wb_ack", "wb_err"],
    error: "wb_err",
    read_data: "wb_dat_r",
};

/// A master that starts each access in the clock after the last one's answer.
pub struct Master {
    ports: Ports,
    patience: u64,
}

impl Master {
    pub fn new(design: &Design, ports: Ports) -> Self {
        Self {
            ports,
            patience: patience(design),
        }
    }

    fn request(&self, bench: &mut Bench, level: u32) {
        for port in self.ports.request {
            bench.set(bench.pin(port), level);
        }
    }

    fn access(&self, bench: &mut Bench, address: u32, write: Option<(u32, u32)>) -> Result<u32> {
        let (lanes, data) = write.unwrap_or((0xf, 0));
        let values = [write.is_some().into(), address / 4, lanes, data];
        for (port, value) in self.ports.access.into_iter().zip(values) {
            bench.set(bench.pin(port), value);
        }
        self.request(bench, 1);
        let answers: Vec<_> = self.ports.answers.iter().map(|p| bench.pin(p)).collect();
        let end = bench.now() + self.patience;
        while answers.iter().all(|&pin| bench.get(pin) == 0) {
            if bench.now() >= end {
                self.request(bench, 0);
                bench.tick();
                return Err(Error::Timeout(format!("an answer from {address:#x}")));
            }
            bench.tick();
        }
        let [error, data] =
            [self.ports.error, self.ports.read_data].map(|port| bench.get(bench.pin(port)));
        bench.tick();
        self.request(bench, 0);
        match error {
            0 => Ok(data),
            _ => Err(Error::Unmapped(address)),
        }
    }
}

impl HostDriver for Master {
    fn rest(&mut self, bench: &mut Bench) {
        self.request(bench, 0);
    }

    fn write(&mut self, bench: &mut Bench, address: u32, bytes: &[u8]) -> Result<()> {
        for (address, lanes, data) in words(address, bytes) {
            self.access(bench, address, Some((lanes, data)))?;
        }
        Ok(())
    }

    fn read(&mut self, bench: &mut Bench, address: u32, count: usize) -> Result<Vec<u8>> {
        read_words(address, count, |address| self.access(bench, address, None))
    }
}
