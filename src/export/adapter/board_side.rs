//! The adapter's plugs for the FPGA board.

use super::circuit::{Circuit, Class, GROUND, PASSIVE, Part, PartPin, VOLTS_3, net_of, pin_header};
use crate::controller::Side;
use crate::design::board::{Connector, Contact, LOGIC_MILLIVOLTS, Shape};
use crate::design::reader::Result;
use crate::export::signal::Pad;
use crate::export::{PinMap, volts};

/// The longest row in KiCad's header footprints.
const LONGEST_ROW: usize = 40;

/// Adds a plug for each connector that the adapter needs, and returns the other pins they cover.
pub fn add(circuit: &mut Circuit, map: &PinMap) -> Result<Vec<Pad>> {
    let placement = map.placement();
    let roles = map.sockets().into_iter().flat_map(|socket| socket.pins);
    let served: Vec<_> = roles
        .filter_map(|(_, function)| map.pad_for(*function))
        .collect();
    for pad in &served {
        let (name, pin) = (&pad.name, &pad.pin);
        if pin.header.is_none() {
            let error = placement.error(format!(
                "an adapter cannot reach `{name}`: {pin} is on no connector"
            ));
            return Err(error.help(
                "move it to a connector in [pins], or describe the connector in the board file",
            ));
        }
        if pin.millivolts != LOGIC_MILLIVOLTS {
            let message = format!(
                "`{name}` is already buffered to {} at {pin}, so it needs no adapter",
                volts(pin.millivolts)
            );
            return Err(placement
                .error(message)
                .help("connect the panel's cable to the board"));
        }
    }
    let all = placement.board().connectors();
    let holds = |connector: &Connector, pad: &Pad| pad.pin.connector() == Some(&connector.name);
    let mut plugs: Vec<_> = all
        .iter()
        .filter(|connector| served.iter().any(|pad| holds(connector, pad)))
        .collect();
    for (contact, word) in [(Contact::Ground, "GND"), (Contact::Supply, "3V3")] {
        let has = |connector: &&Connector| connector.contacts.contains(&contact);
        if !plugs.iter().any(has) {
            let missing = || {
                placement.error(format!(
                    "an adapter needs {word}, and no connector in the board file has it"
                ))
            };
            plugs.push(all.iter().find(has).ok_or_else(missing)?);
        }
    }
    let mut pads = map.pads();
    pads.retain(|pad| plugs.iter().any(|connector| holds(connector, pad)));
    for connector in &plugs {
        let rows = if connector.shape == Shape::Single {
            1
        } else {
            2
        };
        if connector.contacts.len() > rows * LONGEST_ROW {
            return Err(placement.error(format!(
                "KiCad has no header footprint as long as {}",
                connector.name
            )));
        }
        circuit.add(plug(connector, &pads));
    }
    if plugs.iter().any(|connector| connector.shape == Shape::Pmod) {
        let note = "A PMOD plug's pin names are PMOD numbers. Its pin numbers are the pads of an angled header on the top side.";
        circuit.notes.push(note.into());
    }
    if plugs
        .iter()
        .any(|connector| connector.shape == Shape::Double)
    {
        circuit.notes.push("Two-row plugs join the board pin for pin, by cable. Check the rows against the board's labels.".into());
    }
    pads.retain(|pad| !served.contains(pad) && pad.role.side != Side::Clock);
    Ok(pads)
}

/// The pad of KiCad's angled 2x6 header that enters PMOD pin `number`.
///
/// The odd pads lead to the upper row, and pad 1 is at the socket's supply end.
fn pmod_pad(number: usize) -> usize {
    if number <= 6 {
        13 - 2 * number
    } else {
        26 - 2 * number
    }
}

fn plug(connector: &Connector, pads: &[Pad]) -> Part {
    let (name, count) = (&connector.name, connector.contacts.len());
    let footprint = match connector.shape {
        Shape::Pmod => pin_header(2, 6, "Horizontal"),
        Shape::Double => pin_header(2, count / 2, "Vertical"),
        Shape::Single => {
            format!("Connector_PinSocket_2.54mm:PinSocket_1x{count:02}_P2.54mm_Vertical")
        }
    };
    let pin = |(number, contact): (usize, &Contact)| {
        let (net, label) = match contact {
            Contact::Ground => (Some(GROUND.into()), None),
            Contact::Supply => (Some(VOLTS_3.into()), None),
            Contact::Other => (None, None),
            Contact::Signal { label, .. } => {
                let here = Some((name.clone(), number));
                (
                    pads.iter().find(|pad| pad.pin.header == here).map(net_of),
                    label.as_ref(),
                )
            }
        };
        let pad = if connector.shape == Shape::Pmod {
            pmod_pad(number)
        } else {
            number
        };
        let pin = format!(
            "{name}.{number}{}",
            label.map(|label| format!("_{label}")).unwrap_or_default()
        );
        PartPin::new(pad, &pin, PASSIVE, net.as_deref())
    };
    let right = (1..).zip(&connector.contacts).map(pin).collect();
    Part {
        right,
        ..Part::new(
            Class::BoardConnector,
            name,
            &footprint,
            &format!("To the board's {name}"),
        )
    }
}

/// Brings the design's other signals on the covered connectors out to headers.
pub fn pass_through(circuit: &mut Circuit, pads: &[Pad]) {
    for pads in pads.chunks(LONGEST_ROW - 1) {
        let nets = pads.iter().map(net_of).chain([GROUND.into()]);
        let left: Vec<_> = (1..)
            .zip(nets)
            .map(|(number, net)| PartPin::new(number, &net, PASSIVE, Some(&net)))
            .collect();
        let footprint = pin_header(1, left.len(), "Vertical");
        circuit.add(Part {
            left,
            ..Part::new(
                Class::FarConnector,
                "Other signals",
                &footprint,
                "Unbuffered, at 3.3 V",
            )
        });
    }
}
