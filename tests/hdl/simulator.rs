//! The simulator for a lone block, and the ports that a `Pinout` gives it.

use rowscan::hdl::{Netlist, prelude::*};
use rowscan::{Simulator, SimulatorError};

/// Adds up its terms.
#[derive(LogicBlock, Default)]
struct Adder {
    pinout: Pinout,
    clock: ClockIn,
    term: Vec<Input<Word>>,
    bias: Input<Word>,
    sum: Output<Word>,
    carry: Output<Bit>,
    spare: Output<Word>,
    total: Reg<Word>,
    stays_small: Assertion,
}

impl Logic for Adder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, total);
        self.total.d.next = self.term[0].val() + self.term[1].val() + self.bias.val();
        self.sum.next = self.total.q.val();
        self.carry.next = self.sum.val() > 15;
        self.spare.next = self.total.q.val();
        self.stays_small.holds.next = self.total.q.val() < 30;
    }
}

fn adder() -> Adder {
    let pinout = Pinout::exact().port("term", 4).port("sum", 4);
    Adder {
        pinout: pinout.omit("bias").omit("spare"),
        term: signals(2),
        total: Reg::bits(8),
        ..Adder::default()
    }
}

#[test]
fn a_pinout_gives_a_lone_block_exact_ports() {
    let netlist = Netlist::lower("adder", &adder()).unwrap();
    let ports = netlist.ports();
    let ports: Vec<_> = ports.iter().map(|p| (p.name.as_str(), p.width)).collect();
    let wanted = [
        ("clk", 1),
        ("rst", 1),
        ("term", 8),
        ("sum", 4),
        ("carry", 1),
    ];
    assert_eq!(ports, wanted);
}

#[test]
fn ports_are_set_and_read_by_name() -> Result<(), SimulatorError> {
    let mut sim = Simulator::new(&adder())?;
    sim.set("term[0]", 9)?;
    sim.set("term[1]", 8)?;
    assert_eq!(sim.get("sum")?, 0);
    sim.step(1)?;
    // The block itself sees the carry that its port has no room for.
    assert_eq!((sim.get("sum")?, sim.get("carry")?), (1, 1));
    sim.reset()?;
    assert_eq!((sim.get("sum")?, sim.clocks()), (0, 3));

    sim.set("term[0]", 15)?;
    sim.step(2)?;
    assert_eq!(sim.broken_assertion(), None);
    sim.set("term[1]", 15)?;
    sim.step(2)?;
    assert_eq!(sim.broken_assertion(), Some((6, "stays_small".into())));
    Ok(())
}

#[test]
fn a_wrong_use_of_a_port_is_explained() {
    let mut sim = Simulator::new(&adder()).unwrap();
    for (port, value, why) in [
        ("sum", 0, "it is an output"),
        ("term[1]", 16, "16 does not fit in its 4 bits"),
        ("term", 0, "name a member, from `term[0]` to `term[1]`"),
        (
            "bias",
            0,
            "there is no such port. There are: term, sum, carry",
        ),
        ("clk", 1, "`step` and `reset` drive it"),
    ] {
        let error = sim.set(port, value).unwrap_err();
        assert_eq!(error.to_string(), format!("`{port}`: {why}"));
    }
}

#[test]
fn the_waveform_has_each_change_at_its_edge() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("adder.vcd");
    let mut sim = Simulator::new(&adder())?;
    sim.record(std::fs::File::create(&path)?)?;
    sim.step(2)?;
    sim.set("term[1]", 5)?;
    sim.step(2)?;
    drop(sim);

    let mut parser = vcd::Parser::new(std::io::BufReader::new(std::fs::File::open(path)?));
    let sum = parser
        .parse_header()?
        .find_var(&["uut", "sum"])
        .unwrap()
        .code;
    let (mut now, mut changes) = (0, Vec::new());
    for command in parser {
        match command? {
            vcd::Command::Timestamp(time) => now = time,
            vcd::Command::ChangeVector(code, bits) if code == sum => {
                changes.push((now, bits.to_string()));
            }
            _ => {}
        }
    }
    assert_eq!(changes, [(10_000, "0000".into()), (40_000, "0101".into())]);
    Ok(())
}
