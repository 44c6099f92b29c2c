//! Connectors and their pins.

use super::Family;

/// The level of panel and host signals, in millivolts.
pub const LOGIC_MILLIVOLTS: u32 = 3300;

/// How a connector's pins are laid out and numbered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A 12-pin PMOD socket: 1 to 6 above 7 to 12.
    Pmod,
    /// One row.
    Single,
    /// Two rows: odd pins beside even ones.
    Double,
}

/// What one pin of a connector carries.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Contact {
    /// An FPGA pin.
    Signal {
        /// The package pin.
        site: String,
        /// The name printed on the board.
        label: Option<String>,
        /// Something else on the board uses it too, so it is never chosen automatically.
        shared: bool,
    },
    /// Ground.
    Ground,
    /// The 3.3 V supply.
    Supply,
    /// Anything else.
    Other,
}

/// A connector on a board.
#[derive(Clone, Debug)]
pub struct Connector {
    /// The name before the dot in `PMOD2.1`.
    pub name: String,
    /// The layout.
    pub shape: Shape,
    /// The level of the buffers between it and the FPGA, if there are any.
    pub millivolts: Option<u32>,
    /// Whether it can only drive.
    pub output_only: bool,
    /// Advice for the wiring table.
    pub note: Option<String>,
    /// The pins, from pin 1.
    pub contacts: Vec<Contact>,
}

/// An FPGA pin, and where it comes out on the board.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pin {
    /// The package pin.
    pub site: String,
    /// The connector's name and pin number.
    pub header: Option<(String, usize)>,
    /// The name printed on the board.
    pub label: Option<String>,
    /// The supply of the FPGA's bank.
    pub bank_millivolts: u32,
    /// The level at the connector.
    pub millivolts: u32,
    /// Whether it can only drive.
    pub output_only: bool,
    /// Whether it can only pull low, and has no pull-up.
    pub open_drain: bool,
}

impl Pin {
    /// The name of its connector.
    pub fn connector(&self) -> Option<&str> {
        self.header.as_ref().map(|(name, _)| name.as_str())
    }

    /// Its place on a connector, such as `PMOD2.1` or `J1.6 (GP0)`.
    pub fn place(&self) -> Option<String> {
        let (connector, number) = self.header.as_ref()?;
        Some(match &self.label {
            Some(label) => format!("{connector}.{number} ({label})"),
            None => format!("{connector}.{number}"),
        })
    }
}

impl std::fmt::Display for Pin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.place() {
            Some(place) => write!(f, "{place}, FPGA pin {}", self.site),
            None => write!(f, "FPGA pin {}", self.site),
        }
    }
}

/// The usual spelling of a package pin: a number, or a ball such as `B11`.
pub(super) fn site(word: &str, family: Family) -> Option<String> {
    let digits = word.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let row = word[..word.len() - digits.len()].to_ascii_uppercase();
    let plain = digits.bytes().all(|byte| byte.is_ascii_digit());
    let number = digits
        .parse::<u16>()
        .ok()
        .filter(|number| plain && *number > 0)?;
    let fits = row.len() < 2 || (family.has_long_rows() && row.len() == 2 && row.starts_with('A'));
    fits.then(|| format!("{row}{number}"))
}
