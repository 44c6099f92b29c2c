//! Which bus goes with which protocol and source.

use crate::design::bus::{Bus, ProtocolKind};
use crate::design::reader::{Result, Table};

/// Why a bus, a protocol and a source (`text`, or else a bitmap) cannot go together, if they cannot.
pub fn refusal(bus: Bus, protocol: ProtocolKind, text: bool) -> Option<&'static str> {
    if !bus.carries(protocol) {
        return Some(protocol.wrong_bus());
    }
    if protocol.needs_bitmap() && text {
        return Some("it carries pixels, and text holds characters");
    }
    (protocol.needs_text() && !text).then_some("it writes characters, and a bitmap holds pixels")
}

/// Refuses a combination with its reason, and names those that would work.
pub(super) fn check(table: &Table, bus: Bus, protocol: ProtocolKind, text: bool) -> Result<()> {
    let Some(reason) = refusal(bus, protocol, text) else {
        return Ok(());
    };
    let name = protocol.name();
    if bus.carries(protocol) && text {
        let error = table.error("bus", format!("`{name}` needs a bitmap: {reason}"));
        return Err(error.help("remove [text]"));
    } else if bus.carries(protocol) {
        let error = table.error("protocol", format!("`{name}` needs text: {reason}"));
        return Err(error.help("add a [text] table, or use protocol = \"memory\""));
    }
    let works = |bus, protocol: ProtocolKind| {
        refusal(bus, protocol, text || protocol.needs_text()).is_none()
    };
    let buses = names(&Bus::ALL, |bus| works(bus, protocol));
    let protocols = names(&ProtocolKind::ALL, |protocol| works(bus, protocol));
    let message = format!("`{name}` cannot travel on `{}`: {reason}", bus.name());
    let error = table.error("bus", message);
    Err(match (buses.is_empty(), protocols.is_empty()) {
        (true, _) => error.help(format!("use protocol = {protocols}")),
        (_, true) => error.help(format!("use bus = {buses}")),
        _ => (error.help(format!("use bus = {buses}"))).help(format!("or protocol = {protocols}")),
    })
}

fn names<T: Copy>(all: &[(&str, T)], works: impl Fn(T) -> bool) -> String {
    let working = all.iter().filter(|(_, choice)| works(*choice));
    let quoted: Vec<_> = working.map(|(name, _)| format!("\"{name}\"")).collect();
    quoted.join(" or ")
}
