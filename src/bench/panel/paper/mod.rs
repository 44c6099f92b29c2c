//! Parallel e-paper with its supply, from the ED047TC1's and the ED060SC4's datasheets.
//!
//! The core's reset and a failed supply excuse the frame or the transfer that they cut short. Each dot's net drive
//! then counts afresh from the next frame, as the core no longer knows the glass. They never excuse
//! the order of the rails.

mod ink;
mod rails;

use image::RgbImage;

use self::ink::Ink;
use self::rails::Rails;
use super::level::Level;
use super::{Drive, LimitId, Log, PanelModel};
use crate::design::Design;
use crate::design::panel::paper::Paper;
use crate::design::reader::Seconds;

const PORTS: [&str; 8] = [
    "epd_d", "epd_cl", "epd_le", "epd_oe", "epd_sth", "epd_ckv", "epd_spv", "epd_mode",
];
const DATA_TIME: Seconds = Seconds(8e-9);
/// CKV's least high and low times, and SPV's setup and hold, as shares of CKV's shortest period.
const CKV_SHARE: f64 = 0.1;
const SPV_SHARE: f64 = 0.02;
/// The longest that a row may stay selected. Our choice.
const LONGEST_ROW: Seconds = Seconds(2e-3);

pub(super) fn model(design: &Design, panel: &Paper) -> Box<dyn PanelModel> {
    let (mut log, limits) = (Log::new(design.clock), panel.limits);
    let (cl, ckv) = (limits.max_cl.period(), limits.max_ckv.period());
    let mut runs = panel
        .ranges
        .iter()
        .flat_map(|range| range.waveforms.iter().flatten());
    // A waveform with times of its own cuts the drive short on purpose.
    let is_timed = runs.any(|run| run.clocks != panel.clocks.drive);
    let unless_timed = |time: Seconds| Seconds(if is_timed { 0.0 } else { time.0 });
    let rise = panel.power.rise().0 + panel.power.good_wait.0.min(rails::GOOD_DELAY.0);
    Box::new(PaperModel {
        rails: Rails::new(&mut log, &panel.power),
        ink: Ink::new(panel),
        bytes: panel.width as usize / 4,
        height: panel.height,
        first_edge: limits.first_edge,
        latch_clocks: limits.latch_clocks,
        data: (0, None),
        pins: [Level::default(); 7],
        shifted: Vec::new(),
        trailing: 0,
        latch: vec![0; panel.width as usize / 4],
        tokens: Vec::new(),
        selected_at: None,
        frame_at: None,
        in_frame: false,
        excused_until: Some(0),
        frames: 0,
        quiet: 2 * u64::from(panel.frame) + log.clocks(Seconds(rise)),
        active_at: 0,
        now: 0,
        cl_period: log.at_least("CL period", cl),
        data_time: log.at_least("data setup and hold", Seconds(DATA_TIME.0.min(cl.0 / 2.0))),
        latch_time: log.at_least("LE times", limits.latch_time),
        ckv_period: log.at_least("CKV period", unless_timed(ckv)),
        ckv_width: log.at_least("CKV high and low", Seconds(CKV_SHARE * ckv.0.min(5e-6))),
        spv_time: log.at_least("SPV setup and hold", Seconds(SPV_SHARE * ckv.0)),
        drive_time: log.at_least("drive time", unless_timed(limits.drive_time)),
        row_time: log.at_most(
            "row selected",
            Seconds(LONGEST_ROW.0.max(8.0 / design.clock.0)),
        ),
        frame_period: log.at_least("frame period", limits.max_frame_rate.period()),
        log,
    })
}

pub struct PaperModel {
    log: Log,
    rails: Rails,
    ink: Ink,
    bytes: usize,
    height: u32,
    first_edge: u32,
    latch_clocks: u32,
    /// The data pins, and when they last changed.
    data: (u32, Option<u64>),
    pins: [Level; 7],
    shifted: Vec<u8>,
    /// The edges of CL since the last byte.
    trailing: u32,
    latch: Vec<u8>,
    /// For each start pulse in the gate driver, the edges of CKV that it has had.
    tokens: Vec<u32>,
    /// Since when both drivers' outputs have been on.
    selected_at: Option<u64>,
    frame_at: Option<u64>,
    in_frame: bool,
    /// The first frame that begins after this clock ends the excuse.
    excused_until: Option<u64>,
    frames: u64,
    /// With the pins still for this long, the core has nothing left to show.
    quiet: u64,
    active_at: u64,
    now: u64,
    cl_period: LimitId,
    data_time: LimitId,
    latch_time: LimitId,
    ckv_period: LimitId,
    ckv_width: LimitId,
    spv_time: LimitId,
    drive_time: LimitId,
    row_time: LimitId,
    frame_period: LimitId,
}

const CL: usize = 0;
const LE: usize = 1;
const OE: usize = 2;
const STH: usize = 3;
const CKV: usize = 4;
const SPV: usize = 5;
const MODE: usize = 6;

impl PaperModel {
    /// A dot's darkening frames, less its lightening frames.
    pub fn net(&self, x: u32, y: u32) -> f64 {
        self.ink.net(x, y)
    }

    /// Whether the rails and VCOM are all up.
    pub fn is_powered(&self) -> bool {
        self.rails.are_up()
    }

    /// Whether a row is being driven.
    pub fn drives(&self) -> bool {
        self.selected_at.is_some()
    }

    /// Has power good fall. It does not rise in the next `failures` attempts.
    pub fn fail_supply(&mut self, failures: u32) {
        if self.rails.fail(self.now, failures) {
            self.excused_until = Some(u64::MAX);
        }
    }

    fn time(&mut self, limit: LimitId, now: u64, then: Option<u64>) {
        self.log
            .since(limit, now, then.filter(|_| self.excused_until.is_none()));
    }

    fn object(&mut self, now: u64, rule: &'static str, detail: impl std::fmt::Display) {
        if self.excused_until.is_none() {
            self.log.violate(now, rule, detail);
        }
    }

    fn shift(&mut self, now: u64, before: Option<u64>) {
        self.time(self.cl_period, now, before);
        if self.pins[STH].high {
            return self.trailing += 1;
        }
        self.time(self.data_time, now, self.data.1.max(self.pins[STH].fell));
        if self.shifted.is_empty() {
            self.time(self.latch_time, now, self.pins[LE].changed());
        }
        if std::mem::take(&mut self.trailing) > 0 {
            self.shifted.clear();
        }
        self.shifted.push(self.data.0 as u8);
    }

    fn load(&mut self, now: u64) {
        self.time(self.latch_time, now, self.pins[CL].changed());
        let (count, bytes, trailing) = (self.shifted.len(), self.bytes, self.trailing);
        if count != bytes {
            self.object(
                now,
                "row length",
                format_args!("{count} bytes, and a row has {bytes}"),
            );
        } else if trailing < self.latch_clocks {
            self.object(
                now,
                "CL before LE",
                format_args!("CL runs on for {trailing} periods"),
            );
        }
        std::mem::swap(&mut self.latch, &mut self.shifted);
        self.latch.resize(bytes, 0);
        self.shifted.clear();
    }

    fn step_gate(&mut self, now: u64, before: Level) {
        if !self.pins[SPV].high && self.pins[MODE].high {
            if self.excused_until.take_if(|until| now > *until).is_some() {
                (self.frame_at, self.in_frame) = (None, false);
                self.ink.forget();
            }
            self.time(self.frame_period, now, self.frame_at);
            self.end_frame(now);
            (self.frame_at, self.in_frame) = (Some(now), true);
            self.frames += 1;
        }
        self.time(
            self.ckv_period,
            now,
            before.rose.filter(|_| self.frame_at != Some(now)),
        );
        self.time(self.ckv_width, now, before.fell);
        self.time(self.spv_time, now, self.pins[SPV].changed());
        self.tokens.extend((!self.pins[SPV].high).then_some(0));
        self.tokens.iter_mut().for_each(|edges| *edges += 1);
        self.tokens
            .retain(|&edges| edges < self.first_edge + self.height);
    }

    fn end_frame(&mut self, now: u64) {
        if std::mem::take(&mut self.in_frame) && self.excused_until.is_none() {
            self.ink.end_frame(&mut self.log, now);
        }
    }

    /// The rows that are selected have had the latch's drive since `from`.
    fn drive(&mut self, from: u64, now: u64) {
        self.log.measure(self.row_time, now, now - from);
        let is_blank = self.latch.iter().all(|&byte| byte == 0);
        let rows = self
            .tokens
            .iter()
            .filter_map(|edges| edges.checked_sub(self.first_edge));
        let rows = Vec::from_iter(rows);
        if rows.len() > 1 && !is_blank {
            self.object(
                now,
                "one row",
                format_args!("rows {rows:?} are driven together"),
            );
        }
        for row in rows {
            if !is_blank || self.ink.is_charged(row) {
                self.time(self.drive_time, now, Some(from));
                let judge = self.excused_until.is_none().then_some(&mut self.log);
                self.ink.drive(judge, now, row, &self.latch, now - from);
            }
            if !is_blank {
                self.log.scanned(now, row);
            }
        }
    }
}

impl PanelModel for PaperModel {
    fn ports(&self) -> Vec<&'static str> {
        [&PORTS[..], self.rails.ports()].concat()
    }

    fn observe(&mut self, now: u64, pins: &[u32]) {
        let (before, was_up) = (self.pins, self.rails.are_up());
        let changed: [bool; 7] = std::array::from_fn(|k| self.pins[k].set(now, pins[k + 1]));
        let rose = |k: usize| changed[k] && pins[k + 1] != 0;
        if self.data.0 != pins[0] {
            if !before[STH].high {
                self.time(self.data_time, now, self.pins[CL].rose);
            }
            self.data = (pins[0], Some(now));
        }
        if rose(CL) {
            self.shift(now, before[CL].rose);
        }
        let is_selected = [CKV, MODE, OE].iter().all(|&k| self.pins[k].high);
        if let Some(from) = self.selected_at.take_if(|_| !is_selected || rose(LE)) {
            self.drive(from, now);
        }
        if rose(LE) {
            self.load(now);
        } else if changed[LE] {
            self.time(self.latch_time, now, before[LE].rose);
        }
        if rose(CKV) {
            self.active_at = now;
            self.step_gate(now, before[CKV]);
        } else if changed[CKV] {
            self.time(self.ckv_width, now, before[CKV].rose);
        }
        if changed[SPV] {
            self.time(self.spv_time, now, self.pins[CKV].rose);
        }
        if changed[MODE] && !rose(MODE) {
            self.end_frame(now);
        }
        if is_selected {
            self.selected_at.get_or_insert(now);
        }

        let signals_are_high = pins[..PORTS.len()].iter().any(|&pin| pin != 0);
        if self
            .rails
            .observe(&mut self.log, now, &pins[PORTS.len()..], signals_are_high)
        {
            self.active_at = now;
        }
        if was_up && !self.rails.are_up() {
            self.tokens.clear();
            if let Some(row) = self.ink.charged_row() {
                self.object(
                    now,
                    "row left driven",
                    format_args!("the rails fall, and row {row} has had no frame of rest"),
                );
            }
            if self.excused_until == Some(u64::MAX) {
                self.excused_until = Some(now);
            }
        }
    }

    fn advance(&mut self, now: u64) {
        self.now = now;
        let longest = self.log.clocks(LONGEST_ROW).max(8);
        if let Some(from) = self.selected_at.filter(|&from| now - from > longest) {
            self.drive(from, now);
            self.selected_at = Some(now);
        }
    }

    fn reset(&mut self, now: u64, reset: bool) {
        // The pins are registered, so they may still move just after reset begins.
        self.rails.cut_until = if reset { u64::MAX - 1 } else { now + 2 };
        self.excused_until = Some(self.rails.cut_until);
    }

    fn answers(&self, port: &str) -> bool {
        self.rails.answers() && !PORTS.contains(&port)
    }

    fn next_drive(&self) -> Option<Drive> {
        self.rails.next_drive()
    }

    fn driven(&mut self) {
        self.rails.driven();
    }

    fn frames(&self) -> u64 {
        self.frames
    }

    fn expose(&mut self, now: u64) {
        self.active_at = now;
    }

    fn exposed(&self) -> bool {
        self.excused_until.is_none() && self.now.saturating_sub(self.active_at) > self.quiet
    }

    fn picture(&self) -> RgbImage {
        self.ink.picture()
    }

    fn log(&self) -> &Log {
        &self.log
    }
}
