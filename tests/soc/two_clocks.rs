//! `host.clock`, on whole cores.

use fastrand::Rng;

use crate::cli::{Desk, assert_mentions};
use crate::kit::*;
use crate::{lint, sim};

const RATES: [&str; 4] = ["700 kHz", "11.9 MHz", "12 MHz", "95 MHz"];

#[test]
fn every_bus_shows_its_picture_at_every_ratio() {
    for bus in ["native", "wishbone", "axi-lite", "axi-stream"] {
        for (seed, rate) in (0..).zip(RATES) {
            let mut sim = core(
                SHARP,
                &format!("host = {{ bus = '{bus}', clock = '{rate}' }}"),
            );
            let picture = noise(&sim, seed);
            sim.show(&picture).unwrap();
            assert_shows(&mut sim, &picture);
            if bus != "axi-stream" {
                let (address, bytes) = (sim.row_address(7) + 1, [0xde, 0xad, 0xbe, 0xef]);
                sim.write(address, &bytes).unwrap();
                assert_eq!(sim.read(address, 4).unwrap(), bytes);
                assert!(sim.read(0x3f8, 4).is_err());
            }
        }
    }
}

#[test]
fn a_terminal_gets_each_character_once_through_resets_of_its_bus() {
    for rate in RATES {
        let keys = format!(
            "host = {{ bus = 'stream', protocol = 'terminal', cursor = 'none', clock = '{rate}' }}"
        );
        let mut sim = core(SHARP, &keys);
        for word in ["on", "ce\r\n", "ea", "ch"] {
            sim.send(word.as_bytes()).unwrap();
            sim.bench.set_host_reset(true);
            sim.bench.tick();
            sim.bench.set_host_reset(false);
        }
        sim.settle().unwrap();
        assert_eq!(sim.screen().lines(), ["once", "each"]);
        sim::assert_clean(&mut sim);
    }
}

/// Offers a Wishbone write for at most `clocks` of the bus, and says whether it was acknowledged.
fn offer(sim: &mut rowscan::Simulation, address: u32, word: u32, clocks: u32) -> bool {
    let access = [
        ("wb_we", 1),
        ("wb_sel", 15),
        ("wb_adr", address / 4),
        ("wb_dat_w", word),
    ];
    drive(
        sim,
        &[&access[..], &[("wb_cyc", 1), ("wb_stb", 1)]].concat(),
    );
    (0..clocks).any(|_| {
        let is_done = level(sim, "wb_ack") == 1;
        sim.bench.tick();
        is_done
    })
}

#[test]
fn a_write_that_either_reset_meets_is_whole_or_absent_and_one_that_is_acknowledged_is_there() {
    for rate in RATES {
        let mut sim = core(
            SHARP,
            &format!("host = {{ bus = 'wishbone', clock = '{rate}' }}"),
        );
        let (mut random, address) = (Rng::with_seed(1), sim.row_address(3));
        let (mut held, mut outcomes) = (u32::MAX, [0; 3]);
        for _ in 0..150 {
            let word = random.u32(..);
            let mut is_done = offer(&mut sim, address, word, 1 << random.u32(..7));
            if !is_done && random.u8(..4) == 0 {
                sim.bench.set_reset(true);
                sim.run(random.u64(1..4));
                sim.bench.set_reset(false);
                // One that was done just before the reset is erased with all the rest.
                let was_stored = offer(&mut sim, address, word, 8);
                assert!(was_stored || offer(&mut sim, address, word, 100_000));
                (is_done, held, outcomes[2]) = (!was_stored, u32::MAX, outcomes[2] + 1);
            } else if !is_done {
                sim.bench.set_host_reset(true);
                outcomes[1] += 1;
            }
            drive(&mut sim, &[("wb_cyc", 0), ("wb_stb", 0)]);
            sim.bench.tick();
            sim.bench.set_host_reset(false);
            let read = u32::from_le_bytes(sim.read(address, 4).unwrap().try_into().unwrap());
            assert!(
                read == word || (!is_done && read == held),
                "{rate}: {read:x}"
            );
            (held, outcomes[0]) = (read, outcomes[0] + u32::from(is_done));
        }
        assert!(outcomes.iter().all(|&count| count > 5), "{outcomes:?}");
        assert_eq!(sim.bench.broken_assertion(), None);
    }
}

#[test]
fn the_interrupt_changes_on_the_buss_clock() {
    let mut sim = core(
        MONITOR,
        "host = { bus = 'axi-lite', clock = '1 MHz', interrupt = true }",
    );
    sim.set("frame_done", 1).unwrap();
    sim.set("on_frame_done", 1).unwrap();
    while level(&mut sim, "irq") == 0 {
        sim.bench.tick();
        let before = level(&mut sim, "irq");
        sim.run(10);
        assert_eq!(level(&mut sim, "irq"), before);
        assert!(sim.frames() < 10);
    }
    sim.set("on_frame_done", 0).unwrap();
    assert_eq!(level(&mut sim, "irq"), 0);
}

/// Each crossing's last name, and whether it is synchronised.
fn crossings(keys: &str) -> Vec<String> {
    let controller = sim::controller(&file(MONITOR, keys));
    lint::assert_clean(&controller.verilog());
    let crossings = controller.netlist().crossings().into_iter();
    crossings
        .map(|it| format!("{} {}", it.from, it.is_synchronised))
        .collect()
}

#[test]
fn only_the_named_signals_cross() {
    assert_eq!(
        crossings(
            "host = { bus = 'axi-lite', clock = '20 MHz', interrupt = true }; memory.kind = 'system'"
        ),
        [
            "bus_crossing.callee.cdc_answer false",
            "bus_crossing.callee.cdc_reply true",
            "bus_crossing.caller.cdc_ask true",
            "bus_crossing.caller.cdc_request false",
            "fetch_crossing.callee.cdc_answer false",
            "fetch_crossing.callee.cdc_reply true",
            "fetch_crossing.caller.cdc_ask true",
            "fetch_crossing.caller.cdc_request false",
            "interrupt.irq true",
            "line_buffer.cdc_rows false",
        ]
    );
    assert_eq!(
        crossings("host = { bus = 'axi-stream', clock = '20 MHz' }"),
        [
            "stream_crossing.cdc_words false",
            "stream_crossing.head.cdc_count true",
            "stream_crossing.tail.cdc_count true",
        ]
    );
    assert_eq!(
        crossings("host.bus = 'wishbone'; memory.kind = 'system'"),
        [""; 0]
    );
}

#[test]
fn the_constraints_and_the_waveform_have_both_clocks() {
    let desk = Desk::new();
    desk.write(
        "core.toml",
        file(MONITOR, "host = { bus = 'native', clock = '40 MHz' }"),
    );
    desk.ok("generate core.toml");
    let paths = "25.000 -from [get_clocks host_clk] -to [get_clocks clk]";
    for (file, limit) in [
        ("sdc", "set_max_delay"),
        ("xdc", "set_max_delay -datapath_only"),
    ] {
        let wanted = [
            "host_clk -period 25.000",
            "caller.cdc_ask",
            &format!("{limit} {paths}"),
        ];
        assert_mentions(&desk.read(&format!("out/core.{file}")), &wanted);
    }
    desk.ok("sim core.toml --waveform");
    let waves = desk.read("out/waves.vcd");
    let declared = waves.lines().find(|line| line.ends_with(" host_clk $end"));
    let rise = format!("1{}", declared.unwrap().split(' ').nth(3).unwrap());
    let (mut now, mut rises) = (0, Vec::new());
    for line in waves.lines() {
        match line
            .strip_prefix('#')
            .and_then(|time| time.parse::<u64>().ok())
        {
            Some(time) => assert!(std::mem::replace(&mut now, time) <= time),
            None => rises.extend((line == rise).then_some(now)),
        }
    }
    assert!(rises.len() > 10_000);
    assert!(
        rises
            .windows(2)
            .all(|pair| (24_990..=25_000).contains(&(pair[1] - pair[0])))
    );
}

#[test]
fn a_clock_that_cannot_be_used_is_refused() {
    for (keys, said) in [
        (
            "host = { bus = 'spi', clock = '1 MHz' }",
            "asynchronous already",
        ),
        ("host = { bus = 'native', clock = '1 GHz' }", "out of range"),
        (
            "board = 'icebreaker'; host = { bus = 'native', clock = '1 MHz' }",
            "remove `board`",
        ),
    ] {
        assert_mentions(&sim::refusal(&file(SHARP, keys)), &[said]);
    }
}
