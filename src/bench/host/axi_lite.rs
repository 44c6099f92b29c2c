//! An AXI4-Lite master.

use super::{HostDriver, patience, read_words, words};
use crate::bench::{Bench, Error, Result};
use crate::design::Design;

/// A master with one access outstanding, which takes every answer at once.
pub struct AxiLite {
    patience: u64,
}

impl AxiLite {
    pub fn new(design: &Design) -> Self {
        Self {
            patience: patience(design),
        }
    }

    /// Offers each channel, given as its valid and ready, until it is taken. Then waits for the
    /// answer, given as its valid and response.
    fn access(
        &self,
        bench: &mut Bench,
        address: u32,
        channels: &[[&str; 2]],
        answer: [&str; 2],
    ) -> Result<u32> {
        let pins = |ports: &[&str; 2]| ports.map(|port| bench.pin(port));
        let mut offered: Vec<_> = channels.iter().map(pins).collect();
        let [answered, response] = pins(&answer);
        let end = bench.now() + self.patience;
        for &[valid, _] in &offered {
            bench.set(valid, 1);
        }
        while !offered.is_empty() || bench.get(answered) == 0 {
            if bench.now() >= end {
                return Err(Error::Timeout(format!("an answer from {address:#x}")));
            }
            let is_taken = |channel: &mut [_; 2]| bench.get(channel[1]) == 1;
            let taken: Vec<_> = offered.extract_if(.., is_taken).collect();
            bench.tick();
            for [valid, _] in taken {
                bench.set(valid, 0);
            }
        }
        let (response, data) = (bench.get(response), bench.get(bench.pin("s_axil_rdata")));
        bench.tick();
        match response {
            0 => Ok(data),
            _ => Err(Error::Unmapped(address)),
        }
    }
}

impl HostDriver for AxiLite {
    fn rest(&mut self, bench: &mut Bench) {
        for port in ["s_axil_awvalid", "s_axil_wvalid", "s_axil_arvalid"] {
            bench.set(bench.pin(port), 0);
        }
        for port in ["s_axil_bready", "s_axil_rready"] {
            bench.set(bench.pin(port), 1);
        }
    }

    fn write(&mut self, bench: &mut Bench, address: u32, bytes: &[u8]) -> Result<()> {
        let channels = [
            ["s_axil_awvalid", "s_axil_awready"],
            ["s_axil_wvalid", "s_axil_wready"],
        ];
        for (address, lanes, data) in words(address, bytes) {
            bench.set(bench.pin("s_axil_awaddr"), address);
            bench.set(bench.pin("s_axil_wstrb"), lanes);
            bench.set(bench.pin("s_axil_wdata"), data);
            self.access(bench, address, &channels, ["s_axil_bvalid", "s_axil_bresp"])?;
        }
        Ok(())
    }

    fn read(&mut self, bench: &mut Bench, address: u32, count: usize) -> Result<Vec<u8>> {
        let channels = [["s_axil_arvalid", "s_axil_arready"]];
        read_words(address, count, |address| {
            bench.set(bench.pin("s_axil_araddr"), address);
            self.access(bench, address, &channels, ["s_axil_rvalid", "s_axil_rresp"])
        })
    }
}
