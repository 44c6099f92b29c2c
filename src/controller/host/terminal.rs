//! The `terminal` protocol, between a byte link and the text screen.

use super::bytes;
use crate::blocks::host::{Scrolling, TerminalEditor, TerminalShape};
use crate::blocks::ports::MemorySlave;
use crate::controller::wiring::Wiring;
use crate::design::terminal::{Cursor, Escapes, TerminalSettings};
use crate::design::text::{Attributes, Glyphs, Text};
use crate::end;
use crate::hdl::End;

pub fn add(wiring: &mut Wiring, terminal: &TerminalSettings, memory: End<MemorySlave>) {
    let Some(text) = wiring.design.text() else {
        return;
    };
    let bytes = bytes::add(wiring, terminal.longest_stall());
    let (top, controls) = (&mut wiring.top, wiring.text);
    let editor = TerminalEditor::new(&shape(terminal, text));
    let editor = top.add("terminal", editor, |b| &mut b.clock);
    top.join(bytes, end!(editor.bytes));
    top.join(end!(editor.memory), memory);
    top.drive(controls.top_row, end!(editor.scroll));
    top.feed(end!(editor.scan_row), controls.fetch_row);
    top.drive(controls.mapped_row, end!(editor.scan_place));
    top.tie_low(&[controls.double_height, controls.tall_row]);
    top.tie_low(&controls.glyph_port());

    let (shown, hidden) = match terminal.cursor {
        Cursor::None => return top.tie_low(&controls.cursor()),
        Cursor::Underline => (controls.cursor_underline, controls.cursor_block),
        Cursor::Block => (controls.cursor_block, controls.cursor_underline),
    };
    top.tie_low(&[hidden]);
    top.drive(shown, end!(editor.cursor_shown));
    top.drive(controls.cursor_row, end!(editor.cursor_row));
    top.drive(controls.cursor_column, end!(editor.cursor_column));
    let blinks = top.constant(terminal.blinks.into());
    top.bind(controls.cursor_blink, blinks);
}

fn shape(terminal: &TerminalSettings, text: &Text) -> TerminalShape {
    let coded = |&c: &char| Some((c, text.glyphs.code(c)?.into()));
    TerminalShape {
        columns: text.columns,
        rows: text.rows,
        colour: text.attributes == Attributes::Colour,
        glyphs: text.glyphs.chars().iter().filter_map(coded).collect(),
        replacement: Glyphs::REPLACEMENT.into(),
        blank: Text::BLANK & 0xff,
        scrolling: match (terminal.maps_rows(), terminal.copies_cells()) {
            (true, _) => Scrolling::Map,
            (_, true) => Scrolling::Copy,
            _ => Scrolling::Ring,
        },
        xterm: terminal.escapes == Escapes::Xterm,
        sparing: terminal.spares_cells(),
    }
}
