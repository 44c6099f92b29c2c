//! The native port, brought out as it is.

use crate::blocks::host::Bridge;
use crate::controller::role::{Answer, Role};
use crate::controller::wiring::Wiring;
use crate::end;
use crate::hdl::Part;

const BUS: Role = Role::ON_CHIP_BUS;
const READ_DATA: Role = BUS.answer(Answer::While(&[
    ("mem_ready", 1),
    ("mem_write", 0),
    ("mem_error", 0),
]));

pub fn add(wiring: &mut Wiring, bridge: &Part<Bridge>) {
    let address_bits = wiring.design.memory.address_bits() - 2;
    let top = &mut wiring.top;
    let doc = "An access is waiting. Hold every input until mem_ready.";
    top.input_to(BUS, "mem_valid", 1, doc, end!(bridge.host.valid));
    top.input_to(
        BUS,
        "mem_write",
        1,
        "It is a write.",
        end!(bridge.host.write),
    );
    top.input_to(
        BUS,
        "mem_addr",
        address_bits,
        "The byte address divided by four.",
        end!(bridge.host.address),
    );
    top.input_to(
        BUS,
        "mem_sel",
        4,
        "The bytes that a write changes.",
        end!(bridge.host.lanes),
    );
    top.input_to(
        BUS,
        "mem_wdata",
        32,
        "What to write.",
        end!(bridge.host.write_data),
    );
    top.output_from(
        BUS,
        "mem_ready",
        1,
        "High for one clock, which ends the access.",
        end!(bridge.host.ready),
    );
    top.output_from(
        BUS,
        "mem_error",
        1,
        "With mem_ready: nothing lives at that address.",
        end!(bridge.host.error),
    );
    top.output_from(
        READ_DATA,
        "mem_rdata",
        32,
        "With mem_ready: what was read.",
        end!(bridge.host.read_data),
    );
}
