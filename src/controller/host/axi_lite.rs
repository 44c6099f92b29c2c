//! The AXI4-Lite bus.

use crate::blocks::host::AxiLiteSlave;
use crate::blocks::host::ports::NativeMaster;
use crate::controller::role::{Answer, Role};
use crate::controller::wiring::Wiring;
use crate::end;
use crate::hdl::End;

const BUS: Role = Role::ON_CHIP_BUS;
const READ_DATA: Role = BUS.answer(Answer::While(&[("s_axil_rvalid", 1), ("s_axil_rresp", 0)]));

pub fn add(wiring: &mut Wiring) -> End<NativeMaster> {
    let bits = wiring.design.memory.address_bits();
    let top = &mut wiring.top;
    let bus = top.add_for_host("axi_lite", AxiLiteSlave::new(bits), |b| &mut b.clock);
    let (offered, taken) = ("It is on offer.", "It is taken.");
    let response = "0 for OKAY, or 2 for SLVERR: nothing lives at that address.";

    let doc = "The byte address of a write.";
    top.input_to(BUS, "s_axil_awaddr", bits, doc, end!(bus.awaddr));
    top.input(BUS, "s_axil_awprot", 3, "Ignored.");
    top.input_to(BUS, "s_axil_awvalid", 1, offered, end!(bus.awvalid));
    top.output_from(BUS, "s_axil_awready", 1, taken, end!(bus.write_ready));

    top.input_to(BUS, "s_axil_wdata", 32, "What to write.", end!(bus.wdata));
    top.input_to(
        BUS,
        "s_axil_wstrb",
        4,
        "The bytes that change.",
        end!(bus.wstrb),
    );
    top.input_to(BUS, "s_axil_wvalid", 1, offered, end!(bus.wvalid));
    top.output_from(BUS, "s_axil_wready", 1, taken, end!(bus.write_ready));

    top.output_from(BUS, "s_axil_bresp", 2, response, end!(bus.bresp));
    top.output_from(BUS, "s_axil_bvalid", 1, offered, end!(bus.bvalid));
    top.input_to(BUS, "s_axil_bready", 1, taken, end!(bus.bready));

    let doc = "The byte address of a read.";
    top.input_to(BUS, "s_axil_araddr", bits, doc, end!(bus.araddr));
    top.input(BUS, "s_axil_arprot", 3, "Ignored.");
    top.input_to(BUS, "s_axil_arvalid", 1, offered, end!(bus.arvalid));
    top.output_from(BUS, "s_axil_arready", 1, taken, end!(bus.arready));

    top.output_from(
        READ_DATA,
        "s_axil_rdata",
        32,
        "What was read.",
        end!(bus.rdata),
    );
    top.output_from(BUS, "s_axil_rresp", 2, response, end!(bus.rresp));
    top.output_from(BUS, "s_axil_rvalid", 1, offered, end!(bus.rvalid));
    top.input_to(BUS, "s_axil_rready", 1, taken, end!(bus.rready));
    end!(bus.core)
}
