//! The column-driver chips on HUB75 panels.

use crate::design::reader::{Result, Table, quoted, suggest};

/// What a panel's column drivers need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chip {
    /// A shift register with a latch, which needs no start-up.
    Plain,
    /// The same, but dark until two registers have been written.
    Fm6126a,
}

const SUPPORTED: [(&str, Chip); 9] = [
    ("plain", Chip::Plain),
    ("ICN2012", Chip::Plain),
    ("ICN2037", Chip::Plain),
    ("MBI5024", Chip::Plain),
    ("DP5020", Chip::Plain),
    ("FM6126A", Chip::Fm6126a),
    ("FM6126", Chip::Fm6126a),
    ("FM6124", Chip::Fm6126a),
    ("ICN2038S", Chip::Fm6126a),
];

/// How the names of chips that store a frame and modulate it themselves begin.
const SELF_PWM: [&str; 10] = [
    "ICN2053", "ICN2055", "ICN2065", "ICN2153", "FM6353", "FM6363", "FM6373", "MBI505", "MBI515",
    "MBI525",
];

/// The same for chips that select rows through a shift register.
const ROW_SHIFTERS: [&str; 3] = ["SM5266", "SM5368", "RT5957"];

impl Chip {
    pub(super) fn read(panel: &Table) -> Result<Self> {
        let Some(name) = panel.get::<String>("chip")? else {
            return Ok(Self::Plain);
        };
        // Chipone's parts are marked both ICN and ICND.
        let marking = name.trim().to_uppercase().replace("ICND", "ICN");
        let named = |(known, _): &&(&str, Self)| known.eq_ignore_ascii_case(&marking);
        if let Some((_, chip)) = SUPPORTED.iter().find(named) {
            return Ok(*chip);
        }
        let names = SUPPORTED.map(|(known, _)| known);
        if SELF_PWM.iter().any(|start| marking.starts_with(start)) {
            let message = format!(
                "{} makes its own PWM, and takes a protocol that rowscan does not speak",
                quoted(&name)
            );
            let help = format!("use a panel with one of {}", names[1..].join(", "));
            return Err(panel.error("chip", message).help(help));
        }
        if ROW_SHIFTERS.iter().any(|start| marking.starts_with(start)) {
            let message = format!(
                "{} selects rows through a shift register, which is not supported",
                quoted(&name)
            );
            let help = "no setting drives this panel: rowscan gives each row's address in binary";
            return Err(panel.error("chip", message).help(help));
        }
        Err(panel
            .error("chip", format!("unknown chip {}", quoted(&name)))
            .help(suggest(&name, names))
            .help("\"plain\" suits a column driver that needs no start-up, but only if the panel takes its row address in binary"))
    }
}
