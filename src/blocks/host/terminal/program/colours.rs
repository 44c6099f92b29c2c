//! xterm's 256 colours and true colour, each shown as the nearest of the sixteen.
//!
//! A channel of the sixteen is 0 or 170, and 85 more if the colour is bright. Let t be a channel's
//! distance from 0 or 170, whichever is nearer. The squared distance to the nearest dim colour then
//! exceeds that to the nearest bright one by 85 (2 t - 85) for each channel. So the bright one is
//! nearer if the three t add up to 128.

use super::variables::*;
use crate::blocks::host::terminal::assembler::Assembler;

/// In `SKIP`, beside the number of components to come: the next parameter is the kind, or an index.
const KIND_FOLLOWS: u32 = 4;
const INDEX_FOLLOWS: u32 = 5;

/// The part of the subroutine "draft pen" for 38, 48 and 58, and what follows them.
pub(super) fn add(a: &mut Assembler) {
    a.label("extend")
        .store(LAYER)
        .set(SKIP, KIND_FOLLOWS)
        .finish_call();
    a.label("extended colour")
        .if_equal(INDEX_FOLLOWS, "index given")
        .unless_equal(KIND_FOLLOWS, "component");
    a.load(NUMBER)
        .if_equal(INDEX_FOLLOWS, "expect")
        .if_equal(2, "direct")
        .load(0)
        .goto("expect");
    a.label("direct").load(3);
    a.label("expect").store(SKIP).finish_call();

    a.label("component").subtract(1).store(SKIP);
    a.label("take component")
        .set(RED, GREEN)
        .set(GREEN, BLUE)
        .load(NUMBER)
        .at_most(255)
        .store(BLUE);
    a.load(SKIP).if_equal(0, "nearest colour").finish_call();

    // After colons, a colour space may come first. The last three parts are the components.
    a.label("colour part")
        .store(MARK)
        .load(SKIP)
        .if_equal(0, "first part");
    a.if_at_least(KIND_FOLLOWS, "separator")
        .set(SKIP, 1)
        .call("take component");
    a.set(NUMBER, 0).goto("parameter");
    a.label("first part")
        .load(NUMBER)
        .if_equal(38, "separator")
        .if_equal(48, "separator");
    a.if_equal(58, "separator").goto("saturate");

    indexed(a);
    nearest(a);
    a.label("colour found")
        .store(SCRATCH)
        .load(LAYER)
        .if_equal(58, "return")
        .if_equal(48, "paper found");
    a.set(DRAFT_FOREGROUND, SCRATCH).finish_call();
    a.label("paper found")
        .set(DRAFT_BACKGROUND, SCRATCH)
        .finish_call();
}

/// The sixteen, then a cube whose levels are 0, 95 and on by 40, then greys from 8 by 10.
fn indexed(a: &mut Assembler) {
    a.label("index given")
        .set(SKIP, 0)
        .load(NUMBER)
        .if_below(16, "colour found")
        .if_below(232, "cube");
    for (end, grey) in [(236, 0), (244, 8), (253, 7)] {
        let lighter = a.local();
        a.if_at_least(end, &lighter)
            .load(grey)
            .goto("colour found")
            .label(&lighter);
    }
    a.load(15).goto("colour found");
    a.label("cube").subtract(16).store(SCRATCH);
    for (channel, weight) in [(RED, 36), (GREEN, 6), (BLUE, 1)] {
        let (step, done) = (a.local(), a.local());
        a.load(0)
            .label(&step)
            .store(channel)
            .load(SCRATCH)
            .subtract(weight)
            .on_borrow(&done);
        a.store(SCRATCH)
            .load(channel)
            .at_least(55)
            .add(40)
            .goto(&step)
            .label(&done);
    }
}

fn nearest(a: &mut Assembler) {
    a.label("nearest colour")
        .set(DIM, 0)
        .store(SCRATCH)
        .set(BRIGHT, 8);
    for (channel, bit) in [(RED, 1), (GREEN, 2), (BLUE, 4)] {
        let (high, measured) = (a.local(), a.local());
        a.load(channel)
            .if_below(85, &measured)
            .load(DIM)
            .or(bit)
            .store(DIM);
        a.load(170)
            .if_below(channel, &high)
            .subtract(channel)
            .goto(&measured);
        a.label(&high)
            .load(BRIGHT)
            .or(bit)
            .store(BRIGHT)
            .load(channel)
            .subtract(170);
        a.label(&measured).add(SCRATCH).store(SCRATCH);
    }
    a.if_below(128, "dim").load(BRIGHT).goto("colour found");
    a.label("dim").load(DIM);
}
