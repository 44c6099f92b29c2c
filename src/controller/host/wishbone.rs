//! The Wishbone bus.

use crate::blocks::host::WishboneSlave;
use crate::blocks::host::ports::NativeMaster;
use crate::controller::role::{Answer, Role};
use crate::controller::wiring::Wiring;
use crate::end;
use crate::hdl::End;

const BUS: Role = Role::ON_CHIP_BUS;
const READ_DATA: Role = BUS.answer(Answer::While(&[("wb_ack", 1), ("wb_we", 0)]));

pub fn add(wiring: &mut Wiring) -> End<NativeMaster> {
    let bits = wiring.design.memory.address_bits() - 2;
    let top = &mut wiring.top;
    let bus = top.add_for_host("wishbone", WishboneSlave::new(bits), |b| &mut b.clock);
    top.input_to(BUS, "wb_cyc", 1, "A cycle is under way.", end!(bus.cyc));
    top.input_to(BUS, "wb_stb", 1, "An access is waiting.", end!(bus.stb));
    top.input_to(BUS, "wb_we", 1, "It is a write.", end!(bus.we));
    let doc = "The byte address divided by four.";
    top.input_to(BUS, "wb_adr", bits, doc, end!(bus.adr));
    let doc = "The bytes that a write changes.";
    top.input_to(BUS, "wb_sel", 4, doc, end!(bus.sel));
    top.input_to(BUS, "wb_dat_w", 32, "What to write.", end!(bus.dat_w));
    top.output_from(READ_DATA, "wb_dat_r", 32, "What was read.", end!(bus.dat_r));
    top.output_from(BUS, "wb_ack", 1, "The access is done.", end!(bus.ack));
    let doc = "Nothing lives at that address.";
    top.output_from(BUS, "wb_err", 1, doc, end!(bus.err));
    end!(bus.core)
}
