//! Shift-register row and column drivers, with their timing limits.

use std::collections::VecDeque;

use crate::bench::panel::{LimitId, Log};
use crate::design::panel::passive::{Glass, Limits};

/// The levels of the pins that have timing limits.
#[derive(Clone, Copy, Default)]
pub struct Levels {
    pub flm: bool,
    pub cl1: bool,
    /// The column latch, which on a stock module is CL1.
    pub load: bool,
    pub cl2: bool,
    pub data: u32,
}

/// When each thing last happened.
#[derive(Default)]
struct Times {
    cl2_rose: Option<u64>,
    cl2_fell: Option<u64>,
    data: Option<u64>,
    cl1_rose: Option<u64>,
    cl1_fell: Option<u64>,
    load_rose: Option<u64>,
    load_fell: Option<u64>,
    flm: Option<u64>,
}

struct Rules {
    cl2_high: LimitId,
    cl2_low: LimitId,
    data_setup: LimitId,
    data_hold: LimitId,
    cl1_high: LimitId,
    before_latch: LimitId,
    after_latch: LimitId,
    flm_setup: LimitId,
    flm_hold: LimitId,
}

/// The drivers. At power-up the row register holds ones, the worst that it could.
pub struct Drivers {
    shape: Glass,
    rules: Rules,
    was: Levels,
    times: Times,
    /// The column register, as a ring of the groups of data that it holds.
    groups: Vec<u32>,
    oldest: usize,
    shifted: usize,
    /// For each 1 in the row register, the count of CL1 pulses at which it came in. Oldest first.
    ones: VecDeque<u64>,
    pulses: u64,
}

impl Drivers {
    pub fn new(shape: Glass, limits: &Limits, log: &mut Log) -> Self {
        let rows = u64::from(shape.rows());
        Self {
            shape,
            rules: Rules {
                cl2_high: log.at_least("CL2 high", limits.cl2_high),
                cl2_low: log.at_least("CL2 low", limits.cl2_low),
                data_setup: log.at_least("data setup", limits.data_setup),
                data_hold: log.at_least("data hold", limits.data_hold),
                cl1_high: log.at_least("latch pulse high", limits.cl1_high),
                before_latch: log.at_least("CL2 to latch pulse", limits.cl_gap),
                after_latch: log.at_least("latch pulse to CL2", limits.cl_gap),
                flm_setup: log.at_least("FLM setup", limits.flm_setup),
                flm_hold: log.at_least("FLM hold", limits.flm_hold),
            },
            was: Levels::default(),
            times: Times::default(),
            groups: vec![0; (shape.columns() / shape.data_bits) as usize],
            oldest: 0,
            shifted: 0,
            ones: (1..=rows).collect(),
            pulses: rows,
        }
    }

    /// The rows whose bit of the row register is 1.
    pub fn rows(&self) -> impl Iterator<Item = usize> {
        self.ones.iter().map(|came| (self.pulses - came) as usize)
    }

    /// Takes the pins' new levels. Without `timed`, no time that spans this moment is judged.
    #[inline]
    pub fn observe(&mut self, now: u64, is: Levels, timed: bool, log: &mut Log) {
        let was = std::mem::replace(&mut self.was, is);
        let (rules, times) = (&self.rules, &mut self.times);
        let mut since = |rule, then: Option<u64>| {
            if let (true, Some(then)) = (timed, then) {
                log.measure(rule, now, now - then);
            }
        };
        if was.cl2 && !is.cl2 {
            since(rules.cl2_high, times.cl2_rose);
            since(rules.data_setup, times.data);
            times.cl2_fell = Some(now);
            self.groups[self.oldest] = was.data;
            self.oldest = (self.oldest + 1) % self.groups.len();
            self.shifted += 1;
        }
        if was.cl1 && !is.cl1 {
            since(rules.cl1_high, times.cl1_rose);
            since(rules.flm_setup, times.flm);
            times.cl1_fell = Some(now);
            self.pulses += 1;
            let rows = u64::from(self.shape.rows());
            self.ones.pop_front_if(|came| self.pulses - *came >= rows);
            if was.flm {
                self.ones.push_back(self.pulses);
            }
        }
        if was.load && !is.load {
            since(rules.cl1_high, times.load_rose);
            times.load_fell = Some(now);
        }
        if !was.cl1 && is.cl1 {
            times.cl1_rose = Some(now);
        }
        if !was.load && is.load {
            since(
                rules.before_latch,
                if is.cl2 { Some(now) } else { times.cl2_fell },
            );
            times.load_rose = Some(now);
        }
        if !was.cl2 && is.cl2 {
            since(rules.cl2_low, times.cl2_fell);
            since(
                rules.after_latch,
                if is.load { Some(now) } else { times.load_fell },
            );
            times.cl2_rose = Some(now);
        }
        if was.data != is.data {
            since(rules.data_hold, times.cl2_fell);
            times.data = Some(now);
        }
        if was.flm != is.flm {
            since(rules.flm_hold, times.cl1_fell);
            times.flm = Some(now);
        }
        if !timed {
            self.times = Times::default();
        }
    }

    /// Copies the column register to `columns`. If it is `seen`, all of it must be new.
    pub fn latch(&mut self, now: u64, columns: &mut [u8], seen: bool, log: &mut Log) {
        let (shifted, count) = (std::mem::take(&mut self.shifted), self.groups.len());
        if seen && shifted != count {
            let detail = format_args!("{shifted} pulses of CL2, and a line has {count}");
            log.violate(now, "line length", detail);
        }
        let (width, mut x) = (self.shape.data_bits, 0);
        for half in 0..self.shape.halves {
            let (newer, older) = self.groups.split_at(self.oldest);
            for group in older.iter().chain(newer) {
                let mut bit = (half + 1) * width;
                while bit > half * width {
                    bit -= 1;
                    columns[x] = (group >> bit) as u8 & 1;
                    x += 1;
                }
            }
        }
    }
}
