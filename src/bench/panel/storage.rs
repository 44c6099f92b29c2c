//! A smectic storage LCD behind row and column shift registers, from JPH0415476B2.
//!
//! A pixel whose row is selected and whose column is driven against it turns clear, and so lit, in
//! M cycles. One erase cycle darkens the selected rows. The model includes the high-voltage
//! drivers, and judges the voltage across every pixel. The one thing excused by the core's reset is
//! a drive cut short, as the core then erases the whole panel.

use std::collections::VecDeque;

use image::{Rgb, RgbImage};

use super::{LimitId, Log, PanelModel};
use crate::design::Design;
use crate::design::panel::storage::Storage;
use crate::design::reader::{Hertz, Seconds};

/// How far half a drive cycle may be from its nominal length. Our choice.
const TOLERANCE: f64 = 0.05;

/// The volts that change a pixel, in a write and in an erase.
const NEEDED: [i32; 2] = [150, 280];
/// The most volts that a pixel may have and be left alone, in a write and in an erase.
const HARMLESS: [i32; 2] = [50, 0];

/// The volts that the drivers give an electrode while `lcd_enable` and `lcd_phase` are high, by
/// `lcd_erase` and then by the electrode's bit. A low `lcd_phase` negates them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Drivers {
    pub rows: [[i32; 2]; 2],
    pub columns: [[i32; 2]; 2],
}

impl Drivers {
    /// The patent's: in an erase, the rows that are not selected are in phase with the columns.
    pub const PATENT: Self = Self {
        rows: [[0, 100], [-140, 140]],
        columns: [[50, -50], [-140, -140]],
    };

    /// The volts across a pixel whose row and column have these bits.
    pub fn across(&self, erase: bool, row: bool, column: bool) -> i32 {
        let mode = usize::from(erase);
        self.rows[mode][usize::from(row)] - self.columns[mode][usize::from(column)]
    }
}

/// One of the two shift registers.
struct Shifter {
    bits: VecDeque<bool>,
    /// Each electrode's volts, summed over every clock of the drives that are over.
    sums: Vec<i64>,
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
    /// The most volts across a pixel of a row that was not selected.
    pub stray_volts: i32,
}

pub struct StorageModel {
    /// A test may fit other drivers.
    pub drivers: Drivers,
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
            sums: vec![0; length as usize],
            fresh: 0,
            data_at: 0,
            clock_at: None,
        };
        let slowest = Hertz(panel.write_frequency.0.min(panel.erase_frequency.0));
        let surveys = 2 * panel.survey_clocks(panel.height + 2 * panel.band(design.text()));
        Self {
            drivers: Drivers::PATENT,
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

    /// The largest net DC on any pixel since power-on, in volt-seconds. Drives that reset cut short
    /// count too.
    pub fn net_dc(&self) -> f64 {
        let [rows, columns] = self.shifters.each_ref().map(|shifter| {
            let sums = shifter.sums.iter().copied();
            (sums.clone().min().unwrap_or(0), sums.max().unwrap_or(0))
        });
        let worst = (rows.1 - columns.0).max(columns.1 - rows.0);
        self.log.seconds(worst.unsigned_abs()).0
    }

    /// Judges the voltage across each kind of pixel, and returns the most in an unselected row.
    fn judge_voltages(&mut self, now: u64, erase: bool) -> i32 {
        let mut stray = 0;
        for (row, column) in [(false, false), (false, true), (true, false), (true, true)] {
            let [rows, columns] = &self.shifters;
            if !rows.bits.contains(&row) || !columns.bits.contains(&column) {
                continue;
            }
            let (volts, mode) = (
                self.drivers.across(erase, row, column).abs(),
                usize::from(erase),
            );
            let selected = row && (erase || column);
            if selected && volts != NEEDED[mode] {
                let detail = format_args!("a selected pixel has {volts} V, not {} V", NEEDED[mode]);
                self.log.violate(now, "drive voltage", detail);
            } else if !selected && volts > HARMLESS[mode] {
                let act = if erase { "an erase" } else { "a write" };
                let detail = format_args!("it has {volts} V in {act}");
                self.log.violate(now, "unselected pixel driven", detail);
            }
            if !row {
                stray = stray.max(volts);
            }
        }
        stray
    }

    /// Adds what a drive's two polarities have left uncancelled to each electrode.
    fn end_burst(&mut self, now: u64) {
        if self.balance == 0 {
            return;
        }
        let mode = usize::from(self.pins[ERASE]);
        let levels = [self.drivers.rows[mode], self.drivers.columns[mode]];
        for (shifter, levels) in self.shifters.iter_mut().zip(levels) {
            for (sum, &bit) in shifter.sums.iter_mut().zip(&shifter.bits) {
                *sum += self.balance * i64::from(levels[usize::from(bit)]);
            }
        }
        if !self.in_reset {
            let excess = self.log.seconds(self.balance.unsigned_abs());
            let detail = format_args!("one polarity lasted {excess} longer than the other");
            self.log.violate(now, "DC balance", detail);
        }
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
        let stray_volts = self.judge_voltages(now, erase);
        if self.bursts.len() == KEPT_BURSTS {
            self.bursts.pop_front();
        }
        self.bursts.push_back(Burst {
            start: now,
            erase,
            rows,
            columns,
            cycles: 0,
            stray_volts,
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
            if !pins[ENABLE] {
                self.end_burst(now);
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
