//! Colours, bold and reverse video.

use super::target::Target;
use super::variables::*;
use crate::blocks::host::terminal::assembler::{Assembler, Variable};

/// Light grey.
pub const PLAIN_INK: u32 = 7;
pub const PEN: [Variable; 3] = [FOREGROUND, BACKGROUND, STYLE];
pub const DRAFT: [Variable; 3] = [DRAFT_FOREGROUND, DRAFT_BACKGROUND, DRAFT_STYLE];
pub const SAVED: [Variable; 3] = [SAVED_FOREGROUND, SAVED_BACKGROUND, SAVED_STYLE];
const REVERSE: u32 = 1;
/// The bit that brightens a colour.
const BOLD: u32 = 8;
/// In `SKIP`: the next parameter tells how an extended colour is given.
const KIND_FOLLOWS: u32 = 4;

pub(super) fn copy(a: &mut Assembler, from: [Variable; 3], to: [Variable; 3]) {
    for (from, to) in from.into_iter().zip(to) {
        a.set(to, from);
    }
}

pub(super) fn add(a: &mut Assembler, t: Target) {
    draft(a);
    if !t.xterm {
        skip_colour(a);
    }
    a.label("take draft");
    if t.shape.colour {
        copy(a, DRAFT, PEN);
    } else {
        a.load(DRAFT_STYLE).and(REVERSE).store(STYLE);
    }
    a.label("mix pen")
        .load(STYLE)
        .and(REVERSE)
        .if_equal(REVERSE, "mix reversed");
    a.load(STYLE)
        .or(FOREGROUND)
        .store(INK)
        .set(PAPER, BACKGROUND)
        .goto("ground");
    a.label("mix reversed")
        .load(STYLE)
        .and(BOLD)
        .or(FOREGROUND)
        .store(PAPER);
    a.set(INK, BACKGROUND).goto("ground");
}

/// The subroutine that applies `NUMBER` to the draft, before the sequence is known to end in `m`.
fn draft(a: &mut Assembler) {
    a.label("draft pen")
        .load(SKIP)
        .unless_equal(0, "extended colour");
    a.load(NUMBER)
        .if_at_least(30, "colour")
        .if_equal(0, "plain");
    a.if_equal(1, "bold")
        .if_equal(7, "reverse")
        .if_equal(22, "not bold")
        .unless_equal(27, "return");
    a.load(BOLD).goto("keep style");
    a.label("not bold").load(REVERSE);
    a.label("keep style")
        .and(DRAFT_STYLE)
        .store(DRAFT_STYLE)
        .finish_call();
    a.label("bold").load(BOLD).goto("add style");
    a.label("reverse").load(REVERSE);
    a.label("add style")
        .or(DRAFT_STYLE)
        .store(DRAFT_STYLE)
        .finish_call();
    a.label("plain").store(DRAFT_STYLE).store(DRAFT_BACKGROUND);
    a.label("plain ink")
        .set(DRAFT_FOREGROUND, PLAIN_INK)
        .finish_call();

    a.label("colour")
        .if_below(38, "ink")
        .if_equal(39, "plain ink")
        .if_equal(49, "plain paper");
    a.if_equal(38, "extend")
        .if_equal(48, "extend")
        .if_equal(58, "extend")
        .if_below(48, "paper");
    a.if_below(90, "return")
        .if_below(98, "bright ink")
        .if_below(100, "return")
        .if_at_least(108, "return");
    a.subtract(60 - BOLD);
    a.label("paper")
        .subtract(40)
        .store(DRAFT_BACKGROUND)
        .finish_call();
    a.label("plain paper")
        .set(DRAFT_BACKGROUND, 0)
        .finish_call();
    a.label("bright ink").subtract(60 - BOLD);
    a.label("ink")
        .subtract(30)
        .store(DRAFT_FOREGROUND)
        .finish_call();
}

/// 38, 48 and 58 go on with 5 and an index, or with 2 and three components.
fn skip_colour(a: &mut Assembler) {
    a.label("extend").set(SKIP, KIND_FOLLOWS).finish_call();
    a.label("extended colour")
        .unless_equal(KIND_FOLLOWS, "skip one");
    a.load(NUMBER)
        .if_equal(5, "indexed")
        .if_equal(2, "direct")
        .set(SKIP, 0)
        .finish_call();
    a.label("indexed").set(SKIP, 1).finish_call();
    a.label("direct").load(SKIP);
    a.label("skip one").subtract(1).store(SKIP).finish_call();
}
