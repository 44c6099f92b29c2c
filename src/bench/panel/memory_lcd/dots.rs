//! The net voltage on each dot. A black one has VCOM's square wave across it, and a white one has
//! nothing. While DISP is low, all are white.

use crate::bench::panel::{Dc, DcReading, Log};

/// The sums at the start of a span of time.
#[derive(Clone)]
struct Mark {
    clock: u64,
    sums: Vec<i64>,
}

/// Measures over whole cycles of VCOM, in which a still picture leaves nothing.
pub struct Dots {
    width: usize,
    frame_clocks: u64,
    lit: bool,
    positive: bool,
    /// The sum of a dot that has always been black, up to the clock `summed_to`.
    wave: i64,
    summed_to: u64,
    black: Vec<bool>,
    /// Each dot's sum, less `wave` while it is black.
    offsets: Vec<i64>,
    /// Where the run, the short window and the long window began.
    marks: Option<[Mark; 3]>,
}

impl Dots {
    pub fn new(width: u32, height: u32, frame_clocks: u64) -> Self {
        let count = (width * height) as usize;
        Self {
            width: width as usize,
            frame_clocks,
            lit: false,
            positive: false,
            wave: 0,
            summed_to: 0,
            black: vec![false; count],
            offsets: vec![0; count],
            marks: None,
        }
    }

    fn sum_to(&mut self, now: u64) {
        let clocks = (now - std::mem::replace(&mut self.summed_to, now)) as i64;
        if self.lit {
            self.wave += if self.positive { clocks } else { -clocks };
        }
    }

    pub fn light(&mut self, now: u64, lit: bool) {
        self.sum_to(now);
        self.lit = lit;
    }

    /// The dots from the start of `line` on become `white`, or else black.
    pub fn write(&mut self, now: u64, line: u32, white: &[bool]) {
        self.sum_to(now);
        for (k, &white) in (line as usize * self.width..).zip(white) {
            if self.black[k] == white {
                self.black[k] = !white;
                self.offsets[k] += if white { self.wave } else { -self.wave };
            }
        }
    }

    pub fn clear(&mut self, now: u64) {
        self.write(now, 0, &vec![true; self.black.len()]);
    }

    fn mark(&self, clock: u64) -> Mark {
        let sum = |(&black, offset)| offset + if black { self.wave } else { 0 };
        let sums = self.black.iter().zip(&self.offsets).map(sum).collect();
        Mark { clock, sums }
    }

    fn worst(&self, from: &Mark, to: &Mark) -> DcReading {
        let gains = to.sums.iter().zip(&from.sums).map(|(a, b)| a.abs_diff(*b));
        let (dot, gain) = gains.enumerate().max_by_key(|d| d.1).unwrap_or_default();
        DcReading {
            share: gain as f64 / (to.clock - from.clock) as f64,
            column: dot % self.width,
            row: dot / self.width,
        }
    }

    /// VCOM inverts. The log gets new readings whenever a window has ended.
    pub fn invert(&mut self, log: &mut Log, now: u64) {
        self.sum_to(now);
        self.positive = !self.positive;
        if self.positive {
            return;
        }
        let Some([first, short, long]) = &self.marks else {
            let mark = self.mark(now);
            self.marks = Some([mark.clone(), mark.clone(), mark]);
            return;
        };
        let ended = [
            now - short.clock >= Dc::SHORT * self.frame_clocks,
            now - long.clock >= log.clocks(Dc::LONG),
        ];
        if ended == [false; 2] {
            return;
        }
        let (mark, mut dc) = (self.mark(now), log.dc.unwrap_or_default());
        (dc.frames, dc.run) = (
            (now - first.clock) / self.frame_clocks,
            self.worst(first, &mark),
        );
        let mut marks = [first, short, long].map(Mark::clone);
        for (k, worst) in [&mut dc.short, &mut dc.long].into_iter().enumerate() {
            if ended[k] {
                let reading =
                    self.worst(&std::mem::replace(&mut marks[k + 1], mark.clone()), &mark);
                *worst = worst
                    .filter(|worst| worst.share > reading.share)
                    .or(Some(reading));
            }
        }
        (self.marks, log.dc) = (Some(marks), Some(dc));
    }
}
