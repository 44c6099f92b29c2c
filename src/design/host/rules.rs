//! Which bus goes with which protocol and source.

use super::Bus;
use crate::design::reader::{Result, Table};

/// A protocol, without its settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProtocolKind {
    Memory,
    Terminal,
    Hd44780,
}

impl ProtocolKind {
    pub const ALL: [(&'static str, Self); 3] = [
        ("memory", Self::Memory),
        ("terminal", Self::Terminal),
        ("hd44780", Self::Hd44780),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].0
    }
}

/// Why a bus, a protocol and a source (`text`, or else a bitmap) cannot go together, if they cannot.
pub fn refusal(bus: Bus, protocol: ProtocolKind, text: bool) -> Option<&'static str> {
    match (protocol, bus) {
        (ProtocolKind::Memory, Bus::Stream) => Some("a stream has no addresses and no way back"),
        (ProtocolKind::Memory, _) => None,
        (ProtocolKind::Terminal, Bus::Stream | Bus::Uart)
        | (ProtocolKind::Hd44780, Bus::Motorola6800) => {
            (!text).then_some("it writes characters, and a bitmap holds pixels")
        }
        (ProtocolKind::Terminal, _) => {
            Some("a terminal takes a plain stream of bytes, and this bus carries addresses")
        }
        (ProtocolKind::Hd44780, _) => Some("an HD44780 has the 6800 bus's pins and no others"),
    }
}

/// Refuses a combination with its reason, and names those that would work.
pub(super) fn check(table: &Table, bus: Bus, protocol: ProtocolKind, text: bool) -> Result<()> {
    let Some(reason) = refusal(bus, protocol, text) else {
        return Ok(());
    };
    let name = protocol.name();
    if refusal(bus, protocol, true).is_none() {
        let error = table.error("protocol", format!("`{name}` needs text: {reason}"));
        return Err(error.help("add a [text] table, or use protocol = \"memory\""));
    }
    let buses = names(&Bus::ALL, |bus| refusal(bus, protocol, true).is_none());
    let protocols = names(&ProtocolKind::ALL, |protocol| {
        refusal(bus, protocol, true).is_none()
    });
    let message = format!("`{name}` cannot travel on `{}`: {reason}", bus.name());
    Err(table
        .error("bus", message)
        .help(format!("use bus = {buses}"))
        .help(format!("or protocol = {protocols}")))
}

fn names<T: Copy>(all: &[(&str, T)], works: impl Fn(T) -> bool) -> String {
    let working = all.iter().filter(|(_, choice)| works(*choice));
    let quoted: Vec<_> = working.map(|(name, _)| format!("\"{name}\"")).collect();
    quoted.join(" or ")
}
