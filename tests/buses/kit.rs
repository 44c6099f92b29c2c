//! Small cores, and ways to work their pins.

use rowscan::Simulation;

use crate::sim;

/// An addressed panel, whose memory words have 16 bits.
pub const NARROW: &str =
    r#"panel = { model = "LS011B7DH03", width = 48, height = 6, max_frame_rate = "2 kHz" }"#;
/// A scanned panel with two pages, whose memory words have 32 bits and keep 24.
pub const WIDE: &str = r#"panel = { kind = "hub75", width = 16, height = 16, scan = 8 }
pixels = { format = "rgb888", buffers = 2 }
grey = { bits = 2 }"#;
/// A panel whose erase outlasts many bytes on any link.
pub const LARGE: &str = r#"panel.model = "LS027B7DH01""#;

pub const UART: &str = "bus = \"uart\"\nbaud = 3000000";
pub const SPI: &str = r#"bus = "spi""#;
pub const M6800: &str = r#"bus = "6800""#;
pub const I8080: &str = r#"bus = "8080""#;
pub const NATIVE: &str = r#"bus = "native""#;
pub const WISHBONE: &str = r#"bus = "wishbone""#;
pub const AXI: &str = r#"bus = "axi-lite""#;
pub const MEMORY_BUSES: [&str; 7] = [NATIVE, WISHBONE, AXI, UART, SPI, M6800, I8080];

pub const ERASE: u32 = 0x0c;
/// No design has a register here.
pub const HOLE: u32 = 0x3f8;

pub fn file(panel: &str, host: &str) -> String {
    format!("name = \"core\"\nclock = \"12 MHz\"\n{panel}\n[host]\n{host}\n")
}

/// A core whose erase after reset is over.
#[track_caller]
pub fn core(panel: &str, host: &str) -> Simulation {
    let mut sim = sim::simulate(&file(panel, host));
    start(&mut sim);
    sim
}

pub fn start(sim: &mut Simulation) {
    sim.run(4 * sim.design().memory.erase_clocks() + 16);
}

pub fn drive(sim: &mut Simulation, levels: &[(&str, u32)]) {
    for &(port, level) in levels {
        sim.bench.set(sim.bench.pin(port), level);
    }
}

pub fn level(sim: &mut Simulation, port: &str) -> u32 {
    sim.bench.get(sim.bench.pin(port))
}

/// Inverts an input for one clock.
pub fn glitch(sim: &mut Simulation, port: &str) {
    let was = level(sim, port);
    drive(sim, &[(port, was ^ 1)]);
    sim.run(1);
    drive(sim, &[(port, was)]);
}

pub fn noise(random: &mut fastrand::Rng, count: usize) -> Vec<u8> {
    (0..count).map(|_| random.u8(..)).collect()
}

/// The size of display memory in the address space.
pub fn memory_bytes(sim: &Simulation) -> usize {
    let memory = &sim.design().memory;
    (memory.stride() * memory.contents.rows) as usize
}

pub fn dump(sim: &mut Simulation) -> Vec<u8> {
    sim.read(sim.row_address(0), memory_bytes(sim)).unwrap()
}
