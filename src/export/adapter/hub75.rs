//! HUB75: buffers from 3.3 V to 5 V, and a panel that is dark whenever nothing scans it.

use super::circuit::{
    Circuit, Class, GROUND, INPUT, Octal, PASSIVE, Part, PartPin, VOLTS_3, VOLTS_5, net_of,
};
use crate::export::PinMap;
use crate::export::sockets::{Function, HUB75};

const ENABLE: &str = "BUFFER_EN_N";

const BUFFER: Octal = Octal {
    value: "74AHCT245PW",
    purpose: "Shifts 3.3 V to 5 V",
    supply: VOLTS_5,
    enable: ENABLE,
    direction: Some(VOLTS_5),
};

fn panel_net(pin: &str) -> String {
    format!("PANEL_{pin}")
}

pub fn add(circuit: &mut Circuit, map: &PinMap) {
    let pin = |number, name, kind, net| PartPin::new(number, name, kind, Some(net));
    circuit.add(Part {
        right: vec![
            pin(1, "5V", PASSIVE, VOLTS_5),
            pin(2, "GND", PASSIVE, GROUND),
        ],
        ..Part::new(
            Class::BoardConnector,
            "5 V in",
            "Connector_JST:JST_XH_B2B-XH-A_1x02_P2.50mm_Vertical",
            "From the panel's supply",
        )
    });
    let channel = |(name, function): &(&str, Function)| {
        Some((net_of(&map.pad_for(*function)?), panel_net(name)))
    };
    circuit.octals(
        &BUFFER,
        &HUB75.pins.iter().filter_map(channel).collect::<Vec<_>>(),
    );
    circuit.capacitor("10uF", [VOLTS_5, GROUND], "At the 5 V input");
    circuit.socket(
        &HUB75,
        "Connector_IDC:IDC-Header_2x08_P2.54mm_Vertical",
        "To the panel's input",
        |name, function| {
            Some(if name == "OE" || map.pad_for(function).is_some() {
                panel_net(name)
            } else {
                GROUND.into()
            })
        },
    );
    if let Some(pad) = map.pad_for(Function::Port("hub_oe_n", 0)) {
        circuit.resistor("4.7k", [&net_of(&pad), VOLTS_3], "Dark until configured");
    }
    // With the board off, that pull-up is at 0 V and would light one row for ever.
    circuit.add(Part {
        left: vec![pin(1, "G", INPUT, VOLTS_3), pin(2, "S", PASSIVE, GROUND)],
        right: vec![pin(3, "D", PASSIVE, ENABLE)],
        ..Part::new(
            Class::Transistor,
            "BSS138",
            "Package_TO_SOT_SMD:SOT-23",
            "Enables the buffers while 3.3 V is up",
        )
    });
    circuit.resistor("10k", [VOLTS_3, GROUND], "Gate low when unplugged");
    circuit.resistor("10k", [ENABLE, VOLTS_5], "Buffers off with the board");
    circuit.resistor(
        "4.7k",
        [&panel_net("OE"), VOLTS_5],
        "Dark while the buffers are off",
    );
    circuit.notes.push("The 5 V input feeds only the buffers. The panel takes its current through its own power lead.".into());
}
