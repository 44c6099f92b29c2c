//! A host's pins on a 6800 or 8080 bus.

use crate::bench::{Bench, Error, Result};
use crate::design::Design;
use crate::design::host::{BusTiming, Pacing, Strobes};
use crate::design::reader::Seconds;

/// Makes bus cycles as short as a timing allows. Data is wrong until its set-up time, and
/// everything changes in the very clock in which the strobe ends.
pub struct Pins {
    intel: bool,
    /// Clocks from the start of a cycle.
    strobe_at: u64,
    data_at: u64,
    sample_at: u64,
    end_at: u64,
    cycle: u64,
}

impl Pins {
    pub fn new(design: &Design, timing: BusTiming) -> Self {
        let at_least = |time: Seconds| time.clocks(design.clock);
        let at_most = |time: Seconds| (time.0 * design.clock.0 + 1e-6) as u64;
        let strobe_at = at_most(timing.address_setup);
        let end_at = strobe_at + at_least(timing.strobe);
        Self {
            intel: design.host.bus.pacing() == Pacing::Cycle(Strobes::ReadAndWrite),
            strobe_at,
            data_at: end_at.saturating_sub(at_most(timing.data_setup).max(1)),
            sample_at: (strobe_at + at_most(timing.read_delay)).min(end_at),
            end_at,
            cycle: at_least(timing.cycle),
        }
    }

    /// Ends any strobe, and deselects the core.
    pub fn rest(&self, bench: &mut Bench) {
        let levels = [
            ("bus_e", 0),
            ("bus_wr_n", 1),
            ("bus_rd_n", 1),
            ("bus_cs_n", 1),
        ];
        for (port, level) in levels {
            if let Some(pin) = bench.find(port) {
                bench.set(pin, level);
            }
        }
    }

    /// One write cycle.
    pub fn write(&self, bench: &mut Bench, rs: bool, data: u8) {
        let start = self.begin(bench, rs, false, !data);
        bench.run((start + self.data_at).saturating_sub(bench.now()));
        bench.set(bench.pin("bus_d_i"), data.into());
        self.end(bench, start, rs, !data);
    }

    /// One read cycle. It is an error if the core does not drive the bus.
    pub fn read(&self, bench: &mut Bench, rs: bool) -> Result<u8> {
        let start = self.begin(bench, rs, true, 0xff);
        bench.run(self.sample_at - self.strobe_at);
        let [data, driven] = ["bus_d_o", "bus_d_oe"].map(|port| bench.get(bench.pin(port)));
        self.end(bench, start, rs, 0xff);
        match driven {
            1 => Ok(data as u8),
            _ => Err(Error::Timeout("the core to drive the bus".into())),
        }
    }

    /// Runs to the start of the strobe, and returns the cycle's first clock.
    fn begin(&self, bench: &mut Bench, rs: bool, read: bool, data: u8) -> u64 {
        let start = bench.now();
        let levels = [("bus_cs_n", false), ("bus_rs", rs), ("bus_rw", read)];
        for (port, level) in levels {
            if let Some(pin) = bench.find(port) {
                bench.set(pin, level.into());
            }
        }
        bench.set(bench.pin("bus_d_i"), data.into());
        bench.run(self.strobe_at);
        let (port, level) = match (self.intel, read) {
            (false, _) => ("bus_e", 1),
            (true, false) => ("bus_wr_n", 0),
            (true, true) => ("bus_rd_n", 0),
        };
        bench.set(bench.pin(port), level);
        start
    }

    fn end(&self, bench: &mut Bench, start: u64, rs: bool, data: u8) {
        bench.run((start + self.end_at).saturating_sub(bench.now()));
        self.rest(bench);
        bench.set(bench.pin("bus_rs"), (!rs).into());
        bench.set(bench.pin("bus_d_i"), data.into());
        bench.run((start + self.cycle).saturating_sub(bench.now()));
    }
}
