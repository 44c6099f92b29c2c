//! Any bytes as a font: every glyph lies within the cell, or it is refused with a message.
#![no_main]

use rowscan::design::font::{Font, Sizing};

const NAMED: [char; 3] = ['Ж', '漢', '─'];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let sizing = Sizing {
        named: &NAMED[..bytes.len() % 4],
        table: &['é'],
        room: (bytes.len() % 3 == 0).then_some((12, 20)),
        by_header: bytes.len() % 5 == 0,
    };
    let font = match Font::parse_for("font", bytes, sizing) {
        Ok(font) => font,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    let fitted = [font.fitted(5, 8), font.fitted(32, 32), Ok(font)];
    for font in fitted.into_iter().flatten().map(Font::completed) {
        let (width, height) = font.cell();
        let glyphs = font.chars().filter_map(|character| font.glyph(character));
        let halves = font.pair('漢').cloned().into_iter().flatten();
        for glyph in glyphs.chain(halves).chain([font.replacement()]) {
            assert_eq!(glyph.len(), height as usize);
            assert!(glyph.iter().all(|&row| u64::from(row) >> width == 0));
        }
    }
});
