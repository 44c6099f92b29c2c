//! Erasing and scrolling.

use super::pen;
use super::target::Target;
use super::variables::*;
use crate::blocks::host::terminal::assembler::{Assembler, Destination};
use crate::blocks::host::terminal::shape::Scrolling;

pub(super) fn add(a: &mut Assembler, t: Target) {
    erase(a, t);
    index(a, t);
    if t.vt100 {
        regions(a, t);
    }
    for up in [true, false].into_iter().filter(|&up| up || t.vt100) {
        a.label(if up { "scroll up" } else { "scroll down" });
        match t.shape.scrolling {
            Scrolling::Ring => turn_ring(a, t, up),
            Scrolling::Map => repeat(a, |a| rotate(a, t, up)),
            Scrolling::Copy => {
                let part = a.local();
                a.load(FROM)
                    .unless_equal(0, &part)
                    .load(BOTTOM)
                    .unless_equal(t.last_row, &part);
                repeat(a, |a| turn_ring(a, t, up));
                a.finish_call().label(&part);
                copy_rows(a, t, up);
            }
        }
        a.finish_call();
    }
}

/// Sets up the cell that scrolls or shifts in. Under a full-screen program, xterm's has the pen's
/// background.
pub(super) fn vacant_blank(a: &mut Assembler, t: Target) {
    plain_blank(a, t);
    if t.xterm && t.shape.colour {
        let plain = a.local();
        a.load(FILLS)
            .if_equal(0, &plain)
            .load(BACKGROUND)
            .send(Destination::Paper)
            .label(&plain);
    }
}

/// Sets up a space with the default colours.
pub(super) fn plain_blank(a: &mut Assembler, t: Target) {
    a.load(t.shape.blank).send(Destination::Glyph);
    a.load(pen::PLAIN_INK)
        .send(Destination::Ink)
        .load(0)
        .send(Destination::Paper);
}

/// Sends the screen row in the accumulator to `destination`, as the writer needs it.
pub(super) fn locate(a: &mut Assembler, t: Target, destination: Destination) {
    if t.shape.scrolling != Scrolling::Map {
        a.add(SCROLL);
        wrap_row(a, t);
    }
    a.send(destination);
}

fn wrap_row(a: &mut Assembler, t: Target) {
    let within = a.local();
    a.if_below(t.shape.rows, &within)
        .subtract(t.shape.rows)
        .label(&within);
}

/// Starts `job` on every column of the row that was sent last.
fn whole_row(a: &mut Assembler, t: Target, job: Destination) {
    a.load(0)
        .send(Destination::Column)
        .load(t.last_column)
        .send(job);
}

/// Erased cells take the pen's colours, but are never reversed.
fn erase(a: &mut Assembler, t: Target) {
    a.label("blank")
        .load(t.shape.blank)
        .send(Destination::Glyph);
    a.load(FOREGROUND)
        .send(Destination::Ink)
        .load(BACKGROUND)
        .send(Destination::Paper)
        .finish_call();

    a.label("erase in screen")
        .call("blank")
        .load(FIRST)
        .if_equal(2, "erase all");
    a.if_equal(1, "erase above").unless_equal(0, "ground");
    a.load(ROW).or(COLUMN).unless_equal(0, "erase below");
    a.label("erase all");
    if t.xterm {
        a.load(BACKGROUND).or(ALTERNATE).store(FILLS);
    }
    a.send(Destination::Erase).goto("ground");
    a.label("erase above")
        .set(LIMIT, ROW)
        .load(0)
        .goto("erase rows");
    a.label("erase below")
        .set(LIMIT, t.shape.rows)
        .load(ROW)
        .add(1);
    a.label("erase rows")
        .if_equal(LIMIT, "erase in line")
        .store(PLACE);
    locate(a, t, Destination::Row);
    whole_row(a, t, Destination::Fill);
    a.load(PLACE).add(1).goto("erase rows");

    a.label("erase in line")
        .set(LIMIT, t.last_column)
        .load(FIRST)
        .if_equal(0, "erase from cursor");
    a.if_equal(2, "erase from margin")
        .unless_equal(1, "ground")
        .set(LIMIT, COLUMN);
    a.label("erase from margin").load(0).goto("erase span");
    if t.vt100 {
        a.label("erase characters")
            .load(COLUMN)
            .add(COUNT)
            .subtract(1)
            .store(LIMIT);
    }
    // While a wrap is due, the cursor is past the row's last character.
    a.label("erase from cursor")
        .load(COLUMN)
        .if_at_least(t.shape.columns, "ground");
    a.label("erase span")
        .send(Destination::Column)
        .call("blank")
        .load(ROW);
    locate(a, t, Destination::Row);
    a.load(LIMIT)
        .at_most(t.last_column)
        .send(Destination::Fill)
        .goto("ground");
}

/// The subroutine for a line feed.
fn index(a: &mut Assembler, t: Target) {
    a.label("index")
        .load(ROW)
        .if_equal(t.bottom(), "index scrolls");
    a.add(1).at_most(t.last_row).store(ROW).finish_call();
    a.label("index scrolls");
    if t.vt100 {
        a.set(FROM, t.top()).set(COUNT, 1);
    }
    a.goto("scroll up");
}

/// The sequences that scroll `COUNT` rows, between `FROM` and the bottom of the region.
fn regions(a: &mut Assembler, t: Target) {
    a.label("next line").set(COLUMN, 0);
    a.label("line feed").call("index").goto("ground");
    a.label("reverse index")
        .set(COUNT, 1)
        .load(ROW)
        .unless_equal(TOP, "up");
    for (whole, from_cursor, scroll) in [
        ("pan down", "insert lines", "scroll down"),
        ("pan up", "delete lines", "scroll up"),
    ] {
        let chosen = a.local();
        a.label(whole).load(TOP).goto(&chosen);
        a.label(from_cursor).load(ROW).if_below(TOP, "ground");
        a.label(&chosen)
            .store(FROM)
            .load(BOTTOM)
            .subtract(FROM)
            .on_borrow("ground");
        a.add(1)
            .at_most(COUNT)
            .store(COUNT)
            .call(scroll)
            .goto("ground");
    }

    a.label("set region")
        .load(SECOND)
        .subtract(1)
        .at_most(t.last_row)
        .if_below(COUNT, "ground");
    a.store(BOTTOM).load(COUNT).subtract(1).store(TOP);
    match t.xterm {
        true => a.call("home"),
        false => a.set(ROW, 0).store(COLUMN),
    }
    .goto("ground");
}

/// Runs `body` `COUNT` times.
fn repeat(a: &mut Assembler, body: impl FnOnce(&mut Assembler)) {
    let again = a.local();
    a.label(&again);
    body(a);
    a.load(COUNT)
        .subtract(1)
        .store(COUNT)
        .unless_equal(0, &again);
}

/// Scrolls the whole screen by a row. The row that leaves is cleared, and comes in opposite.
fn turn_ring(a: &mut Assembler, t: Target, up: bool) {
    match up {
        true => a.load(SCROLL).send(Destination::Row).add(1),
        false => a.load(SCROLL).add(t.last_row),
    };
    wrap_row(a, t);
    if !up {
        a.send(Destination::Row);
    }
    a.store(SCROLL).send(Destination::Scroll);
    vacant_blank(a, t);
    whole_row(a, t, Destination::Fill);
}

/// Scrolls by a row through the row map, while the row that leaves is cleared.
fn rotate(a: &mut Assembler, t: Target, up: bool) {
    let (leaves, enters, destination) = match up {
        true => (FROM, BOTTOM, Destination::RotateUp),
        false => (BOTTOM, FROM, Destination::RotateDown),
    };
    a.load(leaves)
        .send(Destination::Row)
        .load(enters)
        .send(destination);
    vacant_blank(a, t);
    whole_row(a, t, Destination::Fill);
}

/// Scrolls by `COUNT` rows at once, giving each row its new contents.
fn copy_rows(a: &mut Assembler, t: Target, up: bool) {
    let [row, vacant, started] = [(); 3].map(|()| a.local());
    a.load(if up { FROM } else { BOTTOM })
        .label(&row)
        .store(PLACE);
    locate(a, t, Destination::Row);
    match up {
        true => a
            .load(BOTTOM)
            .subtract(PLACE)
            .if_below(COUNT, &vacant)
            .load(PLACE)
            .add(COUNT),
        false => a
            .load(PLACE)
            .subtract(FROM)
            .if_below(COUNT, &vacant)
            .load(PLACE)
            .subtract(COUNT),
    };
    locate(a, t, Destination::Source);
    whole_row(a, t, Destination::Copy);
    a.goto(&started).label(&vacant);
    vacant_blank(a, t);
    whole_row(a, t, Destination::Fill);
    a.label(&started)
        .load(PLACE)
        .if_equal(if up { BOTTOM } else { FROM }, "return");
    match up {
        true => a.add(1),
        false => a.subtract(1),
    }
    .goto(&row);
}
