//! What a panel model has measured, and what it objects to.

use std::collections::VecDeque;
use std::fmt;

use serde::Serialize;

use crate::design::reader::{Hertz, Seconds};

const KEPT_VIOLATIONS: usize = 100;
const KEPT_LINES: usize = 1 << 14;

/// Something at the pins that the panel's datasheet forbids.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Violation {
    /// When, in clocks.
    pub clock: u64,
    /// When, in seconds.
    pub seconds: f64,
    /// The rule that was broken.
    pub rule: &'static str,
    /// What happened.
    pub detail: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            clock,
            rule,
            detail,
            ..
        } = self;
        write!(
            f,
            "at {} (clock {clock}): {rule}: {detail}",
            Seconds(self.seconds)
        )
    }
}

/// A timing limit, and how near to it the pins came.
#[derive(Clone, Debug)]
pub struct Limit {
    pub rule: &'static str,
    pub bound: Seconds,
    /// Whether `bound` is the longest allowed, rather than the shortest.
    pub is_maximum: bool,
    /// The measurement nearest to the bound, or furthest past it, in clocks.
    pub worst: Option<u64>,
    bound_clocks: u64,
}

/// The dot with the most net DC in some span of time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct DcReading {
    /// Its mean voltage, as a share of the voltage on a driven dot of the selected row.
    pub share: f64,
    /// Its column electrode.
    pub column: usize,
    /// Its row electrode.
    pub row: usize,
}

impl fmt::Display for DcReading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.3} %", 100.0 * self.share)
    }
}

/// The net DC on passive glass.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Dc {
    /// The whole frames that have been measured.
    pub frames: u64,
    /// Over all of them.
    pub run: DcReading,
    /// The worst over [`Dc::SHORT`] frames, if there have been so many.
    #[serde(rename = "worst_1000_frames")]
    pub short: Option<DcReading>,
    /// The worst over [`Dc::LONG`], if so much time has passed.
    #[serde(rename = "worst_200_seconds")]
    pub long: Option<DcReading>,
}

impl Dc {
    pub const SHORT: u64 = 1000;
    pub const LONG: Seconds = Seconds(200.0);
}

/// A handle on one of a log's limits.
#[derive(Clone, Copy, Debug)]
pub struct LimitId(usize);

/// A panel model's record.
#[derive(Clone, Debug)]
pub struct Log {
    clock: Hertz,
    limits: Vec<Limit>,
    violations: Vec<Violation>,
    count: u64,
    lines: VecDeque<(u64, u32)>,
    pub(super) dc: Option<Dc>,
}

impl Log {
    pub fn new(clock: Hertz) -> Self {
        Self {
            clock,
            limits: Vec::new(),
            violations: Vec::new(),
            count: 0,
            lines: VecDeque::new(),
            dc: None,
        }
    }

    /// Declares a time that must be at least `bound`.
    pub fn at_least(&mut self, rule: &'static str, bound: Seconds) -> LimitId {
        self.limit(rule, bound, false, bound.clocks(self.clock))
    }

    /// Declares a time that must be at most `bound`.
    pub fn at_most(&mut self, rule: &'static str, bound: Seconds) -> LimitId {
        self.limit(
            rule,
            bound,
            true,
            (bound.0 * self.clock.0 * (1.0 + 1e-12)) as u64,
        )
    }

    fn limit(
        &mut self,
        rule: &'static str,
        bound: Seconds,
        is_maximum: bool,
        bound_clocks: u64,
    ) -> LimitId {
        self.limits.push(Limit {
            rule,
            bound,
            is_maximum,
            worst: None,
            bound_clocks,
        });
        LimitId(self.limits.len() - 1)
    }

    /// Records a time of `clocks` that ended at `now`, and objects if it breaks its limit.
    #[inline]
    pub fn measure(&mut self, id: LimitId, now: u64, clocks: u64) {
        let limit = &mut self.limits[id.0];
        let worse = |a: u64, b: u64| if limit.is_maximum { a > b } else { a < b };
        if limit.worst.is_none_or(|worst| worse(clocks, worst)) {
            limit.worst = Some(clocks);
        }
        if worse(clocks, limit.bound_clocks) {
            self.broken(id, now, clocks);
        }
    }

    /// Records the time from `then`, if there was one, to `now`.
    #[inline]
    pub fn since(&mut self, id: LimitId, now: u64, then: Option<u64>) {
        if let Some(then) = then {
            self.measure(id, now, now - then);
        }
    }

    #[cold]
    fn broken(&mut self, id: LimitId, now: u64, clocks: u64) {
        let Limit {
            rule,
            bound,
            is_maximum,
            ..
        } = self.limits[id.0];
        let side = if is_maximum { "most" } else { "least" };
        let time = self.seconds(clocks);
        self.violate(
            now,
            rule,
            format_args!("{time}, and must be at {side} {bound}"),
        );
    }

    /// Objects to something other than a time.
    #[cold]
    pub fn violate(&mut self, now: u64, rule: &'static str, detail: impl fmt::Display) {
        self.count += 1;
        if self.violations.len() < KEPT_VIOLATIONS {
            let (seconds, detail) = (self.seconds(now).0, detail.to_string());
            self.violations.push(Violation {
                clock: now,
                seconds,
                rule,
                detail,
            });
        }
    }

    /// Records that `line`, counted from 0, reached the glass.
    pub fn scanned(&mut self, now: u64, line: u32) {
        if self.lines.len() == KEPT_LINES {
            self.lines.pop_front();
        }
        self.lines.push_back((now, line));
    }

    pub fn seconds(&self, clocks: u64) -> Seconds {
        self.clock.time_of(clocks)
    }

    pub fn clocks(&self, time: Seconds) -> u64 {
        time.clocks(self.clock)
    }

    /// The net DC so far, if the glass is of a kind whose dots see the drive.
    pub fn dc(&self) -> Option<Dc> {
        self.dc
    }

    pub fn limits(&self) -> &[Limit] {
        &self.limits
    }

    /// The first hundred violations.
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// How many there were in all.
    pub fn violation_count(&self) -> u64 {
        self.count
    }

    /// The latest lines to reach the glass, as (clock, line), oldest first.
    pub fn lines(&self) -> &VecDeque<(u64, u32)> {
        &self.lines
    }
}
