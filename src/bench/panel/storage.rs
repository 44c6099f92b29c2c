//! A smectic storage LCD behind row and column shift registers, from JPH0415476B2.
//!
//! A pixel whose row is selected and whose column is driven against it turns clear, and so lit, in
//! M cycles. One erase cycle darkens the selected rows. The one thing excused by the core's reset
//! is a drive cut short, as the core then erases the whole panel.

use std::collections::VecDeque;

use image::{Rgb, RgbImage};

use super::{LimitId, Log, PanelModel};
use crate::design::Design;
use crate::design::panel::storage::Storage;
use crate::design::reader::{Hertz, Seconds};

/// How far half a drive cycle may be from its nominal length. Our choice.
const TOLERANCE: f64 = 0.05;

/// One of the two shift registers.
struct Shifter {
    bits: VecDeque<bool>,
    /// Bits shifted since the last drive.
    fresh: usize,
    data_at: u64,
    clock_at: Option<u64>,
}

/// One pixel's history since its last erase.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pixel {
    pub cycles: u32,
    /// When its first and its latest cycle ended.
    pub first: u64,
    pub latest: u64,
}

/// A time in which the high voltages were on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Burst {
    pub start: u64,
    pub erase: bool,
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    pub cycles: u32,
}

pub struct StorageModel {
    width: usize,
    full: u32,
    pixels: Vec<Pixel>,
    /// The rows that have been erased since power-on. The others hold whatever was last shown.
    known: Vec<bool>,
    pins: [bool; 7],
    shifters: [Shifter; 2],
    bursts: VecDeque<Burst>,
    half_began: u64,
    halves: u32,
    /// Clocks at one polarity less clocks at the other, in this burst.
    balance: i64,
    in_reset: bool,
    drives: u64,
    /// With the pins still for this long, the core has nothing left to write.
    quiet: u64,
    active_at: u64,
    now: u64,
    longest_half: u64,
    shift_half: LimitId,
    shift_setup: LimitId,
    /// The shortest and longest half cycle, for a write and for an erase.
    half_limits: [[LimitId; 2]; 2],
    log: Log,
}

const KEPT_BURSTS: usize = 4096;
const ENABLE: usize = 4;
const PHASE: usize = 5;
const ERASE: usize = 6;

pub fn model(design: &Design, panel: &Storage) -> Box<dyn PanelModel> {
    Box::new(StorageModel::new(design, panel))
}

impl StorageModel {
    pub fn new(design: &Design, panel: &Storage) -> Self {
        let mut log = Log::new(design.clock);
        let half = |rate: Hertz, scale: f64| Seconds(rate.period().0 / 2.0 * scale);
        let mut limits = |rate: Hertz, [least, most]: [&'static str; 2]| {
            [
                log.at_least(least, half(rate, 1.0 - TOLERANCE)),
                log.at_most(most, half(rate, 1.0 + TOLERANCE)),
            ]
        };
        let half_limits = [
            limits(
                panel.write_frequency,
                ["shortest write half-cycle", "longest write half-cycle"],
            ),
            limits(
                panel.erase_frequency,
                ["shortest erase half-cycle", "longest erase half-cycle"],
            ),
        ];
        let shifter = |length: u32| Shifter {
            bits: vec![false; length as usize].into(),
            fresh: 0,
            data_at: 0,
            clock_at: None,
        };
        let slowest = Hertz(panel.write_frequency.0.min(panel.erase_frequency.0));
        let surveys = 2 * panel.survey_clocks(panel.height + 2 * panel.band(design.text()));
        Self {
            width: panel.width as usize,
            full: panel.cycles,
            pixels: vec![Pixel::default(); (panel.width * panel.height) as usize],
            known: vec![false; panel.height as usize],
            pins: [false; 7],
            shifters: [shifter(panel.height), shifter(panel.width)],
            bursts: VecDeque::new(),
            half_began: 0,
            halves: 0,
            balance: 0,
            in_reset: false,
            drives: 0,
            quiet: surveys
                + u64::from(panel.idle_clocks(design.text()) + panel.width * panel.height / 2),
            active_at: 0,
            now: 0,
            longest_half: half(slowest, 2.0).clocks(design.clock),
            shift_half: log.at_least("shift clock high or low", half(panel.max_shift_clock, 1.0)),
            shift_setup: log.at_least("shift data setup", half(panel.max_shift_clock, 0.5)),
            half_limits,
            log,
        }
    }

    pub fn pixel(&self, x: u32, y: u32) -> Pixel {
        self.pixels[y as usize * self.width + x as usize]
    }

    /// The latest bursts, oldest first.
    pub fn bursts(&self) -> &VecDeque<Burst> {
        &self.bursts
    }

    fn shift(&mut self, side: usize, now: u64, pins: [bool; 7]) {
        let (data, clock) = (2 * side, 2 * side + 1);
        let shifter = &mut self.shifters[side];
        if pins[data] != self.pins[data] {
            shifter.data_at = now;
        }
        if pins[clock] == self.pins[clock] {
            return;
        }
        if let Some(last) = shifter.clock_at.replace(now).filter(|_| !self.in_reset) {
            self.log.measure(self.shift_half, now, now - last);
        }
        if pins[clock] {
            self.log
                .measure(self.shift_setup, now, now - shifter.data_at);
            shifter.bits.pop_front();
            shifter.bits.push_back(pins[data]);
            shifter.fresh += 1;
            if pins[ENABLE] || self.pins[ENABLE] {
                self.log.violate(
                    now,
                    "unselected pixel driven",
                    "a register shifted with the drive on",
                );
            }
        }
    }

    fn begin_burst(&mut self, now: u64, erase: bool) {
        let ones = |shifter: &Shifter| {
            (0..)
                .zip(&shifter.bits)
                .filter_map(|(k, &bit)| bit.then_some(k))
                .collect::<Vec<u32>>()
        };
        let [rows, columns] = self.shifters.each_ref().map(ones);
        let needed = if erase { 1 } else { 2 };
        if self.shifters[..needed]
            .iter()
            .any(|shifter| (1..shifter.bits.len()).contains(&shifter.fresh))
        {
            self.log.violate(
                now,
                "unselected pixel driven",
                "a register was only partly loaded",
            );
        }
        if !erase && rows.len() > 1 {
            self.log.violate(
                now,
                "unselected pixel driven",
                format_args!("{} rows were selected for one write", rows.len()),
            );
        }
        if let Some(row) = rows
            .iter()
            .find(|&&row| !erase && !self.known[row as usize])
        {
            self.log.violate(
                now,
                "write before erase",
                format_args!("row {row} has not been erased since power-on"),
            );
        }
        self.shifters
            .iter_mut()
            .for_each(|shifter| shifter.fresh = 0);
        rows.iter()
            .filter(|_| !erase)
            .for_each(|&row| self.log.scanned(now, row));
        if self.bursts.len() == KEPT_BURSTS {
            self.bursts.pop_front();
        }
        self.bursts.push_back(Burst {
            start: now,
            erase,
            rows,
            columns,
            cycles: 0,
        });
        (self.half_began, self.halves, self.balance) = (now, 0, 0);
        self.drives += 1;
    }

    fn end_half(&mut self, now: u64) {
        let length = now - std::mem::replace(&mut self.half_began, now);
        self.balance += length as i64 * if self.pins[PHASE] { 1 } else { -1 };
        self.halves += 1;
        let Some(burst) = self.bursts.back_mut().filter(|_| !self.in_reset) else {
            return;
        };
        for limit in self.half_limits[usize::from(burst.erase)] {
            self.log.measure(limit, now, length);
        }
        if self.halves % 2 == 1 {
            return;
        }
        burst.cycles += 1;
        for &row in &burst.rows {
            let line = &mut self.pixels[row as usize * self.width..][..self.width];
            if burst.erase {
                line.fill(Pixel::default());
                self.known[row as usize] = true;
                continue;
            }
            for &column in &burst.columns {
                let pixel = &mut line[column as usize];
                let first = if pixel.cycles == 0 { now } else { pixel.first };
                *pixel = Pixel {
                    cycles: pixel.cycles + 1,
                    first,
                    latest: now,
                };
                if pixel.cycles == self.full + 1 {
                    self.log.violate(
                        now,
                        "overdrive",
                        format_args!(
                            "pixel ({column}, {row}) has had more than {} cycles",
                            self.full
                        ),
                    );
                }
            }
        }
    }
}

impl PanelModel for StorageModel {
    fn ports(&self) -> Vec<&'static str> {
        vec![
            "lcd_row_d",
            "lcd_row_clk",
            "lcd_col_d",
            "lcd_col_clk",
            "lcd_enable",
            "lcd_phase",
            "lcd_erase",
        ]
    }

    fn observe(&mut self, now: u64, pins: &[u32]) {
        let pins: [bool; 7] = std::array::from_fn(|k| pins[k] != 0);
        if pins == self.pins {
            return;
        }
        (self.now, self.active_at) = (now, now);
        self.shift(0, now, pins);
        self.shift(1, now, pins);
        if self.pins[ENABLE] {
            if pins[ENABLE] && pins[ERASE] != self.pins[ERASE] {
                self.log
                    .violate(now, "mode change", "write/erase changed with the drive on");
            }
            if !pins[ENABLE] || pins[PHASE] != self.pins[PHASE] {
                self.end_half(now);
            }
            if !pins[ENABLE] && self.balance != 0 && !self.in_reset {
                let excess = self.log.seconds(self.balance.unsigned_abs());
                self.log.violate(
                    now,
                    "DC balance",
                    format_args!("one polarity lasted {excess} longer than the other"),
                );
            }
        } else if pins[ENABLE] {
            self.begin_burst(now, pins[ERASE]);
        }
        self.pins = pins;
    }

    fn advance(&mut self, now: u64) {
        let overdue = self.half_began + self.longest_half;
        if self.pins[ENABLE] && self.now <= overdue && now > overdue {
            self.log.violate(
                overdue,
                "DC balance",
                "the drive is on, and its phase has stopped",
            );
        }
        self.now = now;
    }

    fn reset(&mut self, _: u64, reset: bool) {
        self.in_reset = reset;
    }

    fn frames(&self) -> u64 {
        self.drives / self.known.len() as u64
    }

    fn expose(&mut self, now: u64) {
        self.active_at = now;
    }

    fn exposed(&self) -> bool {
        !self.pins[ENABLE] && self.now > self.active_at + self.quiet
    }

    fn picture(&self) -> RgbImage {
        RgbImage::from_fn(self.width as u32, self.known.len() as u32, |x, y| {
            Rgb([(self.pixel(x, y).cycles.min(self.full) * 255 / self.full) as u8; 3])
        })
    }

    fn log(&self) -> &Log {
        &self.log
    }
}
