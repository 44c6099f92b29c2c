//! xterm's modes: insert, origin and the alternate screen, and the reset that keeps the screen.

use super::target::Target;
use super::variables::*;
use super::{pen, screen};
use crate::blocks::host::terminal::assembler::{Assembler, Destination, Variable};

/// Bits of `MODES`, after the VT100's two.
const ORIGIN_MODE: u32 = 4;
const SCREEN_MODE: u32 = 8;
const SAVE_MODE: u32 = 16;
/// The accumulator cannot hold private modes 1040 to 1049, so these unused ones stand for them.
const STAND_INS: u32 = 240;
const PLACE_NOW: [Variable; 3] = [ROW, COLUMN, SETS];
const MAIN_PLACE: [Variable; 3] = [MAIN_ROW, MAIN_COLUMN, MAIN_SETS];
const MAIN_PEN: [Variable; 3] = [MAIN_FOREGROUND, MAIN_BACKGROUND, MAIN_STYLE];

pub(super) fn add(a: &mut Assembler, t: Target) {
    // The accumulator holds a parameter to which the digit `BYTE` cannot be added.
    a.label("long parameter")
        .unless_equal(104, "saturate")
        .load(MARK)
        .unless_equal('?', "saturate");
    a.load(BYTE).add(STAND_INS).store(NUMBER).goto("parameter");

    a.label("other mode")
        .if_equal(47, "screen named")
        .if_equal(STAND_INS + 9, "screen named");
    a.if_equal(STAND_INS + 7, "screen named")
        .if_equal(6, "origin named");
    a.unless_equal(STAND_INS + 8, "return")
        .load(SAVE_MODE)
        .goto("mode named");
    a.label("screen named").load(SCREEN_MODE).goto("mode named");
    a.label("origin named").load(ORIGIN_MODE).goto("mode named");

    a.label("set mode").load(1).goto("public mode");
    a.label("reset mode").load(0);
    a.label("public mode")
        .store(SCRATCH)
        .load(FIRST)
        .if_equal(4, "insert mode");
    a.load(SECOND).unless_equal(4, "ground");
    a.label("insert mode").set(INSERTS, SCRATCH).goto("ground");

    change(a, t);

    a.label("soft reset")
        .set(BOTTOM, t.last_row)
        .set(WRAPS, 1)
        .send(Destination::CursorShown);
    a.set(TOP, 0)
        .store(SETS)
        .store(INSERTS)
        .store(ORIGIN)
        .store(BACKGROUND)
        .store(STYLE);
    a.store(SAVED_ROW)
        .store(SAVED_COLUMN)
        .store(SAVED_SETS)
        .store(SAVED_ORIGIN);
    a.store(SAVED_BACKGROUND).store(SAVED_STYLE);
    a.set(FOREGROUND, pen::PLAIN_INK)
        .store(SAVED_FOREGROUND)
        .goto("mix pen");
}

/// Sets the modes that `MODES` names to `SCRATCH`. There is one screen, so a switch clears it.
fn change(a: &mut Assembler, t: Target) {
    a.label("change origin")
        .load(MODES)
        .and(ORIGIN_MODE)
        .if_equal(0, "change screen");
    a.set(ORIGIN, SCRATCH).call("home");
    a.label("change screen")
        .load(MODES)
        .and(SCREEN_MODE)
        .unless_equal(0, "switch screen");
    a.load(MODES).and(SAVE_MODE).if_equal(0, "ground");
    a.load(SCRATCH).if_equal(0, "restore").goto("save");

    a.label("switch screen")
        .load(ALTERNATE)
        .unless_equal(0, "clear screen");
    a.load(SCRATCH).if_equal(0, "ground");
    pen::copy(a, PLACE_NOW, MAIN_PLACE);
    pen::copy(a, pen::PEN, MAIN_PEN);
    a.label("clear screen");
    screen::plain_blank(a, t);
    a.send(Destination::Erase).call("home");
    a.set(ALTERNATE, SCRATCH)
        .store(FILLS)
        .unless_equal(0, "ground");
    pen::copy(a, MAIN_PLACE, PLACE_NOW);
    pen::copy(a, MAIN_PEN, pen::PEN);
    a.goto("mix pen");

    a.label("home")
        .set(COLUMN, 0)
        .store(ROW)
        .load(ORIGIN)
        .if_equal(0, "return");
    a.set(ROW, TOP).finish_call();
}
