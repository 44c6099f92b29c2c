//! The 16-pin header of an HD44780 module, for a host at 3.3 V or 5 V.
//!
//! Bus switches limit the host's levels to 3.3 V. They conduct both ways, so reads need no
//! direction control, and a bus shared with other chips is driven only when the core drives it.

use super::circuit::{Circuit, GROUND, Octal, VOLTS_3, net_of, pin_header};
use crate::export::PinMap;
use crate::export::sockets::{HD44780, Role};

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
    let channel =
        |(name, role): &(&str, Role)| Some((net_of(&map.pad_for(*role)?), host_net(name)));
    // The data bus comes first, so that it fills one chip.
    let mut channels: Vec<_> = HD44780.pins.iter().filter_map(channel).collect();
    channels.sort_by_key(|(_, host)| !host.starts_with("HOST_DB"));
    circuit.octals(&SWITCH, &channels);
    circuit.socket(
        &HD44780,
        &pin_header(1, 16, "Vertical"),
        "To the host, in place of its LCD",
        |name, role| match role {
            Role::Ground => Some(GROUND.into()),
            _ => map.pad_for(role).map(|_| host_net(name)),
        },
    );
    for (port, pin, purpose) in [
        ("bus_e", "E", "No strobe with no host"),
        ("bus_rw", "RW", "An open R/W means write"),
    ] {
        if map.pad_for(Role::Port(port, 0)).is_some() {
            circuit.resistor("10k", [&host_net(pin), GROUND], purpose);
        }
    }
    circuit.notes.push("The host's supply, contrast and backlight pins are not used. Reads reach the host at about 3.3 V.".into());
}
