//! A sender on the links that carry a plain stream of bytes: `stream` and `uart`.

use super::serial::Serial;
use super::{HostDriver, patience};
use crate::bench::{Bench, Error, Result};
use crate::design::Design;

/// Sends as fast as the link allows, and honours flow control.
pub struct Bytes {
    serial: Option<Serial>,
    flow_control: bool,
    /// Whether bytes wait in a FIFO between two clocks.
    is_queued: bool,
    cost: Box<dyn FnMut(u8) -> u64>,
    /// The clock by which the protocol has dealt with all that was sent.
    busy_until: u64,
    last_cost: u64,
    /// The clocks of the erase that follows reset.
    start_up: u64,
    patience: u64,
}

impl Bytes {
    /// `cost` bounds the clocks that the protocol spends on each byte. No pin shows when it has
    /// finished, so [`HostDriver::flush`] goes by these.
    pub fn new(design: &Design, cost: impl FnMut(u8) -> u64 + 'static) -> Self {
        let uart = design.host.uart;
        Self {
            serial: uart.map(|uart| Serial::new(design.clock.0, uart.baud.into())),
            flow_control: uart.is_some_and(|uart| uart.flow_control),
            is_queued: design.host.clock.is_some(),
            cost: Box::new(cost),
            busy_until: 0,
            last_cost: 0,
            start_up: 2 * design.memory.erase_clocks(),
            patience: patience(design),
        }
    }

    fn send_one(&mut self, bench: &mut Bench, byte: u8) -> Result<()> {
        let cost = (self.cost)(byte);
        let backlog = self.busy_until.saturating_sub(bench.now());
        let patience = self.patience.saturating_add(backlog);
        if let Some(serial) = &mut self.serial {
            if self.flow_control {
                bench.wait(bench.pin("uart_rts_n"), 0, patience)?;
            }
            serial.send(bench, &[byte]);
            self.busy_until = self.busy_until.max(bench.now()) + cost;
        } else {
            let valid = bench.pin("in_valid");
            bench.set(bench.pin("in_data"), byte.into());
            bench.set(valid, 1);
            let taken = bench.wait(bench.pin("in_ready"), 1, patience);
            bench.tick();
            bench.set(valid, 0);
            taken?;
            // The protocol may take a byte while it is still busy with the one before.
            self.busy_until = self.busy_until.max(bench.now() + self.last_cost + cost);
            if self.is_queued {
                self.busy_until += cost + 8;
            }
        }
        self.last_cost = cost;
        Ok(())
    }
}

impl HostDriver for Bytes {
    fn listens(&self) -> Vec<&'static str> {
        Vec::from_iter(self.flow_control.then_some("uart_rts_n"))
    }

    fn rest(&mut self, bench: &mut Bench) {
        match &mut self.serial {
            Some(serial) => serial.rest(bench),
            None => bench.set(bench.pin("in_valid"), 0),
        }
        self.busy_until = bench.now() + self.start_up;
        self.last_cost = self.start_up;
    }

    fn send(&mut self, bench: &mut Bench, bytes: &[u8]) -> Result<()> {
        for &byte in bytes {
            self.send_one(bench, byte)?;
        }
        match bench.find("overrun") {
            Some(pin) if bench.get(pin) == 1 => Err(Error::Overrun),
            _ => Ok(()),
        }
    }

    fn flush(&mut self, bench: &mut Bench) -> Result<()> {
        bench.run(self.busy_until.saturating_sub(bench.now()) + 8);
        Ok(())
    }
}
