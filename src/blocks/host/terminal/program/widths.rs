//! The cells that a character with no glyph takes: none, one or two.
//!
//! The program searches a tree that is made from Unicode's widths. Its levels are the leading bytes
//! of UTF-8, then the page of 256 characters, then the place in the page.

use unicode_width::UnicodeWidthChar;

use super::variables::*;
use crate::blocks::host::terminal::assembler::{Assembler, Variable};

/// Where a character of each width goes.
const PRINTERS: [&str; 3] = ["ground", "replacement", "two cells"];

/// The cells of `character`. Of the planes beyond the first, only the emoji are told apart.
pub(super) fn cells(character: char) -> usize {
    match u32::from(character) {
        ..0x1_0000 | 0x1_f000..0x2_0000 => character.width().unwrap_or(1).min(2),
        0x2_0000..0x4_0000 => 2,
        0xe_0000..0xe_1000 => 0,
        _ => 1,
    }
}

/// The label for each value of a variable from the one given, up to the next.
type Spans = Vec<(u32, String)>;

/// Jumps by the value of `variable`, and gives the label to come to. With one span it is that span's.
fn choose(
    a: &mut Assembler,
    variable: Variable,
    spans: impl IntoIterator<Item = (u32, String)>,
) -> String {
    let mut spans = Spans::from_iter(spans);
    spans.dedup_by(|next, last| next.1 == last.1);
    if let [(_, only)] = spans.as_slice() {
        return only.clone();
    }
    let start = a.local();
    a.label(&start).load(variable);
    let mut rest = spans.as_slice();
    loop {
        rest = match rest {
            // A lone value amid others that are alike takes one test.
            [(_, around), (lone, label), (next, after), ..]
                if around == after && lone + 1 == *next =>
            {
                a.if_equal(*lone, label);
                &rest[2..]
            }
            [(_, label), (next, _), ..] => {
                a.if_below(*next, label);
                &rest[1..]
            }
            _ => break,
        };
    }
    a.goto(&rest[0].1);
    start
}

fn page(a: &mut Assembler, first: u32) -> String {
    let width = |low| char::from_u32(first + low).map_or(1, cells);
    let is_even = first >= 0x1_0000 && !(0x1_f000..0x2_0000).contains(&first);
    let changes =
        (0..if is_even { 1 } else { 256 }).filter(|&low| low == 0 || width(low) != width(low - 1));
    choose(
        a,
        LOW,
        changes.map(|low| (low, PRINTERS[width(low)].into())),
    )
}

/// The `count` pages from the character `first`, which `byte` tells apart from its value `base` on.
/// A page below `least` has a shorter encoding, so here it is malformed.
fn pages(
    a: &mut Assembler,
    (byte, base): (Variable, u32),
    [first, least]: [u32; 2],
    count: u32,
) -> String {
    let span = |k: u32| match first + 256 * k {
        start if start < least => (base + 4 * k, PRINTERS[1].into()),
        start => (base + 4 * k, page(a, start)),
    };
    let spans = Spans::from_iter((0..count).map(span));
    choose(a, byte, spans)
}

/// Prints a stand-in for the character in `UTF8`, whose last byte is in `BYTE`.
pub(super) fn add(a: &mut Assembler) {
    let two = pages(a, (UTF8_0, 0xc0), [0, 0], 8);
    let three = Spans::from_iter(
        (0..16).map(|k| (0xe0 + k, pages(a, (UTF8_1, 0x80), [k << 12, 0x800], 16))),
    );
    let three = choose(a, UTF8_0, three);
    let mut four = Spans::new();
    for lead in 0..5 {
        let part = |k: u32| {
            (
                0x80 + k,
                pages(a, (UTF8_2, 0x80), [(lead << 18) | (k << 12), 0x1_0000], 16),
            )
        };
        let parts = Spans::from_iter((0..64).map(part));
        four.push((0xf0 + lead, choose(a, UTF8_1, parts)));
    }
    let four = choose(a, UTF8_0, four);

    a.label("unlisted")
        .load(UTF8_0)
        .if_at_least(0xe0, "three or four")
        .call("low bits")
        .goto(&two);
    a.label("three or four")
        .if_at_least(0xf0, "four bytes")
        .load(UTF8_1)
        .call("low bits")
        .goto(&three);
    a.label("four bytes")
        .load(UTF8_2)
        .call("low bits")
        .goto(&four);

    // The accumulator holds the byte before the last, which has the top two of the eight bits.
    let quarters = [(); 4].map(|()| a.local());
    a.label("low bits").and(3);
    for (value, quarter) in (1..).zip(&quarters[1..]) {
        a.if_equal(value, quarter);
    }
    for (value, quarter) in (0u32..).zip(&quarters) {
        a.label(quarter)
            .load((64 * value).wrapping_sub(0x80))
            .goto("add low bits");
    }
    a.label("add low bits").add(BYTE).store(LOW).finish_call();
}
