//! Character glass behind its level switches, and behind its segment drivers if it has them.
//!
//! A reset cuts a frame and a pulse short. `lcd_disp` falls with them, so the glass does not mind:
//! the model forgets both, and requires only that everything is off.

mod chain;

use image::{Rgb, RgbImage};

use self::chain::Chain;
use super::dc::DcMeter;
use super::{LimitId, Log, PanelModel};
use crate::design::Design;
use crate::design::panel::character::Character;
use crate::design::reader::Seconds;

/// By how much a common's time may differ from its share of the frame.
const DUTY_TOLERANCE: f64 = 0.01;

pub fn model(design: &Design, glass: &Character) -> Box<dyn PanelModel> {
    let mut log = Log::new(design.clock);
    let (commons, segments) = (glass.commons() as usize, glass.segments() as usize);
    let share = |factor: f64| Seconds(glass.line_time().0 * factor);
    Box::new(Glass {
        size: (glass.width(), glass.height()),
        line: glass.line_time().clocks(design.clock),
        shortest: log.at_least("common selected, shortest", share(1.0 - DUTY_TOLERANCE)),
        longest: log.at_most("common selected, longest", share(1.0 + DUTY_TOLERANCE)),
        chain: glass
            .serial
            .map(|limits| Chain::new(segments, &limits, &mut log)),
        meter: DcMeter::new(commons, segments, Character::ROUND, &mut log),
        metered: 0,
        log,
        now: 0,
        reset_at: None,
        drive: Drive::default(),
        common_words: vec![0; commons.div_ceil(32)],
        segment_words: vec![0; segments.div_ceil(32)],
        outputs: vec![false; segments],
        driven: vec![false; segments],
        since: 0,
        stalled: false,
        charge: vec![0; commons],
        dots: vec![false; commons * segments],
        frames: 0,
        exposed_at: 0,
    })
}

/// What the level switches are doing.
#[derive(Clone, Copy, Default, PartialEq)]
struct Drive {
    on: bool,
    inverted: bool,
    common: Option<usize>,
}

struct Glass {
    size: (u32, u32),
    /// A common's share of the frame, in clocks.
    line: u64,
    shortest: LimitId,
    longest: LimitId,
    chain: Option<Chain>,
    log: Log,
    now: u64,
    reset_at: Option<u64>,
    drive: Drive,
    common_words: Vec<u32>,
    segment_words: Vec<u32>,
    outputs: Vec<bool>,
    /// The segments as they have been since `metered`.
    driven: Vec<bool>,
    /// When the selected common was selected.
    since: u64,
    stalled: bool,
    /// For each common, the clocks for which it was selected in one polarity less the other.
    charge: Vec<i64>,
    meter: DcMeter,
    /// The clock up to which the meter has the drive.
    metered: u64,
    dots: Vec<bool>,
    frames: u64,
    exposed_at: u64,
}

impl Glass {
    /// The common that `words` select, after objecting to any number but the right one.
    fn selected(&mut self, words: &[u32], on: bool) -> Option<usize> {
        let count: u32 = words.iter().map(|word| word.count_ones()).sum();
        if count != u32::from(on) {
            let state = if on { "high" } else { "low" };
            let detail = format_args!("{count} commons are selected while lcd_disp is {state}");
            self.log.violate(self.now, "one common at a time", detail);
        }
        let k = words.iter().position(|&word| word != 0).filter(|_| on)?;
        Some(32 * k + words[k].trailing_zeros() as usize)
    }

    /// Gives the meter the drive up to now. Call it before changing the drive.
    fn catch_up(&mut self) {
        let time = (self.now - std::mem::replace(&mut self.metered, self.now)) as i64;
        let Some(common) = self.drive.common.filter(|_| time > 0) else {
            return;
        };
        let signed = if self.drive.inverted { -time } else { time };
        self.meter.sums.rows[common] += signed;
        // Plain indexing keeps this loop quick in a build without optimisation.
        let (sums, dark) = (&mut self.meter.sums.columns[..], &self.driven[..]);
        let (mut x, count) = (0, dark.len());
        while x < count {
            sums[x] += if dark[x] { signed } else { -signed };
            x += 1;
        }
    }

    /// The selected common's time is over.
    fn deselect(&mut self, common: usize) {
        let (now, time) = (self.now, self.now - self.since);
        self.log.measure(self.shortest, now, time);
        self.log.measure(self.longest, now, time);
        let charge = &mut self.charge[common];
        *charge += if self.drive.inverted { -1 } else { 1 } * time as i64;
        // One selection's worth is outstanding until the next frame undoes it.
        if charge.unsigned_abs() > self.line + self.line / 2 {
            let excess = self.log.seconds(std::mem::take(charge).unsigned_abs());
            let detail = format_args!("common {common} has had one polarity for {excess} longer");
            self.log.violate(now, "DC balance", detail);
        }
    }

    fn select(&mut self, common: usize) {
        let commons = self.charge.len();
        if let Some(last) = self
            .drive
            .common
            .filter(|last| (last + 1) % commons != common)
        {
            let detail = format_args!("common {common} follows common {last}");
            self.log.violate(self.now, "commons in order", detail);
        }
        (self.since, self.stalled) = (self.now, false);
        self.dots[common * self.outputs.len()..][..self.outputs.len()]
            .copy_from_slice(&self.outputs);
        for line in (common as u32..self.size.1).step_by(commons) {
            self.log.scanned(self.now, line);
        }
        if common == 0 {
            self.meter.begin_frame(self.now, &mut self.log);
        }
        self.frames += u64::from(common + 1 == commons);
    }

    fn change(&mut self, drive: Drive) {
        if let Some(chain) = &self.chain {
            chain.followed(self.now, &mut self.log);
        }
        if drive.common != self.drive.common {
            if let Some(common) = self.drive.common {
                self.deselect(common);
            }
            if let Some(common) = drive.common {
                self.select(common);
            }
        } else if drive.common.is_some() {
            self.log
                .violate(self.now, "steady while selected", "lcd_m changed");
        }
        if !drive.on {
            self.dots.fill(false);
        }
        self.drive = drive;
    }

    /// Follows the segment pins, and says whether the segment lines took new dots.
    fn segments(&mut self, pins: &[u32]) -> bool {
        if let Some(chain) = &mut self.chain {
            return chain.observe(self.now, pins, &mut self.outputs, &mut self.log);
        }
        let changed = self.segment_words != pins;
        if changed {
            self.segment_words.copy_from_slice(pins);
            for (k, output) in self.outputs.iter_mut().enumerate() {
                *output = pins[k / 32] >> (k % 32) & 1 != 0;
            }
        }
        changed
    }
}

impl PanelModel for Glass {
    fn ports(&self) -> Vec<&'static str> {
        let segments: &[_] = match self.chain {
            Some(_) => &["lcd_d", "lcd_cl2", "lcd_cl1"],
            None => &["lcd_seg"],
        };
        [&["lcd_disp", "lcd_m", "lcd_com"], segments].concat()
    }

    fn observe(&mut self, clock: u64, pins: &[u32]) {
        self.now = clock;
        if let Some(start) = self.reset_at {
            if clock > start && pins.iter().any(|&pin| pin != 0) {
                self.log.violate(clock, "off in reset", "a pin is high");
            }
            return;
        }
        let (commons, segments) = pins[2..].split_at(self.common_words.len());
        let new_dots = self.segments(segments);
        let mut drive = Drive {
            on: pins[0] != 0,
            inverted: pins[1] != 0,
            ..self.drive
        };
        if drive.on != self.drive.on || commons != self.common_words {
            self.common_words.copy_from_slice(commons);
            drive.common = self.selected(commons, drive.on);
        }
        // Behind segment drivers the commons may lag the latch, within their own limit.
        if new_dots
            && self.chain.is_none()
            && drive.common.is_some()
            && drive.common == self.drive.common
        {
            self.log
                .violate(clock, "steady while selected", "lcd_seg changed");
        }
        if new_dots || drive != self.drive {
            self.catch_up();
            self.driven.copy_from_slice(&self.outputs);
        }
        if drive != self.drive {
            self.change(drive);
        }
    }

    fn advance(&mut self, clock: u64) {
        self.now = clock;
        if self.drive.on && !self.stalled && clock - self.since > 2 * self.line {
            self.stalled = true;
            self.log.violate(
                clock,
                "DC balance",
                "scanning has stopped while lcd_disp is high",
            );
        }
    }

    fn reset(&mut self, clock: u64, reset: bool) {
        self.advance(clock);
        self.catch_up();
        self.reset_at = reset.then_some(clock);
        self.drive = Drive::default();
        self.common_words.fill(0);
        self.charge.fill(0);
        self.dots.fill(false);
        if let Some(chain) = &mut self.chain {
            chain.restart();
        }
    }

    fn frames(&self) -> u64 {
        self.frames
    }

    fn expose(&mut self, clock: u64) {
        // Blanked glass has no commons to count. It may take two frames to light, and a third to scan.
        self.exposed_at = clock + (3 * self.charge.len() as u64 + 2) * self.line;
    }

    fn exposed(&self) -> bool {
        self.now >= self.exposed_at
    }

    fn picture(&self) -> RgbImage {
        let (commons, width) = (self.charge.len(), self.size.0 as usize);
        RgbImage::from_fn(self.size.0, self.size.1, |x, y| {
            let (half, common) = (y as usize / commons, y as usize % commons);
            let dark = self.dots[common * self.outputs.len() + half * width + x as usize];
            Rgb([if dark { 0 } else { 255 }; 3])
        })
    }

    fn log(&self) -> &Log {
        &self.log
    }
}
