//! `rowscan check`, `generate` and `adapter`.

use std::path::Path;

use anyhow::{Result, anyhow};

use super::{Job, open, save, say_table};
use crate::design::Fact;
use crate::export::PinMap;
use crate::export::adapter::adapter_files;
use crate::{Controller, Design};

pub fn check(file: &Path) -> Result<()> {
    let (controller, map) = open(file)?;
    let mut facts = controller.design().facts();
    facts.extend(addresses(&controller));
    facts.extend(pins(&controller, map));
    say!("{} is valid", controller.design().name());
    say_table(
        facts
            .iter()
            .map(|fact| (fact.name.as_str(), fact.value.as_str())),
    );
    Ok(())
}

fn addresses(controller: &Controller) -> Option<Fact> {
    let memory = &controller.design().memory;
    let value = format!(
        "{} registers from 0; rows {} bytes apart from {:#x}",
        controller.registers().len(),
        memory.stride(),
        memory.base()
    );
    (!controller.registers().is_empty()).then(|| Fact::new("addresses", value))
}

fn pins(controller: &Controller, map: Option<PinMap>) -> Vec<Fact> {
    let Some(map) = map else {
        let ports = controller.ports();
        let names = ports.iter().map(|port| match port.width {
            1 => port.name.clone(),
            width => format!("{}[{}:0]", port.name, width - 1),
        });
        let count: u32 = ports.iter().map(|port| port.width).sum();
        return vec![Fact::new(
            "pins",
            format!("{count}, on no board:\n{}", wrapped(names, " ")),
        )];
    };
    let pads = map.pads();
    let placed = pads.iter().map(|pad| {
        format!(
            "{}={}",
            pad.name,
            pad.pin.place().unwrap_or(pad.pin.site.clone())
        )
    });
    let mut facts = vec![Fact::new("pins", wrapped(placed, ", "))];
    if !map.unconnected().is_empty() {
        facts.push(Fact::new("unconnected", map.unconnected().join(", ")));
    }
    facts
}

/// Joins `items` into lines that fit a terminal.
fn wrapped(items: impl Iterator<Item = String>, separator: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() < 78 => *line += &format!("{separator}{item}"),
            _ => lines.push(item),
        }
    }
    lines.join(&format!("{}\n", separator.trim_end()))
}

pub fn generate(job: &Job) -> Result<()> {
    // `files` places the pins, and so refuses what `open` does.
    let controller = Controller::new(&Design::open(&job.file)?)?;
    save(&job.out, &controller.files()?)
}

pub fn adapter(job: &Job) -> Result<()> {
    let (controller, map) = open(&job.file)?;
    let map = need_board(map, "an adapter")?;
    save(&job.out, &adapter_files(controller.design().name(), &map)?)?;
    say!("No board has been made from these files: check them against your panel's datasheet.");
    Ok(())
}

/// The pin map, for `what` cannot do without one.
pub fn need_board(map: Option<PinMap>, what: &str) -> Result<PinMap> {
    map.ok_or_else(|| {
        anyhow!(
            "{what} needs a board, and the design names none\n  = help: add a line such as \
             board = \"icebreaker\" above the first table; `rowscan list` shows the boards"
        )
    })
}
