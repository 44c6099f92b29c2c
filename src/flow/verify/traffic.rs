//! Seeded random work for a core, through its real host driver.

use fastrand::Rng;

use crate::bench::host::video::Camera;
use crate::bench::{Error, Result};
use crate::design::host::Protocol;
use crate::{Access, Design, Simulation};

/// The most clocks that follow the filling of the display.
const LONGEST_REST: u64 = 5_000_000;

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

/// Something that went wrong in a run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fault {
    /// When.
    pub clock: u64,
    /// What, in words that say when.
    pub what: String,
}

/// The clock by which the panel has started, and has had one frame.
pub fn first_picture(design: &Design) -> u64 {
    let (traits, clock) = (&design.traits, design.clock);
    let start = (traits.start_up.clocks(clock)).saturating_add(2 * design.memory.erase_clocks());
    start.saturating_add(traits.frame.clocks(clock))
}

/// Long enough for the panel to start and have a frame or two before any setting changes.
pub fn clocks(design: &Design) -> u64 {
    let second_frame = design.traits.frame.clocks(design.clock).min(2_000_000);
    let filling = first_picture(design).saturating_add(second_frame);
    filling
        .saturating_add(filling.min(LONGEST_REST))
        .max(50_000)
}

/// How many of a run's `clocks` come before any setting changes.
pub fn filling(clocks: u64) -> u64 {
    clocks - (clocks / 2).min(LONGEST_REST)
}

/// Runs for about `clocks`: first only filling the display, then also changing settings, and at
/// last once more from reset. `stop` ends it early.
///
/// It fails at the host's first error, and at the panel's first violation under the design's own
/// settings.
pub fn play(
    sim: &mut Simulation,
    clocks: u64,
    stop: impl Fn() -> bool,
) -> std::result::Result<(), Fault> {
    let mut random = Rng::with_seed(1);
    let rest = clocks - filling(clocks);
    for (length, settings) in [
        (filling(clocks), false),
        (rest * 4 / 5, true),
        (rest / 5, false),
    ] {
        let excused = sim.bench.panel().log().violation_count();
        let end = sim.clocks() + length;
        while sim.clocks() < end && !stop() {
            let burst = (0..1 << random.u32(0..5)).try_for_each(|_| {
                match act(sim, &mut random, settings) {
                    // A link may have no way to read.
                    Err(Error::Unsupported(_)) => Ok(()),
                    result => result,
                }
            });
            if burst.is_ok() {
                sim.run(random.u64(..=clocks / 50) >> random.u32(0..10));
            }
            if !settings && let Some(fault) = violation(sim, excused) {
                return Err(fault);
            }
            let clock = sim.clocks();
            burst.map_err(|error| Fault {
                clock,
                what: format!("the host gave up after {clock} clocks: {error}"),
            })?;
        }
        if settings && !stop() {
            sim.reset();
        }
    }
    Ok(())
}

/// The panel's first violation after the first `excused`.
fn violation(sim: &mut Simulation, excused: u64) -> Option<Fault> {
    let clock = sim.clocks();
    let log = sim.bench.panel().log();
    (log.violation_count() > excused).then(|| match log.violations().get(excused as usize) {
        Some(violation) => Fault {
            clock: violation.clock,
            what: format!("the panel objects {violation}"),
        },
        // The log keeps only the first few.
        None => Fault {
            clock,
            what: format!("the panel objects after the reset, by clock {clock}"),
        },
    })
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
        Protocol::Video => {
            // Mostly whole lines, and now and then a new frame or a line of the wrong length.
            let (camera, width) = (
                Camera::new(design),
                design.bitmap().map_or(1, |it| it.width),
            );
            let length = if random.u32(..8) == 0 {
                random.u32(1..=2 * width)
            } else {
                width
            };
            let first = random.u32(..design.memory.contents.rows + 1) == 0 || sim.frames() == 0;
            let pixels = Vec::from_iter((0..length).map(|_| random.u32(..)));
            camera.line(&mut sim.bench, &pixels, first)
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
