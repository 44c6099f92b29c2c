//! The character ROMs, and the 16x1 module's addresses.

use crate::module::{Module, glass};
use crate::screen::{Screen, assert_same};
use crate::sim::{design, refusal};

#[test]
fn a_split_row_has_its_right_half_at_0x40() {
    let mut module = Module::ready(&glass(16, 1, "host.addresses = 'split'"));
    module
        .write("left halunseen")
        .instruct(&[0xc0])
        .write("f, right");
    module.shows(&["left half, right"]);
    module
        .instruct(&[0x0e, 0xc2])
        .looks_like(Screen::of(&["left half, right"]).underlined(0, 10));
    // Each half shifts within its own line.
    module.instruct(&[0x0c, 0x18]).shows(&["eft halu, right"]);

    let mut module = Module::ready(&glass(16, 1, "host.addresses = 'linear'"));
    module
        .write("all in one line!")
        .shows(&["all in one line!"]);
    for (columns, rows) in [(15, 1), (16, 2)] {
        assert!(
            refusal(&glass(columns, rows, "host.addresses = 'split'")).contains("only one row")
        );
    }
}

#[test]
fn codes_show_the_symbols_of_their_rom() {
    for (charset, codes, symbols) in [
        ("A00", &b"\xf4\xf6\xe0\xe8\xf3\xb1\xdf\xfc"[..], "ΩΣα√∞ｱ°円"),
        ("A02", b"\x10\x17\x5c\x80\x9a\x9d\xc4\xff", "▶↲\\БΩ♥Äÿ"),
    ] {
        let text = glass(8, 1, &format!("host.charset = '{charset}'"));
        let mut module = Module::ready(&text);
        module.write(codes).sim.settle().unwrap();
        let (picture, font) = (
            module.sim.picture(),
            module.sim.design().text().unwrap().font.clone(),
        );
        for (column, symbol) in (0..).zip(symbols.chars()) {
            let row = |y| {
                (0..5)
                    .map(|x| u32::from(picture[(5 * column + x, y)][0] == 0) << x)
                    .sum()
            };
            assert_eq!(
                Some(Vec::from_iter((0..8).map(row))),
                font.glyph(symbol),
                "{symbol}"
            );
        }
        let mut printed = Module::ready(&text).sim;
        printed.print(symbols).unwrap();
        printed.settle().unwrap();
        assert_same(&printed.picture(), &picture);
    }
}

#[test]
fn the_built_in_fonts_have_every_character_of_both_roms() {
    for (charset, cell) in ["A00", "A02"]
        .into_iter()
        .flat_map(|rom| ["5x8", "8x16", "9x12"].map(|cell| (rom, cell)))
    {
        let design = design(&format!(
            "name = 'a'\nclock = '24 MHz'\npanel.model = 'LS027B7DH01'\ntext.cell = '{cell}'
             host = {{ bus = '6800', protocol = 'hd44780', charset = '{charset}' }}"
        ));
        let text = design.text().unwrap();
        let lacking = text
            .glyphs
            .chars()
            .iter()
            .filter(|&&c| text.font.glyph(c).is_none());
        assert_eq!(String::from_iter(lacking), "", "{charset} at {cell}");
    }
}
