//! Every panel behind a host that babbles and stalls, with resets at random clocks.

use fastrand::Rng;
use rowscan::design::host::{Bus, ProtocolKind};
use rowscan::design::panel::Kind;
use rowscan::hdl::Direction;
use rowscan::{Access, Simulation};

use crate::parts::{Combination, Draft, Panel, all_combinations};
use crate::sim;
use crate::trial::{assert_shows_what_is_sent, assert_works, on_each};

/// The buses on which random pins make whole accesses.
const WORD_BUSES: [Bus; 2] = [Bus::Native, Bus::Wishbone];

/// The address of a word that exists: a register, or in display memory.
fn word_address(sim: &Simulation, random: &mut Rng) -> u32 {
    let rows = sim.design().memory.contents.rows;
    match random.bool() {
        true => random.choice(sim.controller.registers()).unwrap().offset / 4,
        false => sim.row_address(random.u32(..rows)) / 4,
    }
}

/// Random levels on all inputs but the panel's own, and then a stall wherever the host has got to.
fn babble(sim: &mut Simulation, random: &mut Rng) {
    let mut inputs = sim.controller.ports();
    inputs.retain(|port| {
        let is_other = ["clk", "rst"].contains(&&*port.name)
            || ["flc_", "lcd_"].iter().any(|it| port.name.starts_with(it));
        port.direction == Direction::Input && !is_other
    });
    let frame = sim.design().traits.frame.clocks(sim.design().clock);
    sim.run(random.u64(..3 * frame));
    for _ in 0..random.usize(500..1500) {
        let port = &inputs[random.usize(..inputs.len())];
        let value = match &*port.name {
            "wb_adr" | "mem_addr" if random.u8(..4) > 0 => word_address(sim, random),
            _ => random.u32(..) >> random.u32(..32),
        };
        sim.bench.set(sim.bench.pin(&port.name), value);
        sim.run(random.u64(..6));
    }
    sim.run(random.u64(..2 * frame));
}

/// Each setting's name and value.
fn values(sim: &mut Simulation) -> Vec<(String, u32)> {
    let registers = sim.controller.registers().to_vec();
    let fields = registers.into_iter().flat_map(|register| register.fields);
    let settings = fields.filter(|field| field.access == Access::ReadWrite);
    Vec::from_iter(settings.map(|field| (field.name.clone(), sim.get(&field.name).unwrap())))
}

fn first_bytes(sim: &mut Simulation) -> Vec<Vec<u8>> {
    let rows = 0..sim.design().memory.contents.rows;
    Vec::from_iter(rows.map(|row| sim.read(sim.row_address(row), 2).unwrap()))
}

/// The host comes to its senses and restores its settings, and nothing resets the core.
fn recover_without_a_reset(sim: &mut Simulation, random: &mut Rng) {
    let before = (values(sim), first_bytes(sim));
    // With few settings, a round may chance to leave them as they were.
    let upset = (0..8).any(|_| {
        babble(sim, random);
        sim.host.rest(&mut sim.bench);
        sim.run(16 + 2 * sim.design().memory.erase_clocks());
        values(sim) != before.0 && first_bytes(sim) != before.1
    });
    assert!(upset, "no write reached a register, or none the memory");
    for (field, value) in before.0 {
        sim.set(&field, value).unwrap();
    }
    assert_shows_what_is_sent(sim, random);
}

/// Where the panel allows, its rows are no power of two, so an address can name one that it lacks.
fn with_missing_rows(combination: Combination) -> Draft {
    match combination.panel.kind {
        Kind::Character | Kind::Hub75 | Kind::Passive => combination.draft(),
        _ if combination.protocol == ProtocolKind::Hd44780 => {
            combination.draft().with("panel.height = 24; text.rows = 2")
        }
        _ => combination.draft().with("panel.height = 24"),
    }
}

/// Each interface with a host drawn for it, and with a word bus.
fn chosen() -> Vec<Combination> {
    let mut valid = Combination::valid();
    Rng::with_seed(1).shuffle(&mut valid);
    if all_combinations() {
        return valid;
    }
    let pick = |panel: Panel| {
        let own = valid.iter().copied();
        let mut own =
            own.filter(|c| (c.panel.kind, c.panel.interface) == (panel.kind, panel.interface));
        let drawn = own.next().unwrap();
        let wordy = own.find(|c| WORD_BUSES.contains(&c.bus));
        [
            Some(drawn),
            wordy.filter(|_| !WORD_BUSES.contains(&drawn.bus)),
        ]
    };
    Panel::all().into_iter().flat_map(pick).flatten().collect()
}

#[test]
fn no_host_and_no_reset_harms_a_panel_and_the_core_recovers() {
    let draft = |combination| with_missing_rows(combination).with("pixels.test_pattern = true");
    on_each(&Vec::from_iter(chosen().into_iter().map(draft)), |draft| {
        let (mut sim, mut random) = (sim::simulate(&draft.to_string()), Rng::with_seed(2));
        for _ in 0..4 {
            babble(&mut sim, &mut random);
            sim.bench.reset(random.u64(1..4));
        }
        sim.reset();
        assert_works(&mut sim, &mut random);
        if WORD_BUSES.contains(&sim.design().host.bus) {
            recover_without_a_reset(&mut sim, &mut random);
        }
        // Assertions take a lawful host for granted, so only the panel is asked.
        assert_eq!(sim.violations().first(), None);
    });
}

#[test]
fn an_address_that_changes_in_mid_access_reaches_no_row_past_the_last() {
    let mut chosen = Combination::valid();
    chosen.retain(|c| {
        let keeps_lines = [
            Kind::MemoryLcd,
            Kind::Ferroelectric,
            Kind::Storage,
            Kind::Ram,
            Kind::Paper,
        ];
        c.bus == Bus::Native && keeps_lines.contains(&c.panel.kind)
    });
    let drafts = Vec::from_iter(chosen.into_iter().map(with_missing_rows));
    on_each(&drafts, |draft| {
        let (mut sim, mut random) = (sim::simulate(&draft.to_string()), Rng::with_seed(3));
        sim.settle().unwrap();
        let rows = sim.design().memory.contents.rows;
        let [valid, address] = ["mem_valid", "mem_addr"].map(|port| sim.bench.pin(port));
        for stray in rows..rows.next_power_of_two() {
            for port in ["mem_valid", "mem_write", "mem_sel", "mem_wdata"] {
                sim.bench.set(sim.bench.pin(port), u32::MAX);
            }
            for (row, clocks) in [(0, 1), (stray, 3)] {
                sim.bench.set(address, sim.row_address(row) / 4);
                sim.run(clocks);
            }
            sim.bench.set(valid, 0);
            sim.run(8);
        }
        sim.host.rest(&mut sim.bench);
        sim.settle().unwrap();
        assert_shows_what_is_sent(&mut sim, &mut random);
        assert_eq!(sim.violations().first(), None);
    });
}
