//! The engines' contract.

use rowscan::end;
use rowscan::engine::{
    Compiled, Engine, Lockstep, Model, Named, Reference, Trace, Watch, Waveform, lockstep,
};
use rowscan::hdl::prelude::*;
use rowscan::hdl::{Assembly, Netlist};

use crate::icarus::replay;
use crate::kit;
use crate::tools::tool;
use crate::verilog::watcher;

#[test]
fn compiled_code_gives_rust_hdls_traces() {
    let netlist = kit::netlist("kit");
    let pin = |name| netlist.pin(name).unwrap();
    let watch = Watch {
        traced: netlist.all_pins().collect(),
        wake: vec![pin("toggle")],
    };
    let mut compiled = Compiled::new(&netlist, &watch, true).unwrap();
    let mut reference = Reference::new(kit::assembly(5), &watch);
    let mut random = fastrand::Rng::with_seed(1);
    let mut woken = 0;
    for round in 0..2000 {
        let (start, control, clocks) = (random.u32(..), random.u32(..), random.u64(1..20));
        let [a, b] = [&mut compiled as &mut dyn Engine, &mut reference].map(|engine| {
            engine.set_reset(round % 300 == 0);
            engine.set(pin("start"), start);
            engine.set(pin("control"), control);
            let (ready, mut trace) = (engine.get(pin("ready")), Trace::default());
            let ran = engine.run(clocks, &mut trace);
            let rows: Vec<_> = trace.rows().map(|(at, row)| (at, row.to_vec())).collect();
            (ran, ready, rows)
        });
        assert_eq!(a, b, "round {round}");
        woken += u32::from(a.0 < clocks);
    }
    assert!(woken > 100);
    assert_eq!(compiled.broken_assertion(), None);
}

fn started(netlist: &Netlist, watch: &Watch, assertions: bool) -> Compiled {
    let mut engine = Compiled::new(netlist, watch, assertions).unwrap();
    engine.set_reset(true);
    engine.advance(1);
    engine.set_reset(false);
    engine
}

#[test]
fn a_long_run_ends_when_its_trace_is_full_and_loses_nothing() {
    let netlist = Netlist::lower("core", &kit::Divider::new(2)).unwrap();
    let mut engine = started(&netlist, &Watch::all(&netlist), false);
    let (mut trace, mut clock, mut changes) = (Trace::default(), 0, Vec::new());
    while clock < 5000 {
        let ran = engine.run(5000 - clock, &mut trace);
        assert!(ran < 5000);
        changes.extend(
            trace
                .rows()
                .map(|(at, row)| (clock + u64::from(at), row[0])),
        );
        clock += ran;
    }
    let expected: Vec<_> = (1..=5000).map(|at| (at, 1 - at as u32 % 2)).collect();
    assert_eq!(changes, expected);
}

#[test]
fn the_first_broken_assertion_and_assumption_are_reported_with_their_clocks() {
    let netlist = watcher(3);
    let limit = netlist.pin("limit").unwrap();
    for assertions in [true, false] {
        let mut engine = started(&netlist, &Watch::default(), assertions);
        engine.set(limit, 5);
        engine.advance(20);
        assert_eq!(engine.broken_assumption(), None);
        engine.set(limit, 2);
        engine.advance(20);
        // The count is 6 after the clock of reset and six more.
        assert_eq!(
            engine.broken_assertion(),
            assertions.then(|| (7, "counter.below".into()))
        );
        assert_eq!(
            engine.broken_assumption(),
            assertions.then(|| (21, "roomy".into()))
        );
    }
}

#[test]
fn three_engines_agree_and_a_wrong_one_is_caught() {
    let netlist = kit::netlist("kit");
    let all = Watch::all(&netlist);
    let model = Model::build(&netlist, &netlist.verilog(), tool("verilator"), 0).unwrap();
    let compiled = |netlist: &Netlist| Box::new(Compiled::new(netlist, &all, true).unwrap());
    for seed in 0..3 {
        let engines: Vec<Named> = vec![
            ("compiled", compiled(&netlist)),
            ("rust-hdl", Box::new(Reference::new(kit::assembly(5), &all))),
            ("Verilator", Box::new(model.engine(&all))),
        ];
        let findings = lockstep(&netlist, engines, seed, 3000).unwrap();
        assert_eq!(findings.clocks, 3000);
        assert!(
            findings.changes.iter().all(|&count| count > 20),
            "{findings:?}"
        );
    }

    let mut wrong = netlist.clone();
    wrong.memories[0].shape.contents[7] ^= 4;
    let engines: Vec<Named> = vec![
        ("Verilator", Box::new(model.engine(&all))),
        ("wrong", compiled(&wrong)),
    ];
    let difference = lockstep(&netlist, engines, 0, 3000).unwrap_err();
    assert_eq!(
        (difference.pin.as_str(), difference.values),
        ("history_0", [93, 89])
    );

    // Under a bench, the engines together wake and trace as one does alone.
    let watch = Watch {
        traced: netlist.pins("word"),
        wake: netlist.pins("toggle"),
    };
    let inner = Lockstep::inner_watch(&netlist, &watch);
    let engines: Vec<Named> = vec![
        ("Verilator", Box::new(model.engine(&inner))),
        (
            "rust-hdl",
            Box::new(Reference::new(kit::assembly(5), &inner)),
        ),
    ];
    let mut together = Lockstep::new(&netlist, &watch, engines);
    let mut alone = Compiled::new(&netlist, &watch, false).unwrap();
    let [a, b] = [&mut together as &mut dyn Engine, &mut alone].map(|engine| {
        engine.set(netlist.pin("start").unwrap(), 1);
        let mut trace = Trace::default();
        let run = |_| {
            (
                engine.run(100, &mut trace),
                format!("{:?}", Vec::from_iter(trace.rows())),
            )
        };
        (0..50).map(run).collect::<Vec<_>>()
    });
    assert_eq!(a, b);
    assert_eq!(together.findings().borrow().difference, None);
}

#[test]
fn a_waveform_holds_each_change_once_at_its_time() {
    let netlist = kit::netlist("kit");
    let mut file = Vec::new();
    let mut waveform = Waveform::create(&mut file, &netlist, 12_000_000).unwrap();
    let (toggle, history) = (netlist.pin("toggle").unwrap(), netlist.pins("history"));
    waveform.reset(0, true).unwrap();
    waveform.reset(1, false).unwrap();
    waveform.change(3, toggle, 1).unwrap();
    waveform.change(3, history[4], 0x81).unwrap();
    waveform.change(3, history[0], 0x02).unwrap();
    waveform.change(4, toggle, 1).unwrap();
    waveform.finish(6).unwrap();

    let mut parser = vcd::Parser::new(&file[..]);
    let header = parser.parse_header().unwrap();
    let (mut time, mut changes) = (0, Vec::new());
    for command in parser {
        match command.unwrap() {
            vcd::Command::Timestamp(now) => time = now,
            vcd::Command::ChangeScalar(code, value) => {
                changes.push((code, time, value.to_string()))
            }
            vcd::Command::ChangeVector(code, value) => {
                changes.push((code, time, value.to_string()))
            }
            other => panic!("{other:?}"),
        }
    }
    let of = |name: &str| {
        let code = header.find_var(&["kit", name]).unwrap().code;
        let own = changes.iter().filter(|change| change.0 == code);
        own.map(|change| (change.1, u64::from_str_radix(&change.2, 2).unwrap()))
            .collect::<Vec<_>>()
    };
    assert_eq!(of("rst"), [(0, 1), (83_333, 0)]);
    assert_eq!(of("toggle"), [(0, 0), (250_000, 1)]);
    assert_eq!(of("history"), [(0, 0), (250_000, 0x81_0000_0002)]);
    let rises: Vec<_> = of("clk")
        .into_iter()
        .filter(|change| change.1 == 1)
        .collect();
    assert_eq!((rises.len(), rises[5].0), (6, 500_000));
}

/// Reads one wire before, between and after its assignments.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
struct Rereader {
    about: About<Self>,
    clock: ClockIn,
    a: Input<Bit>,
    seen: [Output<Bit>; 3],
    node: Node<Bit>,
}

impl Logic for Rereader {
    #[hdl_gen]
    fn update(&mut self) {
        self.seen[0].next = self.node.val();
        self.node.next = self.a.val();
        self.seen[1].next = self.node.val();
        self.node.next = !self.a.val();
        self.seen[2].next = self.node.val();
    }
}

#[test]
fn a_wire_reads_as_last_assigned_and_before_that_as_settled() {
    let assembly = || {
        let mut top = Assembly::new("");
        let block = top.add("block", Rereader::default(), |b| &mut b.clock);
        top.input_to("a", 1, "", end!(block.a));
        for k in 0..3 {
            top.output_from(&format!("seen{k}"), 1, "", end!(block.seen[k]));
        }
        top
    };
    let (netlist, watch) = (
        Netlist::lower("core", &assembly()).unwrap(),
        Watch::default(),
    );
    let mut compiled = Compiled::new(&netlist, &watch, false).unwrap();
    for engine in [
        &mut compiled as &mut dyn Engine,
        &mut Reference::new(assembly(), &watch),
    ] {
        let seen = replay(engine, &netlist, &[vec![0, 0], vec![0, 1]]);
        assert_eq!(seen, [[1, 0, 1], [0, 1, 0]]);
    }
}
