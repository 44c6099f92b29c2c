//! The terminal's program. The parser's state is the place where it waits for a byte.

mod characters;
mod colours;
mod cursor;
mod editing;
mod escapes;
mod modes;
mod pen;
mod screen;
mod target;
mod variables;
mod widths;

use self::target::Target;
use self::variables::*;
use super::assembler::{Assembler, Destination, Microcode};
use super::shape::{Scrolling, TerminalShape};
use crate::hdl::prelude::bits_for;

/// The program for `shape`.
pub fn assemble(shape: &TerminalShape) -> Microcode {
    let target = Target {
        shape,
        vt100: shape.scrolling != Scrolling::Ring,
        xterm: shape.is_xterm(),
        last_row: shape.rows - 1,
        last_column: shape.columns - 1,
    };
    // Two rows or two columns add without overflow, and a tab stop for each column fits half the RAM.
    let a = &mut Assembler::new((bits_for(shape.rows.max(shape.columns)) + 1).max(8));
    reset(a, target);
    characters::add(a, target);
    escapes::add(a, target);
    cursor::add(a, target);
    pen::add(a, target);
    screen::add(a, target);
    if target.xterm {
        editing::add(a, target);
        modes::add(a, target);
        colours::add(a);
        widths::add(a);
    }
    a.assemble(NAMES)
}

/// The start of the program, and `ESC c`.
fn reset(a: &mut Assembler, t: Target) {
    a.set(SCROLL, 0).goto("defaults");
    a.label("full reset");
    screen::plain_blank(a, t);
    a.send(Destination::Erase);

    a.label("defaults")
        .set(ROW, 0)
        .store(COLUMN)
        .store(BACKGROUND)
        .store(STYLE);
    if t.xterm {
        a.store(ALTERNATE).store(FILLS).store(WIDE).store(HELD);
        a.store(INSERTS).store(ORIGIN).store(SAVED_ORIGIN);
        a.set(GLYPH, t.shape.blank).load(0);
    }
    if t.vt100 {
        a.store(TOP)
            .store(SETS)
            .store(SAVED_ROW)
            .store(SAVED_COLUMN)
            .store(SAVED_SETS);
        a.store(SAVED_BACKGROUND).store(SAVED_STYLE);
        let entry = a.entry();
        a.label("default tab stop")
            .store(PLACE)
            .send(Destination::Pointer)
            .and(7)
            .store(entry);
        a.load(PLACE)
            .add(1)
            .if_below(t.shape.columns, "default tab stop");
        a.set(BOTTOM, t.last_row)
            .set(WRAPS, 1)
            .send(Destination::CursorShown);
        a.set(SAVED_FOREGROUND, pen::PLAIN_INK);
    }
    a.set(FOREGROUND, pen::PLAIN_INK).goto("mix pen");
}
