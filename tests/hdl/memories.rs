//! Memories become the FPGA's own, and nothing else.

use rowscan::end;
use rowscan::hdl::prelude::*;
use rowscan::hdl::{Assembly, Netlist};

use crate::verilog::{assert_clean, written, yosys};

fn with_ram(ram: Ram, width: u32) -> Netlist {
    let mut top = Assembly::new("");
    let ram = top.add("ram", Holder::of(ram), |b| &mut b.clock);
    top.input_to("read", 1, "", end!(ram.read));
    top.input_to("from", 16, "", end!(ram.from));
    top.input_to("write", 1, "", end!(ram.write));
    top.input_to("to", 16, "", end!(ram.to));
    top.input_to("d", width, "", end!(ram.d));
    top.output_from("q", width, "", end!(ram.q));
    Netlist::lower("core", &top).unwrap()
}

/// A two-port memory.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
struct Holder {
    about: About<Self>,
    clock: ClockIn,
    read: Input<Bit>,
    from: Input<Word>,
    write: Input<Bit>,
    to: Input<Word>,
    d: Input<Word>,
    q: Output<Word>,
    cells: Ram,
}

impl Holder {
    fn of(cells: Ram) -> Self {
        Self {
            cells,
            ..Self::default()
        }
    }
}

impl Logic for Holder {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, cells);
        self.cells.read.next = self.read.val();
        self.cells.read_address.next = self.from.val();
        self.cells.write.next = self.write.val();
        self.cells.write_address.next = self.to.val();
        self.cells.write_data.next = self.d.val();
        self.q.next = self.cells.read_data.val();
    }
}

/// Asserts how many cells of each kind an iCE40 UltraPlus needs.
fn assert_cells(netlist: &Netlist, cells: &[(&str, u32)]) {
    assert_clean(netlist);
    let check = |(cell, count): &(&str, u32)| format!("select -assert-count {count} t:{cell};");
    let checks: String = cells.iter().map(check).collect();
    yosys(
        &written(netlist),
        &format!("read_verilog core.v; synth_ice40; {checks}"),
    );
}

#[test]
fn a_ram_is_block_ram_with_no_register_around_it() {
    let cells = [("SB_RAM40_4K", 3), ("SB_DFF*", 0)];
    assert_cells(&with_ram(Ram::new(24, 400), 24), &cells);
}

#[test]
fn a_ram_that_is_never_written_is_a_table() {
    let contents: Vec<_> = (0..300).map(|k| k * k / 7).collect();
    let mut top = Assembly::new("");
    let ram = Holder::of(Ram::new(8, 512).holding(&contents));
    let rom = top.add("rom", ram, |b| &mut b.clock);
    top.input_to("from", 9, "", end!(rom.from));
    top.tie(end!(rom.read), 1);
    top.tie(end!(rom.write), 0);
    top.tie(end!(rom.to), 0);
    top.tie(end!(rom.d), 0);
    top.output_from("q", 8, "", end!(rom.q));
    let netlist = Netlist::lower("core", &top).unwrap();
    assert_cells(&netlist, &[("SB_RAM40_4K", 1), ("SB_DFF*", 0)]);
}

/// The whole of one SPRAM.
#[derive(LogicBlock, Default, Documented, DocumentedFieldsOpt)]
struct Huge {
    about: About<Self>,
    clock: ClockIn,
    address: Input<Word>,
    lanes: Input<Word>,
    d: Input<Word>,
    q: Output<Word>,
    cells: SinglePortRam,
}

impl Logic for Huge {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, cells);
        self.cells.address.next = self.address.val();
        self.cells.write.next = self.lanes.val().any();
        self.cells.write_lanes.next = self.lanes.val();
        self.cells.write_data.next = self.d.val();
        self.q.next = self.cells.read_data.val();
    }
}

#[test]
fn a_huge_single_port_ram_is_spram() {
    let top = Huge {
        cells: SinglePortRam::new(16, 12_000, 8, true),
        ..Huge::default()
    };
    let cells = [("SB_SPRAM256KA", 1), ("SB_RAM40_4K", 0), ("SB_DFF*", 0)];
    assert_cells(&Netlist::lower("core", &top).unwrap(), &cells);
}

#[test]
fn the_smallest_memories_lint_clean() {
    for (width, depth) in [(1, 1), (1, 2), (32, 3)] {
        assert_clean(&with_ram(Ram::new(width, depth).holding(&[1]), width));
    }
}
