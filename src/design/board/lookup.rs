//! Finds a board's pins, by each of the ways to name one.

use super::connector::site;
use super::{Board, Connector, Contact, LOGIC_MILLIVOLTS, Pin};
use crate::design::reader::{quoted, same_name};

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
            open_drain: self.chip.is_open_drain(site),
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
            (!shared && pin.millivolts == LOGIC_MILLIVOLTS && !self.is_oscillator(&pin))
                .then_some(pin)
        };
        self.connector_pins().filter_map(general).collect()
    }

    pub(super) fn is_oscillator(&self, pin: &Pin) -> bool {
        self.oscillator_pin.as_ref() == Some(&pin.site)
    }

    /// Whether the board file names `pin`, on a connector or for a use.
    pub fn lists(&self, pin: &Pin) -> bool {
        let is_wired = self.wiring.iter().any(|group| group.has(pin));
        let mut named = (self.button.iter().map(|button| &button.pin))
            .chain(self.held_high.iter().map(|held| &held.pin));
        pin.header.is_some()
            || is_wired
            || self.is_oscillator(pin)
            || named.any(|own| own.site == pin.site)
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
