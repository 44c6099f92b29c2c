//! The netlist and the parts list.

use super::circuit::{Circuit, Part};
use super::kicad::{quote, uuid};
use crate::export::text;

/// The netlist that KiCad's PCB editor imports.
pub fn netlist(circuit: &Circuit) -> String {
    let mut lines = vec![
        "(export (version \"E\")".into(),
        format!(
            "  (design (source {}) (tool \"rowscan\"))",
            quote(&circuit.title)
        ),
        "  (components".into(),
    ];
    for (reference, part) in &circuit.parts {
        lines.extend([
            format!(
                "    (comp (ref {}) (value {})",
                quote(reference),
                quote(&part.value)
            ),
            format!("      (footprint {})", quote(&part.footprint)),
            format!(
                "      (libsource (lib \"rowscan\") (part {}) (description {}))",
                quote(&part.symbol(reference)),
                quote(&part.purpose)
            ),
            format!(
                "      (sheetpath (names \"/\") (tstamps \"/\")) (tstamps {}))",
                quote(&uuid(reference))
            ),
        ]);
    }
    lines.extend(["  )", "  (nets"].map(String::from));
    for (code, (net, pins)) in (1..).zip(circuit.nets()) {
        lines.push(format!("    (net (code \"{code}\") (name {})", quote(net)));
        for (reference, pin) in pins {
            lines.push(format!(
                "      (node (ref {}) (pin \"{}\") (pintype \"{}\"))",
                quote(reference),
                pin.number,
                pin.kind
            ));
        }
        lines.push("    )".into());
    }
    lines.extend(["  )", ")"].map(String::from));
    text(lines)
}

/// One CSV row for each thing to buy.
pub fn parts_list(circuit: &Circuit) -> String {
    let mut groups: Vec<Vec<&(String, Part)>> = Vec::new();
    for entry @ (_, part) in &circuit.parts {
        match groups
            .iter_mut()
            .find(|group| group[0].1.value == part.value && group[0].1.footprint == part.footprint)
        {
            Some(group) => group.push(entry),
            None => groups.push(vec![entry]),
        }
    }
    groups.sort_by_key(|group| group[0].1.class.letter());
    let row = |group: &Vec<&(String, Part)>| {
        let references: Vec<_> = group
            .iter()
            .map(|(reference, _)| reference.as_str())
            .collect();
        let mut purposes: Vec<_> = group
            .iter()
            .map(|(_, part)| part.purpose.as_str())
            .collect();
        purposes.dedup();
        let part = &group[0].1;
        [
            references.join(" "),
            group.len().to_string(),
            part.value.clone(),
            part.footprint.clone(),
            purposes.join("; "),
        ]
    };
    let heading = ["References", "Quantity", "Value", "Footprint", "Purpose"].map(String::from);
    let mut writer = csv::Writer::from_writer(Vec::new());
    for record in [heading].into_iter().chain(groups.iter().map(row)) {
        writer
            .write_record(record)
            .expect("every row has five fields");
    }
    String::from_utf8_lossy(&writer.into_inner().expect("memory takes every write")).into_owned()
}
