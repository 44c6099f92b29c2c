//! A digest of all that a test sees of the pins.

use rowscan::engine::{Compiled, Engine, Trace};
use rowscan::hdl::Pin;

/// An engine that logs, at its end, a digest of every value that it gave and of when it gave it.
pub struct Witness {
    engine: Compiled,
    clock: u64,
    digest: u64,
}

impl Witness {
    pub fn new(engine: Compiled) -> Self {
        Self {
            engine,
            clock: 0,
            digest: 1,
        }
    }

    fn note(&mut self, value: u64) {
        let mixed = (self.digest ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.digest = mixed ^ (mixed >> 32);
    }
}

impl Drop for Witness {
    fn drop(&mut self) {
        super::log("digest", &format!("{:x}", self.digest));
        if let Some((_, assertion)) = self.engine.broken_assertion() {
            super::log("assertion", &assertion);
        }
    }
}

impl Engine for Witness {
    fn set(&mut self, pin: Pin, value: u32) {
        self.engine.set(pin, value);
    }

    fn set_reset(&mut self, reset: bool) {
        self.engine.set_reset(reset);
    }

    fn get(&mut self, pin: Pin) -> u32 {
        let value = self.engine.get(pin);
        self.note((self.clock << 32) | u64::from(value));
        value
    }

    fn run(&mut self, clocks: u64, trace: &mut Trace) -> u64 {
        let ran = self.engine.run(clocks, trace);
        for (time, row) in trace.rows() {
            self.note(self.clock + u64::from(time));
            for &value in row {
                self.note(value as u64);
            }
        }
        self.clock += ran;
        ran
    }

    fn broken_assertion(&self) -> Option<(u64, String)> {
        self.engine.broken_assertion()
    }

    fn broken_assumption(&self) -> Option<(u64, String)> {
        self.engine.broken_assumption()
    }

    fn reached(&self) -> Vec<bool> {
        self.engine.reached()
    }
}
