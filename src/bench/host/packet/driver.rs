//! The packet client on the simulated pins.

use super::client::{Client, Line};
use crate::bench::host::serial::Serial;
use crate::bench::host::{HostDriver, patience};
use crate::bench::{Bench, Result};
use crate::design::Design;
use crate::design::host::Uart;

pub struct Packets {
    serial: Serial,
    client: Client,
}

struct Pins<'a>(&'a mut Serial, &'a mut Bench);

impl Line for Pins<'_> {
    fn now(&self) -> f64 {
        self.1.now() as f64 / self.1.clock().0
    }

    fn send(&mut self, bytes: &[u8]) -> Result<()> {
        self.0.send(self.1, bytes);
        Ok(())
    }

    fn receive(&mut self) -> Result<Vec<u8>> {
        self.1.run(self.0.clocks(1));
        Ok(self.0.receive(self.1))
    }
}

impl Packets {
    pub fn new(design: &Design, uart: Uart) -> Self {
        let patience = patience(design) as f64 / design.clock.0;
        Self {
            serial: Serial::new(design.clock.0, uart.baud.into()),
            client: Client::new(design, uart, patience / 8.0, patience).repeatable(),
        }
    }
}

impl HostDriver for Packets {
    fn listens(&self) -> Vec<&'static str> {
        vec!["uart_tx"]
    }

    fn rest(&mut self, bench: &mut Bench) {
        self.serial.rest(bench);
    }

    fn write(&mut self, bench: &mut Bench, address: u32, bytes: &[u8]) -> Result<()> {
        let line = &mut Pins(&mut self.serial, bench);
        self.client.write(line, address, bytes)
    }

    fn read(&mut self, bench: &mut Bench, address: u32, count: usize) -> Result<Vec<u8>> {
        let line = &mut Pins(&mut self.serial, bench);
        self.client.read(line, address, count)
    }
}
