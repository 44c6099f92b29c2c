//! The 16-pin header of an HD44780 module, for a host at 3.3 V or 5 V.
//!
//! Bus switches limit the host's levels to 3.3 V. They conduct both ways, so reads need no
//! direction control, and a bus shared with other chips is driven only when the core drives it.

use super::circuit::{Circuit, GROUND, Octal, VOLTS_3, net_of, pin_header};
use crate::export::PinMap;
use crate::export::sockets::{Function, HD44780};

const SWITCH: Octal = Octal {
    value: "SN74CB3T3245PW",
    purpose: "5 V tolerant switch, both ways",
    supply: VOLTS_3,
    enable: GROUND,
    direction: None,
};

fn host_net(pin: &str) -> String {
    format!("HOST_{}", pin.replace('/', ""))
}

pub fn add(circuit: &mut Circuit, map: &PinMap) {
    let served =
        |(name, function): &(&'static str, Function)| Some((map.pad_for(*function)?, *name));
    let mut served: Vec<_> = HD44780.pins.iter().filter_map(served).collect();
    // The data bus comes first, so that it fills one chip.
    served.sort_by_key(|(pad, _)| pad.role.tristate.is_none());
    let channel = |(pad, name): &(_, &str)| (net_of(pad), host_net(name));
    let channels: Vec<_> = served.iter().map(channel).collect();
    circuit.octals(&SWITCH, &channels);
    circuit.socket(
        &HD44780,
        &pin_header(1, 16, "Vertical"),
        "To the host, in place of its LCD",
        |name, function| match function {
            Function::Ground => Some(GROUND.into()),
            _ => map.pad_for(function).map(|_| host_net(name)),
        },
    );
    for (port, pin, purpose) in [
        ("bus_e", "E", "No strobe with no host"),
        ("bus_rw", "RW", "An open R/W means write"),
    ] {
        if map.pad_for(Function::Port(port, 0)).is_some() {
            circuit.resistor("10k", [&host_net(pin), GROUND], purpose);
        }
    }
    circuit.notes.push("The host's supply, contrast and backlight pins are not used. Reads reach the host at about 3.3 V.".into());
}
