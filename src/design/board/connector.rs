//! Connectors, and the ways to name a pin.

use super::{Board, Family, LOGIC_MILLIVOLTS};
use crate::design::reader::{quoted, same_name};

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
    // Only the largest ECP5 packages have rows AA and beyond.
    let fits = row.len() < 2 || (family == Family::Ecp5 && row.len() == 2 && row.starts_with('A'));
    fits.then(|| format!("{row}{number}"))
}

impl Board {
    fn bare_pin(&self, site: &str) -> Pin {
        let bank = self.banks.iter().find(|(member, _)| member == site);
        let millivolts = bank.map_or(LOGIC_MILLIVOLTS, |(_, millivolts)| *millivolts);
        Pin {
            site: site.to_owned(),
            header: None,
            label: None,
            bank_millivolts: millivolts,
            millivolts,
            output_only: false,
        }
    }

    /// The FPGA pins on `connector`, each with whether it is shared.
    fn pins_on<'a>(&'a self, connector: &'a Connector) -> impl Iterator<Item = (Pin, bool)> + 'a {
        (1..)
            .zip(&connector.contacts)
            .filter_map(|(number, contact)| {
                let Contact::Signal {
                    site,
                    label,
                    shared,
                } = contact
                else {
                    return None;
                };
                let bare = self.bare_pin(site);
                let pin = Pin {
                    header: Some((connector.name.clone(), number)),
                    label: label.clone(),
                    millivolts: connector.millivolts.unwrap_or(bare.millivolts),
                    output_only: connector.output_only,
                    ..bare
                };
                Some((pin, *shared))
            })
    }

    fn connector_pins(&self) -> impl Iterator<Item = (Pin, bool)> + '_ {
        self.connectors
            .iter()
            .flat_map(|connector| self.pins_on(connector))
    }

    /// The 3.3 V connector pins that nothing else on the board uses.
    pub fn general_pins(&self) -> Vec<Pin> {
        let general = |(pin, shared): (Pin, bool)| {
            (!shared && pin.millivolts == LOGIC_MILLIVOLTS && pin.site != self.oscillator_pin)
                .then_some(pin)
        };
        self.connector_pins().filter_map(general).collect()
    }

    pub(super) fn package_pin(&self, site: &str) -> Pin {
        let mut pins = self.connector_pins().map(|(pin, _)| pin);
        pins.find(|pin| pin.site == site)
            .unwrap_or_else(|| self.bare_pin(site))
    }

    /// The pin that `word` names: `PMOD2.1`, a label such as `GP0`, or a package pin.
    /// `none` names no pin.
    pub(super) fn find_pin(&self, word: &str) -> Result<Option<Pin>, String> {
        if same_name(word, "none") {
            return Ok(None);
        }
        if let Some((connector, number)) = word.split_once('.') {
            return self.connector_pin(connector, number).map(Some);
        }
        let labelled = |pin: &Pin| {
            pin.label
                .as_ref()
                .is_some_and(|label| same_name(label, word))
        };
        let found = self.connector_pins().map(|(pin, _)| pin).find(labelled);
        let found = found.or_else(|| Some(self.package_pin(&site(word, self.family())?)));
        found.map(Some).ok_or_else(|| {
            format!(
                "{} is not a pin of {}: write CONNECTOR.NUMBER, a package pin or \"none\"",
                quoted(word),
                self.name
            )
        })
    }

    fn connector_pin(&self, name: &str, number: &str) -> Result<Pin, String> {
        let Some(connector) = self.connectors.iter().find(|c| same_name(&c.name, name)) else {
            let names: Vec<_> = self.connectors.iter().map(|c| c.name.as_str()).collect();
            return Err(format!(
                "{} has no connector {}: it has {}",
                self.name,
                quoted(name),
                names.join(", ")
            ));
        };
        let wanted = number.parse().ok();
        let number_of = |pin: &Pin| pin.header.as_ref().map(|(_, number)| *number);
        let pins = || self.pins_on(connector).map(|(pin, _)| pin);
        pins().find(|pin| number_of(pin) == wanted).ok_or_else(|| {
            let numbers: Vec<_> = pins()
                .filter_map(|pin| Some(number_of(&pin)?.to_string()))
                .collect();
            format!(
                "pin {} of {} is not an FPGA pin: use one of {}",
                quoted(number),
                connector.name,
                numbers.join(", ")
            )
        })
    }
}
