//! The top level while it is being put together.

use super::controls::TextControls;
use super::registers::{self, Access, CONTROL, Placed, Register, STATUS, Written};
use super::role::CorePort;
use super::top::Top;
use crate::blocks::host::FieldKind;
use crate::design::Design;
use crate::hdl::{Assembly, Wire};

/// Wires that more than one stage uses. The stage that owes one binds it or ties it low.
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
    /// The panel binds this: a change has yet to reach the glass.
    pub busy: Wire,
    /// The source binds this: the erase must leave this clock alone.
    pub erase_waits: Wire,
    /// The source binds this: the page that scan-out reads.
    pub scan_page: Wire,
    /// The source binds this: the page that the host sees.
    pub host_page: Wire,
    /// A protocol with no registers may set this: high for one clock to flip the pages.
    pub flip: Option<Wire>,
    /// The pixel line that refresh has reached, on an addressed panel.
    pub refresh_row: Wire,
    /// That row is the last.
    pub refresh_row_last: Wire,
    /// The panel binds this to move refresh on by a row.
    pub refresh_next: Wire,
    /// Sends refresh back to the first row. An addressed panel binds it, and otherwise the source.
    pub refresh_restart: Wire,
}

/// Work that `status.busy` must show, besides the lines that wait for an addressed panel.
pub struct Work {
    pub name: &'static str,
    pub doc: &'static str,
    pub wire: Wire,
}

/// What each stage adds its blocks, ports and register fields to.
pub struct Wiring<'a> {
    pub design: &'a Design,
    pub top: Top,
    pub shared: Shared,
    pub text: TextControls,
    pub work: Vec<Work>,
    pub(super) map: registers::Map,
}

impl<'a> Wiring<'a> {
    pub fn new(design: &'a Design) -> Self {
        let mut top = Top::new(&summary(design), design.host.clock.is_some());
        let shared = Shared {
            display_on: top.declare("display_on"),
            started: top.declare("started"),
            erasing: top.declare("erasing"),
            frame_done: top.declare("frame_done"),
            busy: top.declare("busy"),
            erase_waits: top.declare("erase_waits"),
            scan_page: top.declare("scan_page"),
            host_page: top.declare("host_page"),
            flip: None,
            refresh_row: top.declare("refresh_row"),
            refresh_row_last: top.declare("refresh_row_last"),
            refresh_next: top.declare("refresh_next"),
            refresh_restart: top.declare("refresh_restart"),
        };
        let mut wiring = Self {
            design,
            text: TextControls::new(&mut top),
            top,
            shared,
            work: Vec::new(),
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

    /// A field that holds what the host writes. With no register bus it is the constant `reset`.
    pub fn setting(&mut self, placed: Placed, reset: u32) -> Wire {
        self.watched_setting(placed, reset).0
    }

    /// The same, with its writes.
    pub fn watched_setting(&mut self, placed: Placed, reset: u32) -> (Wire, Written) {
        let (placed, kind) = (placed.resetting_to(reset), FieldKind::Setting(reset));
        (self.map).declare(&mut self.top, placed, Access::ReadWrite, kind, None)
    }

    /// A field that shows `value`.
    pub fn status(&mut self, placed: Placed, value: Wire) {
        self.map.declare(
            &mut self.top,
            placed,
            Access::ReadOnly,
            FieldKind::Live,
            Some(value),
        );
    }

    /// A field whose writes are passed on, and which reads as zero.
    pub fn command(&mut self, placed: Placed) -> Written {
        self.map
            .declare(
                &mut self.top,
                placed,
                Access::WriteOnly,
                FieldKind::Live,
                None,
            )
            .1
    }

    /// A field that a block holds: it reads as `value`, starts as `reset`, and writes are passed on.
    pub fn live(&mut self, placed: Placed, reset: u32, value: Wire) -> Written {
        let placed = placed.resetting_to(reset);
        self.map
            .declare(
                &mut self.top,
                placed,
                Access::ReadWrite,
                FieldKind::Live,
                Some(value),
            )
            .1
    }

    /// A field whose bits `set` sets and the host clears.
    pub fn event(&mut self, placed: Placed, set: Wire) -> Wire {
        self.map
            .declare(
                &mut self.top,
                placed,
                Access::WriteOneToClear,
                FieldKind::Event,
                Some(set),
            )
            .0
    }

    /// Makes `status.busy` show `wire`. The panel stage reads the list, once.
    pub fn count_as_busy(&mut self, name: &'static str, doc: &'static str, wire: Wire) {
        self.work.push(Work { name, doc, wire });
    }

    pub fn finish(mut self) -> (Assembly, Vec<CorePort>, Vec<Register>) {
        let registers = self.map.build(&mut self.top);
        let (assembly, ports) = self.top.finish();
        (assembly, ports, registers)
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
