//! Resets, hosts and designs at random.

use fastrand::Rng;
use rowscan::design::pixels::Format;
use rowscan::{Design, Simulation};

use crate::sim::{assert_clean, controller, simulate};
use crate::{lint, shown, tiny, write_noise};

const DESIGNS: [&str; 3] = [
    "pixels.buffers = 2; pixels.test_pattern = true",
    "panel.width = 16; panel.chip = 'FM6126A'; panel.blanking = '1 us'; panel.frame_rate = 2000",
    "panel.shift_clock = '5 MHz'; panel.clock_phase = 'falling'; panel.shortest_pulse = '60 ns'",
];

/// After a reset, the core shows what it is given, and has never upset the panel.
fn assert_recovers(sim: &mut Simulation) {
    sim.reset();
    let pixels = write_noise(sim, 9);
    sim.settle().unwrap();
    assert_eq!(shown(sim), pixels);
    assert_clean(sim);
}

#[test]
fn the_leds_are_dark_from_power_up_and_in_reset() {
    use rowscan::engine::Watch;
    let controller = controller(&tiny(""));
    let netlist = controller.netlist();
    let mut engine = crate::sim::fault::engine(netlist, &Watch::default());
    let dark = netlist.pin("hub_oe_n").unwrap();
    assert_eq!(engine.get(dark), 1);
    engine.set_reset(true);
    for _ in 0..1000 {
        engine.advance(1);
        assert_eq!(engine.get(dark), 1);
    }
}

#[test]
fn resets_at_random_clocks_leave_the_panel_safe() {
    let mut random = Rng::with_seed(1);
    for keys in DESIGNS {
        let mut sim = simulate(&tiny(keys));
        let dark = sim.bench.pin("hub_oe_n");
        let mut caught_lit = 0;
        for _ in 0..400 {
            let longest = [30, 300, 3000][random.usize(..3)];
            sim.run(random.u64(..longest));
            caught_lit += 1 - sim.bench.get(dark);
            sim.bench.reset(random.u64(1..4));
            assert_eq!(sim.bench.get(dark), 1);
        }
        assert!(caught_lit > 10);
        assert_recovers(&mut sim);
    }
}

#[test]
fn registers_written_at_random_leave_the_panel_safe() {
    let mut random = Rng::with_seed(2);
    for keys in DESIGNS {
        let mut sim = simulate(&tiny(keys));
        let registers = sim.controller.registers().to_vec();
        for _ in 0..600 {
            let offset = registers[random.usize(..registers.len())].offset;
            sim.write(offset, &random.u32(..).to_le_bytes()).unwrap();
            sim.run(random.u64(..100));
        }
        assert_recovers(&mut sim);
    }
}

#[test]
fn a_babbling_host_does_not_slow_the_scan() {
    let mut random = Rng::with_seed(3);
    let mut sim = simulate(&tiny(DESIGNS[0]));
    sim.settle().unwrap();
    let frame = crate::hub75(sim.design()).timing.frame_clocks();
    let (start, frames) = (sim.clocks(), sim.bench.panel().frames());
    let address_bits = sim.design().memory.address_bits() - 2;
    while sim.clocks() < start + 8 * frame {
        let address = match random.bool() {
            true => random.u32(..4),
            false => random.u32(..1 << address_bits),
        };
        for (port, value) in [
            ("mem_valid", (random.u32(..8) > 0).into()),
            ("mem_write", random.u32(..2)),
            ("mem_addr", address),
            ("mem_sel", random.u32(..16)),
            ("mem_wdata", random.u32(..)),
        ] {
            sim.bench.set(sim.bench.pin(port), value);
        }
        sim.run(random.u64(1..12));
    }
    assert_eq!(sim.bench.panel().frames() - frames, 8);
    assert_recovers(&mut sim);
}

#[test]
fn any_design_that_is_accepted_lints_and_runs() {
    let mut random = Rng::with_seed(4);
    let mut accepted = 0;
    while accepted < 16 {
        let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
        let keys = [
            (
                "clock",
                pick(&["'300 kHz'", "'1 MHz'", "'12 MHz'", "'100 MHz'"]),
            ),
            ("panel.frame_rate", pick(&["100", "1000", "8000"])),
            ("panel.width", pick(&["1", "2", "3", "16", "33"])),
            ("panel.chip", pick(&["'plain'", "'FM6126A'"])),
            ("panel.blanking", pick(&["0", "'50 ns'", "'20 us'"])),
            (
                "panel.shift_clock",
                pick(&["'10 kHz'", "'2 MHz'", "'50 MHz'"]),
            ),
            ("panel.shortest_pulse", pick(&["0", "'1 us'"])),
            ("panel.max_brightness", pick(&["130", "177", "255"])),
            ("pixels.format", pick(&Format::ALL.map(|format| format.0))),
            ("pixels.buffers", pick(&["1", "2"])),
            ("pixels.test_pattern", pick(&["true", "false"])),
            ("grey.method", pick(&["'bcm'", "'pwm'"])),
            ("grey.bits", pick(&["1", "2", "5", "9"])),
            ("grey.gamma", pick(&["1", "4"])),
        ];
        let lines = keys.map(|(key, value)| match key {
            "pixels.format" => format!("{key} = '{value}'"),
            _ => format!("{key} = {value}"),
        });
        let text = tiny(&lines.join(";"));
        let quick = |design: &Design| design.traits.frame.clocks(design.clock) < 150_000;
        if !Design::parse(&text).is_ok_and(|design| quick(&design)) {
            continue;
        }
        accepted += 1;
        println!("{text}\n");
        let mut sim = simulate(&text);
        lint::assert_lint_free(&sim.controller.verilog());
        write_noise(&mut sim, accepted);
        sim.settle().unwrap();
        assert_eq!(shown(&mut sim)[0], 0xffffff);
        assert_clean(&mut sim);
    }
}
