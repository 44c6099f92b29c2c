//! Timing diagrams.

use wavedrom::{Figure, Signal};

use crate::design::reader::{Hertz, Seconds};

const COLUMNS: usize = 40;
/// A quiet stretch of more columns than this is drawn as a break.
const LONGEST_RUN: u64 = 6;

/// A stretch of a simulation.
pub struct Cut {
    pub title: String,
    pub clock: Hertz,
    /// Each port's name and width.
    pub ports: Vec<(String, u32)>,
    /// Each clock at which something changed, with every port's value from then on, in hexadecimal.
    pub steps: Vec<(u64, Vec<String>)>,
}

/// The diagram as SVG, and a sentence that gives its scale.
pub fn draw(cut: &Cut) -> (Vec<u8>, String) {
    let lengths: Vec<u64> = cut
        .steps
        .windows(2)
        .map(|pair| pair[1].0 - pair[0].0)
        .collect();
    let exact = lengths
        .iter()
        .take(COLUMNS)
        .fold(0, |unit, &length| gcd(unit, length))
        .max(1);
    let mut sorted = lengths.clone();
    sorted.sort_unstable();
    // A column for each usual step shows more than exact times would.
    let usual = sorted.get(sorted.len() / 2).copied().unwrap_or(1);
    let unit = if usual <= 2 * exact { exact } else { usual };

    let mut waves = vec![(String::new(), Vec::new()); cut.ports.len()];
    let (mut columns, mut before): (usize, Option<&[String]>) = (0, None);
    for ((_, values), length) in cut.steps.iter().zip(lengths.iter().chain([&(2 * unit)])) {
        let run = ((length + unit / 2) / unit).max(1);
        let rest = if run > LONGEST_RUN {
            "|.".into()
        } else {
            ".".repeat(run as usize - 1)
        };
        columns += 1 + rest.len();
        if columns > COLUMNS {
            break;
        }
        for (k, (wave, labels)) in waves.iter_mut().enumerate() {
            if before.is_some_and(|before| before[k] == values[k]) {
                wave.push('.');
            } else if cut.ports[k].1 == 1 {
                wave.push_str(&values[k]);
            } else {
                wave.push('=');
                labels.push(values[k].as_str());
            }
            wave.push_str(&rest);
        }
        before = Some(values);
    }

    let signals = cut
        .ports
        .iter()
        .zip(&waves)
        .map(|((name, _), (wave, labels))| {
            // A label is left out where it would not fit its box.
            let rooms = wave.split('=').skip(1).map(|rest| 3 * rest.len() + 3);
            let labels = labels
                .iter()
                .zip(rooms)
                .map(|(label, room)| if label.len() <= room { *label } else { "" });
            Signal::with_cycle_str(wave)
                .name(name)
                .add_data_fields(labels)
        });
    let mut options = wavedrom::PathAssembleOptions::default();
    (
        options.cycle_width,
        options.signal_height,
        options.transition_offset,
    ) = (22, 18, 2);
    let figure = Figure::new().add_signals(signals);
    let mut svg = Vec::new();
    // Writing to memory cannot fail.
    let _ = figure.assemble_with_options(options).write_svg(&mut svg);
    let about = if unit == exact { "" } else { "about " };
    let time = Seconds(unit as f64 / cut.clock.0);
    (
        svg,
        format!("A column is {about}{time:.1}, and a break is longer."),
    )
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
