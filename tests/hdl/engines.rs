//! The engines' contract.

use rowscan::engine::{Compiled, Engine, Reference, Trace, Watch};

use crate::kit;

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
    assert_eq!(compiled.broken_claim(), None);
}
