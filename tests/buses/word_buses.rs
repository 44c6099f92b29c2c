//! Wishbone, AXI4-Lite and the native port, clock by clock.

use rowscan::Simulation;
use rowscan::blocks::host::HandshakeChecker;
use rowscan::end;
use rowscan::engine::{Compiled, Engine, Watch};
use rowscan::hdl::{Assembly, Netlist};

use crate::kit::*;
use crate::sim::assert_clean;

/// The clocks until `port` is high.
fn clocks_until(sim: &mut Simulation, port: &str) -> u64 {
    let start = sim.clocks();
    sim.bench.wait(sim.bench.pin(port), 1, 100_000).unwrap();
    sim.clocks() - start
}

fn offer(sim: &mut Simulation, write: bool, address: u32, lanes: u32, data: u32) {
    drive(
        sim,
        &[("wb_cyc", 1), ("wb_stb", 1), ("wb_we", write.into())],
    );
    drive(sim, &[("wb_adr", address / 4), ("wb_sel", lanes)]);
    drive(sim, &[("wb_dat_w", data)]);
}

#[test]
fn an_idle_core_acknowledges_a_write_within_three_clocks_a_word() {
    for (panel, words) in [(NARROW, 2), (WIDE, 1)] {
        for host in [NATIVE, WISHBONE, AXI] {
            let mut sim = core(panel, host);
            sim.settle().unwrap();
            // Scan-out may take a clock from any one write, so an idle core's time is the least.
            let times = (0..8).map(|_| {
                sim.run(997);
                let start = sim.clocks();
                sim.write(sim.row_address(2), &[1, 2, 3, 4]).unwrap();
                // The driver returns a clock after the one in which it sees the answer.
                sim.clocks() - start - 1
            });
            let least = times.min().unwrap();
            assert!(least <= 3 * words, "{host}: {least} clocks");
        }
    }
}

#[test]
fn every_pattern_of_byte_selects_changes_only_its_bytes() {
    let mut sim = core(NARROW, WISHBONE);
    let address = sim.row_address(3);
    for lanes in 0..16 {
        sim.write(address, &[0xaa; 4]).unwrap();
        offer(&mut sim, true, address, lanes, 0x0302_0100);
        clocks_until(&mut sim, "wb_ack");
        sim.run(1);
        let expected = [0, 1, 2, 3].map(|k| if lanes >> k & 1 == 1 { k } else { 0xaa });
        assert_eq!(sim.read(address, 4).unwrap(), expected);
    }
    assert_clean(&mut sim);
}

#[test]
fn an_erase_holds_up_memory_and_not_registers() {
    let mut sim = core(LARGE, WISHBONE);
    sim.set("fill", 0).unwrap();
    assert_eq!(sim.get("erasing"), Ok(1));
    let address = sim.row_address(239);
    offer(&mut sim, true, address, 0xf, 0x0403_0201);
    assert!(clocks_until(&mut sim, "wb_ack") > 240 * 25);
    sim.run(1);
    assert_eq!(sim.get("erasing"), Ok(0));
    assert_eq!(sim.read(address, 5).unwrap(), [1, 2, 3, 4, 0]);
}

#[test]
fn an_abandoned_cycle_leaves_no_answer_and_spoils_no_other() {
    for panel in [NARROW, WIDE] {
        let mut sim = core(panel, WISHBONE);
        let [abandoned, next] = [1, 2].map(|row| sim.row_address(row));
        let accesses = [
            (true, abandoned),
            (false, abandoned),
            (false, 0),
            (true, HOLE),
        ];
        for (write, address) in accesses {
            for (clocks, dropped) in (1..8).flat_map(|k| [(k, "wb_cyc"), (k, "wb_stb")]) {
                offer(&mut sim, write, address, 0xf, 0x7777_7777);
                sim.run(clocks);
                drive(&mut sim, &[(dropped, 0)]);
                assert_eq!(level(&mut sim, "wb_ack") | level(&mut sim, "wb_err"), 0);
                sim.run(1);
                let bytes = [clocks as u8, dropped.as_bytes()[3], write.into()];
                sim.write(next, &bytes).unwrap();
                assert_eq!(sim.read(next, 3).unwrap(), bytes);
            }
        }
        assert_clean(&mut sim);
    }
}

#[test]
fn axi_answers_wait_for_a_stalled_master_and_reads_get_their_turn() {
    let mut sim = core(NARROW, AXI);
    let mut random = fastrand::Rng::with_seed(3);
    let [read, written] = [1, 2].map(|row| sim.row_address(row));
    sim.write(read, &[1, 2, 3, 4]).unwrap();
    drive(
        &mut sim,
        &[("s_axil_araddr", read), ("s_axil_awaddr", written)],
    );
    let channels = ["aw", "w", "ar", "b", "r"];
    let mut counts = [0u32; 5];
    for _ in 0..3000 {
        let mut taken = [false; 5];
        for (k, channel) in channels.into_iter().enumerate() {
            let [valid, ready] = ["valid", "ready"].map(|end| format!("s_axil_{channel}{end}"));
            if k >= 3 {
                drive(&mut sim, &[(&ready, (random.u8(..4) == 0).into())]);
            } else if random.bool() {
                drive(&mut sim, &[(&valid, 1)]);
            }
            taken[k] = level(&mut sim, &valid) & level(&mut sim, &ready) == 1;
            counts[k] += u32::from(taken[k]);
        }
        if taken[4] {
            assert_eq!(level(&mut sim, "s_axil_rdata"), 0x0403_0201);
        }
        sim.run(1);
        for k in (0..3).filter(|&k| taken[k]) {
            drive(&mut sim, &[(&format!("s_axil_{}valid", channels[k]), 0)]);
        }
    }
    let [aw, w, ar, b, r] = counts;
    assert!(aw == w && aw - b <= 1 && ar - r <= 1, "{counts:?}");
    assert!(b > 100 && r > 100, "{counts:?}");
    assert_clean(&mut sim);
}

#[test]
fn an_axi_verdict_stands_while_other_accesses_go_by() {
    let read = (["ar"].as_slice(), "s_axil_araddr", "r");
    let write = (["aw", "w"].as_slice(), "s_axil_awaddr", "b");
    for (channels, address_port, answer) in [read, write] {
        let mut sim = core(NARROW, AXI);
        let row = sim.row_address(1);
        let [valid, ready, response] =
            ["valid", "ready", "resp"].map(|end| format!("s_axil_{answer}{end}"));
        let offer = |sim: &mut Simulation, level| {
            for channel in channels {
                drive(sim, &[(&format!("s_axil_{channel}valid"), level)]);
            }
        };
        for (held, other, verdict) in [(HOLE, row, 2), (row, HOLE, 0)] {
            drive(&mut sim, &[(&ready, 0), (address_port, held)]);
            offer(&mut sim, 1);
            clocks_until(&mut sim, &valid);
            offer(&mut sim, 0);
            let went_well = match answer {
                "r" => sim.write(other, &[0; 4]).is_ok(),
                _ => sim.read(other, 4).is_ok(),
            };
            assert_eq!(went_well, other == row);
            assert_eq!(level(&mut sim, &valid), 1);
            assert_eq!(level(&mut sim, &response), verdict);
            drive(&mut sim, &[(&ready, 1)]);
            sim.run(1);
        }
        assert_clean(&mut sim);
    }
}

/// Whether the checker finds a claim, and an assumption, broken by these (valid, ready, data).
fn objections(checker: HandshakeChecker, clocks: &[[u32; 3]]) -> (bool, bool) {
    let mut top = Assembly::new("");
    let checker = top.add("checker", checker, |b| &mut b.clock);
    top.input_to("valid", 1, "", end!(checker.valid));
    top.input_to("ready", 1, "", end!(checker.ready));
    top.input_to("data", 8, "", end!(checker.payload[0]));
    let netlist = Netlist::lower("channel", &top).unwrap();
    let mut engine = Compiled::new(&netlist, &Watch::default(), true).unwrap();
    for levels in clocks {
        for (port, &level) in ["valid", "ready", "data"].into_iter().zip(levels) {
            engine.set(netlist.pin(port).unwrap(), level);
        }
        engine.advance(1);
    }
    let (claim, assumption) = (engine.broken_assertion(), engine.broken_assumption());
    (claim.is_some(), assumption.is_some())
}

#[test]
fn the_handshake_checker_objects_to_what_it_should() {
    let good = [[1, 0, 5], [1, 1, 5], [1, 1, 6], [0, 0, 7]];
    let (changed, withdrawn) = ([[1, 0, 5], [1, 1, 6]], [[1, 0, 5], [0, 0, 5]]);
    let core = || HandshakeChecker::of_core(&[8]);
    let host = |may_abandon| HandshakeChecker::of_host(&[8], may_abandon);
    assert_eq!(objections(core(), &good), (false, false));
    assert_eq!(objections(core(), &changed), (true, false));
    assert_eq!(objections(core(), &withdrawn), (true, false));
    assert_eq!(objections(host(false), &withdrawn), (false, true));
    assert_eq!(objections(host(true), &withdrawn), (false, false));
    assert_eq!(objections(host(true), &changed), (false, true));
}
