//! The text source, the fast erase and the VGA panel.

#[path = "../support/lint.rs"]
mod lint;
#[path = "../support/sim.rs"]
mod sim;
#[path = "../support/tools.rs"]
mod tools;

mod addressed;
mod dvi;
mod erase;
mod languages;
mod oracle;
mod pictures;
mod settings;
mod shared_counter;
mod switch;
mod vga;

use rowscan::Simulation;

/// A design for a small VGA panel with the least blanking, followed by the keys `more`.
fn tiny(width: u32, height: u32, more: &str) -> String {
    format!(
        r#"name = "tiny"
        clock = "10 MHz"
        host.bus = "native"
        panel.kind = "vga"
        panel.width = {width}
        panel.height = {height}
        panel.h_front_porch = 4
        panel.h_sync = 8
        panel.h_back_porch = 12
        panel.v_front_porch = 1
        panel.v_sync = 1
        panel.v_back_porch = 1
        {more}"#
    )
}

/// A design for a preset, followed by the keys `more`.
fn preset(model: &str, more: &str) -> String {
    format!("name = \"core\"\nhost.bus = \"native\"\npanel.model = \"{model}\"\n{more}")
}

/// Runs until pixel line `line` next ends on the glass.
fn run_past_line(sim: &mut Simulation, line: u32) {
    let start = sim.clocks();
    let ended = |&(clock, last): &(u64, u32)| clock > start && last == line;
    while !sim.bench.panel().log().lines().back().is_some_and(ended) {
        assert!(sim.clocks() < start + 3_000_000, "line {line} never came");
        sim.run((u64::from(sim.design().size().0) / 16).max(1));
    }
}

/// Seeded numbers, by xorshift.
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: u32) -> u32 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        ((self.0 >> 20) % u64::from(limit)) as u32
    }
}
