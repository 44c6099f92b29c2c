//! `rowscan check`, `generate` and `adapter`.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, anyhow};

use super::{Job, open, open_to_build, save, say_table};
use crate::design::Fact;
use crate::export::PinMap;
use crate::export::adapter::adapter_files;
use crate::hdl::BANNER;
use crate::{Controller, Design};

pub fn check(file: &Path) -> Result<()> {
    let (controller, map) = open_to_build(file)?;
    let mut facts = controller.design().facts();
    facts.extend(controller.ram_facts());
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
    let mut value = format!("{} registers from 0", controller.registers().len());
    if !memory.in_system {
        value += &format!(
            "; rows {} bytes apart from {:#x}",
            memory.stride(),
            memory.base()
        );
    }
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
    let sockets = map.socket_notes().join("\n");
    facts.extend((!sockets.is_empty()).then(|| Fact::new("sockets", sockets)));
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

#[derive(clap::Args)]
pub struct Generate {
    #[command(flatten)]
    job: Job,
    /// Also write the folder NAME, with one module a file, ROM contents as files, and NAME.f
    #[arg(long)]
    split: bool,
}

pub fn generate(Generate { job, split }: &Generate) -> Result<()> {
    let (controller, _) = open(&job.file)?;
    let mut files = controller.files()?;
    if !split {
        return save(&job.out, &files);
    }
    files.extend(controller.split_files());
    save(&job.out, &files)?;
    let folder = job.out.join(controller.design().name());
    let is_current = |path: &Path| files.iter().any(|file| job.out.join(&file.0) == path);
    remove_generated(&folder, is_current)
        .with_context(|| format!("cannot tidy {}", folder.display()))
}

/// Removes what an earlier run wrote in `folder` for modules that the design no longer has.
fn remove_generated(folder: &Path, is_current: impl Fn(&Path) -> bool) -> std::io::Result<()> {
    let prefix = format!("{}_", folder.file_name().unwrap_or_default().display());
    for entry in fs::read_dir(folder)? {
        let (name, path) = entry.map(|entry| (entry.file_name(), entry.path()))?;
        let name = name.to_string_lossy();
        let is_ours = name.starts_with(&prefix) && (name.ends_with(".v") || name.ends_with(".hex"));
        if is_ours
            && !is_current(&path)
            && fs::read_to_string(&path).is_ok_and(|text| text.starts_with(&format!("// {BANNER}")))
        {
            fs::remove_file(&path)?;
            say!("removed {}", path.display());
        }
    }
    Ok(())
}

pub fn adapter(job: &Job) -> Result<()> {
    let (controller, map) = open(&job.file)?;
    let map = need_board(controller.design(), map, "an adapter")?;
    save(&job.out, &adapter_files(controller.design().name(), &map)?)?;
    say!("No board has been made from these files: check them against your panel's datasheet.");
    Ok(())
}

/// The pin map, for `what` cannot do without one.
pub fn need_board(design: &Design, map: Option<PinMap>, what: &str) -> Result<PinMap> {
    let help = match design.host.clock.is_some() || design.memory.in_system {
        true => {
            "this core belongs in a SoC: `rowscan generate` writes its Verilog, and for a \
            Wishbone or AXI host a module for LiteX"
        }
        false => {
            "add a line such as board = \"icebreaker\" above the first table; \
            `rowscan list` shows the boards"
        }
    };
    map.ok_or_else(|| anyhow!("{what} needs a board, and the design names none\n  = help: {help}"))
}
