//! The editor alone, with a memory that counts its writes.

use rowscan::blocks::host::{Scrolling, TerminalEditor, TerminalShape};
use rowscan::engine::Watch;
use rowscan::hdl::Netlist;

/// The cells that are written for `bytes`, on a screen of 8x4 that `before` has prepared.
fn writes(before: &str, bytes: &str) -> usize {
    let mut shape = TerminalShape::new(8, 4);
    (shape.scrolling, shape.sparing) = (Scrolling::Copy, true);
    let netlist = Netlist::lower("editor", &TerminalEditor::new(&shape)).unwrap();
    let pin = |name: &str| netlist.pin(name).unwrap_or_else(|| panic!("no {name}"));
    let mut engine = crate::sim::fault::engine(&netlist, &Watch::default());
    for reset in [true, false] {
        engine.set_reset(reset);
        engine.advance(2);
    }
    let (mut cells, mut count) = ([[0x0720; 8]; 4], 0);
    for part in [before, bytes] {
        let (mut waiting, mut idle) = (part.as_bytes(), 0);
        count = 0;
        while idle < 1000 {
            engine.set(pin("bytes_valid"), (!waiting.is_empty()).into());
            engine.set(
                pin("bytes_data"),
                waiting.first().map_or(0, |&byte| byte.into()),
            );
            let taken = engine.get(pin("bytes_ready")) == 1 && !waiting.is_empty();
            let [valid, ready, write, row, column, data] =
                ["valid", "ready", "write", "row", "column", "write_data"]
                    .map(|name| engine.get(pin(&format!("memory_{name}"))));
            engine.advance(1);
            let access = valid == 1 && ready == 0;
            engine.set(pin("memory_ready"), access.into());
            if access {
                let cell = &mut cells[row as usize][column as usize];
                engine.set(pin("memory_read_data"), *cell);
                if write == 1 {
                    (*cell, count) = (data, count + 1);
                }
            }
            waiting = &waiting[taken.into()..];
            idle = if taken || access { 0 } else { idle + 1 };
        }
    }
    assert_eq!(engine.broken_assertion(), None);
    count
}

#[test]
fn only_cells_that_change_are_written() {
    assert_eq!(writes("", "a b"), 2);
    assert_eq!(writes("hello", "\rhelps"), 2);
    assert_eq!(writes("abc\r\n\nd", "\x1b[1;2H\x1b[J"), 3);
    assert_eq!(writes("abc\r\nlonger\n\n", "\n"), 3);
    assert_eq!(
        writes("\nrow 1\r\nrow 2\r\nrow 3\x1b[2;4r\x1b[4H", "\n"),
        2 + 4
    );
    assert_eq!(writes("", "\n\n\n\n\n\x1b[2K\x1b[H\x1b[2L"), 0);
}
