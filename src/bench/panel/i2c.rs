//! A chip's I2C pins, with the bus's pull-ups. Its times are fast mode's, as shares of the period.

use std::collections::VecDeque;

use super::interface::Drive;
use super::level::Level;
use super::log::{LimitId, Log};
use crate::design::reader::Seconds;

/// A byte for the chip.
#[derive(Clone, Copy)]
pub struct Byte {
    pub value: u8,
    /// Whether it follows the address.
    pub is_first: bool,
}

/// What the next byte of a transaction is.
#[derive(Clone, Copy, PartialEq)]
enum Expected {
    Address,
    First,
    Later,
}

pub struct I2c {
    address: u8,
    inputs: [&'static str; 2],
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
    /// It watches the core's pulls on SCL and SDA, and drives the `inputs` that read them.
    pub fn new(log: &mut Log, address: u8, period: Seconds, inputs: [&'static str; 2]) -> Self {
        let mut share = |rule, share: f64| log.at_least(rule, Seconds(share * period.0));
        let high = Level {
            high: true,
            ..Level::default()
        };
        Self {
            address,
            inputs,
            scl: high,
            sda: high,
            acknowledges: false,
            expected: None,
            bits: 0,
            count: 0,
            drives: inputs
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
            port: self.inputs[line],
            value: level.into(),
        };
        self.drives.extend(changes.then_some(drive));
        changes
    }

    /// Lets the lines follow the core, and forgets any transaction.
    pub fn rest(&mut self, now: u64, pins: &[u32]) {
        (self.acknowledges, self.expected) = (false, None);
        for (line, &pull) in pins[..2].iter().enumerate() {
            self.drive(now, line, pull == 0);
        }
        [self.scl, self.sda] = [self.scl, self.sda].map(|line| Level {
            high: line.high,
            ..Level::default()
        });
    }

    /// The byte, if one for the chip ends here.
    pub fn observe(&mut self, log: &mut Log, now: u64, pins: &[u32]) -> Option<Byte> {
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

    fn complete(&mut self) -> Option<Byte> {
        let (value, expected) = (self.bits, self.expected?);
        self.expected = match expected {
            Expected::Address => (value == self.address << 1).then_some(Expected::First),
            Expected::First | Expected::Later => Some(Expected::Later),
        };
        self.acknowledges = self.expected.is_some();
        let is_first = expected == Expected::First;
        (expected != Expected::Address).then_some(Byte { value, is_first })
    }
}
