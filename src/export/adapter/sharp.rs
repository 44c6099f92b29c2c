//! The Sharp Memory LCD's 10-pin flex. Every model takes 3 V logic; some need a 5 V supply.

use super::circuit::{
    Circuit, Class, GROUND, INPUT, PASSIVE, POWER_IN, POWER_OUT, Part, PartPin, VOLTS_3, VOLTS_5,
    net_of,
};
use crate::design::board::Supply;
use crate::export::PinMap;
use crate::export::sockets::{Function, SHARP};

const FLEX: &str = "Connector_FFC-FPC:Hirose_FH12-10S-0.5SH_1x10-1MP_P0.50mm_Horizontal";
const STRAP: &str = "EXTMODE";

/// An iCE40 that is not yet configured pulls up with as much as 128 uA, which this holds to 0.13 V.
const PULL_DOWN: &str = "1k";

pub fn add(circuit: &mut Circuit, map: &PinMap) {
    let panel = map.panel();
    let supply = if panel.supply == Supply::Volts5 {
        VOLTS_5
    } else {
        VOLTS_3
    };
    circuit.socket(&SHARP, FLEX, "To the Memory LCD", |_, function| {
        Some(match function {
            Function::Supply => supply.into(),
            Function::Strap => STRAP.into(),
            _ => map
                .pad_for(function)
                .map_or(GROUND.into(), |pad| net_of(&pad)),
        })
    });
    for pin in ["VDD", "VDDA"] {
        for value in ["100nF", "1uF"] {
            circuit.capacitor(
                value,
                [supply, GROUND],
                &format!("Decouples {pin}, at the flex"),
            );
        }
    }
    let (level, purpose) = if panel.extmode {
        (supply, "EXTMODE high: VCOM by pin")
    } else {
        (GROUND, "EXTMODE low: VCOM by command")
    };
    circuit.resistor("0R", [STRAP, level], purpose);
    for (name, function) in SHARP.pins {
        if let Some(net) = map.pad_for(*function).map(|pad| net_of(&pad)) {
            circuit.resistor(
                PULL_DOWN,
                [&net, GROUND],
                &format!("{name} low until configured"),
            );
        }
    }
    if let Some(pad) = map.pad_for(Function::Port("lcd_disp", 0)) {
        circuit.capacitor(
            "560pF",
            [&net_of(&pad), GROUND],
            "Keeps noise off DISP, at the flex",
        );
    }
    if panel.supply == Supply::Volts5 {
        charge_pump(circuit);
    }
    let note = "The flex socket has bottom contacts. Check which way your panel's flex folds, and where its pin 1 then lies.";
    circuit.notes.push(note.into());
}

/// Makes 5 V from the board's 3.3 V.
fn charge_pump(circuit: &mut Circuit) {
    let pin = |number, name, kind, net| PartPin::new(number, name, kind, Some(net));
    let reference = circuit.add(Part {
        left: vec![
            pin(5, "VIN", POWER_IN, VOLTS_3),
            pin(3, "~{SHDN}", INPUT, VOLTS_3),
            pin(2, "GND", POWER_IN, GROUND),
        ],
        right: vec![
            pin(1, "VOUT", POWER_OUT, VOLTS_5),
            pin(6, "C+", PASSIVE, "PUMP_P"),
            pin(4, "C-", PASSIVE, "PUMP_N"),
        ],
        ..Part::new(
            Class::Chip,
            "LTC1754ES6-5",
            "Package_TO_SOT_SMD:SOT-23-6",
            "5 V charge pump for the panel",
        )
    });
    circuit.capacitor(
        "1uF",
        ["PUMP_P", "PUMP_N"],
        &format!("Flying capacitor of {reference}"),
    );
    circuit.capacitor("10uF", [VOLTS_3, GROUND], &format!("Input of {reference}"));
    circuit.capacitor("10uF", [VOLTS_5, GROUND], &format!("Output of {reference}"));
}
