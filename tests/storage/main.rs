//! Storage LCDs and the staged writer, judged at the pins.

#[path = "../support/lint.rs"]
mod lint;
#[path = "../support/sim.rs"]
mod sim;
#[path = "../support/tools.rs"]
mod tools;

mod checker;
mod editing;
mod mechanism;
mod safety;
mod schedule;
mod typing;

use rowscan::Simulation;
use rowscan::bench::panel::storage::{Burst, Pixel, StorageModel};

/// Six columns and three rows of 5x8 cells, with a quick drive. `write` adds to `[write]`.
fn tiny(host: &str, write: &str) -> String {
    format!(
        "name = \"tiny\"\nclock = \"1 MHz\"\nhost = {{ {host} }}\n\
         panel = {{ kind = \"storage\", width = 36, height = 24 }}\ntext.cell = \"5x8\"\n\
         [write]\nfrequency = \"20 kHz\"\nerase_frequency = \"2 kHz\"\n{write}"
    )
}

const TERMINAL: &str = "bus = \"stream\", protocol = \"terminal\"";

/// A simulation whose power-on erase is over.
fn ready(text: &str) -> Simulation {
    let mut sim = sim::simulate(text);
    sim.settle().unwrap();
    sim
}

fn glass(sim: &mut Simulation) -> &StorageModel {
    sim.bench.model::<StorageModel>().unwrap()
}

/// The bursts that began after `clock`.
fn bursts_after(sim: &mut Simulation, clock: u64) -> Vec<Burst> {
    glass(sim)
        .bursts()
        .iter()
        .filter(|burst| burst.start > clock)
        .cloned()
        .collect()
}

/// The driven pixels of a cell.
fn cell(sim: &mut Simulation, column: u32, row: u32) -> Vec<Pixel> {
    let (width, height) = sim.design().text().unwrap().pitch();
    let glass = glass(sim);
    let places =
        (0..width * height).map(|k| (column * width + k % width, row * height + k / width));
    places
        .map(|(x, y)| glass.pixel(x, y))
        .filter(|pixel| pixel.cycles > 0)
        .collect()
}

/// Once input stops, the pixels of `rows` have had exactly `cycles`, and no other has had any.
#[track_caller]
fn assert_shows(sim: &mut Simulation, rows: &[impl AsRef<str>], cycles: u32) {
    sim.settle().unwrap();
    let text = sim.design().text().unwrap().clone();
    let (width, height) = sim.design().size();
    for (x, y) in (0..width * height).map(|k| (k % width, k / width)) {
        let (column, row) = (x / text.pitch().0, y / text.pitch().1);
        let character = rows
            .get(row as usize)
            .and_then(|line| line.as_ref().chars().nth(column as usize));
        let glyph = text.font.glyph(character.unwrap_or(' ')).unwrap();
        let lit = (glyph[(y % text.pitch().1) as usize] >> (x % text.pitch().0)) & 1;
        assert_eq!(
            glass(sim).pixel(x, y).cycles,
            lit * cycles,
            "pixel ({x}, {y}) of {character:?}"
        );
    }
    sim::assert_clean(sim);
}
