//! Long loops and long rows give code and text in proportion.

use rowscan::end;
use rowscan::engine::{Compiled, Engine, Reference, Watch, lockstep};
use rowscan::hdl::prelude::*;
use rowscan::hdl::{Assembly, Netlist};

use crate::verilog::assert_clean;

/// Each step reads the last one's value three times.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
struct Checksum {
    about: About<Self>,
    clock: ClockIn,
    data: Input<Word>,
    sum: Output<Bits<16>>,
}

impl Logic for Checksum {
    #[hdl_gen]
    fn update(&mut self) {
        self.sum.next = 0xffff.into();
        for k in 0..32 {
            if self.sum.val().get_bit(15) ^ self.data.val().get_bit(k) {
                self.sum.next = (self.sum.val() << 1) ^ 0x1021;
            } else {
                self.sum.next = self.sum.val() << 1;
            }
        }
    }
}

#[test]
fn a_wire_that_is_rewritten_in_a_loop_does_not_double_at_each_step() {
    let netlist = Netlist::lower("core", &Checksum::default()).unwrap();
    assert!(netlist.verilog().len() < 20_000);
    assert_clean(&netlist);
    let mut engine = Compiled::new(&netlist, &Watch::default(), false).unwrap();
    for data in [0, 1, 0x1234_5678, u32::MAX] {
        engine.set(netlist.pin("data").unwrap(), data);
        let expected = crc::Crc::<u16>::new(&crc::CRC_16_IBM_3740)
            .checksum(&data.reverse_bits().to_be_bytes());
        assert_eq!(engine.get(netlist.pin("sum").unwrap()), u32::from(expected));
    }
}

/// One stage of a shift register, with a latch and a comparator.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
struct Column {
    about: About<Self>,
    clock: ClockIn,
    control: Input<Bits<6>>,
    earlier: Input<Bits<4>>,
    later: Output<Bits<4>>,
    on: Output<Bit>,
    shifted: Reg<Bits<4>>,
    held: Reg<Bits<4>>,
    lit: Reg<Bit>,
}

impl Logic for Column {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, shifted, held, lit);
        if self.control.val().get_bit(4) {
            self.shifted.d.next = self.earlier.val();
        }
        if self.control.val().get_bit(5) {
            self.held.d.next = self.shifted.q.val();
        }
        self.lit.d.next = self.held.q.val() > self.control.val().get_bits::<4>(0);
        self.later.next = self.shifted.q.val();
        self.on.next = self.lit.q.val();
    }
}

fn row(columns: usize) -> Assembly {
    let mut top = Assembly::new("");
    let (control, mut data) = (top.input("control", 6, ""), top.input("data", 4, ""));
    let mut pins = Vec::new();
    for k in 0..columns {
        let column = top.add(&format!("column${k}"), Column::default(), |b| &mut b.clock);
        top.feed(end!(column.control), control);
        top.feed(end!(column.earlier), data);
        data = top.wire(end!(column.later));
        pins.push((1, top.wire(end!(column.on))));
    }
    top.wide_output("lit", "", &pins);
    top
}

#[test]
fn more_blocks_than_the_compiled_code_has_flags_for_still_agree() {
    let netlist = Netlist::lower("core", &row(70)).unwrap();
    let verilog = netlist.verilog();
    assert_eq!(verilog.matches("\nmodule ").count(), 2);
    assert_eq!(verilog.matches("  core_Column u_column (").count(), 1);
    crate::lint::assert_clean(&verilog);
    let all = Watch::all(&netlist);
    let compiled = Box::new(Compiled::new(&netlist, &all, false).unwrap());
    let reference = Box::new(Reference::new(row(70), &all));
    let findings = lockstep(
        &netlist,
        vec![("compiled", compiled), ("rust-hdl", reference)],
        1,
        1500,
    );
    assert!(findings.unwrap().changes.iter().all(|&count| count > 0));
}
