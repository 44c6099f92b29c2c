//! The ground state: text, UTF-8 and control characters.

use std::collections::BTreeMap;

use super::target::Target;
use super::variables::*;
use super::{editing, screen, widths};
use crate::blocks::host::terminal::assembler::{Assembler, Destination, Variable};

const UTF8: [Variable; 4] = [UTF8_0, UTF8_1, UTF8_2, UTF8_3];
/// What the VT100's line-drawing set has in place of `_` to `~`.
const LINE_DRAWING: &str = " ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·";

/// The most runs of glyphs that are tried one by one.
const LONGEST_CHAIN: usize = 16;

/// A character's bytes, its glyph, and the label that prints it.
type Entry = (Vec<u8>, u32, &'static str);

pub(super) fn add(a: &mut Assembler, t: Target) {
    let mut glyphs: BTreeMap<char, u32> = t.shape.glyphs.iter().copied().collect();
    glyphs.retain(|_, glyph| *glyph != t.shape.replacement);
    let encoded = |(&c, &glyph): (&char, &u32)| {
        let is_pair = t.xterm && widths::cells(c) == 2;
        (
            c.to_string().into_bytes(),
            glyph,
            if is_pair { "print pair" } else { "print" },
        )
    };

    a.label("replacement").load(t.shape.replacement);
    a.label("print").store(GLYPH);
    match t.xterm {
        true => editing::print(a, t),
        false => print(a, t),
    }
    a.label("ground").load(ROW).send(Destination::CursorRow);
    a.load(COLUMN)
        .at_most(t.last_column)
        .send(Destination::CursorColumn);
    a.receive();
    a.label("byte")
        .if_at_least(0x7f, "beyond ASCII")
        .if_below(' ', "lone control");
    if t.vt100 {
        a.store(BYTE).load(SETS).if_equal(0, "letters");
        a.if_equal(0b010, "letters")
            .and(0b110)
            .if_equal(0b100, "letters");
        a.load(BYTE).if_below('_', "letters");
        let drawn = (b'_'..).zip(LINE_DRAWING.chars());
        let drawn = drawn.filter_map(|(byte, c)| Some((vec![byte], *glyphs.get(&c)?, "print")));
        last_byte(a, &drawn.collect::<Vec<_>>(), "replacement");
        a.label("letters").load(BYTE);
    }
    let ascii: Vec<_> = glyphs.range(' '..='~').map(encoded).collect();
    if ascii
        .iter()
        .filter(|(bytes, glyph, _)| u32::from(bytes[0]) == *glyph)
        .count()
        == 95
    {
        a.goto("print");
    } else {
        last_byte(a, &ascii, "replacement");
    }

    decode_utf8(a, t);
    a.label("look up");
    look_up(
        a,
        &glyphs.range('\u{a0}'..).map(encoded).collect::<Vec<_>>(),
        0,
        if t.xterm { "unlisted" } else { "replacement" },
    );
    a.label("lone control").call("control").goto("ground");
    control(a, t);
}

/// Writes `GLYPH` at the cursor, after any wrap that is due.
fn print(a: &mut Assembler, t: Target) {
    let (fits, wrap) = (a.local(), a.local());
    a.load(COLUMN).if_below(t.shape.columns, &fits);
    if t.vt100 {
        a.load(WRAPS)
            .unless_equal(0, &wrap)
            .set(COLUMN, t.last_column)
            .goto(&fits);
    }
    a.label(&wrap).set(COLUMN, 0).call("index");
    a.label(&fits).load(GLYPH).send(Destination::Glyph);
    a.load(INK)
        .send(Destination::Ink)
        .load(PAPER)
        .send(Destination::Paper);
    a.load(ROW);
    screen::locate(a, t, Destination::Row);
    a.load(COLUMN)
        .send(Destination::Column)
        .send(Destination::Fill)
        .add(1)
        .store(COLUMN);
}

/// Collects the bytes of a character. A broken one shows one replacement glyph.
fn decode_utf8(a: &mut Assembler, t: Target) {
    a.label("beyond ASCII").if_equal(0x7f, "ground");
    a.if_below(0xc2, "replacement")
        .if_at_least(0xf5, "replacement")
        .store(UTF8_0);
    for (variable, longer) in [(UTF8_1, 0xe0), (UTF8_2, 0xf0), (UTF8_3, 0xf5)] {
        a.receive()
            .store(variable)
            .store(BYTE)
            .and(0xc0)
            .unless_equal(0x80, "cut short");
        a.load(UTF8_0).if_below(longer, "whole character");
    }
    // The byte that did not belong is not lost.
    a.label("cut short");
    if t.xterm {
        a.set(HELD, BYTE).goto("replacement");
    } else {
        a.set(GLYPH, t.shape.replacement);
        print(a, t);
        a.load(BYTE).goto("byte");
    }
    // U+0080 to U+009F are controls.
    a.label("whole character")
        .unless_equal(0xc2, "look up")
        .load(UTF8_1)
        .if_below(0xa0, "ground");
}

/// Prints the character in `UTF8`. The `entries`, in order, are those that match before `depth`.
/// One that is not among them goes to `miss`.
fn look_up(a: &mut Assembler, entries: &[Entry], depth: usize, miss: &str) {
    a.load(UTF8[depth]);
    if entries
        .first()
        .is_none_or(|(bytes, ..)| bytes.len() == depth + 1)
    {
        return last_byte(a, entries, miss);
    }
    let groups = entries.chunk_by(|x, y| x.0[depth] == y.0[depth]);
    let groups: Vec<_> = groups.map(|group| (a.local(), group)).collect();
    for (label, group) in &groups {
        a.if_equal(u32::from(group[0].0[depth]), label);
    }
    a.goto(miss);
    for (label, group) in &groups {
        a.label(label);
        look_up(a, group, depth + 1, miss);
    }
}

/// Prints the entry whose last byte is in the accumulator. Runs of glyphs share their code.
fn last_byte(a: &mut Assembler, entries: &[Entry], miss: &str) {
    let byte = |entry: &Entry| entry.0.last().map_or(0, |&byte| u32::from(byte));
    let Some(last) = entries.last() else {
        a.goto(miss);
        return;
    };
    let runs = entries.chunk_by(|x, y| byte(x) + 1 == byte(y) && x.1 + 1 == y.1 && x.2 == y.2);
    if runs.clone().count() > LONGEST_CHAIN {
        let ((lower, upper), half) = (entries.split_at(entries.len() / 2), a.local());
        a.if_at_least(byte(&upper[0]), &half);
        last_byte(a, lower, miss);
        a.label(&half);
        return last_byte(a, upper, miss);
    }
    for run in runs {
        let (first, length, next) = (byte(&run[0]), run.len() as u32, a.local());
        let beyond = if first + length > byte(last) {
            miss
        } else {
            &next
        };
        match length {
            1 => a.unless_equal(first, beyond),
            _ => a.if_at_least(first + length, beyond).if_below(first, miss),
        };
        a.add(run[0].1.wrapping_sub(first))
            .goto(run[0].2)
            .label(&next);
    }
}

/// The subroutine for a control character, which also acts in the middle of a sequence.
fn control(a: &mut Assembler, t: Target) {
    a.label("control")
        .if_equal('\n', "index")
        .if_equal('\r', "carriage return");
    a.if_equal(0x1b, "escape")
        .if_equal(0x08, "backspace")
        .if_equal('\t', "tab");
    // VT and FF are line feeds. CAN and SUB cancel a sequence.
    a.if_equal(0x0b, "index").if_equal(0x0c, "index");
    a.if_equal(0x18, "ground").if_equal(0x1a, "ground");
    if t.vt100 {
        a.if_equal(0x0e, "shift out").unless_equal(0x0f, "return");
        a.load(SETS).and(0b011).store(SETS).finish_call();
        a.label("shift out").load(SETS).or(0b100).store(SETS);
    }
    a.label("return").finish_call();
}
