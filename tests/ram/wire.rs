//! A host that moves a model's pins itself, with a hundred clocks to the microsecond.

use std::collections::BTreeSet;

use rowscan::bench::panel::{self, PanelModel};

use crate::sim;

pub struct Wire {
    pub model: Box<dyn PanelModel>,
    ports: Vec<&'static str>,
    pins: Vec<u32>,
    now: u64,
    /// The clocks from a falling edge until the data changes, from then to the rise, and high.
    pub bit: [u64; 3],
    /// The clocks of the select's setup, hold and high time.
    pub select: [u64; 3],
}

impl Wire {
    pub fn new(design: &str) -> Self {
        let model = panel::model(&sim::design(&format!("clock = '100 MHz'\n{design}")));
        let ports = model.ports();
        let pins = Vec::from_iter(ports.iter().map(|port| u32::from(port.ends_with("_n"))));
        let is_i2c = ports.contains(&"lcd_scl_oe");
        let bit = if is_i2c { [30, 110, 120] } else { [0, 20, 20] };
        Self {
            model,
            ports,
            pins,
            now: 1,
            bit,
            select: [20; 3],
        }
    }

    pub fn set(&mut self, port: &str, value: u32, clocks: u64) {
        if let Some(at) = self.ports.iter().position(|own| *own == port) {
            self.pins[at] = value;
            self.model.observe(self.now, &self.pins);
        }
        self.now += clocks;
    }

    pub fn wait_us(&mut self, microseconds: u64) {
        self.now += 100 * microseconds;
    }

    /// A reset, and a wait for any chip.
    pub fn reset(&mut self) {
        self.set("lcd_rst_n", 0, 1000);
        self.set("lcd_rst_n", 1, 12_000_000);
    }

    pub fn clock_in(&mut self, bits: u32, count: u32) {
        for k in (0..count).rev() {
            let (bit, [hold, setup, high]) = (bits >> k & 1, self.bit);
            self.set("lcd_sck", 0, 0);
            self.set("lcd_scl_oe", 1, hold);
            self.set("lcd_mosi", bit, 0);
            self.set("lcd_sda_oe", 1 - bit, setup);
            self.set("lcd_sck", 1, 0);
            self.set("lcd_scl_oe", 0, high);
        }
    }

    /// One SPI transfer, with D/C as it is.
    pub fn transfer(&mut self, bytes: &[u8]) {
        self.set("lcd_cs_n", 0, self.select[0]);
        bytes.iter().for_each(|&byte| self.clock_in(byte.into(), 8));
        self.set("lcd_sck", 0, self.select[1]);
        self.set("lcd_cs_n", 1, self.select[2]);
    }

    pub fn send(&mut self, is_data: bool, bytes: &[u8]) {
        self.set("lcd_dc", is_data.into(), 0);
        self.transfer(bytes);
    }

    /// A DCS command and its arguments.
    pub fn command(&mut self, bytes: &[u8]) {
        self.send(false, &bytes[..1]);
        self.send(true, &bytes[1..]);
    }

    /// One I2C transaction. Returns whether every byte was acknowledged.
    pub fn transaction(&mut self, address: u8, bytes: &[u8]) -> bool {
        self.set("lcd_sda_oe", 1, self.select[0] + 50);
        let mut is_acknowledged = true;
        for byte in [address << 1].iter().chain(bytes) {
            self.clock_in(u32::from(*byte) << 1 | 1, 9);
            is_acknowledged &= self.sda() == 0;
        }
        self.clock_in(0, 1);
        self.set("lcd_sda_oe", 0, self.select[2] + 120);
        is_acknowledged
    }

    fn sda(&mut self) -> u32 {
        let mut level = 0;
        while let Some(drive) = self.model.next_drive() {
            level = if drive.port == "lcd_sda_i" {
                drive.value
            } else {
                level
            };
            self.model.driven();
        }
        level
    }

    pub fn broken(&self) -> Vec<&'static str> {
        let rules = self
            .model
            .log()
            .violations()
            .iter()
            .map(|violation| violation.rule);
        BTreeSet::from_iter(rules).into_iter().collect()
    }
}
