//! A chain of HD44100-style segment drivers: a shift register and a latch.

use std::collections::VecDeque;

use crate::bench::panel::{LimitId, Log};
use crate::design::panel::character::SerialLimits;

/// A pin, and when it last rose and fell.
#[derive(Clone, Copy, Default)]
struct Line {
    high: bool,
    rose: Option<u64>,
    fell: Option<u64>,
}

impl Line {
    /// Takes a level, and returns it if it is new.
    fn set(&mut self, now: u64, high: bool) -> Option<bool> {
        (std::mem::replace(&mut self.high, high) != high).then(|| {
            *if high { &mut self.rose } else { &mut self.fell } = Some(now);
            high
        })
    }
}

pub struct Chain {
    data: Line,
    shift: Line,
    latch: Line,
    /// The oldest dot, which is the leftmost, is in front.
    register: VecDeque<bool>,
    shifted: usize,
    cycle: LimitId,
    shift_high: LimitId,
    shift_low: LimitId,
    latch_high: LimitId,
    latch_setup: LimitId,
    data_setup: LimitId,
    data_hold: LimitId,
    delay: LimitId,
}

impl Chain {
    pub fn new(segments: usize, limits: &SerialLimits, log: &mut Log) -> Self {
        Self {
            data: Line::default(),
            shift: Line::default(),
            latch: Line::default(),
            register: vec![false; segments].into(),
            shifted: 0,
            cycle: log.at_least("CL2 cycle", limits.cycle),
            shift_high: log.at_least("CL2 high", limits.pulse),
            shift_low: log.at_least("CL2 low", limits.pulse),
            latch_high: log.at_least("CL1 high", limits.pulse),
            latch_setup: log.at_least("CL2 to CL1", limits.latch_setup),
            data_setup: log.at_least("data setup", limits.data_setup),
            data_hold: log.at_least("data hold", limits.data_hold),
            delay: log.at_most("CL1 to M and commons", limits.polarity_delay),
        }
    }

    /// Forgets the line and the pulses that were under way.
    pub fn restart(&mut self) {
        (self.data, self.shift, self.latch) = Default::default();
        self.shifted = 0;
    }

    /// Takes the levels of D, CL2 and CL1. Returns whether the latch has loaded `outputs`.
    pub fn observe(&mut self, now: u64, pins: &[u32], outputs: &mut [bool], log: &mut Log) -> bool {
        let since = |log: &mut Log, limit, then: Option<u64>| {
            if let Some(then) = then {
                log.measure(limit, now, now - then);
            }
        };
        let before = self.shift;
        match self.shift.set(now, pins[1] != 0) {
            Some(true) => since(log, self.shift_low, before.fell),
            Some(false) => {
                since(log, self.shift_high, before.rose);
                since(log, self.cycle, before.fell);
                since(log, self.data_setup, self.data.rose.max(self.data.fell));
                self.register.pop_front();
                self.register.push_back(self.data.high);
                self.shifted += 1;
            }
            None => {}
        }
        if self.data.set(now, pins[0] != 0).is_some() {
            since(log, self.data_hold, self.shift.fell);
        }
        let edge = self.latch.set(now, pins[2] != 0);
        if self.latch.high && self.shift.high {
            log.violate(now, "CL1 apart from CL2", "both are high");
        }
        match edge {
            Some(true) => since(log, self.latch_setup, self.shift.fell),
            Some(false) => {
                since(log, self.latch_high, self.latch.rose);
                let (shifted, wanted) = (std::mem::take(&mut self.shifted), outputs.len());
                if shifted != wanted {
                    let detail = format_args!("{shifted} dots were shifted for {wanted} segments");
                    log.violate(now, "dots in a line", detail);
                }
                outputs.copy_from_slice(self.register.make_contiguous());
            }
            None => {}
        }
        edge == Some(false)
    }

    /// M or the commons have changed, which must follow a fall of CL1 closely.
    pub fn followed(&self, now: u64, log: &mut Log) {
        log.measure(self.delay, now, now - self.latch.fell.unwrap_or(0));
    }
}
