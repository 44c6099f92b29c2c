//! A simulated module, with a host that tests drive byte by byte.

use rowscan::Simulation;
use rowscan::bench::host::hd44780::Host;
use rowscan::design::host::Protocol;

use crate::screen::Screen;
use crate::sim::simulate;

/// Glass at about the slowest clock for its bus, scanned fast. `more` is further keys.
pub fn glass(columns: u32, rows: u32, more: &str) -> String {
    let rate = 25_000 / (columns.max(16) * rows.max(2));
    format!(
        r#"name = "lcd"
        clock = "8.9 MHz"
        panel = {{ kind = "character", columns = {columns}, rows = {rows}, frame_rate = "{rate} Hz" }}
        host.bus = "6800"
        host.protocol = "hd44780"
        host.timing = "3V"
        {more}"#
    )
}

/// A 20x4 module on a small Sharp panel.
pub const SHARP: &str = r#"name = "lcd"
    clock = "8.9 MHz"
    panel.model = "LS011B7DH03"
    host = { bus = "6800", protocol = "hd44780", timing = "3V" }"#;

pub struct Module {
    pub sim: Simulation,
    pub host: Host,
}

impl Module {
    /// Just out of reset.
    pub fn new(design: &str) -> Self {
        let sim = simulate(design);
        let Protocol::Hd44780(settings) = &sim.design().host.protocol else {
            panic!("not an HD44780");
        };
        let host = Host::new(sim.design(), settings);
        Self { sim, host }
    }

    /// Initialised for two lines, with the display on.
    pub fn ready(design: &str) -> Self {
        let mut module = Self::new(design);
        module.initialise();
        module
    }

    pub fn initialise(&mut self) {
        self.host.initialise(&mut self.sim.bench).unwrap();
    }

    fn each(&mut self, rs: bool, bytes: &[u8]) -> &mut Self {
        for &byte in bytes {
            self.host.execute(&mut self.sim.bench, rs, byte).unwrap();
        }
        self
    }

    pub fn instruct(&mut self, instructions: &[u8]) -> &mut Self {
        self.each(false, instructions)
    }

    pub fn write(&mut self, data: impl AsRef<[u8]>) -> &mut Self {
        self.each(true, data.as_ref())
    }

    pub fn read(&mut self, count: usize) -> Vec<u8> {
        let mut byte = || {
            self.address();
            self.host.get(&mut self.sim.bench, true).unwrap()
        };
        (0..count).map(|_| byte()).collect()
    }

    /// The address counter, once the module is not busy.
    pub fn address(&mut self) -> u8 {
        self.host.wait(&mut self.sim.bench).unwrap()
    }

    #[track_caller]
    pub fn shows(&mut self, rows: &[&str]) {
        Screen::of(rows).assert_on(&mut self.sim);
    }

    #[track_caller]
    pub fn looks_like(&mut self, screen: Screen) {
        screen.assert_on(&mut self.sim);
    }
}
