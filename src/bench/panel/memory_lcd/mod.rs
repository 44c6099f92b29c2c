//! A Sharp Memory-in-Pixel LCD (Sharp specifications LD-29Y03 and LD-2023X13), or a colour one
//! from Sharp or JDI, as their open drivers show it.
//!
//! The core's reset excuses the transaction that it cuts short, whose unfinished line is lost, and
//! calls for the whole power-up again.

mod dots;
mod vcom;

use image::{Rgb, RgbImage};

use self::dots::Dots;
use self::vcom::Vcom;
use super::glass::Glass;
use super::level::Level;
use super::{LimitId, Log, PanelModel};
use crate::design::Design;
use crate::design::panel::memory_lcd::{FRAME_RATE_ROUNDING, MemoryLcd, POWER_UP_WAIT};
use crate::design::reader::Seconds;

/// The bits before a line's pixels, and the clocks after them in which it reaches the memory.
const HEADER: u32 = 16;

pub fn model(design: &Design, panel: &MemoryLcd) -> Box<dyn PanelModel> {
    Box::new(MemoryLcdModel::new(design, panel))
}

struct Rules {
    period: LimitId,
    high: LimitId,
    low: LimitId,
    si_setup: LimitId,
    si_hold: LimitId,
    scs_setup: LimitId,
    scs_hold: LimitId,
    scs_low: LimitId,
    frame: LimitId,
    before_write: LimitId,
    /// With VCOM by pin: EXTCOMIN high, and the wait before it starts.
    extcomin: Option<(LimitId, LimitId)>,
}

/// How far one stretch of SCS high has got.
#[derive(Default)]
struct Transaction {
    bits: u64,
    /// The place in the present header and line.
    place: u32,
    writes: bool,
    clears: bool,
    address: u32,
    began: u64,
    /// The line in the latch, and when its header began.
    latched: Option<(u32, u64)>,
}

pub struct MemoryLcdModel {
    /// The dots of a line.
    width: u32,
    height: u32,
    /// Colour glass has three dots to a pixel, which are dark at rest.
    is_colour: bool,
    msb_first: bool,
    address_bits: u32,
    line_bits: u32,
    log: Log,
    rules: Rules,
    glass: Glass,
    vcom: Vcom,
    dots: Dots,
    scs: Level,
    sclk: Level,
    si: Level,
    extcomin: Level,
    disp: Level,
    transaction: Transaction,
    /// Whether each dot of the line is at rest.
    pixels: Vec<bool>,
    m1: bool,
    /// EXTCOMIN rose while SCS was high, so VCOM inverts as SCS falls.
    deferred: bool,
    cleared: bool,
    /// Power-up ends with the first line.
    powered: bool,
    lit_at: Option<u64>,
    vcom_from: Option<u64>,
    frame_from: Option<u64>,
    /// The last clock at which the core's reset can move a pin.
    excused_until: Option<u64>,
    now: u64,
}

impl MemoryLcdModel {
    pub fn new(design: &Design, panel: &MemoryLcd) -> Self {
        let (limits, mut log) = (&panel.limits, Log::new(design.clock));
        let frame = Seconds(limits.max_frame_rate.period().0 / FRAME_RATE_ROUNDING);
        let rules = Rules {
            period: log.at_least("SCLK period", limits.max_sclk.period()),
            high: log.at_least("SCLK high", limits.sclk_width),
            low: log.at_least("SCLK low", limits.sclk_width),
            si_setup: log.at_least("SI setup", limits.si_setup),
            si_hold: log.at_least("SI hold", limits.si_hold),
            scs_setup: log.at_least("SCS setup", limits.scs_setup),
            scs_hold: log.at_least("SCS hold", limits.scs_hold),
            scs_low: log.at_least("SCS low", limits.scs_low),
            frame: log.at_least("frame time", frame),
            before_write: match panel.vcom_by_pin {
                true => log.at_least("EXTCOMIN to first line", POWER_UP_WAIT),
                false => log.at_least("DISP to first line", Seconds(2.0 * POWER_UP_WAIT.0)),
            },
            extcomin: panel.vcom_by_pin.then(|| {
                let high = log.at_least("EXTCOMIN high", limits.extcomin_high);
                (high, log.at_least("DISP to EXTCOMIN", POWER_UP_WAIT))
            }),
        };
        let width = panel.width * panel.dots;
        Self {
            width,
            is_colour: panel.dots == 3,
            msb_first: panel.msb_first,
            height: panel.height,
            address_bits: panel.address_bits,
            line_bits: panel.line_bits,
            vcom: Vcom::new(&mut log, limits, design.clock),
            dots: Dots::new(
                width,
                panel.height,
                panel.line_clocks() * u64::from(panel.height),
            ),
            log,
            rules,
            // A break between transactions may be longer than a very short line.
            glass: Glass::new(
                width,
                panel.height,
                panel.line_clocks().max(48 * u64::from(panel.bit_clocks())),
            ),
            scs: Level::default(),
            sclk: Level::default(),
            si: Level::default(),
            extcomin: Level::default(),
            disp: Level::default(),
            transaction: Transaction::default(),
            pixels: vec![true; width as usize],
            m1: false,
            deferred: false,
            cleared: false,
            powered: false,
            lit_at: None,
            vcom_from: None,
            frame_from: None,
            excused_until: None,
            now: 0,
        }
    }

    /// How often VCOM has inverted.
    pub fn inversions(&self) -> u64 {
        self.vcom.inversions
    }

    fn invert(&mut self, now: u64) {
        self.vcom.invert(&mut self.log, now);
        self.dots.invert(&mut self.log, now);
    }

    fn clock_rises(&mut self, now: u64, before: Option<u64>) {
        if !self.scs.high {
            return self
                .log
                .violate(now, "idle link", "SCLK pulses while SCS is low");
        }
        self.log.since(self.rules.period, now, before);
        self.log.since(self.rules.low, now, self.sclk.fell);
        self.log.since(self.rules.si_setup, now, self.si.changed());
        let (bit, place) = (self.si.high, self.transaction.place);
        self.transaction.bits += 1;
        self.transaction.place += 1;
        if place < HEADER {
            return self.header_bit(now, place, bit);
        }
        if place < HEADER + self.width {
            self.pixels[(place - HEADER) as usize] = bit != self.is_colour;
        }
        if self.transaction.place == HEADER + self.line_bits {
            let Transaction { address, began, .. } = self.transaction;
            self.transaction.place = 0;
            match (self.transaction.writes, address) {
                (false, _) => {}
                (true, 1..) if address <= self.height => {
                    self.transaction.latched = Some((address - 1, began));
                }
                _ => self.log.violate(
                    now,
                    "line address",
                    format_args!("there is no line {address}"),
                ),
            }
        }
    }

    fn header_bit(&mut self, now: u64, place: u32, bit: bool) {
        match self.transaction.bits {
            1 => {
                // One datasheet measures the setup to SI, which changes first.
                let first = self.si.changed().filter(|&at| Some(at) >= self.scs.rose);
                self.log
                    .since(self.rules.scs_setup, first.unwrap_or(now), self.scs.rose);
                self.transaction.writes = bit;
                if bit && !std::mem::replace(&mut self.powered, true) {
                    self.first_line(now);
                }
            }
            2 if self.rules.extcomin.is_none() && bit != self.m1 => {
                self.m1 = bit;
                self.invert(now);
            }
            3 => self.transaction.clears = bit,
            _ => {}
        }
        if place == 0 {
            (self.transaction.address, self.transaction.began) = (0, now);
        }
        if let Some(weight) = (place + self.address_bits).checked_sub(HEADER) {
            let weight = if self.msb_first {
                HEADER - 1 - place
            } else {
                weight
            };
            self.transaction.address |= u32::from(bit) << weight;
        }
        if place == HEADER - 1
            && let Some((line, began)) = self.transaction.latched.take()
        {
            self.glass.write(line, &self.pixels, began, now);
            self.dots.write(now, line, &self.pixels);
            self.log.scanned(now, line);
            if self.glass.written().is_multiple_of(self.height.into()) {
                let from = self.frame_from.replace(now);
                self.log.since(self.rules.frame, now, from);
            }
        }
    }

    fn first_line(&mut self, now: u64) {
        let from = if self.rules.extcomin.is_some() {
            self.vcom_from
        } else {
            self.lit_at
        };
        if from.is_none() {
            self.log.violate(
                now,
                "power-up",
                "a line comes before DISP and VCOM have started",
            );
        }
        self.log.since(self.rules.before_write, now, from);
        self.vcom.start(now);
    }

    fn deselect(&mut self, now: u64) {
        let ended = std::mem::take(&mut self.transaction);
        self.log.since(
            self.rules.scs_hold,
            now,
            self.sclk.changed().max(self.si.changed()),
        );
        // After the last line's 16 clocks, a driver may pad to a whole number of bytes.
        let whole = !ended.writes
            || (ended.latched.is_none() && (HEADER..HEADER + 8).contains(&ended.place));
        if ended.bits < u64::from(HEADER) || !whole {
            let detail = format_args!("SCS falls after {} bits", ended.bits);
            self.log.violate(now, "transaction length", detail);
        } else if ended.clears {
            self.glass.clear();
            self.dots.clear(now);
            self.cleared = true;
        }
        if std::mem::take(&mut self.deferred) {
            self.invert(now);
        }
    }

    fn extcomin_changes(&mut self, now: u64) {
        let Some((high, wait)) = self.rules.extcomin else {
            return self
                .log
                .violate(now, "EXTCOMIN", "it must stay low while EXTMODE is low");
        };
        if !self.extcomin.high {
            return self.log.since(high, now, self.extcomin.rose);
        }
        if self.disp.high && self.vcom_from.is_none() {
            self.vcom_from = Some(now);
            self.log.since(wait, now, self.lit_at);
        }
        match self.scs.high {
            true => self.deferred = true,
            false => self.invert(now),
        }
    }

    fn disp_changes(&mut self, now: u64) {
        self.vcom.light(&mut self.log, now, self.disp.high);
        self.dots.light(now, self.disp.high);
        if self.disp.high && self.lit_at.is_none() {
            self.lit_at = Some(now);
            if !self.cleared {
                self.log
                    .violate(now, "power-up", "DISP rises before the memory is cleared");
            }
        }
    }

    #[cold]
    fn start_again(&mut self, now: u64, pins: [u32; 5]) {
        if pins != [0; 5] {
            return;
        }
        self.scs.set(now, 0);
        [self.sclk, self.si, self.extcomin, self.disp] = [Level::default(); 4];
        self.vcom.light(&mut self.log, now, false);
        self.dots.light(now, false);
        self.transaction = Transaction::default();
        (self.deferred, self.cleared, self.powered) = (false, false, false);
        (self.lit_at, self.vcom_from) = (None, None);
    }
}

impl PanelModel for MemoryLcdModel {
    fn ports(&self) -> Vec<&'static str> {
        vec!["lcd_scs", "lcd_sclk", "lcd_si", "lcd_extcomin", "lcd_disp"]
    }

    fn observe(&mut self, now: u64, pins: &[u32]) {
        let &[scs, sclk, si, extcomin, disp] = pins else {
            return;
        };
        if self.excused_until.is_some_and(|end| now <= end) {
            self.start_again(now, [scs, sclk, si, extcomin, disp]);
        }
        if self.disp.set(now, disp) {
            self.disp_changes(now);
        }
        if self.si.set(now, si) {
            self.log.since(self.rules.si_hold, now, self.sclk.rose);
        }
        let rose = self.sclk.rose;
        let clocked = self.sclk.set(now, sclk);
        if clocked && sclk == 0 {
            self.log.since(self.rules.high, now, rose);
        }
        if self.scs.set(now, scs) {
            match self.scs.high {
                true => self.log.since(self.rules.scs_low, now, self.scs.fell),
                false => self.deselect(now),
            }
        }
        if clocked && sclk != 0 {
            self.clock_rises(now, rose);
        }
        if self.extcomin.set(now, extcomin) {
            self.extcomin_changes(now);
        }
    }

    fn advance(&mut self, now: u64) {
        self.now = now;
        self.vcom.advance(&mut self.log, now);
    }

    fn reset(&mut self, now: u64, reset: bool) {
        self.excused_until = Some(if reset { u64::MAX } else { now });
    }

    fn frames(&self) -> u64 {
        self.glass.frames()
    }

    fn expose(&mut self, now: u64) {
        self.glass.expose(now);
    }

    fn exposed(&self) -> bool {
        self.cleared && self.glass.exposed(self.now)
    }

    fn picture(&self) -> RgbImage {
        let resting = self.glass.picture((!self.disp.high).then_some(true));
        if !self.is_colour {
            return resting;
        }
        let dots = |x, y| Rgb([0, 1, 2].map(|k| !resting.get_pixel(3 * x + k, y)[0]));
        RgbImage::from_fn(self.width / 3, self.height, dots)
    }

    fn log(&self) -> &Log {
        &self.log
    }
}
