//! A master on the native port.

use super::{HostDriver, patience, read_words, words};
use crate::bench::{Bench, Error, Result};
use crate::design::Design;

pub struct Native {
    patience: u64,
}

impl Native {
    pub fn new(design: &Design) -> Self {
        Self {
            patience: patience(design),
        }
    }

    fn access(&self, bench: &mut Bench, address: u32, write: Option<(u32, u32)>) -> Result<u32> {
        let (lanes, data) = write.unwrap_or_default();
        let inputs = [
            ("mem_valid", 1),
            ("mem_write", write.is_some().into()),
            ("mem_addr", address / 4),
            ("mem_sel", lanes),
            ("mem_wdata", data),
        ];
        for (port, value) in inputs {
            bench.set(bench.pin(port), value);
        }
        bench.wait(bench.pin("mem_ready"), 1, self.patience)?;
        let [error, data] = ["mem_error", "mem_rdata"].map(|port| bench.get(bench.pin(port)));
        bench.run(1);
        bench.set(bench.pin("mem_valid"), 0);
        match error {
            0 => Ok(data),
            _ => Err(Error::Unmapped(address)),
        }
    }
}

impl HostDriver for Native {
    fn rest(&mut self, bench: &mut Bench) {
        bench.set(bench.pin("mem_valid"), 0);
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
