//! Reads a board file.

use super::connector::site;
use super::{
    Board, Button, Chip, Connector, Contact, Family, HeldHigh, Pin, Pinout, SerialChip, Shape,
    Wiring,
};
use crate::design::reader::{Document, Hertz, Result, Table, quoted, same_name};
use crate::design::version::read_version;

const FORMAT: u32 = 1;
const MAX_PINS: usize = 1024;
const MAX_CONNECTORS: usize = 64;
const ICE40_DEVICES: [&str; 8] = [
    "up5k", "up3k", "hx1k", "hx4k", "hx8k", "lp1k", "lp4k", "lp8k",
];
const ECP5_DEVICES: [&str; 10] = [
    "12k", "25k", "45k", "85k", "um-25k", "um-45k", "um-85k", "um5g-25k", "um5g-45k", "um5g-85k",
];
/// The oscillator of an iCE40 UltraPlus.
const ON_CHIP: Hertz = Hertz(48e6);
const BANK_MILLIVOLTS: [u32; 5] = [1200, 1500, 1800, 2500, 3300];

impl Board {
    /// Reads and checks a whole board file.
    pub fn read(document: &Document) -> Result<Board> {
        let root = document.root();
        read_version(&root, FORMAT)?;
        let (fpga, oscillator) = (root.table("fpga")?, root.table("oscillator")?);
        let name = need_token(&root, "name")?;
        let mut board = Board {
            description: line(&root, "description")?.unwrap_or_else(|| name.clone()),
            name,
            programmer: token(&root, "programmer")?,
            chip: chip(&fpga)?,
            logic_cells: fpga.need_int("logic_cells", 1..=10_000_000)?,
            block_rams: fpga.need_int("block_rams", 0..=10_000)?,
            block_ram_bits: fpga.need_int("block_ram_bits", 1024..=65_536)?,
            sprams: fpga.int_or("sprams", 0..=4, 0)?,
            oscillator: frequency(&oscillator)?,
            oscillator_pin: None,
            serial: SerialChip::read(&root.table("serial")?)?,
            held_high: Vec::new(),
            pll_pad: oscillator.or("pll_pad", false)?,
            button: None,
            banks: Vec::new(),
            connectors: Vec::new(),
            wiring: Vec::new(),
        };
        for bank in root.tables("bank")? {
            board.add_bank(&bank)?;
        }
        for connector in root.tables("connector")? {
            board.add_connector(&connector)?;
        }
        board.oscillator_pin = board.read_oscillator_pin(&oscillator)?;
        board.button = board.read_button(&root.table("button")?)?;
        board.wiring = board.read_wiring(&root.table("wiring")?)?;
        for held in root.tables("hold_high")? {
            board.add_held_pin(&held)?;
        }
        document.finish()?;
        Ok(board)
    }

    fn read_oscillator_pin(&self, table: &Table) -> Result<Option<String>> {
        if table.has("pin") || self.chip.ultra_plus().is_none() {
            return Ok(Some(self.need_pin(table, "pin")?.site));
        }
        if self.oscillator != ON_CHIP {
            let help = format!("or for the on-chip oscillator, set frequency = \"{ON_CHIP}\"");
            return Err(table
                .missing("pin")
                .help("name the pin that the oscillator drives")
                .help(help));
        }
        if self.pll_pad {
            let error = table.error("pll_pad", "the on-chip oscillator is on no pad");
            return Err(error.help("remove `pll_pad`, or give the oscillator's `pin`"));
        }
        Ok(None)
    }

    fn add_held_pin(&mut self, table: &Table) -> Result<()> {
        let (name, pin): (String, _) = (table.need("name")?, self.need_pin(table, "pin")?);
        if !is_word(&name, "_") || !name.starts_with(char::is_alphabetic) {
            return Err(table.error(
                "name",
                "a pin's name is a letter, then letters, digits and `_`",
            ));
        }
        let port = format!("{name}_high");
        let is_same = |held: &HeldHigh| same_name(&held.port, &port) || held.pin.site == pin.site;
        if self.is_oscillator(&pin) || self.held_high.iter().any(is_same) {
            return Err(table.error("pin", format!("{pin} or its name is used twice")));
        }
        if self.held_high.len() == MAX_CONNECTORS {
            return Err(table.error(
                "pin",
                format!("a board holds at most {MAX_CONNECTORS} pins high"),
            ));
        }
        let note = line(table, "note")?;
        self.held_high.push(HeldHigh { port, pin, note });
        Ok(())
    }

    fn add_bank(&mut self, table: &Table) -> Result<()> {
        let level = millivolts(table)?.ok_or_else(|| table.missing("voltage"))?;
        if !BANK_MILLIVOLTS.contains(&level) {
            return Err(table.error("voltage", "a bank's voltage is 1.2, 1.5, 1.8, 2.5 or 3.3"));
        }
        for word in words(table, "pins")? {
            let site = self.need_site(table, &word)?;
            if self.banks.iter().any(|(other, _)| *other == site) {
                return Err(table.error("pins", format!("pin {site} is given a bank twice")));
            }
            self.banks.push((site, level));
        }
        Ok(())
    }

    fn add_connector(&mut self, table: &Table) -> Result<()> {
        let name: String = table.need("name")?;
        if !is_word(&name, "_") {
            return Err(table.error("name", "a connector's name is letters, digits and `_`"));
        }
        if self
            .connectors
            .iter()
            .any(|other| same_name(&other.name, &name))
        {
            return Err(table.error("name", format!("two connectors are named {name}")));
        }
        if self.connectors.len() == MAX_CONNECTORS {
            return Err(table.error(
                "name",
                format!("a board has at most {MAX_CONNECTORS} connectors"),
            ));
        }
        let contacts = self.read_contacts(table)?;
        let shapes = [
            ("pmod", Shape::Pmod),
            ("single", Shape::Single),
            ("double", Shape::Double),
        ];
        let shape = table.choice("shape", &shapes)?.unwrap_or(Shape::Single);
        let count = contacts.len();
        let wanted = match shape {
            Shape::Pmod if count != 12 => Some("12 pins"),
            Shape::Double if count % 2 == 1 => Some("an even number of pins"),
            _ => None,
        };
        if let Some(wanted) = wanted {
            let error = table.error(
                "pins",
                format!("a connector of this shape has {wanted}, not {count}"),
            );
            return Err(
                error.help("list every pin, with GND, 3V3, 5V or - for those that carry no signal")
            );
        }
        self.connectors.push(Connector {
            name,
            shape,
            millivolts: millivolts(table)?,
            output_only: table.or("output_only", false)?,
            note: line(table, "note")?,
            contacts,
        });
        Ok(())
    }

    fn read_contacts(&self, table: &Table) -> Result<Vec<Contact>> {
        let mut unmatched = if table.has("shared") {
            words(table, "shared")?
        } else {
            Vec::new()
        };
        let mut contacts = Vec::new();
        for word in words(table, "pins")? {
            contacts.push(match word.to_ascii_uppercase().as_str() {
                "GND" => Contact::Ground,
                "3V3" => Contact::Supply,
                "5V" | "-" => Contact::Other,
                word => {
                    let (label, site) = word
                        .split_once('=')
                        .map_or((None, word), |(l, s)| (Some(l), s));
                    if label.is_some_and(|label| !is_word(label, "_")) {
                        return Err(table.error("pins", "a pin's label is letters, digits and `_`"));
                    }
                    let (site, before) = (self.need_site(table, site)?, unmatched.len());
                    unmatched.retain(|name| {
                        !same_name(name, &site) && !label.is_some_and(|l| same_name(name, l))
                    });
                    Contact::Signal {
                        site,
                        label: label.map(str::to_owned),
                        shared: unmatched.len() < before,
                    }
                }
            });
        }
        match unmatched.first() {
            Some(word) => Err(table.error(
                "shared",
                format!("{} is not on this connector", quoted(word)),
            )),
            None => Ok(contacts),
        }
    }

    fn read_button(&self, table: &Table) -> Result<Option<Button>> {
        if !table.exists() {
            return Ok(None);
        }
        let pin = self.need_pin(table, "pin")?;
        if self.is_oscillator(&pin) {
            return Err(table.error("pin", format!("{pin} is the oscillator's")));
        }
        let active = table.choice("active", &[("low", false), ("high", true)])?;
        Ok(Some(Button {
            pin,
            active_high: active.unwrap_or(false),
        }))
    }

    fn read_wiring(&self, groups: &Table) -> Result<Vec<Wiring>> {
        let mut wiring = Vec::new();
        for pinout in Pinout::VARIANTS {
            let table = groups.table(pinout.table())?;
            let (mut ports, mut used) = (Vec::new(), Vec::from_iter(self.oscillator_pin.clone()));
            for key in table
                .keys()
                .into_iter()
                .filter(|key| !same_name(key, "note") && !same_name(key, "socket"))
            {
                let pins = self.read_pins(&table, &key)?;
                for pin in pins.iter().flatten() {
                    if used.contains(&pin.site) {
                        return Err(table.error(&key, format!("{pin} is used twice")));
                    }
                    used.push(pin.site.clone());
                }
                ports.push((key, pins));
            }
            if table.exists() {
                wiring.push(Wiring {
                    pinout,
                    socket: line(&table, "socket")?,
                    note: line(&table, "note")?,
                    ports,
                });
            }
        }
        Ok(wiring)
    }

    /// The pins that `key` names, with `None` for `"none"`.
    pub(super) fn read_pins(&self, table: &Table, key: &str) -> Result<Vec<Option<Pin>>> {
        let find = |word: &String| {
            self.find_pin(word)
                .map_err(|message| table.error(key, message))
        };
        words(table, key)?.iter().map(find).collect()
    }

    fn need_pin(&self, table: &Table, key: &str) -> Result<Pin> {
        match self.read_pins(table, key)?.as_slice() {
            [Some(pin)] => Ok(pin.clone()),
            _ => Err(table.error(key, format!("`{key}` takes one pin"))),
        }
    }

    fn need_site(&self, table: &Table, word: &str) -> Result<String> {
        site(word, self.family()).ok_or_else(|| {
            table.error(
                "pins",
                format!("{} is not a package pin such as 35 or B11", quoted(word)),
            )
        })
    }
}

fn chip(table: &Table) -> Result<Chip> {
    let family = table
        .choice("family", &Family::ALL)?
        .ok_or_else(|| table.missing("family"))?;
    let device = |names: &[&'static str]| {
        let choices: Vec<_> = names.iter().map(|name| (*name, *name)).collect();
        table
            .choice("device", &choices)?
            .map(str::to_owned)
            .ok_or_else(|| table.missing("device"))
    };
    let upper = |key| need_token(table, key).map(|word| word.to_ascii_uppercase());
    Ok(match family {
        Family::Ice40 => Chip::Ice40 {
            device: device(&ICE40_DEVICES)?,
            package: need_token(table, "package")?.to_ascii_lowercase(),
        },
        Family::Ecp5 => Chip::Ecp5 {
            device: device(&ECP5_DEVICES)?,
            package: upper("package")?,
            speed: table.int_or("speed", 6..=8, 6)?,
        },
        Family::Gowin => Chip::Gowin {
            device: upper("device")?,
            series: upper("series")?,
        },
        Family::Xilinx7 => Chip::Xilinx7 {
            device: need_token(table, "device")?,
        },
        Family::Max10 => Chip::Max10 {
            device: upper("device")?,
        },
    })
}

fn frequency(table: &Table) -> Result<Hertz> {
    let frequency: Hertz = table.need("frequency")?;
    if !(1e3..=400e6).contains(&frequency.0) {
        return Err(table.error("frequency", "an oscillator runs at 1 kHz to 400 MHz"));
    }
    Ok(frequency)
}

fn millivolts(table: &Table) -> Result<Option<u32>> {
    match table.get::<f64>("voltage")? {
        Some(volts) if !(1.0..=5.5).contains(&volts) => {
            Err(table.error("voltage", "a voltage is 1 to 5.5"))
        }
        volts => Ok(volts.map(|volts| (volts * 1e3).round() as u32)),
    }
}

/// Pin names, written as one text, one number or a list.
fn words(table: &Table, key: &str) -> Result<Vec<String>> {
    let texts = table
        .need::<String>(key)
        .map(|text| vec![text])
        .or_else(|_| {
            table
                .need::<u32>(key)
                .map(|number| vec![number.to_string()])
        })
        .or_else(|_| {
            table
                .need::<Vec<u32>>(key)
                .map(|list| list.iter().map(u32::to_string).collect())
        })
        .or_else(|_| table.need::<Vec<String>>(key))?;
    let words: Vec<_> = texts
        .iter()
        .flat_map(|text| text.split(|c: char| c.is_whitespace() || c == ','))
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect();
    if !(1..=MAX_PINS).contains(&words.len()) {
        return Err(table.error(key, format!("{} takes 1 to {MAX_PINS} pins", quoted(key))));
    }
    Ok(words)
}

fn is_word(text: &str, also: &str) -> bool {
    text.len() <= 64
        && text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || also.contains(c))
}

/// A name that is safe in a tool's arguments and in any file's comments.
fn token(table: &Table, key: &str) -> Result<Option<String>> {
    match table.get::<String>(key)? {
        Some(text) if !is_word(&text, "_-./:") => {
            let message = format!(
                "`{key}` starts with a letter or digit, and holds up to 64 of those and _ - . / :"
            );
            Err(table.error(key, message))
        }
        text => Ok(text),
    }
}

fn need_token(table: &Table, key: &str) -> Result<String> {
    token(table, key)?.ok_or_else(|| table.missing(key))
}

/// Free text, as one line.
fn line(table: &Table, key: &str) -> Result<Option<String>> {
    let joined = |text: String| {
        let words = text.split(|c: char| c.is_whitespace() || c.is_control());
        words
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
    };
    Ok(table.get(key)?.map(joined))
}
