//! Cursor movement, tab stops and the saved cursor.

use super::pen;
use super::target::Target;
use super::variables::*;
use crate::blocks::host::terminal::assembler::{Assembler, Destination};

pub(super) fn add(a: &mut Assembler, t: Target) {
    a.label("carriage return").set(COLUMN, 0).finish_call();
    a.label("backspace").load(COLUMN).at_most(t.last_column);
    a.subtract(1)
        .on_borrow("return")
        .store(COLUMN)
        .finish_call();

    a.label("position")
        .load(SECOND)
        .at_least(1)
        .subtract(1)
        .at_most(t.last_column)
        .store(COLUMN);
    a.label("to row");
    if t.xterm {
        a.load(ORIGIN)
            .if_equal(0, "to screen row")
            .load(COUNT)
            .subtract(1)
            .add(TOP);
        a.at_most(BOTTOM)
            .store(ROW)
            .goto("ground")
            .label("to screen row");
    }
    a.load(COUNT)
        .subtract(1)
        .at_most(t.last_row)
        .store(ROW)
        .goto("ground");
    a.label("to column")
        .load(COUNT)
        .subtract(1)
        .goto("clamp column");
    a.label("right").load(COLUMN).add(COUNT);
    a.label("clamp column")
        .at_most(t.last_column)
        .store(COLUMN)
        .goto("ground");
    a.label("left")
        .load(COLUMN)
        .at_most(t.last_column)
        .at_least(COUNT)
        .subtract(COUNT);
    a.store(COLUMN).goto("ground");

    // A margin of the scroll region stops the cursor, unless it is already beyond.
    a.label("up to margin").set(COLUMN, 0);
    a.label("up")
        .load(ROW)
        .store(PLACE)
        .at_least(COUNT)
        .subtract(COUNT)
        .store(ROW);
    if t.vt100 {
        a.load(PLACE)
            .if_below(TOP, "ground")
            .load(ROW)
            .at_least(TOP)
            .store(ROW);
    }
    a.goto("ground");
    a.label("down to margin").set(COLUMN, 0);
    a.label("down")
        .load(ROW)
        .store(PLACE)
        .add(COUNT)
        .at_most(t.last_row)
        .store(ROW);
    if t.vt100 {
        a.load(BOTTOM)
            .if_below(PLACE, "ground")
            .at_most(ROW)
            .store(ROW);
    }
    a.goto("ground");

    if t.vt100 {
        tab_stops(a, t);
        saved(a, t);
    } else {
        a.label("tab")
            .load(COLUMN)
            .or(7)
            .add(1)
            .at_most(t.last_column)
            .store(COLUMN)
            .finish_call();
    }
}

/// The table has a zero for each column that is a tab stop.
fn tab_stops(a: &mut Assembler, t: Target) {
    let entry = a.entry();
    a.label("tab")
        .load(COLUMN)
        .add(1)
        .if_at_least(t.last_column, "last stop");
    a.store(COLUMN)
        .send(Destination::Pointer)
        .load(entry)
        .unless_equal(0, "tab")
        .finish_call();
    a.label("last stop")
        .set(COLUMN, t.last_column)
        .finish_call();

    a.label("set tab stop")
        .load(COLUMN)
        .at_most(t.last_column)
        .send(Destination::Pointer);
    a.set(entry, 0).goto("ground");
    a.label("clear tab stops")
        .load(FIRST)
        .if_equal(3, "clear all stops")
        .unless_equal(0, "ground");
    a.load(COLUMN)
        .at_most(t.last_column)
        .send(Destination::Pointer)
        .set(entry, 1)
        .goto("ground");
    a.label("clear all stops").load(t.shape.columns);
    a.label("clear a stop").subtract(1).on_borrow("ground");
    a.send(Destination::Pointer)
        .store(entry)
        .goto("clear a stop");
}

fn saved(a: &mut Assembler, t: Target) {
    let place = [ROW, COLUMN, SETS];
    let saved_place = [SAVED_ROW, SAVED_COLUMN, SAVED_SETS];
    a.label("save");
    pen::copy(a, place, saved_place);
    pen::copy(a, pen::PEN, pen::SAVED);
    if t.xterm {
        a.set(SAVED_ORIGIN, ORIGIN);
    }
    a.goto("ground").label("restore");
    if t.xterm {
        a.set(ORIGIN, SAVED_ORIGIN);
    }
    pen::copy(a, saved_place, place);
    pen::copy(a, pen::SAVED, pen::PEN);
    a.goto("mix pen");
}
