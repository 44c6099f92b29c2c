//! Draws a circuit as one KiCad 6 sheet that carries its own symbols.
//!
//! Signals run from the board's plugs on the left, through the chips, to the far connectors on
//! the right. Resistors and capacitors stand below. Lengths are in steps of KiCad's 1.27 mm grid.

use std::collections::BTreeMap;

use super::circuit::{Circuit, Class, Part, PartPin};
use super::kicad::{quote, uuid};
use crate::export::{decimal, text};

const TOP: i32 = 18;
const PIN_LENGTH: i32 = 3;
const WIRE_LENGTH: i32 = 2;
/// The title block and the frame take this much from the foot of the sheet.
const FOOT: i32 = 28;
/// Each column's classes, and the middle of its symbols.
const COLUMNS: [(&[Class], i32); 3] = [
    (&[Class::BoardConnector], 30),
    (&[Class::Chip, Class::Transistor], 95),
    (&[Class::FarConnector], 160),
];
const PASSIVE_PITCH: (i32, i32) = (42, 13);
const PASSIVES_IN_A_ROW: i32 = 5;

fn millimetres(steps: impl Into<f64>) -> f64 {
    // Adding zero turns -0 into 0.
    decimal(steps.into() * 1.27) + 0.0
}

fn point(x: impl Into<f64>, y: impl Into<f64>) -> String {
    format!("{} {}", millimetres(x), millimetres(y))
}

fn effects(more: &str) -> String {
    format!("(effects (font (size 1.27 1.27)){more})")
}

fn stroke(width: f64) -> String {
    format!("(stroke (width {width}) (type default) (color 0 0 0 0))")
}

fn is_passive(part: &Part) -> bool {
    matches!(part.class, Class::Resistor | Class::Capacitor)
}

/// From a symbol's origin, which is level with its first pins, to the root of a pin.
fn half_width(part: &Part) -> i32 {
    if is_passive(part) { 2 } else { 8 }
}

fn rows(part: &Part) -> i32 {
    part.left.len().max(part.right.len()) as i32
}

/// Each pin with its side (-1 or 1) and its distance below the origin.
fn placed_pins(part: &Part) -> impl Iterator<Item = (&PartPin, i32, i32)> {
    let sides = [(&part.left, -1), (&part.right, 1)].into_iter();
    sides.flat_map(|(pins, side)| {
        pins.iter()
            .zip(0..)
            .map(move |(pin, row)| (pin, side, 2 * row))
    })
}

/// The origin of each part, and the first free line below them all.
fn arrange(circuit: &Circuit) -> (Vec<(i32, i32)>, i32) {
    let mut origins = vec![(0, 0); circuit.parts.len()];
    let parts = || circuit.parts.iter().map(|(_, part)| part).enumerate();
    let mut bottom = TOP;
    for (classes, x) in COLUMNS {
        let mut y = TOP;
        for (index, part) in parts().filter(|(_, part)| classes.contains(&part.class)) {
            origins[index] = (x, y + 3);
            y += 2 * rows(part) + 10;
        }
        bottom = bottom.max(y);
    }
    let top = bottom + 2;
    for ((index, _), count) in parts().filter(|(_, part)| is_passive(part)).zip(0..) {
        let (row, column) = (count / PASSIVES_IN_A_ROW, count % PASSIVES_IN_A_ROW);
        origins[index] = (33 + column * PASSIVE_PITCH.0, top + row * PASSIVE_PITCH.1);
        bottom = origins[index].1 + 9;
    }
    (origins, bottom)
}

fn paper(height: i32) -> String {
    match millimetres(height) {
        ..=210.0 => "\"A4\"".into(),
        ..=297.0 => "\"A3\"".into(),
        ..=420.0 => "\"A3\" portrait".into(),
        height => format!("\"User\" 297 {height}"),
    }
}

pub fn schematic(circuit: &Circuit) -> String {
    let (origins, bottom) = arrange(circuit);
    let mut lines = vec![
        "(kicad_sch (version 20211123) (generator rowscan)".into(),
        format!("  (uuid {})", uuid(&circuit.title)),
        format!(
            "  (paper {})",
            paper(bottom + 3 * circuit.notes.len() as i32 + FOOT)
        ),
        format!("  (title_block (title {}))", quote(&circuit.title)),
        "  (lib_symbols".into(),
    ];
    let symbols: BTreeMap<_, _> = circuit
        .parts
        .iter()
        .map(|(reference, part)| (part.symbol(reference), part))
        .collect();
    lines.extend(symbols.iter().flat_map(|(name, part)| symbol(name, part)));
    lines.push("  )".into());
    for ((reference, part), origin) in circuit.parts.iter().zip(origins) {
        lines.extend(instance(reference, part, origin));
        lines.extend(connections(reference, part, origin));
    }
    for (note, row) in circuit.notes.iter().zip(0..) {
        let (at, id) = (point(14, bottom + 3 * row), uuid(note));
        lines.push(format!(
            "  (text {} (at {at} 0) {} (uuid {id}))",
            quote(note),
            effects(" (justify left bottom)")
        ));
    }
    lines.extend(
        [
            "  (sheet_instances (path \"/\" (page \"1\")))",
            "  (symbol_instances",
        ]
        .map(String::from),
    );
    for (reference, part) in &circuit.parts {
        let (id, value, footprint) = (uuid(reference), quote(&part.value), quote(&part.footprint));
        lines.push(format!(
            "    (path \"/{id}\" (reference {}) (unit 1) (value {value}) (footprint {footprint}))",
            quote(reference)
        ));
    }
    lines.extend(["  )", ")"].map(String::from));
    text(lines)
}

/// A symbol's drawing. In a library, y points up.
fn body(part: &Part) -> Vec<String> {
    let half = half_width(part);
    let rectangle = |top: f64, bottom: f64, fill| {
        format!(
            "(rectangle (start {}) (end {}) {} (fill (type {fill})))",
            point(-half, top),
            point(half, bottom),
            stroke(0.254)
        )
    };
    let line = |from: String, to: String, width| {
        format!(
            "(polyline (pts (xy {from}) (xy {to})) {} (fill (type none)))",
            stroke(width)
        )
    };
    match part.class {
        Class::Resistor => vec![rectangle(0.8, -0.8, "none")],
        Class::Capacitor => [-0.5, 0.5]
            .into_iter()
            .flat_map(|x| {
                [
                    line(point(x, 1.5), point(x, -1.5), 0.508),
                    line(point(x, 0), point(4.0 * x, 0), 0.0),
                ]
            })
            .collect(),
        _ => vec![rectangle(2.0, f64::from(-2 * rows(part)), "background")],
    }
}

fn symbol(name: &str, part: &Part) -> Vec<String> {
    let numbers = if is_passive(part) {
        "(pin_numbers hide) "
    } else {
        ""
    };
    let mut lines = vec![
        format!(
            "    (symbol \"rowscan:{name}\" {numbers}(pin_names (offset 1.016)) (in_bom yes) (on_board yes)"
        ),
        format!(
            "      (property \"Reference\" \"{}\" (id 0) (at 0 0 0) {})",
            part.class.letter(),
            effects("")
        ),
        format!(
            "      (property \"Value\" \"{name}\" (id 1) (at 0 0 0) {})",
            effects("")
        ),
        format!("      (symbol \"{name}_1_1\""),
    ];
    lines.extend(body(part).iter().map(|shape| format!("        {shape}")));
    for (pin, side, drop) in placed_pins(part) {
        lines.push(format!(
            "        (pin {} line (at {} {}) (length {}) (name {} {font}) (number \"{}\" {font}))",
            pin.kind,
            point(side * (half_width(part) + PIN_LENGTH), -drop),
            if side < 0 { 0 } else { 180 },
            millimetres(PIN_LENGTH),
            quote(&pin.name),
            pin.number,
            font = effects(""),
        ));
    }
    lines.extend(["      )", "    )"].map(String::from));
    lines
}

fn instance(reference: &str, part: &Part, (x, y): (i32, i32)) -> Vec<String> {
    let (above, below) = if is_passive(part) {
        (y - 3, y + 3)
    } else {
        (y - 4, y + 2 * rows(part) + 2)
    };
    let fields = [
        (
            "Reference",
            reference,
            point(x - 1, above),
            " (justify right)",
        ),
        ("Value", &part.value, point(x, above), " (justify left)"),
        ("Footprint", &part.footprint, point(x, y), " hide"),
        ("Datasheet", "", point(x, y), " hide"),
        ("Purpose", &part.purpose, point(x, below), ""),
    ];
    let mut lines = vec![format!(
        "  (symbol (lib_id \"rowscan:{}\") (at {} 0) (unit 1) (in_bom yes) (on_board yes) (uuid {})",
        part.symbol(reference),
        point(x, y),
        uuid(reference)
    )];
    for (id, (key, value, at, style)) in fields.into_iter().enumerate() {
        lines.push(format!(
            "    (property \"{key}\" {} (id {id}) (at {at} 0) {})",
            quote(value),
            effects(style)
        ));
    }
    lines.push("  )".into());
    lines
}

/// A short wire and a net label for each pin, or a cross if it has no net.
fn connections(reference: &str, part: &Part, (x, y): (i32, i32)) -> Vec<String> {
    let mut lines = Vec::new();
    for (pin, side, drop) in placed_pins(part) {
        let id = |what| uuid(&format!("{reference} {} {what}", pin.number));
        let at = |length| {
            point(
                x + side * (half_width(part) + PIN_LENGTH + length),
                y + drop,
            )
        };
        let Some(net) = &pin.net else {
            lines.push(format!(
                "  (no_connect (at {}) (uuid {}))",
                at(0),
                id("cross")
            ));
            continue;
        };
        let (angle, justify) = if side < 0 {
            (180, " (justify right)")
        } else {
            (0, " (justify left)")
        };
        let end = at(WIRE_LENGTH);
        lines.push(format!(
            "  (wire (pts (xy {}) (xy {end})) {} (uuid {}))",
            at(0),
            stroke(0.0),
            id("wire")
        ));
        lines.push(format!(
            "  (global_label {} (shape passive) (at {end} {angle}) {} (uuid {}))",
            quote(net),
            effects(justify),
            id("label")
        ));
    }
    lines
}
