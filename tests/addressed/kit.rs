//! Small panels, and ways to watch them.

use rowscan::Simulation;
use rowscan::design::reader::Seconds;

pub use crate::sim::{assert_clean, design, example, refusal, simulate};

/// The lines of both small panels.
pub const LINES: u32 = 48;

/// A 40x48 memory LCD. `extra` is lines of dotted keys.
pub fn sharp(extra: &str) -> String {
    format!(
        r#"name = "t"
clock = "4 MHz"
host.bus = "native"
panel.kind = "memory-lcd"
panel.width = 40
panel.height = {LINES}
panel.min_vcom_rate = "200 Hz"
panel.max_vcom_rate = "400 Hz"
{extra}"#
    )
}

/// A 40x48 ferroelectric panel. `extra` is lines of dotted keys.
pub fn ferro(extra: &str) -> String {
    format!(
        r#"name = "t"
clock = "4 MHz"
host.bus = "native"
panel.kind = "ferroelectric"
panel.width = 40
panel.height = {LINES}
panel.line_time = "50 us"
{extra}"#
    )
}

/// Both of those.
pub fn both(extra: &str) -> [String; 2] {
    [sharp(extra), ferro(extra)]
}

/// A preset on the native port.
pub fn preset(model: &str, extra: &str) -> String {
    format!("name = \"t\"\nhost.bus = \"native\"\npanel.model = \"{model}\"\n{extra}")
}

pub fn ratio(m: u32, n: u32) -> String {
    format!("scan.refresh_lines = {m}\nscan.partial_lines = {n}\n")
}

pub fn line_clocks(sim: &Simulation) -> u64 {
    let design = sim.design();
    design.traits.frame.clocks(design.clock) / u64::from(design.traits.height)
}

/// The times that `rowscan check` prints under `name`, in clocks.
pub fn printed(sim: &Simulation, name: &str) -> Vec<u64> {
    let facts = sim.design().facts();
    let fact = facts.iter().find(|fact| fact.name == name).unwrap();
    let time = |line: &str| String::from_iter(line.split(' ').take(2)).parse::<Seconds>();
    let clocks = |line| time(line).unwrap().clocks(sim.design().clock);
    fact.value.lines().map(clocks).collect()
}

/// Reads `busy` until it is 0.
#[track_caller]
pub fn await_idle(sim: &mut Simulation) {
    let end = sim.clocks() + 2_000_000;
    while sim.get("busy").unwrap() == 1 {
        assert!(sim.clocks() < end, "busy never fell");
    }
}

/// The lines that have reached the glass after the clock `from`, as (clock, line).
pub fn arrivals(sim: &mut Simulation, from: u64) -> Vec<(u64, u32)> {
    let lines = sim.bench.panel().log().lines().iter().copied();
    lines.filter(|&(clock, _)| clock > from).collect()
}

/// Runs until `count` lines have reached the glass after the clock `from`, and gives them.
#[track_caller]
pub fn lines_after(sim: &mut Simulation, from: u64, count: usize) -> Vec<u32> {
    for _ in 0..count * 100 + 100 {
        let lines = arrivals(sim, from);
        if lines.len() >= count {
            return lines[..count].iter().map(|&(_, line)| line).collect();
        }
        sim.run(line_clocks(sim) / 2);
    }
    panic!("only {:?}", arrivals(sim, from));
}

/// The next `count` lines to reach the glass.
#[track_caller]
pub fn next_lines(sim: &mut Simulation, count: usize) -> Vec<u32> {
    lines_after(sim, sim.clocks(), count)
}

/// Writes a byte of a line.
pub fn touch(sim: &mut Simulation, line: u32) {
    sim.write(sim.row_address(line), &[0x5a]).unwrap();
}

/// The glass shows exactly what the host reads back from a one-bit memory.
#[track_caller]
pub fn assert_glass_is_memory(sim: &mut Simulation) {
    let glass = sim.picture();
    for y in 0..glass.height() {
        let count = glass.width().div_ceil(8) as usize;
        let bytes = sim.read(sim.row_address(y), count).unwrap();
        for x in 0..glass.width() {
            let white = (bytes[x as usize / 8] >> (x % 8)) & 1;
            assert_eq!(glass.get_pixel(x, y).0, [white * 255; 3], "pixel {x}, {y}");
        }
    }
}

/// Fills a one-bit memory with noise.
pub fn scribble(sim: &mut Simulation, random: &mut fastrand::Rng) {
    let (width, height) = sim.design().size();
    for y in 0..height {
        let bytes: Vec<u8> = (0..width.div_ceil(8)).map(|_| random.u8(..)).collect();
        sim.write(sim.row_address(y), &bytes).unwrap();
    }
}

/// Writes the last line all the time, so that it fills one slot of each partial phase, and gives the
/// lengths of `count` runs of refresh lines between. Runs near that line's own refresh are left out.
pub fn refresh_runs(sim: &mut Simulation, count: usize) -> Vec<usize> {
    let (from, last) = (sim.clocks(), sim.design().size().1 - 1);
    for _ in 0..4000 {
        touch(sim, last);
        sim.run(line_clocks(sim) / 2);
        let lines: Vec<u32> = arrivals(sim, from).iter().map(|a| a.1).collect();
        let runs: Vec<_> = lines.split(|&line| line == last).collect();
        let inner = runs.iter().take(runs.len() - 1).skip(2);
        let clear =
            inner.filter(|run| !run.is_empty() && run[0] != 0 && !run.contains(&(last - 1)));
        let lengths: Vec<_> = clear.map(|run| run.len()).collect();
        if lengths.len() >= count {
            return lengths;
        }
    }
    panic!("no runs in {:?}", arrivals(sim, from));
}
