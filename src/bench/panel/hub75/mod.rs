//! A wall of HUB75 panels: shift registers, latches and LEDs whose on-time is added up.
//!
//! The limits are the design's own, or cautious guesses, as no datasheet gives them. A pulse that
//! the core's reset cuts short, and the row that it leaves half shifted, are excused.

mod rows;
mod wiring;

use image::{Rgb, RgbImage};

use self::rows::RowDrivers;
use self::wiring::Led;
use super::{LimitId, Log, PanelModel};
use crate::design::Design;
use crate::design::panel::hub75::{Chip, Hub75, Method, RowSelect, Timing};
use crate::design::reader::Seconds;

/// For data against the shift clock, and for that clock against the latch.
const SETUP_AND_HOLD: Seconds = Seconds(10e-9);
/// The LEDs are driven for a small share of the time, and overheat if the scan stalls.
const LONGEST_ROW: Seconds = Seconds(5e-3);
/// A driver may fetch rows this far ahead of the one that is lit.
const ROWS_AHEAD: u32 = 4;
const DATA_LINES: usize = 6;
/// The FM6126A's bit, in its second register, that enables its outputs.
const OUTPUTS_ENABLED: u16 = 0x0040;

pub fn model(_: &Design, panel: &Hub75) -> Box<dyn PanelModel> {
    Box::new(LedPanel::new(panel))
}

struct Limits {
    clock_level: LimitId,
    data_setup: LimitId,
    data_hold: LimitId,
    clock_to_latch: LimitId,
    latch_pulse: LimitId,
    dark_before: LimitId,
    dark_after: LimitId,
    light_pulse: LimitId,
    row_lit: LimitId,
    row_clock: Option<LimitId>,
}

/// The pins that change a few times in a row.
#[derive(Clone, Copy, PartialEq)]
struct Control {
    address: u32,
    latch: bool,
    lit: bool,
}

/// The clock of the latest event of each kind.
#[derive(Default)]
struct Since {
    data: u64,
    clock: u64,
    shift: Option<u64>,
    latch: u64,
    row_clock: Option<u64>,
    /// The address changed or the latch fell.
    switch: Option<u64>,
    lit: u64,
    dark: Option<u64>,
    /// Light has been added up to here.
    counted: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Exposure {
    /// This many rows may still show what was fetched before it began.
    Stale(u32),
    Running,
    Complete,
}

/// The model.
pub struct LedPanel {
    panel: Hub75,
    log: Log,
    limits: Limits,
    in_reset: bool,
    /// The level of the shift clock after the edge that shifts.
    shifting_level: u32,
    shift_clock: u32,
    data: [u32; 2],
    control: Control,
    rows: RowDrivers,
    /// The row addresses that were on when the LEDs were last lit or latched.
    selected: u64,
    leds: Vec<Led>,
    columns: usize,
    /// If the core was made for another panel: the latches of its frame, and those seen so far.
    foreign: Option<(u32, u32)>,
    since: Since,
    /// The shift register of each port as a ring, with a bit for each data line. `oldest` is the left end.
    ring: Vec<u8>,
    oldest: usize,
    /// Shifts since the latch last fell.
    shifts: u64,
    shifts_before_latch: u64,
    row_was_cut: bool,
    latched: Vec<u8>,
    /// The registers of 11, 12 and 10 latched clocks, once every chip holds the same word.
    registers: [Option<u16>; 3],
    row_light: u64,
    /// Clocks of light in this frame, by address, port, data line and column.
    light: Vec<u32>,
    whole_frame: Vec<u32>,
    rows_scanned: u32,
    frames: u64,
    exposure: Exposure,
}

impl LedPanel {
    pub fn new(panel: &Hub75) -> Self {
        let mut log = Log::new(panel.timing.clock);
        let half_period = Seconds(0.5 / panel.shift_clock.0);
        let rows = RowDrivers::new(panel.row_select, panel.timing.scan);
        let limits = Limits {
            clock_level: log.at_least("shift clock high or low", half_period),
            data_setup: log.at_least("data setup", SETUP_AND_HOLD),
            data_hold: log.at_least("data hold", SETUP_AND_HOLD),
            clock_to_latch: log.at_least("shift clock to latch", SETUP_AND_HOLD),
            latch_pulse: log.at_least("latch pulse", half_period),
            dark_before: log.at_least("blanking before address or latch", panel.blanking),
            dark_after: log.at_least("blanking after address or latch", panel.blanking),
            light_pulse: log.at_least("light pulse", panel.shortest_pulse),
            row_lit: log.at_most("one row lit", LONGEST_ROW),
            row_clock: rows
                .is_clocked()
                .then(|| log.at_least("row clock high or low", panel.blanking)),
        };
        let columns = panel.timing.columns as usize;
        let stages = columns * panel.wall.ports as usize;
        let leds = stages * DATA_LINES * panel.timing.scan as usize;
        Self {
            panel: panel.clone(),
            log,
            limits,
            in_reset: false,
            shifting_level: u32::from(!panel.falling_edge),
            shift_clock: u32::from(panel.falling_edge),
            data: [0; 2],
            selected: if panel.row_select == RowSelect::Binary {
                1
            } else {
                0
            },
            rows,
            leds: wiring::leds(panel),
            columns,
            foreign: None,
            control: Control {
                address: 0,
                latch: false,
                lit: false,
            },
            since: Since::default(),
            ring: vec![0; stages],
            oldest: 0,
            shifts: 0,
            shifts_before_latch: 0,
            row_was_cut: false,
            latched: vec![0; stages],
            registers: [None; 3],
            row_light: 0,
            light: vec![0; leds],
            whole_frame: vec![0; leds],
            rows_scanned: 0,
            frames: 0,
            exposure: Exposure::Stale(0),
        }
    }

    /// The model of `glass`, on the pins of a core that was made for `expected`.
    pub fn in_place_of(glass: &Hub75, expected: &Hub75) -> Self {
        let Hub75 {
            brightness,
            max_brightness,
            gamma,
            timing,
            ..
        } = *expected;
        let passes = match timing.method {
            Method::Bcm => timing.bits,
            Method::Pwm => timing.top_level(),
        };
        let latches = passes * timing.scan;
        let timing = Timing {
            columns: glass.timing.columns,
            scan: glass.timing.scan,
            ..timing
        };
        Self {
            foreign: Some((latches, 0)),
            ..Self::new(&Hub75 {
                brightness,
                max_brightness,
                gamma,
                timing,
                ..glass.clone()
            })
        }
    }

    /// The clocks for which a pixel's red, green and blue were lit in the latest whole frame.
    pub fn on_time(&self, x: u32, y: u32) -> [u32; 3] {
        let (wall, led) = (
            &self.panel.wall,
            self.leds[(y * self.panel.wall.size().0 + x) as usize],
        );
        let chain = usize::from(led.address) * wall.ports as usize + usize::from(led.port);
        let first_line = chain * DATA_LINES + usize::from(led.lower) * 3;
        let mut times = [0; 3];
        for (pin, colour) in self.panel.colour_order.into_iter().enumerate() {
            times[colour] =
                self.whole_frame[(first_line + pin) * self.columns + led.stage as usize];
        }
        times
    }

    /// Measures a pulse, unless reset has ended it.
    #[inline]
    fn pulse(&mut self, limit: LimitId, began: u64, now: u64) {
        if !self.in_reset {
            self.log.measure(limit, now, now - began);
        }
    }

    fn measure_from(&mut self, limit: LimitId, began: Option<u64>, now: u64) {
        if let Some(began) = began {
            self.log.measure(limit, now, now.saturating_sub(began));
        }
    }

    #[inline(never)]
    fn switch(&mut self, now: u64, new: Control) {
        self.advance(now);
        let old = std::mem::replace(&mut self.control, new);
        let lit = old.lit || new.lit;
        if old.lit && !new.lit {
            self.pulse(self.limits.light_pulse, self.since.lit, now);
            self.since.dark = Some(now);
        }
        if lit && (old.latch || new.latch) {
            let detail = "the LEDs show the row as it changes";
            self.log.violate(now, "latch while lit", detail);
        }
        if old.address != new.address {
            if lit {
                let detail = format_args!("from {} to {}", old.address, new.address);
                self.log.violate(now, "address change while lit", detail);
            }
            self.measure_from(self.limits.dark_before, self.since.dark, now);
            self.since.switch = Some(now);
            self.rows.observe(new.address);
            if let Some(limit) = self
                .limits
                .row_clock
                .filter(|_| (old.address ^ new.address) & 1 == 1)
            {
                let began = self.since.row_clock.replace(now);
                self.measure_from(limit, began, now);
            }
        }
        // A shift register passes through other rows on its way.
        let looks =
            self.panel.row_select == RowSelect::Binary || (new.latch && !old.latch) || new.lit;
        if looks && std::mem::replace(&mut self.selected, self.rows.selected()) != self.selected {
            self.next_row(now);
        }
        if new.latch && !old.latch {
            self.measure_from(self.limits.clock_to_latch, self.since.shift, now);
            self.since.latch = now;
            self.shifts_before_latch = self.shifts;
        }
        if old.latch && !new.latch {
            self.end_latch(now);
        }
        if new.lit && !old.lit {
            self.measure_from(self.limits.dark_after, self.since.switch, now);
            self.since.lit = now;
            if !self.is_enabled() {
                let rule = if self.panel.chip == Chip::Fm6126a {
                    "FM6126A start-up"
                } else {
                    "start-up"
                };
                self.log.violate(
                    now,
                    rule,
                    "the panel stays dark until its registers are written",
                );
            }
            if self.selected.count_ones() != 1 {
                let detail = format_args!("{} row addresses are on", self.selected.count_ones());
                self.log.violate(now, "one row", detail);
            }
        }
    }

    fn is_enabled(&self) -> bool {
        match (self.panel.chip, self.registers) {
            (Chip::Plain | Chip::Mbi5124, _) => true,
            (Chip::Fm6126a, [Some(current), Some(outputs), _])
            | (Chip::Fm6127, [Some(current), Some(outputs), Some(_)]) => {
                current != 0 && outputs & OUTPUTS_ENABLED != 0
            }
            (Chip::Dp3246, [Some(current), Some(_), _]) => current & 0xff != 0,
            _ => false,
        }
    }

    fn end_latch(&mut self, now: u64) {
        self.pulse(self.limits.latch_pulse, self.since.latch, now);
        self.since.switch = Some(now);
        self.latched.copy_from_slice(&self.ring);
        self.latched
            .chunks_mut(self.columns)
            .for_each(|chain| chain.rotate_left(self.oldest));
        self.count_foreign_latch();
        let shifts = std::mem::take(&mut self.shifts);
        if self.in_reset {
            return;
        }
        let columns = self.columns as u64;
        if shifts < columns || (shifts > columns && !self.row_was_cut) {
            let detail = format_args!("{shifts} shift clocks for {columns} columns");
            self.log.violate(now, "row length", detail);
        }
        self.row_was_cut = false;
        // A chip with registers takes the number of shift clocks under the latch as a command.
        match (self.panel.chip, shifts - self.shifts_before_latch) {
            (Chip::Plain | Chip::Mbi5124, 0)
            | (Chip::Fm6126a | Chip::Fm6127, 0..=3)
            | (Chip::Dp3246, 3) => {
                self.measure_from(self.limits.dark_before, self.since.dark, self.since.latch);
            }
            (Chip::Fm6126a | Chip::Fm6127 | Chip::Dp3246, 11) => {
                self.registers[0] = self.common_word()
            }
            (Chip::Fm6126a | Chip::Fm6127 | Chip::Dp3246, 12) => {
                self.registers[1] = self.common_word()
            }
            (Chip::Fm6127, 10) => self.registers[2] = self.common_word(),
            (_, clocks) => {
                let detail = format_args!("{clocks} clocks, which is no command of these chips");
                self.log.violate(now, "shift clock during latch", detail);
            }
        }
    }

    /// The word that every chip has been sent, if it is the same for all.
    fn common_word(&self) -> Option<u16> {
        let word = |chip: &[u8], line: usize| {
            (chip.iter()).fold(0, |word, bits| (word << 1) | u16::from((bits >> line) & 1))
        };
        let chips = self.latched.chunks(16);
        let mut words = chips.flat_map(|chip| (0..DATA_LINES).map(move |line| word(chip, line)));
        let first = words.next()?;
        words.all(|word| word == first).then_some(first)
    }

    /// A panel that the core was not made for has no frames of its own, so it goes by the core's.
    fn count_foreign_latch(&mut self) {
        let Some((latches, seen)) = &mut self.foreign else {
            return;
        };
        *seen = (*seen + 1) % *latches;
        if *seen == 0 {
            std::mem::swap(&mut self.light, &mut self.whole_frame);
            self.light.fill(0);
            self.frames += 1;
            self.exposure = match self.exposure {
                Exposure::Stale(0) => Exposure::Running,
                Exposure::Stale(_) => Exposure::Stale(0),
                Exposure::Running | Exposure::Complete => Exposure::Complete,
            };
        }
    }

    fn next_row(&mut self, now: u64) {
        let (address, scan) = (self.selected.trailing_zeros(), self.panel.timing.scan);
        self.row_light = 0;
        if self.foreign.is_some() || self.selected.count_ones() != 1 {
            return;
        }
        self.rows_scanned += 1;
        for band in 0..self.panel.wall.size().1 / scan {
            let wall = &self.panel.wall;
            let is_upright = self.leds[(band * scan * wall.size().0) as usize].address == 0;
            self.log.scanned(
                now,
                band * scan
                    + if is_upright {
                        address
                    } else {
                        scan - 1 - address
                    },
            );
        }
        let mut is_whole = false;
        if address == 0 {
            is_whole = std::mem::take(&mut self.rows_scanned) == scan;
            if is_whole {
                std::mem::swap(&mut self.light, &mut self.whole_frame);
                self.frames += 1;
            }
            self.light.fill(0);
        }
        self.exposure = match self.exposure {
            Exposure::Stale(0) if address == 0 => Exposure::Running,
            Exposure::Stale(rows) => Exposure::Stale(rows.saturating_sub(1)),
            Exposure::Running if is_whole => Exposure::Complete,
            other => other,
        };
    }
}

impl PanelModel for LedPanel {
    fn ports(&self) -> Vec<&'static str> {
        vec![
            "hub_rgb0", "hub_rgb1", "hub_clk", "hub_addr", "hub_lat", "hub_oe_n",
        ]
    }

    #[inline]
    fn observe(&mut self, now: u64, pins: &[u32]) {
        let &[upper, lower, shift_clock, address, latch, dark] = pins else {
            return;
        };
        let data = [upper, lower];
        if data != self.data {
            self.data = data;
            self.since.data = now;
            if let Some(shift) = self.since.shift {
                self.log.measure(self.limits.data_hold, now, now - shift);
            }
        }
        if shift_clock != self.shift_clock {
            self.shift_clock = shift_clock;
            self.pulse(self.limits.clock_level, self.since.clock, now);
            self.since.clock = now;
            if shift_clock == self.shifting_level {
                self.pulse(self.limits.data_setup, self.since.data, now);
                self.since.shift = Some(now);
                self.shifts += 1;
                let (mut at, mut shift) = (self.oldest, 0);
                while let Some(stage) = self.ring.get_mut(at) {
                    *stage = (upper >> shift & 7 | (lower >> shift & 7) << 3) as u8;
                    (at, shift) = (at + self.columns, shift + 3);
                }
                self.oldest += 1;
                if self.oldest == self.columns {
                    self.oldest = 0;
                }
            }
        }
        let control = Control {
            address,
            latch: latch != 0,
            lit: dark == 0,
        };
        if control != self.control {
            self.switch(now, control);
        }
    }

    fn advance(&mut self, now: u64) {
        let time = now - std::mem::replace(&mut self.since.counted, now);
        if !self.control.lit || time == 0 {
            return;
        }
        self.row_light += time;
        self.log.measure(self.limits.row_lit, now, self.row_light);
        if !self.is_enabled() {
            return;
        }
        let addresses = self.light.chunks_exact_mut(DATA_LINES * self.latched.len());
        for (_, chains) in addresses
            .enumerate()
            .filter(|(address, _)| self.selected >> address & 1 == 1)
        {
            for (line, leds) in chains.chunks_exact_mut(self.columns).enumerate() {
                let latched = &self.latched[line / DATA_LINES * self.columns..];
                let line = (line % DATA_LINES) as u8;
                for (led, bits) in leds.iter_mut().zip(latched) {
                    let is_on = u32::from((bits >> line) & 1);
                    *led = led.wrapping_add(time as u32 & is_on.wrapping_neg());
                }
            }
        }
    }

    fn reset(&mut self, now: u64, reset: bool) {
        self.advance(now);
        self.in_reset = reset;
        self.row_was_cut = true;
        self.row_light = 0;
        self.rows_scanned = 0;
        self.light.fill(0);
    }

    fn frames(&self) -> u64 {
        self.frames
    }

    fn expose(&mut self, _: u64) {
        self.exposure = Exposure::Stale(ROWS_AHEAD);
    }

    fn exposed(&self) -> bool {
        self.exposure == Exposure::Complete
    }

    /// White is the light that the design promises at its starting brightness. Its gamma is undone,
    /// as a screen that shows the picture applies its own.
    fn picture(&self) -> RgbImage {
        let Hub75 { timing, gamma, .. } = self.panel;
        let brightness = match self.panel.brightness {
            0 => self.panel.max_brightness,
            brightness => brightness,
        };
        let white = timing.white_clocks(brightness) as f64;
        let value = |time: u32| ((f64::from(time) / white).powf(1.0 / gamma) * 255.0).round() as u8;
        let (width, height) = self.panel.wall.size();
        RgbImage::from_fn(width, height, |x, y| Rgb(self.on_time(x, y).map(value)))
    }

    fn log(&self) -> &Log {
        &self.log
    }
}
