//! The native port, brought out as it is.

use crate::controller::role::{Answer, Role};
use crate::controller::wiring::Wiring;
use crate::hdl::Signals;

const BUS: Role = Role::ON_CHIP_BUS;
const READ_DATA: Role = BUS.answer(Answer::While(&[
    ("mem_ready", 1),
    ("mem_write", 0),
    ("mem_error", 0),
]));

pub fn add(wiring: &mut Wiring, port: &Signals) {
    let address_bits = wiring.design.memory.address_bits() - 2;
    let inputs = [
        (
            "mem_valid",
            1,
            "An access is waiting. Hold every input until mem_ready.",
        ),
        ("mem_write", 1, "It is a write."),
        (
            "mem_addr",
            address_bits,
            "The byte address divided by four.",
        ),
        ("mem_sel", 4, "The bytes that a write changes."),
        ("mem_wdata", 32, "What to write."),
    ];
    let outputs = [
        (
            BUS,
            "mem_ready",
            1,
            "High for one clock, which ends the access.",
        ),
        (
            BUS,
            "mem_error",
            1,
            "With mem_ready: nothing lives at that address.",
        ),
        (READ_DATA, "mem_rdata", 32, "With mem_ready: what was read."),
    ];
    let top = &mut wiring.top;
    for ((name, width, doc), &input) in inputs.into_iter().zip(&port.inputs) {
        let wire = top.input(BUS, name, width, doc);
        top.bind(input, wire);
    }
    for ((role, name, width, doc), &output) in outputs.into_iter().zip(&port.outputs) {
        top.output(role, name, width, doc, output);
    }
}
