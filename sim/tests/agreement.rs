//! rust-hdl, the compiled netlist and Verilator agree clock for clock on the examples.

use rowscan::bench::picture::sample;
use rowscan::design::host::Protocol;
use rowscan::engine::{Compiled, Findings, Lockstep, Named, Reference, Watch, lockstep};
use rowscan::hdl::Direction;
use rowscan::{Controller, Design, Simulation};
use rowscan_sim::Example;

/// How long rust-hdl's loop takes part. It visits every signal many times in each clock, so a
/// large design gets fewer clocks.
fn reference_clocks(controller: &Controller) -> u64 {
    1_200_000 / controller.netlist().nets.len() as u64
}

fn controller(example: &Example) -> Controller {
    println!("{}", example.path().display());
    Controller::new(&Design::open(example.path()).unwrap()).unwrap()
}

/// The two fast engines, and with `reference` all three.
fn engines(
    example: &Example,
    controller: &Controller,
    watch: &Watch,
    reference: bool,
) -> Vec<Named> {
    let compiled = Compiled::new(controller.netlist(), watch, true).unwrap();
    let mut engines: Vec<Named> = vec![
        ("the compiled netlist", Box::new(compiled)),
        ("Verilator", Box::new(example.engine(watch))),
    ];
    if reference {
        let top = Controller::assembly(controller.design());
        engines.push(("rust-hdl", Box::new(Reference::new(top, watch))));
    }
    engines
}

/// Agreement shows nothing unless the outputs moved.
fn assert_busy(controller: &Controller, findings: &Findings, least: u64) {
    let netlist = controller.netlist();
    let outputs =
        (netlist.all_pins()).filter(|&pin| netlist.pin_net(pin).port == Some(Direction::Output));
    let changes: u64 = outputs.map(|pin| findings.changes[pin.index()]).sum();
    println!("{changes} changes in {} clocks", findings.clocks);
    assert!(changes >= least);
}

#[test]
fn under_random_pins() {
    assert!(!Example::all().is_empty());
    for (seed, example) in (0..).zip(Example::all()) {
        let controller = controller(example);
        let (netlist, watch) = (controller.netlist(), Watch::all(controller.netlist()));
        let compare = |reference, clocks| {
            let engines = engines(example, &controller, &watch, reference);
            lockstep(netlist, engines, seed, clocks).unwrap_or_else(|found| panic!("{found}"))
        };
        compare(true, reference_clocks(&controller) / 3);
        let (design, findings) = (controller.design(), compare(false, 100_000));
        // Random resets keep a panel that is slow to start from ever moving its pins.
        if design.traits.start_up.clocks(design.clock) < 100_000 {
            assert_busy(&controller, &findings, 100);
        }
    }
}

/// A panel that takes more clocks than this to start is left to the slow tests.
const QUICK_START: u64 = 2_000_000;

#[test]
fn under_their_hosts() {
    compare_under_hosts(|start_up| start_up <= QUICK_START);
}

#[test]
#[ignore = "slow: tools/test --slow"]
fn under_their_hosts_after_a_long_start() {
    compare_under_hosts(|start_up| start_up > QUICK_START);
}

/// Compares the examples whose clocks of start-up are `chosen`.
fn compare_under_hosts(chosen: impl Fn(u64) -> bool) {
    let mut compared = 0;
    for example in Example::all() {
        let controller = controller(example);
        let (netlist, design) = (controller.netlist(), controller.design());
        let [start_up, frame] =
            [design.traits.start_up, design.traits.frame].map(|time| time.clocks(design.clock));
        if !chosen(start_up) {
            continue;
        }
        compared += 1;
        let mut findings = None;
        let mut sim = Simulation::on(&controller, None, |watch| {
            let inner = Lockstep::inner_watch(netlist, watch);
            let engines = engines(example, &controller, &inner, true);
            let together =
                Lockstep::new(netlist, watch, engines).last_until(reference_clocks(&controller));
            findings = Some(together.findings());
            Ok(Box::new(together))
        })
        .unwrap();
        if matches!(design.host.protocol, Protocol::Memory) {
            let bytes = sample(16, 1, true).into_raw();
            for row in [1, 0] {
                sim.write(sim.row_address(row), &bytes[..8]).unwrap();
            }
            assert_eq!(
                sim.read(sim.row_address(0), 1).map(|read| read.len()).ok(),
                Some(1)
            );
        } else if design.bitmap().is_some() {
            sim.show(&sample(16, 16, true)).unwrap();
        } else {
            sim.host
                .print(&mut sim.bench, "Three engines,\none picture")
                .unwrap();
        }
        sim.run(start_up + frame.min(200_000));
        let findings = findings.unwrap().take();
        assert_eq!(findings.difference, None);
        assert_eq!(sim.bench.broken_assertion(), None);
        assert_busy(&controller, &findings, 100);
    }
    assert!(compared > 0);
}
