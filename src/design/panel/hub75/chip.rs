//! The column-driver chips on HUB75 panels.

use crate::design::reader::{Result, Table, quoted, suggest};

/// What a panel's column drivers need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chip {
    /// A shift register with a latch, which needs no start-up.
    Plain,
    /// The same, but dark until two registers have been written.
    Fm6126a,
    Fm6127,
    /// It also needs the latch high for the last three clocks of every row.
    Dp3246,
    /// A plain one that takes data only on the rising edge.
    Mbi5124,
}

const SUPPORTED: [(&str, Chip); 12] = [
    ("plain", Chip::Plain),
    ("ICN2012", Chip::Plain),
    ("ICN2037", Chip::Plain),
    ("MBI5024", Chip::Plain),
    ("DP5020", Chip::Plain),
    ("FM6126A", Chip::Fm6126a),
    ("FM6126", Chip::Fm6126a),
    ("FM6124", Chip::Fm6126a),
    ("ICN2038S", Chip::Fm6126a),
    ("FM6127", Chip::Fm6127),
    ("DP3246", Chip::Dp3246),
    ("MBI5124", Chip::Mbi5124),
];

/// How the names of chips that store a frame and modulate it themselves begin.
const SELF_PWM: [&str; 10] = [
    "ICN2053", "ICN2055", "ICN2065", "ICN2153", "FM6353", "FM6363", "FM6373", "MBI505", "MBI515",
    "MBI525",
];

/// The same for chips that select rows through a shift register, with their `row_select`.
const ROW_SHIFTERS: [(&str, &str); 3] = [
    ("SM5266", "sm5266p"),
    ("SM5368", "sm5368"),
    ("RT5957", "sm5368"),
];

impl Chip {
    /// The words of its start-up, each with the last clocks of the row for which the latch is high.
    pub fn writes(self) -> &'static [(u16, u32)] {
        match self {
            Self::Plain | Self::Mbi5124 => &[],
            Self::Fm6126a => &[(0x7fff, 11), (0x0040, 12)],
            Self::Fm6127 => &[(0xffce, 11), (0xe062, 12), (0x5f00, 10)],
            Self::Dp3246 => &[(0, 3), (0x00ff, 11), (0xff00, 12), (0, 3)],
        }
    }

    /// The last clocks of every row for which the latch is high.
    pub fn latch_clocks(self) -> u32 {
        if self == Self::Dp3246 { 3 } else { 0 }
    }

    pub fn name(self) -> &'static str {
        SUPPORTED
            .iter()
            .find(|known| known.1 == self)
            .map_or("", |known| known.0)
    }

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
        if let Some((_, select)) = ROW_SHIFTERS.iter().find(|row| marking.starts_with(row.0)) {
            let message = format!(
                "{} selects rows, and `chip` names the column drivers",
                quoted(&name)
            );
            return Err(panel
                .error("chip", message)
                .help(format!("remove `chip`, and set row_select = \"{select}\"")));
        }
        Err(panel
            .error("chip", format!("unknown chip {}", quoted(&name)))
            .help(suggest(&name, names))
            .help("\"plain\" suits a column driver that needs no start-up, and `row_select` names the chips that select rows"))
    }
}
