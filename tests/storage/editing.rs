//! Whatever is typed, and whenever, the glass ends equal to memory.

use crate::{TERMINAL, assert_shows, bursts_after, ready, sim, tiny};

#[test]
fn random_text_commands_and_arrival_times_end_exact() {
    let commands = [
        "\r",
        "\n",
        "\r\n",
        "\x08",
        "\x08 \x08",
        "\x1b[K",
        "\x1b[2J",
        "\x1b[H",
        "\x1b[2;3H",
        "\x1b[A",
        "\x1bM",
    ];
    for seed in 0..24 {
        let mut random = fastrand::Rng::with_seed(seed);
        let cycles = random.u32(1..=12);
        let admit = if random.bool() { "one" } else { "all" };
        let write = format!(
            "cycles = {cycles}\nstages = {}\nadmit = \"{admit}\"",
            random.u32(1..=cycles)
        );
        let mut sim = sim::simulate(&tiny(&format!("{TERMINAL}, escapes = \"vt100\""), &write));
        let [rows, columns] = [3, 6].map(|side: u16| side.try_into().unwrap());
        let mut reference = vt100::Parser::new(rows, columns, 0);
        for _ in 0..40 {
            // Emulators differ on commands in the last column, so the text stays out of it.
            let key = match random.u8(..3) {
                _ if reference.screen().cursor_position().1 == 5 => "\r".into(),
                0 => commands[random.usize(..commands.len())].into(),
                _ => random.char('!'..='~').to_string(),
            };
            sim.send(key.as_bytes()).unwrap();
            reference.process(key.as_bytes());
            let scale = random.u32(1..15);
            sim.run(random.u64(..1 << scale));
        }
        println!("seed {seed}: {write}");
        assert_shows(
            &mut sim,
            &Vec::from_iter(reference.screen().rows(0, 6)),
            cycles,
        );
    }
}

#[test]
fn a_cell_that_changes_in_mid_write_is_erased_only_if_ink_must_go() {
    for (second, erases) in [("E", 0), ("L", 1)] {
        let mut sim = ready(&tiny(TERMINAL, "idle_delay = \"1 s\""));
        let start = sim.clocks();
        sim.send(b"F").unwrap();
        sim.run_for(0.02);
        sim.send(format!("\x08{second}").as_bytes()).unwrap();
        assert_shows(&mut sim, &[second], 12);
        assert_eq!(
            bursts_after(&mut sim, start)
                .iter()
                .filter(|burst| burst.erase)
                .count(),
            erases,
            "{second}"
        );
    }
}

#[test]
fn clearing_the_screen_takes_one_erase_cycle() {
    let mut sim = ready(&tiny(TERMINAL, ""));
    sim.send(b"one\r\ntwo\r\nthree").unwrap();
    sim.settle().unwrap();
    let start = sim.clocks();
    sim.send(b"\x1b[2J").unwrap();
    assert_shows(&mut sim, &[""], 12);
    let bursts = bursts_after(&mut sim, start);
    assert_eq!(
        Vec::from_iter(bursts.iter().map(|burst| (burst.erase, burst.rows.len()))),
        [(true, 24)]
    );
}

#[test]
fn reset_at_any_clock_leaves_the_glass_safe_and_the_core_working() {
    let mut sim = sim::simulate(&tiny(TERMINAL, "stages = 3"));
    let mut random = fastrand::Rng::with_seed(9);
    for _ in 0..60 {
        sim.send(b"ab").unwrap();
        sim.run(random.u64(..12_000));
        sim.reset();
        assert_eq!(sim.bench.get(sim.bench.pin("lcd_enable")), 0);
    }
    sim.send(b"alive").unwrap();
    assert_shows(&mut sim, &["alive"], 12);
}
