//! The expressions on which rust-hdl's own Verilog disagrees with its simulation.

use rowscan::end;
use rowscan::engine::{Compiled, Reference, Watch};
use rowscan::hdl::prelude::*;
use rowscan::hdl::{Assembly, Netlist};

use crate::icarus::{replay, simulate};
use crate::verilog::assert_clean;

/// The same question put to `a` and `b` in hardware and in plain integers.
const TRAPS: [fn(u32, u32) -> bool; 16] = [
    |a, b| (a + 1) % 16 == b,
    |a, _| a == 15,
    |a, _| a != 15,
    |_, _| false,
    |a, b| (a + b) % 16 < 2,
    |a, _| a % 4 == 3,
    |a, b| a & b == b,
    |_, _| false,
    |a, b| (a + b) & 8 != 0,
    |a, b| (a + b) & 6 == 4,
    |a, _| a == 10,
    |a, b| (a >> (b % 4)) & 1 == 1,
    |a, b| a | (1 << (b % 4)) == 7,
    |a, b| (a + 16 - b) % 16 > 9,
    |a, b| (a ^ b).count_ones() % 2 == 1,
    |a, b| (a << b) % 16 == 8,
];

/// One output for each trap.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
struct Traps {
    about: About<Self>,
    clock: ClockIn,
    a: Input<Bits<4>>,
    b: Input<Bits<4>>,
    y: [Output<Bit>; 16],
}

impl Logic for Traps {
    #[hdl_gen]
    fn update(&mut self) {
        self.y[0].next = self.a.val() + 1 == self.b.val();
        self.y[1].next = !self.a.val() == 0;
        self.y[2].next = (self.a.val() + 1).any();
        self.y[3].next = ((self.a.val() << 2) >> 2) == 9;
        self.y[4].next = ((self.a.val() + self.b.val()) >> 1) == 0;
        self.y[5].next = bit_cast::<2, 4>(self.a.val()).all();
        self.y[6].next = self.a.val() & self.b.val() == self.b.val();
        self.y[7].next = bit_cast::<8, 4>(self.a.val() + self.b.val()) > 15;
        self.y[8].next = (self.a.val() + self.b.val()).get_bit(3);
        self.y[9].next = (self.a.val() + self.b.val()).get_bits::<2>(1) == 2;
        match self.a.val().index() {
            0xa => self.y[10].next = true,
            _ => self.y[10].next = false,
        }
        self.y[11].next = self.a.val().get_bit((self.b.val() & 3).index());
        self.y[12].next = self.a.val().replace_bit((self.b.val() & 3).index(), true) == 7;
        self.y[13].next = self.a.val() - self.b.val() > 9;
        self.y[14].next = (self.a.val() ^ self.b.val()).xor();
        self.y[15].next = self.a.val() << self.b.val() == 8;
    }
}

fn assembly() -> Assembly {
    let mut top = Assembly::new("");
    let traps = top.add("traps", Traps::default(), |b| &mut b.clock);
    top.input_to("a", 4, "", end!(traps.a));
    top.input_to("b", 4, "", end!(traps.b));
    for k in 0..TRAPS.len() {
        top.output_from(&format!("y{k}"), 1, "", end!(traps.y[k]));
    }
    top
}

#[test]
fn every_trap_means_the_same_everywhere() {
    let steps: Vec<_> = (0..256).map(|n| vec![0, n / 16, n % 16]).collect();
    let netlist = Netlist::lower("core", &assembly()).unwrap();
    assert_clean(&netlist);
    let watch = Watch::default();
    let mut reference = Reference::new(assembly(), &watch);
    let mut compiled = Compiled::new(&netlist, &watch, false).unwrap();
    for (engine, outputs) in [
        ("rust-hdl", replay(&mut reference, &netlist, &steps)),
        ("compiled", replay(&mut compiled, &netlist, &steps)),
        ("Icarus", simulate(&netlist, &steps, 0)),
    ] {
        assert_eq!(outputs.len(), 256);
        for (step, found) in steps.iter().zip(outputs) {
            let expected = TRAPS.map(|trap| u32::from(trap(step[1], step[2])));
            assert_eq!(found, expected, "{engine} on {step:?}");
        }
    }
}
