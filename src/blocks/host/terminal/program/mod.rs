//! The terminal's program. The parser's state is the place where it waits for a byte.

mod characters;
mod cursor;
mod escapes;
mod pen;
mod screen;

use super::assembler::{Assembler, Microcode, Operand, Port, Variable};
use super::editor::{Scrolling, TerminalShape};
use crate::hdl::prelude::bits_for;

macro_rules! variables {
    ($($(#[$doc:meta])* $name:ident,)+) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Slot { $($name,)+ }
        const NAMES: &[&str] = &[$(stringify!($name),)+];
        $($(#[$doc])* const $name: Variable = Variable(Slot::$name as u32);)+
    };
}

variables! {
    /// The cursor's row on the screen.
    ROW,
    /// The cursor's column. One past the last means that the next character wraps.
    COLUMN,
    /// The scroll region's first row.
    TOP,
    /// The scroll region's last row.
    BOTTOM,
    /// The row of memory at the top of the screen.
    SCROLL,
    /// Whether text wraps at the right margin.
    WRAPS,
    /// Bit 0: G0 is line drawing. Bit 1: G1 is. Bit 2: G1 is in use.
    SETS,
    FOREGROUND,
    BACKGROUND,
    /// Bold and reverse.
    STYLE,
    /// The foreground that the three above give a cell.
    INK,
    /// And its background.
    PAPER,
    SAVED_ROW,
    SAVED_COLUMN,
    SAVED_SETS,
    SAVED_FOREGROUND,
    SAVED_BACKGROUND,
    SAVED_STYLE,
    /// The pen as it will be if the sequence under way ends in `m`.
    DRAFT_FOREGROUND,
    DRAFT_BACKGROUND,
    DRAFT_STYLE,
    /// How many more parameters belong to an extended colour.
    SKIP,
    /// The private modes that the sequence has named.
    MODES,
    /// `?` or `:` if the sequence has had one, and otherwise zero.
    MARK,
    /// The parameter being read.
    NUMBER,
    FIRST,
    SECOND,
    /// How many parameters have ended, up to two.
    ENDED,
    /// How far to move, or how many rows to scroll.
    COUNT,
    /// The first row that scrolls.
    FROM,
    /// The row or column that a loop has reached.
    PLACE,
    /// Where the loop ends.
    LIMIT,
    GLYPH,
    /// A byte put aside.
    BYTE,
    SCRATCH,
    UTF8_0,
    UTF8_1,
    UTF8_2,
    UTF8_3,
}

/// The facts that the program is assembled for.
#[derive(Clone, Copy)]
struct Target<'a> {
    shape: &'a TerminalShape,
    vt100: bool,
    last_row: u32,
    last_column: u32,
}

impl Target<'_> {
    fn top(self) -> Operand {
        if self.vt100 { TOP.into() } else { 0.into() }
    }

    fn bottom(self) -> Operand {
        if self.vt100 {
            BOTTOM.into()
        } else {
            self.last_row.into()
        }
    }
}

/// The program for `shape`.
pub fn assemble(shape: &TerminalShape) -> Microcode {
    let target = Target {
        shape,
        vt100: shape.scrolling != Scrolling::Ring,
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
    a.assemble(NAMES)
}

/// The start of the program, and `ESC c`.
fn reset(a: &mut Assembler, t: Target) {
    a.set(SCROLL, 0).goto("defaults");
    a.label("full reset");
    screen::plain_blank(a, t);
    a.send(Port::Erase);

    a.label("defaults")
        .set(ROW, 0)
        .store(COLUMN)
        .store(BACKGROUND)
        .store(STYLE);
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
            .send(Port::Pointer)
            .and(7)
            .store(entry);
        a.load(PLACE)
            .add(1)
            .if_below(t.shape.columns, "default tab stop");
        a.set(BOTTOM, t.last_row)
            .set(WRAPS, 1)
            .send(Port::CursorShown);
        a.set(SAVED_FOREGROUND, pen::PLAIN_INK);
    }
    a.set(FOREGROUND, pen::PLAIN_INK).goto("mix pen");
}
