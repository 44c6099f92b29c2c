//! The model of a passive-matrix panel: its drivers, and the glass behind them.
//!
//! The picture is each dot's mean-square voltage over a whole round of the grey scale. A pulse that
//! a reset cuts short is excused, as the display goes off in the same clock.

mod drivers;
mod glass;

use image::RgbImage;

use self::drivers::{Drivers, Levels};
use self::glass::Crystal;
use super::{Charge, LimitId, Log, PanelModel};
use crate::design::Design;
use crate::design::panel::passive::{Glass, Interface, Method, Passive};
use crate::design::reader::Seconds;

// What lit glass will bear, whatever the design. No datasheet gives these: they are cautious guesses.
const LONGEST_FRAME: Seconds = Seconds(0.125);
const LONGEST_POLARITY: Seconds = Seconds(0.5);

// The places of the ports in what `observe` gets.
const FLM: usize = 0;
const CL1: usize = 1;
const M: usize = 2;
const DISP: usize = 3;
const COMMONS: usize = 4;
const CL2: usize = 4;
const DATA: usize = 5;
const LOAD: usize = 6;
const ROW_ENABLE: usize = 7;

/// Something that must keep happening while the display is on.
struct Heartbeat {
    limit: LimitId,
    /// When it last did, or the display came on, unless the wait since then has been reported.
    last: Option<u64>,
}

impl Heartbeat {
    fn new(log: &mut Log, rule: &'static str, longest: Seconds) -> Self {
        let limit = log.at_most(rule, longest);
        Self { limit, last: None }
    }

    fn check(&mut self, now: u64, log: &mut Log) {
        if let Some(last) = self.last {
            let before = log.violation_count();
            log.measure(self.limit, now, now - last);
            if log.violation_count() > before {
                self.last = None;
            }
        }
    }
}

/// A passive-matrix panel.
pub struct PassiveModel {
    shape: Glass,
    crystal: Crystal,
    drivers: Option<Drivers>,
    log: Log,
    was: Vec<u32>,
    in_reset: bool,
    /// Pins may still change because of a reset up to this clock.
    reset_ends: u64,
    /// Of lines, of frames, and of changes of polarity.
    heartbeats: [Heartbeat; 3],
    /// A first-line marker has been seen since the display was last reset.
    scanning: bool,
    frames: u64,
    /// The frames in which the grey scale repeats.
    grey_frames: u64,
    /// The frames at whose starts the picture's integration begins, and the exposure is complete.
    opens: u64,
    closes: u64,
}

pub fn model(design: &Design, panel: &Passive) -> Box<dyn PanelModel> {
    let mut log = Log::new(design.clock);
    let shape = panel.glass;
    let drivers = (shape.interface != Interface::Electrodes)
        .then(|| Drivers::new(shape, &panel.limits, &mut log));
    let grey_frames = match panel.grey.method {
        Method::Pwm => 1,
        Method::Frc => (1 << panel.grey.bits) - 1,
    };
    Box::new(PassiveModel {
        shape,
        crystal: Crystal::new(shape, panel.round(), &mut log),
        drivers,
        heartbeats: [
            Heartbeat::new(&mut log, "display on with no scanning", LONGEST_FRAME),
            Heartbeat::new(&mut log, "display on in one frame", LONGEST_FRAME),
            Heartbeat::new(&mut log, "display on at one polarity", LONGEST_POLARITY),
        ],
        log,
        was: Vec::new(),
        in_reset: false,
        reset_ends: 0,
        scanning: false,
        frames: 0,
        grey_frames,
        opens: 1,
        closes: 0,
    })
}

impl PassiveModel {
    /// Each electrode's net voltage as the latest frame began.
    pub fn charge(&self) -> &Charge {
        self.crystal.meter.at_frame()
    }

    fn begin_frame(&mut self, now: u64) {
        self.frames += 1;
        self.scanning = true;
        self.crystal.check_dc(now, &mut self.log);
        if self.frames == self.opens + self.grey_frames {
            self.crystal.develop();
            self.opens = self.frames;
        } else if self.frames == self.opens {
            self.crystal.discard();
        }
    }

    /// The first two selected rows.
    fn selected(&self, pins: &[u32]) -> [Option<usize>; 2] {
        let Some(drivers) = &self.drivers else {
            let words = &pins[COMMONS..][..self.shape.rows().div_ceil(32) as usize];
            let busy = (0..).zip(words).filter(|(_, word)| **word != 0);
            let mut rows = busy.flat_map(|(k, &word)| {
                let bits = [word, word & (word - 1)]
                    .into_iter()
                    .filter(|&bits| bits != 0);
                bits.map(move |bits| 32 * k + bits.trailing_zeros() as usize)
            });
            return [rows.next(), rows.next()];
        };
        let enabled = pins.get(ROW_ENABLE) != Some(&0);
        let mut rows = drivers.rows().filter(|_| enabled);
        [rows.next(), rows.next()]
    }

    /// Something that the glass feels may have changed.
    fn redrive(&mut self, now: u64, pins: &[u32], line_fell: bool, latch_fell: bool) {
        self.crystal.catch_up(now);
        let on = pins[DISP] != 0;
        let came_on = on && !self.crystal.drive.on;
        if came_on && !self.scanning {
            let detail = "DISP rose before a frame had been scanned";
            self.log.violate(now, "power-up order", detail);
        }
        let frame_begins = line_fell && self.was[FLM] != 0 && !self.is_excused(now);
        let beats = [line_fell, frame_begins, self.was[M] != pins[M]];
        for (heartbeat, beats) in self.heartbeats.iter_mut().zip(beats) {
            if beats || came_on || !on {
                heartbeat.check(now, &mut self.log);
                heartbeat.last = on.then_some(now);
            }
        }
        if frame_begins {
            self.begin_frame(now);
        }

        let [row, second] = self.selected(pins);
        if let (true, Some(row), Some(second)) = (on, row, second) {
            let detail = format_args!("rows {row} and {second}");
            self.log.violate(now, "two rows selected", detail);
        }
        if let Some(row) = row.filter(|_| on && line_fell) {
            self.log.scanned(now, row as u32);
        }
        self.crystal.set_polarity(pins[M] != 0);
        let drive = &mut self.crystal.drive;
        (drive.on, drive.row) = (on, row);
        match &mut self.drivers {
            Some(drivers) if latch_fell => {
                drivers.latch(now, &mut drive.columns, on, &mut self.log)
            }
            Some(_) => {}
            None => {
                let first = COMMONS + self.shape.rows().div_ceil(32) as usize;
                let words = pins[first..].iter().zip(&self.was[first..]);
                for (columns, (word, old)) in drive.columns.chunks_mut(32).zip(words) {
                    let mut changed = word ^ old;
                    while changed != 0 {
                        columns[changed.trailing_zeros() as usize] ^= 1;
                        changed &= changed - 1;
                    }
                }
            }
        }
    }

    fn is_excused(&self, now: u64) -> bool {
        self.in_reset || now <= self.reset_ends
    }
}

impl PanelModel for PassiveModel {
    fn ports(&self) -> Vec<&'static str> {
        let rest: &[_] = match self.shape.interface {
            Interface::Electrodes => &["lcd_com", "lcd_seg"],
            Interface::ShiftRegister => &["lcd_cl2", "lcd_d", "lcd_load", "lcd_row_en"],
            Interface::Module { .. } => &["lcd_cl2", "lcd_d"],
        };
        [&["lcd_flm", "lcd_cl1", "lcd_m", "lcd_disp"], rest].concat()
    }

    fn observe(&mut self, clock: u64, pins: &[u32]) {
        if self.was.is_empty() {
            self.was = vec![0; pins.len()];
        }
        let timed = !(self.is_excused(clock) && pins[DISP] == 0);
        let was = &self.was[..];
        let line_fell = was[CL1] > pins[CL1];
        let (mut latch_fell, mut felt) = (false, true);
        if let Some(drivers) = &mut self.drivers {
            let (latch, enable) = match pins.len() > LOAD {
                true => (LOAD, ROW_ENABLE),
                false => (CL1, DISP),
            };
            let levels = Levels {
                flm: pins[FLM] != 0,
                cl1: pins[CL1] != 0,
                load: pins[latch] != 0,
                cl2: pins[CL2] != 0,
                data: pins[DATA],
            };
            drivers.observe(clock, levels, timed, &mut self.log);
            latch_fell = was[latch] > pins[latch];
            felt = line_fell
                || latch_fell
                || was[M] != pins[M]
                || was[DISP] != pins[DISP]
                || was[enable] != pins[enable];
        }
        if felt {
            self.redrive(clock, pins, line_fell, latch_fell);
        }
        self.was.copy_from_slice(pins);
    }

    fn advance(&mut self, clock: u64) {
        for heartbeat in &mut self.heartbeats {
            heartbeat.check(clock, &mut self.log);
        }
    }

    fn reset(&mut self, clock: u64, reset: bool) {
        (self.in_reset, self.reset_ends) = (reset, clock);
        self.scanning = false;
    }

    fn frames(&self) -> u64 {
        self.frames
    }

    /// The frame after next is the first that is sure to have fetched no line before now.
    fn expose(&mut self, _clock: u64) {
        self.opens = self.frames + 2;
        self.closes = self.opens + self.grey_frames;
    }

    fn exposed(&self) -> bool {
        self.frames >= self.closes
    }

    fn picture(&self) -> RgbImage {
        self.crystal.picture()
    }

    fn log(&self) -> &Log {
        &self.log
    }
}
