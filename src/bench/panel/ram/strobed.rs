//! A chip's SPI or 8080 pins. The datasheets' pulse widths and data times are shares of the period.

use crate::bench::panel::level::Level;
use crate::bench::panel::{LimitId, Log};
use crate::design::panel::ram::{Interface, Link};
use crate::design::reader::Seconds;

pub struct Strobed {
    interface: Interface,
    has_select: bool,
    strobe: Level,
    select_n: Level,
    /// The data pins with D/C above them, and when any last changed.
    data: u32,
    changed: Option<u64>,
    bits: u32,
    count: u32,
    period: LimitId,
    width: LimitId,
    setup: LimitId,
    hold: LimitId,
    /// The select's setup, hold and high time.
    select: Option<[LimitId; 3]>,
}

impl Strobed {
    pub fn new(log: &mut Log, link: &Link) -> Self {
        let share = |share: f64| Seconds(share * link.period.0);
        let high = |high| Level {
            high,
            ..Level::default()
        };
        Self {
            interface: link.interface,
            has_select: link.has_select,
            strobe: high(link.idles_high),
            select_n: high(link.has_select),
            data: 0,
            changed: None,
            bits: 0,
            count: 0,
            period: log.at_least("clock period", link.period),
            width: log.at_least("clock pulse", share(0.4)),
            setup: log.at_least("data setup", share(0.3)),
            hold: log.at_least("data hold", share(0.3)),
            select: (link.has_select).then(|| {
                ["CS setup", "CS hold", "CS high"].map(|rule| log.at_least(rule, link.select_time))
            }),
        }
    }

    pub fn ports(&self) -> Vec<&'static str> {
        let mut ports = match self.interface {
            Interface::Parallel => vec!["lcd_wr_n", "lcd_d", "lcd_dc"],
            Interface::ThreeWire => vec!["lcd_sck", "lcd_mosi"],
            Interface::Spi | Interface::I2c(_) => vec!["lcd_sck", "lcd_mosi", "lcd_dc"],
        };
        ports.extend(self.has_select.then_some("lcd_cs_n"));
        ports
    }

    /// Takes the pins' levels, and forgets any byte under way.
    pub fn rest(&mut self, pins: &[u32]) {
        self.strobe = Level {
            high: pins[0] != 0,
            ..Level::default()
        };
        self.select_n = Level {
            high: self.has_select && pins[pins.len() - 1] != 0,
            ..Level::default()
        };
        (self.count, self.changed) = (0, None);
    }

    /// The level of D/C and the byte, if one ends here.
    #[inline]
    pub fn observe(&mut self, log: &mut Log, now: u64, pins: &[u32]) -> Option<(bool, u8)> {
        let is_data = self.interface != Interface::ThreeWire && pins[2] != 0;
        let data = pins[1] | u32::from(is_data) << 8;
        if std::mem::replace(&mut self.data, data) != data {
            self.changed = Some(now);
            log.since(
                self.hold,
                now,
                self.strobe.rose.filter(|_| !self.select_n.high),
            );
        }
        if let Some([_, hold, high]) = self.select
            && self.select_n.set(now, pins[pins.len() - 1])
        {
            match self.select_n.high {
                true => log.since(hold, now, self.strobe.rose),
                false => log.since(high, now, self.select_n.rose),
            }
            if let count @ 1.. = std::mem::take(&mut self.count) {
                log.violate(
                    now,
                    "whole bytes",
                    format_args!("CS rises after {count} bits"),
                );
            }
        }
        let before = self.strobe;
        if !self.strobe.set(now, pins[0]) || self.select_n.high {
            return None;
        }
        log.since(self.width, now, before.changed());
        if !self.strobe.high {
            return None;
        }
        log.since(self.period, now, before.rose);
        log.since(self.setup, now, self.changed);
        if let Some([setup, ..]) = self.select {
            log.since(setup, now, self.select_n.fell);
        }
        (self.bits, self.count) = (self.bits << 1 | pins[1] & 1, self.count + 1);
        let byte = match (self.interface, self.count) {
            (Interface::Parallel, _) => (is_data, pins[1] as u8),
            (Interface::Spi, 8) => (is_data, self.bits as u8),
            (Interface::ThreeWire, 9) => (self.bits & 0x100 != 0, self.bits as u8),
            _ => return None,
        };
        self.count = 0;
        Some(byte)
    }
}
