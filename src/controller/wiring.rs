//! The top level while it is being put together.

use super::registers::{self, CONTROL, Register, STATUS};
use super::text::TextControls;
use crate::design::Design;
use crate::hdl::{Assembly, Wire};

/// Wires that more than one stage uses. One that no stage binds is zero.
#[derive(Clone, Copy)]
pub struct Shared {
    /// The host wants the panel lit.
    pub display_on: Wire,
    /// The erase after reset is over. Until then a driver must show nothing.
    pub started: Wire,
    /// An erase is running.
    pub erasing: Wire,
    /// The panel binds this: high for one clock when it has taken a frame's last pixel.
    pub frame_done: Wire,
    /// An addressed panel binds this: a change has yet to reach the glass.
    pub busy: Wire,
    /// The source may bind this: the erase must leave this clock alone.
    pub erase_waits: Wire,
    /// The page that scan-out reads.
    pub scan_page: Wire,
    /// The page that the host sees.
    pub host_page: Wire,
    /// The pixel line that refresh has reached, on an addressed panel.
    pub refresh_row: Wire,
    /// That row is the last.
    pub refresh_row_last: Wire,
    /// An addressed panel binds this to move refresh on by a row.
    pub refresh_next: Wire,
    /// An addressed panel binds this to send refresh back to the first row.
    pub refresh_restart: Wire,
}

/// What each stage adds its blocks, ports and register fields to.
pub struct Wiring<'a> {
    pub design: &'a Design,
    pub top: Assembly,
    pub shared: Shared,
    pub text: TextControls,
    pub(super) map: registers::Map,
}

impl<'a> Wiring<'a> {
    pub fn new(design: &'a Design) -> Self {
        let mut top = Assembly::new(&summary(design));
        let mut later = || top.later();
        let shared = Shared {
            display_on: later(),
            started: later(),
            erasing: later(),
            frame_done: later(),
            busy: later(),
            erase_waits: later(),
            scan_page: later(),
            host_page: later(),
            refresh_row: later(),
            refresh_row_last: later(),
            refresh_next: later(),
            refresh_restart: later(),
        };
        let mut wiring = Self {
            design,
            text: TextControls::new(&mut top),
            top,
            shared,
            map: registers::Map::default(),
        };
        let doc = "0 blanks the panel and keeps the memory.";
        let display_on = wiring.setting(CONTROL.field("display_on", 0, 1, doc), 1);
        wiring.top.bind(shared.display_on, display_on);
        wiring.status(
            STATUS.field("erasing", 0, 1, "An erase is running."),
            shared.erasing,
        );
        wiring
    }

    pub fn finish(mut self) -> (Assembly, Vec<Register>) {
        let registers = self.map.build(&mut self.top);
        (self.top, registers)
    }
}

/// `line` in pieces of at most `room` bytes, as far as its spaces allow.
fn wrapped(mut line: &str, room: usize) -> Vec<&str> {
    let mut pieces = Vec::new();
    while line.len() > room
        && let Some((at, _)) = line.rmatch_indices(' ').find(|space| space.0 <= room)
    {
        pieces.push(&line[..at]);
        line = &line[at + 1..];
    }
    pieces.push(line);
    pieces
}

/// The top module's header comment.
fn summary(design: &Design) -> String {
    let facts = design.facts();
    let width = facts.iter().map(|fact| fact.name.len()).max().unwrap_or(0);
    let mut text = format!("Display controller `{}`.\n", design.name());
    for fact in &facts {
        // The emitter puts five characters before a name.
        let lines = fact
            .value
            .lines()
            .flat_map(|line| wrapped(line, 93usize.saturating_sub(width)));
        for (k, line) in lines.enumerate() {
            let name = if k == 0 { fact.name.as_str() } else { "" };
            text += &format!("\n    {name:width$}  {line}");
        }
    }
    text
}
