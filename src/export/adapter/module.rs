//! A socket for an SPI or I2C display module, which takes 3.3 V as it is.

use super::circuit::{Circuit, GROUND, VOLTS_3, net_of};
use crate::export::PinMap;
use crate::export::sockets::{Function, Socket};

pub fn add(circuit: &mut Circuit, map: &PinMap, socket: &Socket) {
    let net = |function| map.pad_for(function).map(|pad| net_of(&pad));
    let count = socket.pins.len();
    let footprint = format!("Connector_PinSocket_2.54mm:PinSocket_1x{count:02}_P2.54mm_Vertical");
    circuit.socket(
        socket,
        &footprint,
        "To the display module",
        |_, function| {
            let is_high = matches!(function, Function::Supply | Function::PortOrHigh(_));
            net(function).or(Some(if is_high { VOLTS_3 } else { GROUND }.into()))
        },
    );
    for value in ["100nF", "10uF"] {
        circuit.capacitor(value, [VOLTS_3, GROUND], "Decouples VCC, at the socket");
    }
    for &(name, function) in socket.pins {
        let (value, rail, purpose) = match name {
            "RES" => ("1k", GROUND, "In reset until configured"),
            "BLK" => ("1k", GROUND, "Dark until configured"),
            "SCL" | "SDA" => ("4.7k", VOLTS_3, "Pulls the I2C line up"),
            _ => continue,
        };
        if let Some(net) = net(function) {
            circuit.resistor(value, [&net, rail], purpose);
        }
    }
    let note = "Modules order their pins in several ways, and some swap GND and VCC. Compare the names with yours.";
    circuit.notes.push(note.into());
}
