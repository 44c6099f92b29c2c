//! Seeded random work for a core, through its real host driver.

use fastrand::Rng;

use crate::bench::{Error, Result};
use crate::design::host::Protocol;
use crate::{Access, Design, Simulation};

/// Terminal controls, each with a place for a small number.
const CONTROLS: [&str; 16] = [
    "\r\n",
    "\n",
    "\t",
    "\x08",
    "\x1b[#H",
    "\x1b[#;#H",
    "\x1b[#J",
    "\x1b[#K",
    "\x1b[#A",
    "\x1b[#C",
    "\x1b[3#m",
    "\x1b[#m",
    "\x1b[#L",
    "\x1b[#M",
    "\x1b[#P",
    "\x1bM",
];

/// Long enough for the panel to start and be scanned a few times, within what gates can simulate.
pub fn clocks(design: &Design) -> u64 {
    let (traits, clock) = (&design.traits, design.clock);
    let start = traits.start_up.clocks(clock) + 2 * design.memory.erase_clocks();
    (2 * start + 4 * traits.frame.clocks(clock)).clamp(50_000, 3_000_000)
}

/// Runs for about `clocks`: first only filling the display, then also changing settings, and at
/// last once more from reset. `stop` ends it early. Gives the panel's violations in the first part.
pub fn play(sim: &mut Simulation, clocks: u64, stop: impl Fn() -> bool) -> Result<Vec<String>> {
    let mut random = Rng::with_seed(1);
    let mut violations = Vec::new();
    for (part, tenths) in [5, 9, 10].into_iter().enumerate() {
        while sim.clocks() < clocks * tenths / 10 && !stop() {
            for _ in 0..1 << random.u32(0..5) {
                match act(sim, &mut random, part == 1) {
                    // A link may have no way to read.
                    Err(Error::Unsupported(_)) | Ok(()) => {}
                    Err(error) => return Err(error),
                }
            }
            sim.run(random.u64(..=clocks / 50) >> random.u32(0..10));
        }
        match part {
            0 => violations.extend(sim.violations().iter().map(ToString::to_string)),
            1 => sim.reset(),
            _ => {}
        }
    }
    Ok(violations)
}

fn act(sim: &mut Simulation, random: &mut Rng, settings: bool) -> Result<()> {
    let design = sim.design();
    let mut text: String = (0..random.u32(1..12))
        .map(|_| random.char(' '..='~'))
        .collect();
    match design.host.protocol {
        Protocol::Memory if settings && random.u32(..8) == 0 => set_a_field(sim, random),
        Protocol::Memory => {
            let contents = design.memory.contents;
            let row_bytes = contents.words * contents.word_bits / 8;
            let (row, start) = (random.u32(..contents.rows), random.u32(..row_bytes));
            let address = sim.row_address(row) + start;
            let mut bytes = vec![0; random.u32(1..=(row_bytes - start).min(16)) as usize];
            random.fill(&mut bytes);
            match random.u32(..4) {
                0 => sim.read(address, bytes.len()).map(drop),
                _ => sim.write(address, &bytes),
            }
        }
        Protocol::Terminal(_) => {
            for c in random.choice(CONTROLS).unwrap_or_default().chars() {
                text.push(if c == '#' { random.char('0'..='7') } else { c });
            }
            sim.send(text.as_bytes())
        }
        Protocol::Hd44780(_) => sim.host.print(&mut sim.bench, &text),
    }
}

fn set_a_field(sim: &mut Simulation, random: &mut Rng) -> Result<()> {
    let fields = sim.controller.registers().iter().flat_map(|r| &r.fields);
    let Some(field) = random.choice(fields.cloned().collect::<Vec<_>>()) else {
        return Ok(());
    };
    match field.access {
        Access::ReadOnly => sim.get(&field.name).map(drop),
        _ => sim.set(&field.name, random.u32(..) >> (32 - field.width)),
    }
}
