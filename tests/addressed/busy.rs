//! Whenever `busy` reads 0, the glass shows all that it should.

use rowscan::Simulation;
use rowscan::bench::panel::ferroelectric::FerroelectricModel;

use crate::kit::*;

const TEXT: &str = "text = { cell = '5x8', columns = 2, rows = 2 }\n";

/// A storage panel, and the other two, of 12 by `height`.
fn panels(height: u32, extra: &str) -> [String; 3] {
    let small = |text: String| {
        let text = text.replace("width = 40", "width = 12");
        text.replace("height = 48", &format!("height = {height}"))
    };
    let storage = format!(
        "name = 't'\nclock = '4 MHz'\nhost.bus = \"native\"\n{extra}
        panel = {{ kind = 'storage', width = 12, height = {height}, shift_clock = '1 MHz' }}
        write = {{ frequency = '50 kHz', erase_frequency = '50 kHz', cycles = 2, stages = 2 }}"
    );
    // With no refresh, a line that is sent is one that `busy` had to cover.
    let extra = ratio(0, 3) + extra;
    [storage, small(sharp(&extra)), small(ferro(&extra))]
}

fn is_white(sim: &mut Simulation) -> bool {
    sim.picture().iter().all(|&level| level == 255)
}

#[test]
fn reset_blanks_an_old_picture_at_any_ratio_and_busy_holds_until_then() {
    for extra in [
        ratio(4, 3),
        ratio(0, 3),
        ratio(4, 0),
        ratio(4, 3) + "scan.low_power = true",
        ratio(0, 2) + "scan.early_end = false\nscan.change = 'frame'",
        "scan.ratios.text = [[0, 1], [0, 1], [0, 1], [0, 1]]".into(),
    ] {
        for text in both(&extra) {
            // The models start with a chequerboard. The second round starts with noise.
            let mut sim = simulate(&text);
            for _ in 0..2 {
                let from = sim.clocks();
                await_idle(&mut sim);
                assert!(is_white(&mut sim), "{text}");
                assert!(sim.clocks() - from < 4 * u64::from(LINES) * line_clocks(&sim));
                scribble(&mut sim, &mut fastrand::Rng::with_seed(1));
                sim.settle().unwrap();
                assert!(!is_white(&mut sim));
                sim.reset();
            }
            assert_clean(&mut sim);
        }
    }
}

#[test]
fn neither_writes_nor_vsync_keep_the_old_picture_on_the_glass() {
    let mut sim = simulate(&ferro(&ratio(0, 3)));
    sim.bench
        .model::<FerroelectricModel>()
        .unwrap()
        .frame_hsyncs = Some(9);
    for _ in 0..5 * LINES {
        (0..8).for_each(|line| sim.write(sim.row_address(line), &[0xff]).unwrap());
        sim.run(line_clocks(&sim));
    }
    assert!(is_white(&mut sim));
    assert_clean(&mut sim);
}

#[test]
fn a_design_with_no_registers_is_blanked_too() {
    let text = ferro(&(ratio(0, 3) + TEXT + "host.protocol = 'terminal'\nhost.cursor = 'none'"));
    let mut sim = simulate(&text.replace("native", "stream"));
    sim.settle().unwrap();
    assert!(is_white(&mut sim));
}

/// Polls from `delay` clocks on, and requires that the glass is final once `busy` reads 0.
#[track_caller]
fn assert_final(sim: &mut Simulation, delay: u64, what: &str) {
    sim.run(delay);
    await_idle(sim);
    let (shown, from) = (sim.picture(), sim.clocks());
    sim.run(1500);
    assert_eq!(sim.get("busy"), Ok(0), "{what}");
    sim.settle().unwrap();
    assert!(shown == sim.picture(), "{what}");
    assert_eq!(arrivals(sim, from), [], "{what}");
}

/// Makes each write, which must change the picture. `memory` stands for the first byte of it.
fn assert_covered(text: &str, delays: u64, writes: &[(&str, u32)]) {
    let mut sim = simulate(text);
    // A read takes three clocks, so three delays leave no clock unseen.
    for delay in 0..delays {
        sim.reset();
        assert_final(&mut sim, delay, &format!("reset in\n{text}"));
        for &(field, value) in writes {
            let (before, what) = (sim.picture(), format!("{field} = {value} in\n{text}"));
            match field {
                "memory" => sim.write(sim.row_address(0), &[value as u8]).unwrap(),
                _ => sim.set(field, value).unwrap(),
            }
            assert_final(&mut sim, delay, &what);
            assert!(before != sim.picture(), "no effect: {what}");
        }
    }
    assert_clean(&mut sim);
}

const TEXT_WRITES: [(&str, u32); 7] = [
    ("memory", 0x41),
    ("double_height", 1),
    ("double_height", 0),
    ("top_row", 1),
    ("fill", 0x0742),
    ("display_on", 0),
    ("display_on", 1),
];

#[test]
fn busy_covers_every_write_to_text() {
    let cursor = [("cursor_block", 1), ("cursor_column", 1), ("cursor_row", 1)];
    for text in panels(16, TEXT) {
        let cursor = if text.contains("storage") {
            &[][..]
        } else {
            &cursor
        };
        assert_covered(&text, 3, &[&TEXT_WRITES, cursor].concat());
    }
}

#[test]
fn busy_covers_every_write_to_a_bitmap() {
    let writes = [
        ("memory", 0x5a),
        ("test_pattern", 1),
        ("test_pattern", 0),
        ("fill", 0x1234),
        ("display_on", 0),
        ("display_on", 1),
    ];
    // With one line, no other is queued while an erase or a sweep hands over.
    for text in [1, 5]
        .map(|lines| panels(lines, "pixels.test_pattern = true"))
        .concat()
    {
        assert_covered(&text, 3, &writes);
    }
}

fn on_each_bus(buses: &[&str], panels: &[String]) {
    for (bus, text) in buses
        .iter()
        .flat_map(|bus| panels.iter().map(move |text| (bus, text)))
    {
        let baud = if *bus == "uart" {
            "\nhost.baud = 1000000"
        } else {
            ""
        };
        let text = text.replace("\"native\"", &format!("'{bus}'{baud}"));
        assert_covered(&text, 1, &TEXT_WRITES);
    }
}

#[test]
fn busy_covers_a_write_on_the_buses_that_can_read_back_to_back() {
    on_each_bus(&["wishbone", "axi-lite"], &panels(16, TEXT)[..2]);
}

#[test]
#[ignore = "slow: tools/test --slow"]
fn busy_covers_a_write_on_every_bus_and_panel() {
    let buses = ["wishbone", "axi-lite", "uart", "spi", "6800", "8080"];
    on_each_bus(&buses, &panels(16, TEXT));
}

#[test]
fn idle_is_never_left_over_from_the_work_before_a_write() {
    let [_, text, _] = panels(16, &format!("{TEXT}host.interrupt = true"));
    let mut sim = simulate(&text);
    let irq = sim.bench.pin("irq");
    // Learn when the work ends, then scroll at each clock around that time.
    let begin = |sim: &mut Simulation| {
        sim.reset();
        sim.write(0x20, &[4]).unwrap();
        sim.write(sim.row_address(0), b"A").unwrap();
        sim.clocks()
    };
    let from = begin(&mut sim);
    sim.bench.wait(irq, 1, 100_000).unwrap();
    let took = sim.clocks() - from;
    for early in 0..16 {
        begin(&mut sim);
        sim.run(took - early);
        sim.write(0x38, &[1]).unwrap();
        sim.write(0x24, &[4]).unwrap();
        sim.run(8);
        assert_eq!(
            [sim.get("busy"), sim.get("idle")],
            [Ok(1), Ok(0)],
            "{early}"
        );
    }
}
