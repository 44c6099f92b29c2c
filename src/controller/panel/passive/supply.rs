//! The registers that only leave the core, for the panel's supply to use.

use super::scan::Scan;
use crate::blocks::panel::passive::SupplyLatch;
use crate::controller::registers::Slot;
use crate::controller::role::Role;
use crate::controller::wiring::Wiring;
use crate::design::panel::passive::{Codes, SupplyPorts};
use crate::end;
use crate::hdl::Wire;

const SUPPLY: Slot = Slot::new("supply", 0x54, "For the panel's supply.");
const TRIM: Slot = Slot::new("trim", 0x58, "For the panel's contrast control.");
const VOLTAGE_BITS: u32 = SupplyLatch::VOLTAGE_BITS;
const BIAS_BITS: u32 = SupplyLatch::BIAS_BITS;
const CONTRAST_BITS: u32 = 8;

pub fn add(wiring: &mut Wiring, scan: &Scan, supply: &SupplyPorts) {
    let is_latched = scan.panel.glass.partial && wiring.design.host.has_registers();
    let Codes { voltage, bias } = match is_latched {
        true => supply.codes,
        false => supply.codes_for(scan.panel.rate.driven_lines),
    };
    let fields = [
        (SUPPLY, "voltage", 0, VOLTAGE_BITS, voltage, "drive voltage"),
        (SUPPLY, "bias", VOLTAGE_BITS, BIAS_BITS, bias, "bias ratio"),
        (
            TRIM,
            "contrast",
            0,
            CONTRAST_BITS,
            supply.contrast,
            "contrast",
        ),
    ];
    let doc = |what| format!("The {what}, as a code for the panel's supply.");
    let mut values = fields.map(|(slot, name, lsb, width, reset, what)| {
        wiring.setting(slot.field(name, lsb, width, &doc(what)), reset)
    });
    if is_latched {
        [values[0], values[1]] = latch(wiring, scan, supply, values[0], values[1]);
    }
    for ((_, name, _, width, _, what), value) in fields.into_iter().zip(values) {
        let (role, port) = (Role::PANEL.optional(), format!("lcd_{name}"));
        wiring.top.output(role, &port, width, &doc(what), value);
    }
}

/// The voltage and the bias, changed along with the lines that are driven.
fn latch(
    wiring: &mut Wiring,
    scan: &Scan,
    supply: &SupplyPorts,
    voltage: Wire,
    bias: Wire,
) -> [Wire; 2] {
    let Scan {
        panel,
        timing,
        strobe,
        ..
    } = scan;
    // 0 follows the table, so a host that writes only the voltage and the bias leaves it in force.
    let ignore_table = match supply.table.is_empty() {
        true => wiring.top.constant(1),
        false => {
            let doc = "Every frame takes these codes, and none takes the design's table.";
            wiring.setting(SUPPLY.field("ignore_table", 16, 1, doc), 0)
        }
    };
    let word = |codes: Codes| codes.voltage | codes.bias << VOLTAGE_BITS;
    let table = Vec::from_iter(supply.table.iter().map(|entry| (entry.0, word(entry.1))));
    let tabled = supply.tabled(panel.rate.driven_lines).map(word);
    let latch = SupplyLatch::new(panel.glass.rows(), &table, word(supply.codes), tabled);
    let top = &mut wiring.top;
    let latch = top.add("supply", latch, |b| &mut b.clock);
    top.feed(end!(latch.voltage), voltage);
    top.feed(end!(latch.bias), bias);
    top.feed(end!(latch.ignore_table), ignore_table);
    top.feed(end!(latch.hold), scan.settings.hold);
    top.join(end!(timing.frame_ending), end!(latch.frame_ending));
    top.join(end!(timing.next_first_line), end!(latch.first_line));
    top.join(end!(timing.next_driven_lines), end!(latch.driven_lines));
    top.join(end!(timing.frame_start), end!(latch.frame_start));
    top.join(end!(strobe.commit), end!(latch.commit));
    let codes = top.wire(end!(latch.codes));
    [
        top.field(codes, 0, VOLTAGE_BITS),
        top.field(codes, VOLTAGE_BITS, BIAS_BITS),
    ]
}
