//! Escape sequences, control sequences and strings, as ECMA-48 frames them.

use super::pen;
use super::target::Target;
use super::variables::*;
use crate::blocks::host::terminal::assembler::{Assembler, Destination};

const WRAP_MODE: u32 = 1;
const CURSOR_MODE: u32 = 2;

pub(super) fn add(a: &mut Assembler, t: Target) {
    escape(a, t);
    parameters(a, t);
    dispatch(a, t);
    if t.vt100 {
        private_modes(a, t);
    }
}

/// Makes `state` a place that waits for a printable ASCII byte. Controls act, and others are dropped.
fn wait(a: &mut Assembler, state: &str) {
    let control = a.local();
    a.label(&control).call("control");
    a.label(state)
        .receive()
        .if_below(' ', &control)
        .if_at_least(0x7f, state);
}

fn escape(a: &mut Assembler, t: Target) {
    wait(a, "escape");
    a.if_equal('[', "control sequence")
        .if_equal('c', "full reset");
    if t.vt100 {
        a.if_equal('M', "reverse index")
            .if_equal('7', "save")
            .if_equal('8', "restore");
        a.if_equal('D', "line feed")
            .if_equal('E', "next line")
            .if_equal('H', "set tab stop");
        a.if_equal('(', "designate").if_equal(')', "designate");
    }
    // OSC, DCS, SOS, PM and APC.
    for introducer in [']', 'P', 'X', '^', '_'] {
        let is_command = t.xterm && introducer == ']';
        a.if_equal(introducer, if is_command { "command" } else { "string" });
    }
    a.if_at_least('0', "ground").goto("intermediate");
    wait(a, "intermediate");
    a.if_below('0', "intermediate").goto("ground");

    // ST is ESC and a backslash, which is an escape sequence that does nothing.
    if t.xterm {
        // The Linux console's palette commands have no terminator: R, or P and seven digits.
        a.label("command")
            .receive()
            .if_equal('R', "ground")
            .unless_equal('P', "string byte")
            .load(7);
        a.label("palette")
            .subtract(1)
            .on_borrow("ground")
            .store(SCRATCH);
        a.receive()
            .if_below(' ', "string byte")
            .load(SCRATCH)
            .goto("palette");
    }
    a.label("string").receive();
    if t.xterm {
        a.label("string byte");
    }
    a.if_at_least(' ', "string").if_equal(0x1b, "escape");
    a.if_equal(0x07, "ground")
        .if_equal(0x18, "ground")
        .unless_equal(0x1a, "string")
        .goto("ground");

    if t.vt100 {
        a.label("designate")
            .subtract(u32::from('(') - 1)
            .store(MODES)
            .goto("character set");
        wait(a, "character set");
        a.if_below('0', "intermediate")
            .if_equal('0', "line drawing");
        a.load(0b111)
            .subtract(MODES)
            .and(SETS)
            .store(SETS)
            .goto("ground");
        a.label("line drawing")
            .load(SETS)
            .or(MODES)
            .store(SETS)
            .goto("ground");
    }
}

/// Reads a control sequence up to its final byte. There may be any number of parameters.
fn parameters(a: &mut Assembler, t: Target) {
    let most = a.most();
    a.label("control sequence")
        .set(NUMBER, 0)
        .store(SECOND)
        .store(ENDED)
        .store(MARK)
        .store(SKIP);
    if t.vt100 {
        a.store(MODES);
    }
    pen::copy(a, pen::PEN, pen::DRAFT);
    if t.vt100 {
        a.goto("first parameter");
        wait(a, "first parameter");
        a.unless_equal('?', "parameter byte").store(MARK);
    }
    a.goto("parameter");

    wait(a, "parameter");
    a.label("parameter byte")
        .if_at_least('@', "final byte")
        .if_equal(';', "separator");
    if t.xterm {
        a.if_equal('!', "exclaimed").if_equal(':', "colour part");
    }
    a.if_below('0', "unknown")
        .if_equal(':', "colon")
        .if_at_least(':', "unknown");
    a.subtract('0').store(BYTE).load(NUMBER).if_at_least(
        most / 10 + 1,
        if t.xterm {
            "long parameter"
        } else {
            "saturate"
        },
    );
    a.add(NUMBER)
        .store(SCRATCH)
        .add(SCRATCH)
        .add(NUMBER)
        .store(SCRATCH)
        .add(SCRATCH);
    a.add(BYTE)
        .on_overflow("saturate")
        .store(NUMBER)
        .goto("parameter");
    // A parameter with parts becomes a number that means nothing.
    a.label("colon").store(MARK);
    a.label("saturate").set(NUMBER, most).goto("parameter");
    a.label("separator")
        .call("end parameter")
        .set(NUMBER, 0)
        .goto("parameter");

    if t.xterm {
        wait(a, "exclaimed");
        a.if_equal('p', "soft reset")
            .if_at_least('@', "ground")
            .goto("unknown");
    }
    wait(a, "unknown");
    a.if_below('@', "unknown").goto("ground");

    a.label("end parameter")
        .load(ENDED)
        .if_equal(2, "interpret")
        .add(1)
        .store(ENDED);
    a.if_equal(2, "second ends")
        .set(FIRST, NUMBER)
        .goto("interpret");
    a.label("second ends").set(SECOND, NUMBER);
    a.label("interpret");
    if t.vt100 {
        a.load(MARK).unless_equal('?', "draft pen");
        a.load(NUMBER)
            .if_equal(7, "wrap named")
            .unless_equal(25, if t.xterm { "other mode" } else { "return" });
        a.load(CURSOR_MODE).goto("mode named");
        a.label("wrap named").load(WRAP_MODE);
        a.label("mode named").or(MODES).store(MODES).finish_call();
    } else {
        a.goto("draft pen");
    }
}

fn dispatch(a: &mut Assembler, t: Target) {
    a.label("final byte").store(BYTE).call("end parameter");
    if t.vt100 {
        a.load(MARK).if_equal('?', "private");
    }
    a.load(BYTE)
        .if_equal('m', "take draft")
        .load(MARK)
        .unless_equal(0, "ground");
    a.load(FIRST)
        .at_least(1)
        .at_most(t.shape.rows.max(t.shape.columns))
        .store(COUNT)
        .load(BYTE);
    let basic = [
        ('H', "position"),
        ('K', "erase in line"),
        ('J', "erase in screen"),
        ('A', "up"),
        ('B', "down"),
        ('C', "right"),
        ('D', "left"),
        ('E', "down to margin"),
        ('F', "up to margin"),
        ('G', "to column"),
        ('`', "to column"),
        ('d', "to row"),
        ('f', "position"),
    ];
    let vt100 = [
        ('r', "set region"),
        ('L', "insert lines"),
        ('M', "delete lines"),
        ('S', "pan up"),
        ('T', "pan down"),
        ('X', "erase characters"),
        ('g', "clear tab stops"),
        ('s', "save"),
        ('u', "restore"),
    ];
    let xterm = [
        ('P', "delete characters"),
        ('@', "insert characters"),
        ('b', "repeat"),
        ('h', "set mode"),
        ('l', "reset mode"),
        ('I', "tab forward"),
        ('Z', "tab back"),
        ('a', "right"),
        ('e', "down"),
    ];
    let added = (vt100.iter().filter(|_| t.vt100)).chain(xterm.iter().filter(|_| t.xterm));
    for (byte, action) in basic.iter().chain(added) {
        a.if_equal(*byte, action);
    }
    a.goto("ground");
}

fn private_modes(a: &mut Assembler, t: Target) {
    let (then, cursor_bits) = match t.xterm {
        true => ("change origin", Some(WRAP_MODE | CURSOR_MODE)),
        false => ("ground", None),
    };
    a.label("private").load(BYTE);
    if t.xterm {
        // No cell is protected, so a selective erase is a plain one.
        a.if_equal('J', "erase in screen")
            .if_equal('K', "erase in line");
    }
    a.if_equal('h', "set modes").unless_equal('l', "ground");
    a.set(SCRATCH, 0).goto("change modes");
    a.label("set modes").set(SCRATCH, 1);
    a.label("change modes").load(MODES);
    if let Some(bits) = cursor_bits {
        a.and(bits);
    }
    a.if_below(CURSOR_MODE, "change wrap");
    a.load(SCRATCH).send(Destination::CursorShown);
    a.label("change wrap")
        .load(MODES)
        .and(WRAP_MODE)
        .if_equal(0, then);
    a.set(WRAPS, SCRATCH).goto(then);
}
