//! rust-hdl's own simulation of the structs, which owes nothing to the lowering.

use rust_hdl_core::block::Block;

use super::{Engine, Trace, Watch};
use crate::hdl::prelude::Domain;
use crate::hdl::{Assembly, Pin};

/// Far more passes than the deepest logic needs, as each pass moves a value one block on.
const MOST_PASSES: usize = 10_000;

/// Calls each block's `update` until nothing changes, twice a clock. Slow, and plainly right.
///
/// # Panics
/// If the logic never settles. An assembly that lowers has no loop, and always does.
pub struct Reference {
    top: Assembly,
    watch: Watch,
    reset: bool,
    settled: bool,
    /// The traced pins as last recorded.
    recorded: Option<Vec<u32>>,
}

impl Reference {
    /// Simulates `top`, whose pins are those of its netlist.
    pub fn new(top: Assembly, watch: &Watch) -> Self {
        Self {
            top,
            watch: watch.clone(),
            reset: false,
            settled: false,
            recorded: None,
        }
    }

    fn settle(&mut self, clk: bool) {
        let rst = self.reset;
        self.top.set_clock(Domain { clk, rst });
        let settles = (0..MOST_PASSES).any(|_| {
            self.top.update_all();
            !self.top.has_changed()
        });
        assert!(settles, "the design has a combinational loop");
        self.settled = true;
    }

    fn values(&self, pins: &[Pin]) -> Vec<u32> {
        pins.iter().map(|&pin| self.top.get(pin)).collect()
    }

    fn record(&mut self, time: u32, trace: &mut Trace) {
        let values = self.values(&self.watch.traced);
        if self.recorded.as_ref() != Some(&values) {
            trace.push(time, &values);
            self.recorded = Some(values);
        }
    }
}

impl Engine for Reference {
    fn set(&mut self, pin: Pin, value: u32) {
        let is_clock = self.top.is_host_clock(pin);
        if is_clock && !self.settled {
            self.settle(false);
        }
        self.top.set(pin, value);
        self.settled = false;
        if is_clock {
            self.settle(false);
        }
    }

    fn set_reset(&mut self, reset: bool) {
        self.reset = reset;
        self.settled = false;
    }

    fn get(&mut self, pin: Pin) -> u32 {
        if !self.settled {
            self.settle(false);
        }
        self.top.get(pin)
    }

    fn run(&mut self, clocks: u64, trace: &mut Trace) -> u64 {
        trace.clear(self.watch.traced.len());
        self.settle(false);
        self.record(0, trace);
        let asleep = self.values(&self.watch.wake);
        let mut time = 0;
        loop {
            self.settle(true);
            time += 1;
            self.record(time, trace);
            let woken = self.values(&self.watch.wake) != asleep;
            if woken || trace.is_full() || time == super::one_run(clocks) {
                return time.into();
            }
            self.settle(false);
        }
    }
}
