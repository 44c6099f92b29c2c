//! A chip's I2C pins, with the bus's pull-ups. Its times are fast mode's, as shares of the period.

use std::collections::VecDeque;

use crate::bench::panel::level::Level;
use crate::bench::panel::{Drive, LimitId, Log};
use crate::design::reader::Seconds;

/// What the next byte of a transaction is.
#[derive(Clone, Copy)]
enum Expected {
    Address,
    Control,
    /// Data or a command, and then perhaps another control byte.
    Payload {
        is_data: bool,
        is_single: bool,
    },
}

pub struct I2c {
    address: u8,
    scl: Level,
    sda: Level,
    /// The chip pulls SDA low.
    acknowledges: bool,
    expected: Option<Expected>,
    bits: u8,
    count: u32,
    /// The lines' levels, on their way back to the core.
    pub drives: VecDeque<Drive>,
    period: LimitId,
    low: LimitId,
    high: LimitId,
    setup: LimitId,
    condition: LimitId,
    free: LimitId,
}

impl I2c {
    pub const PORTS: [&str; 2] = ["lcd_scl_oe", "lcd_sda_oe"];
    const INPUTS: [&str; 2] = ["lcd_scl_i", "lcd_sda_i"];

    pub fn new(log: &mut Log, address: u8, period: Seconds) -> Self {
        let mut share = |rule, share: f64| log.at_least(rule, Seconds(share * period.0));
        let high = Level {
            high: true,
            ..Level::default()
        };
        Self {
            address,
            scl: high,
            sda: high,
            acknowledges: false,
            expected: None,
            bits: 0,
            count: 0,
            drives: Self::INPUTS
                .map(|port| Drive {
                    clock: 0,
                    port,
                    value: 1,
                })
                .into(),
            period: share("clock period", 1.0),
            low: share("SCL low", 0.52),
            high: share("SCL high", 0.24),
            setup: share("data setup", 0.04),
            condition: share("start and stop", 0.24),
            free: share("bus free", 0.52),
        }
    }

    /// Moves a line to `level`, and says whether that is a change.
    fn drive(&mut self, now: u64, line: usize, level: bool) -> bool {
        let changes = [&mut self.scl, &mut self.sda][line].set(now, level.into());
        let drive = Drive {
            clock: now,
            port: Self::INPUTS[line],
            value: level.into(),
        };
        self.drives.extend(changes.then_some(drive));
        changes
    }

    /// Lets the lines follow the core, and forgets any transaction.
    pub fn rest(&mut self, now: u64, pins: &[u32]) {
        (self.acknowledges, self.expected) = (false, None);
        for line in 0..2 {
            self.drive(now, line, pins[line] == 0);
        }
        [self.scl, self.sda] = [self.scl, self.sda].map(|line| Level {
            high: line.high,
            ..Level::default()
        });
    }

    /// The level of D/C and the byte, if one for the chip ends here.
    pub fn observe(&mut self, log: &mut Log, now: u64, pins: &[u32]) -> Option<(bool, u8)> {
        let (scl, sda) = (self.scl, self.sda);
        let mut byte = None;
        if pins[0] != 0 && self.drive(now, 0, false) {
            log.since(self.high, now, scl.rose);
            log.since(
                self.condition,
                now,
                sda.fell.filter(|&fell| Some(fell) > scl.rose),
            );
            self.acknowledges = false;
            match self.count {
                8 => byte = self.complete(),
                9 => self.count = 0,
                _ => {}
            }
        }
        if self.drive(now, 1, pins[1] == 0 && !self.acknowledges) && self.scl.high {
            log.since(self.condition, now, scl.rose);
            if self.expected.is_some() && self.count > 1 {
                let detail =
                    format_args!("SDA changes while SCL is high, after {} bits", self.count);
                log.violate(now, "whole bytes", detail);
            }
            if !self.sda.high {
                log.since(
                    self.free,
                    now,
                    sda.rose.filter(|&rose| Some(rose) > scl.rose),
                );
            }
            (self.expected, self.count) = ((!self.sda.high).then_some(Expected::Address), 0);
        }
        if pins[0] == 0 && self.drive(now, 0, true) {
            log.since(self.period, now, scl.rose);
            log.since(self.low, now, scl.fell);
            log.since(self.setup, now, self.sda.changed());
            (self.bits, self.count) = (self.bits << 1 | u8::from(self.sda.high), self.count + 1);
        }
        byte
    }

    fn complete(&mut self) -> Option<(bool, u8)> {
        let (bits, mut payload) = (self.bits, None);
        self.expected = match self.expected? {
            Expected::Address => (bits == self.address << 1).then_some(Expected::Control),
            Expected::Control => Some(Expected::Payload {
                is_data: bits & 0x40 != 0,
                is_single: bits & 0x80 != 0,
            }),
            same @ Expected::Payload { is_data, is_single } => {
                payload = Some((is_data, bits));
                Some(if is_single { Expected::Control } else { same })
            }
        };
        self.acknowledges = self.expected.is_some();
        payload
    }
}
