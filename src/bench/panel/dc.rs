//! The net voltage on every dot of passive glass, over short times and long.

use std::collections::VecDeque;
use std::fmt;

use super::log::{Dc, DcReading, Log};
use crate::design::reader::Seconds;

/// The same net voltage in this many rounds running is DC, and no longer a change of picture.
const STEADY_ROUNDS: u32 = 24;

// What glass will bear, as shares of the drive voltage. No datasheet gives these.
const SHORT_LIMIT: f64 = 0.03;
const LONG_LIMIT: f64 = 0.0005;
/// The short window moves on in this many steps, and so does the long.
const SHORT_STEPS: usize = 25;
const LONG_STEPS: usize = 10;
/// A few frames that are far longer than the rest cannot cancel, and are not held against a drive.
const LONE_FRAMES: u64 = 8;

/// Each electrode's voltage, in units of its own amplitude, integrated over clocks.
///
/// A selected row is at S and any other at zero, a column is at -D if driven and +D if not, and the
/// polarity turns both over. S / D is the root of the number of rows, the best bias. A dot has the
/// voltage between its row and its column, so these sums give that of every dot.
#[derive(Clone, Debug, PartialEq)]
pub struct Charge {
    pub rows: Vec<i64>,
    /// With the sign that adds to a row's.
    pub columns: Vec<i64>,
    /// The clock up to which they have been summed.
    pub clock: u64,
}

impl Charge {
    pub fn new(rows: usize, columns: usize) -> Self {
        Self {
            rows: vec![0; rows],
            columns: vec![0; columns],
            clock: 0,
        }
    }

    /// What has been gained since `earlier`, and in how many clocks.
    #[must_use]
    pub fn since(&self, earlier: &Self) -> Self {
        let less = |now: &[i64], then: &[i64]| now.iter().zip(then).map(|(a, b)| a - b).collect();
        Self {
            rows: less(&self.rows, &earlier.rows),
            columns: less(&self.columns, &earlier.columns),
            clock: self.clock - earlier.clock,
        }
    }

    /// A dot's sum, in clocks at the drive voltage S + D.
    pub fn dot(&self, column: usize, row: usize) -> f64 {
        let bias = (self.rows.len() as f64).sqrt();
        (bias * self.rows[row] as f64 + self.columns[column] as f64) / (bias + 1.0)
    }

    /// The dot whose mean voltage is furthest from zero.
    pub fn worst(&self) -> DcReading {
        let ends = |sums: &[i64]| {
            let (mut least, mut most) = (0, 0);
            for (k, &sum) in sums.iter().enumerate() {
                least = if sum < sums[least] { k } else { least };
                most = if sum > sums[most] { k } else { most };
            }
            [least, most]
        };
        let (columns, rows) = (ends(&self.columns), ends(&self.rows));
        let [low, high] = [0, 1].map(|end| DcReading {
            share: self.dot(columns[end], rows[end]).abs() / self.clock.max(1) as f64,
            column: columns[end],
            row: rows[end],
        });
        if low.share > high.share { low } else { high }
    }
}

/// The sums at the ends of the last few steps of a window, oldest first.
struct Window {
    marks: VecDeque<Charge>,
    steps: usize,
}

impl Window {
    /// Ends a step, and gives what the window has gained.
    fn step(&mut self, now: &Charge) -> Charge {
        if self.is_full() {
            self.marks.pop_front();
        }
        self.marks.push_back(now.clone());
        now.since(&self.marks[0])
    }

    fn is_full(&self) -> bool {
        self.marks.len() > self.steps
    }

    fn worst_so_far(&self, reading: DcReading, worst: &mut Option<DcReading>) {
        if self.is_full() && worst.is_none_or(|worst| reading.share > worst.share) {
            *worst = Some(reading);
        }
    }
}

/// Judges the net voltage on every dot as each frame begins.
pub struct DcMeter {
    /// The panel model keeps this up to date.
    pub sums: Charge,
    /// The sums as the latest frame began.
    at_frame: Charge,
    first: Option<Charge>,
    frames: u64,
    round: u64,
    at_round: Charge,
    last_round: Charge,
    steady: u32,
    short: Window,
    /// The clocks of the longest frame in each step of the short window.
    longest: VecDeque<u64>,
    long: Window,
    long_step: u64,
}

impl DcMeter {
    /// For a drive that cancels a still picture in every `round` frames.
    pub fn new(rows: usize, columns: usize, round: u32, log: &mut Log) -> Self {
        let none = Charge::new(rows, columns);
        let window = |steps| Window {
            marks: VecDeque::new(),
            steps,
        };
        log.dc = Some(Dc::default());
        Self {
            sums: none.clone(),
            at_frame: none.clone(),
            first: None,
            frames: 0,
            round: round.into(),
            at_round: none.clone(),
            last_round: none,
            steady: 0,
            short: window(SHORT_STEPS),
            longest: [0].into(),
            long: window(LONG_STEPS),
            long_step: log.clocks(Seconds(Dc::LONG.0 / LONG_STEPS as f64)),
        }
    }

    pub fn at_frame(&self) -> &Charge {
        &self.at_frame
    }

    /// A frame begins, and `sums` has been brought up to `now`.
    pub fn begin_frame(&mut self, now: u64, log: &mut Log) {
        self.sums.clock = now;
        if let (Some(longest), Some(_)) = (self.longest.back_mut(), &self.first) {
            *longest = (now - self.at_frame.clock).max(*longest);
        }
        self.at_frame.clone_from(&self.sums);
        let first = self.first.get_or_insert_with(|| self.sums.clone());
        let mut dc = Dc {
            frames: self.frames,
            run: self.sums.since(first).worst(),
            ..log.dc.unwrap_or_default()
        };
        if self.frames.is_multiple_of(self.round) {
            self.judge_round(log);
        }
        if self.frames.is_multiple_of(Dc::SHORT / SHORT_STEPS as u64) {
            self.judge_short(&mut dc, log);
        }
        let last_mark = self.long.marks.back();
        if last_mark.is_none_or(|mark| now - mark.clock >= self.long_step) {
            self.judge_long(&mut dc, log);
        }
        self.frames += 1;
        log.dc = Some(dc);
    }

    fn judge_round(&mut self, log: &mut Log) {
        let gained = self.sums.since(&self.at_round);
        self.at_round.clone_from(&self.sums);
        self.steady = if gained == self.last_round {
            self.steady + 1
        } else {
            1
        };
        if self.steady == STEADY_ROUNDS && gained.worst().share > 0.0 {
            let time = format_args!("in each of {STEADY_ROUNDS} rounds of frames");
            self.object("net DC", gained.worst(), time, log);
        }
        self.last_round = gained;
    }

    fn judge_short(&mut self, dc: &mut Dc, log: &mut Log) {
        let gained = self.short.step(&self.sums);
        let reading = gained.worst();
        self.short.worst_so_far(reading, &mut dc.short);
        let longest = self.longest.iter().copied().max().unwrap_or(0);
        if self.longest.len() == SHORT_STEPS {
            self.longest.pop_front();
        }
        self.longest.push_back(0);
        // A run that is shorter than the window may already have used up the window's allowance.
        let filled = (self.short.marks.len() - 1) as f64 / SHORT_STEPS as f64;
        if reading.share * filled > SHORT_LIMIT
            && reading.share * gained.clock as f64 > (LONE_FRAMES * longest) as f64
        {
            let frames = filled * Dc::SHORT as f64;
            self.object(
                "net DC",
                reading,
                format_args!("over {frames:.0} frames"),
                log,
            );
        }
    }

    /// Pictures that change leave a little DC now one way and now the other. Only a drift is a fault.
    fn judge_long(&mut self, dc: &mut Dc, log: &mut Log) {
        let reading = self.long.step(&self.sums).worst();
        self.long.worst_so_far(reading, &mut dc.long);
        let marks = self.long.marks.iter();
        let sums = Vec::from_iter(marks.map(|mark| mark.dot(reading.column, reading.row)));
        let drifts = sums.is_sorted_by(|a, b| a < b) || sums.is_sorted_by(|a, b| a > b);
        if self.long.is_full() && drifts && reading.share > LONG_LIMIT {
            let time = format_args!("over {}, all one way", Dc::LONG);
            self.object("slow DC", reading, time, log);
        }
    }

    fn object(&self, rule: &'static str, reading: DcReading, time: fmt::Arguments, log: &mut Log) {
        let DcReading { column, row, .. } = reading;
        let detail = format_args!(
            "the dot at column {column}, row {row} has {reading} of the drive voltage {time}"
        );
        log.violate(self.sums.clock, rule, detail);
    }
}
