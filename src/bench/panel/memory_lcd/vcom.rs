//! The common electrode, which must keep alternating or DC builds up in the glass.

use crate::bench::panel::{LimitId, Log};
use crate::design::panel::memory_lcd::Limits;
use crate::design::reader::Hertz;

/// The share of its time by which one polarity may lead, beyond one longest period.
const TOLERATED_BIAS: f64 = 0.01;

/// Times the inversions while DISP is high.
pub struct Vcom {
    shortest: LimitId,
    longest: LimitId,
    longest_clocks: u64,
    /// When DISP rose, while it is high.
    lit_at: Option<u64>,
    /// When the present polarity began, or when it was last found overdue.
    since: u64,
    /// That was an inversion, so the period is a whole one.
    whole: bool,
    /// How much longer the present polarity has lasted than the other.
    lead: i64,
    pub inversions: u64,
}

impl Vcom {
    pub fn new(log: &mut Log, limits: &Limits, clock: Hertz) -> Self {
        let longest = limits.min_vcom_rate.period();
        Self {
            shortest: log.at_least("shortest VCOM polarity", limits.max_vcom_rate.period()),
            longest: log.at_most("longest VCOM polarity", longest),
            longest_clocks: longest.clocks(clock),
            lit_at: None,
            since: 0,
            whole: false,
            lead: 0,
            inversions: 0,
        }
    }

    pub fn light(&mut self, log: &mut Log, now: u64, lit: bool) {
        self.advance(log, now);
        self.lit_at = lit.then_some(now);
        (self.since, self.whole, self.lead) = (now, false, 0);
    }

    /// VCOM starts: the wait for its first inversion counts from here.
    pub fn start(&mut self, now: u64) {
        if !self.whole {
            self.since = now;
        }
    }

    pub fn invert(&mut self, log: &mut Log, now: u64) {
        let Some(lit_at) = self.lit_at else { return };
        let lasted = now - self.since;
        log.measure(self.longest, now, lasted);
        if self.whole {
            log.measure(self.shortest, now, lasted);
            self.lead = -(self.lead + lasted as i64);
        }
        let allowed = self.longest_clocks as f64 + (now - lit_at) as f64 * TOLERATED_BIAS;
        if self.lead.abs() as f64 > allowed {
            let lead = log.seconds(self.lead.unsigned_abs());
            log.violate(
                now,
                "DC balance",
                format_args!("one polarity leads by {lead}"),
            );
            self.lead = 0;
        }
        (self.since, self.whole) = (now, true);
        self.inversions += 1;
    }

    pub fn advance(&mut self, log: &mut Log, now: u64) {
        if self.lit_at.is_some() && now - self.since > self.longest_clocks {
            log.measure(self.longest, now, now - self.since);
            (self.since, self.whole) = (now, false);
        }
    }
}
