//! xterm's printing, which can insert, repeat and take two cells, and its edits within a row.

use super::screen;
use super::target::Target;
use super::variables::*;
use crate::blocks::host::terminal::assembler::{Assembler, Destination};

/// Writes `GLYPH` at the cursor, after any wrap that is due. Repeats go as runs, a row at a time.
pub(super) fn print(a: &mut Assembler, t: Target) {
    let columns = t.shape.columns;
    a.set(WIDE, 0);
    a.label("print once").set(REPEATS, 1);
    a.label("print run")
        .load(COLUMN)
        .add(WIDE)
        .if_below(columns, "run fits");
    a.load(WRAPS).unless_equal(0, "run wraps");
    a.load(t.last_column)
        .subtract(WIDE)
        .store(COLUMN)
        .goto("run fits");
    a.label("run wraps").set(COLUMN, 0).call("index");
    a.label("run fits")
        .load(WIDE)
        .if_equal(0, "narrow run")
        .load(2)
        .goto("run measured");
    a.label("narrow run")
        .load(columns)
        .subtract(COLUMN)
        .at_most(REPEATS);
    a.label("run measured").store(COUNT).load(ROW);
    screen::locate(a, t, Destination::Row);
    a.load(INSERTS).if_equal(0, "write run").call("open gap");
    a.label("write run").load(GLYPH).send(Destination::Glyph);
    a.load(INK)
        .send(Destination::Ink)
        .load(PAPER)
        .send(Destination::Paper);
    a.load(COLUMN)
        .send(Destination::Column)
        .add(COUNT)
        .store(COLUMN);
    a.subtract(1).subtract(WIDE).send(Destination::Fill);
    a.load(WIDE).if_equal(0, "run written").store(COUNT);
    a.load(RIGHT_HALF).send(Destination::Glyph);
    a.load(COLUMN)
        .subtract(1)
        .send(Destination::Column)
        .send(Destination::Fill);
    a.label("run written")
        .load(REPEATS)
        .subtract(COUNT)
        .store(REPEATS)
        .unless_equal(0, "print run");
    a.load(HELD)
        .if_equal(0, "ground")
        .store(BYTE)
        .set(HELD, 0)
        .load(BYTE)
        .goto("byte");
}

pub(super) fn add(a: &mut Assembler, t: Target) {
    let (columns, last) = (t.shape.columns, t.last_column);
    a.label("two cells")
        .set(RIGHT_HALF, t.shape.blank)
        .set(GLYPH, t.shape.replacement)
        .goto("print wide");
    a.label("print pair").store(GLYPH).add(1).store(RIGHT_HALF);
    a.label("print wide")
        .set(WIDE, u32::from(columns > 1))
        .goto("print once");
    a.label("repeat")
        .load(FIRST)
        .at_least(1)
        .store(REPEATS)
        .load(WIDE)
        .if_equal(0, "print run");
    a.load(REPEATS)
        .at_most(columns.div_ceil(2))
        .store(REPEATS)
        .goto("print run");

    // The subroutine that moves the row that was sent last `COUNT` cells right, from the cursor.
    a.label("open gap")
        .load(COLUMN)
        .add(COUNT)
        .if_at_least(columns, "return")
        .store(PLACE);
    a.load(last)
        .send(Destination::Column)
        .subtract(COUNT)
        .send(Destination::ShiftFrom);
    a.load(PLACE).send(Destination::ShiftRight).finish_call();

    // While a wrap is due, the cursor is past the row's last character.
    a.label("insert characters")
        .load(COLUMN)
        .if_at_least(columns, "ground");
    a.add(COUNT)
        .subtract(1)
        .at_most(last)
        .store(LIMIT)
        .load(ROW);
    screen::locate(a, t, Destination::Row);
    a.call("open gap").goto("vacate from cursor");

    a.label("delete characters").set(LIMIT, last).load(ROW);
    screen::locate(a, t, Destination::Row);
    a.load(COLUMN)
        .if_at_least(columns, "ground")
        .send(Destination::Column);
    a.add(COUNT)
        .if_at_least(columns, "vacate from cursor")
        .send(Destination::ShiftFrom);
    a.load(last)
        .subtract(COUNT)
        .send(Destination::ShiftLeft)
        .add(1)
        .goto("vacate");

    a.label("vacate from cursor").load(COLUMN);
    a.label("vacate").send(Destination::Column);
    screen::vacant_blank(a, t);
    a.load(LIMIT).send(Destination::Fill).goto("ground");

    a.label("tab forward").call("tab");
    a.load(COUNT)
        .subtract(1)
        .store(COUNT)
        .unless_equal(0, "tab forward")
        .goto("ground");
    let entry = a.entry();
    a.label("tab back")
        .load(COLUMN)
        .at_most(last)
        .subtract(1)
        .on_borrow("ground");
    a.store(COLUMN)
        .send(Destination::Pointer)
        .load(entry)
        .unless_equal(0, "tab back");
    a.load(COUNT)
        .subtract(1)
        .store(COUNT)
        .unless_equal(0, "tab back")
        .goto("ground");
}
