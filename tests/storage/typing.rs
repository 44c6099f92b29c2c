//! How fast text can come. `cargo test --test storage rates -- --nocapture` prints the docs' table.

use rowscan::Simulation;

use crate::{TERMINAL, assert_shows, cell, ready, sim, tiny};

/// The typewriter, cut to `rows` rows, with `write` in place of its `stages`.
fn typewriter(clock: &str, rows: u32, panel: &str, write: &str) -> Simulation {
    let text = sim::example("typewriter")
        .replace("height = 288", &format!("height = {}\n{panel}", 12 * rows));
    ready(&text.replace("stages = 2", write).replace("1.5 MHz", clock))
}

/// As in the patent: one character takes 150 ms, and a pass begins only one.
fn slowed(stages: u32) -> Simulation {
    typewriter(
        "6 MHz",
        1,
        "shift_clock = \"116 kHz\"",
        &format!("stages = {stages}\nadmit = \"one\""),
    )
}

fn milliseconds(sim: &Simulation, clocks: u64) -> f64 {
    clocks as f64 / sim.design().clock_hz() * 1e3
}

/// Sends a byte every `period` seconds, and returns when each was due.
fn type_at(sim: &mut Simulation, period: f64, bytes: &[u8]) -> Vec<u64> {
    let (start, period) = (sim.clocks(), period * sim.design().clock_hz());
    let key = |(k, byte): (usize, &u8)| {
        let due = start + (k as f64 * period) as u64;
        assert!(sim.clocks() <= due, "byte {k} was held up");
        sim.run(due - sim.clocks());
        sim.send(&[*byte]).unwrap();
        due
    };
    bytes.iter().enumerate().map(key).collect()
}

/// When every pixel of a cell had begun to show.
fn shown(sim: &mut Simulation, column: u32, row: u32) -> u64 {
    cell(sim, column, row)
        .iter()
        .map(|pixel| pixel.first)
        .max()
        .unwrap()
}

/// How much further behind each key is than the one before, at 125 ms a key.
fn slip(stages: u32) -> Vec<f64> {
    let mut sim = slowed(stages);
    let keys = type_at(&mut sim, 0.125, b"HHHHHHHH");
    assert_shows(&mut sim, &["HHHHHHHH"], 12);
    let lags: Vec<_> = (0..)
        .zip(keys)
        .map(|(k, key)| shown(&mut sim, k, 0) - key)
        .collect();
    lags.windows(2)
        .map(|pair| milliseconds(&sim, pair[1]) - milliseconds(&sim, pair[0]))
        .collect()
}

#[test]
fn a_typist_falls_25_ms_further_behind_with_each_key_in_one_stage() {
    let slip = slip(1);
    assert!(slip.iter().all(|ms| (24.0..26.0).contains(ms)), "{slip:?}");
}

#[test]
fn a_typist_does_not_fall_behind_in_two_stages() {
    let slip = slip(2);
    assert!(slip.iter().all(|ms| ms.abs() < 0.1), "{slip:?}");
}

#[test]
fn sustained_rates_rise_with_the_stages() {
    // The last key's pass has every stage in it, so the pipeline is full.
    let rate = |mut sim: Simulation, stages: u32| {
        let keys = "H".repeat(stages as usize + 2);
        sim.send(keys.as_bytes()).unwrap();
        assert_shows(&mut sim, &[keys], 12);
        let clocks = shown(&mut sim, stages + 1, 0) - shown(&mut sim, stages, 0);
        1e3 / milliseconds(&sim, clocks)
    };
    let mut table = String::new();
    let rates = [1, 2, 3, 4, 6, 12].map(|stages| {
        let quick = typewriter(
            "1.5 MHz",
            1,
            "",
            &format!("stages = {stages}\nadmit = \"one\""),
        );
        let (slow, quick) = (rate(slowed(stages), stages), rate(quick, stages));
        table += &format!("| {stages} | {slow:.1} | {quick:.1} |\n");
        (slow, quick)
    });
    print!("{table}");
    assert!(rates.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1));
    assert!(
        include_str!("../../docs/storage.md").contains(&table),
        "docs/storage.md is stale"
    );
}

#[test]
fn a_2400_baud_stream_builds_no_backlog() {
    let lines: Vec<String> = (0..6)
        .map(|row| ('!'..='~').cycle().skip(7 * row).take(72).collect())
        .collect();
    let mut sim = typewriter("1.5 MHz", 6, "", "stages = 2");
    let sent = type_at(&mut sim, 10.0 / 2400.0, lines.join("\r\n").as_bytes());
    assert_shows(&mut sim, &lines, 12);
    let worst = (0..6).map(|row| {
        let complete = |column| {
            let done = cell(&mut sim, column, row)
                .iter()
                .map(|pixel| pixel.latest)
                .max()
                .unwrap();
            milliseconds(&sim, done - sent[(74 * row + column) as usize])
        };
        (0..72).map(complete).fold(0.0, f64::max)
    });
    let worst: Vec<_> = worst.collect();
    println!("worst time to completion in each line, in ms: {worst:.0?}");
    assert!(worst.iter().all(|&ms| ms < 300.0), "{worst:?}");
    // The first line finds the writer idle. After it, the wait has no upward trend.
    assert!(
        worst[4].max(worst[5]) <= worst[1].max(worst[2]),
        "{worst:?}"
    );

    let mut sim = typewriter("1.5 MHz", 1, "", "stages = 2\nadmit = \"one\"");
    let sent = type_at(&mut sim, 10.0 / 2400.0, &[b'H'; 72]);
    assert_shows(&mut sim, &["H".repeat(72)], 12);
    let late = shown(&mut sim, 71, 0) - sent[71];
    assert!(
        (4000.0..4400.0).contains(&milliseconds(&sim, late)),
        "{late} clocks"
    );
}

#[test]
fn a_flood_is_held_off_until_every_row_has_been_shown() {
    let mut sim = ready(&tiny(TERMINAL, ""));
    let start = sim.clocks();
    // Each line has its mark in a column of its own, and most scroll off the top.
    let lines: Vec<_> = (0..6).map(|k| format!("{}H", " ".repeat(k))).collect();
    sim.send(lines.join("\r\n").as_bytes()).unwrap();
    assert_shows(&mut sim, &lines[3..], 12);
    let bursts = crate::bursts_after(&mut sim, start);
    for column in 0..6 {
        let written = bursts
            .iter()
            .filter(|slice| !slice.erase && slice.columns.iter().any(|x| x / 6 == column));
        assert!(
            written.map(|slice| slice.cycles).sum::<u32>() >= 7 * 12,
            "line {column} was never shown"
        );
    }
}

#[test]
fn a_flood_that_cannot_be_held_is_reported() {
    let host =
        "bus = \"uart\", baud = 100000, protocol = \"terminal\", buffer = 16, flow_control = false";
    let mut sim = ready(&tiny(host, ""));
    let overrun = sim.bench.pin("overrun");
    sim.send(b"slow").unwrap();
    assert_shows(&mut sim, &["slow"], 12);
    assert_eq!(sim.bench.get(overrun), 0);
    let flood = sim.send(&b"a\r\nb\r\n".repeat(20));
    assert_eq!(flood, Err(rowscan::SimulationError::Overrun));
    assert_eq!(sim.bench.get(overrun), 1);
}
