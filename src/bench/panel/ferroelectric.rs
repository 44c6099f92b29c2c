//! The line-addressed ferroelectric panel of JP2931363B2.
//!
//! It gives HSYNC at its own pace, and at each puts on the glass the line that it has been sent since
//! the last. VSYNC rises with the HSYNC that completes a frame: every line written once. The core's
//! reset excuses the transfer that it cuts short, which is lost.

use image::RgbImage;

use super::glass::Glass;
use super::{Drive, LimitId, Log, PanelModel};
use crate::design::Design;
use crate::design::panel::ferroelectric::Ferroelectric;
use crate::design::reader::Seconds;
use crate::design::scan::ROOM;

pub fn model(design: &Design, panel: &Ferroelectric) -> Box<dyn PanelModel> {
    Box::new(FerroelectricModel::new(design, panel))
}

/// The panel's next act.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Sense,
    HsyncRises,
    VsyncRises,
    HsyncFalls,
    VsyncFalls,
}

pub struct FerroelectricModel {
    /// The clocks from one HSYNC to the next.
    pub line_clocks: u64,
    /// Ends the frame at the next HSYNC, complete or not.
    pub frame_over: bool,
    /// Ends a frame at every so many HSYNCs, and at no other time.
    pub frame_hsyncs: Option<u64>,
    hsyncs: u64,
    width: usize,
    data_bits: u32,
    has_vsync: bool,
    sync_clocks: u64,
    log: Log,
    period: LimitId,
    setup: LimitId,
    hold: LimitId,
    glass: Glass,
    next: Next,
    hsync_at: u64,
    /// The lines that this frame has yet to write.
    missing: Vec<bool>,
    /// Enable, address, clock, data and DISP.
    pins: [u32; 5],
    rose: Option<u64>,
    changed: u64,
    began: u64,
    pixels: Vec<bool>,
    /// The line that has arrived whole since the last HSYNC.
    received: Option<u32>,
    excused_until: Option<u64>,
    now: u64,
}

impl FerroelectricModel {
    pub fn new(design: &Design, panel: &Ferroelectric) -> Self {
        let mut log = Log::new(design.clock);
        let period = panel.max_data_clock.period();
        let half = Seconds(period.0 / 2.0);
        let sensed = panel.scan.thermal.as_ref().is_some_and(|t| t.from_port);
        Self {
            line_clocks: panel.line_clocks(),
            frame_over: false,
            frame_hsyncs: None,
            hsyncs: 0,
            width: panel.width as usize,
            data_bits: panel.data_bits,
            has_vsync: panel.scan.restarts,
            sync_clocks: panel.sync_width.clocks(design.clock),
            period: log.at_least("data clock period", period),
            setup: log.at_least("data setup", half),
            hold: log.at_least("data hold", half),
            log,
            glass: Glass::new(
                panel.width,
                panel.height,
                panel.line_clocks() * idle_slots(panel),
            ),
            next: if sensed {
                Next::Sense
            } else {
                Next::HsyncRises
            },
            hsync_at: panel.line_clocks(),
            missing: vec![true; panel.height as usize],
            pins: [0; 5],
            rose: None,
            changed: 0,
            began: 0,
            pixels: Vec::new(),
            received: None,
            excused_until: None,
            now: 0,
        }
    }

    fn hsync(&mut self) {
        let now = self.hsync_at;
        if self.pins[0] != 0 {
            self.log
                .violate(now, "line overrun", "HSYNC comes in the middle of a line");
        }
        if let Some(line) = self.received.take() {
            self.glass.write(line, &self.pixels, self.began, now);
            self.log.scanned(now, line);
            self.missing[line as usize] = false;
            self.frame_over |= !self.missing.contains(&true);
        }
        self.hsyncs += 1;
        if let Some(period) = self.frame_hsyncs {
            self.frame_over = self.hsyncs.is_multiple_of(period);
        }
    }

    fn line_ends(&mut self, now: u64, address: u32) {
        if self.pixels.len() != self.width {
            let detail = format_args!("{} pixels, not {}", self.pixels.len(), self.width);
            self.log.violate(now, "line length", detail);
        } else if address as usize >= self.missing.len() {
            self.log.violate(
                now,
                "line address",
                format_args!("there is no line {address}"),
            );
        } else {
            self.received = Some(address);
        }
    }
}

/// A busy core may leave a whole partial phase unused, so a pause must be longer to mean anything.
fn idle_slots(panel: &Ferroelectric) -> u64 {
    if panel.scan.early_end {
        1
    } else {
        1 << panel.scan.bits
    }
}

impl PanelModel for FerroelectricModel {
    fn ports(&self) -> Vec<&'static str> {
        vec!["flc_enable", "flc_address", "flc_clk", "flc_d", "flc_disp"]
    }

    fn observe(&mut self, now: u64, pins: &[u32]) {
        let &[enable, address, clock, data, disp] = pins else {
            return;
        };
        let [was_enabled, old_address, old_clock, old_data, _] =
            std::mem::replace(&mut self.pins, [enable, address, clock, data, disp]);
        if self.excused_until.is_some_and(|end| now <= end) && pins == [0; 5] {
            return;
        }
        if data != old_data {
            self.changed = now;
            if let Some(rose) = self.rose {
                self.log.measure(self.hold, now, now - rose);
            }
        }
        match (was_enabled != 0, enable != 0) {
            (false, true) => {
                if self.received.take().is_some() {
                    self.log
                        .violate(now, "one line per HSYNC", "a second line begins");
                }
                self.pixels.clear();
                self.began = now;
            }
            (true, true) if address != old_address => {
                self.log
                    .violate(now, "line address", "it changes in the middle of a line");
            }
            (true, false) => self.line_ends(now, old_address),
            _ => {}
        }
        if clock > old_clock {
            if let Some(rose) = self.rose.replace(now) {
                self.log.measure(self.period, now, now - rose);
            }
            self.log.measure(self.setup, now, now - self.changed);
            match enable {
                0 => self
                    .log
                    .violate(now, "idle link", "the data clock pulses outside a line"),
                _ => self
                    .pixels
                    .extend((0..self.data_bits).map(|k| (data >> k) & 1 == 1)),
            }
        }
    }

    fn advance(&mut self, now: u64) {
        self.now = now;
    }

    fn reset(&mut self, now: u64, reset: bool) {
        self.excused_until = Some(if reset { u64::MAX } else { now });
    }

    fn next_drive(&self) -> Option<Drive> {
        let (rises, falls) = (self.hsync_at, self.hsync_at + self.sync_clocks);
        let (clock, port, value) = match self.next {
            Next::Sense => (0, "temperature", ROOM.cast_unsigned().into()),
            Next::HsyncRises => (rises, "flc_hsync", 1),
            Next::VsyncRises => (rises, "flc_vsync", 1),
            Next::VsyncFalls => (falls, "flc_vsync", 0),
            Next::HsyncFalls => (falls, "flc_hsync", 0),
        };
        Some(Drive { clock, port, value })
    }

    fn driven(&mut self) {
        self.next = match self.next {
            Next::Sense => Next::HsyncRises,
            Next::HsyncRises => {
                self.hsync();
                let over = std::mem::take(&mut self.frame_over);
                if over {
                    self.missing.fill(true);
                }
                if over && self.has_vsync {
                    Next::VsyncRises
                } else {
                    Next::HsyncFalls
                }
            }
            Next::VsyncRises => Next::VsyncFalls,
            Next::VsyncFalls => Next::HsyncFalls,
            Next::HsyncFalls => {
                self.hsync_at += self.line_clocks;
                Next::HsyncRises
            }
        };
    }

    fn frames(&self) -> u64 {
        self.glass.frames()
    }

    fn expose(&mut self, now: u64) {
        self.glass.expose(now);
    }

    fn exposed(&self) -> bool {
        self.glass.exposed(self.now)
    }

    fn picture(&self) -> RgbImage {
        self.glass.picture((self.pins[4] == 0).then_some(false))
    }

    fn log(&self) -> &Log {
        &self.log
    }
}
